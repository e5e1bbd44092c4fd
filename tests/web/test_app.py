"""`phyg app` over HTTP: its contract, and what it refuses."""

import csv
import json
import shlex
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest

from phyg.methods.core.recognise import recognise
from phyg.options import Given
from phyg.simulation.examples import OPTIONS, TRUE_G, example
from phyg.web import limits

DATA = Path(__file__).parents[2] / "data"


def measure(http, app, *files, **fields):
    sent = [
        ("file", (file.name, file.read_bytes()) if isinstance(file, Path) else file)
        for file in files
    ]
    return http.post(f"{app}/measure", files=sent, data=fields)


@pytest.mark.parametrize(
    "command, file, options",
    [
        ("analyze", "simulated-rest.csv", {"latitude": "45", "k": "2"}),
        ("poses", "simulated-poses.csv", {}),
        ("pendulum", "simulated-pendulum.csv", {"length": "100cm", "length_u": "0,002"}),
        ("pendulum", "tables/simulated-swings.csv", {"swings": "10"}),
        ("drop", "simulated-drop.csv", {"height": "1.2"}),
    ],
)
def test_the_json_is_that_of_the_command(http, app, run, command, file, options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    assert (
        measure(http, app, DATA / file, **options).json()
        == run(command, DATA / file, *flags, "--json").json[0]
    )


@pytest.mark.parametrize(
    "content, fields, needs",
    [
        (example("pendulum"), {}, ["length"]),
        (example("drop"), {}, ["height"]),
        (example("table"), {}, ["swings"]),
        ("t (s)\n0.91\n0.93\n", {}, ["method"]),
        ("no numbers", {}, []),
        (example("drop"), {"height": "tall"}, []),
        (example("drop"), {"height": "1", "length": "1"}, []),
        (example("drop"), {"method": "guess"}, []),
        (example("drop"), {"method": "still", "calibration": str(DATA / "README.md")}, []),
        (example("drop"), {"data": "/etc/passwd"}, []),
    ],
    ids=range(10),
)
def test_a_refusal_says_what_it_needs(http, app, content, fields, needs):
    reply = measure(http, app, ("a.csv", content.encode()), **fields)
    assert (reply.status_code, reply.json()["error"]["needs"]) == (422, needs)
    assert tempfile.gettempdir() not in reply.text  # the folder of the uploads
    assert http.get(f"{app}/items").json()["list"] == []


def test_files_of_one_name_and_an_unpacked_export(http, app, lesson):
    up = lesson.export(0.1)
    down = up.replace(b",9.", b",-9.").replace(b"Absolute acceleration (m/s^2)", b"other")
    both = measure(http, app, ("Raw Data.csv", up), ("Raw Data.csv", down)).json()
    assert (both["method"], both["source"]) == ("poses", "Raw Data.csv, Raw Data.csv (2)")
    device = b'"property","value"\n"deviceModel","Pixel"\n'
    folder = measure(
        http,
        app,
        ("run/Raw Data.csv", up),
        ("run/meta/device.csv", device),
        ("run/.DS_Store", b"\0"),
    )
    assert folder.json()["recordings"][0]["device"]["model"] == "Pixel"


def test_a_name_is_no_path_and_stays_text_in_the_command(http, app, lesson, tmp_path):
    name = "../../$(touch x) 'a'.csv"
    item = http.post(f"{app}/items", files={"file": (name, lesson.export())}).json()["item"]
    result = http.post(f"{app}/items/{item['id']}", data={"start": "1.50"}).json()["result"]
    quoted = "'$(touch x) ''a''.csv'" if sys.platform == "win32" else shlex.quote(name[6:])
    assert result["command"] == f"phyg analyze {quoted} --from 1.50"
    assert [file.name for file in tmp_path.rglob("*.csv")] == ["_(touch x) _a_.csv"]


def test_only_its_own_page_may_use_it(http, app):
    assert http.get(app).status_code == 200
    assert http.get(app[:-1]).status_code == 404
    assert http.get(app, headers={"Host": "example.org"}).status_code == 403
    for origin in ("http://example.org", "null"):
        assert http.post(f"{app}/measure", headers={"Origin": origin}).status_code == 403


def test_the_limit_of_an_upload(http, app, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UPLOAD", 1000)
    assert measure(http, app, ("a.csv", b"0" * 1001)).status_code == 413


def test_the_inbox_listens_only_while_open_and_can_only_add(http, app, lesson):
    url = http.post(f"{app}/inbox").json()["url"]
    there = f"http://{urlsplit(url).netloc}"
    assert http.post(url + "x", files={"file": ("a.csv", lesson.export())}).status_code == 404
    assert http.get(there + urlsplit(app).path + "/items").status_code == 404
    assert http.post(url, files={"file": ("a.csv", lesson.export())}).json() == {}
    assert len(http.get(f"{app}/inbox").json()["items"]) == 1
    http.delete(f"{app}/inbox")
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", urlsplit(url).port), 5)


def test_the_command_prints_its_address(http, tmp_path):
    command = [sys.executable, "-m", "phyg", "app", "--json", "--port", "0", "--lang", "it"]
    command += ["--folder", "work", "--host", "127.0.0.1"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=tmp_path
    ) as process:
        try:
            url = json.loads(process.stdout.readline())["url"]
            assert urlsplit(url).hostname == "127.0.0.1"
            assert '<html lang="it">' in http.get(url).text
            assert urlsplit(http.post(f"{url}/inbox").json()["url"]).hostname == "127.0.0.1"
        finally:
            process.terminate()


def test_every_usable_real_file_is_recognised(shared):
    methods = {
        "rest": "still",
        "poses": "poses",
        "pendulum": "pendulum",
        "drop": "drop",
        "tables": "pendulum",
    }
    with (shared / "recordings/index.csv").open(encoding="utf-8") as index:
        rows = [row for row in csv.DictReader(index) if not row["file"].startswith("refuse/")]
    for row in rows:
        unit = "g" if "--unit g" in row["note"] or "z in g" in row["note"] else None
        guess = recognise([shared / "recordings" / row["file"]], Given(unit=unit))
        assert guess.method.name == methods.get(row["file"].split("/")[0], "still"), row["file"]


@pytest.mark.parametrize(
    "arguments, command",
    [
        (["analyze", "simulated-pendulum.csv"], "pendulum"),
        (["analyze", "tables/simulated-swings.csv"], "pendulum"),
        (["poses", "simulated-rest.csv"], "analyze"),
        (["pendulum", "simulated-drop.csv", "--length=1"], "drop"),
    ],
)
def test_a_refusal_in_the_terminal_names_the_right_command(run, arguments, command):
    done = run(arguments[0], DATA / arguments[1], *arguments[2:])
    assert (done.status, done.err.endswith(f"use phyg {command}.\n")) == (1, True)


@pytest.mark.parametrize("name", ["still", "poses", "pendulum", "drop"])
def test_each_example_is_recognised_and_holds_its_true_g(http, app, name):
    options = {option: str(value) for option, value in OPTIONS[name].items()}
    result = measure(http, app, ("a.csv", example(name).encode()), **options).json()
    assert result["method"] == name
    assert abs(result["full"]["value"] - TRUE_G) < result["full"]["U"]


def test_the_report_of_a_simulated_example_says_so_in_its_title(app):
    with httpx.Client(trust_env=False, timeout=60) as http:
        item = http.post(f"{app}/items", data={"example": "table"}).json()["item"]["id"]
        assert "[simulated]</h1>" in http.get(f"{app}/items/{item}/report.html").text
