"""A quantity as a number in a notebook. GTC is the judge."""

import copy
import math
import pickle

import GTC
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from phyg import InputError, UsageError, gum
from phyg.gum import Quantity

quick = settings(max_examples=60, derandomize=True, deadline=None)
IN_GTC = {
    **{
        name: getattr(GTC, name)
        for name in ["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh"]
    },
    **{f"arc{name}": getattr(GTC, f"a{name}") for name in ["sin", "cos", "tan", "sinh", "tanh"]},
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "cbrt": lambda x: x ** (1 / 3),
    "radians": lambda x: x * math.pi / 180,
    "degrees": lambda x: x * 180 / math.pi,
}


def same(ours, theirs):
    return (ours.value, ours.u, ours.dof) == approx((theirs.x, theirs.u, theirs.df), rel=1e-6)


@quick
@given(st.sampled_from(sorted(IN_GTC)), st.floats(0.05, 0.9), st.floats(1e-6, 0.01))
def test_a_function_of_numpy_keeps_the_uncertainty_and_the_correlation(name, value, u):
    ours, theirs = Quantity(value, u, 7), GTC.ureal(value, u, 7)
    assert same(getattr(np, name)(ours) + 3 * ours, IN_GTC[name](theirs) + 3 * theirs)


def test_functions_of_two_numbers_take_a_quantity_in_either_place():
    y, x, gtc_y, gtc_x = Quantity(1, 0.1), Quantity(2, 0.3), GTC.ureal(1, 0.1), GTC.ureal(2, 0.3)
    assert same(np.arctan2(y, x), GTC.atan2(gtc_y, gtc_x))
    assert same(np.arctan2(1.0, x), GTC.atan2(1.0, gtc_x))
    assert same(np.hypot(3, x), GTC.sqrt(9 + gtc_x**2))


@pytest.mark.parametrize("container", [np.array, pd.Series])
def test_arrays_of_quantities_work_element_by_element(container):
    roots = np.sqrt(container([1.0, 4.0]) * Quantity(9, 0.6))
    assert [(x.value, x.u) for x in roots] == [approx((3, 0.1)), approx((6, 0.2))]
    assert (roots[1] - 2 * roots[0]).u == approx(0, abs=1e-9)
    assert list(Quantity(2, 1) < container([1.0, 4.0])) == [False, True]


def test_abs_and_order_go_by_the_estimate():
    x = Quantity(-2, 0.1)
    assert (abs(x).value, abs(x).u, gum.correlation(abs(x), x)) == (2, 0.1, -1)
    assert x < -1 < abs(x) <= 2 and not x > x and x >= x
    with pytest.raises(InputError, match="same unit"):
        max(Quantity(1, 0, unit="m"), Quantity(50, 0, unit="cm"))


def test_nothing_drops_the_uncertainty_or_mistakes_degrees_in_silence():
    with pytest.raises(TypeError, match=r"np\.sqrt"):
        math.sqrt(Quantity(4, 1))
    with pytest.raises(InputError, match="radians"):
        np.sin(Quantity(30, 1, unit="deg"))
    assert np.sin(np.radians(Quantity(30, 1, unit="°"))).value == approx(0.5)


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        ("", "(9.812 ± 0.034) m"),
        (".2f", "(9.81 ± 0.03) m"),
        ("+.1e", "(+9.8e+00 ± 3.4e-02) m"),
        ("6.2f", "(  9.81 ±   0.03) m"),
        (">19", "  (9.812 ± 0.034) m"),
    ],
)
def test_a_format_applies_to_both_numbers(spec, text):
    x = Quantity(9.812, 0.034, unit="m")
    assert format(x, spec) == format(x.budget(), spec) == text


def test_equal_symbols_cancel_in_the_label_of_a_unit():
    g, length = Quantity(9.8, 0.1, unit="m/s^2"), Quantity(1, 0.01, unit="m")
    period = 2 * np.pi * np.sqrt(length / g)
    assert (period.unit, (g * period**2).unit, (g * length).unit) == ("s", "m", "m²/s²")
    assert (length / period / Quantity(1, 0, unit="kg")).unit == "m/(s·kg)"
    assert gum.compatibility(g, 4 * np.pi**2 * length / period**2 + Quantity(0, 0.1))
    with pytest.raises(InputError, match="same unit"):
        length + Quantity(1, 0, unit="cm")


@quick
@given(st.lists(st.tuples(st.sampled_from(["m", "s", "kg"]), st.integers(-3, 3)), max_size=5))
def test_a_label_is_the_same_in_whichever_order_it_was_made(factors):
    def product(pairs):
        return math.prod(
            (Quantity(2, 0, unit=unit) ** n for unit, n in pairs), start=Quantity(1, 0)
        )

    assert (product(factors) / product(factors[::-1])).unit == ""
    cancels = all(sum(n for other, n in factors if other == unit) == 0 for unit, _ in factors)
    assert (product(factors).unit == "") == cancels


def test_a_pickle_keeps_correlations_and_says_when_it_has_lost_a_formula():
    x = Quantity(3, 0.1)
    by_lambda, by_numpy = gum.propagate(lambda x: x**2, {"x": x}), np.exp(x)
    new_x, new_lambda, new_numpy = pickle.loads(pickle.dumps((x, by_lambda, by_numpy)))
    assert (new_lambda - 6 * new_x).u == approx(0, abs=1e-9)
    assert approx(1.2) == new_lambda.budget(k=2).U
    assert np.median(new_numpy.sample(10_000)) == approx(math.exp(3), rel=0.01)
    with pytest.raises(UsageError, match="pickled"):
        gum.monte_carlo(new_lambda)
    assert np.median(copy.deepcopy(by_lambda).sample(10_000)) == approx(9, rel=0.01)


@pytest.mark.parametrize("readings", [[], [1, math.nan, 2], [[1, 2], [3, 4]]])
def test_a_series_with_a_gap_is_refused(readings):
    for function in (gum.series.effective_size, gum.series.drift):
        with pytest.raises(InputError):
            function(readings)
    with pytest.raises(InputError, match="from 1 to 2"):
        gum.series.allan_deviation([1, 2, 3, 4], [3])
