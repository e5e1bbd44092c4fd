"""How large the errors of single points are, from what is usual and from what the data show.

A usual size counts as so many degrees of freedom as the data lack of `GUESS_DOF`. With more data
than that, the data alone decide, upwards or downwards.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from phyg.acquisition.recording import Floats

GUESS_DOF = 4  # a usual size may be out by a factor of two
UNLIKELY = 0.01  # a χ² with less chance than this is not chance
LOOSE = 2.0  # times a usual size; so large an error is still no surprise
_FEWEST_TO_RULE_OUT = 1.5  # degrees of freedom; two times are often equal by chance
_ROUNDS, _SETTLED = 60, 0.002  # of the iteration, and the relative change at which it ends


@dataclass(frozen=True, eq=False)
class Guess:
    """An error that changes from point to point, and whose size is only `usual`."""

    usual: float
    least: float
    effect: Floats  # on each point, of an error of 1
    seen: float = 0.0  # its size among repeats
    seen_dof: float = 0.0


@dataclass(frozen=True)
class Size:
    """A standard deviation. `evidence` is the part of its degrees of freedom that is from data."""

    u: float
    dof: float
    evidence: float
    unusual: bool = False  # the data rule out the usual size

    @property
    def from_data(self) -> bool:
        return self.evidence >= 1


def size_from(usual: float, seen: float, evidence: float) -> Size:
    """A standard deviation that was `seen` with so many degrees of freedom, beside the usual."""
    squares = evidence * seen**2
    return _topped_up(usual, _trust(usual, squares, evidence), squares, evidence)


def _trust(usual: float, squares: float, evidence: float) -> float:
    """From 1 to 0, as the data rule a usual size out. It fades, so that no digit can switch it."""
    chi2 = squares / usual**2
    so_small = special.chdtr(evidence, chi2) if evidence >= _FEWEST_TO_RULE_OUT else 1.0
    so_large = special.chdtrc(max(evidence, 1), chi2 / LOOSE**2)
    return float(min(so_small / UNLIKELY, so_large / UNLIKELY, 1.0))


def _topped_up(usual: float, trust: float, squares: float, evidence: float) -> Size:
    added = trust * max(GUESS_DOF - evidence, 0)
    u = math.sqrt((squares + added * usual**2) / max(evidence + added, 1e-9))
    return Size(u, max(evidence + added, 1), evidence, unusual=trust < 1 / 2)


def projector(covariance: Floats, design: Floats) -> Floats:
    """P, for which yᵀPy is the χ² that is left of y when the columns of the design are fitted."""
    weight = np.linalg.inv(covariance)
    weighted = weight @ design
    return np.asarray(weight - weighted @ np.linalg.solve(design.T @ weighted, weighted.T))


def variances(guesses: Sequence[Guess], sizes: Sequence[float]) -> Floats:
    """The covariance matrix that errors of these sizes give."""
    each = [(guess.effect * u) ** 2 for guess, u in zip(guesses, sizes, strict=True)]
    return np.diag(np.sum(each, axis=0))


def learn(guesses: Sequence[Guess], known: Floats, design: Floats, misfit: Floats) -> list[Size]:
    """Each error takes its share of the residuals (restricted maximum likelihood, by iteration).

    `known` is the covariance of all other errors. A usual size that the data rule out is dropped.
    """
    now = [guess.usual for guess in guesses]
    trusts: list[float] = []
    sizes: list[Size] = []
    for step in range(_ROUNDS):
        left = projector(known + variances(guesses, now), design)
        sizes = []
        for i, (guess, u) in enumerate(zip(guesses, now, strict=True)):
            variance = (guess.effect * u) ** 2
            evidence = max(float(variance @ left.diagonal()), 0.0) + guess.seen_dof
            squares = u**2 * float(variance @ (left @ misfit) ** 2) + guess.seen_dof * guess.seen**2
            if step == 0:
                trusts.append(_trust(u, squares, evidence))
            found = _topped_up(guess.usual, trusts[i], squares, evidence)
            sizes.append(replace(found, u=max(found.u, guess.least)))
        if all(abs(size.u - u) <= _SETTLED * u for size, u in zip(sizes, now, strict=True)):
            break
        now = [math.sqrt(size.u * u) for size, u in zip(sizes, now, strict=True)]  # half a step
    return sizes
