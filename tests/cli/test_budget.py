import math
import textwrap
from pathlib import Path

import pytest
from pytest import approx

from tests.exports import STORED

MODELS = Path(__file__).parents[2] / "data" / "models"
CYLINDER = MODELS / "cylinder.toml"
TYPED = """
[outputs.rho]
formula = "M / (pi/4 * d^2 * h)"
unit = "kg/m^3"

[inputs.M]
readings = [13.2, 12.4, 14.0, 12.8, 14.6, 13.5]
unit = "g"

[inputs.h]
value = 10.02
division = 0.1
unit = "cm"

[inputs.d]
value = 8.500
u = 0.014        # and optionally dof; or half_width with shape; or expanded with k
unit = "mm"   # ± ²
"""


@pytest.fixture
def model(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "model.toml").write_text(text, encoding=encoding)
        return tmp_path / "model.toml"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_typed_model(run, model, encoding):
    (found,) = run("budget", model(TYPED, encoding), "--json").json
    rho = found["outputs"]["rho"]
    assert (rho["value"], rho["u"]) == approx((2359.7, 58.45), abs=0.05)
    assert (rho["text"], rho["U"]) == ("(2360 ± 58) kg/m³", approx(rho["k"] * rho["u"]))
    assert [(row["name"], row["type"], row["dof"]) for row in rho["components"]] == [
        ("M", "A", 5),
        ("d", "B", None),
        ("h", "B", None),
    ]
    assert (found["format"], rho["monte_carlo"]) == ("phyg.budget/1", None)


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_fits_a_terminal(run, path):
    result = run("budget", path, "--trials", 10_000)
    assert result.status == 0
    assert max(map(len, result.out.splitlines())) <= 80
    for word in ["estimate", "distribution", "share", "u_c", "ν_eff", "k =", "U =", "shortest"]:
        assert word in result.out


def test_the_example_in_the_help_works(run, model):
    typed = run("budget", "--help").out.split("speed.toml is:")[1].split("\n\n")[0]
    (found,) = run("budget", model(textwrap.dedent(typed)), "--json").json
    assert found["outputs"]["v"]["value"] == approx(1.5 / 2.006)


def test_monte_carlo_on_jcgm_101_mass_calibration(run, model):
    text = """
    outputs.dm = { formula = "(m + d) * (1 + (a - a0) * (1/w - 1/r)) - m0", unit = "mg" }
    [inputs]
    m0 = { value = 100, unit = "g" }
    m = { value = 100000, u = 0.050, unit = "mg" }
    d = { value = 1.234, u = 0.020, unit = "mg" }
    a0 = { value = 1.2, unit = "kg/m^3" }
    a = { value = 1.2, half_width = 0.1, unit = "kg/m^3" }
    w = { value = 8, half_width = 1, unit = "g/cm^3" }
    r = { value = 8000, half_width = 50, unit = "kg/m^3" }
    """
    (found,) = run("budget", model(text), "--monte-carlo", "--json").json
    dm, trials = found["outputs"]["dm"], found["outputs"]["dm"]["monte_carlo"]
    assert (dm["u"], dm["u_second_order"]) == approx((0.0539, 0.0750), abs=5e-5)
    assert (trials["mean"], trials["u"]) == approx((1.234, 0.07545), abs=3e-4)
    assert trials["interval"] == approx([1.0834, 1.3825], abs=0.003)
    assert (trials["trials"], trials["holds"]) == (10**6, False)
    assert [warning["code"] for warning in found["warnings"]] == ["second_order"]
    out = run("budget", model(text), "--trials", "1e5").out
    assert "interval is not valid" in out
    assert "Taken as exact: m0, a0." in out


def test_correlations_of_h2(run):
    (found,) = run("budget", MODELS / "gum-h2.toml", "--json").json
    inputs, outputs = ([x["r"] for x in pairs] for pairs in found["correlations"].values())
    assert inputs == approx([-0.36, 0.86, -0.65], abs=0.005)
    assert outputs == approx([-0.588, -0.485, 0.993], abs=0.0005)
    R = found["outputs"]["R"]
    assert sum(row["share"] for row in R["components"]) + R["covariance_share"] == approx(1)
    assert "-0.588" in run("budget", MODELS / "gum-h2.toml").out


def test_raw_and_corrected_results_are_both_shown(run):
    out = run("budget", MODELS / "well-corrected.toml").out
    assert f"Without the corrections: h = ({9.81 * 2.87**2 / 2:.2f} ±" in out
    assert f"Correction reaction, added: (-0.200 ± {0.08 / math.sqrt(6):.3f}) s" in out


def test_options_override_the_models_coverage(run):
    def k(*options):
        return run("budget", MODELS / "gum-h1.toml", *options, "--json").json[0]["outputs"]["l"][
            "k"
        ]

    assert [k(), k("--coverage", "95%"), k("--k", 2)] == approx([2.921, 2.120, 2], abs=1e-3)


@pytest.mark.parametrize(
    ("formula", "x", "code"),
    [
        ("sin(x)", "value = 0, u = 2", "nonlinear"),
        ("x", "readings = [1, 2, 4]", "no_variance"),
        ("sqrt(x)", "value = 3.5, u = 1", "undefined_trials"),
        ("x", "readings = [1, 1]", "equal_readings"),
        ("2", "value = 1", "unused_input"),
    ],
)
def test_warnings(run, model, tmp_path, formula, x, code):
    path = model(f'outputs.y.formula = "{formula}"\ninputs.x = {{ {x} }}')
    (found,) = run("budget", path, "--trials", 50_000, "--plot", tmp_path / "p.svg", "--json").json
    assert code in [warning["code"] for warning in found["warnings"]]
    assert (tmp_path / "p.svg").exists()


def test_log_and_e_are_explained(run, model):
    out = run("budget", model('outputs.y.formula = "e * log(x)"\ninputs.x.value = 10')).out
    assert "y = 6.259" in out
    assert "natural logarithm" in out
    assert "Euler's number" in out


def test_the_report_shows_the_working(run, tmp_path):
    run("budget", CYLINDER, "--report", tmp_path / "r.md")
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    for working in ["0.801/√6 = 0.327 g", "0.05/√12 = 0.0144 mm", "(2·u(d)/d)²", "= 58.5 kg/m³"]:
        assert working in text


def test_every_kind_of_input_has_its_working(run, tmp_path):
    every_key = STORED / "model-1.toml"
    assert run("budget", every_key, "--report", tmp_path / "r.md").status == 0
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    for working in ["0.4/2 = 0.200", "(1.9 − 0.7)/√12", "(1 % × 10 + 2 × 0.1)/√3", "0.800/√4"]:
        assert working in text


@pytest.mark.parametrize(
    ("arguments", "status", "says"),
    [
        (["absent.toml"], 1, "cannot be read"),
        ([MODELS], 1, "cannot be read"),
        ([MODELS.parent / "tables" / "simulated-spring.csv"], 1, "Line 1 is not valid TOML"),
        ([CYLINDER, "--trials", 10], 2, "from 2000"),
        ([CYLINDER, "--trials", "1e12"], 2, "whole number"),
        ([CYLINDER, "--seed", -1], 2, "seed"),
        ([CYLINDER, "--monte-carlo", "--k", 1000], 1, "coverage"),
    ],
)
def test_refusals(run, arguments, status, says):
    result = run("budget", *arguments)
    assert (result.status, result.out) == (status, "")
    assert says in result.err
