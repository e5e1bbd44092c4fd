"""Uploading, who may do what, and the limits."""

import io
import json
import shutil
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from phyg import InputError
from phyg.methods.consensus import compare
from phyg.report.language import speaking
from phyg.web import limits
from phyg.web.classroom import analyst
from phyg.web.server import browser_language
from tests.exports import STORED

ADA, BRUNO = "a" * 20, "b" * 20


def code(reply):
    return reply.status_code, reply.json()["error"]["code"]


def test_results_are_those_of_compare_on_the_folder(lesson):
    assert (lesson.results()["results"], lesson.results()["consensus"]) == ([], None)
    lesson.upload("Ada", lesson.export(0.1, 1))
    lesson.upload("Ada", lesson.export(-0.1, 2))
    assert lesson.values() == pytest.approx({"Ada": 0.1, "Ada (2)": -0.1}, abs=0.004)
    assert lesson.results() == compare(lesson.folder, reference=lesson.G).to_dict()


def test_forty_uploads_at_once_all_arrive(lesson):
    files = {f"s{i}": lesson.export(i / 100 - 0.2, i, seconds=3) for i in range(40)}
    with ThreadPoolExecutor(40) as pool:
        assert {r.status_code for r in pool.map(lesson.upload, files, files.values())} == {200}
    assert lesson.values() == pytest.approx({f"s{i}": i / 100 - 0.2 for i in range(40)}, abs=0.005)
    assert {f.read_bytes() for f in lesson.folder.glob("recordings/*/*")} == set(files.values())


def test_a_refusal_is_the_command_lines_and_keeps_the_earlier_result(lesson, run, tmp_path):
    (bad := tmp_path / "Raw Data.csv").write_text("no numbers here")
    lesson.upload("Ada", lesson.export(0.1), ADA)
    reply = lesson.upload("Ada", bad.read_bytes(), ADA)
    assert reply.status_code == 422
    assert run("analyze", bad).err.strip() == f"phyg: {reply.json()['error']['message']}"
    assert lesson.values() == pytest.approx({"Ada": 0.1}, abs=0.004)
    lesson.upload("Ada", lesson.export(0.2), ADA)
    assert lesson.values() == pytest.approx({"Ada": 0.2}, abs=0.004)
    assert len(list(lesson.folder.glob("recordings/*/*"))) == 2


def test_a_student_sees_and_replaces_only_their_own(lesson):
    def me(token):
        return lesson.http.get(f"{lesson.join}/me", headers={"X-Phyg-Token": token}).json()["entry"]

    lesson.upload("Ada", lesson.export(0.1), ADA)
    assert me(BRUNO) is None and lesson.http.get(f"{lesson.join}/me").json()["entry"] is None
    lesson.upload("Ada", lesson.export(-0.1), BRUNO)
    assert me(ADA)["result"]["mean"] == pytest.approx(lesson.G + 0.1, abs=0.004)
    lesson.upload("Cleo", lesson.export(0.2), ADA)  # a borrowed browser
    assert list(lesson.values()) == ["Ada", "Ada (2)", "Cleo"] and me(ADA)["name"] == "Cleo"


def test_the_class_code_opens_nothing_of_the_teachers(lesson):
    lesson.upload("Ada", lesson.export())
    origin, class_code = lesson.join.split("/join/")
    controls = [
        *(("GET", path) for path in ("state", "results.json", "table.csv", "qr.svg")),
        *(("POST", path) for path in ("start", "phones", "entries/1/name", "undo")),
        *(("POST", path) for path in ("entries/1/merge/2", "entries/1/rounds/1/leave")),
        ("GET", "report.html"),
        ("DELETE", "entries/1"),
    ]
    for method, path in controls:
        for base in (lesson.join, f"{origin}/teacher/{class_code}", f"{origin}/teacher/è"):
            assert lesson.http.request(method, f"{base}/{path}").status_code == 404
    assert lesson.http.post(f"{origin}/join/wrong/upload").status_code == 404
    for url in (lesson.join, f"{origin}/board", f"{origin}/docs"):
        text = lesson.http.get(url).text
        assert lesson.room.folder.secret not in text and "Ada" not in text
    assert class_code not in lesson.http.get(f"{origin}/board").text
    assert list(lesson.values()) == ["Ada"]


def test_the_teacher_renames_hides_removes_and_downloads(lesson):
    for i, (name, offset) in enumerate({"Ada": 0, "Bruno": 0.05, "Cleo": 1.5, "Dan": 0.1}.items()):
        lesson.upload(name, lesson.export(offset, i))
    assert "Cleo is set aside" in lesson.http.get(f"{lesson.teacher}/state").text
    hidden = lesson.http.get(f"{lesson.teacher}/state?anonymous=true&entry=3").text
    assert "Cleo" not in hidden and "Phone 3 is set aside" in hidden
    lesson.http.post(f"{lesson.teacher}/entries/1/name", data={"name": "=1+1"})
    lesson.http.delete(f"{lesson.teacher}/entries/3")
    assert lesson.http.delete(f"{lesson.teacher}/entries/3").status_code == 404
    book = openpyxl.load_workbook(
        io.BytesIO(lesson.http.get(f"{lesson.teacher}/table.xlsx").content)
    )
    cells = [(cell.value, cell.data_type) for cell in book.active["A"][1:4]]
    assert cells == [("=1+1", "s"), ("Bruno", "s"), ("Dan", "s")]
    assert list(compare(lesson.folder).to_dataframe().name) == ["=1+1", "Bruno", "Dan"]
    assert len(list(lesson.folder.glob("recordings/*/*"))) == 4


def test_names_of_students_and_files_never_choose_a_path(lesson, tmp_path):
    assert (
        lesson.upload("../../x", lesson.export(), file_name="../../../nul.csv").status_code == 200
    )
    assert list(lesson.values()) == ["../../x"]
    assert list(tmp_path.rglob("*.csv")) == [lesson.folder / "recordings" / "001-1" / "_nul.csv"]


@given(st.text(max_size=300))
def test_any_file_name_becomes_a_plain_one(sent):
    name = limits.safe_file_name(sent)
    assert name.strip(". ") == name != "" and len(name.encode()) <= 255
    assert not set(name) & set('/\\:*?"<>|\0')


@pytest.mark.parametrize("name", ["", "  ", "\u200b\u202e", "x" * 41])
def test_a_name_is_needed(lesson, name):
    assert code(lesson.upload(name, lesson.export())) == (422, "name")


def test_malformed_requests_get_a_clear_answer(lesson):
    url, multipart = f"{lesson.join}/upload", {"Content-Type": "multipart/form-data; boundary=x"}
    assert code(lesson.http.post(url, data={"name": "Ada"})) == (422, "no_file")
    assert code(lesson.http.post(url, content=b"junk", headers=multipart)) == (422, "bad_request")
    assert code(lesson.upload("Ada", b"", token="short")) == (422, "bad_request")
    assert lesson.upload("Ada", b"").status_code == 422
    assert lesson.states() == []


def test_too_large_an_upload_is_refused_with_or_without_a_length(lesson, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UPLOAD", 50_000)
    for size in (50_001, 200_000):
        assert code(lesson.upload("Ada", b"0" * size)) == (413, "too_large")
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
    unannounced = lesson.http.post(
        f"{lesson.join}/upload",
        content=iter([head, *[b"0" * 10_000] * 20]),
        headers={"Content-Type": "multipart/form-data; boundary=x"},
    )
    assert code(unannounced) == (413, "too_large")
    assert not list(lesson.folder.glob("recordings/*"))


def test_unpacked_size_entries_rate_and_disk_are_limited(lesson, monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Raw Data.csv", "0\n" * 1_000_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED", 1_000_000)
    assert code(lesson.upload("Ada", packed.getvalue())) == (413, "too_large")
    monkeypatch.setattr(limits, "MAX_STORED", 1.5 * len(lesson.export()))
    assert lesson.upload("Ada", lesson.export()).status_code == 200
    assert "GB" in lesson.upload("Bruno", lesson.export()).text
    monkeypatch.setattr(limits, "MAX_ENTRIES", 1)
    assert "limit of 1 entries" in lesson.upload("Bruno", b"").text
    statuses = [lesson.http.post(f"{lesson.join}/stop").status_code for _ in range(117)]
    assert statuses == [200] * 116 + [429]


def test_the_pages_answer_while_a_file_is_analysed(lesson, monkeypatch):
    release, analyze = threading.Event(), analyst._analyze
    monkeypatch.setattr(analyst, "_analyze", lambda *task: release.wait(100) and analyze(*task))
    with ThreadPoolExecutor(45) as pool:  # more than the threads that serve the pages
        replies = [pool.submit(lesson.upload, "Ada", lesson.export(seconds=2)) for _ in range(45)]
        try:
            lesson.until(lambda: lesson.states() == ["reading"] * 45)
        finally:
            release.set()
    assert {reply.result().status_code for reply in replies} == {200}


def test_a_large_file_is_read_in_another_process(lesson, monkeypatch):
    monkeypatch.setattr(analyst, "_LARGE", 0)
    monkeypatch.setattr(analyst, "measure", None)  # in this process only
    assert code(lesson.upload("Ada", b"no numbers")) == (422, "not_a_recording")
    lesson.upload("Ada", lesson.export(0.1))
    assert lesson.values() == pytest.approx({"Ada": 0.1}, abs=0.004)


def test_students_get_their_browsers_language_and_the_teacher_the_commands(italian, open_lesson):
    with speaking("it"):
        lesson = open_lesson()

    def get(url, wanted):
        return lesson.http.get(url, headers={"Accept-Language": wanted, "X-Phyg-Token": ADA})

    assert "Your name" in get(lesson.join, "de, en-GB;q=0.8, it;q=0.5").text
    assert "Il tuo nome" in get(lesson.join, "fr").text
    assert "Ferma tutti" in get(lesson.teacher, "en").text
    lesson.upload("Ada", lesson.export(), ADA)
    for wanted, stated in (("en", "(9.81 ± 0.38) m/s²"), ("it-IT", "(9,81 ± 0,38) m/s²")):
        assert get(f"{lesson.join}/me", wanted).json()["entry"]["result"]["full"] == stated
    assert get(f"{lesson.teacher}/table.csv", "en").text.splitlines()[1].count(";9,80") == 2
    assert browser_language("it;q=0, *", "en") == "en"


def test_a_class_of_version_1_resumes_and_a_newer_one_is_refused(open_lesson, tmp_path):
    folder = shutil.copytree(STORED / "class-1", tmp_path / "class")
    lesson = open_lesson()
    assert lesson.join.endswith("/join/testcode")
    assert lesson.values() == pytest.approx({"Ada": 0.1}, abs=0.01)
    assert lesson.states() == ["done", "idle"]
    with pytest.raises(InputError, match="already running"):
        open_lesson()
    lesson.stack.close()

    index = json.loads((folder / "class.json").read_text())
    outside = [{"id": 1, "name": "Ada", "file": "../x.csv"}]
    for change, words in (({"format": "phyg.class/4"}, "newer"), ({"entries": outside}, "damaged")):
        (folder / "class.json").write_text(json.dumps(index | change))
        for attempt in (open_lesson, lambda: compare(folder)):
            with pytest.raises(InputError, match=words):
                attempt()
