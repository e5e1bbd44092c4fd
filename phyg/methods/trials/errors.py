"""The errors of trials, which share some inputs and not others, and the budget that they give."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.coverage_options import coverage_in
from phyg.gum import Budget, Component, Quantity, combine, welch_satterthwaite
from phyg.gum.correlated import member
from phyg.gum.quantity import Group, derive, placement, terms_of
from phyg.methods.core.measurement import UNIT
from phyg.options import Given

_NEGLIGIBLE = 1e-9  # of u; what rounding leaves of an error that the fit has removed


def named(name: str, x: Quantity) -> Quantity:
    """An input, under the name of its row in the budget."""
    return derive(lambda value: value, {name: x}, [1.0], x.unit)


def linear(value: float, parts: Sequence[tuple[Quantity, float]]) -> Quantity:
    """A quantity of this value, whose error is that of Σ c·q over the pairs (q, c)."""
    at, slopes = [q.value for q, _ in parts], [float(c) for _, c in parts]

    def tangent(*values: float) -> float:
        return value + sum(c * (v - v0) for c, v, v0 in zip(slopes, values, at, strict=True))

    return derive(tangent, {str(i): q for i, (q, _) in enumerate(parts)}, slopes)


def pooled(sizes: Sequence[float], dof: float, kind: Literal["A", "B"]) -> list[Quantity]:
    """Independent errors whose sizes all rest on one estimate, with its degrees of freedom."""
    group = Group(simultaneous=True)
    return [
        member(Quantity(0, u, dof, type=kind), group, direction)
        for u, direction in zip(sizes, np.eye(len(sizes)), strict=True)
    ]


def error_matrix(quantities: Sequence[Quantity]) -> Floats:
    """A row for each quantity, and a column for each input: the error that it gives."""
    terms = [terms_of(q) for q in quantities]
    columns = {x: i for i, x in enumerate(dict.fromkeys(x for row in terms for x in row))}
    errors = np.zeros((len(terms), len(columns)))
    for i, row in enumerate(terms):
        for x, term in row.items():
            errors[i, columns[x]] = term.sensitivity * x.u
    return errors


def grouped_budget(g: Quantity, names: Sequence[str], given: Given) -> Budget:
    """A row for each of `names` that has an uncertainty. Trials' inputs of one name share it."""
    groups: dict[str, dict[object, list[Component]]] = {name: {} for name in names}
    for x, (label, c) in terms_of(g).items():
        name = label.rpartition(".")[2]
        row = Component(name, x.type, abs(c) * x.u, x.dof, x.distribution, x.value, x.u, c, x.unit)
        if row.u > _NEGLIGIBLE * g.u:
            groups[name].setdefault(placement(x)[0], []).append(row)
    rows = [_merged(list(pools.values())) for pools in groups.values() if pools]
    coverage, k = coverage_in(given)
    return combine(g.value, rows, unit=UNIT, coverage=coverage, k=k)


def _merged(pools: Sequence[Sequence[Component]]) -> Component:
    """The inputs of one pool count as one in the degrees of freedom."""
    first = pools[0][0]
    if len(pools) == len(pools[0]) == 1:
        return first
    parts = [(math.hypot(*(row.u for row in pool)), pool[0].dof) for pool in pools]
    u, dof = math.hypot(*(u for u, _ in parts)), welch_satterthwaite(parts)
    return replace(first, u=u, dof=dof, estimate=None, u_input=None, sensitivity=None, unit="")
