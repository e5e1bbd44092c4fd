"""The readings of one quantity, as the lab commands take them."""

from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.recording import Floats
from phyg.errors import Notice
from phyg.lab.formula import Formula
from phyg.report.document import Source


@dataclass(frozen=True, eq=False)
class Variable:
    """Readings, and their standard uncertainties where these are known.

    `place` is that of the last digit, if the readings stand as they were typed. A column that was
    computed has its `formula`, and the `operands` that went into it.
    """

    name: str
    unit: str
    values: Floats
    u: Floats | None = None
    place: int | None = None
    formula: Formula | None = None
    operands: tuple["Variable", ...] = ()


@dataclass(frozen=True)
class LabData:
    """Variables of equal length, where they came from, and what was left out on the way."""

    variables: tuple[Variable, ...]
    sources: tuple[Source, ...] = ()
    notices: tuple[Notice, ...] = ()
    lines: Sequence[int] = ()  # of each reading in its table, counted from 1
