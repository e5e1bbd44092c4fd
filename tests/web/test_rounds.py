"""A lesson in rounds."""

import json
import math
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from phyg.acquisition.live.address import USUAL_PORTS
from phyg.acquisition.live.phone import Phone, Terms
from phyg.saving import replace_files
from phyg.simulation.examples import example
from phyg.web import limits
from phyg.web.classroom import captures
from tests.web.test_browser import type_table

ADA, BRUNO = "a" * 16, "b" * 16


def by_round(data):
    return [
        (one["method"], [result["name"] for result in one["results"]]) for one in data["rounds"]
    ]


def test_three_rounds_are_kept_resumed_and_compared(open_lesson, run, tmp_path):
    lesson = open_lesson()
    lesson.upload("Ada", lesson.export(0.1), ADA)
    lesson.begin("pendulum")
    lesson.begin("poses")  # the round that nobody used is not kept
    refusal = lesson.upload("Ada", lesson.export(), ADA).json()["error"]["message"]
    assert "not what this round measures" in refusal
    lesson.upload("Ada", example("poses").encode(), ADA)
    lesson.begin("pendulum")
    swing = example("pendulum").encode()
    assert lesson.upload("Ada", swing, ADA).json()["error"]["needs"] == ["length"]
    lesson.upload("Ada", swing, ADA, length="1.0")
    typed = {"name": "Bruno", "times": "17,9 18,0 17,9", "swings": "10", "length": "80cm"}
    lesson.http.post(f"{lesson.join}/upload", data=typed)
    before = lesson.results()
    assert by_round(before) == [
        ("still", ["Ada"]),
        ("poses", ["Ada"]),
        ("pendulum", ["Ada", "Bruno"]),
    ]
    assert lesson.values()["Bruno"] + lesson.G == pytest.approx(
        3.2 * math.pi**2 / 1.7933**2, rel=1e-3
    )
    assert len(lesson.http.get(f"{lesson.teacher}/table.csv").text.splitlines()) == 1 + 4 + 3
    lesson.stack.close()
    assert json.loads((lesson.folder / "class.json").read_text())["format"] == "phyg.class/3"
    options = ["--reference", lesson.G, "--report", tmp_path / "r.html"]
    compared = run("compare", lesson.folder, *options, "--json").json[0]
    assert [one["consensus"] for one in compared["rounds"]] == [
        one["consensus"] for one in before["rounds"]
    ]
    assert (
        run("compare", lesson.folder, "--round=2", "--json").json[0]["results"][0]["method"]
        == "poses"
    )
    assert open_lesson().results() == before


def test_a_folder_of_the_first_format_resumes_as_one_round_at_rest(open_lesson, tmp_path):
    folder = tmp_path / "class"
    (folder / "recordings/001-1").mkdir(parents=True)
    (folder / "recordings/001-1/a.csv").write_text(example("still"))
    entries = [
        {"id": 1, "name": "Ada", "file": "recordings/001-1/a.csv"},
        {"id": 2, "name": "Bruno", "file": None},
    ]
    (folder / "class.json").write_text(json.dumps({"format": "phyg.class/1", "entries": entries}))
    lesson = open_lesson(method="poses")
    assert by_round(lesson.results()) == [("still", ["Ada"]), ("poses", [])]
    assert lesson.states() == ["idle", "idle"]


def test_a_much_shorter_retry_waits_for_the_teacher(open_lesson):
    lesson = open_lesson()
    lesson.upload("Ada", lesson.export(0.1, seconds=20), ADA)
    assert lesson.upload("Ada", lesson.export(-0.1, seconds=3), ADA).json()["entry"]["held"]
    lesson.stack.close()
    lesson = open_lesson()
    assert lesson.values()["Ada"] == pytest.approx(0.1, abs=0.01)
    lesson.http.post(f"{lesson.teacher}/entries/1/accept")
    assert lesson.values()["Ada"] == pytest.approx(-0.1, abs=0.01)


def test_start_all_and_stop_all_by_mistake_change_no_result(lesson, phone):
    address = phone(speed=1).address
    lesson.upload("Ada", lesson.export(0.1, seconds=40), ADA)
    captures.connect(lesson.room, "Ada", ADA, address)
    lesson.until(lambda: lesson.room.listing(1).parts(1, "held"))
    assert lesson.values()["Ada"] == pytest.approx(0.1, abs=0.01)
    lesson.http.post(f"{lesson.teacher}/stop")
    lesson.until(lambda: lesson.states() == ["done"])
    assert lesson.values()["Ada"] == pytest.approx(0.1, abs=0.01)


def test_a_student_gets_their_own_report_and_nobody_elses(lesson):
    lesson.upload("Ada", lesson.export(0.1), ADA)

    def get(name, token):
        return lesson.http.get(
            f"{lesson.join}/rounds/1/{name}", params={"token": token} if token else {}
        )

    assert "(9.91 ± 0.38)" in get("report.html", ADA).text
    assert get("histogram.png", ADA).content.startswith(b"\x89PNG")
    assert [get("report.html", token).status_code for token in (BRUNO, None)] == [404, 404]


def test_hidden_names_stay_hidden_in_refusals_and_warnings(lesson):
    lesson.upload("Ada", b"Lovelace,x\n1,2\n", ADA, "Lovelace.csv")
    lesson.begin("pendulum")
    short = "\n".join(example("pendulum").splitlines()[:900]).encode()
    assert "Lovelace" in lesson.upload("Bruno", short, BRUNO, "Lovelace.csv", length="1").text
    lesson.upload("Ada", b"nothing", ADA, "Lovelace.csv", length="1")
    for entry in (1, 2):
        assert (
            "Lovelace"
            not in lesson.http.get(f"{lesson.teacher}/state?anonymous=true&entry={entry}").text
        )


def test_the_wrong_experiment_is_started_once_and_leaves_no_folder(lesson, phone):
    server = phone(experiment="linear_acceleration", app=(1, 1, 5))
    captures.connect(lesson.room, "Ada", ADA, server.address)
    lesson.until(lambda: lesson.states() == ["wrong"])
    for _ in range(2):
        error = lesson.room.entry(1).job.error
        lesson.until(lambda error=error: lesson.room.entry(1).job.error is not error)
    assert server.phone.commands == ["start", "stop"]
    server.phone.open_experiment("accelerometer")
    lesson.until(lesson.values)
    assert len(list((lesson.folder / "recordings").iterdir())) == 1


def test_a_backlog_is_fetched_in_parts_and_a_flood_is_refused(phone):
    server = phone(speed=2000)
    server.phone.press_play()
    while len(server.phone.readings()) < 5000:
        pass
    server.phone.press_pause()
    readings = server.phone.readings()
    with Phone(server.address, _terms=Terms(largest_reply=16 * len(readings))) as client:
        np.testing.assert_allclose(
            client._link.rows(client._experiment, None).rows, readings, rtol=1e-7
        )
    with (
        Phone(server.address, _terms=Terms(largest_reply=5000)) as client,
        pytest.raises(ValueError, match="MB"),
    ):
        client._link.rows(client._experiment, None)


def test_connections_beyond_the_limit_do_not_end_the_server(lesson, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONNECTIONS", 5)
    with ExitStack() as stack:
        address = ("127.0.0.1", urlsplit(lesson.join).port)
        sockets = [stack.enter_context(socket.create_connection(address, 30)) for _ in range(6)]
        assert sockets[-1].recv(1) == b""
    monkeypatch.undo()
    assert lesson.states() == []


def test_a_file_that_is_locked_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals, really = [PermissionError(), PermissionError()], Path.replace

    def replace(draft, path):
        if refusals:
            raise refusals.pop()
        return really(draft, path)

    monkeypatch.setattr(Path, "replace", replace)
    replace_files({tmp_path / "a": b"new"})
    assert (tmp_path / "a").read_bytes() == b"new"


def test_the_newer_apps_port_is_tried():
    assert 8081 in USUAL_PORTS


def test_the_demo_plays_each_round(open_lesson):
    lesson = open_lesson(method="pendulum", demo=2)
    lesson.until(lambda: len(lesson.values()) == 2)
    assert [result["method"] for result in lesson.results()["results"]] == ["pendulum"] * 2
    lesson.begin("poses")
    lesson.until(
        lambda: (
            "↑" in lesson.http.get(f"{lesson.teacher}/state").text.encode().decode("unicode_escape")
        )
    )


def test_three_rounds_in_the_browser_with_a_kill_in_the_second(visit, phone, tmp_path):
    def start():
        command = [sys.executable, "-m", "phyg", "class", "--host=127.0.0.1", "--json", "--port=0"]
        process = subprocess.Popen(
            [*command, "--folder", tmp_path / "4B", "--reference=9.806", "--lang=en"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        stack.callback(process.communicate)
        stack.callback(process.kill)
        urls = json.loads(process.stdout.readline())
        return process, urls

    def begin(method):
        board.get_by_role("button", name="New round", exact=True).click()
        board.locator("#beginning").get_by_label(method).check()
        board.locator("#beginning").get_by_role("button", name="Start").click()
        expect(student.locator("#round")).to_contain_text(method)

    def add_phone(**fields):
        board.get_by_role("button", name="Add a phone").click()
        for name, value in {"address": live.address, "name": "Live", **fields}.items():
            board.locator(f"#adding [name={name}]").fill(value)
        board.keyboard.press("Enter")

    def send(name):
        with student.expect_file_chooser() as chooser:
            student.get_by_role("button", name="Upload an export").click()
        chooser.value.set_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": example(name).encode()}
        )

    live = phone(0.2, speed=8)
    with ExitStack() as stack:
        process, urls = start()
        board, student = visit(urls["teacher_url"], 1600), visit(urls["join_url"])
        add_phone()
        student.get_by_label("Your name").fill("Ada")
        send("still")
        expect(board.locator("#count")).to_contain_text("results: 2")
        board.get_by_role("button", name="Stop all").click()
        expect(board.locator("#roster [data-state=done]")).to_have_count(2)

        live.phone.open_experiment("accelerometer", "poses")
        begin("turned over")
        expect(board.locator("#roster")).to_contain_text("↑")
        send("poses")
        expect(board.locator("#roster [data-state=done]")).to_have_count(2)
        acknowledged = board.inner_text("#consensus")
        process.kill()
        expect(board.locator("#offline")).to_be_visible()
        start()
        expect(board.locator("#offline")).to_be_hidden()
        expect(board.locator("#consensus")).to_have_text(acknowledged)
        board.get_by_role("button", name="Offsets").click()
        expect(board.locator("#forest .bars .point")).to_have_count(2)

        live.phone.open_experiment("gyroscope", "pendulum")
        begin("pendulum")
        expect(board.locator("#roster")).to_contain_text("length?")
        add_phone(length="1")
        type_table(student, ["0.8", "17.9", "18.0", "17.95"])
        expect(board.locator("#roster [data-state=done]")).to_have_count(2)
        board.get_by_role("button", name="T²–L").click()
        expect(board.locator("#forest .scatterlayer .point")).to_have_count(2)
        board.get_by_role("button", name="All rounds").click()
        expect(board.locator("#forest g.ytick")).to_have_count(3)
        expect(student.locator("#downloads a")).to_have_count(9)
        board.close()
        student.close()
    visit.faults[:] = [fault for fault in visit.faults if "net::ERR_" not in str(fault)]  # the kill
