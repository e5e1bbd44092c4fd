"""The options of every result: its coverage probability, or its coverage factor."""

import math

from phyg import units
from phyg.options import Given, Option


def _check_coverage(given: Given) -> None:
    from phyg.gum.coverage import expand

    expand(math.inf, *coverage_in(given))


PROBABILITY = Option(
    "coverage",
    "Coverage probability",
    "Coverage probability, as 0.95 or 95%. Default: 95%.",
    units.PROBABILITY,
    example="95%",
    check=_check_coverage,
)
K = Option(
    "k",
    "Or the coverage factor k",
    "A coverage factor, instead of a probability.",
    units.NUMBER,
    example="2",
    check=_check_coverage,
)
COVERAGE = (PROBABILITY, K)


def coverage_in(given: Given) -> tuple[float | None, float | None]:
    """The coverage probability and the coverage factor, as `gum.combine` takes them."""
    return given.number(PROBABILITY), given.number(K)
