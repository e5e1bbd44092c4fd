"""How often the 95 % intervals of poses and of a calibration hold the truth, in simulation.

python scripts/pose_coverage.py [RUNS]

The phones are not drawn from what the budgets assume. Their errors are Laplace, not Student,
distributed; their axes share half of their gain error; they warm up, and nothing tells phyg so.
"""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from phyg.acquisition.recording import Floats, Recording
from phyg.gum import Budget, coverage_factor
from phyg.methods.calibration.constants import Constants
from phyg.methods.calibration.model import fit_calibration
from phyg.methods.core.reference import Reference
from phyg.methods.poses.model import measure_poses
from phyg.methods.still.model import measure_still
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, Vector

OFFSET = 0.17  # m/s², standard deviation; 90 % of real phones read within 0.28 of g, as do these
WARMING = 0.015 / 60  # m/s² per second
CROSS = 0.003
TILTED: tuple[Vector, ...] = (
    *((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1), (0, 1, 1), (1, 0, -1)),
)

Trial = Callable[[np.random.Generator], float]


def _laplace(rng: np.random.Generator, deviation: float, size: int) -> Floats:
    return rng.laplace(0, deviation / math.sqrt(2), size)


def _vector(values: Floats) -> Vector:
    return float(values[0]), float(values[1]), float(values[2])


class Phone:
    """A random phone in a random place. `gain` and `cross` are standard deviations."""

    def __init__(self, rng: np.random.Generator, gain: float, cross: float = CROSS) -> None:
        self.rng, self.g = rng, rng.uniform(9.78, 9.83)
        gains = 1 + (_laplace(rng, gain, 1) + _laplace(rng, gain, 3)) / math.sqrt(2)
        self.cross_axis = _laplace(rng, cross * math.sqrt(2), 9).reshape(3, 3) * (1 - np.eye(3))
        self.sensor = SimulatedSensor(
            rate_hz=50,
            noise=rng.uniform(0.005, 0.04),
            correlation=rng.uniform(0, 0.6),
            drift=float(_laplace(rng, WARMING, 1)[0]),
            offset=_vector(_laplace(rng, OFFSET, 3)),
            gain=_vector(gains),
            step=float(rng.choice([0.0012, 0.0024, 0.0048, 0.0096])),
        )

    def record(self, ups: Sequence[Vector], askew: float = 3) -> Recording:
        """Ten seconds in each pose, missed by about `askew` degrees about each axis."""
        aims = np.array(ups) / np.linalg.norm(ups, axis=1, keepdims=True)
        real = [_vector(up) for up in aims + self.rng.normal(0, math.radians(askew), aims.shape)]
        seed = int(self.rng.integers(2**32))
        return simulate_poses(
            self.sensor, self.g, real, seconds=10, cross_axis=self.cross_axis, seed=seed
        )

    def calibrate(self, ups: Sequence[Vector]) -> Constants:
        reference = Reference(self.g + self.rng.normal(0, 0.0005), 0.0005)
        return fit_calibration([self.record(ups)], reference, "2000-01-01").constants

    def holds_g(self, budget: Budget) -> bool:
        return abs(budget.value - self.g) <= budget.U


def poses(ups: Sequence[Vector], askew: float, gain: float, rng: np.random.Generator) -> float:
    """Without a gain error, phyg is told so, and the rest of the budget stands alone."""
    phone = Phone(rng, gain, CROSS if gain else 0)
    measurement = measure_poses([phone.record(ups, askew)], gain=None if gain else 0)
    return phone.holds_g(measurement.full)


def any_poses(gain: float, rng: np.random.Generator) -> float:
    return poses((FACES + TILTED)[: rng.integers(2, 13)], 3, gain, rng)


def parameters(ups: Sequence[Vector], rng: np.random.Generator) -> float:
    phone = Phone(rng, 0.007)
    found = phone.calibrate(ups)
    errors = found.parameters[:6] - [*phone.sensor.offset, *phone.sensor.gain]
    return float(np.mean(np.abs(errors) <= coverage_factor(0.95, found.dof) * found.u[:6]))


def calibrated(ups: Sequence[Vector], later: float, rng: np.random.Generator) -> float:
    """At rest any way up, somewhere else, after the offsets have moved by `later`."""
    phone = Phone(rng, 0.007)
    constants = phone.calibrate(ups)
    moved = _vector(phone.sensor.offset + _laplace(rng, later, 3))
    phone.sensor, phone.g = replace(phone.sensor, offset=moved), rng.uniform(9.78, 9.83)
    recording = phone.record([_vector(rng.normal(size=3))])
    measurement = measure_still(recording, calibration=constants, offset=None if later else 0)
    return phone.holds_g(measurement.full)


CASES: dict[str, Trial] = {
    **{
        f"{name}, gain {100 * gain:g} %": partial(poses, ups, askew, gain)
        for name, ups, askew in (("2 poses", FACES[:2], 7), ("6 poses", FACES, 3))
        for gain in (0, 0.003, 0.007, 0.01)
    },
    "2 to 12 poses, gain 0.7 %": partial(any_poses, 0.007),
    **{f"calibrate, {len(ups)} poses": partial(parameters, ups) for ups in (FACES, FACES + TILTED)},
    **{
        f"calibrated, {len(ups)} poses, moved {later:g}": partial(calibrated, ups, later)
        for ups in (FACES, FACES + TILTED)
        for later in (0.01, 0.03, 0.05)
    },
}


def rate(case: str, runs: int) -> float:
    """The percentage of runs in which the interval held the truth."""
    return 100 * sum(CASES[case](np.random.default_rng(seed)) for seed in range(runs)) / runs


if __name__ == "__main__":
    for case in CASES:
        print(f"{case:36} {rate(case, int(sys.argv[1]) if sys.argv[1:] else 500):5.1f} %")
