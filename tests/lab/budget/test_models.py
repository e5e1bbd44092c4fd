import math
import re
from pathlib import Path

import pint
import pytest
from pytest import approx
from scipy.optimize import brentq

from phyg.errors import InputError
from phyg.lab.budget.model import evaluate
from phyg.lab.budget.reader import read_model
from phyg.lab.units import parse_unit
from tests.exports import STORED

MODELS = Path(__file__).parents[3] / "data" / "models"


def example(name, *changes):
    text = (MODELS / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return evaluate(read_model(text))


def model(formula, unit=None, top="", **inputs):
    lines = [top, "[outputs.y]", f'formula = "{formula}"', f'unit = "{unit}"' if unit else ""]
    lines += ["[inputs]", *(f"{name} = {{ {keys} }}" for name, keys in inputs.items())]
    return evaluate(read_model("\n".join(lines))).outcomes["y"].budget


def test_cylinder():
    rho = example("cylinder").outcomes["rho"]
    assert (rho.budget.value, rho.budget.u) == approx((2359.7, 58.5), abs=0.05)
    assert rho.powers == {"M": 1, "d": -2, "h": -1}
    assert rho.budget["d"].sensitivity == approx(-2 * rho.budget.value / 8.5)


def test_sphere():
    rho = example("sphere").outcomes["rho"].budget
    u_r = math.sqrt(0.02**2 / 5 + 0.01**2 / 12)
    assert rho.value == approx(32.6 / (4 / 3 * math.pi))
    assert rho.relative_u == approx(math.sqrt((0.1 / 32.6) ** 2 + 9 * (u_r / 10) ** 2))


def test_lengths():
    assert [y.budget.text for y in example("lengths").outcomes.values()] == [
        "(30.53 ± 0.50) cm",
        "(10.31 ± 0.50) cm",
        "(206.4 ± 9.2) cm²",
    ]


def test_well_without_and_with_corrections():
    def depth(t=2.87, delay=0.2, v=340, g=9.81):
        return brentq(lambda h: math.sqrt(2 * h / g) + h / v + delay - t, 1, 99, xtol=1e-13)

    plain, corrected = example("well").outcomes["h"], example("well-corrected").outcomes["h"]
    assert plain.budget.value == approx(9.81 * 2.87**2 / 2)
    assert plain.raw is None
    assert (corrected.raw.value, corrected.raw.u) == approx((plain.budget.value, plain.budget.u))
    assert corrected.budget.value == approx(depth())
    assert corrected.budget["v"].sensitivity == approx((depth(v=340.01) - depth(v=339.99)) / 0.02)
    slope = (depth(delay=0.2001) - depth(delay=0.1999)) / 0.0002
    assert corrected.budget["t_r"].u == approx(-slope * 0.08 / math.sqrt(6))


def test_h1():
    budget = example("gum-h1").outcomes["l"].budget
    assert (budget.value, budget.u, budget.dof, budget.k) == approx(
        (50_000_838, 31.663879, 16, 2.920782), abs=1e-6
    )
    other = example("gum-h1", ("truncate_dof", "second_order")).outcomes["l"].budget
    assert (round(other.u), other.dof) == approx((34, 16.751856))


def test_h2():
    found = example("gum-h2")
    budgets = [y.budget for y in found.outcomes.values()]
    assert [b.value for b in budgets] == approx([127.732170, 219.846512, 254.259702], abs=1e-6)
    assert [b.u for b in budgets] == approx([0.071071, 0.295582, 0.236336], abs=1e-6)
    assert [b.dof for b in budgets] == [4, 4, 4]
    assert found.correlation[[0, 0, 1], [1, 2, 2]] == approx(
        [-0.58843, -0.48526, 0.99251], abs=1e-5
    )


def test_version_1_with_every_key():
    text = (STORED / "model-1.toml").read_text()
    budget = evaluate(read_model(text)).outcomes["y"].budget
    variances = [9 / 3, 0.09 + 0.04 - 0.06, 0.04, 0.01, 0.36 * 1.25 / 6, 1.44 / 12, 0.09 / 3]
    variances += [0.64 / 4 + 0.36 / 12, 1 / 3]
    assert (budget.value, budget.k) == approx((2 * (28.3 - 0.3), 2))
    assert budget.u == approx(2 * math.sqrt(sum(variances)), rel=1e-6)
    assert [budget[name].dof for name in ("f", "l", "l.division")] == [10, 20, math.inf]


@pytest.mark.parametrize(
    "text",
    ["g/cm^3", "kN m", "mm²", "km/h", "µΩ·m", "J/(kg*K)", "1/min", "m s^-2", "V/Hz^0.5", "%"],
)
def test_units_combine_as_in_pint(text):
    assert parse_unit(text).factor == approx(pint.Quantity(1.0, text).to_base_units().magnitude)


def test_angles_and_default_units():
    assert model("sin(a)", a='value = 30, u = 1, unit = "°"').u == approx(0.75**0.5 * math.pi / 180)
    assert model("asin(a)", "deg", a="value = 0.5, u = 0.01").value == approx(30)
    a, b = 'value = 20, u = 1, unit = "cm"', 'value = 50, unit = "mm"'
    assert model("a + b", a=a, b=b).text == "(25.0 ± 1.0) cm"
    assert model("a * b", a=a, b=b).text == "(0.01000 ± 0.00050) m²"
    assert model("a / b", "%", a=a, b=b).text == "(400 ± 20) %"
    assert model("a^n", "cm^2", a=a, n="value = 2").value == approx(400)


CELSIUS = {"a": 'value = 80, u = 0.3, unit = "°C"', "b": 'value = 20, u = 0.4, unit = "degC"'}


@pytest.mark.parametrize(
    ("formula", "unit", "value", "u"),
    [
        ("a - b", "°C", 60, 0.5),
        ("a - b", "K", 60, 0.5),
        ("a - b", None, 60, 0.5),
        ("(a + b) / 2", "°C", 50, 0.25),
        ("(a + b) / 2", None, 50, 0.25),
        ("a", "K", 353.15, 0.3),
        ("a", "degF", 176, 0.54),
        ("T", "°C", 26.85, 1),
        ("c * (a - b)", "J", 120, 1),
    ],
)
def test_temperatures(formula, unit, value, u):
    others = {"c": 'value = 2, unit = "J/°C"', "T": 'value = 300, u = 1, unit = "K"'}
    budget = model(formula, unit, **CELSIUS, **others)
    assert (budget.value, budget.u) == approx((value, u))


@pytest.mark.parametrize(
    ("formula", "unit"), [("c * a", "J"), ("a / b", None), ("a + b", "°C"), ("T - T/2", "°C")]
)
def test_a_temperature_that_could_mean_two_things_is_refused(formula, unit):
    with pytest.raises(InputError, match="absolute zero"):
        model(formula, unit, **CELSIUS, c='value = 2, unit = "J/K"', T='value = 300, unit = "K"')


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("division = 0.1", "divison = 0.1", "inputs.h.divison is not a key.*mean division"),
        ("[inputs.h]", "[input.h]", "input is not a key.*mean inputs"),
        ("formula", "formla", "outputs.rho.formla.*mean formula"),
        ("M / (", "m / (", "outputs.rho.formula: m is neither.*mean M"),
        ("d^2", "d", r"outputs.rho.unit: .*\[kg/m²\].*kg/m³"),
        ("d^2 * h", "d + h^2", "outputs.rho.formula: .*different dimensions"),
        ("d^2", "d^2 * sin(h)", r"sin\(h\) needs a pure number"),
        ("d^2", "d^h", "needs a pure number"),
        ("d^2", "d^2 * rho/rho", "outputs.rho is defined in terms of itself"),
        ("d^2", "(d - d)^2", "outputs.rho: .*no finite real value"),
        ('"cm"', '"cn"', "inputs.h.unit: .*Did you mean"),
        ('"g"', '"Kg"', "inputs.M.unit: .*mean kg"),
        ('"g"', '"gr"', "mean g"),
        ('"g"', '"dB"', "logarithmic"),
        ('"g"', '"g^9^9^9"', "inputs.M.unit: The power"),
        ('"g"', '"g + g"', "not a unit"),
        ('"kg/m^3"', '"kg/m3"', r"mean m\^3"),
        ('"kg/m^3"', '"kg/m m^2"', "where the denominator ends"),
        ("division = 0.1", "u = 99\ndof = 0.001", "too few to give an interval"),
        ('"g"', "5", "inputs.M.unit cannot be 5"),
        ("10.02", "10,02", "Line 15 is not valid TOML.*10,02"),
        ("10.02", "nan", "inputs.h.value cannot be nan"),
        ("10.02", "true", "inputs.h.value cannot be True"),
        ("10.02", '"ten"', "inputs.h.value cannot be 'ten'"),
        ("10.02", "9" * 400, "inputs.h.value cannot be"),
        ("10.02", "[" * 5000, "nested too deeply"),
        ("value = 10.02", "", "inputs.h.value is missing"),
        ("13.2, 12.4, 14.0, 12.8, 14.6, 13.5", "13,2, 12,4, 14", "13,2 among the readings"),
        ("13.2, 12.4, 14.0, 12.8, 14.6, 13.5", "13.2", "inputs.M.readings: .*two or more"),
        ("division = 0.1", "division = -0.1", "inputs.h.division: .*not negative"),
        ("division = 0.1", "u = 0.1\nhalf_width = 0.2", "inputs.h has both u and half_width"),
        ("division = 0.1", "u = 0.1\ndof = 0", "inputs.h.dof: "),
        ("division = 0.1", "u = 0.1\nk = 2", "inputs.h.k needs one of these keys.*expanded"),
        ("division = 0.1", "expanded = 0.1", "inputs.h.k is missing"),
        ("division = 0.1", "expanded = 0.1\nconfidence = 95", "inputs.h.confidence: "),
        ("division = 0.1", "bounds = [1, 2]", "outside its bounds"),
        ("division = 0.1", "half_width = 1\nshape = 'triangle'", "h.shape.*mean triangular"),
        ("division = 0.1", "half_width = 1\nshape = 'trapezoidal'", "inputs.h.beta is missing"),
        ("[inputs.h]", "[inputs.2h]", "inputs.2h is not a name"),
        ("[outputs.rho]", "[outputs.h]", "outputs.h has the name of an input"),
        ("phyg.model/1", "phyg.model/2", "Update phyg"),
        ("phyg.model/1", "phyg.result/1", "format cannot be"),
        ("title", "coverage = 95\ntitle", "coverage: "),
        ("title", "simultaneous = ['M', 'h']\ntitle", "simultaneous: h must have readings"),
        (
            "title",
            "correlations = [{between = ['H', 'd'], r = 1}]\ntitle",
            r"\[1\].between.*mean h",
        ),
        ("title", "correlations = [{between = ['h', 'd'], r = 2}]\ntitle", "between −1 and 1"),
        ("title", "correlations = [{between = ['M', 'h', 'd'], r = -0.9}]\ntitle", "all be true"),
        ('description = "density"', "corrections = {air = 'h'}", r"corrections.air: .*\[m\]"),
        ('description = "density"', "factors = {air = 'h'}", r"factors.air: .*\[1\] is needed"),
    ],
    ids=lambda text: re.sub(r"\W+", "-", text)[:24],
)
def test_a_mistake_names_its_key(old, new, says):
    with pytest.raises(InputError, match=says):
        example("cylinder", (old, new))


@pytest.mark.parametrize(
    "change",
    [
        ('"kg/m^3"', "“kg/m^3”"),
        ("10.02", '"10,02"'),
        ("13.2, 12.4, 14.0, ", "13.2,12.4,14,"),
        ("\n", "\r"),
        ("[outputs.rho]", "[outputs.ρ]"),
        ('format = "phyg.model/1"', ""),
    ],
)
def test_other_ways_to_type_the_same_model(change):
    (rho,) = example("cylinder", change).outcomes.values()
    assert rho.budget.text == "(2360 ± 58) kg/m³"


def test_a_forgotten_input_and_equal_readings_are_noticed():
    found = example("well", ("g * t^2 / 2", "t"), ('unit = "m"\n', ""), ("division = 0.01", ""))
    assert [(n.code, n.figures) for n in found.notices] == [("unused_input", {"name": "g"})]
    found = example("cylinder", ("12.4, 14.0, 12.8, 14.6, 13.5", "13.2"))
    assert [notice.code for notice in found.notices] == ["equal_readings"]
