"""A report on g opens with what a student can check, and holds the student's own words."""

import io
import re
import zipfile
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import phyg
from phyg.gum import Component, combine
from phyg.report.budgets import combination, folded
from phyg.report.document import StudentText
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.web import downloads
from tests.report.test_writers import Page

DATA = Path(__file__).parents[2] / "data"
TYPED = "<b>C_1</b> =1+1 $x_1$"
OWN = StudentText(*[TYPED] * 6, left_out=[("line 3", TYPED)])
EACH_METHOD = [
    ["analyze", DATA / "simulated-rest.csv"],
    ["poses", DATA / "simulated-poses.csv"],
    ["pendulum", DATA / "simulated-pendulum.csv", "--length=1"],
    ["pendulum", DATA / "tables/simulated-swings.csv", "--swings=10"],
    ["drop", DATA / "simulated-drop.csv", "--height=1.2"],
    ["drop", "--time=0.449", "--time=0.453", "--height=1"],
]


@pytest.mark.parametrize("arguments", EACH_METHOD, ids=lambda a: f"{a[0]} {Path(a[1]).name}")
def test_the_textbook_comes_first_and_the_budget_last(run, tmp_path, arguments):
    (data,) = run(*arguments, "--latitude=45", "--json", "--report", tmp_path / "r.md").json
    front, _, appendix = (tmp_path / "r.md").read_text(encoding="utf-8").partition("## Appendix")
    assert re.findall(r"^(?:## |!\[)([^]\n]*)", front, re.MULTILINE) == [
        *("Aim", "Apparatus", "Procedure", "Data", "The textbook's answer", "Figure", "Result"),
        *("Comparison with local g", "Conclusions"),
    ]
    assert "## Aim\n\n## Apparatus" in front  # phyg writes none of these
    assert not re.search("elliptic|hinge|ν_eff", front)
    assert data["textbook"]["text"] in front
    shares = [row["share"] for row in data["full"]["components"]]
    small = sum(share < 0.01 for share in shares)
    rows = re.findall(r"^\|.*\| [\d.]+ % \|$", appendix.partition("## Uncertainty budget")[2], re.M)
    assert len(rows) == len(shares) - max(small - 1, 0)


@pytest.mark.parametrize("kind", ["html", "md", "tex"])
def test_what_a_student_types_stays_text(kind):
    body = downloads.report(phyg.analyze(DATA / "simulated-rest.csv"), kind=kind, text=OWN).body
    if kind != "html":
        body = zipfile.ZipFile(io.BytesIO(body)).read(f"report.{kind}")
    text = body.decode()
    if kind == "tex":
        assert text.count(r"b\ensuremath{>} =1+1 \$x\_1\$") == text.count(r"C\_1") == 7
        return
    html = MarkdownIt("js-default", {"html": True}).render(text) if kind == "md" else text
    page = Page(html.partition("</head>")[2] or html)
    assert page.text.count(TYPED) == 7 and "b" not in page.tags
    assert "C<sub>" not in html


@given(st.lists(st.floats(1e-4, 1), min_size=1, max_size=12))
def test_folding_keeps_the_sum(sizes):
    budget = combine(9.8, [Component(str(i), "B", u) for i, u in enumerate(sizes)])
    shown = [row.u for row in folded(budget).components]
    assert np.linalg.norm(shown) == pytest.approx(np.linalg.norm(sizes))
    assert sum(u**2 < 0.0099 * np.dot(sizes, sizes) for u in shown) <= 1


@given(st.floats(0.1, 0.9))
@example(0.16496)
def test_a_rounded_figure_follows_from_the_one_before_it(u):
    line = combination(combine(9.8, [Component("a", "B", u)], k=1))[-1].text
    longer, rounded = re.search(r"= ([\d.]+) ≈ ([\d.]+)", line).groups()
    assert Decimal(longer).quantize(Decimal(rounded), ROUND_HALF_UP) == Decimal(rounded)


def test_the_textbooks_answer_at_rest_and_for_poses():
    sensor = SimulatedSensor(offset=(0, 0, 0.1), noise=0.002)
    at_rest = phyg.analyze(simulate_rest(sensor, 10, 9.8)).to_dict()
    assert at_rest["textbook"] == at_rest["basic"]
    turned = phyg.poses(simulate_poses(sensor, 9.8, FACES[:2], seconds=10))
    # The poses read 9.9 and 9.7, so s/√2 is the offset itself.
    assert (turned.textbook.value, turned.textbook.u) == pytest.approx((9.8, 0.1), abs=0.002)
    assert turned.basic is None


@pytest.mark.parametrize("g, warned", [(9.8, False), (10.6, True), (9.0, True)])
def test_a_resting_phone_is_told_of_an_impossible_g(g, warned):
    at_rest = phyg.analyze(simulate_rest(SimulatedSensor(), 10, g))
    turned = phyg.poses(simulate_poses(SimulatedSensor(), g, FACES[:2], seconds=10))
    for result in (at_rest, turned):
        assert ("implausible" in [one["code"] for one in result.warnings]) == warned
