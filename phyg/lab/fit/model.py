"""A straight line through points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from phyg import gum
from phyg.acquisition.recording import Floats
from phyg.errors import Notice
from phyg.gum import Budget, Component, LineFit
from phyg.gum.labels import quotient
from phyg.lab.variable import Variable

_UNLIKELY = 0.01  # a curvature with less chance than this is not chance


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
    origin: bool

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
            if self.origin:
                x_mean = y_mean = 0.0
            xx, xy = (float(w @ ((x - x_mean) * other)) for other in (x - x_mean, y - y_mean))
        return Sums(float(w.sum()), x_mean, y_mean, xx, xy)


def line_through(
    x: Variable,
    y: Variable,
    *,
    rescale: bool = False,
    origin: bool = False,
    at: Sequence[float] = (),
    coverage: float | None = None,
    k: float | None = None,
    notices: Sequence[Notice] = (),
) -> Line:
    fit = gum.fit_line(x.values, y.values, ux=x.u, uy=y.u, rescale=rescale, origin=origin)

    def budget(name: str, quantity: gum.Quantity, unit: str) -> Budget:
        row = Component(name, "A", quantity.u, quantity.dof)
        return gum.combine(quantity.value, [row], unit=unit, coverage=coverage, k=k)

    notices = [*notices, *(() if rescale else fit.notices)]
    if x.u is not None and y.u is None:
        notices.append(Notice("exact_y"))
    if (rescale or fit.chi2 is None) and fit.s <= 1e-14 * float(np.abs(y.values).max()):
        notices.append(Notice("perfect_line"))
    else:
        notices += _curvature(x.values, fit, known=fit.chi2 is not None and not rescale)
    notices += [
        Notice("extrapolated", {"x": one})
        for one in at
        if not x.values.min() <= one <= x.values.max()
    ]
    return Line(
        *(x, y, fit, rescale and fit.chi2 is not None),
        budget("slope", fit.slope, quotient(y.unit, x.unit)),
        budget("intercept", fit.intercept, y.unit),
        tuple((one, budget("prediction", fit.predict(one), y.unit)) for one in at),
        tuple(notices),
        origin,
    )


def _curvature(x: Floats, fit: LineFit, *, known: bool) -> list[Notice]:
    """Student's test of a term in X². Uncertainties that are `known` set the least scatter."""
    dof = x.size - 3
    if np.unique(x).size < 3 or dof < 1 or not fit.residuals.any():
        return []
    u = np.full(x.size, fit.s) if fit.u_residuals is None else fit.u_residuals
    centred = (x - x.min()) / np.ptp(x) - 0.5
    basis = np.linalg.qr(np.vander(centred, 3, increasing=True) * (u.min() / u)[:, np.newaxis]).Q
    scaled = fit.residuals / u
    parts = basis.T @ scaled
    scatter = float(np.linalg.norm(scaled - basis @ parts)) / math.sqrt(dof)
    if known and scatter < 1:
        t, limit = float(abs(parts[2])), float(special.ndtri(1 - _UNLIKELY / 2))
    else:
        t = float(abs(parts[2])) / max(scatter, 1e-9)
        limit = float(special.stdtrit(dof, 1 - _UNLIKELY / 2))
    return [Notice("curved", {"t": float(t)})] if t > limit else []
