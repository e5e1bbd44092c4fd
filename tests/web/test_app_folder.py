"""The app's folder: nothing that was acknowledged is lost, and every change can be undone."""

import math
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.acquisition.stored.app_folder import StoredFile, Version
from phyg.web.app import folder as work_folder
from phyg.web.app.folder import WorkFolder
from phyg.web.app.serving import open_app
from phyg.web.app.workspace import Workspace
from tests.web.conftest import G, Lesson

DATA = Path(__file__).parents[2] / "data"
LENGTHS = (0.4, 0.7, 1.0, 1.3)


def table(g=G):
    """Ten swings of an ideal pendulum."""
    rows = [f"{length},{20 * math.pi * math.sqrt(length / g):.3f}\n" for length in LENGTHS]
    return "L (m),t (s)\n" + "".join(rows)


def bring(http, app, *contents, name="times.csv", **options):
    files = [("file", (name, content)) for content in contents]
    shown = http.post(f"{app}/items", files=files).json()
    return edit(http, app, shown["item"]["id"], **options) if options else shown


def edit(http, app, number, route="", **fields):
    parts = {name: (None, text) for name, text in fields.items()}
    return http.post(f"{app}/items/{number}{route}", files=parts or None).json()


def values(http, app):
    return [one["full"]["value"] for one in http.get(f"{app}/results.json").json()["results"]]


def test_a_kill_loses_nothing_and_the_old_address_works_again(http, start_app):
    process, app = start_app("--port", "0")
    bring(http, app, table(), swings="10", latitude="45°28'")
    edit(http, app, 1, table=table(9.7))
    before = edit(http, app, 1, "/writing", aim="To find g.")["item"]
    process.kill()
    process.wait()

    assert start_app()[1] == app
    assert http.get(f"{app}/items/1").json()["item"] == before | {"seen": ""}
    assert values(http, app) == pytest.approx([9.7], abs=0.03)
    assert edit(http, app, 1, "/undo")["item"]["writing"] == {}
    edit(http, app, 1, "/undo")
    assert values(http, app) == pytest.approx([G], abs=0.03)
    assert http.get(f"{app}/items/1/data").text == table()


def test_a_second_app_gives_the_page_of_the_first(app, run, tmp_path):
    done = run("app", "--json", "--folder", tmp_path / "work", "--host", "127.0.0.1")
    assert (done.status, done.json[0]["url"]) == (0, app)


def test_a_second_app_says_why_it_cannot(run, tmp_path, monkeypatch):
    monkeypatch.setattr(work_folder, "_STARTING_SECONDS", 0.1)
    with closing(WorkFolder(tmp_path)):
        done = run("app", "--folder", tmp_path, "--host", "127.0.0.1")
    assert done.status == 1 and "Another phyg is working in" in done.err


@pytest.mark.parametrize(
    "file, content, host, words",
    [
        ("phyg-app.json", '{"format": "phyg.app/2"}', "127.0.0.1", "from a newer phyg"),
        ("class.json", "{}", "127.0.0.1", "contains a class"),
        ("measurements", "a file", "127.0.0.1", "cannot be saved"),
        ("notes.txt", "", "my laptop", "not an IP address"),
    ],
)
def test_what_it_cannot_start_with(run, tmp_path, file, content, host, words):
    (tmp_path / file).write_text(content)
    done = run("app", "--folder", tmp_path, "--host", host, "--port", "0")
    assert done.status and words in " ".join(done.err.split())
    assert (tmp_path / file).read_text() == content


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[: len(text) // 2],
        lambda text: "",
        lambda text: text.replace("app-measurement/1", "app-measurement/2"),
        lambda text: text.replace('"files/', '"files/../../'),
        lambda text: text.replace('"swings": "10"', '"swings": 10'),
    ],
    ids=["cut", "empty", "newer", "outside", "mistyped"],
)
def test_a_damaged_measurement_harms_no_other_and_is_left_as_it_is(http, tmp_path, spoil):
    with open_app(tmp_path, 0, "127.0.0.1") as app:
        for g in (9.7, 9.9):
            bring(http, app, table(g), swings="10")
    file = tmp_path / "measurements" / "002.json"
    file.write_text(damaged := spoil(file.read_text("utf-8")), "utf-8")
    with open_app(tmp_path, 0, "127.0.0.1") as app:
        rows = bring(http, app, table(9.8), swings="10")["list"]
        assert ["damaged" in row for row in rows] == [False, True, False]
        assert values(http, app) == pytest.approx([9.7, 9.8], abs=0.03)
    assert file.read_text("utf-8") == damaged
    compared = phyg.compare(tmp_path).to_dict()
    assert (len(compared["results"]), len(compared["refused"])) == (2, 1)


def test_a_program_can_keep_its_result_and_compare_reads_the_folder(http, app, tmp_path):
    def measure(content, **fields):
        form = {"data": {"swings": "10", **fields}, "files": {"file": ("a.csv", content)}}
        return http.post(f"{app}/measure", **form)

    kept = [measure(table(g), keep="true").json() for g in (9.79, 9.82)]
    assert measure(table()).is_success and measure(table(), keep="false").is_success
    assert measure("no table", keep="true").status_code == 422
    assert measure(table(), keep="perhaps").status_code == 422
    assert http.get(f"{app}/results.json").json() == {"results": kept}
    assert len(list((tmp_path / "work" / "files").iterdir())) == 2

    bring(http, app, table(9.5), swings="10")
    http.delete(f"{app}/items/3")
    compared = phyg.compare(tmp_path / "work").to_dict()["results"]
    assert [one["full"]["value"] for one in compared] == [one["full"]["value"] for one in kept]


def test_a_removal_can_be_undone_until_it_is_deleted(http, app, tmp_path):
    rests = [Lesson.export(offset, seed) for seed, offset in enumerate((-0.1, 0, 0.1))]
    bring(http, app, *rests, name="Raw Data.csv")
    assert values(http, app) == pytest.approx([G - 0.1, G, G + 0.1], abs=0.01)
    for number in (1, 2):
        http.delete(f"{app}/items/{number}")
    edit(http, app, 1, "/restore")
    http.delete(f"{app}/removed")
    assert edit(http, app, 2, "/restore")["error"]["code"] == "no_entry"
    assert edit(http, app, 3, k="2")["result"]  # it came in one upload with the deleted one
    assert values(http, app) == pytest.approx([G - 0.1, G + 0.1], abs=0.01)
    for route in ("items/1", "items/3", "removed"):
        http.delete(f"{app}/{route}")
    assert not list((tmp_path / "work").rglob("*.csv"))


def test_old_edits_are_cleared_away_but_never_the_data(http, app, tmp_path, monkeypatch):
    monkeypatch.setattr("phyg.web.app.workspace._UNDO_STEPS", 1)
    bring(http, app, table(), swings="10")
    for g in (9.6, 9.7, 9.9):
        edit(http, app, 1, table=table(g))
    kept = {file.read_text() for file in (tmp_path / "work").rglob("*.csv")}
    assert kept == {table(), table(9.7), table(9.9)}


def test_a_change_that_cannot_be_saved_is_refused(http, app, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    bring(http, app, table(), swings="10")
    with monkeypatch.context() as patch:
        patch.setattr(work_folder, "replace_files", full_disk)
        assert "No space left" in edit(http, app, 1, swings="20")["error"]["message"]
    assert http.get(f"{app}/items/1").json()["item"]["options"] == {"swings": "10"}


def test_only_a_place_that_worked_is_handed_on(http, app):
    bring(http, app, table(), swings="10", latitude="45.46° N")
    assert (
        bring(http, app, table(), swings="10", latitude="Milan")["refusal"]["about"] == "latitude"
    )
    assert bring(http, app, table())["item"]["options"] == {"latitude": "45.46° N"}


@pytest.mark.parametrize(
    "fields, offered",
    [
        ({"length": "97"}, ["97 m? Use 97 cm"]),
        ({"length": "1000 m"}, ["1000 m? Use 1000 mm"]),
        ({"length": "1", "length_u": "2"}, ["2 m? Use 2 cm", "2 m? Use 2 mm"]),
        ({"length": "1", "mass": "190"}, ["190 kg? Use 190 g"]),
        ({"length": "2"}, []),  # g is impossible, but no unit mends it
        ({"length": "1"}, []),
    ],
)
def test_a_doubtful_entry_gets_an_offer(http, app, fields, offered):
    shown = bring(http, app, (DATA / "simulated-pendulum.csv").read_bytes(), **fields)
    assert [offer["words"] for offer in shown["offers"]] == offered


def test_a_length_within_its_range_gets_an_offer_if_g_is_impossible(http, app):
    period = 2 * math.pi * math.sqrt(0.15 / G)
    times = "t (s)\n" + "".join(f"{10 * period + error:.2f}\n" for error in (-0.05, 0, 0.05))
    bring(http, app, times, method="pendulum")
    (offer,) = edit(http, app, 1, swings="10", length="15")["offers"]
    assert (offer["name"], offer["value"]) == ("length", "15 cm")


def test_a_file_leaves_a_series_with_its_length(http, app):
    times = [f"t (s)\n{line.split(',')[1]}\n" for line in table().splitlines()[1:]]
    bring(http, app, *times, method="pendulum")
    edit(http, app, 1, swings="10", length="0.4; 0.5; 1.0; 1.3")
    assert edit(http, app, 1, without_file="1")["item"]["options"]["length"] == "0.4; 1.0; 1.3"
    assert values(http, app) == pytest.approx([G], abs=0.03)


@given(st.lists(st.sampled_from(["undo", "redo", "restart"]) | st.text(max_size=3), max_size=12))
def test_undo_and_redo_walk_the_history_across_restarts(steps):
    history, place = [None], 0
    with tempfile.TemporaryDirectory() as name:
        workspace = Workspace(WorkFolder(Path(name)), "en")
        number = workspace.add(Version((StoredFile("files/gone/a.csv", "a.csv"),), "still"))
        for step in steps:
            if step == "restart":
                workspace.folder.close()
                workspace = Workspace(WorkFolder(Path(name)), "en")
            elif step in ("undo", "redo"):
                getattr(workspace, step)(number)
                place = max(0, place - 1) if step == "undo" else min(len(history) - 1, place + 1)
            elif step != history[place]:
                workspace.change(number, lambda now, aim=step: replace(now, writing={"aim": aim}))
                history, place = [*history[: place + 1], step], place + 1
            assert workspace.item(number).now.writing.get("aim") == history[place]
        workspace.folder.close()
