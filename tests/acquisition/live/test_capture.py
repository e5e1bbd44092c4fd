"""Captures over real loopback sockets, compared with what the simulated phone holds."""

import math
import threading
import time

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import phyg
from phyg.acquisition.live import capture as capture_module
from phyg.acquisition.live.running import capture
from phyg.acquisition.live.transport import Transport
from phyg.errors import InputError, UsageError
from phyg.simulation.phone import Fault, SimulatedPhone
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.simulation.server import PhoneServer


def codes(recording):
    return [notice.code for notice in recording.notices]


def test_every_reading_arrives_once_from_a_first_time_at_or_below_zero(bench, platform):
    b = bench(platform=platform)
    b.begin()
    b.run(2, tick=0.013)
    b.run(5)
    recording, served = b.everything(), b.sim.readings()
    assert (served[:2, 0] <= 0).all()
    b.assert_same(recording, served)
    assert recording.device == b.sim.device
    assert (recording.notices, recording.pauses) == ((), ())


@pytest.mark.parametrize("app", [(1, 2, 0), (1, 1, 11), (1, 1, 5)])
@pytest.mark.parametrize(
    ("fault", "state", "paused"),
    [("wifi", "lost", 0), ("lock", "lost", 1), ("pause", "paused", 1), ("nulls", "measuring", 0)],
)
def test_nothing_is_lost_or_doubled_by_a_fault(
    bench, platform, app, fault, state, paused, tmp_path
):
    b = bench(platform=platform, app=app, faults=[Fault(fault, 2.1)])
    b.begin(save=tmp_path / "a.csv")
    assert b.run(9) - {"starting"} == {state, "measuring"}
    assert b.capture.snapshot().state == "measuring"
    recording, served = b.everything(), b.sim.readings()
    b.assert_same(recording, served)
    assert recording.time[-1] > 5
    assert recording.pauses == pytest.approx([2.1] * paused, abs=0.03)
    spoilt = int(np.isnan(served).any(axis=1).sum())
    assert [n.figures for n in recording.notices] == [{"rows": spoilt}] * (fault == "nulls")


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(["android", "ios"]),
    st.sampled_from([2.0, 50.0, 500.0]),
    st.lists(
        st.tuples(
            st.sampled_from(["poll", "poll", "play", "pause", "wifi", "lock", "unlock"]),
            st.floats(0, 1.5),
        ),
        max_size=30,
    ),
)
def test_any_order_of_mishaps_loses_nothing(bench, system, rate, story):
    b = bench(SimulatedSensor(rate_hz=rate), platform=system)
    b.begin()
    b.run(2)
    actions = {
        "poll": b.capture.step,
        "play": b.sim.press_play,
        "pause": b.sim.press_pause,
        "wifi": lambda: setattr(b.sim, "online", not b.sim.online),
        "lock": b.sim.lock_screen,
        "unlock": b.sim.unlock_screen,
    }
    for action, seconds in story:
        b.now += seconds
        actions[action]()
    b.sim.online = True
    b.sim.unlock_screen()
    b.assert_same(b.everything(), b.sim.readings())


def test_a_new_session_with_the_data_intact_goes_on(bench):
    b = bench(platform="ios")
    b.begin()
    b.run(2)
    session = b.sim.session
    b.sim.lock_screen()
    b.sim.unlock_screen()  # too brief for a poll to fail
    b.run(2)
    assert b.sim.session != session
    assert b.sim.commands == ["start", "start"]
    b.assert_same(b.everything(), b.sim.readings())


@pytest.mark.parametrize("origin", [9_998.0, 99_998.0])
def test_times_that_android_rounds_together_lose_nothing(bench, origin):
    """From 10⁵ s, five readings at 500 Hz share one eight-digit time."""
    source = simulate_rest(SimulatedSensor(rate_hz=500), 6, 9.8)
    b = bench(replay=phyg.Recording(source.time * 1.0003 + origin, source.values))
    b.begin()
    b.run(7, tick=0.07)
    b.assert_same(b.everything(), b.sim.readings())


def test_rows_without_a_time_shift_nothing(bench, platform):
    b = bench(platform=platform)
    b.begin()
    b.run(2)
    with b.sim.present():
        b.sim.buffers.append(np.array([[math.nan, 1.0, 2.0, 3.0]]))
    b.run(3)
    b.assert_same(b.everything(), b.sim.readings())


@pytest.mark.parametrize("app", [(1, 2, 0), (1, 1, 5)])
@pytest.mark.parametrize("unseen", [0, 10], ids=["seen at once", "restarted and overtaken"])
def test_a_clear_keeps_what_was_captured(bench, platform, app, unseen, tmp_path):
    b = bench(platform=platform, app=app)
    b.begin(save=tmp_path / "a.csv")
    b.run(3)
    b.sim.press_pause()
    b.run(0.25)
    served = b.sim.readings()
    b.sim.press_bin()
    b.sim.press_play()
    b.now += unseen
    assert not b.capture.step()
    b.assert_same(b.capture.recording(), served)
    assert codes(phyg.read(tmp_path / "a.csv")) == ["phone_cleared"]
    assert b.sim.commands == ["start"]  # the new run is somebody else's


def test_a_clear_is_seen_even_if_the_new_readings_are_the_same(bench):
    b = bench(platform="ios", replay=simulate_rest(SimulatedSensor(), 20, 9.8))
    b.begin()
    b.run(2)
    b.sim.press_bin()
    b.sim.press_play()
    b.now += 5
    assert "finished" in b.run(3)
    assert codes(b.capture.recording()) == ["phone_cleared"]


@pytest.mark.parametrize("app", [(1, 2, 0), (1, 1, 5)])
@pytest.mark.parametrize("other", ["gyroscope", "linear_acceleration"])
def test_another_experiment_keeps_what_was_captured(bench, platform, app, other):
    b = bench(platform=platform, app=app)
    b.begin()
    b.run(3)
    b.sim.press_pause()
    b.run(0.25)
    served = b.sim.readings()
    b.sim.open_experiment(other)
    b.sim.press_play()
    assert "finished" in b.run(1)
    b.assert_same(b.capture.recording(), served)
    assert codes(b.capture.recording()) == ["experiment_changed"]


def test_a_clear_before_the_first_reading_ends_nothing(bench, platform):
    b = bench(platform=platform)
    b.sim.press_play()
    b.now += 3
    b.begin()
    b.sim.press_bin()
    b.run(3)
    b.assert_same(recording := b.everything(), b.sim.readings())
    assert codes(recording) == []


@pytest.mark.parametrize("before", [0.001, 0.4, 7.0])
@pytest.mark.parametrize("existing", [False, True])
def test_readings_count_from_the_connection_unless_existing(bench, platform, before, existing):
    b = bench(platform=platform)
    b.sim.press_play()
    b.now += before
    b.sim.press_pause()
    old = len(b.sim.readings())
    b.begin(existing=existing)
    b.run(2)
    b.assert_same(b.everything(), b.sim.readings()[0 if existing else old :])
    assert "clear" not in b.sim.commands


def test_it_stops_only_a_measurement_that_it_started(bench, platform):
    ours, theirs = bench(platform=platform), bench(platform=platform)
    theirs.sim.press_play()
    for b in (ours, theirs):
        b.begin(duration=1)
        assert "finished" in b.run(3)
        b.sim.readings()
    assert (ours.sim.commands, ours.sim.measuring) == (["start", "stop"], False)
    assert (theirs.sim.commands, theirs.sim.measuring) == ([], True)


def test_clear_empties_the_phone_first(bench, platform):
    b = bench(platform=platform)
    b.sim.press_play()
    b.now += 5
    b.begin(clear=True)
    b.run(2)
    b.assert_same(recording := b.everything(), b.sim.readings())
    assert recording.time[-1] < 2.1
    assert b.sim.commands == ["clear", "start", "stop"]


def test_a_pause_on_the_phone_is_respected_even_across_a_lost_connection(bench, platform):
    b = bench(platform=platform, faults=[Fault("wifi", 3)])
    b.begin()
    b.run(2)
    b.sim.press_pause()
    assert b.run(6) == {"paused", "lost"}
    assert b.sim.commands == ["start"]


def test_the_delay_of_a_timed_run_is_waited_out(bench, platform):
    b = bench(platform=platform, start_delay=3)
    b.begin()
    assert b.run(2.5) == {"starting"}
    b.run(2)
    assert b.sim.commands == ["start"]
    b.assert_same(b.everything(), b.sim.readings())


def test_ios_gets_no_second_start_when_the_reply_to_the_first_is_lost(bench, monkeypatch):
    b = bench(platform="ios", start_delay=3)
    start = phyg.Phone.start

    def unanswered(phone):
        start(phone)
        raise InputError("unreachable", "The reply was lost.")

    monkeypatch.setattr(phyg.Phone, "start", unanswered)
    b.begin()
    assert "measuring" in b.run(5)
    assert b.sim.commands == ["start"]


def test_a_phone_that_cannot_describe_itself_still_measures(bench, monkeypatch):
    get = Transport.get

    def silent_on_meta(transport, target, *bounds):
        if target == "/meta":
            raise InputError("unreachable", "It took too long.")
        return get(transport, target, *bounds)

    monkeypatch.setattr(Transport, "get", silent_on_meta)
    b = bench()
    b.begin()
    b.run(2)
    b.assert_same(b.everything(), b.sim.readings())


def test_samples_and_duration_end_it_exactly(bench, platform):
    b = bench(platform=platform, faults=[Fault("nulls", 0.1), Fault("pause", 1)])
    b.begin(samples=333)
    b.run(9)
    served = b.sim.readings()
    b.assert_same(b.capture.recording(), served[np.isfinite(served).all(axis=1)][:333])
    assert b.capture.snapshot().fraction == 1

    b = bench(platform=platform, faults=[Fault("pause", 1)])
    b.begin(duration=2.5)
    b.run(9)
    served = b.sim.readings()
    b.assert_same(b.capture.recording(), served[served[:, 0] < served[0, 0] + 2.5])


def test_existing_readings_do_not_use_up_the_duration(bench):
    b = bench()
    b.sim.press_play()
    b.now += 10
    b.begin(existing=True, duration=2)
    b.run(4)
    assert len(b.capture.recording()) == pytest.approx(1200, abs=2)


def test_short_buffers_lose_nothing_until_they_overflow_and_then_say_so(bench, platform):
    b = bench(platform=platform, capacity=200, faults=[Fault("wifi", 5)])
    b.begin()
    b.run(12)
    recording = b.everything()
    gaps = np.diff(recording.time[2:])
    assert gaps.min() > 0.005
    assert (gaps > 0.015).sum() == 1
    [notice] = recording.notices
    assert notice.code == "readings_missed"
    assert notice.figures["seconds"] == pytest.approx(gaps.max())


def test_an_old_app_without_g_is_found_out_by_its_readings(bench, platform):
    b = bench(platform=platform, app=(1, 1, 5), experiment="linear_acceleration")
    b.begin()
    assert "finished" in b.run(4)
    with pytest.raises(InputError, match='open "Acceleration with g"'):
        b.capture.recording()


def test_a_phone_that_never_returns_keeps_the_readings(bench):
    b = bench()
    b.begin()
    b.run(2)
    n, b.sim.online = b.capture.snapshot().n, False
    b.finish()
    assert (len(b.capture.recording()), codes(b.capture.recording())) == (n, ["phone_lost"])
    assert b.capture.left_running


def test_retries_back_off_until_patience_runs_out(bench, monkeypatch):
    b, waits = bench(), []
    b.begin(patience=20)
    b.run(2)
    b.sim.online, start = False, time.monotonic()
    clock = type("Clock", (), {"monotonic": staticmethod(lambda: start + sum(waits))})
    monkeypatch.setattr(capture_module, "time", clock)
    monkeypatch.setattr(b.capture._stopping, "wait", waits.append)
    assert codes(b.capture.run()) == ["phone_lost"]
    assert waits[:6] == [0.25, 0.5, 1, 2, 2, 2]
    assert sum(waits) <= 22


def test_no_readings_is_a_refusal_and_leaves_no_file(bench, tmp_path):
    b = bench(start_delay=60)
    b.begin(save=tmp_path / "a.csv")
    b.run(1)
    with pytest.raises(InputError, match="No readings came"):
        b.everything()
    assert list(tmp_path.iterdir()) == []


def test_replies_do_not_grow_with_the_capture(bench, platform, monkeypatch):
    sizes, get = [], Transport.get

    def measured(self, *args):
        status, body = get(self, *args)
        sizes.append(len(body))
        return status, body

    monkeypatch.setattr(Transport, "get", measured)
    b = bench(platform=platform)
    b.begin()
    b.run(5)
    early = max(sizes)
    b.run(600, tick=60)
    b.run(0.25)
    sizes.clear()
    b.run(5)
    assert max(sizes) < 1.2 * early


def test_another_thread_can_watch_and_stop_it(bench):
    b = bench()
    b.begin()
    worker = threading.Thread(target=b.capture.run)
    worker.start()
    for _ in range(3000):
        b.now += 0.05
        time.sleep(0.01)
        if b.capture.snapshot().n > 100:
            break
    assert len(b.capture.recording()) > 100
    b.sim.press_pause()
    b.capture.stop()
    worker.join(60)
    b.assert_same(b.capture.recording(), b.sim.readings())


def test_the_library_returns_a_recording_that_holds_g(platform):
    with PhoneServer(SimulatedPhone(g=9.78, platform=platform, speed=50)) as server:
        recording = capture(server.address, samples=1000)
    assert (len(recording), recording.source) == (1000, server.address)
    assert phyg.analyze(recording).full.value == pytest.approx(9.78, abs=0.003)


@pytest.mark.parametrize(
    "options",
    [
        *({name: x} for name in ("duration", "patience") for x in (0, -1, math.nan, math.inf)),
        *({"samples": n} for n in (0, 1, -5, 2.5, math.nan, 10**400)),
        {"existing": True, "clear": True},
    ],
)
def test_senseless_options_are_refused_before_the_phone_is_touched(bench, options):
    b = bench()
    with pytest.raises(UsageError):
        capture(b.address, **options)
    assert b.sim.commands == []
