"""`phyg budget`."""

from pathlib import Path

from phyg.cli.declaring import argument, option
from phyg.cli.options import Coverage
from phyg.cli.output import Output
from phyg.errors import UsageError

_TRIALS = 1_000_000
_MOST_TRIALS = 10_000_000


def command(
    output: Output,
    coverage: Coverage,
    file: Path = argument("MODEL.toml", "The model."),
    monte_carlo: bool = option("--monte-carlo", "Check the result by the Monte Carlo method."),
    trials: float | None = option("--trials N", "Monte Carlo trials. Default: a million."),
    seed: int | None = option("--seed N", "Monte Carlo seed. Default: 0."),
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
    if trials is not None and not (trials.is_integer() and 0 < trials <= _MOST_TRIALS):
        raise UsageError(
            "trials",
            "--trials takes a whole number up to {most}, not {trials:g}. Try 1000000.",
            most=_MOST_TRIALS,
            trials=trials,
        )
    from phyg.lab.budget import budget

    options = coverage.arguments()
    if monte_carlo or trials is not None or seed is not None:
        options |= {"trials": int(trials or _TRIALS), "seed": seed or 0}
    output.deliver(budget(file, **options))
