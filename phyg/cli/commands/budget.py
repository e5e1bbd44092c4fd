"""`phyg budget`."""

from pathlib import Path

from phyg.cli.declaring import argument, options
from phyg.cli.options import REFERENCE, MonteCarloOptions
from phyg.cli.output import Output
from phyg.coverage_options import COVERAGE
from phyg.options import Given


def command(
    output: Output,
    simulation: MonteCarloOptions,
    file: Path = argument("MODEL.toml", "The model."),
    reference: str | None = REFERENCE,
    given: Given = options(*COVERAGE),
) -> None:
    """The uncertainty budget of any formula, from a model file.

    \b
    Example:
      phyg budget speed.toml --monte-carlo --report speed.html

    \b
    where speed.toml is:
      [outputs.v]
      formula = "s / t"
      unit = "m/s"
      [inputs.s]
      value = 150.0
      division = 0.1   # or u; or half_width with shape; or expanded with k
      unit = "cm"
      [inputs.t]
      readings = [2.01, 1.97, 2.04, 1.99, 2.02]
      unit = "s"
    """
    from phyg.lab.budget import budget

    output.deliver(budget(file, reference, **given, **vars(simulation)))
