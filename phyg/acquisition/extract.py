"""What is taken from a table that is no recording of the phone's own motion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from phyg.acquisition.recording import Floats, Recording, provenance_of
from phyg.acquisition.tables.shapes import Agreement
from phyg.errors import Notice
from phyg.provenance import Provenance


@dataclass(frozen=True, eq=False, kw_only=True)
class Extract:
    source: str
    read: Provenance
    sha256: str | None = None
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Timing:
    """One time that somebody took, and what its row says besides: in s, m and degrees."""

    time: float
    time_u: float | None = None
    distance: float | None = None
    distance_u: float | None = None
    amplitude: float | None = None
    swings: float | None = None
    line: int | None = None  # where it stood in the grid, counted from 1
    column: int | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Shaped(Extract):
    """A table that was read as one of a method's shapes."""

    shape: str = ""  # its name
    agreement: Agreement = Agreement.POSSIBLE


@dataclass(frozen=True, eq=False)
class Timings(Shaped):
    """A lab table of times."""

    rows: Sequence[Timing]
    left_out: Sequence[Timing] = ()  # by the user


@dataclass(frozen=True, eq=False)
class Series(Shaped):
    """A table in which nothing repeats: an entry for each row, by role, in SI units."""

    values: Mapping[str, Floats]
    lines: Sequence[int]
    places: Mapping[str, int]  # of the finest digit that was typed


@dataclass(frozen=True, eq=False)
class Trace(Extract):
    """Any quantities against time, a column of `values` each, that may repeat with a swing."""

    time: Floats
    values: Floats
    pauses: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Sounds(Extract):
    """The times at which the acoustic stopwatch heard something, in each run."""

    runs: Sequence[Sequence[float]]


def as_trace(recording: Recording) -> Trace:
    read = provenance_of(recording) or Provenance(None, ("t", "x", "y", "z"))
    return Trace(
        recording.time, recording.values, recording.pauses, source=recording.source, read=read
    )
