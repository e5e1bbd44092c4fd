"""How often the consensus of a simulated class holds a known g, with and without mistakes.

Usage: python scripts/class_coverage.py [CLASSES] [ROUND...]

What a class has in common is drawn from other distributions than phyg assumes: a gain error
within ±0.35 %, an offset within ±0.02 m/s², and a place of the centre of mass within ±15 mm.
"""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from numpy.random import Generator

from phyg import PhygError, Result, analyze, compare, pendulum, poses
from phyg.simulation.pendulum import SimulatedPendulum, simulate_count
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

# From g, the class's error from −1 to 1, and the group's mistake if it makes one.
Group = Callable[[Generator, float, float, str | None], Result]

MISTAKES = ("count", "unit", "length")
_SOME_G = 9.8  # m/s²; a period at any other g follows by scaling
_WORST_OFFSET = 2.0  # m/s²; a phone that is much further out is refused
_MISTAKEN = 0.1  # of the groups
_WRONG_UNITS = (10, 0.1, 1 / 2.54)  # dm or mm for cm, or the side of the tape that has inches


def _phone(rng: Generator, shared: float) -> SimulatedSensor:
    """The offsets have the tails of phyphox's database: 68 % within 0.13, and 95 % within 0.43."""
    own = np.clip(0.1 * rng.standard_t(2), -_WORST_OFFSET, _WORST_OFFSET)
    offset = own + 0.02 * shared * rng.uniform(0, 1)
    gain = rng.normal(1 + 0.0035 * shared, 0.004)
    return SimulatedSensor(rate_hz=50, offset=(0, 0, offset), gain=(1, 1, gain))


def at_rest(rng: Generator, g: float, shared: float, mistake: str | None) -> Result:
    return analyze(simulate_rest(_phone(rng, shared), 6, g, seed=int(rng.integers(2**32))))


def turned_over(rng: Generator, g: float, shared: float, mistake: str | None) -> Result:
    return poses(simulate_poses(_phone(rng, shared), g, FACES[:2], seed=int(rng.integers(2**32))))


@cache
def _period(length: float, gyration: float, amplitude: float) -> float:
    """Of a swinging phone, over ten swings. Few different ones are needed, since each is slow."""
    return simulate_count(SimulatedPendulum(length, gyration, amplitude), 10, _SOME_G) / 10


def swinging(
    rng: Generator, g: float, shared: float, mistake: str | None, *, lengths: int, known: bool
) -> Result:
    """Five times of ten swings at each length, by hand. A mistake spoils one length, or all.

    A group guesses where the centre of mass is, unless it is `known` to 2 mm and says so.
    """
    true = np.linspace(rng.uniform(0.4, 0.7), rng.uniform(1.2, 1.5), lengths)
    true = (true if lengths > 1 else rng.uniform(0.5, 1.5, 1)).round(1)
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
    gyration = rng.choice([0.025, 0.04, 0.05])
    swing = [_period(length, gyration, rng.choice([9, 10, 11])) for length in true]
    exact = counts * np.array(swing) * np.sqrt(_SOME_G / g)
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


def simulate_class(group: Group, seed: int) -> tuple[Outcome, Outcome]:
    """5 to 30 groups, first with no mistake and then with some. Refused data give no result."""
    rng = np.random.default_rng(seed)
    g, shared = rng.uniform(9.78, 9.83), rng.uniform(-1, 1)
    clean, mistaken = [], []
    for own in rng.integers(2**32, size=rng.integers(5, 31)):
        clean.append(group(np.random.default_rng(own), g, shared, None))
        if rng.random() < _MISTAKEN and group in PENDULUMS.values():
            with suppress(PhygError):
                mistaken.append(group(np.random.default_rng(own), g, shared, rng.choice(MISTAKES)))
        else:
            mistaken.append(clean[-1])
    return _outcome(clean, g), _outcome(mistaken, g)


def _outcome(results: Sequence[Result], g: float) -> Outcome:
    found = compare(results)
    assert found.consensus
    holds = abs(found.consensus.value - g) <= found.consensus.U
    return Outcome(holds, found.consensus.U, len(results), len(results) - len(found.counted))


def _summary(name: str, runs: Sequence[Outcome]) -> str:
    aside = sum(run.set_aside for run in runs) / sum(run.results for run in runs)
    return (
        f"{name:24} holds g {np.mean([run.holds for run in runs]):6.1%}   "
        f"median U {np.median([run.U for run in runs]):.3f} m/s²   set aside {aside:5.2%}"
    )


def main(classes: str = "300", *names: str) -> None:
    for name in names or ROUNDS | PENDULUMS:
        runs = [simulate_class((ROUNDS | PENDULUMS)[name], seed) for seed in range(int(classes))]
        print(_summary(name, [clean for clean, _ in runs]), flush=True)
        if name in PENDULUMS:
            print(_summary("  with mistakes", [mistaken for _, mistaken in runs]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
