"""The drop, on simulations with a known g and on real recordings."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phyg import InputError, Recording, UsageError, drop
from phyg.simulation.drop import SimulatedDrop, simulate_drop, simulate_stopwatch
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from scripts.motion_coverage import CASES, trial_errors

G = 9.79
KINDS = ["accelerometer", "linear_acceleration"]
SENSOR = SimulatedSensor(rate_hz=500, offset=(0.2, -0.1, 0.3), gain=(1.01, 0.99, 1.02))


def fall(kind="accelerometer", sensor=SENSOR, seed=0, **dropped):
    return simulate_drop(SimulatedDrop(**{"tremor": 0, **dropped}), sensor, G, kind=kind, seed=seed)


def measure(data, height=1.0, **options):
    return drop(data, height=height, **{"height_u": 0, **options})


def falls(result):
    return result.to_dict()["falls"]


def codes(result):
    return [warning["code"] for warning in result.warnings]


def assert_holds(result, within):
    assert abs(result.full.value - G) < min(result.full.U, within * G)


def joined(*recordings):
    values = np.vstack([recording.values for recording in recordings])
    return Recording(np.arange(len(values)) / SENSOR.rate_hz, values)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("release", [0, 0.065, 0.3])
def test_a_hard_or_slow_release_gives_g(kind, release):
    assert_holds(measure(fall(kind, release=release, orientation=(2, 1, -1))), 0.008)


@settings(max_examples=20)
@given(
    kind=st.sampled_from(KINDS),
    orientation=st.tuples(*[st.floats(-3, 3)] * 3),
    height=st.floats(0.3, 3),
    rate=st.sampled_from([50, 100, 200, 500]),
    noise=st.floats(0, 0.25),
)
def test_any_way_round_any_height_any_sensor(kind, orientation, height, rate, noise):
    sensor = replace(SENSOR, rate_hz=rate, noise=noise)
    full = measure(fall(kind, sensor, height=height, orientation=orientation), height).full
    assert abs(full.value - G) < 3 * full.u
    assert full.relative_u < 0.003 + 1.5 / rate / math.sqrt(2 * height / G)


@pytest.mark.parametrize("rate", [50, 100, 500])
def test_a_straight_ramp_and_a_sudden_stop_in_closed_form(rate):
    """Support that goes evenly over τ gives h = g·((t − τ/2)² + τ²/12)/2."""
    ramp, start = 0.08, 1.0037
    landing = start + ramp / 2 + math.sqrt(2 / G - ramp**2 / 12)
    time = np.arange(0, 2.5, 1 / rate)
    stop = G + 60 * np.exp(-(time - landing).clip(min=0) / 0.02)
    felt = np.where(time < landing, G * np.clip(1 - (time - start) / ramp, 0, 1), stop)
    result = measure(Recording(time, np.outer(felt, [0.6, 0, 0.8])))
    (found,) = falls(result)
    assert found["release"] == pytest.approx(start + ramp / 2, abs=0.03 / rate)
    assert found["impact"] == pytest.approx(landing, abs=0.5 / rate)
    assert_holds(result, 2.3 / rate)


def test_drag_is_measured_and_corrected():
    result = measure(fall(height=2, terminal_speed=12, contact=0.1), 2)
    (found,) = falls(result)
    assert found["drag"] == pytest.approx(1 - math.exp(-2 * G * 2 / 12**2), rel=0.1)
    assert 2 * 2 / found["time"] ** 2 < 0.97 * G
    assert_holds(result, 0.005)


def test_the_impact_on_a_cushion_is_found_between_readings():
    slow = replace(SENSOR, rate_hz=100)
    soft = {"contact": 0.15, "cushion_damping": 0, "terminal_speed": math.inf, "release": 0}
    for seed in range(5):
        (found,) = falls(measure(fall(sensor=slow, seed=seed, **soft)))
        assert found["impact"] == pytest.approx(1.5 + math.sqrt(2 / G), abs=0.001)


@pytest.mark.parametrize("kind", KINDS)
def test_the_magnitude_alone_is_enough(kind):
    recording = fall(kind, replace(SENSOR, offset=(0.05, 0.05, 0.05)))
    assert_holds(measure(replace(recording, values=recording.magnitude)), 0.01)


def test_a_phone_that_turns_as_it_falls_without_g():
    recording = fall("linear_acceleration", replace(SENSOR, offset=(0, 0, 0), gain=(1, 1, 1)))
    angle, z = 4 * (recording.time - 1.55).clip(min=0), recording.values[:, 2]
    turned = np.column_stack([z * np.sin(angle), 0 * z, z * np.cos(angle)])
    assert_holds(measure(replace(recording, values=turned)), 0.008)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("throw", [3, 1, 0.3, -0.3, -0.6, -1, -2.5])
def test_a_throw_is_refused(kind, throw):
    with pytest.raises(InputError) as refusal:
        measure(fall(kind, throw=throw, height=1.5), 1.5)
    assert refusal.value.code == "thrown"


@pytest.mark.parametrize("throw", [0.08, -0.08])
def test_a_slight_push_is_partly_corrected_and_widens_the_interval(throw):
    assert_holds(measure(fall(throw=throw)), 0.03)  # uncorrected, 4 %


def test_one_recording_may_hold_several_falls_with_bounces_and_a_throw():
    rest = simulate_rest(SENSOR, 1, G)
    bouncing = {"cushion_damping": 0.2}
    parts = [fall(height=0.8, **bouncing), rest, fall(throw=1), rest, fall(height=1.2, **bouncing)]
    result = measure(joined(*parts), [0.8, 1.2])
    assert [found["height"] for found in falls(result)] == [0.8, 1.2]
    assert codes(result) == ["flight_left_out"]
    assert_holds(result, 0.008)


def test_several_heights_shed_their_common_error():
    heights = np.array([0.5, 1.0, 1.5, 2.0])
    recordings = [fall(height=height, seed=i) for i, height in enumerate(heights)]
    result = measure(recordings, heights + 0.05, height_u=0.002)
    assert_holds(result, 0.008)
    assert result.to_dict()["fit"]["intercept"] == pytest.approx(0.05, abs=0.01)


def test_falls_that_disagree_are_reported():
    result = measure([fall(height=1), fall(height=1.3), fall(height=0.8)], height_u=0.01)
    assert "inconsistent" in codes(result)
    assert_holds(result, 0.1)


def cut(recording, start, end):
    kept = (recording.time >= start) & (recording.time < end)
    return replace(recording, time=recording.time[kept], values=recording.values[kept])


@pytest.mark.parametrize(
    "recording, code",
    [
        (simulate_rest(SENSOR, 5, G, taps=(1,)), "no_fall"),
        (Recording(np.zeros(1), np.ones((1, 3))), "no_fall"),
        (cut(fall(), 1.6, 2.05), "fall_incomplete"),
        (cut(fall(), 0, 1.9), "fall_incomplete"),
        (replace(fall(), pauses=(1.75,)), "fall_incomplete"),
        (replace(fall(), timed=False), "time_needed"),
        (replace(fall(), sensor="gyroscope"), "wrong_sensor"),
    ],
)
def test_refusals(recording, code):
    with pytest.raises(InputError) as refusal:
        measure(recording)
    assert refusal.value.code == code


def test_readings_lost_during_the_impact_widen_the_interval():
    recording = fall()
    kept = (recording.time < 1.93) | (recording.time > 2.0)
    assert_holds(measure(Recording(recording.time[kept], recording.values[kept])), 0.15)


@pytest.mark.parametrize("microphone", [0, 0.4, 1.5, 2.5])
def test_the_sounds_travel_is_corrected(microphone):
    time = simulate_stopwatch(1.5, G, microphone)
    assert_holds(measure((), 1.5, time=time, time_u=0, microphone=microphone), 1e-4)


@pytest.mark.parametrize("microphone", [0, 1.5])
def test_without_the_microphones_place_the_interval_allows_for_any(microphone):
    assert_holds(measure((), 1.5, time=simulate_stopwatch(1.5, G, microphone), time_u=0), 0.02)


def test_repeated_times_have_the_type_a_uncertainty_of_their_mean():
    times = [0.4481, 0.4553, 0.4502, 0.4569, 0.4495]
    scatter = measure((), time=times).full["scatter"]
    expected = 4 * np.std(times, ddof=1) / math.sqrt(5) / np.mean(times) ** 3  # |∂g/∂t|·s/√N
    assert (scatter.u, scatter.dof) == (pytest.approx(expected, rel=0.01), 4)


@pytest.mark.parametrize(
    "options",
    [
        *({"height": bad} for bad in (0, -1, 130, math.nan, math.inf, [], [1, 2], None)),
        *({"height_u": bad} for bad in (-0.01, 5, math.nan)),
        *({"time": bad} for bad in (0, -0.4, 452, math.nan, None, [0.45] * 1001)),
        *({"time_u": bad} for bad in (-1, 2, math.nan)),
        *({"microphone": bad} for bad in (-1, 100, math.nan)),
        {"data": fall()},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(UsageError):
        measure(**{"data": (), "time": 0.45, **options})


@pytest.mark.parametrize("case", ["with g", "without g", "stopwatch"])
def test_the_interval_holds_g_and_is_not_padded(case):
    error, u, expanded = trial_errors(CASES[f"drop, {case}"], 60).T
    assert np.sum(abs(error) <= expanded) >= 53
    assert 0.6 < np.sqrt(np.nanmean((error / u) ** 2)) < 1.3


def real(shared, name):
    return next((shared / "recordings" / "drop" / name).iterdir())


@pytest.mark.parametrize("name, time", [("70cm", 0.35), ("80cm", 0.405), ("130cm", 0.56)])
def test_real_drops_take_about_as_long_as_they_stay_under_half_g(shared, name, time):
    (found,) = falls(measure(real(shared, name)))
    assert found["time"] == pytest.approx(time, abs=0.015)


def test_a_real_drop_whose_height_is_wrong_disagrees(shared):
    result = drop(real(shared, "130cm"), height=1.3, height_u=0.01, reference=9.81)
    assert not result.reference.agrees(result.full)
    assert result.warnings[0]["figures"]["implied"] == pytest.approx(9.81 * 0.55**2 / 2, abs=0.06)


def test_four_of_five_real_drops_hold_g_with_the_defaults(shared):
    files = sorted((shared / "recordings/drop").glob("*cm*/*.csv"))
    results = [drop(file, height=file.parent.name.removesuffix("-again")).full for file in files]
    errors = np.array([full.value - 9.79 for full in results])
    assert len(files) == 5
    assert np.sum(np.abs(errors) < [full.U for full in results]) >= 4
    assert np.abs(errors).max() < 0.25 * 9.79
    assert 0.7 < np.sqrt(np.mean((errors / [full.u for full in results]) ** 2)) < 2.5


def test_a_landing_that_a_slow_sensor_missed_is_refused():
    time = np.arange(0, 3, 0.02)
    felt = np.where((time > 1.5) & (time < 1.5 + 2.2 * math.sqrt(2 / G)), 0.0, G)
    felt[np.flatnonzero(felt == 0)[-1] + 1] = 40
    with pytest.raises(InputError) as refusal:
        measure(Recording(time, np.outer(felt, [0, 0, 1])))
    assert refusal.value.code == "landing_missed"


def test_a_microphone_beside_the_fall_is_allowed_for_unless_it_is_half_way_up():
    time = math.sqrt(2 / G) + (0.5 - math.hypot(0.5, 1)) / 343
    assert_holds(measure((), time=[time] * 5, time_u=0, microphone=0), 0.006)
    assert "aside" not in measure((), time=time, microphone=0.5).full


def test_a_real_drop_without_g_and_a_real_throw(shared):
    (found,) = falls(measure(real(shared, "without-g")))
    assert found["time"] == pytest.approx(0.355, abs=0.01)
    with pytest.raises(InputError, match="thrown"):
        measure(real(shared, "thrown-up"))
