"""`phyg stats`."""

import re

import click

from phyg.cli.declaring import argument, option
from phyg.cli.options import Coverage, TableOptions
from phyg.cli.output import Output
from phyg.errors import UsageError
from phyg.spelling import nearest

SETTINGS = {"ignore_unknown_options": True}  # so that -1,5 is a reading


def command(
    output: Output,
    coverage: Coverage,
    reading: TableOptions,
    readings: list[str] = argument(
        "READING...|FILE", "The readings, or a CSV or Excel file that holds them."
    ),
    column: str | None = option("--column NAME", "The column's header, or its number."),
    unit: str | None = option("--unit UNIT", "The unit. Default: that of the header."),
    division: float | None = option("--division STEP", "The instrument's smallest division."),
    series: bool = option("--series", "Allow for correlation between neighbouring readings."),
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
    from phyg.acquisition.inputs import options_given
    from phyg.acquisition.tables.choices import Choices
    from phyg.lab.data import readings_in
    from phyg.lab.stats import stats

    data = readings_in(readings, column, unit, Choices.of(**reading.arguments()))
    options = {"division": division, "series": series, **coverage.arguments()}
    given = {"column": column, "unit": unit, **reading.arguments(), **options}
    output.deliver(stats(data, options_given(given), **options))


def _refuse_unknown_options(words: list[str]) -> None:
    options = click.get_current_context().command.params
    known = [name for option in options for name in option.opts if name[0] == "-"]
    for word in words:
        if re.match(r"--|-(?!inf|nan)[a-z]", word, re.IGNORECASE):
            raise UsageError(
                "option",
                "There is no option {option}. Did you mean {nearest}?",
                option=word,
                nearest=nearest(word, known),
            )
