"""`phyg live`, `phyg simulate` and `phyg demo`, over loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack

import numpy as np
import pytest

import phyg
from phyg.simulation.export import to_csv
from phyg.simulation.phone import Fault, SimulatedPhone
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.simulation.server import PhoneServer

POSIX = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def serve(stack):
    return lambda **options: stack.enter_context(PhoneServer(SimulatedPhone(**options)))


@pytest.fixture
def spawn(stack):
    def spawn(*arguments, stderr=subprocess.PIPE):
        command = [sys.executable, "-m", "phyg", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr, text=True)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    return spawn


def wait_for_rows(path, rows):
    for _ in range(2400):
        if path.exists() and path.read_bytes().count(b"\n") > rows:
            return
        time.sleep(0.05)
    pytest.fail("the capture wrote nothing")


@pytest.mark.parametrize("platform", ["android", "ios"])
def test_live_gives_what_analyze_gives_on_its_file(run, serve, tmp_path, platform):
    faults = [Fault("nulls", 1), Fault("pause", 5), Fault("knock", 12)]
    server = serve(platform=platform, g=9.79, speed=40, faults=faults)
    options = ("--json", "--latitude", "45,5", "--k", 3, "--offset", 0.01)
    live = run("live", f"http://{server.address}/", "--duration", 20, *options)
    [saved] = tmp_path.glob("phyg-2*.csv")
    assert (live.status, saved.name in live.err) == (0, True)
    assert live.json == run("analyze", saved, *options).json
    assert live.json[0]["full"]["value"] == pytest.approx(9.79, abs=0.002)
    assert live.json[0]["recordings"][0]["pauses"] == pytest.approx([5])


def test_a_clear_is_reported_with_the_result(run, serve, monkeypatch):
    from phyg.acquisition.live.capture import Capture

    server, step = serve(speed=20), Capture.step

    def step_then_bin(capture):
        if capture.snapshot().n > 300:
            server.phone.press_bin()
        return step(capture)

    monkeypatch.setattr(Capture, "step", step_then_bin)
    result = run("live", server.address)
    assert result.status == 0
    assert "The data on the phone were cleared" in result.out


def test_a_killed_capture_leaves_a_file_that_analyze_reads(run, serve, spawn, tmp_path):
    server = serve(speed=10)
    process = spawn("live", server.address, "--save", "a.csv")
    wait_for_rows(tmp_path / "a.csv", 1000)
    process.kill()
    process.wait()
    recording = phyg.read("a.csv")
    served = server.phone.readings()[: len(recording)]
    assert len(recording) >= 1000
    np.testing.assert_allclose(np.column_stack([recording.time, recording.values]), served, 6e-8)
    [result] = run("analyze", "a.csv", "--json").json
    assert "capture_unfinished" in [warning["code"] for warning in result["warnings"]]
    assert result["recordings"][0]["device"]["model"] == "simulated Android"


@POSIX
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_ctrl_c_still_gives_the_report(run, serve, spawn, tmp_path, name):
    server = serve(speed=10, platform="ios")
    process = spawn("live", server.address, "--save", "a.csv", "--json")
    wait_for_rows(tmp_path / "a.csv", 500)
    process.send_signal(getattr(signal, name))
    out, _ = process.communicate(timeout=120)
    assert (process.returncode, server.phone.commands) == (0, ["start", "stop"])
    assert [json.loads(out)] == run("analyze", "a.csv", "--json").json
    assert "capture_unfinished" not in out


@POSIX
def test_a_terminal_gets_the_live_view(serve, spawn, stack, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    reader, writer = os.openpty()
    stack.callback(os.close, reader)
    process = spawn("live", serve(speed=5).address, "--samples", 100_000, stderr=writer)
    os.close(writer)
    shown = b""
    for _ in range(1000):
        shown += os.read(reader, 65536)
        if b"Ctrl-C" in shown.partition(b"u_A")[2]:
            break
    process.kill()
    for words in ("N = ", "Hz; still", "g ± u_A = (9.8", "█", "....] "):
        assert words in shown.decode(errors="replace")


def test_web_serves_the_page_while_it_captures(serve, spawn):
    process = spawn("live", serve(speed=5).address, "--web", "--json")
    url = next(line for line in process.stderr if line.startswith("Watch it at")).split()[-1]
    assert url.startswith("http://127.0.0.1:")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(url, timeout=60) as page:
        assert b"<html" in page.read()


def replay_matches_analyze(run, server_address, path):
    [expected] = run("analyze", path, "--json").json
    total = expected["readings"]["n_total"]
    [live] = run("live", server_address, "--samples", total, "--patience", 60, "--json").json
    for key in ("n_total", "n", "mean", "s", "resolution"):
        assert live["readings"][key] == pytest.approx(expected["readings"][key], rel=1e-5)
    for budget in ("basic", "full"):
        assert live[budget]["value"] == pytest.approx(expected[budget]["value"], abs=1e-7)
        assert live[budget]["u"] == pytest.approx(expected[budget]["u"], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "platform"), [("galaxy-s21-then-handled", "android"), ("iphone-17", "ios")]
)
def test_a_real_recording_replayed_matches_analyze(run, serve, shared, name, platform):
    path = shared / "recordings" / "rest" / name
    server = serve(replay=phyg.read(path), platform=platform, speed=100)
    replay_matches_analyze(run, server.address, path)


def test_a_magnitude_alone_can_be_replayed(run, serve, tmp_path):
    source = simulate_rest(SimulatedSensor(), 10, 9.8)
    (tmp_path / "a.csv").write_text(to_csv(phyg.Recording(source.time, source.magnitude)))
    replay_matches_analyze(run, serve(replay=phyg.read("a.csv"), speed=100).address, "a.csv")


def test_simulate_replays_a_file_through_its_faults(run, spawn, tmp_path):
    (tmp_path / "a.csv").write_text(to_csv(simulate_rest(SimulatedSensor(), 30, 9.8, taps=[9])))
    faults = (
        "--fault",
        "wifi@2",
        "--fault",
        "lock@12,5",
        "--fault",
        "old-app",
        "--platform",
        "ios",
    )
    process = spawn("simulate", "--port", 0, "--json", "--replay", "a.csv", "--speed", 20, *faults)
    replay_matches_analyze(run, json.loads(process.stdout.readline())["url"], "a.csv")


def test_simulate_plays_the_g_it_is_given(run, spawn):
    options = ("--platform", "ios", "--g", "9,7", "--bias", 0.05, "--rate", 250, "--speed", 30)
    url = spawn("simulate", "--port", 0, "--measuring", *options).stdout.readline().strip()
    assert url.startswith("http://127.0.0.1:")
    [result] = run("live", url, "--duration", 10, "--json").json
    assert result["full"]["value"] == pytest.approx(9.75, abs=0.002)
    assert result["readings"]["n_total"] == pytest.approx(2500, abs=2)


@pytest.mark.parametrize(
    "arguments",
    [
        *(("--fault", fault) for fault in ("rain", "wifi@", "wifi@-1", "wifi@nan", "old-app@2")),
        *((name, x) for name in ("--rate", "--speed") for x in ("0", "-1", "nan", "1e9")),
        *(("--g", "-1"), ("--noise", "-1"), ("--port", "70000"), ("--platform", "nokia")),
        ("--replay", "a.csv", "--g", "9"),
    ],
)
def test_simulate_refuses_senseless_options(run, arguments):
    result = run("simulate", "--port", 0, "--duration", 0, *arguments)
    assert (result.status, result.out) == (2, "")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (("--duration", "0"), 2),
        (("--samples", "1"), 2),
        (("--patience", "0"), 2),
        (("--existing",), 2),
        (("--latitude", "100"), 2),
        (("--save", "a.png"), 2),
        (("--save", "nowhere/a.csv"), 1),
        (("--save", "mine.csv"), 1),
        (("--save", "a" * 300 + ".csv"), 1),
        (("--plot", "nowhere/g.png"), 1),
    ],
)
def test_live_refuses_before_it_touches_the_phone(run, serve, tmp_path, arguments, status):
    (tmp_path / "mine.csv").write_text("mine")
    server = serve()
    assert run("live", server.address, "--clear", *arguments).status == status
    assert server.phone.commands == []
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_page_that_cannot_be_served_leaves_no_file(run, serve, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise phyg.InputError("busy", "No port is free.")

    monkeypatch.setattr("phyg.web.live_page.serve_capture", fail)
    assert run("live", serve().address, "--web").status == 1
    assert list(tmp_path.iterdir()) == []


def test_an_unreachable_phone_leaves_a_message_and_no_file(run, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        result = run("live", f"127.0.0.1:{closed.getsockname()[1]}")
    assert (result.status, result.out, "hotspot" in result.err) == (1, "", True)
    assert list(tmp_path.iterdir()) == []


def test_demo_holds_its_true_g_and_says_that_it_is_simulated(run, tmp_path):
    demo = run("demo", "--json", "--duration", 5, "--reference", 9.79)
    [result] = demo.json
    assert result["full"]["value"] == pytest.approx(9.79 + 0.06, abs=0.002)
    assert abs(result["full"]["value"] - 9.79) < result["full"]["U"]
    assert "simulated" in result["source"]
    assert "These data are simulated" in demo.err
    assert "phyg-demo.png" in demo.err
    assert [path.name for path in tmp_path.iterdir()] == ["phyg-demo.png"]
    assert (tmp_path / "phyg-demo.png").read_bytes().startswith(b"\x89PNG")
