import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from phyg.lab.fit import fit
from phyg.lab.fit.model import line_through
from phyg.lab.variable import Variable

SPRING = Path(__file__).parents[2] / "data" / "tables" / "simulated-spring.csv"
COLUMNS = [SPRING, "--x", "F", "--y", "L"]
F, UF, L, UL = np.loadtxt(SPRING, delimiter=",", skiprows=1, unpack=True)


def test_ordinary(run):
    (found,) = run("fit", *COLUMNS, "--at", "2,75", "--at", -1, "--json").json
    judge, p, q = stats.linregress(F, L), found["slope"], found["intercept"]
    assert (p["value"], p["u"]) == approx((judge.slope, judge.stderr))
    assert (q["value"], q["u"]) == approx((judge.intercept, judge.intercept_stderr))
    assert found["correlation"] == approx(-F.mean() / np.sqrt(np.mean(F**2)))
    assert (p["unit"], q["unit"], found["chi2"], p["dof"]) == ("mm/N", "mm", None, 8)
    at_centre = found["predictions"][0]
    assert (at_centre["value"], at_centre["u"]) == approx((L.mean(), found["s"] / 10**0.5))
    assert [warning["code"] for warning in found["warnings"]] == ["extrapolated"]


@pytest.mark.parametrize("uy", ["u(L)", "0,8", "#4"])
def test_weighted(run, uy):
    (found,) = run("fit", *COLUMNS, "--uy", uy, "--json").json
    (p, _), covariance = np.polyfit(F, L, 1, w=1 / UL, cov="unscaled")
    assert (found["slope"]["value"], found["slope"]["u"] ** 2) == approx((p, covariance[0, 0]))
    assert (found["method"], found["slope"]["dof"]) == ("weighted", None)


def test_uncertainty_in_both_finds_the_simulated_spring(run):
    (found,) = run("fit", *COLUMNS, "--ux", "u(F)", "--uy", "u(L)", "--json").json
    assert found["method"] == "both"
    assert abs(found["slope"]["value"] - 40) < found["slope"]["U"] < 0.6
    assert abs(found["intercept"]["value"] - 120) < found["intercept"]["U"] < 1.5


def test_norris(run, shared, tmp_path):
    lines = (shared / "nist" / "Norris.dat").read_text().splitlines()[60:]
    (tmp_path / "norris.txt").write_text("\n".join(["y x", *lines]))
    (found,) = run("fit", tmp_path / "norris.txt", "--x", "x", "--y", "y", "--json").json
    assert found["slope"]["u"] == approx(0.000429796848199937, rel=1e-10)


@pytest.mark.parametrize(("unit", "cell"), [("mm", "100"), ("m", "0,1"), ("%", "5")])
def test_an_uncertainty_in_another_unit(run, tmp_path, unit, cell):
    (tmp_path / "t.csv").write_text(f"t (s);y (m);u ({unit})\n0;-2;{cell}\n1;2;{cell}\n")
    (found,) = run("fit", tmp_path / "t.csv", "--x", "t", "--y", "y", "--uy", "u", "--json").json
    assert found["slope"]["u"] == approx(0.1 * 2**0.5)


def test_too_small_an_uncertainty_is_noticed_and_can_be_rescaled(run):
    assert "--rescale" in run("fit", *COLUMNS, "--uy", 0.1).out
    (found,) = run("fit", *COLUMNS, "--uy", 0.1, "--rescale", "--json").json
    assert found["slope"]["u"] == approx(stats.linregress(F, L).stderr)


@pytest.mark.parametrize(
    ("more", "status", "says"),
    [
        (["--uy", "u(l"], 1, "Did you mean 'u(L) (mm)'"),
        (["--uy", "u(F)"], 1, "cannot convert"),
        (["--uy", 0], 1, "no uncertainty"),
        (["--uy", -1], 2, "without a sign"),
        (["--at", "inf"], 2, "not a valid number"),
    ],
)
def test_refusals(run, more, status, says):
    result = run("fit", *COLUMNS, *more)
    assert (result.status, result.out) == (status, "")
    assert says in result.err


@pytest.mark.parametrize("more", [[], ["--uy", "u(L)"], ["--ux", "u(F)", "--uy", "u(L)"]])
def test_the_working_in_the_report_leads_to_the_slope(run, tmp_path, more):
    (found,) = run("fit", *COLUMNS, *more, "--report", tmp_path / "r.md", "--json").json
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    xx, xy = (float(re.search(rf"{name} = [^=]+= ([\d.]+)", text)[1]) for name in ("Sxx", "Sxy"))
    assert xy / xx == approx(found["slope"]["value"], rel=1e-5)
    assert (1 if more else found["s"]) / xx**0.5 == approx(found["slope"]["u"], rel=1e-5)


def test_the_plot_has_error_bars_a_line_its_band_and_the_residuals():
    points = Variable("F", "N", F, UF), Variable("L", "mm", L, UL)
    line = line_through(*points)
    main, residuals = fit(SPRING, x="F", y="L", ux="u(F)", uy="u(L)").plot().axes
    assert (main.get_xlabel(), main.get_ylabel()) == ("F (N)", "L (mm)")
    assert (main.containers[0].has_xerr, main.containers[0].has_yerr) == (True, True)
    assert "line ± U (95 %)" in main.get_legend_handles_labels()[1]
    drawn = residuals.containers[0].lines[0].get_ydata().astype(float)
    assert drawn == approx(L - line.slope.value * F - line.intercept.value)
