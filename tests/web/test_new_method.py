"""The example of "Add a method", as one more file among the methods, works everywhere."""

import json
import math
import re
import sys
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

import phyg
import phyg.methods
from phyg.methods.core.catalogue import methods

MANUAL = Path(__file__).parents[2] / "docs" / "architecture.md"
# A solid ball accelerates at (5/7)·g·sin θ. Here it rolls 1.5 m and loses 10 cm, at g = 9.8.
TIME = math.sqrt(2 * 1.5 / (5 / 7 * 9.8 * 0.1 / 1.5))
TABLE = "t (s)\n" + "".join(f"{TIME + error:.5f}\n" for error in (-0.01, 0, 0.01))
OPTIONS = {"track": "150cm", "rise": "0.1"}


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    (source,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "methods").mkdir()
    (tmp_path / "methods" / "incline.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(
        phyg.methods, "__path__", [*phyg.methods.__path__, str(tmp_path / "methods")]
    )
    methods.cache_clear()
    (tmp_path / "rolls.csv").write_text(TABLE)
    yield tmp_path / "rolls.csv"
    sys.modules.pop("phyg.methods.incline", None)
    methods.cache_clear()


def test_in_the_terminal_a_report_and_a_comparison(run, table, tmp_path):
    assert "incline" in run("--help").out
    assert "--rise is missing" in run("incline", table, "--track=1.5").err
    for name, rise in (("a", "10cm"), ("b", "10.01cm")):
        done = run("incline", table, "--track=150cm", "--rise", rise, "--json")
        (tmp_path / f"{name}.json").write_text(done.out)
    run("incline", table, "--track=1.5", "--rise=0.1", "--report", tmp_path / "a.html")
    assert re.search(
        r"g from a slope.*g = \(9\.80 ±", (tmp_path / "a.html").read_text("utf-8"), re.S
    )

    consensus = phyg.compare([tmp_path / "a.json", tmp_path / "b.json"]).consensus
    # Half of each u(rise) = 1 % of g is shared, and each result has half of the weight.
    assert consensus["common"].u == pytest.approx(math.sqrt(2) * 0.5 * 0.5 * 0.098, rel=0.01)


def test_a_saved_result_of_a_method_that_is_gone_is_not_compared_in_silence(run, table, tmp_path):
    (saved,) = run("incline", table, "--track=1.5", "--rise=0.1", "--json").json
    (tmp_path / "a.json").write_text(json.dumps(saved | {"method": "spring"}))
    assert "unknown_method" in [one["code"] for one in phyg.compare(tmp_path / "a.json").warnings]


def test_in_the_app(app, visit, table):
    form = {"data": {"method": "incline", **OPTIONS}, "files": {"file": ("a.csv", TABLE)}}
    reply = httpx.post(f"{app}/measure", **form, trust_env=False, timeout=60)
    assert reply.json()["full"]["value"] == pytest.approx(9.8, abs=1e-3)

    page = visit(app, 1400)
    page.locator("#files").set_input_files(table)
    expect(page.locator("#grid")).to_be_visible()
    page.locator("#method").select_option("incline")
    page.get_by_label("Track").fill("150 cm")
    page.get_by_label("Rise").fill("10 cm")
    page.keyboard.press("Enter")
    expect(page.locator("#full")).to_contain_text("g = (9.80 ±")
    expect(page.locator("#budget")).to_contain_text("rise")

    page.locator("#new").click()
    page.locator("[data-method=incline]").get_by_text("Type a table").click()
    for label, text in {"row 2, column 1": TIME - 0.01, "row 2, column 2": TIME + 0.01}.items():
        page.get_by_label(label).fill(f"{text:.5f}")
    for label, text in {"Track": "150 cm", "Rise": "10 cm"}.items():
        page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#list button").first).to_contain_text("2. (9.80 ±")


def test_as_a_round_of_a_class(lesson, visit):
    lesson.begin("incline")
    assert lesson.upload("Ada", TABLE.encode(), **OPTIONS).status_code == 200
    student, board = visit(lesson.join), visit(lesson.teacher, 1400)
    for label, text in {"Your name": "Bruno", "Track": "1.5", "Rise": "10cm"}.items():
        student.get_by_label(label).fill(text)
    for line, time in enumerate((TIME - 0.02, TIME + 0.02), start=2):
        student.get_by_label(f"row {line}, column 1", exact=True).fill(f"{time:.4f}")
    student.get_by_role("button", name="Send the table").click()
    expect(board.locator("#count")).to_contain_text("results: 2")
    assert lesson.values() == pytest.approx({"Ada": -0.006, "Bruno": -0.006}, abs=1e-3)
    assert phyg.compare(lesson.folder, reference=lesson.G).to_dict() == lesson.results()
