"""A class survives the mistakes of its students and of its teacher."""

import csv
import io
import json
import math
import shutil

import pytest

from phyg import InputError, compare
from phyg.simulation.examples import example
from phyg.web.classroom import captures
from tests.exports import STORED

G = 9.806
ADA, BRUNO, NEW = "a" * 16, "b" * 16, "n" * 16


def ten_swings(length, timed=10):
    return f"{timed * 2 * math.pi * math.sqrt(length / G):.2f}"


def student(lesson, token, path, **fields):
    headers = {"X-Phyg-Token": token}
    return lesson.http.post(f"{lesson.join}/{path}", data=fields, headers=headers).json()


def send(lesson, name, token, length, *, true=None, timed=10, **more):
    """One time of a pendulum whose `true` length may not be the stated one."""
    fields = {"swings": "10", "time_u": "0.02", "times": ten_swings(true or length, timed), **more}
    return student(lesson, token, "upload", name=name, length=str(length), **fields)


def me(lesson, token):
    return lesson.http.get(f"{lesson.join}/me", headers={"X-Phyg-Token": token}).json()["entry"]


def teacher(lesson, path, **fields):
    lesson.http.post(f"{lesson.teacher}/{path}", data=fields).raise_for_status()


def board(lesson):
    return lesson.http.get(f"{lesson.teacher}/state").json()


def counted(lesson):
    """The names that have weight. The folder must say the same, to the last digit."""
    data = lesson.results()
    if data["consensus"]:
        assert compare(lesson.folder, reference=G).to_dict()["results"] == data["results"]
    return [result["name"] for result in data["results"] if result["weight"]]


def lengths(lesson, place=0):
    return [swing["length"] for swing in lesson.results()["results"][place]["swings"]]


def reopened(lesson, open_lesson):
    lesson.stack.close()
    return open_lesson()


@pytest.fixture
def five(open_lesson):
    """Ada has counted nine swings as ten."""
    lesson = open_lesson(method="pendulum")
    send(lesson, "Ada", ADA, 1.0, timed=9)
    for name, length in {"B": 0.6, "C": 0.8, "D": 1.2, "E": 1.4}.items():
        send(lesson, name, name * 16, length)
    return lesson


def test_a_miscount_is_set_aside_with_its_cause_until_it_is_corrected(five):
    assert counted(five) == ["B", "C", "D", "E"]
    assert board(five)["entries"][0]["brief"] == "set aside"
    assert board(five)["full"]["agrees"]
    remark = me(five, ADA)["remark"]
    assert "set aside" in remark and 0 < remark.index("swing") < remark.index("cm too short")
    student(five, ADA, "tries/0/correct", length="1", swings="9")
    assert counted(five) == ["Ada", "B", "C", "D", "E"] and me(five, ADA)["remark"] is None
    assert five.values()["Ada"] == pytest.approx(0, abs=0.03)


def test_the_teacher_overrules_in_one_round_and_a_wide_interval_gets_no_tick(five, open_lesson):
    teacher(five, "entries/1/rounds/1/use")
    teacher(five, "entries/2/rounds/1/leave")
    lesson = reopened(five, open_lesson)
    assert counted(lesson) == ["Ada", "C", "D", "E"]
    full = board(lesson)["full"]
    assert abs(full["together"]["value"] - G) < full["together"]["U"]
    assert full["agrees"] is None and "too wide" in full["verdict"]
    assert "teacher has left" in me(lesson, "B" * 16)["remark"]
    (saved := lesson.folder.parent / "saved.json").write_text(json.dumps(lesson.results()))
    assert [one.entry.name for one in compare(saved).counted] == ["Ada", "C", "D", "E"]
    lesson.begin("still")
    lesson.upload("B", lesson.export(), "B" * 16)
    assert counted(lesson) == ["B"]


def test_with_every_result_left_out_there_is_no_consensus(lesson):
    lesson.upload("Ada", lesson.export(), ADA)
    teacher(lesson, "entries/1/rounds/1/leave")
    assert board(lesson)["full"]["together"] is None and counted(lesson) == []
    assert "left out" in lesson.http.get(f"{lesson.teacher}/table.csv").text
    assert lesson.http.get(f"{lesson.teacher}/report.html").status_code == 422
    with pytest.raises(InputError, match="nothing to compare"):
        compare(lesson.folder)


def test_two_groups_that_type_the_same_times_are_two_results(open_lesson):
    lesson = open_lesson(method="pendulum")
    for name, token in (("Ada", ADA), ("Bruno", BRUNO)):
        send(lesson, name, token, 1.0, times="20.1 20.0 20.2")
    assert counted(lesson) == ["Ada", "Bruno"]


@pytest.mark.parametrize(
    ("path", "fields"),
    [
        ("rounds", {"method": "drop"}),
        ("rounds/1/reopen", {}),
        ("entries/1/name", {"name": "Eve"}),
        ("entries/1/rounds/2/leave", {}),
        ("entries/2/merge/1", {}),
        ("entries/1/tries/1/leave", {}),
        ("entries/2/refuse", {}),
        ("entries/1", None),
    ],
)
def test_each_action_is_undone_and_redone_across_a_restart(open_lesson, path, fields):
    def state():
        shown = board(lesson)
        return lesson.results(), shown["entries"], shown["rounds"], shown["requests"]

    lesson = open_lesson()
    lesson.upload("Ada", lesson.export(seconds=2), ADA)
    lesson.begin("pendulum")
    send(lesson, "Ada", ADA, 0.6)
    send(lesson, "Bruno", BRUNO, 1.2)
    student(lesson, BRUNO, "earlier", name="Ada")
    before = state()
    verb = "DELETE" if fields is None else "POST"
    lesson.http.request(verb, f"{lesson.teacher}/{path}", data=fields).raise_for_status()
    after = state()
    assert after != before
    lesson = reopened(lesson, open_lesson)
    teacher(lesson, "undo")
    assert state() == before and me(lesson, BRUNO)["name"] == "Bruno"
    teacher(lesson, "redo")
    assert state() == after


def test_an_undo_keeps_what_students_sent_meanwhile(lesson):
    lesson.upload("Ada", lesson.export(0.1), ADA)
    lesson.upload("Bruno", lesson.export(0.2, 1), BRUNO)
    teacher(lesson, "entries/2/name", name="B.")
    lesson.http.delete(f"{lesson.teacher}/entries/1")
    lesson.upload("Ada", lesson.export(-0.1, 2), NEW)
    lesson.upload("Bruno", lesson.export(-0.2, 3), BRUNO)
    for _ in range(3):  # once too often
        teacher(lesson, "undo")
    assert lesson.values() == pytest.approx({"Ada (2)": 0.1, "Bruno": -0.2, "Ada": -0.1}, abs=0.01)


def test_a_round_begun_by_mistake_goes_with_its_results_and_can_come_back(open_lesson):
    lesson = open_lesson()
    lesson.upload("Ada", lesson.export(0.1), ADA)
    lesson.begin("pendulum")
    send(lesson, "Ada", ADA, 1.0)
    assert "has results: 1" in board(lesson)["undo_warning"]
    teacher(lesson, "undo")
    lesson.upload("Bruno", lesson.export(0.2, 1), BRUNO)
    assert counted(lesson) == ["Ada", "Bruno"] and lesson.results()["rounds"] == []
    lesson = reopened(lesson, open_lesson)
    teacher(lesson, "redo")
    assert [len(one["results"]) for one in lesson.results()["rounds"]] == [2, 1]


def test_undoing_a_round_ends_its_live_captures(lesson, phone):
    captures.connect(lesson.room, "Ada", ADA, phone(0.1).address)
    lesson.until(lesson.values)
    lesson.begin("still")
    lesson.until(lesson.values)
    teacher(lesson, "undo")
    lesson.until(lambda: all(job.state == "finished" for job in lesson.room.jobs))
    assert counted(lesson) == ["Ada"] and len(lesson.room.listing(1).attempts) == 1


def test_start_all_stop_all_and_adding_a_phone_are_undone(lesson, phone):
    server = phone(0.1)
    teacher(lesson, "phones", name="Ada", address=server.address)
    lesson.until(lesson.values)
    teacher(lesson, "stop")
    lesson.until(lambda: lesson.states() == ["done"])
    first = lesson.results()
    teacher(lesson, "start")
    lesson.until(lambda: lesson.room.listing(1).parts(1, "unused"))
    teacher(lesson, "undo")
    assert lesson.results() == first and lesson.states() == ["done"]
    teacher(lesson, "undo")
    lesson.until(lambda: server.phone.commands.count("start") == 3)
    teacher(lesson, "undo")
    assert lesson.states() == []
    lesson.until(lambda: server.phone.commands[-1] == "stop")


def test_a_late_group_sends_to_a_reopened_round_while_the_others_go_on(lesson):
    lesson.upload("Ada", lesson.export(0.1), ADA)
    lesson.begin("pendulum")
    late = lambda: lesson.upload("Bruno", lesson.export(0.2, 1), BRUNO, round="1")  # noqa: E731
    assert "not open" in late().text
    teacher(lesson, "rounds/1/reopen")
    assert late().is_success
    send(lesson, "Ada", ADA, 1.0)
    names = [[one["name"] for one in each["results"]] for each in lesson.results()["rounds"]]
    assert names == [["Ada", "Bruno"], ["Ada"]]
    teacher(lesson, "rounds/1/close")
    assert "not open" in student(lesson, BRUNO, "tries/0/leave")["error"]["message"]


def test_a_new_browser_gets_an_entry_only_with_the_teachers_consent(open_lesson):
    def report(token):
        return lesson.http.get(f"{lesson.join}/rounds/1/report.html", params={"token": token})

    lesson = open_lesson()
    lesson.upload("Ada", lesson.export(0.1), ADA)
    assert "Nobody else" in student(lesson, NEW, "earlier", name="Eve")["error"]["message"]
    for token in (BRUNO, NEW):
        student(lesson, token, "earlier", name="ada")
        assert me(lesson, token)["result"] is None and report(token).status_code == 404
    teacher(lesson, "entries/2/refuse")
    (request,) = board(lesson)["requests"]
    teacher(lesson, f"entries/{request['id']}/merge/{request['into']}")
    lesson = reopened(lesson, open_lesson)
    assert "(9.91 ± 0.38)" in report(NEW).text and report(BRUNO).status_code == 404
    lesson.upload("ada", lesson.export(0.2), NEW)
    assert lesson.values() == pytest.approx({"Ada": 0.2}, abs=0.01) and lesson.states() == ["done"]
    assert me(lesson, ADA)["name"] == "Ada"


def test_a_student_corrects_her_own_name_and_nobody_elses(lesson):
    lesson.upload("Aad", lesson.export(0.1), ADA)
    lesson.upload("Bruno", lesson.export(0.2, 1), BRUNO)
    student(lesson, ADA, "name", name="Ada")
    student(lesson, BRUNO, "name", name="Ada")
    student(lesson, NEW, "name", name="Eve")
    lesson.upload("Ada", lesson.export(-0.1, 2), ADA)
    assert lesson.values() == pytest.approx({"Ada": -0.1, "Ada (2)": 0.2}, abs=0.01)


def test_a_merge_counts_the_finished_lengths_of_both_entries(open_lesson):
    lesson = open_lesson(method="pendulum")
    send(lesson, "Ada", ADA, 0.5)
    send(lesson, "Ada L", NEW, 1.5)
    teacher(lesson, "entries/2/merge/1")
    assert counted(lesson) == ["Ada"] and lengths(lesson) == [0.5, 1.5]


def test_a_merge_joins_lengths_and_a_capture_under_way_follows_it(open_lesson, phone):
    lesson = open_lesson(method="pendulum")
    lesson.upload("Ada", example("pendulum").encode(), ADA, length="1")
    server = phone(experiment="gyroscope", motion="pendulum", length=0.5)
    captures.connect(lesson.room, "Ada L", NEW, server.address, {"length": "0.5"})
    lesson.until(lambda: len(lesson.values()) == 2)
    teacher(lesson, "entries/2/merge/1")
    lesson.until(lambda: lesson.states() == ["done"])
    assert counted(lesson) == ["Ada"] and lengths(lesson) == [1, 0.5]


def test_undoing_a_merge_gives_the_phone_back(lesson, phone):
    lesson.upload("Ada", lesson.export(0.1, seconds=2), ADA)
    captures.connect(lesson.room, "Eve", NEW, phone(-0.2).address)
    lesson.until(lambda: len(lesson.values()) == 2)
    teacher(lesson, "entries/2/merge/1")
    assert lesson.states() == ["measuring"]
    teacher(lesson, "undo")
    assert lesson.states() == ["done", "measuring"]
    teacher(lesson, "stop")
    lesson.until(lambda: lesson.states() == ["done", "done"])
    assert lesson.values() == pytest.approx({"Ada": 0.1, "Eve": -0.2}, abs=0.01)
    assert lesson.room.entry(1).address is None


def test_a_second_length_joins_the_first_and_their_shared_error_drops_out(open_lesson):
    lesson = open_lesson(method="pendulum")
    send(lesson, "Ada", ADA, 0.53, true=0.5)
    assert lesson.values()["Ada"] == pytest.approx(0.06 * G, abs=0.05)
    send(lesson, "Ada", ADA, 1.53, true=1.5)
    lesson = reopened(lesson, open_lesson)
    assert counted(lesson) == ["Ada"] and lengths(lesson) == [0.53, 1.53]
    assert lesson.values()["Ada"] == pytest.approx(0, abs=0.06)


def test_a_repeat_or_a_corrected_length_replaces_and_can_be_taken_back(open_lesson):
    lesson = open_lesson(method="pendulum")
    send(lesson, "Ada", ADA, 0.5)
    send(lesson, "Ada", ADA, 1.02, true=1.2)
    send(lesson, "Ada", ADA, 1.2)  # the same time
    send(lesson, "Ada", ADA, 0.5, true=0.502)
    assert lengths(lesson) == [1.2, 0.5]
    assert [one["counts"] for one in me(lesson, ADA)["tries"]] == [False, False, True, True]
    student(lesson, ADA, "tries/0/use")
    student(lesson, ADA, "tries/2/leave")
    assert [one["counts"] for one in me(lesson, ADA)["tries"]] == [True, False, False, False]
    assert student(lesson, ADA, "tries/9/use")["error"]["code"] == "no_entry"
    assert student(lesson, NEW, "tries/0/leave")["error"]["code"] == "not_found"


def test_what_cannot_be_combined_is_kept_and_harms_nothing(open_lesson):
    lesson = open_lesson(method="pendulum")
    send(lesson, "Ada", ADA, 0.5)
    entry = send(lesson, "Ada", ADA, 1.2, timed=20, swings="20")["entry"]
    assert entry["refused"] and "They differ in `swings`" in entry["message"]
    assert lengths(lesson) == [0.5]
    student(lesson, ADA, "tries/0/leave")
    student(lesson, ADA, "tries/1/use")
    assert lengths(lesson) == [1.2]


def test_a_typed_table_keeps_its_own_lengths_and_replaces_its_earlier_version(open_lesson):
    def type_in(*rows, **fields):
        table = "length (m);t1 (s)\n" + "".join(f"{x};{ten_swings(true)}\n" for x, true in rows)
        return lesson.upload("Ada", table.encode(), ADA, "table.csv", swings="10", **fields)

    lesson = open_lesson(method="pendulum")
    type_in((0.7, 0.75), length="2")
    assert lengths(lesson) == [0.7]
    type_in((0.5, 0.5), (1.2, 1.2), corrects="0")
    assert lengths(lesson) == [0.5, 1.2]
    recorded = lesson.upload("Ada", example("pendulum").encode(), ADA, length="1").json()
    assert "One is a whole table" in recorded["entry"]["message"]
    assert lengths(lesson) == [0.5, 1.2]


def test_live_lengths_add_up_and_start_all_never_reuses_a_length(open_lesson, phone):
    lesson = open_lesson(method="pendulum")
    for length in (0.5, 1.1):
        server = phone(experiment="gyroscope", motion="pendulum", length=length, speed=12)
        student(lesson, ADA, "phone", name="Ada", length=str(length))
        lesson.until(lambda: lesson.states() == ["done"])
    teacher(lesson, "start")
    assert lesson.states() == ["done"] and server.phone.commands == ["start", "stop"]
    assert counted(lesson) == ["Ada"] and lengths(lesson) == [0.5, 1.1]
    assert lesson.values()["Ada"] == pytest.approx(0, abs=0.05)


def test_the_line_has_its_slope_from_the_results_that_count(five):
    line = board(five)["chart"]["line"]
    assert line["slope"] == pytest.approx(4 * math.pi**2 / G, rel=0.005)
    assert abs(line["intercept"]) < 0.01
    assert line["words"][0].startswith("slope = (4.0") and "4.026 s²/m" in line["words"][1]


def test_the_spreadsheet_has_lengths_periods_and_offsets_after_the_released_columns(open_lesson):
    lesson = open_lesson(method="poses")
    lesson.upload("Ada", example("poses").encode(), ADA)
    offset = lesson.results()["results"][0]["offset"]["vector"][2]
    lesson.begin("pendulum")
    send(lesson, "Ada", ADA, 0.5, times="14.0 14.1 14.5")
    send(lesson, "Ada", ADA, 1.0, times="20.1")
    text = lesson.http.get(f"{lesson.teacher}/table.csv").content.decode("utf-8-sig")
    header, turned, _, swung, _ = csv.reader(io.StringIO(text))
    trials = ["length 1 (m)", "period 1 (s)", "length 2 (m)", "period 2 (s)"]
    assert header[14:] == ["note", "round", "offset, face up (m/s²)", *trials]
    assert float(turned[16]) == pytest.approx(offset) and turned[17:] == [""] * 4
    assert list(map(float, swung[17:])) == pytest.approx([0.5, 1.42, 1.0, 2.01])


def test_the_classs_report_is_of_the_last_round_with_results(five):
    five.begin("still")
    page = five.http.get(f"{five.teacher}/report.html").text
    assert "Round 1: pendulum" in page and "These do not count: Ada." in page


def test_a_folder_of_the_second_format_resumes_whole_and_goes_on(open_lesson, tmp_path):
    folder = shutil.copytree(STORED / "class-2", tmp_path / "class")
    index = json.loads((folder / "class.json").read_text())
    held = {"round": 1, "files": ["recordings/003-1/a.csv"], "options": {}, "held": True}
    index["entries"][0]["attempts"].append(held)
    (folder / "class.json").write_text(json.dumps(index))
    (folder / "recordings/003-1").mkdir()
    (folder / "recordings/003-1/a.csv").write_text(example("still"))
    before = compare(folder, reference=G).to_dict()
    lesson = reopened(open_lesson(), open_lesson)
    assert json.loads((folder / "class.json").read_text())["format"] == "phyg.class/3"
    assert lesson.results() == before and lesson.join.endswith("/testcode")
    assert [one.files[0] for one in lesson.room.listing(1).parts(1, "held")] == held["files"]
    student(lesson, BRUNO, "upload", name="Bruno", length="1.3", swings="10", times=ten_swings(1.3))
    assert lengths(lesson, 1) == [0.8, 0.8, 0.8, 1.3]


def test_a_stored_folder_of_the_third_format_resumes_with_its_history(open_lesson, tmp_path):
    shutil.copytree(STORED / "class-3", tmp_path / "class")
    lesson = open_lesson()
    assert counted(lesson) == ["Ada"] and lengths(lesson) == [0.5, 1.5]
    teacher(lesson, "undo")  # Bruno was left out
    assert counted(lesson) == ["Ada", "Bruno"]


def test_a_damaged_history_is_named(open_lesson):
    lesson = open_lesson()
    lesson.begin("poses")
    lesson.stack.close()
    history = json.loads((lesson.folder / "history.json").read_text())
    (lesson.folder / "history.json").write_text(json.dumps(history | {"done": [{}]}))
    with pytest.raises(InputError, match=r"history\.json is damaged"):
        open_lesson()


def test_the_phones_of_a_large_class_share_its_polls(lesson, phone, monkeypatch):
    monkeypatch.setattr(captures, "_MOST_POLLS", 2)
    for name, token in (("Ada", ADA), ("Bruno", BRUNO)):
        captures.connect(lesson.room, name, token, phone().address)
    lesson.until(lambda: [job.period() for job in lesson.room.jobs] == [1.0, 1.0])
