"""`phyg fit`."""

from pathlib import Path

from phyg.cli.declaring import argument, option
from phyg.cli.options import Coverage, TableOptions
from phyg.cli.output import Output


def command(
    output: Output,
    coverage: Coverage,
    reading: TableOptions,
    file: Path = argument("FILE", "A CSV or Excel table."),
    x: str = option("--x NAME", "The column of X, or its number.", required=True),
    y: str = option("--y NAME", "The column of Y, or its number.", required=True),
    ux: str | None = option("--ux NAME|U", "Standard uncertainty of X: a column, or one number."),
    uy: str | None = option("--uy NAME|U", "Standard uncertainty of Y: a column, or one number."),
    rescale: bool = option(
        "--rescale", "Use --ux and --uy as weights only; take u from the scatter."
    ),
    at: list[float] | None = option("--at X", "Predict Y at this X. May be repeated."),
) -> None:
    """Fit a straight line Y = pX + q to two columns of a table.

    \b
    Example:
      phyg fit spring.csv --x load --y length --uy 0.3 --plot spring.png
    """
    from phyg.acquisition.inputs import options_given
    from phyg.acquisition.tables.choices import Choices
    from phyg.lab.data import points
    from phyg.lab.fit import fit

    data = points(file, x, y, ux, uy, Choices.of(**reading.arguments()))
    options = {"rescale": rescale, "at": at or [], **coverage.arguments()}
    given = {"x": x, "y": y, "ux": ux, "uy": uy, **reading.arguments(), **options, "at": at}
    output.deliver(fit(data, options_given(given), **options))
