"""What was released keeps working. Adding to it is allowed; taking away fails here."""

import json
import math
import shutil
import subprocess
import sys

import httpx
import pytest

import phyg
from phyg.web.app.serving import open_app
from tests.exports import STORED
from tests.released import surface


@pytest.mark.parametrize("part", surface.PARTS)
def test_nothing_that_was_released_is_gone(part):
    released = json.loads(surface.RECORD.read_text())[part]
    assert released
    assert set(released) - set(surface.PARTS[part]()) == set()


@pytest.mark.parametrize("name", ["result-1.json", "comparison-1.json"])
def test_a_stored_result_opens_with_every_key(name):
    stored = json.loads((STORED / name).read_text())
    results = stored.get("results", [stored])
    opened = phyg.compare(STORED / name).to_dict()["results"]
    for before, after in zip(results, opened, strict=True):
        assert before.keys() <= after.keys()
        assert after["readings"] == before["readings"]
        assert [after["full"][key] for key in "uU" if key in before["full"]] == pytest.approx(
            [before["full"][key] for key in "uU" if key in before["full"]]
        )
        assert after["full"]["value"] == before["full"]["value"]


def test_a_stored_capture_opens():
    recording = phyg.read(STORED / "simulated-v1.csv")
    assert recording.magnitude.tolist() == [9.8, 9.81, 9.82]
    assert (recording.device.model, recording.pauses) == ("simulated Android", (1.5,))


def test_a_stored_calibration_applies():
    stored = json.loads((STORED / "calibration-1.json").read_text())
    (x, y, z), gain = stored["offset"], stored["gain"][2]
    face_up = phyg.Recording(range(20), [[x, y, z + gain * 9.8]] * 20)
    result = phyg.analyze(face_up, calibration=STORED / "calibration-1.json")
    assert result.full.value == pytest.approx(9.8, abs=1e-9)


def test_a_stored_model_opens(run):
    (data,) = run("budget", STORED / "model-1.toml", "--json").json
    inputs = 2 + 4 + 1 + 2 + 1 + 1 + 1 + 1.3 + 10 + 2 + 2 + 1
    assert data["outputs"]["y"]["value"] == pytest.approx((inputs - 0.3) * 2)


def test_a_stored_class_resumes_and_the_documented_routes_answer(tmp_path):
    folder = shutil.copytree(STORED / "class-1", tmp_path / "class")
    command = [sys.executable, "-m", "phyg", "class", "--json", "--folder", folder]
    command += ["--host", "127.0.0.1", "--port", "0"]
    export = (folder / "recordings" / "002-1" / "simulated.csv").read_bytes()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            urls = json.loads(server.stdout.readline())
            assert urls.keys() >= {"join_url", "teacher_url", "folder"}
            assert urls["teacher_url"].endswith("/only-for-the-tests")
            with httpx.Client(trust_env=False, timeout=60) as client:
                form = {"data": {"name": "Dora"}, "files": {"file": export}}
                assert client.post(f"{urls['join_url']}/upload", **form).is_success
                results = client.get(f"{urls['teacher_url']}/results.json").json()["results"]
                assert [result["name"] for result in results] == ["Ada", "Dora"]
                assert "Dora" in client.get(f"{urls['teacher_url']}/table.csv").text
                assert client.get(f"{urls['teacher_url']}/table.xlsx").content.startswith(b"PK")
        finally:
            server.kill()


def test_a_stored_class_in_rounds_opens_whole():
    at_rest, swinging = phyg.compare(STORED / "class-2").to_dict()["rounds"]
    assert [result["name"] for result in at_rest["results"]] == ["Ada"]
    ada, bruno = swinging["results"]
    assert ada["options"] == {"length": [1.0], "length_u": [0.002], "swings": 10}
    assert ada["full"]["value"] == pytest.approx(4 * math.pi**2 / 2.006**2, rel=1e-3)
    assert bruno["full"]["value"] == pytest.approx(4 * math.pi**2 * 0.8 / 1.795**2, rel=1e-3)


def test_a_stored_folder_of_the_app_opens_whole(tmp_path):
    folder = shutil.copytree(STORED / "app-1", tmp_path / "app")
    (result,) = phyg.compare(folder).to_dict()["results"]
    assert abs(result["full"]["value"] - 9.806) < result["full"]["U"] < 0.2  # simulated
    with open_app(folder, 0, "127.0.0.1") as url, httpx.Client(trust_env=False) as client:
        (again,) = client.get(f"{url}/results.json", timeout=60).json()["results"]
        assert again["full"]["value"] == pytest.approx(result["full"]["value"])
        report = client.get(f"{url}/items/1/report.html", timeout=60).text
        assert "To find g." in report and "I counted 11." in report
