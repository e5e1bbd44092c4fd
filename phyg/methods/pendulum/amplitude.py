"""How wide a pendulum swings, from what each sensor sees of it, and what that does to T."""

import math
from functools import cache
from typing import Literal

import numpy as np
from scipy import special

from phyg.acquisition.recording import STANDARD_GRAVITY, TINY, Floats, norm
from phyg.methods.pendulum.oscillation import Oscillation, Windows, fit_windows

Kind = Literal["rotation", "without_g", "with_g"]

WIDEST = math.radians(100)  # beyond the horizontal a string goes slack

_SENSOR_PLACE = 0.04  # m; how far the sensor is likely to sit from the centre of oscillation
_FAR_FROM_CENTRE = 0.35  # ε; from here on, the reading across the string is the better guide
_TABLE_POINTS = 2000  # enough to interpolate an amplitude to a part in a million
_ROUNDS = 4  # of θ₀ → T/T₀ → θ₀; each gains a digit or more
# Relative uncertainties of the amplitude
_U_GYROSCOPE = 0.1  # a phone that is hinged to its string turns 0 to 20 % further than the string
_U_WITHOUT_G = 0.03  # the phone's own removal of g leaks some of it into the motion
_U_TENSION = 0.01  # the accelerometer's gain, with room to spare
_U_ABSOLUTE_ROTATION = 0.11  # |ω| alone also holds the twist
_U_ONE_AXIS = 0.3  # one axis may see only a part of the swing; nothing is taken to be worse
_U_OFF_CENTRE = 0.15  # the sensor is taken to lie towards the pivot, as it mostly does


def lengthening(amplitude: Floats) -> Floats:
    """T/T₀ = (2/π)·K(sin²(θ₀/2)) ≈ 1 + θ₀²/16."""
    return np.asarray(2 / np.pi * special.ellipk(np.sin(amplitude / 2) ** 2))


def across_string(values: Floats) -> Floats:
    along = np.median(values, axis=0)
    along /= max(float(np.linalg.norm(along)), TINY)
    return np.asarray(values - np.outer(values @ along, along))


@cache
def _responses() -> tuple[Floats, dict[Kind, Floats]]:
    """Amplitudes θ₀, and what each sensor sees of them, from the exact Fourier series of θ(t).

    In turn: the fundamental of θ̇/ω₀, that of the acceleration/g, and the second harmonic of
    the tension/mg. For small swings they are θ₀, θ₀ and ¾θ₀².
    """
    amplitude = np.linspace(1e-4, WIDEST, _TABLE_POINTS)
    m, factor = np.sin(amplitude / 2) ** 2, lengthening(amplitude)
    nome = np.exp(-np.pi * special.ellipkm1(m) / special.ellipk(m))
    fundamental = 8 * np.sqrt(nome) / (1 + nome)
    return amplitude, {
        "rotation": fundamental / factor,
        "without_g": fundamental / factor**2,
        "with_g": 48 * nome / (1 - nome**2) / factor**2,
    }


def _angle(response: Floats, kind: Kind) -> Floats:
    amplitude, responses = _responses()
    return np.asarray(np.interp(response, responses[kind], amplitude))


def amplitude_from_motion(
    windows: Windows, found: Oscillation, kind: Kind, omega: float, has_axes: bool
) -> tuple[Floats, float]:
    """The amplitude from rotation or from acceleration without g, and its relative uncertainty.

    The standard g scales a correction here; 1 % more of it would move the result by θ₀²/400.
    """
    size = windows.amplitude(1) if found.harmonic == 1 else np.sqrt(2 * windows.power)
    if kind == "rotation":
        amplitude, u = _angle(size / omega, kind), _U_GYROSCOPE
        for _ in range(_ROUNDS):
            amplitude = _angle(size / omega / lengthening(amplitude).mean(), kind)
    else:
        amplitude = _angle(size / STANDARD_GRAVITY, kind)
        u = math.hypot(_U_WITHOUT_G, _SENSOR_PLACE * omega**2 / STANDARD_GRAVITY)
    if not has_axes:
        is_absolute_rotation = kind == "rotation" and found.harmonic == 2
        return amplitude, _U_ABSOLUTE_ROTATION if is_absolute_rotation else _U_ONE_AXIS
    # A phone that twists spreads some of the swing into other frequencies.
    elsewhere = windows.noise**2 * found.directions.shape[1] + windows.amplitude(2) ** 2
    lost = float(np.mean(elsewhere / size.clip(min=TINY) ** 2))
    return amplitude, math.hypot(u, min(lost, _U_ONE_AXIS))


def amplitude_from_tension(
    time: Floats, values: Floats, turns: Floats, found: Oscillation, omega: float
) -> tuple[Floats, float]:
    """The amplitude from acceleration with g, and its relative uncertainty.

    For a sensor a fraction ε of the way from the centre of oscillation to the pivot, the reading
    across the string is εθ₀·g, and the second harmonic of |a| is (3 − 2ε − ε²)·θ₀²·g/4.
    """
    windows = fit_windows(time, norm(values)[:, np.newaxis], turns, found.cycles)
    beat = windows.amplitude(2) / STANDARD_GRAVITY
    amplitude = _angle(beat, "with_g")
    if values.shape[1] == 1:
        return amplitude, math.hypot(_U_TENSION, _SENSOR_PLACE * omega**2 / STANDARD_GRAVITY / 3)
    across = fit_windows(time, across_string(values), turns, found.cycles).amplitude(1)
    across /= STANDARD_GRAVITY
    epsilon = float(np.median(across / amplitude))
    if epsilon < _FAR_FROM_CENTRE:  # its sign is unknown
        return amplitude, math.hypot(_U_TENSION, epsilon / 3)
    return _angle((across + np.sqrt(4 * across**2 + 12 * beat)) / 3, "without_g"), _U_OFF_CENTRE
