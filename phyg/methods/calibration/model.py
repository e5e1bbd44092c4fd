"""Finding a sensor's offsets and gains: those that make every pose read the reference g."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats, Recording, norm
from phyg.errors import InputError, Notice
from phyg.methods.calibration.constants import (
    CROSS,
    IDEAL,
    OFFSET,
    Constants,
    corrected,
    is_plausible,
    slopes,
)
from phyg.methods.core.reference import Reference
from phyg.methods.poses.faces import faces_to_add
from phyg.methods.poses.signal import Survey, survey
from phyg.methods.resting.sensor import BETWEEN_POSES, CROSS_AXIS

_WEAKEST = 0.15  # singular value of the design; the six faces give √2
_POOR_FIT = 2.0  # the factor on the poses' uncertainties that deserves a warning
_ITERATIONS = 30


@dataclass(frozen=True, eq=False)
class Fit:
    """`residuals` are |f| − g of the poses used, and `u` their standard uncertainties, which
    were multiplied by `scale` to account for them. They have `dof` degrees of freedom."""

    constants: Constants
    survey: Survey
    residuals: Floats
    u: Floats
    scale: float
    dof: float
    notices: tuple[Notice, ...]


def fit_calibration(
    recordings: Sequence[Recording],
    reference: Reference,
    date: str,
    resolution: float | None = None,
) -> Fit:
    """See docs/reference/accelerometer.md for the model."""
    found = survey(recordings, resolution)
    poses = found.used
    vectors = np.array([pose.vector for pose in poses]).reshape(-1, 3)
    if missing := faces_to_add(vectors / norm(vectors)[:, np.newaxis], _shortfall):
        raise found.refusal(
            InputError(
                "poses_too_few",
                "The poses found ({count}) are not enough to give an offset and a gain for each "
                "axis. That needs six or more poses, in all directions. Also record the phone at "
                "rest like this: {faces}.",
                count=len(poses),
                faces=missing,
            )
        )
    expected = np.hypot([pose.u for pose in poses], BETWEEN_POSES.u)
    parameters, scale = IDEAL, 1.0
    for _ in range(_ITERATIONS):
        u = scale * expected
        parameters, covariance, dof = _improve(parameters, vectors, u, reference.value)
        if not is_plausible(parameters):
            raise InputError(
                "calibration_implausible",
                "These poses give offsets and gains that no working sensor has. Check the unit and "
                "the reference, and that every recording comes from the same phone, at rest.",
            )
        residuals = norm(corrected(parameters, vectors)) - reference.value
        # The expected uncertainties count as BETWEEN_POSES.dof observations, beside the residuals.
        chi2 = float(np.sum((residuals / expected) ** 2))
        scale = math.sqrt(max(1.0, (BETWEEN_POSES.dof + chi2) / (BETWEEN_POSES.dof + dof)))

    by_reference = parameters / reference.value  # all of S goes as 1/g
    by_reference[OFFSET] = 0
    covariance += np.outer(by_reference, by_reference) * reference.u**2
    constants = Constants(
        parameters, covariance, BETWEEN_POSES.dof + dof, reference, found.device, found.step, date
    )
    poor = [Notice("poor_fit", {"factor": scale})] if scale > _POOR_FIT else []
    return Fit(constants, found, residuals, u, scale, dof, (*found.notices, *poor))


def _improve(
    parameters: Floats, vectors: Floats, u: Floats, g: float
) -> tuple[Floats, Floats, float]:
    """One step of weighted least squares: parameters, covariance, the residuals' dof.

    Only tilted poses show the cross-axis terms, so each enters as one more observation,
    0 ± CROSS_AXIS. Without such poses they stay at that, and the covariance carries it.
    """
    prior = np.eye(IDEAL.size)[CROSS] / CROSS_AXIS.u
    design = np.vstack([slopes(parameters, vectors) / u[:, np.newaxis], prior])
    misses = np.concatenate([(norm(corrected(parameters, vectors)) - g) / u, prior @ parameters])
    solver = np.linalg.pinv(design)
    leverage = np.einsum("ij,ji->i", design, solver)[: u.size]
    return parameters - solver @ misses, solver @ solver.T, max(float(np.sum(1 - leverage)), 0.0)


def _shortfall(directions: Floats) -> float:
    """Above 1 if these poses leave some mix of offsets and gains all but undetermined."""
    design = np.hstack([directions, directions**2])
    strengths = np.linalg.eigvalsh(design.T @ design).clip(min=0) + _WEAKEST**2 / 100
    return _WEAKEST * math.sqrt(np.sum(1 / strengths))
