"""How wrong a phone's accelerometer is likely to be, when nobody has calibrated it.

The defaults follow from what thousands of phones read at rest: see
docs/reference/accelerometer.md. The tails of that distribution are heavy, hence only 4 degrees
of freedom (GUM G.4.2).
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from phyg.acquisition.recording import STANDARD_GRAVITY, Device, Recording
from phyg.gum import Component
from phyg.methods.core.measurement import ResolutionSource
from phyg.methods.resting.rest import Mask, spans

_DEFAULT_DOF = 4
_NOISE_SECONDS = 2.0  # long enough to see correlated noise, too short to see the phone settle
_IPHONE_STEPS = (9.81 / 65536, STANDARD_GRAVITY / 65536)  # in phyphox; in a file in units of g


@dataclass(frozen=True)
class Term:
    """A standard uncertainty, and where it comes from."""

    u: float
    dof: float
    origin: Literal["iphone", "any_phone", "user", "calibration"]


# What poses and a calibration cannot see for themselves (docs/reference/accelerometer.md).
BETWEEN_POSES = Term(0.003, _DEFAULT_DOF, "any_phone")  # m/s²; warming up, non-linearity
CROSS_AXIS = Term(0.005, _DEFAULT_DOF, "any_phone")  # the fraction of one axis that another feels
SINCE_CALIBRATION = Term(0.02, _DEFAULT_DOF, "any_phone")  # m/s²; mostly temperature


@dataclass(frozen=True)
class SensorErrors:
    """`offset` is in m/s²; `gain` is a fraction."""

    offset: Term
    gain: Term

    def offset_component(self) -> Component:
        return Component("offset", "B", self.offset.u, self.offset.dof)

    def gain_component(self, g: float) -> Component:
        return Component("gain", "B", self.gain.u * g, self.gain.dof)


_IPHONE = SensorErrors(Term(0.06, _DEFAULT_DOF, "iphone"), Term(0.003, _DEFAULT_DOF, "iphone"))
_ANY_PHONE = SensorErrors(
    Term(0.14, _DEFAULT_DOF, "any_phone"), Term(0.005, _DEFAULT_DOF, "any_phone")
)


def is_iphone(device: Device, step: float | None) -> bool:
    """By the metadata if there are any, else by the step, which only iPhones have."""
    if device.brand:
        return device.brand.casefold() == "apple"
    return step is not None and any(math.isclose(step, s, rel_tol=1e-4) for s in _IPHONE_STEPS)


def sensor_errors(
    device: Device, step: float | None, offset: float | None = None, gain: float | None = None
) -> SensorErrors:
    """The user's standard uncertainties (offset in m/s², gain in percent), else the defaults."""
    usual = _IPHONE if is_iphone(device, step) else _ANY_PHONE
    return SensorErrors(
        usual.offset if offset is None else Term(offset, math.inf, "user"),
        usual.gain if gain is None else Term(gain / 100, math.inf, "user"),
    )


def same_step(first: float, second: float) -> bool:
    """Whether two recordings with these steps can come from one sensor."""
    return math.isclose(first, second, rel_tol=0.1)


def choose_resolution(
    given: float | None, step: float | None, recording: Recording
) -> tuple[float | None, ResolutionSource | None]:
    if given is not None:
        return given, "option"
    if step is not None:
        return step, "readings"
    if recording.device.resolution is not None:
        return recording.device.resolution, "metadata"
    return None, None


def sideways_variance(recording: Recording, kept: Mask) -> float:
    """σ⊥1² + σ⊥2²: the variance of the readings across the direction of gravity.

    Noise across a vector can only lengthen it, so the mean of |a| is too high by this over 2g.
    It is taken over a few seconds at a time, because a change of tilt is not noise. Without
    the axes, each of the two is taken to be as noisy as |a|.
    """
    size = max(16, round(_NOISE_SECONDS * recording.rate_hz))
    total, dof = 0.0, 0
    for first, stop in spans(kept):
        count = max(1, (stop - first) // size)
        length = (stop - first) // count
        axes = [a[first : first + count * length].reshape(count, -1) for a in recording.values.T]
        means = np.array([axis.mean(axis=1, keepdims=True) for axis in axes])
        down = means / np.linalg.norm(means, axis=0).clip(min=1e-9)
        along, squares = np.zeros((count, length)), 0.0
        for axis, mean, direction in zip(axes, means, down, strict=True):
            deviation = axis - mean
            squares += np.einsum("ij,ij", deviation, deviation)
            along += deviation * direction
        total += squares - np.einsum("ij,ij", along, along) if recording.has_axes else 2 * squares
        dof += count * (length - 1)
    return max(float(total), 0.0) / max(dof, 1)
