"""The usual steps of a first-year lab, each against a closed form, statsmodels or GTC."""

import math

import GTC
import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from phyg import InputError, gum

L = np.array([0.4, 0.6, 0.8, 1.0, 1.2, 1.4])
T = np.array([1.27, 1.55, 1.80, 2.01, 2.19, 2.38])


@pytest.fixture
def table(tmp_path):
    def table(header, *columns, name="t.csv"):
        rows = (";".join(map(str, row)) for row in zip(*columns, strict=True))
        (tmp_path / name).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return tmp_path / name

    return table


@pytest.fixture
def result(run):
    def result(*arguments):
        done = run(*arguments, "--json")
        assert done.status == 0, done.err
        return done.json[0]

    return result


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def pair(quantity):
    return quantity["value"], quantity["u"]


@pytest.mark.parametrize("origin", [False, True])
def test_a_formula_as_a_column(table, result, origin):
    found = result("fit", table("L (m);T (s)", L, T), "--x=L", "--y=T^2", *["--origin"] * origin)
    expected = sm.OLS(T**2, L if origin else sm.add_constant(L)).fit()
    assert pair(found["slope"]) == pytest.approx((expected.params[-1], expected.bse[-1]))
    assert (found["dof"], found["r_squared"]) == pytest.approx(
        (expected.df_resid, expected.rsquared)
    )
    assert found["slope"]["unit"] == "s²/m"


@pytest.mark.parametrize(
    "header, columns, options",
    [
        ("L (m);T (s)", [[f"{t} ± 0.01".replace(".", ",") for t in T]], []),
        ("L (m);T (s);u(T) (ms)", [T, [10] * 6], ["--uy", "u(T)"]),
        ("L (m);T (s)", [T], ["--uy", "0.01 s"]),
        ("L (m);T (s);e (s)", [T, [0.01] * 6], ["--uy", "2*T*e"]),
    ],
)
def test_an_uncertainty_is_carried_through_the_formula(table, result, header, columns, options):
    found = result("fit", table(header, L, *columns), "--x=L", "--y=T^2", *options)
    expected = sm.WLS(T**2, sm.add_constant(L), (0.02 * T) ** -2).fit(cov_type="fixed scale")
    assert pair(found["slope"]) == pytest.approx((expected.params[1], expected.bse[1]))


def test_a_percentage_through_the_origin(table, result):
    found = result("fit", table("L;T", L, T), "--x=L", "--y=T", "--uy=2%", "--origin")
    expected = sm.WLS(T, L, (0.02 * T) ** -2).fit(cov_type="fixed scale")
    assert pair(found["slope"]) == pytest.approx((expected.params[0], expected.bse[0]))


def test_a_real_column_wins_over_a_formula(table, result):
    found = result("stats", table("T;T^2", T, L), "--column=T^2")
    assert found["mean"] == pytest.approx(L.mean())


def test_units_in_a_formula(table, result):
    file = table("a (cm);b (mm);angle (deg);V (V)", [1, 2], [5, 10], [30, 30], [1, math.e**2])
    assert result("stats", file, "--column=a/b")["mean"] == pytest.approx(2)
    assert result("stats", file, "--column=a+b", "--unit=m")["mean"] == pytest.approx(0.0225)
    assert result("stats", file, "--column=sin(angle)")["mean"] == pytest.approx(0.5)
    logarithm = result("stats", file, "--column=ln(V)")
    assert (logarithm["mean"], codes(logarithm)) == (pytest.approx(1), ["pure_number"])


def test_residuals_that_curve_are_pointed_out(table, result):
    exact = (2 * np.pi * np.sqrt(L / 9.8)).round(3)
    file = table("L;T", L, exact)
    assert "curved" in codes(result("fit", file, "--x=L", "--y=T"))
    assert "curved" not in codes(result("fit", file, "--x=L", "--y=T^2"))


@pytest.mark.parametrize(
    "current",
    [
        "131.7 +- 3.6 mA",
        "(131,7 ± 3,6) mA",
        "0.1317 A ± 3.6 mA",
        "131.7(36) mA",
        "131.7 mA ± 2.733485%",
    ],
)
def test_one_line_gives_a_budget(result, current):
    found = result("calc", "R = V / I", "V = 4.98 ± 0.02 V", f"I = {current}", "--unit=ohm")
    expected = GTC.ureal(4.98, 0.02) / GTC.ureal(0.1317, 0.0036)
    assert pair(found["outputs"]["R"]) == pytest.approx((expected.x, expected.u))


def test_calc_and_budget_give_the_same_json(result, tmp_path):
    (tmp_path / "m.toml").write_text(
        '[outputs.P]\nformula = "R * I^2"\n[inputs.R]\nvalue = 2.1\nu = "27 mΩ"\nunit = "ohm"\n'
        '[inputs.I]\nvalue = 3\nu = "2 %"\nunit = "A"\n',
        encoding="utf-8",
    )
    found = result("budget", tmp_path / "m.toml")["outputs"]
    assert found == result("calc", "P = R * I^2", "R = 2.1 ohm ± 27 mΩ", "I = 3 ± 2% A")["outputs"]
    assert found["P"]["relative_u"] == pytest.approx(math.hypot(0.027 / 2.1, 0.04))


@pytest.mark.parametrize(
    "statements",
    [["y = a*b", "a = 1 ± 1"], ["a = 1 ± 1"], ["y = a", "a = 1 ±"], ["y = a", "a = 1", "a = 2"]],
)
def test_calc_names_what_is_wrong(run, statements):
    done = run("calc", *statements)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)


def test_stats_from_a_summary_one_reading_a_row_and_weights(result, table):
    summary = result("stats", "--mean=9.79", "--s=0.08", "--n=12000")
    assert (summary["u"], summary["dof"]) == pytest.approx((0.08 / math.sqrt(12000), 11999))
    assert result("stats", "14.0", "--division=0.5")["u"] == pytest.approx(0.5 / math.sqrt(12))
    file = table("ball;t1 (s);t2 (s);t3 (s)", ["steel", "wood"], [1.1, 2.1], [1.2, 2.2], [1.6, 2.6])
    assert result("stats", file, "--row=wood")["mean"] == pytest.approx(2.3)
    weighted = result("stats", "9.8 ± 0.1", "9.5 ± 0.2")
    assert pair(weighted) == pytest.approx(((980 + 9.5 * 25) / 125, 125**-0.5))
    assert pair(
        result("stats", table("g;u", [9.8, 9.5], [0.1, 0.2]), "--column=g", "--u=u")
    ) == pair(weighted)


def test_the_mean_of_a_formula_over_the_rows(result, table, tmp_path):
    table("L (cm);T (s)", (100 * L).round(), T)
    model = (
        '[inputs.L]\nfile = "t.csv"\ndivision = "1 mm"\n[inputs.T]\nfile = "t.csv"\n'
        '[outputs.S]\nformula = "T^2"\n[outputs.g]\nformula = "4*pi^2*L/S"\n'
    )
    (tmp_path / "m.toml").write_text('simultaneous = ["L", "T"]\n' + model)
    assert "mean_of_rows" in codes(result("budget", tmp_path / "m.toml"))
    (tmp_path / "m.toml").write_text(model + "per_row = true\n")
    found = result("budget", tmp_path / "m.toml", "--trials=200000")["outputs"]["g"]
    each = 4 * np.pi**2 * L / T**2
    u = math.hypot(each.std(ddof=1) / math.sqrt(6), (each / L).mean() * 0.001 / math.sqrt(12))
    assert pair(found) == pytest.approx((each.mean(), u))
    assert found["monte_carlo"]["mean"] == pytest.approx(each.mean(), abs=u / 20)


def test_a_reference(result):
    found = result("calc", "y = x", "x = 9.7 ± 0.03 m", "--reference", "981 ± 4 cm")["reference"]
    assert (found["z"], found["agrees"]) == (pytest.approx(-0.11 / 0.05), False)


@pytest.mark.parametrize(
    "options, text",
    [
        ([], "1.234 ± 0.023"),
        (["--digits=1"], "1.23 ± 0.02"),
        (["--digits=1", "--round-up"], "1.23 ± 0.03"),
    ],
)
def test_digits(run, options, text):
    assert f"y = {text}" in run("calc", "y = x", "x = 1.234 ± 0.0231", *options).out


@pytest.mark.parametrize(
    "given_, unit, value",
    [
        ("60 rpm", "Hz", 1),
        ("6 rad/s", "Hz", 6 / math.tau),
        ("1 Hz", "rad/s", math.tau),
        ("2 Hz", "rpm", 120),
    ],
)
def test_hertz_counts_turns(result, table, given_, unit, value):
    found = result("calc", "y = x", f"x = {given_} ± 1%", "--unit", unit)
    assert (found["outputs"]["y"]["value"], codes(found)) == (
        pytest.approx(value),
        ["turns_converted"],
    )
    number, old = given_.split()
    assert result("stats", table(f"x ({old})", [number] * 2), "--unit", unit)[
        "mean"
    ] == pytest.approx(value)


def test_a_formula_with_turns(result):
    right = result("calc", "f = w/(2*pi)", "w = 6 ± 0.1 rad/s", "--unit=Hz")
    assert (right["outputs"]["f"]["value"], codes(right)) == (pytest.approx(6 / math.tau), [])
    assert codes(result("calc", "T = 1/n", "n = 60 ± 1 rpm")) == ["turns_ambiguous"]


def test_temperatures(result, run, table):
    statements = ["m1 = 100 ± 1 g", "m2 = 0.05 ± 0.001 kg", "T1 = 20 ± 0.1 °C", "T2 = 80 ± 0.5 °C"]
    found = result("calc", "T = (m1*T1 + m2*T2)/(m1 + m2)", *statements)["outputs"]["T"]
    m1, m2, t1, t2 = GTC.ureal(100, 1), GTC.ureal(50, 1), GTC.ureal(20, 0.1), GTC.ureal(80, 0.5)
    expected = (m1 * t1 + m2 * t2) / (m1 + m2)
    assert (*pair(found), found["unit"]) == (pytest.approx(40), pytest.approx(expected.u), "°C")
    assert run("calc", "Q = m1*T1", *statements).status == 1
    assert result("stats", table("T (°C)", [20, 22]), "--unit=K")["mean"] == pytest.approx(294.15)


def test_gradi_are_degrees(run):
    assert "Did you mean degrees?" in run("calc", "y = sin(a)", "a = 30 ± 1 gradi").err


@given(st.lists(st.integers(100, 99999), min_size=4, max_size=4))
def test_the_last_binary_digit_does_not_decide_a_half(hundredths):
    mean = gum.type_a.mean([count / 100 for count in hundredths]).value
    thousandths = (sum(hundredths) * 10 + 2) // 4
    assert gum.state(mean, 0.027).startswith(f"{thousandths // 1000}.{thousandths % 1000:03}")


@given(st.floats(0.5, 3), st.floats(0.5, 3))
def test_operators_keep_correlations(a, b):
    def model(x, y):
        return (2 + x * y - x / (1 + y)) ** 2 / x - 2**y + x**y - (-x) + 1 / (5 - y)

    found = model(gum.Quantity(a, 0.01, 4), gum.Quantity(b, 0.02, 9))
    expected = model(GTC.ureal(a, 0.01, 4), GTC.ureal(b, 0.02, 9))
    assert (found.value, found.u, found.dof) == pytest.approx((expected.x, expected.u, expected.df))


def test_operators_label_their_units_and_add_no_unlike_ones():
    length, time = gum.Quantity(2, 0.1, unit="m"), gum.Quantity(4, 0.1, unit="s")
    assert ((length / time**2).unit, (length - length).u) == ("m/s²", 0)
    with pytest.raises(InputError):
        length + time
