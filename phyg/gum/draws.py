"""Random errors for elementary inputs, each in units of its own u (JCGM 101 6.4)."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import special

from phyg.gum import distributions
from phyg.gum.distributions import Distribution
from phyg.gum.series import Floats


class Shape(NamedTuple):
    distribution: Distribution
    beta: float
    dof: float


class GroupSampler:
    """Correlated inputs: multivariate normal (JCGM 101 6.4.8), or t if they are simultaneous.

    Other shapes are made from correlated normal values, through their quantiles.
    """

    def __init__(self, shapes: Sequence[Shape], directions: Floats, simultaneous: bool) -> None:
        self.shapes, self.directions, self.simultaneous = shapes, directions, simultaneous
        if any(x.distribution != "normal" for x in shapes):
            r = directions @ directions.T
            for i, j in combinations(range(len(shapes)), 2):
                r[i, j] = r[j, i] = _normal_correlation(shapes[i], shapes[j], r[i, j])
            self.directions = square_root(r)

    def draw(self, size: int, rng: "np.random.Generator") -> list[Floats]:
        z = self.directions @ rng.standard_normal((self.directions.shape[1], size))
        if not self.simultaneous:
            return [_reshape(x, x.dof, row) for x, row in zip(self.shapes, z, strict=True)]
        if math.isfinite(dof := self.shapes[0].dof):
            z *= np.sqrt(dof / rng.chisquare(dof, size))
        return list(z)


def square_root(matrix: Floats) -> Floats:
    """Unit vectors, one in each row, whose scalar products are this correlation matrix."""
    values, vectors = np.linalg.eigh(matrix)
    root = (vectors * np.sqrt(np.where(values > 1e-14, values, 0))) @ vectors.T
    return np.asarray(root / np.linalg.norm(root, axis=1, keepdims=True))


def _reshape(x: Shape, dof: float, normal: Floats) -> Floats:
    if x.distribution == "normal" and math.isinf(dof):
        return normal
    return distributions.quantile(x.distribution, x.beta, dof, special.ndtr(normal))


def _normal_correlation(a: Shape, b: Shape, r: float) -> float:
    """The correlation of two normal values that have the correlation r once they are reshaped."""
    z, weights = np.polynomial.hermite_e.hermegauss(40)
    weights = weights / weights.sum()
    first = weights * _reshape(a, math.inf, z)
    candidates = np.linspace(-1, 1, 81)
    reached = [
        first @ _reshape(b, math.inf, rho * z[:, None] + math.sqrt(1 - rho**2) * z) @ weights
        for rho in candidates
    ]
    return float(np.interp(r, reached, candidates))
