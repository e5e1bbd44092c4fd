"""The mean and the line of any lab table, as the app offers them beside the methods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from phyg import units
from phyg.acquisition.tables.choices import OF_ANY_TABLE, Choices
from phyg.acquisition.tables.headers import split_header
from phyg.coverage_options import COVERAGE
from phyg.errors import PhygError
from phyg.methods.core.catalogue import method_named
from phyg.methods.core.record import Method
from phyg.options import Given, Option, read_options
from phyg.report.budgets import with_unit
from phyg.report.language import number, say
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.lab.result import LabResult


@dataclass(frozen=True, eq=False)
class Tool:
    """A lab command. `roles` are those of its options that name a column or a formula."""

    name: str  # the command's too
    label: str
    summary: str
    roles: Mapping[Option, str]  # each with the word that stands over its column
    others: Sequence[Option]
    headers: Sequence[str]  # of an empty table
    run: Callable[[Path, Given], "LabResult"]

    @property
    def command(self) -> str:
        return self.name

    @property
    def options(self) -> tuple[Option, ...]:
        return (*self.roles, *self.others, *COVERAGE, *OF_ANY_TABLE)

    def read(self, values: Mapping[str, Any]) -> Given:
        return read_options(self.options, values)

    def on_grid(
        self, file: Path, headers: Sequence[str], texts: Mapping[str, str]
    ) -> dict[str, Any]:
        """Its roles, the column that has each, and a column of values for each formula."""
        short = [split_header(header)[0] for header in headers]
        names = [
            name if name.isidentifier() and short.count(name) == 1 else f"#{place}"
            for place, name in enumerate(short, start=1)
        ]
        uses = [{"role": "", "unit": ""} for _ in headers]
        numbered = enumerate(zip(names, headers, strict=True))
        places = {name: i for i, known in numbered for name in (*known, f"#{i + 1}")}
        computed = []
        for option in (option for option in self.roles if option.name in texts):
            if (text := texts[option.name]) in places:
                uses[places[text]]["role"] = option.name
            elif column := _computed(file, text, texts):
                computed.append(column | {"name": f"{say(self.roles[option])} = {column['name']}"})
        roles = [
            {"name": option.name, "label": say(label), "units": [], "repeats": False}
            for option, label in self.roles.items()
        ]
        return {
            "roles": roles,
            "uses": uses,
            "names": names,
            "computed": computed,
            "by_columns": False,
        }


Analyser = Method | Tool  # what turns the data of a measurement into its result

_DIGITS = 5  # of a computed value in the grid; the result uses them all

_COLUMN = Option("column", "Readings: a column or a formula", "", "text", prominent=True)
_U = Option("u", "u of each reading: a column or a number", "", "text")
_DIVISION = Option(
    "division",
    "Smallest division of the instrument",
    "",
    units.NUMBER,
    (1e-30, 1e30),
    example="0.1",
    prominent=True,
)
_NAME = Option("name", "Name of the quantity", "", "text")
_UNIT = Option("unit", "Unit of the readings", "", "text")
_REFERENCE = Option("reference", "A known value to compare with", "", "text")
_SERIES = Option("series", "Each reading may depend on the one before", "", "switch")

_X = Option("x", "X: a column or a formula", "", "text", example="L", prominent=True)
_Y = Option("y", "Y: a column or a formula", "", "text", example="T^2", prominent=True)
_UX = Option("ux", "u of X: a column or a number", "", "text")
_UY = Option("uy", "u of Y: a column or a number", "", "text", prominent=True)
_RESCALE = Option("rescale", "Take u from the scatter, and the given u as weights", "", "switch")
_ORIGIN = Option("origin", "The line passes through the origin", "", "switch", prominent=True)


def _computed(file: Path, formula: str, texts: Mapping[str, str]) -> dict[str, Any] | None:
    """The value of a formula on each line. None for a text that is no formula of these columns."""
    from phyg.lab.columns import Request, variables_in

    try:
        reading = {option.name: option.read(texts.get(option.name)) for option in OF_ANY_TABLE}
        data = variables_in(file, [Request(formula)], Choices.of(reading))
    except PhygError:
        return None
    (variable,) = data.variables
    cells = [number(value, f".{_DIGITS}g") for value in variable.values.tolist()]
    column = {
        "name": with_unit(variable.name, variable.unit),
        "cells": dict(zip(map(str, data.lines), cells, strict=True)),
    }
    return column if variable.formula else None


def _mean(file: Path, given: Given) -> "LabResult":
    from phyg.lab.stats import stats

    return stats(file, **given)


def _line(file: Path, given: Given) -> "LabResult":
    from phyg.lab.fit import fit

    for option in (_X, _Y):
        if not given.has(option):
            raise option.missing()
    return fit(file, **given)


TOOLS = (
    Tool(
        "stats",
        phrase("mean"),
        phrase("The mean of repeated readings, with its uncertainty."),
        {_COLUMN: phrase("readings"), _U: "u"},
        (_DIVISION, _NAME, _UNIT, _REFERENCE, _SERIES),
        ("x",),
        _mean,
    ),
    Tool(
        "fit",
        phrase("straight line"),
        phrase("A straight line through two columns, or through formulas that use them."),
        {_X: "X", _Y: "Y", _UX: "u(X)", _UY: "u(Y)"},
        (_ORIGIN, _REFERENCE, _RESCALE),
        ("x", "y"),
        _line,
    ),
)


def analyser_named(name: str) -> Analyser:
    return next((tool for tool in TOOLS if tool.name == name), None) or method_named(name)
