"""`phyg calc`."""

from phyg.cli.declaring import argument, option, options
from phyg.cli.options import REFERENCE, MonteCarloOptions
from phyg.cli.output import Output
from phyg.coverage_options import COVERAGE
from phyg.options import Given


def command(
    output: Output,
    simulation: MonteCarloOptions,
    statements: list[str] = argument(
        "STATEMENT...", "A formula, and then each of its quantities, each in quotes."
    ),
    unit: str | None = option("--unit UNIT", "The unit of the result."),
    reference: str | None = REFERENCE,
    given: Given = options(*COVERAGE),
) -> None:
    """The uncertainty of a formula, in one line.

    The number after +- is a standard uncertainty. It may have its own unit, or be a percentage.

    \b
    Examples:
      phyg calc "R = V / I" "V = 4.98 +- 0.02 V" "I = 131.7 +- 3.6 mA" --unit ohm
      phyg calc "v = s / t" "s = 1.500 m +- 2 mm" "t = 2.01 1.97 2.04 s"
      phyg calc "g = 4*pi^2 / p" "p = 4.03 +- 0.02 s^2/m, dof = 3"
    """
    from phyg.lab.budget import calc

    output.deliver(calc(*statements, unit=unit, reference=reference, **given, **vars(simulation)))
