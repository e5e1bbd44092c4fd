"""g from trials that each say distance = g × x: x is T²/4π² for a swing, and t²/2 for a fall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from phyg.acquisition.recording import STANDARD_GRAVITY, Floats, Recording
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Budget, Component, Quantity, combine, welch_satterthwaite
from phyg.gum.consensus import paule_mandel
from phyg.gum.propagation import derive
from phyg.gum.quantity import terms_of
from phyg.methods.common.measurement import UNIT

MOST_TRIALS = 200
U_CLOCK = 5e-5  # relative; a phone's quartz keeps within about 100 parts in a million

_UNLIKELY = 0.01
_PLAUSIBLE = 0.05  # g on the ground is within 0.4 % of the standard value everywhere


@dataclass(frozen=True, eq=False)
class Line:
    """distance = g·x + intercept, where g = Σ w·distance with the `weights` w.

    `intercept` is None for a line through the origin. `u` is the uncertainty of each point
    along the distance. `scatter` is what was added to it, because `chi2` was too large.
    """

    x: Floats
    distance: Floats
    u: Floats
    weights: Floats
    g: Quantity
    intercept: Quantity | None
    chi2: float
    dof: int
    scatter: float

    @property
    def residuals(self) -> Floats:
        offset = self.intercept.value if self.intercept else 0.0
        return self.distance - self.g.value * self.x - offset

    @property
    def inconsistent(self) -> bool:
        return bool(self.dof and special.chdtrc(self.dof, self.chi2) < _UNLIKELY)


def fit_trials(
    x: Sequence[Quantity],
    distance: Sequence[Quantity],
    *,
    intercept: bool,
    expect_scatter: bool = False,
) -> Line:
    """Generalised least squares, since trials share inputs such as a length or the clock.

    Scatter beyond the known uncertainties joins the budget (Paule and Mandel's method): always
    with `expect_scatter`, and otherwise only if χ² rules out chance.
    """
    xs, ys = (np.array([q.value for q in column]) for column in (x, distance))
    if intercept and np.ptp(xs) < 1e-6 * xs.max():
        raise _no_slope()
    design = np.column_stack([xs, np.ones(xs.size)] if intercept else [xs])
    rough = float(np.linalg.lstsq(design, ys)[0][0])
    if rough <= 0:
        raise _no_slope()
    pairs = list(zip(x, distance, strict=True))
    misfits = [_linear([(a, -rough), (b, 1.0)]) for a, b in pairs]
    known, dof = _covariance(misfits), xs.size - design.shape[1]
    known += np.eye(xs.size) * (1e-10 * known.max() + 1e-20)

    def solve(scatter: float) -> tuple[Floats, float]:
        covariance = known + scatter**2 * np.eye(xs.size)
        weighted = np.linalg.solve(covariance, design).T
        weights = np.linalg.solve(weighted @ design, weighted)
        residuals = ys - design @ (weights @ ys)
        return weights, float(residuals @ np.linalg.solve(covariance, residuals))

    chi2, scatter = solve(0.0)[1], 0.0
    if dof and chi2 > (dof if expect_scatter else special.chdtri(dof, _UNLIKELY)):
        scatter = paule_mandel(lambda extra: solve(extra)[1], dof, most=10 * float(ys.max()))
    weights = solve(scatter)[0]
    slope = float(weights[0] @ ys)
    if slope <= 0:
        raise _no_slope()

    def estimate(row: Floats) -> Quantity:
        parts = [(b, float(w)) for b, w in zip(distance, row, strict=True)]
        parts += [(a, -slope * float(w)) for a, w in zip(x, row, strict=True)]
        extra = Quantity(0, scatter * np.linalg.norm(row), dof, type="A") if scatter else None
        return _linear(parts, float(row @ ys), extra)

    return Line(
        x=xs,
        distance=ys,
        u=np.sqrt(known.diagonal()),
        weights=weights[0],
        g=estimate(weights[0]),
        intercept=estimate(weights[1]) if intercept else None,
        chi2=chi2 if dof else 0.0,
        dof=dof,
        scatter=scatter,
    )


def _no_slope() -> InputError:
    return InputError(
        "no_slope",
        "The times do not grow with the lengths or heights, so no g fits them. "
        "Give the lengths or heights in the order of the files.",
    )


def _linear(
    parts: Sequence[tuple[Quantity, float]], value: float = 0.0, scatter: Quantity | None = None
) -> Quantity:
    """A quantity of this value, whose error is that of Σ c·q over the pairs (q, c)."""
    inputs = {str(i): q for i, (q, _) in enumerate(parts)}
    slopes = [c for _, c in parts]
    if scatter:
        inputs["scatter"] = scatter
        slopes.append(1.0)
    at = [q.value for q in inputs.values()]

    def tangent(*values: float) -> float:
        return value + sum(c * (v - v0) for c, v, v0 in zip(slopes, values, at, strict=True))

    return derive(tangent, inputs, slopes)


def _covariance(quantities: Sequence[Quantity]) -> Floats:
    terms = [terms_of(q) for q in quantities]
    sources = list(dict.fromkeys(source for row in terms for source in row))
    errors = np.array(
        [[row[s].sensitivity * s.u if s in row else 0 for s in sources] for row in terms]
    )
    return np.asarray(errors @ errors.T)


def grouped_budget(
    g: Quantity, names: Sequence[str], coverage: float | None, k: float | None
) -> Budget:
    """A row for each of `names` that has an uncertainty. Trials' inputs of one name share it."""
    groups: dict[str, list[Component]] = {name: [] for name in names}
    for x, (label, c) in terms_of(g).items():
        name = label.rpartition(".")[2]
        row = Component(name, x.type, abs(c) * x.u, x.dof, x.distribution, x.value, x.u, c, x.unit)
        groups[name] += [row] if row.u else []
    rows = [_merged(group) for group in groups.values() if group]
    return combine(g.value, rows, unit=UNIT, coverage=coverage, k=k)


def _merged(rows: Sequence[Component]) -> Component:
    if len(rows) == 1:
        return rows[0]
    u = math.hypot(*(row.u for row in rows))
    dof = welch_satterthwaite((row.u, row.dof) for row in rows)
    return replace(rows[0], u=u, dof=dof, estimate=None, u_input=None, sensitivity=None, unit="")


def one_each(name: str, values: Sequence[float], count: int) -> list[float]:
    """A value for each of `count` trials, from one for all or one for each."""
    if len(values) not in (1, count):
        raise UsageError(
            "count_mismatch",
            "There are {given} values of {name} for {count} measurements. "
            "Give one for all, or one for each, in the same order.",
            name=name,
            given=len(values),
            count=count,
        )
    return list(values) * (count // len(values))


def check_count(count: int) -> None:
    if not 0 < count <= MOST_TRIALS:
        raise UsageError(
            "trial_count",
            "There are {count} measurements to combine. Give from 1 to {most}.",
            count=count,
            most=MOST_TRIALS,
        )


def distances(values: Sequence[float], u: Sequence[float]) -> list[Quantity]:
    """Equal values were measured once, so they are one quantity and their error is shared."""
    pairs = list(zip(values, u, strict=True))
    measured = {pair: Quantity(*pair, unit="m") for pair in pairs}
    return [measured[pair] for pair in pairs]


def common_notices(recordings: Sequence[Recording], g: Budget) -> list[Notice]:
    """Those of the files, each once, and those of the result."""
    notices: list[Notice] = []
    for recording in recordings:
        notices += [notice for notice in recording.notices if notice not in notices]
    digests = [recording.sha256 for recording in recordings if recording.sha256]
    if len(set(digests)) < len(digests):
        notices.append(Notice("same_file"))
    if abs(g.value / STANDARD_GRAVITY - 1) > np.clip(g.U / STANDARD_GRAVITY, _PLAUSIBLE, 0.5):
        notices.append(Notice("implausible", {"g": g.value}))
    return notices


def source_of(names: Sequence[str]) -> str:
    return ", ".join(dict.fromkeys(names))
