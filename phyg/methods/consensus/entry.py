"""One result for g, as a comparison sees it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from phyg.gum import Budget
from phyg.methods.core.catalogue import methods
from phyg.methods.core.fingerprint import alike
from phyg.methods.core.record import Method

_BEYOND_CHANCE = 3  # different typed times; two people may well have one or two in common
_FINEST_TYPED = 10_000  # parts of a second, in a typed time that is divided by a count of swings


@dataclass(frozen=True, eq=False)
class Entry:
    """One result to compare. `data` is its JSON; `n`, `s` and `u_a` describe its readings."""

    name: str
    method: str
    full: Budget
    basic: Budget | None = None
    n: int | None = None
    s: float | None = None
    u_a: float | None = None
    phone: str | None = None
    sha256: str | None = None
    simulated: bool = False
    calibrated: bool = False
    data: Mapping[str, Any] = field(default_factory=dict, repr=False)
    fingerprints: Sequence[Sequence[float]] = ()
    timings: Sequence[tuple[float, float]] = ()  # each distance, with the time that was read
    rows: Mapping[str, float] = field(default_factory=dict)  # the u of each row of `full`
    in_class: bool = False  # so it is known to come from a group of its own
    ruling: str | None = None  # the teacher's, which overrules the test for blunders

    @property
    def record(self) -> Method | None:
        """None for a saved result of a method that this phyg does not have."""
        return methods().get(self.method)

    @property
    def reads_the_sensor(self) -> bool:
        return self.record is not None and self.record.reads_the_sensor

    def repeats(self, other: "Entry") -> bool:
        """Whether both use the same readings or typed values, whatever form these came in."""
        if self.fingerprints and other.fingerprints:
            return any(alike(a, b) for a in self.fingerprints for b in other.fingerprints)
        if self.timings and other.timings:
            return self._repeats_timings(other)
        if self.sha256 and self.sha256 == other.sha256:
            return True
        same_mean = abs(self.full.value - other.full.value) < 1e-8
        same_readings = self.n is not None and self.n == other.n and same_mean
        return self.method == other.method and same_readings

    def _repeats_timings(self, other: "Entry") -> bool:
        """Two groups that time one length by hand often read the very same times."""
        fewer, more = sorted((_tally(self.timings), _tally(other.timings)), key=Counter.total)
        if not fewer <= more:
            return False
        if not all(_could_be_typed(time) for _, time in (*self.timings, *other.timings)):
            return True
        if self.in_class and other.in_class:
            return False
        has_thousandths = any(round(time, 2) != time for _, time in fewer)
        return len(fewer) >= _BEYOND_CHANCE or (fewer == more and len(more) > 1 and has_thousandths)


def _tally(timings: Sequence[tuple[float, float]]) -> Counter[tuple[float, float]]:
    return Counter((round(distance, 9), round(time, 9)) for distance, time in timings)


def _could_be_typed(time: float) -> bool:
    """A time that was found in a recording is no simple fraction."""
    return abs(Fraction(time).limit_denominator(_FINEST_TYPED) - time) < 1e-12
