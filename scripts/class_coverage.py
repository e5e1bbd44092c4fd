"""How often the consensus of each round of a simulated class holds a known g.

Usage: python scripts/class_coverage.py [CLASSES]

What a class has in common is drawn from other distributions than phyg assumes: a gain error
within ±0.35 %, an offset within ±0.02 m/s², and a place of the centre of mass within ±15 mm.
"""

import sys
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from phyg import Result, analyze, compare, pendulum, poses
from phyg.simulation.pendulum import SimulatedPendulum, simulate_count
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

Group = Callable[[Generator, float, float], Result]  # from g, and the class's error from −1 to 1


def _phone(rng: Generator, shared: float) -> SimulatedSensor:
    offset = 0.11 * rng.standard_t(5) + 0.02 * shared * rng.uniform(0, 1)
    gain = rng.normal(1 + 0.0035 * shared, 0.004)
    return SimulatedSensor(rate_hz=50, offset=(0, 0, offset), gain=(1, 1, gain))


def at_rest(rng: Generator, g: float, shared: float) -> Result:
    return analyze(simulate_rest(_phone(rng, shared), 6, g, seed=int(rng.integers(2**32))))


def turned_over(rng: Generator, g: float, shared: float) -> Result:
    return poses(simulate_poses(_phone(rng, shared), g, FACES[:2], seed=int(rng.integers(2**32))))


def _ten_swings(rng: Generator, g: float, length: float) -> list[float]:
    phone = SimulatedPendulum(
        length, rng.uniform(0.025, 0.05), rng.normal(10, 1), mass=rng.uniform(0.15, 0.23)
    )
    return [round(time, 2) for time in rng.normal(simulate_count(phone, 10, g), 0.03, 5)]


def swinging(rng: Generator, g: float, shared: float) -> Result:
    """Each group guesses where the centre of mass is, and gives no uncertainty."""
    length = rng.uniform(0.5, 1.5)
    stated = rng.normal(length + 0.015 * shared, 0.01)
    return pendulum(
        time=_ten_swings(rng, g, length), swings=10, length=stated, gyration=0.04, amplitude=10
    )


def balanced(rng: Generator, g: float, shared: float) -> Result:
    """Each group finds the centre of mass to 2 mm, and says so. The class's tape is off by less."""
    length = rng.uniform(0.5, 1.5)
    stated = rng.normal(length + 0.002 * shared, 0.0016)
    times = _ten_swings(rng, g, length)
    return pendulum(
        time=times, swings=10, length=stated, length_u=0.002, gyration=0.04, amplitude=10
    )


ROUNDS: dict[str, Group] = {
    "at rest": at_rest,
    "turned over": turned_over,
    "pendulum, default u(L)": swinging,
    "pendulum, L to 2 mm": balanced,
}


def holds(name: str, seed: int) -> tuple[bool, float]:
    """Whether the interval of one class of 5 to 25 holds g, and its U."""
    rng = np.random.default_rng(seed)
    g, shared = rng.uniform(9.78, 9.83), rng.uniform(-1, 1)
    consensus = compare(
        [ROUNDS[name](rng, g, shared) for _ in range(rng.integers(5, 26))]
    ).consensus
    assert consensus
    return abs(consensus.value - g) <= consensus.U, consensus.U


def main(classes: str = "300") -> None:
    for name in ROUNDS:
        held, expanded = np.array([holds(name, seed) for seed in range(int(classes))]).T
        print(
            f"{name:24} holds g {held.mean():6.1%}   median U {np.median(expanded):.3f} m/s²",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
