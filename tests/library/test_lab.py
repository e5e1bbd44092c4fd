"""`phyg.stats`, `phyg.fit` and `phyg.calc`, on what a notebook has."""

import io
import json
import statistics
from pathlib import Path

import GTC
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import linregress

import phyg
from phyg import gum
from phyg.gum import Quantity

TABLES = Path(__file__).parents[2] / "data" / "tables"
SPRING = pd.read_csv(TABLES / "simulated-spring.csv")
FORCE, LENGTH = SPRING["F (N)"], SPRING["L (mm)"]
CONTAINERS = [list, tuple, iter, np.array, pd.Series, lambda x: pd.DataFrame({"x": x})]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.floats(-1e3, 1e3).map(lambda x: round(x, 3)), min_size=2, max_size=12, unique=True),
    st.sampled_from(CONTAINERS),
)
def test_the_mean_is_that_of_every_reading_in_any_container(readings, container):
    mean = phyg.stats(container(readings)).mean
    u = statistics.stdev(readings) / len(readings) ** 0.5
    expected = statistics.fmean(readings), u, len(readings) - 1
    assert (mean.value, mean.u, mean.dof) == approx(expected, abs=1e-9)


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_last_reading_that_equals_the_mean_is_a_reading(container):
    assert phyg.stats(container([1.0, 2.0, 6.0, 3.0, 3.0])).to_dict()["n"] == 5


def test_a_header_gives_the_unit_but_the_name_of_a_series_does_not():
    in_metres = phyg.stats(SPRING, column="L", unit="m").mean
    assert (in_metres.value, in_metres.unit) == (approx(LENGTH.mean() / 1000), "m")
    assert phyg.stats(LENGTH / 1000).mean.unit == ""


def test_a_first_row_that_pandas_took_as_the_header_gets_a_warning():
    def codes(**header):
        frame = pd.read_csv(
            io.StringIO("0.5,0.5,14.2\n1,1,20.1\n1.5,1.5,24.6\n2,2,28.4\n"), **header
        )
        results = phyg.stats(frame, column="#3"), phyg.pendulum(frame, swings=10, columns="1,3")
        return ["numbers_as_names" in [one["code"] for one in x.warnings] for x in results]

    assert (codes(), codes(header=None)) == ([True, True], [False, False])


def test_quantities_give_their_weighted_mean():
    result = phyg.stats([Quantity(10, 1, unit="V"), Quantity(15, 2, unit="V")], reference=14)
    assert (result.mean.value, result.mean.u) == approx((11, 0.8**0.5))
    assert (result.mean.unit, result.agrees) == ("V", False)


@pytest.mark.parametrize(
    "line",
    [
        lambda: phyg.fit(FORCE, LENGTH),
        lambda: phyg.fit(y=LENGTH.tolist(), x=FORCE.to_numpy()),
        lambda: phyg.fit(SPRING, x="F", y="L"),
        lambda: phyg.fit(SPRING, x=1, y=3),
        lambda: phyg.fit(pd.DataFrame(SPRING.to_numpy()), x=0, y=2),  # pandas' own labels
        lambda: phyg.fit(TABLES / "simulated-spring.csv", x="F", y="L"),
    ],
)
def test_a_line_is_that_of_scipy(line):
    found, judge = line(), linregress(FORCE, LENGTH)
    assert (found.slope.value, found.slope.u) == approx((judge.slope, judge.stderr))
    assert found.intercept.u == approx(judge.intercept_stderr)
    r = -FORCE.mean() / np.sqrt((FORCE**2).mean())
    assert gum.correlation(found.slope, found.intercept) == approx(r)


def test_points_that_are_quantities_bring_their_weights():
    u = np.linspace(0.5, 2, len(FORCE))
    (slope, _), covariance = np.polyfit(FORCE, LENGTH, 1, w=1 / u, cov="unscaled")
    for line in (phyg.fit(FORCE, LENGTH, uy=u), phyg.fit(FORCE, map(Quantity, LENGTH, u))):
        assert (line.slope.value, line.slope.u) == approx((slope, covariance[0, 0] ** 0.5))


def test_calc_takes_text_quantities_readings_and_columns():
    periods = [2.01, 1.99, 2.02, 2.00]
    judge = 4 * np.pi**2 * GTC.ureal(0.994, 0.002) / GTC.type_a.estimate(periods) ** 2
    formula, length = "g = 4*pi^2*L/T^2", Quantity(99.4, 0.2, unit="cm")
    table = pd.DataFrame({"note": list("abcde"), "T (ms)": [*np.multiply(periods, 1000), None]})
    for result in (
        phyg.calc(formula, L=length, T=gum.type_a.mean(periods, unit="s"), unit="m/s^2"),
        phyg.calc(formula, "L = 994 ± 2 mm", table, unit="m/s^2"),
        phyg.calc(formula, {"L": "0.994 ± 0.002"}, T=np.array(periods)),
    ):
        g = result["g"]
        assert (g.value, g.u, g.dof) == approx((judge.x, judge.u, judge.df), rel=1e-6)


def test_calc_keeps_the_correlations_of_its_quantities():
    line, judge = phyg.fit(FORCE, LENGTH), GTC.type_a.line_fit(list(FORCE), list(LENGTH))
    height = judge.slope * -9 + judge.intercept
    result = phyg.calc("y = a + q", a=-9 * line.slope, q=line.intercept)
    (stated,) = result.to_dict()["outputs"].values()
    assert (stated["u"], stated["dof"]) == approx((height.u, height.df), rel=1e-6)
    assert (result["y"] - line.intercept).u == approx(9 * judge.slope.u, rel=1e-6)


def test_calc_draws_from_the_distribution_of_a_quantity():
    result = phyg.calc("y = 2*x", x=gum.type_b.rectangular(0, 1), trials=100_000)
    assert result.to_dict()["outputs"]["y"]["monte_carlo"]["interval"] == approx([-1.9, 1.9], 0.01)
    assert gum.monte_carlo(result["y"], trials=100_000).interval == approx((-1.9, 1.9), 0.01)


def test_the_functions_give_what_the_commands_print(run):
    def printed(*arguments):
        return json.loads(run(*arguments, "--json").out)

    file = TABLES / "simulated-spring.csv"
    ours = phyg.fit(file, x="F", y="L", uy=0.8, at=2, reference=Quantity(40, 0.1), k=2).to_dict()
    options = ["--x=F", "--y=L", "--uy=0.8", "--at=2", "--reference=40+-0.1", "--k=2"]
    assert ours == printed("fit", file, *options)
    assert phyg.stats([1, 2, 4], division=1).to_dict() == printed("stats", 1, 2, 4, "--division", 1)


SHARED = Quantity(1, 0.1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: phyg.stats([1, 2, np.nan]), "Number 3"),
        (lambda: phyg.stats(np.ma.masked_greater([1, 2, 99], 50)), "Number 3"),
        (lambda: phyg.stats(pd.Series([1, None, 2], dtype="Int64")), "Number 2"),
        (lambda: phyg.stats({1: 5, 2: 6}), "dict"),
        (lambda: phyg.stats(np.ones((3, 2))), "one column"),
        (lambda: phyg.stats([]), "two or more"),
        (lambda: phyg.stats([1, 2, 3], u=[0.1, 0.2]), "2 values"),
        (lambda: phyg.stats([1, 2], u=-1), "negative"),
        (lambda: phyg.stats([SHARED, SHARED + 1]), "share"),
        (lambda: phyg.stats([Quantity(1, 1, unit="m"), Quantity(1, 1, unit="cm")]), "same unit"),
        (lambda: phyg.fit(SPRING, "F", "L"), "two arrays"),
        (lambda: phyg.fit(SPRING, x=FORCE, y="L"), "name of a column"),
        (lambda: phyg.fit(FORCE, LENGTH, rows="2-5"), "Arrays"),
        (lambda: phyg.fit(FORCE, LENGTH[::-1]), "different indexes"),
        (lambda: phyg.stats(LENGTH, u=FORCE[::-1]), "different indexes"),
        (lambda: phyg.fit([1, 2, 3], [1, 2]), "3 values of x and 2"),
        (lambda: phyg.stats(TABLES / "simulated-swings.csv", row="", column="t1,t2"), "one row"),
        (lambda: phyg.stats(SPRING, row=99), "index"),
        (lambda: phyg.calc("y = 2*x", x=(10, 0.1)), "two readings"),
        (lambda: phyg.fit(FORCE, LENGTH, yerr=1), "keywords are: x, y, ux, uy"),
        (lambda: phyg.read(SPRING), "path of a file"),
        (lambda: phyg.pendulum([2.0, 2.01], length=1), "`time`"),
        (lambda: Quantity(9.81, 0.1, "m"), "unit="),
        (lambda: phyg.fit([], []), "points"),
        (lambda: phyg.calc("y = 2*x", "x = 1 ± 1", x=SHARED), "twice"),
        (lambda: phyg.calc("y = 2*xx", x=SHARED), r"Did you mean xx\?"),
        (lambda: phyg.calc("F = k*x", k=3, x=SHARED), "k has no value"),
        (lambda: phyg.calc("y = 2*x", x=[SHARED, Quantity(1, 1)]), "one quantity"),
    ],
)
def test_a_mistake_gets_its_cause(call, words):
    with pytest.raises(phyg.PhygError, match=words):
        call()


def test_a_series_whose_name_has_another_unit_gets_a_warning():
    def codes(unit):
        return [warning["code"] for warning in phyg.stats(LENGTH, unit=unit).warnings]

    assert (codes("cm"), codes("mm")) == (["series_not_converted"], [])


def test_a_row_of_a_dataframe_goes_by_its_index():
    repeats = pd.DataFrame({"t1": [2, 3, 4.0], "t2": [2.1, 3.1, 4.1], "t3": [2.2, 3.2, 4.2]})
    for frame in (repeats, repeats[::-1]):
        means = [phyg.stats(frame, row=label).mean.value for label in (0, 2)]
        assert means == approx(list(frame.mean(axis=1)[[0, 2]]))
    assert phyg.stats(repeats, row=1, column="t1,t2").mean.value == approx(3.05)


def test_a_quantity_named_k_is_an_input():
    force = phyg.calc("F = k*x", k=Quantity(10, 1), x=2)["F"]
    assert (force.value, force.u) == approx((20, 2))


@pytest.mark.parametrize(
    "text", ["L\tT\n0.5\t1.42\n1\t2.01", "L T\n0.5 1.42\n0.9 1.9", "L;T\n1,5;2,46\n0,5;1,42"]
)
def test_a_file_that_pandas_did_not_split_is_named_as_that(text):
    with pytest.raises(phyg.InputError, match="did not split"):
        phyg.pendulum(pd.read_csv(io.StringIO(text)))
