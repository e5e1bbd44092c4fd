"""`phyg fit`."""

from pathlib import Path

from phyg.acquisition.tables.choices import OF_ANY_TABLE
from phyg.cli.declaring import argument, option, options
from phyg.cli.output import Output
from phyg.coverage_options import COVERAGE
from phyg.options import Given, without_unset


def command(
    output: Output,
    file: Path = argument("FILE", "A CSV or Excel table."),
    x: str = option("--x NAME", "The column of X, its number, or a formula.", required=True),
    y: str = option("--y NAME", "The column of Y, its number, or a formula.", required=True),
    ux: str | None = option("--ux NAME|U", "Standard uncertainty of X: a column, a number, or 2%."),
    uy: str | None = option("--uy NAME|U", "Standard uncertainty of Y: a column, a number, or 2%."),
    origin: bool = option("--origin", "Fit Y = pX, through the origin."),
    rescale: bool = option(
        "--rescale", "Use --ux and --uy as weights only; take u from the scatter."
    ),
    at: list[float] | None = option("--at X", "Predict Y at this X. May be repeated."),
    reference: str | None = option(
        "--reference VALUE", 'Compare the slope with this value. For the intercept, write "q = 0".'
    ),
    given: Given = options(*COVERAGE, *OF_ANY_TABLE),
) -> None:
    """Fit a straight line Y = pX + q to two columns of a table.

    \b
    Examples:
      phyg fit pendulum.csv --x L --y "T^2" --origin
      phyg fit spring.csv --x load --y length --uy 0.3 --plot spring.png
    """
    from phyg.cli.explaining import run_or_explain
    from phyg.lab.fit import fit

    columns = {"x": x, "y": y, "ux": ux, "uy": uy}
    fitting = {"rescale": rescale, "origin": origin, "reference": reference, "at": at}
    values = without_unset({**columns, **fitting}) | given
    output.deliver(run_or_explain("fit", file, values, lambda chosen: fit(file, **chosen)))
