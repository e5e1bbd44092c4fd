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
        "--reference VALUE", 'Compare the slope with this; "q = 0" for the intercept.'
    ),
) -> None:
    """Fit a straight line Y = pX + q to two columns of a table.

    \b
    Examples:
      phyg fit pendulum.csv --x L --y "T^2" --origin
      phyg fit spring.csv --x load --y length --uy 0.3 --plot spring.png
    """
    from phyg.acquisition.inputs import options_given
    from phyg.acquisition.tables.choices import Choices
    from phyg.lab.columns import Request, variables_in
    from phyg.lab.fit import fit

    requests = [Request(x, ux, "--ux", "u(X)"), Request(y, uy, "--uy", "u(Y)")]
    data = variables_in(file, requests, Choices.of(**reading.arguments()))
    options = {
        "rescale": rescale,
        "origin": origin,
        "reference": reference,
        "at": at or [],
        **coverage.arguments(),
    }
    given = {"x": x, "y": y, "ux": ux, "uy": uy, **reading.arguments(), **options, "at": at}
    output.deliver(fit(data, options_given(given), **options))
