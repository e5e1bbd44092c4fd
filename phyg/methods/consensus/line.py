"""One straight line through the points of all groups, as a student would fit it."""

from collections.abc import Sequence
from dataclasses import dataclass

from phyg.gum import Budget, fit_line

_FEWEST_POINTS = 3  # two leave no scatter, from which to find the uncertainty of the slope


@dataclass(frozen=True)
class CommonLine:
    """y = slope·x + intercept, by ordinary least squares."""

    slope: Budget
    intercept: float


def common_line(
    points: Sequence[tuple[float, float]], coverage: float | None, k: float | None
) -> CommonLine | None:
    """None while the points fix no line."""
    if len(points) < _FEWEST_POINTS or len({x for x, _ in points}) < 2:
        return None
    fit = fit_line(*zip(*points, strict=True))
    return CommonLine(fit.slope.budget(coverage=coverage, k=k), fit.intercept.value)
