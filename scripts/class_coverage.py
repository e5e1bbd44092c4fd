"""How often the consensus of a simulated class holds a known g, with and without mistakes.

Usage: python scripts/class_coverage.py [CLASSES]

What a class has in common is drawn from other distributions than phyg assumes: a gain error
within ±0.35 %, an offset within ±0.02 m/s², and a place of the centre of mass within ±15 mm.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from phyg import PhygError, Result, analyze, compare, pendulum, poses
from phyg.simulation.pendulum import SimulatedPendulum, simulate_count
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

# From g, the class's error from −1 to 1, and the group's mistake if it makes one.
Group = Callable[[Generator, float, float, str | None], Result]

MISTAKES = ("count", "unit", "length")
_MISTAKEN = 0.1  # of the groups
_WRONG_UNITS = (10, 0.1, 1 / 2.54)  # dm or mm for cm, or the side of the tape that has inches


def _phone(rng: Generator, shared: float) -> SimulatedSensor:
    """The offsets have the tails of phyphox's database: 68 % within 0.13, and 95 % within 0.43."""
    offset = 0.1 * rng.standard_t(2) + 0.02 * shared * rng.uniform(0, 1)
    gain = rng.normal(1 + 0.0035 * shared, 0.004)
    return SimulatedSensor(rate_hz=50, offset=(0, 0, offset), gain=(1, 1, gain))


def at_rest(rng: Generator, g: float, shared: float, mistake: str | None) -> Result:
    return analyze(simulate_rest(_phone(rng, shared), 6, g, seed=int(rng.integers(2**32))))


def turned_over(rng: Generator, g: float, shared: float, mistake: str | None) -> Result:
    return poses(simulate_poses(_phone(rng, shared), g, FACES[:2], seed=int(rng.integers(2**32))))


def swinging(
    rng: Generator, g: float, shared: float, mistake: str | None, *, lengths: int, known: bool
) -> Result:
    """Five times of ten swings at each length, by hand. A mistake spoils one length, or all.

    A group guesses where the centre of mass is, unless it is `known` to 2 mm and says so.
    """
    true = np.linspace(rng.uniform(0.4, 0.7), rng.uniform(1.2, 1.5), lengths)
    true = true if lengths > 1 else rng.uniform(0.5, 1.5, 1)
    own = rng.normal(0.002 * shared, 0.0005) if known else rng.normal(0.015 * shared, 0.01)
    stated = true + own + rng.normal(0, 0.0015 if known else 0.002, lengths)
    counts = np.full(lengths, 10)
    spoilt = rng.choice([np.arange(lengths) == rng.integers(lengths), np.full(lengths, True)])
    if mistake == "count":
        counts[spoilt] += rng.choice([-1, -1, 1])
    elif mistake == "unit":
        stated[spoilt] *= rng.choice(_WRONG_UNITS)
    elif mistake == "length":
        stated[spoilt] += rng.choice([-0.05, 0.05])
    gyration, mass = rng.uniform(0.025, 0.05), rng.uniform(0.15, 0.23)
    exact = [
        simulate_count(SimulatedPendulum(length, gyration, rng.normal(10, 1), mass=mass), count, g)
        for length, count in zip(true, counts, strict=True)
    ]
    return pendulum(
        time=rng.normal(np.repeat(exact, 5), 0.06).round(2),
        length=np.repeat(stated, 5).round(3),
        length_u=0.002 if known else None,
        swings=10,
        gyration=0.04,
        amplitude=10,
    )


ROUNDS: dict[str, Group] = {"at rest": at_rest, "turned over": turned_over}
PENDULUMS: dict[str, Group] = {
    "one guessed length": partial(swinging, lengths=1, known=False),
    "two guessed lengths": partial(swinging, lengths=2, known=False),
    "three guessed lengths": partial(swinging, lengths=3, known=False),
    "one length to 2 mm": partial(swinging, lengths=1, known=True),
}


@dataclass(frozen=True)
class Outcome:
    """The consensus of one simulated class."""

    holds: bool
    U: float
    results: int
    set_aside: int


def simulate_class(group: Group, seed: int, *, mistakes: bool = False) -> Outcome:
    """Of 5 to 30 groups. A group whose data are refused has no result."""
    rng = np.random.default_rng(seed)
    g, shared, results = rng.uniform(9.78, 9.83), rng.uniform(-1, 1), []
    for own in rng.spawn(int(rng.integers(5, 31))):
        mistake = str(rng.choice(MISTAKES)) if mistakes and rng.random() < _MISTAKEN else None
        with suppress(PhygError):
            results.append(group(own, g, shared, mistake))
    found = compare(results)
    assert found.consensus
    holds = abs(found.consensus.value - g) <= found.consensus.U
    return Outcome(holds, found.consensus.U, len(results), len(results) - len(found.counted))


def main(classes: str = "300") -> None:
    for name, group in (ROUNDS | PENDULUMS).items():
        for mistakes in (False, True) if name in PENDULUMS else (False,):
            runs = [simulate_class(group, seed, mistakes=mistakes) for seed in range(int(classes))]
            aside = sum(run.set_aside for run in runs) / sum(run.results for run in runs)
            print(
                f"{name + ', with mistakes' * mistakes:38}"
                f"holds g {np.mean([run.holds for run in runs]):6.1%}   "
                f"median U {np.median([run.U for run in runs]):.3f} m/s²   set aside {aside:5.2%}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
