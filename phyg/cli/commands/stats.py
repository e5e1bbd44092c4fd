"""`phyg stats`."""

import re
from difflib import get_close_matches
from typing import Annotated

import click

from phyg.cli.declaring import Argument, Option
from phyg.cli.options import Coverage, number_option
from phyg.cli.output import Output
from phyg.errors import UsageError

SETTINGS = {"ignore_unknown_options": True}  # so that -1,5 is a reading

Sheet = Annotated[
    str | None, Option("--sheet", metavar="NAME", help="The sheet, if there are several.")
]


def command(
    readings: Annotated[
        list[str],
        Argument(
            metavar="READING...|FILE", help="The readings, or a CSV or Excel file that holds them."
        ),
    ],
    output: Output,
    coverage: Coverage,
    column: Annotated[
        str | None, Option("--column", metavar="NAME", help="The column's header, or its number.")
    ] = None,
    sheet: Sheet = None,
    unit: Annotated[
        str | None, Option("--unit", metavar="UNIT", help="The unit. Default: that of the header.")
    ] = None,
    division: Annotated[
        float | None,
        number_option("--division", metavar="STEP", help="The instrument's smallest division."),
    ] = None,
    series: Annotated[
        bool, Option("--series", help="Allow for correlation between neighbouring readings.")
    ] = False,
) -> None:
    """The mean of repeated readings, with its uncertainty.

    \b
    Examples:
      phyg stats 124 136 142 117 140 138 125 --unit mA --division 1
      phyg stats readings.csv --column I
    """
    _refuse_unknown_options(readings)
    if division is not None and division <= 0:
        raise UsageError(
            "width",
            "A division is positive, and {step:g} is not. Give the smallest step of the scale.",
            step=division,
        )
    from phyg.lab.data import readings_in
    from phyg.lab.stats import stats

    data = readings_in(readings, column, sheet, unit)
    options = {"division": division, "series": series, **coverage.arguments()}
    given = {"column": column, "sheet": sheet, "unit": unit, **options}
    output.deliver(stats(data, {key: x for key, x in given.items() if x}, **options))


def _refuse_unknown_options(words: list[str]) -> None:
    options = click.get_current_context().command.params
    known = [name for option in options for name in option.opts if name[0] == "-"]
    for word in words:
        if re.match(r"--|-(?!inf|nan)[a-z]", word, re.IGNORECASE):
            raise UsageError(
                "option",
                "There is no option {option}. Did you mean {nearest}?",
                option=word,
                nearest=get_close_matches(word, known, 1, 0)[0],
            )
