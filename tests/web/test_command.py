"""`phyg class` as a process."""

import json
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import httpx
import psutil
import pytest

from phyg.cli.commands import class_ as classroom
from phyg.methods.consensus import compare
from phyg.simulation.export import to_csv
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.web import network


@contextmanager
def running(folder, *more):
    command = ["class", "--json", "--host", "127.0.0.1", "--port", "0", "--folder", folder, *more]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", "phyg", *command], **pipes) as process:
        try:
            yield process, json.loads(process.stdout.readline())
        finally:
            process.kill()


def test_a_killed_class_resumes_with_its_uploads_and_its_live_phones(tmp_path):
    export = to_csv(simulate_rest(SimulatedSensor(offset=(0, 0, 0.1)), 5, 9.806))
    http = httpx.Client(trust_env=False, timeout=60)
    with running(tmp_path, "--demo", "2") as (process, first):
        for _ in range(600):
            entries = json.loads((tmp_path / "class.json").read_text())["entries"]
            if sum(bool(entry["file"]) for entry in entries) == 2:
                break
            time.sleep(0.1)
        children = psutil.Process(process.pid).children()
        sent = {"data": {"name": "Ada"}, "files": {"file": ("a.csv", export)}}
        http.post(f"{first['join_url']}/upload", **sent).raise_for_status()

    with running(tmp_path) as (process, second):
        assert second["join_url"].split("/")[-1] == first["join_url"].split("/")[-1]
        data = http.get(f"{second['teacher_url']}/results.json").json()
        http.close()
        process.terminate()
        out, err = process.communicate(timeout=60)
    marked = {result["name"]: result["simulated"] for result in data["results"]}
    assert marked == {"Simulated 1": True, "Simulated 2": True, "Ada": False}
    assert data["results"][2]["full"]["value"] == pytest.approx(9.906, abs=0.004)
    assert data["consensus"] == compare(tmp_path).to_dict()["consensus"]
    assert out == "" and "Traceback" not in err
    assert process.returncode == 0 or sys.platform == "win32"
    assert all(not p.is_running() or p.status() == psutil.STATUS_ZOMBIE for p in children)


def test_it_prints_the_invitation_and_opens_the_teachers_page(run, tmp_path, monkeypatch):
    opened = []

    def press_ctrl_c(url):
        opened.append(url)
        raise KeyboardInterrupt

    monkeypatch.setattr(network, "open_in_browser", press_ctrl_c)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(classroom.gc, "freeze", lambda: None)
    for _ in range(2):
        done = run("class", "--host", "127.0.0.1", "--port", 0, "--folder", tmp_path)
    assert done.status == 0 and "█" in done.out and "/join/" in done.out
    assert opened[1] in done.out and opened[0].split("/")[-1] == opened[1].split("/")[-1]


def test_bad_options_are_refused(run, tmp_path):
    def refusal(*options):
        done = run("class", "--json", "--host", "127.0.0.1", "--folder", tmp_path, *options)
        return done.status, done.err

    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, message = refusal("--port", busy.getsockname()[1])
    assert status == 1 and "Choose another --port" in message
    for options in (("--port", -1), ("--demo", 0), ("--demo", 999), ("--latitude", 91)):
        assert refusal(*options)[0] == 2
    (tmp_path / "class.json").write_text('{"mine": true}')
    status, message = refusal("--port", 0)
    assert status == 1 and "not written by phyg class" in message
    assert refusal("--port", 0, "--folder", tmp_path / "class.json")[0] == 1
