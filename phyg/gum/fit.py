"""Straight lines Y = pX + q by least squares (GUM H.3; York et al. 2004 for u in both X and Y)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from phyg.errors import InputError, Notice
from phyg.gum.correlated import correlation, member
from phyg.gum.quantity import Group, Quantity, derive
from phyg.gum.series import Floats
from phyg.keywords import checks_keywords

_UNLIKELY = 0.01  # A χ² this far into either tail gets a notice.
_DIRECTIONS = 180

Middle = Callable[[Floats, Floats], float]  # the point that the line turns about, from the weights


@dataclass(frozen=True, eq=False)
class LineFit:
    """A fitted line. `slope` and `intercept` keep their correlation in any later propagation.

    `residuals` are y − (px + q), `s` is √(Σ residual²/dof), and `dof` is n − 2. `u_residuals`,
    √(u(y)² + p²u(x)²) for each point, and `chi2` are None if no uncertainties were given.
    """

    method: Literal["ordinary", "weighted", "both"]
    slope: Quantity
    intercept: Quantity
    residuals: Floats
    u_residuals: Floats | None
    chi2: float | None
    dof: int
    s: float
    r_squared: float

    @property
    def correlation(self) -> float:
        """r(p, q)."""
        return correlation(self.slope, self.intercept)

    @property
    def p_value(self) -> float | None:
        """The probability of so large a χ², if the line and the uncertainties are right."""
        if self.chi2 is None or not self.dof:
            return None
        return float(special.chdtrc(self.dof, self.chi2))

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Whether the points scatter much more, or much less, than their uncertainties say."""
        p = self.p_value
        if p is None or self.chi2 is None or _UNLIKELY <= p <= 1 - _UNLIKELY:
            return ()
        code = "chi2_large" if p < _UNLIKELY else "chi2_small"
        return (Notice(code, {"chi2": self.chi2, "dof": self.dof}),)

    @checks_keywords
    def predict(self, x: Quantity | float) -> Quantity:
        """The line's height at x (GUM H.3.4). A single new reading would scatter about it.

        Returns a `Quantity`. Raises `InputError` if x is not finite.

        >>> print(gum.fit_line([1, 2, 3], [2.1, 3.8, 6.1], uy=0.2).predict(2))
        4.00 ± 0.12
        """
        at = x.value if isinstance(x, Quantity) else x
        inputs = {"slope": self.slope, "intercept": self.intercept, "x": x}
        slopes = [at, 1.0, self.slope.value]
        return derive(lambda p, q, x: p * x + q, inputs, slopes, self.intercept.unit)


@checks_keywords
def fit_line(
    x: ArrayLike,
    y: ArrayLike,
    *,
    ux: ArrayLike | None = None,
    uy: ArrayLike | None = None,
    rescale: bool = False,
    origin: bool = False,
) -> LineFit:
    """Fit Y = pX + q. `ux` and `uy` are standard uncertainties: one for all points, or one each.

    With neither, u(p) and u(q) come from the scatter and have n − 2 degrees of freedom. Otherwise
    they come from the uncertainties given, taken as exact and independent, and χ² tests those.
    `rescale` takes them as relative weights only: u(p) and u(q) are multiplied by √(χ²/dof).
    With `origin`, q is exactly 0, there are n − 1 degrees of freedom, and R² is taken about 0.

    Returns a `LineFit`. Raises `InputError` if the points are too few or not finite, if all have
    the same X, or if a point lacks its uncertainty.

    >>> print(gum.fit_line([1, 2, 3], [2.1, 3.8, 6.1], uy=0.2).slope)
    2.00 ± 0.14
    """
    weighted = ux is not None or uy is not None
    from_scatter = rescale or not weighted
    parameters = 1 if origin else 2
    x, y = _points(x, y, parameters + from_scatter, origin)
    ux, uy = _uncertainties(ux, x.size), _uncertainties(uy, x.size)
    if weighted and not (np.maximum(ux, uy) > 0).all():
        raise InputError(
            "fit_weights",
            "Point {point} has no uncertainty, so its weight would be infinite. Give an "
            "uncertainty for all the points, or for none.",
            point=int(np.argmin(np.maximum(ux, uy))) + 1,
        )
    with np.errstate(all="ignore"):
        # Work near the origin and near 1, so that no square loses digits or overflows.
        x0, y0 = (0.0, 0.0) if origin else (float(x[0]), float(y[0]))
        x_scale, y_scale = float(abs(x - x0).max()), float(abs(y - y0).max() or uy.max() or 1)
        X, Y = (x - x0) / x_scale, (y - y0) / y_scale
        middle = _zero if origin else _mean
        vx, vy = (ux / x_scale) ** 2, (uy / y_scale) ** 2 if weighted else np.ones(x.size)
        p = _best_slope(X, Y, vx, vy, middle) if vx.any() else _weighted_slope(X, Y, 1 / vy, middle)
        w = 1 / (vy + p * p * vx)
        q = middle(Y - p * X, w)
        residuals = Y - p * X - q
        chi2, dof = float(w @ residuals**2), x.size - parameters
        on_line = X + p * vx * w * residuals  # where each point most probably lies
        centre = middle(on_line, w)
        scatter = math.sqrt(chi2 / dof) if from_scatter else 1.0
        u_p = float(y_scale / x_scale / np.sqrt(w @ (on_line - centre) ** 2))
        # q = (height at the centre) − p·centre, and those two are uncorrelated.
        q_error = np.array([-(x0 + centre * x_scale) * u_p, y_scale / np.sqrt(w.sum())])
        slope = float(p * y_scale / x_scale)
        intercept = float(y0 + q * y_scale - slope * x0)
        u_q = math.hypot(*q_error)
        total = float(w @ (Y - middle(Y, w)) ** 2)
        u_residuals = y_scale / np.sqrt(w)
    if not (np.isfinite([slope, intercept, u_p, u_q, chi2, u_residuals.max()]).all() and u_q):
        raise InputError(
            "fit_failed",
            "No line with a finite slope and uncertainty fits these points. Check the "
            "uncertainties and the powers of ten; if Y does not change, give it an uncertainty.",
        )
    group, nu = Group(simultaneous=True), dof if from_scatter else math.inf
    fitted_q = member(Quantity(intercept, scatter * u_q, nu, type="A"), group, q_error / u_q)
    return LineFit(
        method="both" if ux.any() else "weighted" if weighted else "ordinary",
        slope=member(Quantity(slope, scatter * u_p, nu, type="A"), group, np.array([1.0, 0.0])),
        intercept=Quantity(0, 0, type="A") if origin else fitted_q,
        residuals=residuals * y_scale,
        u_residuals=u_residuals if weighted else None,
        chi2=chi2 if weighted else None,
        dof=dof,
        s=y_scale * math.sqrt(residuals @ residuals / dof) if dof else math.nan,
        r_squared=1 - chi2 / total if total else math.nan,
    )


def _points(x: ArrayLike, y: ArrayLike, fewest: int, origin: bool) -> tuple[Floats, Floats]:
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or not (np.isfinite(x) & np.isfinite(y)).all():
        raise InputError(
            "fit_points",
            "A fit needs one finite Y for each finite X. Leave out the points where X or Y is "
            "missing.",
        )
    if x.size < fewest:
        raise InputError(
            "too_few_points",
            "A line needs three points to show their scatter, or two with known uncertainties, "
            "and there are {n}. Measure more points.",
            n=x.size,
        )
    if x.min() == x.max() and not (origin and x[0]):
        raise InputError(
            "fit_points",
            "Every point has X = {x:g}, so the line has no slope. Measure at other values of X.",
            x=float(x[0]),
        )
    return x, y


def _uncertainties(u: ArrayLike | None, n: int) -> Floats:
    given = np.asarray(0.0 if u is None else u, dtype=float)
    if given.shape not in ((), (n,)) or not (np.isfinite(given) & (given >= 0)).all():
        raise InputError(
            "fit_weights",
            "Uncertainties must be finite and not negative, and there must be one for all {n} "
            "points or one for each point. Check the uncertainties.",
            n=n,
        )
    return np.broadcast_to(given, n)


def _mean(values: Floats, w: Floats) -> float:
    return float(w @ values / w.sum())


def _zero(values: Floats, w: Floats) -> float:
    return 0.0


def _weighted_slope(x: Floats, y: Floats, w: Floats, middle: Middle) -> float:
    dx = x - middle(x, w)
    return float((w * dx) @ (y - middle(y, w)) / (w @ dx**2))


def _best_slope(x: Floats, y: Floats, vx: Floats, vy: Floats, middle: Middle) -> float:
    """The p with the least χ² = Σ (y − px − q)² / (vy + p²·vx).

    χ² may have several minima, and York's iteration may find the wrong one or none. So try lines
    in every direction, and bisect wherever χ² turns from falling to rising.
    """

    def chi2_and_descent(angle: float) -> tuple[float, float]:
        p = math.tan(angle)
        w = 1 / (vy + p * p * vx)
        residuals = y - p * x - middle(y - p * x, w)
        return float(w @ residuals**2), float((w * residuals) @ (x + p * vx * w * residuals))

    def minimum(low: float, high: float) -> float:
        while low < (halfway := (low + high) / 2) < high and high - low > 1e-18:
            low, high = (halfway, high) if chi2_and_descent(halfway)[1] > 0 else (low, halfway)
        return halfway

    angles = [math.pi * ((i + 0.5) / _DIRECTIONS - 0.5) for i in range(_DIRECTIONS + 1)]
    falling = [chi2_and_descent(angle)[1] > 0 for angle in angles]
    minima = [
        minimum(angles[i], angles[i + 1])
        for i in range(_DIRECTIONS)
        if falling[i] and not falling[i + 1]
    ]
    if not minima:
        return math.nan
    p = math.tan(min(minima, key=lambda angle: chi2_and_descent(angle)[0]))
    return p if abs(p) < 1e12 else math.nan
