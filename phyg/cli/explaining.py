"""What the terminal adds to the refusal of a table: how it was split, and a command that works."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from phyg.acquisition.inputs import WatchedFile, as_recording
from phyg.acquisition.proposals import propose
from phyg.acquisition.tables.choices import OF_ANY_TABLE, READING, Choices
from phyg.acquisition.tables.layout import Proposal
from phyg.acquisition.tables.shapes import TableShape
from phyg.cli.output import refuse, tell
from phyg.coverage_options import COVERAGE
from phyg.errors import ABOUT_THE_FILE, InputError, PhygError
from phyg.methods.core.command_line import Command, command_line
from phyg.options import Given, Option, read_options
from phyg.report.language import say
from phyg.report.terminal import printable
from phyg.sentences import Audience, Writer

Values = Mapping[str, Any]
_T = TypeVar("_T")

_ROWS_SHOWN = 6
_WIDEST_CELL = 14  # characters
_WIDEST_LINE = 100
_MOST_STEPS = 3  # options that are added, each after the refusal of the one before
_MOST_CURES = 4  # that are tried at each step
_MOST_OFFERED = 2
_IN_A_LINE = ("bad_cell", "cell_out_of_range")  # refusals that leaving out one line may cure


@dataclass(frozen=True)
class Refused:
    """A command that was refused. `attempt` runs it with other options, and says if it is sound."""

    command: Command
    file: WatchedFile
    values: Values
    attempt: Callable[[Values], bool]
    table: TableShape | None = None

    def explain(self, error: PhygError) -> None:
        proposal = None if error.code in ABOUT_THE_FILE else self._proposal(self.values)
        if proposal:
            tell(say("phyg split the table like this:"))
            for line in preview(proposal, error.figures.get("line")):
                tell(f"  {line}".rstrip())
        elif error.code != "ambiguous_columns":
            return
        cured = list(islice(self._cured(error, self.values, 1), _MOST_OFFERED))
        if len(cured) == 1:
            tell(say("This command works. Use it, if it reads the table as you meant it:"))
        elif cured:
            tell(say("These commands work. Use the one that reads the table as you meant it:"))
        for values in cured:
            tell(f"  {printable(command_line(self.command, [str(self.file.path)], values))}")

    def _proposal(self, values: Values) -> Proposal | None:
        known = [one for one in self.command.options if one.name in values]
        with suppress(PhygError):
            given = read_options(known, {one.name: values[one.name] for one in known})
            return propose(self.file, given, self.table)
        return None

    def _cured(self, error: PhygError, values: Values, step: int) -> Iterator[Values]:
        """The options with which the command runs, by following what each refusal suggests."""
        for cure in islice(self._cures(error, values), _MOST_CURES):
            changed = {**values, **cure}
            try:
                if self.attempt(changed) and self._fits(changed):
                    yield changed
            except PhygError as again:
                if step < _MOST_STEPS and (again.code != error.code or again.code in _IN_A_LINE):
                    yield from islice(self._cured(again, changed, step + 1), 1)

    def _fits(self, values: Values) -> bool:
        """Roles that phyg made up are offered only if the numbers bear them out."""
        if self.table is None or values.get("columns") == self.values.get("columns"):
            return True
        proposal = self._proposal(values)
        return bool(proposal and proposal.fits)

    def _cures(self, error: PhygError, values: Values) -> Iterator[Values]:
        known = {option.name for option in self.command.options}
        suggestions = _Suggestions()
        Writer(suggestions).fill(error.template, error.figures)
        yield from ({name: value} for name, value in suggestions.found if name in known)
        proposal, line = self._proposal(values), error.figures.get("line")
        if proposal and error.code == "which_sheet":
            yield from ({"sheet": sheet} for sheet in proposal.sheets)
        if proposal and error.code in _IN_A_LINE and isinstance(line, int):
            rows = {"rows": proposal.layout.toggled(line).options().get("rows")}
            yield rows | ({"transpose": True} if proposal.layout.transposed else {})


class _Suggestions(Audience):
    """Reads a sentence only for the options that it gives a value."""

    def __init__(self) -> None:
        self.found: list[tuple[str, str | bool]] = []

    def option(self, name: str, value: str) -> str:
        if value:
            self.found.append((name, {"True": True, "False": False}.get(value, value)))
        return name


def preview(proposal: Proposal, line: object = None) -> list[str]:
    """The first rows and the `line` at fault, under the number and the role of each column."""
    cells, uses = proposal.grid.texts(), proposal.layout.columns
    filled = [i for i, row in enumerate(cells) if any(row)]
    start = max(sum(i + 1 < proposal.first_line for i in filled) - 2, 0)
    shown = filled[start : start + _ROWS_SHOWN]
    if isinstance(line, int) and line - 1 in filled and line - 1 not in shown:
        shown = sorted([*shown, line - 1])
    columns = [i for i in range(len(cells[0]) if cells else 0) if any(cells[n][i] for n in shown)]
    rows = [["", *(str(i + 1) for i in columns)]]
    if proposal.roles:
        roles = (uses.get(i + 1) for i in columns)
        rows.append(["", *(f"{use.role}:{use.unit}".rstrip(":") if use else "-" for use in roles)])
    rows += [[str(n + 1), *(_short(printable(cells[n][i])) for i in columns)] for n in shown]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (" | ".join(map(str.ljust, row, widths)) for row in rows)
    return [_short(text, _WIDEST_LINE) for text in lines]


def _short(text: str, most: int = _WIDEST_CELL) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def name_the_run(file: WatchedFile, given: Given) -> None:
    """Where a refused file holds several recordings, say which one was read."""
    with suppress(PhygError):
        for notice in as_recording(file, Choices.of(given.among(READING))).notices:
            if notice.code == "several_recordings":
                text = say(
                    'The file contains several recordings, and "{used}" was read. Choose another '
                    "with {option.sheet} or {option.columns}.",
                    used=notice.figures["used"],
                )
                tell(printable(text))


@dataclass(frozen=True)
class _LabCommand:
    command: str
    options: Sequence[Option]


def run_or_explain(command: str, path: Path, values: Values, run: Callable[[Values], _T]) -> _T:
    """What `stats` or `fit` makes of a file with these options. A refusal ends the program."""
    try:
        return run(values)
    except InputError as error:
        known = {option.name: option for option in (*COVERAGE, *OF_ANY_TABLE)}
        own = [
            Option(name, "", "", "text") for name in {**values, "column": ""} if name not in known
        ]
        lab = _LabCommand(command, [*own, *known.values()])
        refuse(error)
        file = WatchedFile(path, path.name)
        Refused(lab, file, values, lambda changed: bool(run(changed))).explain(error)
        sys.exit(1)
