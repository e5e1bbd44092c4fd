import json
import math
import statistics
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

PERIODS = Path(__file__).parents[2] / "data" / "tables" / "simulated-periods.csv"
CURRENT = [124, 136, 142, 117, 140, 138, 125]


def codes(result):
    return [warning["code"] for warning in result.json[0]["warnings"]]


def test_typed_readings(run):
    (found,) = run("stats", *CURRENT, "--unit", "mA", "--json").json
    s = statistics.stdev(CURRENT)
    assert [found[key] for key in ("n", "mean", "s", "u_a")] == approx([7, 922 / 7, s, s / 7**0.5])
    assert found["text"] == "(131.7 ± 3.6) mA"
    assert (found["format"], found["warnings"]) == ("phyg.stats/1", [])
    assert found["k"] == approx(2.447, abs=1e-3)
    assert "(131.7 ± 3.6) mA" in run("stats", *CURRENT, "--unit", "mA").out


def test_a_division_joins_the_budget(run):
    (found,) = run("stats", 10, 12, "--division", "2,0", "--k", 2, "--json").json
    assert (found["u_a"], found["u_b"]) == approx((1, 2 / math.sqrt(12)))
    assert (found["U"], found["dof"]) == approx((2 * math.sqrt(4 / 3), 16 / 9))


@pytest.mark.parametrize("typed", ["-1,5 2,5", "2.5 -1.5", "-15e-1 2.5", "-- -1.5 2.5", "-1.5,2.5"])
def test_negative_numbers_and_decimal_commas(run, typed):
    (found,) = run("stats", "--json", *typed.split()).json
    assert (found["mean"], found["u_a"]) == approx((0.5, 2))


def test_a_column_without_its_row_of_means(run):
    readings = np.loadtxt(PERIODS, delimiter=",", skiprows=1, max_rows=20)[:, 1]
    result = run("stats", PERIODS, "--column", "T", "--unit", "ms", "--json")
    (found,) = result.json
    assert (found["n"], found["s"]) == approx((20, 1000 * readings.std(ddof=1)))
    assert (found["unit"], codes(result)) == ("ms", ["summary_row"])


def test_sheets(run, tmp_path):
    book = openpyxl.Workbook()
    for name, readings in [("Ada", [1, 2, 4]), ("Bo", [11, 12, 19])]:
        sheet = book.create_sheet(name)
        for row in [["d (mm)"], *([x] for x in readings)]:
            sheet.append(row)
    book.save(tmp_path / "lab.xlsx")
    assert "Ada, Bo" in run("stats", tmp_path / "lab.xlsx").err
    assert run("stats", tmp_path / "lab.xlsx", "--sheet", "bo", "--json").json[0]["mean"] == 14


def test_warnings(run):
    assert codes(run("stats", 5, 5, 5, "--json")) == ["no_scatter"]
    assert codes(run("stats", 5, 5, 5, 5, 6, "--json")) == []
    assert codes(run("stats", 5, 5, 5, 5, 50, "--json")) == ["outlier"]
    assert codes(run("stats", *CURRENT, 1240, "--json")) == ["outlier"]


def test_a_correlated_series(run):
    readings = np.repeat(np.random.default_rng(0).normal(size=200), 5)
    plain, series = (run("stats", *readings, "--json", *more) for more in ([], ["--series"]))
    assert (codes(plain), codes(series)) == (["correlated_readings"], [])
    assert series.json[0]["u_a"] / plain.json[0]["u_a"] == approx(math.sqrt(5), rel=0.15)


@pytest.mark.parametrize(
    ("arguments", "status", "says"),
    [
        ([5], 1, "two or more"),
        ([1, 2, "nan"], 1, "'nan' is not a finite number"),
        ([1, 2, "-inf"], 1, "'-inf' is not a finite number"),
        ([1, "2mA"], 1, "--unit"),
        (["absent.csv"], 1, "no file"),
        ([__file__], 1, "test_stats.py"),
        ([PERIODS.with_name("simulated-spring.csv")], 1, "--column"),
        ([PERIODS, "--column", "trail"], 1, "Did you mean 'trial'"),
        ([PERIODS, "--column", "T", "--unit", "kg"], 1, "cannot convert"),
        ([1, 2, "--colum", "T"], 2, "Did you mean --column"),
        ([1, 2, "--column", "T"], 2, "one file"),
        ([1, 2, "--division", 0], 2, "positive"),
        ([1, 2, "--division", "nan"], 2, "not a valid number"),
    ],
)
def test_refusals(run, arguments, status, says):
    result = run("stats", *arguments)
    assert (result.status, result.out) == (status, "")
    assert says in result.err


def test_the_report_shows_the_working(run, tmp_path):
    run("stats", *CURRENT, "--unit", "mA", "--division", 1, "--report", tmp_path / "r.md")
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    for working in ["922/7", "√(553/6)", "9.60/√7 = 3.63 mA", "1/√12 = 0.289 mA"]:
        assert working in text
    assert (tmp_path / "r-figure.png").stat().st_size > 10_000


def test_a_users_text_stays_text(run, tmp_path):
    table, page = tmp_path / "t.csv", tmp_path / "r.html"
    table.write_text("a<b>$x^{$</b> (<i>)\n5\n5\n5\n")
    assert run("stats", table, "--report", page).status == 0
    assert "<b>$x" not in page.read_text(encoding="utf-8")
    assert json.loads(run("stats", table, "--json").out)["unit"] == "<i>"
