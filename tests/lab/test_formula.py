import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from phyg.errors import InputError
from phyg.lab.formula import FUNCTIONS, parse, powers_of
from phyg.lab.units import parse_unit


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-x^2", -9),
        ("x^-1 * 6", 2),
        ("x**2 - x²", 0),
        ("10⁻³ × x", 0.003),
        ("1/2*x", 1.5),
        ("x - 1 - 1", 1),
        ("12 / x / 2", 2),
        ("−x·(1 + .5e1)", -18),
        ("2*x^2+1", 19),
        ("ln(e) + log(e) + log10(1000)", 5),
        ("cos(π) + atan2(0, -x)/pi + hypot(x, 4)", 5),
        ("lambda + θ_1", 3),
        ("+".join("x" * 500), 1500),
    ],
)
def test_values(text, value):
    assert parse(text).evaluate({"x": 3, "lambda": 1, "θ_1": 2}) == approx(value)


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"ln", "abs", "hypot", "atan2"}))
def test_functions_are_those_of_math(name):
    assert parse(f"{name}(0.3)").evaluate({}) == approx(getattr(math, name)(0.3))


EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "1.5", "2.0", "0.25"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner).map(" ".join),
        inner.map("({})".format),
        inner.map("-{}".format),
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(EXPRESSIONS)
def test_precedence_is_pythons(text):
    try:
        expected, found = eval(text, {"x": 1.1}), parse(text).evaluate({"x": 1.1})
    except (ArithmeticError, InputError):
        return
    assert math.isnan(found) if isinstance(expected, complex) else found == approx(expected)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("9^9^9", "power"),
        ("x^1e9", "power"),
        ("x^(1/0)", "power"),
        ("(" * 300 + "x" + ")" * 300, "nested"),
        ("-" * 900 + "x", "nested"),
        ("x^" * 400 + "x", "nested"),
        ("x+" * 600 + "x", "longer"),
        ("__import__(x)", "no function"),
        ("x.real", "is not allowed"),
        ("x[0]", "is not allowed"),
        ("'x'", "is not allowed"),
        ("0,5 * x", "decimal point"),
        ("y = x", "is not allowed"),
        ("2 pi", "operator is missing"),
        ("2x", "operator is missing"),
        ("sqr(x)", "nearest is sqrt"),
        ("atan2(x)", "two arguments"),
        ("sin(x, 1)", "is not allowed"),
        ("(x", "close every bracket"),
        ("", "ends too early"),
    ],
)
def test_refusals(text, says):
    with pytest.raises(InputError, match=says):
        parse(text)


@settings(max_examples=300)
@given(st.text("xms12.e+-*/^(), ²⁻°%", max_size=12))
def test_any_text_is_parsed_or_refused(text):
    for read in (parse, parse_unit):
        try:
            assert read(text).text.strip() in (" ".join(text.split()), "")
        except InputError as error:
            assert error.code in ("formula", "unit")


@pytest.mark.parametrize(
    ("text", "powers"),
    [
        ("a / (pi/4 * b^2)", {"a": 1, "b": -2}),
        ("-2*pi*sqrt(a/b)", {"a": 0.5, "b": -0.5}),
        ("a * b^(1/4) / a", {"b": 0.25}),
        ("a + b", None),
        ("2^a", None),
        ("a^b", None),
        ("a * sin(b)", None),
    ],
)
def test_products_of_powers(text, powers):
    assert powers_of(parse(text), {"a": 0, "b": 0}) == powers
