"""A calibrated accelerometer, and what its calibration does to a measurement at rest.

The sensor reads a = S·f + offset when it feels f. The matrix S has the gains on its diagonal and
the cross-axis terms beside it. It is symmetric, since turning all three axes changes no |a|.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from phyg.acquisition.recording import Device, Floats, norm
from phyg.errors import Notice
from phyg.gum import Budget, Component, combine, welch_satterthwaite
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference
from phyg.methods.resting.sensor import SINCE_CALIBRATION, SensorErrors, Term, same_step

PARAMETERS = (
    *("offset_x", "offset_y", "offset_z"),
    *("gain_x", "gain_y", "gain_z"),
    *("cross_xy", "cross_xz", "cross_yz"),
)
OFFSET, GAIN, CROSS = slice(0, 3), slice(3, 6), slice(6, 9)
IDEAL = np.array([0.0, 0, 0, 1, 1, 1, 0, 0, 0])

_FURTHEST = np.array([3.0, 3, 3, 0.2, 0.2, 0.2, 0.1, 0.1, 0.1])  # from ideal, in a working sensor
_RANGE_OF_G = 0.06  # m/s², from the equator to the poles
_ROW, _COLUMN = [0, 0, 1], [1, 2, 2]  # where the cross-axis terms stand in S


@dataclass(frozen=True, eq=False)
class Constants:
    """What a calibration found: the `PARAMETERS`, and their covariance, the reference's included.

    `step` is the one that the phone's raw readings showed. `date` is as in 2025-03-14.
    """

    parameters: Floats
    covariance: Floats
    dof: float
    reference: Reference
    device: Device
    step: float | None
    date: str

    @property
    def offset(self) -> Floats:
        """Of x, y and z, in m/s²."""
        return self.parameters[OFFSET]

    @property
    def gain(self) -> Floats:
        """Of x, y and z; 1 for an ideal sensor."""
        return self.parameters[GAIN]

    @property
    def u(self) -> Floats:
        """The standard uncertainty of each parameter."""
        return np.sqrt(self.covariance.diagonal())


def is_plausible(parameters: Floats) -> bool:
    return bool((np.abs(parameters - IDEAL) <= _FURTHEST).all())


def _inverse(parameters: Floats) -> Floats:
    matrix = np.diag(parameters[GAIN])
    matrix[_ROW, _COLUMN] = matrix[_COLUMN, _ROW] = parameters[CROSS]
    return np.asarray(np.linalg.inv(matrix), dtype=float)


def corrected(parameters: Floats, readings: Floats) -> Floats:
    """f = S⁻¹·(a − offset), for each row a."""
    return (readings - parameters[OFFSET]) @ _inverse(parameters)


def slopes(parameters: Floats, readings: Floats) -> Floats:
    """∂|f|/∂parameter: a row for each reading."""
    f = corrected(parameters, readings)
    q = f / norm(f).clip(min=1e-9)[:, np.newaxis] @ _inverse(parameters)
    return -np.hstack([q, q * f, q[:, _ROW] * f[:, _COLUMN] + q[:, _COLUMN] * f[:, _ROW]])


@dataclass(frozen=True, eq=False)
class Applied:
    """A calibration at work on one pose. `correction` is what it adds to the mean of |a|.

    `errors` are what it leaves uncertain in that direction, correlated by `r`. `drift` is how
    far the sensor may have moved since, in m/s².
    """

    constants: Constants
    mean: Floats
    correction: float
    errors: SensorErrors
    r: float
    drift: Term

    def together(self, g: float) -> Component:
        """Offset and gain as one: they come from one fit, and share its degrees of freedom."""
        a, b = self.errors.offset.u, self.errors.gain.u * g
        u = math.sqrt(max(a**2 + b**2 + 2 * self.r * a * b, 0))
        return Component("calibration", "B", u, self.constants.dof)

    def budget(
        self, g: float, others: Sequence[Component], coverage: float | None, k: float | None
    ) -> Budget:
        apart = self.errors.offset_component(), self.errors.gain_component(g)
        drift = Component("calibration_drift", "B", self.drift.u, self.drift.dof)
        return replace(
            combine(g, [*others, self.together(g), drift], unit=UNIT, coverage=coverage, k=k),
            components=(*others, *apart, drift),
            correlations=(("offset", "gain", self.r),),
        )


def apply(
    constants: Constants, readings: Floats, offset: float | None, gain: float | None
) -> Applied:
    """`offset` (m/s²) and `gain` (percent) are the user's u for their change since then."""
    level = float(norm(corrected(constants.parameters, readings)).mean())
    c = slopes(constants.parameters, readings[:: max(1, len(readings) // 5000)]).mean(axis=0)
    apart = np.zeros((2, c.size))
    apart[0, OFFSET], apart[1, OFFSET.stop :] = c[OFFSET], c[OFFSET.stop :]
    covariance = apart @ constants.covariance @ apart.T
    u_offset, u_gain = np.sqrt(covariance.diagonal().clip(min=0)).tolist()
    errors = SensorErrors(
        Term(u_offset, constants.dof, "calibration"),
        Term(u_gain / max(level, 1e-9), constants.dof, "calibration"),
    )
    r = float(covariance[0, 1]) / (u_offset * u_gain) if u_offset * u_gain else 0.0
    drift = SINCE_CALIBRATION if offset is None else Term(offset, math.inf, "user")
    if gain:
        parts = [(drift.u, drift.dof), (gain / 100 * level, math.inf)]
        drift = Term(math.hypot(drift.u, parts[1][0]), welch_satterthwaite(parts), "user")
    correction = level - float(norm(readings).mean())
    return Applied(constants, readings.mean(axis=0), correction, errors, r, drift)


def doubts(constants: Constants, device: Device, step: float | None, full: Budget) -> list[Notice]:
    """Signs that a calibration is not this phone's, or no longer."""
    notices = []
    calibrated, phone = constants.device.name, device.name
    if calibrated and phone and calibrated.casefold() != phone.casefold():
        notices.append(Notice("other_phone", {"calibrated": calibrated, "phone": phone}))
    elif constants.step and step and not same_step(constants.step, step):
        notices.append(Notice("other_step", {"calibrated": constants.step, "step": step}))
    difference = abs(full.value - constants.reference.value)
    if difference > _RANGE_OF_G + 2 * full.u:
        notices.append(Notice("calibration_misses", {"difference": difference}))
    return notices
