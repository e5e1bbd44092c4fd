"""`phyg fit`."""

from pathlib import Path
from typing import Annotated

from phyg.cli.commands.stats import Sheet
from phyg.cli.declaring import Argument, Option
from phyg.cli.options import Coverage, number_option
from phyg.cli.output import Output


def _uncertainty(axis: str) -> Option:
    text = f"Standard uncertainty of {axis}: a column's header, or one number for all points."
    return Option(f"--u{axis.lower()}", metavar="NAME|U", help=text)


def command(
    file: Annotated[Path, Argument(metavar="FILE", help="A CSV or Excel table.")],
    x: Annotated[str, Option("--x", metavar="NAME", help="The column of X, or its number.")],
    y: Annotated[str, Option("--y", metavar="NAME", help="The column of Y, or its number.")],
    output: Output,
    coverage: Coverage,
    ux: Annotated[str | None, _uncertainty("X")] = None,
    uy: Annotated[str | None, _uncertainty("Y")] = None,
    rescale: Annotated[
        bool,
        Option("--rescale", help="Use --ux and --uy as weights only; take u from the scatter."),
    ] = False,
    at: Annotated[
        list[float] | None,
        number_option("--at", metavar="X", help="Predict Y at this X. May be repeated."),
    ] = None,
    sheet: Sheet = None,
) -> None:
    """Fit a straight line Y = pX + q to two columns of a table.

    \b
    Example:
      phyg fit spring.csv --x load --y length --uy 0.3 --plot spring.png
    """
    from phyg.lab.data import points
    from phyg.lab.fit import fit

    data = points(file, x, y, ux, uy, sheet)
    options = {"rescale": rescale, "at": at or [], **coverage.arguments()}
    given = {"x": x, "y": y, "ux": ux, "uy": uy, "sheet": sheet, **options}
    output.deliver(fit(data, {key: one for key, one in given.items() if one}, **options))
