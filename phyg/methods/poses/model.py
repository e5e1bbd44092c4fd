"""g from several poses: the radius of the sphere on which their readings lie.

The sphere's centre is the sensor's offset. It is fitted along as many directions as the poses
can tell apart: one for two poses, three for a full set. Along the others it stays at zero, and
the budget carries the little that it can then do to g.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats, Recording, norm
from phyg.errors import InputError, Notice
from phyg.gum import Budget, Component, combine, type_a, welch_satterthwaite
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.reference import is_impossible
from phyg.methods.poses.faces import faces_to_add
from phyg.methods.poses.signal import Pose, Survey, survey
from phyg.methods.resting.sensor import BETWEEN_POSES, SensorErrors, sensor_errors

_LEAST_SPREAD = 0.25  # of the unit vectors along a direction, for its offset to be fitted
_MOST_LEFT = 0.4  # of the offset: what two poses leave if they are 47° from opposite
_MOST_LEVERAGE = 3.5  # Σ|w|, which is 1 unless g is extrapolated from one side of the sphere
_LARGE_OFFSET = 0.8  # m/s²; the most that data sheets allow
_ITERATIONS = 20


@dataclass(frozen=True, eq=False)
class Sphere:
    """g = Σ w·|a − offset|. The rows of `axes` are the directions in which `offset` is fitted."""

    g: float
    offset: Floats
    axes: Floats
    weights: Floats
    directions: Floats
    residuals: Floats

    @property
    def dof(self) -> int:
        return self.weights.size - 1 - len(self.axes)

    @property
    def s(self) -> float:
        """The standard deviation of the residuals; 0 if the fit leaves none."""
        return math.sqrt(self.residuals @ self.residuals / self.dof) if self.dof else 0.0

    @property
    def left(self) -> float:
        """|Σ w·n|: the fraction of the unfitted offset that reaches g."""
        return round(float(np.linalg.norm(self.weights @ self.directions)), 12)

    @property
    def gain_factor(self) -> float:
        """The axes may share their gain error, so it never averages down. Extrapolation adds."""
        return max(1.0, float(np.linalg.norm(self.directions.T * self.weights @ self.directions)))


@dataclass(frozen=True, eq=False)
class PosesDetails:
    """`curvature` is the second-order effect of the unfitted offset on g, in m/s²."""

    survey: Survey
    sphere: Sphere
    errors: SensorErrors
    curvature: float


def measure_poses(
    recordings: Sequence[Recording],
    resolution: float | None = None,
    offset: float | None = None,
    gain: float | None = None,
    coverage: float | None = None,
    k: float | None = None,
) -> Measurement[PosesDetails]:
    """See `phyg.poses` for the options, and docs/reference/accelerometer.md for the budget."""
    found = survey(recordings, resolution)
    poses = found.used
    directions = np.array([pose.direction for pose in poses]).reshape(-1, 3)
    if missing := faces_to_add(directions, _shortfall):
        raise found.refusal(
            InputError(
                "poses_one_sided",
                "The poses found ({count}) cannot separate the sensor's offset from g. That needs "
                "opposite poses. Also record the phone at rest like this: {faces}.",
                count=len(poses),
                faces=missing,
            )
        )
    sphere = fit_sphere(np.array([pose.vector for pose in poses]))
    errors = sensor_errors(found.device, found.step, offset, gain)
    curvature = _curvature(sphere, errors.offset.u)
    u_offset = math.hypot(sphere.left * errors.offset.u, curvature)
    components = [
        *_own_errors(poses, sphere.weights),
        _scatter(poses, sphere),
        Component("offset", "B", u_offset, errors.offset.dof),
        errors.gain_component(sphere.gain_factor * sphere.g),
    ]
    notices = list(found.notices)
    if (size := float(np.linalg.norm(sphere.offset))) > _LARGE_OFFSET:
        notices.append(Notice("large_offset", {"offset": size}))
    full = combine(sphere.g, components, unit=UNIT, coverage=coverage, k=k)
    if is_impossible(full):
        notices.append(Notice("implausible", {"g": full.value}))
    return Measurement(
        method="poses",
        source=found.source,
        full=full,
        textbook=_plain_mean(poses, coverage, k),
        notices=tuple(notices),
        recordings=found.recordings,
        details=PosesDetails(found, sphere, errors, curvature),
    )


def _plain_mean(poses: Sequence[Pose], coverage: float | None, k: float | None) -> Budget:
    """The textbook's answer: each pose is one reading of g."""
    mean = type_a.independent([pose.level for pose in poses])
    rows = [Component("repeatability", "A", mean.u, mean.dof)]
    if resolution := max(pose.resolution for pose in poses):
        rows.append(Component("resolution", "B", resolution, distribution="rectangular"))
    return combine(mean.mean, rows, unit=UNIT, coverage=coverage, k=k)


def g_from_poses(vectors: Floats, offset: Floats, weights: Floats) -> float:
    """g = Σ w·|a − offset|, over the mean reading a of each pose."""
    return float(weights @ norm(vectors - offset))


def fit_sphere(vectors: Floats) -> Sphere:
    """Least squares on |a − offset| = g, by Gauss and Newton. All poses count alike, since what
    limits each is the sensor's error in its direction, not the number of its readings."""
    axes = _resolved(vectors / norm(vectors)[:, np.newaxis])
    offset = np.zeros(3)
    for _ in range(_ITERATIONS):
        levels = norm(vectors - offset)
        directions = (vectors - offset) / levels[:, np.newaxis]
        solver = _solver(directions, axes)
        change = solver[1:] @ levels @ axes
        if np.linalg.norm(change) < 1e-12:
            break
        offset = offset + change
    g = g_from_poses(vectors, offset, solver[0])
    return Sphere(g, offset, axes, solver[0], directions, levels - g)


def _resolved(directions: Floats) -> Floats:
    """The directions along which the poses differ enough to show the offset."""
    _, spread, axes = np.linalg.svd(directions - directions.mean(axis=0), full_matrices=False)
    return np.asarray(axes[spread > _LEAST_SPREAD])


def _solver(directions: Floats, axes: Floats) -> Floats:
    """Its rows turn the levels, |a| ≈ g + offset·n, into g and the offset along each axis."""
    return np.linalg.pinv(np.column_stack([np.ones(len(directions)), directions @ axes.T]))


def _shortfall(directions: Floats) -> float:
    """Above 1 if these poses cannot separate the offset from g."""
    if not directions.size:
        return math.inf
    weights = _solver(directions, _resolved(directions))[0]
    left = float(np.linalg.norm(weights @ directions))
    return max(left / _MOST_LEFT, float(np.abs(weights).sum()) / _MOST_LEVERAGE)


def _curvature(sphere: Sphere, u_offset: float) -> float:
    """An offset b across a pose lengthens it by b²/2g, and so it does the opposite pose.

    This is the root mean square of that, over the m directions not fitted: u²·√(m² + 2m)/2g.
    """
    m = 3 - len(sphere.axes)
    return u_offset**2 * math.sqrt(m**2 + 2 * m) / (2 * sphere.g)


def _own_errors(poses: Sequence[Pose], weights: Floats) -> list[Component]:
    """What the readings of each pose show, carried to g: u² = Σ w²·u²."""

    def carried(terms: list[tuple[float, float]]) -> tuple[float, float]:
        parts = [(abs(w) * u, dof) for w, (u, dof) in zip(weights.tolist(), terms, strict=True)]
        return math.hypot(*(u for u, _ in parts)), welch_satterthwaite(parts)

    components = [
        Component(
            "repeatability", "A", *carried([(p.repeatability, p.repeatability_dof) for p in poses])
        ),
        Component("drift", "A", *carried([(p.drift, p.drift_dof) for p in poses])),
    ]
    if any(pose.step for pose in poses):
        steps = carried([(pose.resolution, math.inf) for pose in poses])
        components.append(Component("resolution", "B", *steps, distribution="rectangular"))
    return components


def _scatter(poses: Sequence[Pose], sphere: Sphere) -> Component:
    """How poses differ beyond their own errors: by the residuals, or at least as is usual."""
    excess = math.sqrt(max(sphere.s**2 - float(np.mean([pose.u**2 for pose in poses])), 0))
    c = float(np.linalg.norm(sphere.weights))
    if excess > BETWEEN_POSES.u:
        return Component("scatter", "A", c * excess, sphere.dof, u_input=excess, sensitivity=c)
    usual = BETWEEN_POSES
    return Component("scatter", "B", c * usual.u, usual.dof, u_input=usual.u, sensitivity=c)
