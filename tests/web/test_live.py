"""Phones that the class polls."""

import socket
from types import SimpleNamespace

import httpx
import numpy as np
import pytest

import phyg
from phyg.acquisition.live import address
from phyg.acquisition.live.tally import Tally
from phyg.live import job
from phyg.methods.consensus import compare
from phyg.methods.consensus.entries import entry_of
from phyg.methods.core.result import highlights_of
from phyg.methods.still.highlights import brought_up_to_date
from phyg.options import Given
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.web import network
from phyg.web.classroom import controls
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.lesson import _invitation

TOKEN = {"X-Phyg-Token": "a" * 20}


def join(lesson, name="Ada", http=None):
    return (http or lesson.http).post(f"{lesson.join}/phone", data={"name": name}, headers=TOKEN)


def me(lesson):
    return lesson.http.get(f"{lesson.join}/me", headers=TOKEN).json()["entry"]


def stop_all(lesson):
    lesson.http.post(f"{lesson.teacher}/stop")
    lesson.until(lambda: set(lesson.states()) == {"done"})


def test_it_waits_for_the_app_and_loses_no_reading(lesson, phone):
    simulated = phone(0.1, experiment="linear_acceleration").phone
    simulated.online = False
    assert join(lesson).json()["entry"]["state"] == "waiting"
    lesson.until(lambda: lesson.room.entry(1).job.error)
    simulated.online = True
    lesson.until(lambda: "Acceleration with g" in (me(lesson)["message"] or ""))
    simulated.open_experiment("accelerometer")
    first = lesson.until(lambda: me(lesson)["result"])
    lesson.until(lambda: me(lesson)["result"]["n"] > first["n"])
    simulated.press_pause()
    stop_all(lesson)

    (file,) = lesson.folder.glob("recordings/*/live.csv")
    np.testing.assert_allclose(phyg.read(file).values, simulated.readings()[:, 1:], rtol=1e-7)
    assert lesson.values() == pytest.approx({"Ada": 0.1}, abs=0.01)
    assert lesson.results() == compare(lesson.folder, reference=lesson.G).to_dict()
    assert lesson.results()["results"][0]["simulated"]


def test_a_student_who_comes_back_to_the_browser_keeps_the_result(lesson, phone):
    simulated = phone(0.1).phone
    join(lesson)
    lesson.until(lambda: me(lesson)["result"])
    simulated.lock_screen()
    lesson.until(lambda: me(lesson)["state"] == "lost")
    lesson.http.post(f"{lesson.join}/stop", headers=TOKEN)
    lesson.until(lambda: lesson.states() == ["done"])
    assert lesson.values() == pytest.approx({"Ada": 0.1}, abs=0.01)


def test_only_the_requests_own_address_is_polled(lesson, monkeypatch):
    polled = []

    def no_phone(where, **_):
        polled.append(where)
        raise phyg.InputError("unreachable", "Nobody.")

    monkeypatch.setattr(job, "Phone", no_phone)
    other = "127.0.0.9:1234"
    claims = {"X-Forwarded-For": "127.0.0.9", "X-Real-IP": "127.0.0.9", "Host": other}
    lesson.http.post(
        f"{lesson.join}/phone?address={other}",
        data={"name": "Ada", "address": other, "port": "1234"},
        headers=TOKEN | claims,
    )
    lesson.until(lambda: polled)
    assert set(polled) == {"127.0.0.1"}  # no port, so only phyphox's own
    assert [each.port for each in address.candidates(polled[0])] == list(address.USUAL_PORTS)


def test_each_student_gets_the_phone_at_their_own_address(lesson, phone):
    try:
        phone(0.2, host="127.0.0.2")
    except phyg.InputError:
        pytest.skip("this system has only one loopback address")
    transport = httpx.HTTPTransport(local_address="127.0.0.2")
    with httpx.Client(transport=transport, trust_env=False, timeout=60) as elsewhere:
        join(lesson, http=elsewhere)
    assert lesson.until(lesson.values) == pytest.approx({"Ada": 0.2}, abs=0.01)


def test_the_teacher_adds_stops_and_restarts_phones(lesson, phone):
    servers = {"Ada": phone(0.1), "Bruno": phone(-0.1, platform="ios")}
    add = f"{lesson.teacher}/phones"
    assert lesson.http.post(add, data={"name": "X", "address": "not one"}).status_code == 422
    for name, server in servers.items():
        lesson.http.post(add, data={"name": name, "address": server.address})
    for attempt in (1, 2):
        lesson.until(
            lambda: all(s.job.preview and s.job.preview.analysis() for s in lesson.room.entries())
        )
        stop_all(lesson)
        assert [s.phone.commands for s in servers.values()] == [["start", "stop"] * attempt] * 2
        assert lesson.values() == pytest.approx({"Ada": 0.1, "Bruno": -0.1}, abs=0.01)
        if attempt == 1:
            lesson.http.post(f"{lesson.teacher}/start")
    assert len(list(lesson.folder.glob("recordings/*/live.csv"))) == 4


def test_a_start_straight_after_a_stop_is_not_lost(lesson, phone):
    simulated = phone(0.1).phone
    join(lesson)
    lesson.until(lesson.values)
    with lesson.room.lock:  # so that the first capture cannot have been concluded
        controls.stop_all(lesson.room)
        controls.start_all(lesson.room)
    lesson.until(lambda: simulated.commands == ["start", "stop", "start"])


def test_one_phone_is_polled_for_one_entry(lesson, phone):
    simulated = phone(0.1).phone
    join(lesson, "Aad")
    lesson.until(lesson.values)
    join(lesson, "Ada")
    lesson.until(lambda: len(lesson.values()) == 2 and lesson.states() == ["done", "measuring"])
    assert simulated.commands == ["start", "stop", "start"]


def test_an_upload_takes_over_from_a_phone_that_never_answers(lesson):
    join(lesson)
    lesson.upload("Ada", lesson.export(0.1), TOKEN["X-Phyg-Token"])
    lesson.http.post(f"{lesson.teacher}/start")
    assert lesson.states() == ["done"] and list(lesson.values()) == ["Ada"]


def test_running_figures_update_a_result_but_another_pose_does_not():
    sensor = SimulatedSensor(offset=(0.2, 0, -0.1))
    flat, upright = (simulate_rest(sensor, 20, 9.8, up=up) for up in ((0, 0, 1), (1, 0, 0)))
    early = phyg.analyze(phyg.Recording(flat.time[:300], flat.values[:300]))

    def updated(recording):
        tally = Tally()
        tally.add(np.column_stack([recording.time, recording.values]))
        return brought_up_to_date((early, highlights_of(early)), tally.running(), Given())

    entry = entry_of(updated(flat)[0], "flat")
    seen = flat.magnitude[: entry.n]
    assert entry.n > 1900
    assert (entry.basic.value, entry.u_a) == pytest.approx(
        (seen.mean(), seen.std(ddof=1) / entry.n**0.5)
    )
    assert entry.basic.u == pytest.approx(np.hypot(entry.u_a, 0.0024 / 12**0.5), rel=1e-3)
    assert updated(upright) is None


def test_the_join_address_comes_from_the_likeliest_interface(monkeypatch, tmp_path):
    """The interfaces are made up, and nothing is sent to them."""
    interfaces = {
        "lo": "127.0.0.1",
        "docker0": "192.0.2.1",
        "eth0": "192.0.2.2",
        "wlan0": "192.0.2.3",
        "wlan1": "192.0.2.4",
    }
    found = {n: [SimpleNamespace(family=socket.AF_INET, address=a)] for n, a in interfaces.items()}
    monkeypatch.setattr(network.psutil, "net_if_addrs", lambda: found)
    monkeypatch.setattr(
        network.psutil, "net_if_stats", lambda: {"wlan1": SimpleNamespace(isup=False)}
    )
    assert network.own_addresses() == ["192.0.2.3", "192.0.2.2", "192.0.2.1"]
    folder = ClassFolder(tmp_path)
    folder.close()
    invitation = _invitation(folder, network.EVERYWHERE, 8000)
    assert invitation.join_url == f"http://192.0.2.3:8000/join/{folder.code}"
    assert invitation.teacher_url.startswith("http://127.0.0.1:8000/") and not invitation.note()
    found.clear()
    assert "Only this computer" in _invitation(folder, network.EVERYWHERE, 8000).note()
