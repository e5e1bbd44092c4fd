"""One grammar reads a number wherever it is written, and one reads a header."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from phyg import units
from phyg.acquisition.tables.cells import is_number
from phyg.acquisition.tables.headers import read_header
from phyg.digits import read_number


@pytest.mark.parametrize(
    ("text", "value", "unit", "u", "place"),
    [
        ("1,42 s", 1.42, "s", None, -2),
        ("50cm", 50, "cm", None, 0),
        ("(52,4 ± 0,1) g", 52.4, "g", 0.1, -1),
        ("98 700", 98700, "", None, 0),
        ("5.31(12)e-7", 5.31e-7, "", 1.2e-8, -9),
        ("3.2 x 10^-19 C", 3.2e-19, "C", None, -20),
        ("(1.5 +- 0.2)·10³ Pa", 1500, "Pa", 200, 2),
        ("00:15.56", 15.56, "s", None, -2),
        ("1:05,5", 65.5, "s", None, -1),
        ('18"42', 18.42, "s", None, -2),
        ("1'18''42", 78.42, "s", None, -2),
        ("45°28'", 45 + 28 / 60, "°", None, -1),
    ],
)
def test_a_number(text, value, unit, u, place):
    found = read_number(text)
    assert (found.value, found.u or 0) == approx((value, u or 0), rel=1e-12, abs=0)
    assert (found.unit, found.value.place) == (unit, place)


@pytest.mark.parametrize("text", ["12x", "2nd", "10T", "1.5.5", "10:18", "10:18:58.020", "1 2"])
def test_what_is_no_cell_of_numbers(text):
    assert not is_number(text)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("45.46° N", 45.46), ("33,9 S", -33.9), ("S 33°54′", -33.9), ("45°27'36\"N", 45.46)],
)
def test_a_latitude_as_maps_write_it(text, degrees):
    assert units.ANGLE.parse(text) == approx(degrees)


@pytest.mark.parametrize("text", ["1.0 ± 0.1", "1 s", "1e999", "9.19° E"])
def test_an_option_loses_nothing_in_silence(text):
    with pytest.raises(ValueError, match=text[:2]):
        units.LENGTH.parse(text)


@given(st.text("0123456789.,eE+-±()x^:'\"° ms", max_size=30))
def test_any_text_is_a_number_or_none(text):
    found = read_number(text)
    assert found is None or any(character.isdigit() for character in text)


@pytest.mark.parametrize(
    ("text", "name", "unit", "u", "count", "value"),
    [
        ("Length (cm) ±0.1", "Length", "cm", 0.1, None, None),
        ("L (±0,1 cm)", "L", "cm", 0.1, None, None),
        ("(m ± 0,001) g", "m", "g", 0.001, None, None),
        ("10T (s)", "10T", "s", None, 10, None),
        ("Time (s) for 20 swings", "Time for 20 swings", "s", None, 20, None),
        ("T = t/20 (s)", "T = t/20", "s", None, None, None),
        ("Trial 2 time", "Trial 2 time", "", None, None, None),
        ("L = 50 cm", "L = 50 cm", "", None, None, 50),
    ],
)
def test_a_header(text, name, unit, u, count, value):
    found = read_header(text)
    assert (found.name, found.unit, found.count) == (name, unit, count)
    assert (found.u and found.u.value, found.value and found.value.value) == (u, value)
