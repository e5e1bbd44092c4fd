"""The amplitude of a swing that is known only by its timing: the period falls as it decays.

Each release angle and each decay predicts how the period runs. They are averaged, weighted by
how well they fit and by how likely they were beforehand (Bayes' theorem), so a swing that hardly
decays gets the wide uncertainty that it deserves.
"""

import math
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.pendulum.amplitude import lengthening
from phyg.methods.pendulum.periods import U_RELEASE
from phyg.methods.pendulum.phase import DRIFT, slope

_ANGLES = np.radians(np.geomspace(0.3, 80, 1500))  # the release, in steps of 0.4 %
_RATES = np.geomspace(1e-4, 0.1, 120)  # 1/s; at which the amplitude first falls
_DRAG_SHARES = (0.0, 0.5, 0.8, 1.0)  # of that rate, which is due to drag that goes with v²
_USUAL_ANGLE, _ANGLE_SPREAD = math.radians(8), 0.7  # two in three are released from 4° to 16°
_LIFETIME_SPREAD = 1.2  # in its logarithm; a factor of three either way
_MOST_BLOCKS = 12  # enough to show the shape of a decay
_MISFIT = 0.02  # of the period's whole fall; no decay follows its formula more closely


@dataclass(frozen=True)
class Launch:
    """What is known beforehand: the angle of `release` in radians, if it was given.

    `lifetime` is the time in which such a bob usually loses all but 1/e of its amplitude.
    """

    release: float | None
    lifetime: float


@dataclass(frozen=True, eq=False)
class Decay:
    """The amplitude at each time, its relative u, and the u that it gives to T/T₀."""

    amplitude: Floats
    u_amplitude: float
    u_factor: float


def decay_of(time: Floats, phase: Floats, u_period: float, launch: Launch) -> Decay:
    """`u_period` is the relative u of the whole swing's period."""
    blocks = np.array_split(np.arange(time.size), np.clip(time.size // 4, 1, _MOST_BLOCKS))
    elapsed = (time - time[0]) / (time[-1] - time[0])
    periods = np.array([slope(phase[block], time[block]) for block in blocks]) / slope(phase, time)
    # A block of 1/n of the windows, over 1/n of the time, has n^1.5 times the whole's u.
    noise = math.hypot(u_period * len(blocks) ** 1.5, DRIFT, _MISFIT * float(np.ptp(periods)))
    decays = _RATES * (time[-1] - time[0])
    envelopes = np.array([_envelope(elapsed, d, share) for d in decays for share in _DRAG_SHARES])
    shapes = np.column_stack([(envelopes[:, block] ** 2).mean(axis=1) for block in blocks])
    shapes -= shapes.mean(axis=1, keepdims=True)
    excess, changes = lengthening(_ANGLES) - 1, periods - periods.mean()
    chi2 = (
        changes @ changes
        - 2 * np.outer(shapes @ changes, excess)
        + np.outer((shapes**2).sum(axis=1), excess**2)
    ) / noise**2
    chi2 /= max(1.0, chi2.min() / len(blocks))  # a fit that is poor at best is trusted less
    usual, spread = (launch.release, U_RELEASE) if launch.release else (_USUAL_ANGLE, _ANGLE_SPREAD)
    cost = chi2 + (np.log(_ANGLES / usual) / spread) ** 2
    rates = np.repeat(_RATES, len(_DRAG_SHARES))[:, np.newaxis]
    cost += (np.log(rates * launch.lifetime) / _LIFETIME_SPREAD) ** 2
    weights = np.exp((cost.min() - cost) / 2)
    weights /= weights.sum()

    squares = (weights @ _ANGLES**2) @ envelopes**2
    middle = elapsed * (1 - elapsed)  # how much each moment weighs in the slope of the phase
    mean_excess = np.outer(envelopes**2 @ middle / middle.sum(), excess)
    expected = float((weights * mean_excess).sum())
    u_factor = math.sqrt((weights * (mean_excess - expected) ** 2).sum())
    return Decay(np.sqrt(squares), u_factor / expected / 2, u_factor)


def _envelope(elapsed: Floats, decay: float, drag_share: float) -> Floats:
    """The solution of dA/dt = −a·A − b·A², from A = 1."""
    a, b = max(decay * (1 - drag_share), 1e-9), decay * drag_share
    return np.asarray(np.exp(-a * elapsed) / (1 - b / a * np.expm1(-a * elapsed)))
