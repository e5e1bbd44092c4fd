"""What a result offers a page beside g. It is small, and in no language, so a class can keep it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fact:
    """A number to write as "symbol = value unit", to so many significant `digits` or in full."""

    symbol: str
    value: float
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class KeyFigure:
    """What a method finds on its way to g. `u` is a standard uncertainty."""

    label: str
    value: float
    u: float | None
    unit: str
    facts: Sequence[Fact] = ()


@dataclass(frozen=True, eq=False)
class Spread:
    """Repeated readings of |a|: their histogram, and s/√N as N grew."""

    counts: Sequence[float]
    edges: Sequence[float]
    falling: Sequence[tuple[int, float]]


@dataclass(frozen=True, eq=False)
class Highlights:
    """Every part may be left out."""

    figure: KeyFigure | None = None
    points: Sequence[tuple[float, float]] = ()  # for the method's `Chart`
    seconds: float = 0.0  # how long the measurement took, if not as long as its recordings
    cycles: int = 0
    spread: Spread | None = None
