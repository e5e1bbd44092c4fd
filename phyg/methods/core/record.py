"""The record by which a method declares itself. Every front end is derived from these.

A record is light: it imports no numerical library, so that the terminal starts quickly.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from phyg.acquisition.tables.choices import READING
from phyg.acquisition.tables.shapes import TableShape
from phyg.coverage_options import COVERAGE
from phyg.errors import UsageError
from phyg.methods.core.options import PLACE
from phyg.options import Given, Option, read_options
from phyg.sentences import OptionName, phrase

if TYPE_CHECKING:
    from phyg.methods.core.procedure import Procedure

EXPORTS = phrase("Exports from phyphox: CSV, zip, folder, Excel or saved state.")
EXPORT_IT = phrase('Choose "Export data" in its menu, and load the file here.')
ALLOW_REMOTE = phrase('In its menu, choose "Allow remote access" (iPhone: "Enable remote access").')


@dataclass(frozen=True)
class Example:
    """A use of the method, for its help."""

    files: Sequence[str]
    options: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Live:
    """How a method follows a phone on the network."""

    preparation: str  # what to open in phyphox
    options: Sequence[Option]  # those of its own that make sense for a capture
    sensors: tuple[str, ...] = ("accelerometer",)  # by the app's names, the best first
    ends_itself: bool = True  # once its steps are done; otherwise the user ends it
    meanwhile: str | None = None  # the method whose result is shown until this one has its own
    varies: Option | None = None  # in a series, each capture has its own value of this
    again: str = ""  # the button that adds to the series


@dataclass(frozen=True, kw_only=True)
class Chart:
    """The board's chart of the `Highlights.points` of all groups. Bars use y alone."""

    kind: Literal["bars", "line"]
    button: str
    title: str
    y: str
    x: str = ""
    slope: Callable[[float], float] | None = None  # of the line through the origin, from g
    slope_unit: str = ""


@dataclass(frozen=True)
class TrialKeys:
    """Where a saved result lists its trials, for `compare` to know a copy."""

    listed: str
    distance: str
    time: str
    shows_trend: bool = False  # groups use different distances, so an error of all would show
    headers: tuple[str, str] = (phrase("distance {n} (m)"), phrase("time {n} (s)"))  # of columns


@dataclass(frozen=True)
class Column:
    """A column of a comparison's spreadsheet, and the path to its number in a saved result."""

    key: str
    header: str
    path: tuple[str | int, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    """One way of measuring g. Each sentence is a `phrase`."""

    name: str  # in JSON and in forms
    command: str  # in the terminal
    label: str
    summary: str  # one line
    procedure: "Procedure[Any] | str"  # or the module that holds it as PROCEDURE
    # For each row of its budget, the fraction of that error which all groups have in common.
    shared_errors: Mapping[str, float]
    own_options: Sequence[Option] = ()
    rank: int = 100  # its place in a menu
    description: str = ""
    equipment: str = ""  # what it needs besides the phone
    precision: str = ""  # how good it can be
    outline: Sequence[str] = ()  # the steps for someone who works alone
    files: str = EXPORTS
    one_file: bool = False  # each file gives a result of its own
    examples: Sequence[Example] = ()
    steps: Sequence[str] = ()  # for a student in a class
    drawing: Path | None = None  # SVG
    table: TableShape | None = None  # if it takes times that were typed
    live: Live | None = None
    reads_the_sensor: bool = False  # so it has the error that all accelerometers share
    trial_keys: TrialKeys | None = None
    columns: Sequence[Column] = ()  # in a spreadsheet, beside its trials
    board_title: str = phrase("The bars should contain g")
    chart: Chart | None = None

    @property
    def options(self) -> tuple[Option, ...]:
        return (*self.own_options, *COVERAGE, *PLACE, *READING)

    def load(self) -> "Procedure[Any]":
        if not isinstance(self.procedure, str):
            return self.procedure
        procedure: Procedure[Any] = import_module(self.procedure).PROCEDURE
        return procedure

    def read(self, values: Mapping[str, Any]) -> Given:
        """Its options, converted and checked."""
        return read_options(self.options, values)

    def refuse_others(self, names: Sequence[str]) -> None:
        """For a front end that offers the options of several methods at once."""
        for name in names:
            if name not in {option.name for option in self.options}:
                raise UsageError(
                    "option",
                    "The method {method} does not take {option}. Leave it out, or choose another "
                    "method.",
                    method=self.name,
                    option=OptionName(name),
                )
