import math
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from phyg import gum
from phyg.errors import InputError, UsageError


@pytest.mark.parametrize(
    ("p", "dof", "k"),
    [
        (0.95, 1, 12.71),
        (0.95, 4, 2.78),
        (0.99, 16, 2.92),
        (0.9545, 10, 2.28),
        (0.95, math.inf, 1.96),
    ],
)
def test_table_g2(p, dof, k):
    assert gum.coverage_factor(p, dof) == approx(k, abs=0.005)


@given(st.floats(0.01, 0.9999), st.floats(1, 1e12) | st.just(math.inf))
def test_p_from_k_undoes_k_from_p(p, dof):
    assert gum.coverage_probability(gum.coverage_factor(p, dof), dof) == approx(p, rel=1e-7)


def test_example_g41():
    rows = [("a", 0.25, 9), ("b", 0.57, 4), ("c", 0.82, 14)]
    budget = gum.combine(100, [gum.Component(name, "A", u, dof) for name, u, dof in rows])
    assert (budget.u, budget.dof, budget.k, budget.U) == approx((1.03, 19.0, 2.09, 2.2), rel=0.025)
    assert sum(map(budget.share, budget.components)) == approx(1)


@pytest.mark.parametrize(
    "options",
    [
        {"coverage": 1},
        {"coverage": 0},
        {"coverage": math.nan},
        {"coverage": 1 - 2**-53},
        {"k": 0},
        {"k": math.inf},
        {"k": 2, "coverage": 0.9},
    ],
)
def test_impossible_coverage(options):
    with pytest.raises(UsageError):
        gum.Quantity(1, 1).budget(**options)


def test_importing_is_light():
    script = "import sys, phyg.gum; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    heavy = {"scipy.stats", "scipy.optimize", "scipy.differentiate", "pandas", "pint"}
    assert not heavy & set(loaded.decode().split())


@pytest.mark.parametrize("dof", [0, -3, math.nan])
def test_combine_refuses_impossible_degrees_of_freedom(dof):
    with pytest.raises(InputError, match="Degrees of freedom must be positive"):
        gum.combine(1.0, [gum.Component("a", "A", 0.1, dof), gum.Component("b", "B", 0.2)])
