"""The pages take every option, show the right figures, and are never left stuck."""

import json
import math

import httpx
import pytest

from phyg import compare
from phyg.live import job
from phyg.simulation.examples import example
from phyg.web import limits
from phyg.web.classroom import captures
from tests.exports import STORED

ADA = "a" * 16
PAGE = {"X-Phyg-Page": "1", "X-Phyg-Token": ADA}


def post(url, content=None, headers=None, **fields):
    files = {"file": ("a.csv", content)} if content else None
    return httpx.post(url, files=files, data=fields, headers=headers, trust_env=False, timeout=60)


def test_the_period_on_the_pages_is_the_mean(app, open_lesson):
    times, options = b"t (s)\n14.0\n14.1\n14.5\n", {"length": "0.5", "swings": "10"}
    item = post(f"{app}/items", times).json()["item"]["id"]
    answers = post(f"{app}/items/{item}", **options).json()["result"]["answers"]
    assert answers["textbook"].startswith(f"g = ({4 * math.pi**2 * 0.5 / 1.42**2:.2f} ±")

    lesson = open_lesson(method="pendulum")
    shown = lesson.upload("Ada", times, ADA, **options).json()["entry"]["result"]
    assert shown["basic"].startswith("(1.420 ±")
    (row,) = lesson.http.get(f"{lesson.teacher}/state").json()["entries"]
    assert row["points"] == [[0.5, pytest.approx(1.42**2)]]


@pytest.mark.parametrize("route", ["upload", "phone"])
def test_a_refused_length_leaves_nobody_stuck(open_lesson, route):
    lesson, swing = open_lesson(method="pendulum"), example("pendulum").encode()
    lesson.upload("Ada", swing, ADA, length="1")
    content = swing if route == "upload" else None
    for name in ("Ada", "Bruno"):
        reply = post(
            f"{lesson.join}/{route}", content, {"X-Phyg-Token": ADA}, name=name, length="97"
        )
        assert reply.json()["error"]["code"] == "out_of_range"
    assert lesson.states() == ["done"]


@pytest.mark.parametrize("failing", ["Phone", "Capture", "Preview"])
def test_a_fault_of_phygs_own_ends_a_live_measurement(lesson, phone, monkeypatch, failing):
    address = phone().address
    with monkeypatch.context() as patch:
        patch.setattr(job, failing, lambda *_, **__: 1 / 0)
        captures.connect(lesson.room, "Ada", ADA, address)
        lesson.until(lambda: lesson.states() == ["refused"])
    lesson.http.post(f"{lesson.teacher}/start")
    assert lesson.until(lesson.values) == pytest.approx({"Ada": 0}, abs=0.01)


def test_an_upload_takes_every_option_and_keeps_it(open_lesson):
    lesson = open_lesson()
    in_g = "t,x,y,z\n" + "".join(f"{i / 100},0,0,{1 + (-1) ** i / 1000}\n" for i in range(600))
    assert lesson.upload("Ada", in_g.encode(), ADA).json()["error"]["needs"] == ["unit"]
    lesson.upload("Ada", in_g.encode(), ADA, unit="g", gain="1%", end="4000ms", latitude="0")
    files = {
        "file": ("a.csv", lesson.export()),
        "calibration": (STORED / "calibration-1.json").read_bytes(),
    }
    lesson.http.post(f"{lesson.join}/upload", data={"name": "Bruno"}, files=files)
    before = lesson.results()
    ada, bruno = before["results"]
    assert ada["full"]["value"] == pytest.approx(9.80665, abs=1e-4)
    assert ada["options"] == {"end": 4, "gain": 1, "unit": "g", "reference": lesson.G}
    assert bruno["calibration"]

    lesson.stack.close()
    assert json.loads((lesson.folder / "class.json").read_text())["format"] == "phyg.class/3"
    assert open_lesson().results() == before == compare(lesson.folder, reference=lesson.G).to_dict()


def test_a_round_of_falls_takes_times_with_their_unit(open_lesson):
    lesson = open_lesson(method="drop")
    post(f"{lesson.join}/upload", name="Ada", times="451 ms 453ms", height="100cm")
    assert lesson.values()["Ada"] + lesson.G == pytest.approx(2 / 0.452**2, rel=1e-4)


def test_a_page_reads_labels_and_a_program_reads_keywords(app):
    table = example("table").encode()
    assert "`swings=10`" in post(f"{app}/measure", table).json()["error"]["message"]
    item = post(f"{app}/items", table, PAGE).json()["item"]["id"]
    refusal = post(f"{app}/items/{item}", None, PAGE).json()["refusal"]["message"]
    assert '"Full swings in each time" = 10' in refusal


def test_the_route_for_programs_keeps_nothing(app, monkeypatch):
    times = b"t (s)\n2.00\n2.02\n"
    monkeypatch.setattr(limits, "MAX_ENTRIES", 2)
    monkeypatch.setattr(limits, "MAX_STORED", 2 * len(times))
    for _ in range(4):
        result = post(f"{app}/measure", times, length="1", coverage="99", time_u="10ms").json()
        assert result["full"]["value"] == pytest.approx(4 * math.pi**2 / 2.01**2, rel=1e-3)
        assert result["full"]["p"] == 0.99
    assert httpx.get(f"{app}/items", trust_env=False).json()["list"] == []
