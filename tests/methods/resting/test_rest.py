"""Finding where the phone rested, in simulations whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.simulation.sensor import SimulatedSensor, resting, simulate_rest

G = 9.8062
CONDITIONS = [(rate, noise) for rate in (4, 20, 100, 500) for noise in (0.004, 0.02, 0.1)]


def kept(result, time):
    return any(start <= time <= end for start, end in result.readings.kept)


def reasons(result):
    return {dropped.reason for dropped in result.readings.dropped}


@pytest.mark.parametrize("correlation", [0, 0.9])
@pytest.mark.parametrize(("rate", "noise"), CONDITIONS)
def test_pure_noise_is_kept_with_its_tails(rate, noise, correlation):
    sensor = SimulatedSensor(rate, noise, correlation, step=0.0012)
    for seed in range(10):
        recording = simulate_rest(sensor, 60, G, seed=seed)
        readings = phyg.analyze(recording).readings
        assert readings.n >= 0.99 * len(recording)
        assert readings.s == pytest.approx(recording.magnitude.std(ddof=1), rel=0.002)


@pytest.mark.parametrize(("rate", "noise"), CONDITIONS)
def test_taps_are_dropped_and_the_rest_is_used(rate, noise):
    taps = (0.5, 31.0, 59.5)
    result = phyg.analyze(simulate_rest(SimulatedSensor(rate, noise), 60, G, taps=taps))
    assert not any(kept(result, tap) for tap in taps)
    assert reasons(result) == {"knock"}
    assert len(result.readings.kept) == 2
    assert result.readings.n > 0.85 * result.readings.n_total
    assert result.readings.s == pytest.approx(noise, rel=0.15)


@pytest.mark.parametrize(("rate", "noise"), CONDITIONS)
@pytest.mark.parametrize(("push", "seconds"), [(0.8, 4), (0.4, 12)])
def test_a_lift_is_left_out(rate, noise, push, seconds):
    sensor = SimulatedSensor(rate, noise)
    time = sensor.times(60)
    truth = resting(time, G)
    truth[(time > 10) & (time < 10 + seconds), 2] += push
    truth[(time > 36) & (time < 36 + seconds), 2] -= push
    result = phyg.analyze(sensor.record(time, truth))
    assert not kept(result, 10 + seconds / 2)
    assert not kept(result, 36 + seconds / 2)
    assert "acceleration" in reasons(result)
    assert result.full.value == pytest.approx(G, abs=4 * result.readings.u_a + 0.001)
    assert result.readings.s < 1.2 * noise


def test_a_ride_longer_than_the_rest_is_not_taken_for_it():
    sensor = SimulatedSensor()
    time = sensor.times(20)
    ride = np.outer((time > 4) & (time < 16), [0, 0, 0.7])
    recording = sensor.record(time, resting(time, G) + ride)
    assert phyg.analyze(recording).full.value == pytest.approx(G, abs=0.003)
    unfinished = phyg.analyze(phyg.Recording(time[:1100], recording.values[:1100]))
    assert "mostly_accelerating" in [warning["code"] for warning in unfinished.warnings]


def test_slow_bobbing_is_not_rest():
    sensor = SimulatedSensor()
    time = sensor.times(60)
    with pytest.raises(phyg.InputError, match="never at rest"):
        phyg.analyze(sensor.record(time, resting(time, G) + np.outer(np.sin(time), [0, 0, 1])))


def test_a_few_seconds_at_4_hz_survive_a_tap():
    result = phyg.analyze(simulate_rest(SimulatedSensor(4), 5, G, taps=[0]))
    assert result.full.value == pytest.approx(G, abs=0.03)


def test_every_stretch_of_the_longest_pose_is_used():
    sensor = SimulatedSensor(offset=(0.0, 0.2, -0.1))
    time = sensor.times(70)
    truth = resting(time, G)
    upright = (time > 20) & (time < 50)  # the longest single stretch, but not the longest pose
    truth[upright] = resting(time, G, (0, 1, 0))[upright]
    result = phyg.analyze(sensor.record(time, truth))
    assert [kept(result, t) for t in (10, 35, 60)] == [True, False, True]
    assert result.readings.mean == pytest.approx(np.hypot(G - 0.1, 0.2), abs=0.002)
    assert "several_poses" in [warning["code"] for warning in result.warnings]


def test_a_short_rest_is_found_in_a_long_walk():
    sensor = SimulatedSensor()
    time = sensor.times(100)
    truth = resting(time, G) + (time > 4)[:, None] * np.sin(np.outer(time, [7, 9, 12]))
    ((start, end),) = phyg.analyze(sensor.record(time, truth)).readings.kept
    assert start == 0
    assert 3 < end < 4


def test_a_slow_drift_stays_in():
    result = phyg.analyze(simulate_rest(SimulatedSensor(noise=0.005, drift=0.003), 60, G))
    assert result.readings.n == result.readings.n_total


def test_a_frozen_sensor_does_not_hide_the_real_rest():
    recording = simulate_rest(SimulatedSensor(noise=0.05), 60, G)
    values = recording.values.copy()
    values[:300] = values[300]
    assert phyg.analyze(replace(recording, values=values)).readings.n > 5500


def test_a_sensor_too_coarse_to_flicker_still_rests():
    sensor = SimulatedSensor(noise=0, step=0.04)
    time = sensor.times(30)
    truth = resting(time, G) + (time > 20)[:, None] * np.sin(np.outer(time, [7, 9, 12]))
    result = phyg.analyze(sensor.record(time, truth))
    assert (kept(result, 10), kept(result, 25)) == (True, False)


def test_the_user_overrides_it():
    recording = simulate_rest(SimulatedSensor(), 30, G, taps=[12])
    everything = phyg.analyze(recording, keep_all=True)
    window = phyg.analyze(recording, start=10, end=20)
    assert everything.readings.mean == pytest.approx(recording.magnitude.mean())
    assert window.readings.mean == pytest.approx(recording.magnitude[1000:2001].mean())
    assert window.readings.kept == ((10, 20),)
    assert "not_still" in [warning["code"] for warning in window.warnings]
    with pytest.raises(phyg.InputError, match=r"between 0\.0 s and 30\.0 s"):
        phyg.analyze(recording, start=40)


@given(
    st.tuples(*[st.floats(-1, 1)] * 3).filter(lambda up: np.linalg.norm(up) > 0.1),
    st.integers(0, 99),
)
def test_any_orientation_gives_g_and_accounts_for_every_reading(up, seed):
    result = phyg.analyze(simulate_rest(SimulatedSensor(), 10, G, up=up, taps=[3], seed=seed))
    readings = result.readings
    assert result.full.value == pytest.approx(G, abs=5 * readings.u_a)
    assert readings.n + sum(dropped.n for dropped in readings.dropped) == readings.n_total
