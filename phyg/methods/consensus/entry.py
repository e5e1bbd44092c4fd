"""One result for g, as a comparison sees it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from phyg.gum import Budget
from phyg.methods.core.catalogue import methods
from phyg.methods.core.fingerprint import alike
from phyg.methods.core.record import Method

_BEYOND_CHANCE = 3  # typed times; two people may well have one or two in common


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

    @property
    def record(self) -> Method | None:
        """None for a saved result of a method that this phyg does not have."""
        return methods().get(self.method)

    def repeats(self, other: "Entry") -> bool:
        """Whether both use the same readings or typed values, whatever form these came in."""
        if self.fingerprints and other.fingerprints:
            return any(alike(a, b) for a in self.fingerprints for b in other.fingerprints)
        if self.timings and other.timings:
            fewer, more = sorted((Counter(self.timings), Counter(other.timings)), key=Counter.total)
            return fewer == more or (fewer.total() >= _BEYOND_CHANCE and fewer <= more)
        if self.sha256 and self.sha256 == other.sha256:
            return True
        same_mean = abs(self.full.value - other.full.value) < 1e-8
        same_readings = self.n is not None and self.n == other.n and same_mean
        return self.method == other.method and same_readings
