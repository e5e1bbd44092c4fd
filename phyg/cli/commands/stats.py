"""`phyg stats`."""

import re
from pathlib import Path
from typing import Any

import click

from phyg.acquisition.tables.choices import OF_ANY_TABLE
from phyg.cli.declaring import argument, option, options
from phyg.cli.options import REFERENCE
from phyg.cli.output import Output
from phyg.coverage_options import COVERAGE
from phyg.errors import UsageError
from phyg.options import Given, without_unset
from phyg.spelling import nearest

SETTINGS = {"ignore_unknown_options": True}  # so that -1,5 is a reading


def command(
    output: Output,
    readings: list[str] | None = argument(
        "[READING...|FILE]", "The readings, or a CSV or Excel file that contains them."
    ),
    column: str | None = option("--column NAME", "The column's header, its number, or a formula."),
    row: str | None = option(
        "--row LINE|LABEL", "Take the repeated readings from this row of the file."
    ),
    u: str | None = option("--u NAME|U", "Each reading's uncertainty, for a weighted mean."),
    name: str | None = option("--name NAME", "The name of the quantity."),
    unit: str | None = option("--unit UNIT", "The unit. Default: that of the header."),
    division: float | None = option("--division STEP", "The instrument's smallest division."),
    series: bool = option(
        "--series", "Take the correlation between neighbouring readings into account."
    ),
    mean: float | None = option("--mean X", "Instead of the readings: their mean."),
    s: float | None = option("--s S", "With --mean: their standard deviation."),
    n: float | None = option("--n N", "With --mean: their number."),
    reference: str | None = REFERENCE,
    given: Given = options(*COVERAGE, *OF_ANY_TABLE),
) -> None:
    """The mean of repeated readings, with its uncertainty.

    \b
    Examples:
      phyg stats 124 136 142 117 140 138 125 --unit mA --division 1
      phyg stats readings.csv --column I
      phyg stats --mean 9.79 --s 0.08 --n 12000 --name g --unit m/s^2
      phyg stats "9.81+-0.02" "9.78+-0.05"
    """
    _refuse_unknown_options(readings or [])
    from phyg.cli.explaining import run_or_explain
    from phyg.lab.stats import stats

    chosen = {"column": column, "row": row, "u": u, "unit": unit, "name": name}
    judging = {"division": division, "series": series, "reference": reference}
    values: dict[str, Any] = without_unset({**chosen, "mean": mean, "s": s, "n": n, **judging})
    values |= given
    if readings and len(readings) == 1:
        file = Path(readings[0])
        output.deliver(run_or_explain("stats", file, values, lambda some: stats(readings, **some)))
    else:
        output.deliver(stats(readings, **values))


def _refuse_unknown_options(words: list[str]) -> None:
    known_options = click.get_current_context().command.params
    known = [name for one in known_options for name in one.opts if name[0] == "-"]
    for word in words:
        if re.match(r"--|-(?!inf|nan)[a-z]", word, re.IGNORECASE):
            raise UsageError(
                "option",
                "There is no option {option}. Did you mean {nearest}?",
                option=word,
                nearest=nearest(word, known),
            )
