import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from phyg import poses
from phyg.acquisition.recording import Device, Recording
from phyg.errors import InputError, UsageError
from phyg.methods.poses.model import fit_sphere
from phyg.simulation.export import columns_of, headers_of
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from scripts.pose_coverage import TILTED, rate

G = 9.79
SENSOR = SimulatedSensor(rate_hz=50, noise=0.01, offset=(0.2, -0.15, 0.3))
UP, DOWN = FACES[:2]


def laid(ups, sensor=SENSOR, g=G, **options):
    return simulate_poses(sensor, g, ups, **options)


def from_down(degrees):
    return math.sin(math.radians(degrees)), 0, -math.cos(math.radians(degrees))


def codes(result):
    return [notice.code for notice in result.notices]


def left_out(result):
    return {p["number"]: p["left_out"] for p in result.to_dict()["poses"] if p["left_out"]}


def test_two_opposite_poses_cancel_the_offset_along_them():
    result = poses(laid([UP, DOWN], replace(SENSOR, offset=(0, 0, 0.3))))
    assert result.full.value == pytest.approx(G, abs=0.002)
    assert result.to_dict()["offset"]["vector"] == pytest.approx([0, 0, 0.3], abs=0.002)
    assert result.full["offset"].u < 0.004
    assert (result.basic, result.readings, result.notices) == (None, None, ())


@pytest.mark.parametrize("degrees", [10, 25, 40])
def test_the_budget_carries_what_poses_short_of_opposite_leave(degrees):
    result = poses(laid([UP, from_down(degrees)], replace(SENSOR, offset=(0, 0, 0))), offset=0.1)
    assert result.full["offset"].u == pytest.approx(0.1 * math.sin(math.radians(degrees / 2)), 0.02)


def test_an_offset_across_opposite_poses_is_in_the_budget():
    result = poses(laid([UP, DOWN], replace(SENSOR, offset=(0.5, 0.5, 0))), offset=0.5, gain=0)
    assert result.full.value - G == pytest.approx(0.5 / (2 * G), abs=0.002)
    assert result.full.value - G < result.full.U


@pytest.mark.parametrize("ups", [FACES[:2], FACES, FACES + TILTED])
def test_the_gain_stays_however_many_poses(ups):
    result = poses(laid(ups, replace(SENSOR, offset=(0, 0, 0.3), gain=(1.01,) * 3)), gain=1)
    assert result.full.value == pytest.approx(1.01 * G, abs=0.002)
    assert result.full["gain"].u == pytest.approx(0.01 * result.full.value)


def test_poses_to_one_side_magnify_the_gain():
    ups = [UP, *((x, y, 0.5) for x, y in ((0.87, 0), (-0.87, 0), (0, 0.87), (0, -0.87)))]
    sensor = replace(SENSOR, offset=(0, 0, 0))
    changes = [
        poses(laid(ups, replace(sensor, gain=tuple(1 + 0.005 * axis)))).full.value - G
        for axis in np.eye(3)
    ]
    assert math.hypot(*changes) > 0.005 * G
    assert poses(laid(ups, sensor)).full["gain"].u == pytest.approx(math.hypot(*changes), rel=0.1)


def test_the_sphere_is_scipys():
    rng = np.random.default_rng(0)
    directions = Rotation.random(15, random_state=1).apply([0, 0, 1])
    vectors = G * directions + [0.3, -0.4, 0.2] + rng.normal(0, 0.03, (15, 3))
    judge = least_squares(lambda p: np.linalg.norm(vectors - p[1:], axis=1) - p[0], [9, 0, 0, 0])
    sphere = fit_sphere(vectors)
    assert [sphere.g, *sphere.offset] == pytest.approx(judge.x, abs=1e-6)
    assert sphere.weights @ sphere.weights == pytest.approx(
        np.linalg.inv(judge.jac.T @ judge.jac)[0, 0], rel=1e-4
    )


@given(
    st.tuples(*[st.floats(-0.8, 0.8)] * 3), st.tuples(*[st.floats(-3, 3)] * 3), st.floats(9.7, 9.9)
)
def test_any_offset_cancels_however_the_poses_are_turned(offset, turn, g):
    sphere = fit_sphere(g * Rotation.from_rotvec(turn).apply(FACES[:5]) + offset)
    assert [sphere.g, *sphere.offset] == pytest.approx([g, *offset], abs=1e-9)


def test_loud_noise_and_a_slow_tilt_bias_nothing():
    time = np.arange(60_000) / 1000
    tilt = np.radians(np.linspace(-4, 4, time.size))
    truth = G * np.column_stack([np.sin(tilt), 0 * tilt, np.cos(tilt)])
    sensor = SimulatedSensor(noise=0.14)
    result = poses([sensor.record(time, sign * truth, seed) for seed, sign in enumerate((1, -1))])
    assert result.full.value == pytest.approx(G, abs=0.001)


def test_several_recordings_of_any_kind():
    up, down = (simulate_rest(SENSOR, 5, G, up=up, seed=i) for i, up in enumerate((UP, DOWN)))
    frame = pd.DataFrame(columns_of(down), columns=headers_of(down))
    assert poses([up, frame]).full.value == poses(iter([up, down])).full.value
    assert poses([up, down]).source == "simulated [1], simulated [2]"
    both = laid([UP, DOWN])
    assert poses(pd.DataFrame(columns_of(both), columns=headers_of(both))).full.value == (
        pytest.approx(poses(both).full.value)
    )


@pytest.mark.parametrize(
    ("ups", "face"),
    [
        ([UP], "face down"),
        ([(-1, 0, 0)], "on its left edge"),
        ([(0, 1, 0), (0, 1, 0.4)], "top edge down"),
        ([UP, (1, 0, 0), (0, 1, 0)], "face down"),
        ([UP, from_down(60)], "face down"),
        ([UP, (0.5, 0, 1), (-0.5, 0, 1), (0, 0.5, 1), (0, -0.5, 1)], "face down"),
        ([UP, (0.9, 0, 1), (-0.9, 0, 1), (0, 0.9, 1), (0, -0.9, 1)], "face down"),
    ],
)
def test_one_sided_poses_are_refused_with_the_pose_to_add(ups, face):
    with pytest.raises(InputError, match=f"like this: {face}.$") as refusal:
        poses(laid(ups))
    assert refusal.value.code == "poses_one_sided"
    cure = {"face down": DOWN, "on its left edge": (1, 0, 0), "top edge down": (0, -1, 0)}[face]
    assert poses(laid([*ups, cure])).full.value == pytest.approx(G, abs=0.03)


@pytest.mark.parametrize("noise", [0.005, 0.02, 0.03])
def test_a_held_pose_is_left_out_and_named(noise):
    result = poses(laid(FACES, replace(SENSOR, noise=noise), held=[3]))
    assert left_out(result) == {4: "held"}
    (warning,) = result.warnings
    assert warning["message"].startswith("Pose 4 (simulated, 19.")
    assert result.full.value == pytest.approx(G, abs=0.004)


def test_a_recording_made_in_the_hand_is_left_out():
    hand = replace(laid([(1, 0, 0)], g=G + 0.1, held=[0]), source="hand.csv")
    result = poses([laid([UP, DOWN]), hand])
    assert left_out(result) == {3: "held"}
    assert "hand.csv" in result.warnings[0]["message"]


def test_a_refusal_names_the_pose_that_was_held():
    with pytest.raises(InputError, match=r"face down\. Pose 2 .* held"):
        poses(laid([UP, DOWN], held=[1]))


@pytest.mark.parametrize(("ups", "lift"), [(FACES, 0.5), (FACES + TILTED, -0.2)])
def test_a_pose_in_a_lift_is_left_out(ups, lift):
    result = poses([laid(ups), laid([(1, 1, 0)], g=G + lift)])
    assert left_out(result) == {len(ups) + 1: "misfit"}
    assert result.full.value == pytest.approx(G, abs=0.002)


@pytest.mark.parametrize("lift", [0.2, 0.5, 0.8])
def test_a_misfit_that_could_be_a_gain_error_widens_the_interval(lift):
    full = poses([laid(FACES[1:]), laid([UP], g=G + lift)], gain=0).full
    assert lift / 7 < full.value - G < full.U


def test_two_poses_that_contradict_each_other_both_go():
    result = poses([laid(FACES), laid([UP], g=G + 0.1)])
    assert left_out(result) == {1: "misfit", 7: "misfit"}


def test_a_poor_sensor_loses_no_pose():
    sensor = replace(SENSOR, offset=(0.4, -0.4, 0.5), gain=(1.02, 0.98, 1.01))
    result = poses(laid(FACES + TILTED, sensor, cross_axis=0.01 * (1 - np.eye(3))))
    assert left_out(result) == {}
    assert result.full["scatter"].type == "A"


def test_a_recording_without_rest_is_named():
    shaken = replace(simulate_rest(replace(SENSOR, noise=2), 5, G), source="bus.csv")
    assert poses([shaken, laid([UP, DOWN])]).warnings[0]["message"].startswith("bus.csv is left")
    with pytest.raises(InputError, match="never at rest"):
        poses(shaken)


def test_signs_of_two_phones_or_of_motion():
    up, down = laid([UP]), laid([DOWN], replace(SENSOR, step=0.0096))
    assert codes(poses([up, down])) == ["steps_differ"]
    assert codes(poses([up, laid([DOWN], g=G - 1.5)])) == ["large_offset", "implausible"]
    with pytest.raises(InputError, match=r"acme A.*acme B"):
        poses([replace(up, device=Device("acme", "A")), replace(down, device=Device("acme", "B"))])


def test_a_coarse_sensor_that_never_flickers():
    full = poses(laid(FACES, replace(SENSOR, noise=0, step=0.0383))).full
    assert full["resolution"].u == pytest.approx(0.0383 / math.sqrt(12) / math.sqrt(6), rel=0.01)
    assert full.value == pytest.approx(G, abs=0.0383 / 2)


def test_a_sensor_without_noise_or_step():
    result = poses(laid(FACES, replace(SENSOR, noise=0, step=0)))
    assert result.full.value == pytest.approx(G, abs=1e-9)
    assert codes(result) == ["resolution_unknown"]
    given = poses(laid([UP, DOWN]), resolution=0.1)
    assert given.full["resolution"].u == pytest.approx(0.1 / math.sqrt(12) / math.sqrt(2))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda r: [r, r], "same_recording"),
        (lambda r: Recording(r.time, r.magnitude), "no_axes"),
        (lambda r: replace(r, sensor="linear_acceleration"), "without_g"),
        (lambda r: Recording(r.time[:3], r.values[:3]), "poses_one_sided"),
        (lambda r: [], "no_data"),
        (lambda r: r.values, "not_data"),
    ],
)
def test_refusals(change, code):
    with pytest.raises((InputError, UsageError)) as refusal:
        poses(change(laid([UP, DOWN])))
    assert refusal.value.code == code


@pytest.mark.parametrize("option", ["resolution", "offset", "gain"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -1])
def test_impossible_options(option, value):
    with pytest.raises(UsageError, match=option):
        poses(laid([UP, DOWN]), **{option: value})


@pytest.mark.parametrize("case", ["2 poses, gain 0.7 %", "2 to 12 poses, gain 0.7 %"])
def test_the_interval_holds_g(case):
    assert 92 <= rate(case, 250) <= 99


def test_the_interval_holds_g_without_the_gain_to_hide_behind():
    assert rate("2 poses, gain 0 %", 200) >= 92


@pytest.mark.parametrize(
    ("phone", "unit"), [("nexus-5", None), ("iphone-4s", "g"), ("iphone-5", "g")]
)
def test_real_phones(shared, phone, unit):
    result = poses(shared / "recordings/poses" / phone / "accelerometer.txt", unit=unit)
    assert result.full.value == pytest.approx(9.805, abs=0.04)
    assert "pose_misfit" not in codes(result)
