"""A report that is fit to hand in."""

import math
import re
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phyg
from phyg.lab.budget import calc

DATA = Path(__file__).parents[2] / "data"
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"


def sums_in(report):
    """Each `figures = result` of the working, as a calculator's answer and the result shown."""
    text = re.sub(r"\\(.)", r"\1", report.read_text(encoding="utf-8")).replace("−", "-")
    text = re.sub(r"(?<=\d) × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: "e" + m[1].translate(RAISED), text)
    for line in re.findall(r"^> (.*)", text, re.MULTILINE):
        for figures, shown in re.findall(
            rf"= ([-+×/√²·()\[\]\d.e %]+) = (?=({NUMBER})(?![\d.]*[/²]| [-+×]))", line
        ):
            python = re.sub(r"√(\d+(?:\.\d+)?)", r"√(\1)", figures)
            percent = "" if "% ×" in python else None
            for old, new in {
                "×": "*",
                "·": "*",
                "²": "**2",
                "√": "sqrt",
                "[": "(",
                "]": ")",
            }.items():
                python = python.replace(old, new)
            python = python.replace(" %", "" if percent is None else "/100")
            yield line, eval(python, {"sqrt": math.sqrt}), Decimal(shown)


def assert_checks_out(report, fewest):
    found = list(sums_in(report))
    assert len(found) >= fewest
    for line, answer, shown in found:
        last_digit = 10.0 ** shown.as_tuple().exponent
        if shown == round(shown) and abs(shown) >= 100:  # its final zeros only fill places
            last_digit = 10.0 ** shown.normalize().as_tuple().exponent
        assert abs(answer - float(shown)) <= 0.5001 * last_digit, line


@pytest.mark.parametrize(
    "arguments",
    [
        *(["budget", model] for model in sorted((DATA / "models").iterdir())),
        ["stats", DATA / "tables/simulated-periods.csv", "--column=T", "--division=0.01"],
        [
            "fit",
            DATA / "tables/simulated-spring.csv",
            "--x=F",
            "--y=L",
            "--origin",
            "--reference=5",
        ],
        ["analyze", DATA / "simulated-rest.csv", "--latitude=45"],
        ["poses", DATA / "simulated-poses.csv"],
        ["pendulum", DATA / "simulated-pendulum.csv", "--length=1"],
        ["drop", DATA / "simulated-drop.csv", "--height=1.2"],
        ["drop", "--time=0.449", "--height=1", "--microphone=0"],
        ["compare", *sorted((DATA / "simulated-class").iterdir())],
    ],
    ids=lambda arguments: f"{arguments[0]} {Path(arguments[1]).name}",
)
def test_each_line_of_working_checks_out_on_a_calculator(run, tmp_path, arguments):
    assert run(*arguments, "--report", tmp_path / "r.md").status == 0
    assert_checks_out(tmp_path / "r.md", 1)


@settings(max_examples=8)
@given(st.floats(1, 999), st.floats(0.001, 0.2), st.integers(-20, 20))
def test_so_does_any_product(tmp_path_factory, value, relative, power):
    report = tmp_path_factory.mktemp("report") / "r.md"
    statements = [
        "y = a * b^2",
        f"a = {value:.4f}e{power} ± {100 * relative:.3f}%",
        "b = 2.1 2.4 2.2",
    ]
    calc(*statements).report(report)
    assert_checks_out(report, 6)


def test_typed_zeros_stay_and_a_column_shares_its_power_of_ten(run, tmp_path):
    (tmp_path / "t.csv").write_text(
        "f (Hz);E (J)\n8,213e14;3,107e-19\n7,400e14;2,5e-19\n5,190e14;0,950e-19\n"
    )
    run("fit", tmp_path / "t.csv", "--x=f", "--y=E", "--report", tmp_path / "r.md")
    report = (tmp_path / "r.md").read_text(encoding="utf-8")
    assert "| X = f (10¹⁴ Hz) | Y = E (10⁻¹⁹ J) |" in report
    assert "| 2 | 7.400 | 2.500 |" in report
    run("stats", "14,0", "13,0", "--name=d", "--report", tmp_path / "r.md")
    assert "| 1 | 14.0 |" in (tmp_path / "r.md").read_text(encoding="utf-8")


def test_formulas_are_typeset_under_a_title_and_an_author(run, tmp_path):
    for name in ("r.html", "r.tex"):
        options = ["--report", tmp_path / name, "--title=<Density>", "--author=A & B"]
        assert run("budget", DATA / "models/cylinder.toml", *options).status == 0
    html, tex = ((tmp_path / name).read_text(encoding="utf-8") for name in ("r.html", "r.tex"))
    assert "<mi>ρ</mi><mo>=</mo><mfrac><mi>M</mi>" in html
    assert "<h1>&lt;Density&gt;</h1>" in html
    assert re.search(r"A &amp; B, \d{4}-\d\d-\d\d", html)
    assert r"{\rho} = \frac{M}{\frac{{\pi}}{4} \cdot {d}^{2} \cdot h}" in tex


def test_one_panel_alone(run, tmp_path):
    result = phyg.analyze(DATA / "simulated-rest.csv")
    (axes,) = result.plot(panel="histogram").axes
    assert axes.get_xlabel().startswith("|a|")
    done = run("stats", 1, 2, "--plot", tmp_path / "p.png", "--panel=pie")
    assert (done.status, "series, histogram" in done.err) == (2, True)


def test_help_is_translated(run):
    text = run("fit", "--help", "--lang=it").out
    assert "Opzioni" in text
    assert not re.search(r"\b(the|of|Usage|required)\b", text)
