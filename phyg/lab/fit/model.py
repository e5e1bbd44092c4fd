"""A straight line through points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from phyg import gum
from phyg.errors import Notice
from phyg.gum import Budget, Component, LineFit
from phyg.lab.data import Variable


class Sums(NamedTuple):
    """What a hand calculation of a line passes through: Σw, the means, Sxx and Sxy."""

    weight: float
    x: float
    y: float
    xx: float
    xy: float


@dataclass(frozen=True, eq=False)
class Line:
    """`predictions` pairs each X that was asked for with the line's height there."""

    x: Variable
    y: Variable
    fit: LineFit
    rescaled: bool
    slope: Budget
    intercept: Budget
    predictions: tuple[tuple[float, Budget], ...]
    notices: tuple[Notice, ...]

    @property
    def sums(self) -> Sums:
        """With uncertainty in X, they are over the points' most probable places on the line."""
        x, y, p, d = self.x.values, self.y.values, self.slope.value, self.fit.residuals
        with np.errstate(all="ignore"):
            w = np.ones(x.size) if self.fit.u_residuals is None else self.fit.u_residuals**-2
            if self.fit.method == "both" and self.x.u is not None:
                shift = p * self.x.u**2 * w * d
                x, y = x + shift, y - d + p * shift
            x_mean, y_mean = float(w @ x / w.sum()), float(w @ y / w.sum())
            xx, xy = (float(w @ ((x - x_mean) * other)) for other in (x - x_mean, y - y_mean))
        return Sums(float(w.sum()), x_mean, y_mean, xx, xy)


def line_through(
    x: Variable,
    y: Variable,
    *,
    rescale: bool = False,
    at: Sequence[float] = (),
    coverage: float | None = None,
    k: float | None = None,
    notices: Sequence[Notice] = (),
) -> Line:
    fit = gum.fit_line(x.values, y.values, ux=x.u, uy=y.u, rescale=rescale)

    def budget(name: str, quantity: gum.Quantity, unit: str) -> Budget:
        row = Component(name, "A", quantity.u, quantity.dof)
        return gum.combine(quantity.value, [row], unit=unit, coverage=coverage, k=k)

    notices = [*notices, *(() if rescale else fit.notices)]
    if x.u is not None and y.u is None:
        notices.append(Notice("exact_y"))
    if (rescale or fit.chi2 is None) and fit.s <= 1e-14 * float(np.abs(y.values).max()):
        notices.append(Notice("perfect_line"))
    notices += [
        Notice("extrapolated", {"x": one})
        for one in at
        if not x.values.min() <= one <= x.values.max()
    ]
    return Line(
        *(x, y, fit, rescale and fit.chi2 is not None),
        budget("slope", fit.slope, _quotient(y.unit, x.unit)),
        budget("intercept", fit.intercept, y.unit),
        tuple((one, budget("prediction", fit.predict(one), y.unit)) for one in at),
        tuple(notices),
    )


def _quotient(above: str, below: str) -> str:
    """The unit of a slope."""
    if not below or above == below:
        return "" if below else above
    above, below = (f"({u})" if set(u) & set("/*· ") else u for u in (above, below))
    return f"{above or 1}/{below}"
