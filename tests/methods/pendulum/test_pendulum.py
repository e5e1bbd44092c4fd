"""The pendulum, on simulations with a known g and on real recordings."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phyg import InputError, Recording, UsageError, pendulum
from phyg.methods.pendulum.amplitude import lengthening
from phyg.simulation.pendulum import SimulatedPendulum, simulate_pendulum
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from scripts.motion_coverage import CASES, trial_errors

G = 9.79
KINDS = ["gyroscope", "accelerometer", "linear_acceleration"]
SENSOR = SimulatedSensor(rate_hz=50, noise=0.01, offset=(0.05, -0.03, 0.04))
PERIOD = 2 * math.pi / math.sqrt(G)  # of a simple pendulum of 1 m


def swing(kind="gyroscope", seconds=30, sensor=SENSOR, handled=True, seed=0, **pendulum):
    swinging = SimulatedPendulum(**{"gyration": 0.0, **pendulum})
    return simulate_pendulum(swinging, sensor, seconds, G, kind=kind, handled=handled, seed=seed)


def measure(recording, length=1.0, **options):
    return pendulum(recording, length=length, **{"length_u": 0, "gyration": 0, **options})


def first(result):
    return result.to_dict()["swings"][0]


def codes(result):
    return [warning["code"] for warning in result.warnings]


def assert_holds(result, within):
    assert abs(result.full.value - G) < min(result.full.U, within * G)


@pytest.mark.parametrize("degrees, ratio", [(10, 1.00191), (45, 1.03997), (90, 1.18034)])
def test_the_period_lengthens_as_the_tables_of_k_say(degrees, ratio):
    assert lengthening(np.radians(degrees)) == pytest.approx(ratio, abs=1e-5)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("amplitude", [6, 25, 60])
def test_each_sensor_gives_g_at_any_amplitude(kind, amplitude):
    recording = swing(kind, 60, amplitude=amplitude, orientation=(1, -2, 0.5))
    assert_holds(measure(recording), 6e-4)


@settings(max_examples=15)
@given(
    kind=st.sampled_from(KINDS),
    orientation=st.tuples(*[st.floats(-3, 3)] * 3),
    length=st.floats(0.25, 2),
    release=st.floats(0, 0.5),
)
def test_any_way_round_any_length_any_release(kind, orientation, length, release):
    recording = swing(kind, length=length, orientation=orientation, release=release)
    assert_holds(measure(recording, length), 1e-3)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stated", [0.25, 4.0])
def test_a_wrong_length_does_not_halve_or_double_the_period(kind, stated):
    result = measure(swing(kind, amplitude=40), stated)
    assert first(result)["period_zero"] == pytest.approx(PERIOD, rel=1e-3)
    assert "implausible" in codes(result)


def test_the_launch_and_the_catch_are_left_out():
    quiet = replace(SENSOR, noise=0.002)
    found = first(measure(swing(seconds=40, sensor=quiet)))  # let go at 2 s, caught at 38 s
    assert 2 <= found["start"] < 6.5
    assert 33 < found["end"] <= 38.1
    assert found["amplitude_start"] == pytest.approx(9.8, abs=0.3)


def test_a_long_rest_on_the_table_before_the_swing_does_not_hide_it():
    table = simulate_rest(SENSOR, 120, G, up=(1, 0, 0))
    hanging = swing("accelerometer")
    time = np.concatenate([table.time, 120 + hanging.time])
    assert_holds(measure(Recording(time, np.vstack([table.values, hanging.values]))), 1e-3)


def test_ten_seconds_are_enough_as_in_the_apps_own_experiment():
    result = measure(swing(seconds=10, length=1.4, handled=False), 1.4)
    assert_holds(result, 1e-3)
    assert codes(result) == ["few_cycles"]


def test_a_swing_under_the_noise_is_followed_over_several_cycles_at_a_time():
    noisy = replace(SENSOR, noise=0.1)
    assert_holds(measure(swing("accelerometer", 90, noisy, amplitude=5, friction=0.002)), 3e-3)


def test_a_twisting_phone_is_not_taken_for_a_slow_pendulum():
    assert_holds(measure(swing(seconds=50, amplitude=6, twist=1.5, twist_period=9)), 1e-3)


def test_a_phone_at_the_pivot_shows_the_swing_by_its_tilt():
    result = measure(swing("accelerometer", amplitude=20, sensor_place=(-1, 0)))
    assert first(result)["amplitude_start"] == pytest.approx(19.3, abs=1)
    assert_holds(result, 1e-3)


def test_strong_damping_is_corrected():
    assert_holds(measure(swing(seconds=24, amplitude=15, friction=0.3, handled=False)), 5e-4)


def test_the_phones_size_lengthens_the_pendulum():
    recording = swing(length=0.4, gyration=0.05, hinge=0.06)
    assert_holds(measure(recording, 0.4, gyration=0.05), 3e-4)
    assert measure(recording, 0.4).full.value == pytest.approx(G / (1 + 0.125**2), rel=2e-3)
    assert_holds(measure(recording, 0.4, gyration=None), 0.01)


def test_the_length_enters_the_budget_as_g_over_l():
    result = measure(swing(length=0.5), 0.5, length_u=0.002)
    assert result.full["length"].u == pytest.approx(G * 0.002 / 0.5, rel=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_the_magnitude_alone_is_enough(kind):
    recording = swing(kind, sensor=replace(SENSOR, offset=(0, 0, 0)), amplitude=15)
    result = measure(replace(recording, values=recording.magnitude))
    assert_holds(result, 2e-3)


def test_one_axis_takes_its_amplitude_from_the_option():
    recording = swing("linear_acceleration", amplitude=25, orientation=(0, 0, 1))
    one_axis = replace(recording, values=recording.values[:, 0])
    assert "amplitude_rough" in codes(measure(one_axis))
    assert_holds(measure(one_axis, amplitude=25), 1e-3)


def test_the_gyroscope_knows_the_amplitude_better_and_says_so():
    result = measure(swing(seconds=90, amplitude=20), amplitude=5)
    assert_holds(result, 3e-4)
    assert codes(result) == ["amplitude_measured"]


def test_a_pause_does_not_join_two_phases():
    whole = swing(seconds=50, handled=False)
    kept = (whole.time < 15) | (whole.time >= 15.02)  # too little to see, enough to matter
    paused = replace(whole, time=whole.time[:-1], values=whole.values[kept], pauses=(15.0,))
    result = measure(paused)
    assert first(result)["start"] >= 15
    assert_holds(result, 2e-4)


def test_repeated_late_and_restarted_times():
    recording = swing(seconds=40, handled=False)
    time = recording.time.copy()
    time[:5], time[700] = 0, time[698]
    time[1500:] -= 30
    assert_holds(measure(replace(recording, time=time)), 3e-4)


def test_a_period_that_creeps_is_reported_and_widens_the_interval():
    recording = swing(seconds=80, handled=False)
    result = measure(replace(recording, time=recording.time + 0.002 * recording.time**2 / 80))
    assert "period_changes" in codes(result)
    assert result.full["unexplained"].u == pytest.approx(2 * 0.002 * G, rel=0.15)


def test_five_lengths_shed_their_common_error():
    lengths = np.linspace(0.6, 1.4, 5)
    recordings = [
        swing(seconds=60, length=length, gyration=0.045, hinge=0.06) for length in lengths
    ]
    result = measure(
        recordings, lengths + 0.012, length_u=0.0005, gyration=0.045, string_mass="0.56g"
    )
    assert_holds(result, 1e-3)
    assert result.full.relative_u <= 0.0012
    assert result.to_dict()["fit"]["intercept"] == pytest.approx(0.012, abs=1e-3)
    # u(slope) = u(L)/√Σ(L − mean)², for a straight line
    assert result.full["length"].u == pytest.approx(G * 0.0005 / math.sqrt(0.4), rel=0.03)

    wrong = measure(recordings, [0.6, 0.82, 1, 1.2, 1.4], length_u=0.0005, gyration=0.045)
    assert "inconsistent" in codes(wrong)
    assert_holds(wrong, 0.02)
    with pytest.raises(InputError, match="order of the files"):
        measure(recordings, lengths[::-1])


def test_repeating_one_length_does_not_improve_it():
    result = measure([swing(seed=seed) for seed in range(3)], length_u=0.002)
    assert result.full["length"].u == pytest.approx(G * 0.002, rel=1e-3)


@pytest.mark.parametrize(
    "recording, code",
    [
        (simulate_rest(SENSOR, 60, G, taps=(3, 20)), "no_swing"),
        (Recording(np.arange(500) / 50, np.zeros((500, 3)), "gyroscope"), "no_swing"),
        (Recording(np.zeros(1), np.ones((1, 3))), "no_swing"),
        (swing(seconds=4, handled=False), "no_swing"),
        (replace(swing(seconds=10), timed=False), "time_needed"),
        (replace(swing(seconds=10), sensor="gravity"), "wrong_sensor"),
    ],
)
def test_refusals(recording, code):
    with pytest.raises(InputError) as refusal:
        measure(recording)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    "options",
    [
        *({"length": bad} for bad in (0, -1, 100, math.nan, math.inf, "long", "1kg")),
        *({"mass": bad} for bad in (0, 190, "2cm")),
        *({"string_mass": bad} for bad in (-1, 2)),
        *({"ball": bad} for bad in (0, 40)),
        *({"swings": bad} for bad in (0, math.nan)),
        *({"length_u": bad} for bad in (-0.001, 2, math.nan)),
        *({"gyration": bad} for bad in (-0.04, 40, math.nan)),
        *({"amplitude": bad} for bad in (0, 120, math.nan)),
    ],
)
def test_bad_options_are_refused_before_any_file_is_read(options):
    with pytest.raises(UsageError):
        measure("missing.csv", **options)


def test_two_lengths_for_one_time_are_refused():
    with pytest.raises(UsageError, match="2 values of `length` for 1 "):
        pendulum(time=2, length=[1, 2])


@pytest.mark.parametrize("case", ["gyroscope", "with g", "without g"])
def test_the_interval_holds_g_and_is_not_padded(case):
    error, u, expanded = trial_errors(CASES[f"pendulum, {case}"], 30).T
    assert np.sum(abs(error) <= expanded) >= 26
    assert 0.55 < np.sqrt(np.nanmean((error / u) ** 2)) < 1.3


def test_a_missing_length_is_asked_for():
    with pytest.raises(UsageError, match="`length`"):
        pendulum(swing(seconds=10, handled=False))


def test_a_hinged_phone_turns_further_than_its_string_and_the_period_shows_it():
    hinged = {"length": 0.55, "gyration": 0.045, "hinge": 0.025, "seconds": 120}
    found = first(measure(swing(amplitude=30, **hinged), 0.55, gyration=0.045))
    gentle = swing(amplitude=1, sensor=replace(SENSOR, noise=1e-4), **hinged)
    at_zero = first(measure(gentle, 0.55, gyration=0.045))["period"]
    assert found["period_zero"] == pytest.approx(at_zero, abs=2 * found["period_zero_u"])
    assert found["period_zero_u"] < 5e-4


@pytest.mark.parametrize(
    "options, shift",
    [  # of the uncorrected g, from the table of calculated effects for a phone at 1 m
        ({"string_mass": 0}, -0.0009),
        ({"string_mass": 0.001}, -0.0009 + 0.0009),
        ({"string_mass": 0, "ball": 0.04}, -0.0003),
    ],
)
def test_the_size_of_the_corrections(options, shift):
    bob = {"gyration": 0.02, **options}
    g = pendulum(time=2.0, length=1, **bob).full.value
    assert math.pi**2 * (1 + 0.02**2) / g - 1 == pytest.approx(shift, abs=6e-5)


def test_the_default_length_has_few_degrees_of_freedom_and_several_lengths_shed_it():
    one = pendulum(swing(), length=1, gyration=0).full["length"]
    assert (one.u, one.dof) == (pytest.approx(G * 0.015, rel=0.01), 4)
    lengths = np.array([0.6, 1.0, 1.4])
    result = pendulum(
        [swing(length=length) for length in lengths], length=lengths + 0.03, gyration=0
    )
    # Three lengths leave one residual, of 0. The usual 3 mm count for the other three of ν = 4.
    own = 0.003 * math.sqrt(3 / 4)
    assert result.full["tape"].u == pytest.approx(G * own / math.sqrt(0.32), rel=0.02)
    assert result.to_dict()["fit"]["intercept_free"]
    assert_holds(result, 1e-3)


def test_an_impossible_g_is_marked_beside_the_result_without_the_length_to_type():
    result = measure(swing(length=0.97), 1.0, length_u=0.003)
    assert result.warnings[0]["figures"]["implied"] == pytest.approx(0.97 * 9.80665 / G, abs=5e-4)
    assert str(result).splitlines()[1].startswith("! On Earth g lies between")
    assert "fits best: a length that is 3 cm too short" in result.warnings[0]["message"]
    assert "0.97" not in result.warnings[0]["message"]


def test_two_lengths_check_nothing():
    result = measure([swing(length=0.6), swing(length=0.9)], [0.6, 0.9], length_u=None)
    assert codes(result) == ["unchecked"]


def real(shared, name):
    return next((shared / "recordings" / "pendulum" / name).iterdir())


def test_a_real_rigid_pendulum_agrees_with_g(shared):
    result = measure(real(shared, "rigid"), 0.63, length_u=0.01, reference=9.81)
    assert result.reference.agrees(result.full)
    assert 1.5929 < first(result)["period"] < 1.5953
    assert "period_changes" in codes(result)


def test_real_narrow_and_wide_swings_have_one_period_at_zero_amplitude(shared):
    narrow, wide = (first(measure(real(shared, f"swing-{d}-degrees"), 0.26)) for d in (5, 45))
    assert (narrow["period"], wide["period"]) == pytest.approx((1.020, 1.047), abs=0.001)
    assert wide["period_zero"] == pytest.approx(narrow["period_zero"], rel=0.007)


@pytest.mark.parametrize("name", ["builtin-xls", "builtin-state"])
def test_the_apps_own_pendulum_export(shared, name):
    assert first(measure(real(shared, name), 0.4))["period"] == pytest.approx(1.295, abs=0.01)


@pytest.mark.parametrize(
    "name, length", [("hinged", 0.5445), ("nominal-1m", "1m"), ("nominal-30cm", "30cm")]
)
def test_real_phones_hold_g_with_the_defaults(shared, name, length):
    full = pendulum(real(shared, name), length=length).full
    assert abs(full.value - 9.81) < full.U


def test_two_real_sensors_agree_on_the_period_at_zero_amplitude(shared):
    files = sorted((shared / "recordings/pendulum/hinged").iterdir())
    gyroscope, linear = (first(pendulum(file, length=0.5445)) for file in files)
    assert gyroscope["period_zero"] == pytest.approx(1.5003, abs=0.0006)
    assert abs(gyroscope["period_zero"] - linear["period_zero"]) < linear["period_zero_u"]
