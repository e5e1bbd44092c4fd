"""The period that a run of phases shows, and how it changes as the swing dies down."""

import math
import sys

import numpy as np

from phyg.acquisition.recording import TINY, Floats
from phyg.methods.pendulum.amplitude import lengthening
from phyg.methods.pendulum.oscillation import FEWEST_CYCLES, Oscillation, Windows, fit_windows

DRIFT = 5e-5  # relative; threads and knots change a period by about this in a minute
WINDOWS_A_TERM = 4  # in a polynomial through the phases, so that it cannot follow the noise
_GUESS_DEGREE = 3  # a cubic follows the phase through a decay
_MOST_DAMPING = 0.5  # of critical damping; more would not give three cycles, so it is noise
_TOP = 3.0  # rad; T is infinite at π
_MOST_CORRELATION = 0.9  # between windows; nearer to 1, its estimate is too unsure to divide by
_NOISE_DOF = 10  # at least, since the sensor's noise is known from every reading of a window
_CHANCE = 2.5  # standard uncertainties; a change of period within these needs no other cause
_U_LINEARITY = 0.01  # relative; a phone's tilt is not quite proportional to its string's
_OTHER_CAUSE = 3.0  # standard uncertainties; a larger change is not the amplitude's


def refit(
    time: Floats, carrier: Floats, found: Oscillation
) -> tuple[Floats, Windows, Floats, Floats]:
    """Fit again against the phase just found, so that each window holds whole cycles.

    Returns the turns at each time, the windows, and their phases with their uncertainties.
    """
    degree = min(_GUESS_DEGREE, found.time.size // WINDOWS_A_TERM + 1)
    guess = np.polynomial.Polynomial.fit(found.time, found.phase, degree)
    turns = (guess(time) - guess(found.start)) / (2 * np.pi)
    turns *= max(1.0, FEWEST_CYCLES * found.cycles / turns[-1])
    windows = fit_windows(time, carrier, turns, found.cycles)
    steady = 2 * np.pi * found.cycles * (np.arange(windows.time.size) + 0.5)
    phase = steady + windows.phase(found.harmonic) / found.harmonic
    size = windows.amplitude(found.harmonic).clip(min=TINY)
    return turns, windows, phase, np.minimum(windows.u / size, 1) / found.harmonic


def own_time(time: Floats, amplitude: Floats, damping_ratio: float = 0.0) -> Floats:
    """∫(T₀/T) dt: the time in which a pendulum of no amplitude would make as many cycles."""
    slowing = math.sqrt(1 - min(damping_ratio, _MOST_DAMPING) ** 2)
    pace = slowing / lengthening(amplitude.clip(max=_TOP))
    return np.concatenate([[0.0], np.cumsum(np.diff(time) * (pace[1:] + pace[:-1]) / 2)])


def slope(x: Floats, y: Floats) -> float:
    dx = x - x.mean()
    return float(dx @ y / (dx @ dx))


def u_slope(time: Floats, phase: Floats, u_phase: Floats) -> tuple[float, float]:
    """From the scatter about a smooth curve, but no less than the sensor's noise implies."""
    degree = 2 if time.size >= 2 * WINDOWS_A_TERM else 1
    residuals = phase - np.polynomial.Polynomial.fit(time, phase, degree)(time)
    dof, dx = time.size - degree - 1, time - time.mean()
    squares = max(float(residuals @ residuals), sys.float_info.min)
    rho = float(np.clip(residuals[1:] @ residuals[:-1] / squares, 0, _MOST_CORRELATION))
    worth = (1 - rho) / (1 + rho)  # of one window, in independent ones
    scatter = math.sqrt(squares / dof / worth / (dx @ dx))
    noise = float(np.linalg.norm(dx * u_phase) / (dx @ dx))
    return (scatter, max(1.0, dof * worth)) if scatter > noise else (noise, max(dof, _NOISE_DOF))


def change_of_period(time: Floats, phase: Floats) -> float:
    """From the first half to the second, as a fraction."""
    half = (time.size + 1) // 2
    return slope(time[:half], phase[:half]) / slope(time[-half:], phase[-half:]) - 1


def u_change(u_whole: float) -> float:
    """Half the windows over half the time give a slope √8 times less certain than the whole.

    The difference of two such slopes is √2 times less certain again.
    """
    return 4 * u_whole


def unexplained(change: float, explained: float) -> float:
    """What is left of a change of period beyond the uncertainty of its known causes."""
    return math.sqrt(max(0.0, change**2 - (_CHANCE * explained) ** 2))


def fitted_scale(
    change: float, change_if_wider: float, noise: float, u: float
) -> tuple[float, float]:
    """The factor by which the amplitudes are wrong, and its relative u, from the period itself.

    The corrected period must not change as the swing decays. It does by `change`, with this
    `noise`, and by `change_if_wider` if the amplitudes were larger by their relative uncertainty
    `u`. The two pieces of knowledge are weighted by their variances, in the square of the factor.
    """
    u_square, effect = (1 + u) ** 2 - 1, change_if_wider - change
    noise = math.hypot(noise, DRIFT)
    expected = math.hypot(effect, noise)
    square = 1 - u_square * effect * change / expected**2
    if abs(change) > _OTHER_CAUSE * expected or square <= 0:
        return 1.0, u
    return math.sqrt(square), math.hypot(u * noise / expected / min(square, 1.0), _U_LINEARITY)
