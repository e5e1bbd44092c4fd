import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from GTC import get_correlation, set_correlation, sqrt, ureal
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.acquisition.recording import Device, Recording
from phyg.methods.calibration.constants import IDEAL, corrected, slopes
from phyg.methods.calibration.model import fit_calibration
from phyg.methods.calibration.procedure import calibrate
from phyg.methods.core.reference import Reference
from phyg.methods.still.model import measure_still
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from scripts.pose_coverage import TILTED, rate

G = 9.8
SENSOR = SimulatedSensor(50, 0.01, offset=(0.2, -0.15, 0.3), gain=(1.01, 0.985, 1.02))
CROSS = np.array([[0, 0.008, 0], [0.008, 0, -0.004], [0, -0.004, 0]])


def laid(ups=FACES, sensor=SENSOR, **options):
    return simulate_poses(sensor, G, ups, **options)


def codes(result):
    return [warning["code"] for warning in result.warnings]


@pytest.fixture(scope="module")
def calibration():
    return calibrate(replace(laid(), device=Device("acme", "One")), reference=G)


def test_six_faces_give_each_offset_and_gain(calibration):
    assert calibration.offset == pytest.approx(SENSOR.offset, abs=0.003)
    assert calibration.gain == pytest.approx(SENSOR.gain, abs=0.0003)
    assert "cannot check the fit" in " ".join(str(calibration).split())


def test_six_faces_have_the_textbook_uncertainties():
    """offset = (up + down)/2 and gain = (up − down)/2g, each pose being good to u."""
    fit = fit_calibration([laid(sensor=SimulatedSensor(50, 0.01))], Reference(G, 0), "")
    u = math.hypot(*fit.u[:2]) / 2
    assert fit.constants.u[[2, 5]] == pytest.approx([u, u / G], rel=0.01)
    assert fit.constants.u[6:] == pytest.approx([0.005] * 3)


def test_all_gains_share_the_uncertainty_of_the_reference():
    exact, vague = (fit_calibration([laid()], Reference(G, u), "") for u in (0, 0.098))
    added = vague.constants.covariance - exact.constants.covariance
    assert added[3:6, 3:6] == pytest.approx(np.outer(SENSOR.gain, SENSOR.gain) * 1e-4, rel=1e-3)
    assert not added[:3].any()


def test_tilted_poses_give_the_cross_axis_terms_and_residuals():
    found = calibrate(laid(FACES + TILTED, cross_axis=CROSS), reference=G)
    data = found.to_dict()
    assert data["cross_axis"] == pytest.approx([0.008, 0, -0.004], abs=0.0004)
    assert 0 < max(abs(pose["residual"]) for pose in data["poses"]) < 0.003
    assert "cannot check the fit" not in " ".join(str(found).split())


@given(st.lists(st.floats(-1, 1), min_size=12, max_size=12))
def test_the_slopes_are_the_models(numbers):
    parameters = IDEAL + 0.05 * np.array(numbers[:9])
    reading = np.array([numbers[9:]]) * 4 + [5, -6, 5]
    numerical = [
        np.linalg.norm(corrected(parameters + h, reading))
        - np.linalg.norm(corrected(parameters - h, reading))
        for h in 1e-6 * np.eye(9)
    ]
    assert slopes(parameters, reading)[0] == pytest.approx(np.array(numerical) / 2e-6, abs=1e-6)


def test_poses_that_disagree_widen_the_covariance_and_warn():
    steady = calibrate([laid(), laid(seed=1)], reference=G)
    shifted = laid(sensor=replace(SENSOR, offset=(0.23, -0.12, 0.33)), seed=1)
    unsteady = calibrate([laid(), shifted], reference=G)
    assert (codes(steady), codes(unsteady)) == ([], ["poor_fit"])
    assert unsteady.to_dict()["u"]["offset"][0] > 3 * steady.to_dict()["u"]["offset"][0]


@pytest.mark.parametrize(
    ("ups", "faces"),
    [
        (FACES[:5], "top edge down"),
        (FACES[2:], "face up, face down"),
        ((*FACES[:4], (1, 0, 1), (1, 0, -1), (-1, 0, 1)), "upright, top edge down"),
    ],
)
def test_too_few_poses_are_refused_with_those_to_add(ups, faces):
    with pytest.raises(phyg.InputError, match=f"like this: {faces}.$"):
        calibrate(laid(ups), reference=G)


def test_a_calibration_needs_a_reference_and_a_working_sensor():
    with pytest.raises(phyg.UsageError, match="`latitude`"):
        calibrate(laid())
    with pytest.raises(phyg.InputError, match="no working sensor"):
        calibrate(laid(sensor=replace(SENSOR, gain=(1.22,) * 3)), reference=G)


@pytest.mark.parametrize("up", [(0, 0, 1), (0, -1, 0), (1, 2, -2)])
def test_analyze_measures_g_elsewhere_and_keeps_the_raw_basic_budget(calibration, up):
    recording = simulate_rest(SENSOR, 10, 9.83, up=up, seed=5)
    raw, result = phyg.analyze(recording), phyg.analyze(recording, calibration=calibration)
    assert result.full.value == pytest.approx(9.83, abs=0.003)
    assert (result.basic, result.readings) == (raw.basic, raw.readings)
    assert result.readings.resolution == pytest.approx(SENSOR.step)
    assert result.full["calibration_drift"].u == 0.02
    assert result.full["offset"].u < 0.004
    assert result.full.u < raw.full.u / 2
    assert "not an independent measurement" in " ".join(str(result).split())
    assert codes(result) == [code for code in codes(raw) if code != "implausible"]
    corrections = result.to_dict()["corrections"].values()
    assert result.basic.value + sum(corrections) == pytest.approx(result.full.value)


def test_a_tilt_that_the_calibration_never_saw_is_in_the_budget():
    six = calibrate(laid(cross_axis=CROSS), reference=G)
    tilted = laid([(1, 1, 0)], cross_axis=CROSS, seed=3)
    full = phyg.analyze(tilted, calibration=six, offset=0).full
    assert full.value - G == pytest.approx(0.008 * G, abs=0.005)
    assert full.value - G < full.U


def test_the_covariance_propagates_as_in_gtc():
    one_sided = laid([(1, 0, 1), (-1, 0, 1), (0, 1, 1), (0, -1, 1), *FACES[:3], FACES[4]])
    constants = fit_calibration([one_sided], Reference(G, 0.0005), "").constants
    recording = simulate_rest(SENSOR, 5, G, up=(-1, -1, -0.3))
    full = measure_still(recording, calibration=constants, offset=0).full

    p = [
        ureal(x, u, independent=False)
        for x, u in zip(constants.parameters, constants.u, strict=True)
    ]
    for i, j in zip(*np.triu_indices(9, 1), strict=True):
        set_correlation(constants.covariance[i, j] / (p[i].u * p[j].u), p[i], p[j])

    def level(p):
        """|S⁻¹·d|, by iterating on S·f = d."""
        d = [a - b for a, b in zip(recording.values.mean(axis=0).tolist(), p[:3], strict=True)]
        x, y, z = d
        for _ in range(6):
            x = (d[0] - p[6] * y - p[7] * z) / p[3]
            y = (d[1] - p[6] * x - p[8] * z) / p[4]
            z = (d[2] - p[7] * x - p[8] * y) / p[5]
        return sqrt(x**2 + y**2 + z**2)

    exact = [x.x for x in p]
    offset, gain = level(p[:3] + exact[3:]), level(exact[:3] + p[3:])
    own = [full[name].u for name in ("repeatability", "drift", "resolution")]
    assert [full["offset"].u, full["gain"].u] == pytest.approx([offset.u, gain.u], rel=1e-3)
    assert full.correlations[0][2] == pytest.approx(get_correlation(offset, gain), abs=1e-3)
    assert abs(full.correlations[0][2]) > 0.1
    assert full.u == pytest.approx(math.hypot(level(p).u, *own), rel=1e-3)
    assert sum(map(full.share, full.components)) + full.covariance_share == pytest.approx(1)


def test_offset_and_gain_say_how_far_the_sensor_has_moved_since(calibration):
    recording = simulate_rest(SENSOR, 5, G)
    full = phyg.analyze(recording, calibration=calibration, offset=0.03, gain=0.4 / 0.98).full
    assert full["calibration_drift"].u == pytest.approx(0.05, rel=1e-3)


@pytest.mark.parametrize(
    ("device", "changes", "expected"),
    [
        (Device("ACME", "one"), {}, []),
        (Device("acme", "Two"), {}, ["other_phone"]),
        (Device(), {"step": 0.0048}, ["other_step"]),
        (Device(), {"offset": (0, 0, 0)}, ["implausible", "calibration_misses"]),
    ],
)
def test_signs_of_another_phone(calibration, device, changes, expected):
    recording = replace(simulate_rest(replace(SENSOR, **changes), 10, G), device=device)
    assert codes(phyg.analyze(recording, calibration=calibration)) == expected


def test_a_calibration_needs_the_axes_and_to_be_one(calibration):
    recording = simulate_rest(SENSOR, 5, G)
    with pytest.raises(phyg.InputError, match="x, y and z"):
        phyg.analyze(Recording(recording.time, recording.magnitude), calibration=calibration)
    with pytest.raises(phyg.UsageError, match="dict"):
        phyg.analyze(recording, calibration=calibration.to_dict())


def test_the_intervals_hold():
    rates = [rate(f"calibrated, {count} poses, moved 0.03", 100) for count in (6, 12)]
    assert 92 <= np.mean(rates) <= 99
    assert rate("calibrate, 12 poses", 40) >= 92


def test_real_phones_predict_each_pose_from_the_others(shared):
    held = []
    for phone, unit in (("nexus-5", None), ("iphone-4s", "g"), ("iphone-5", "g")):
        whole = phyg.read(shared / "recordings/poses" / phone / "accelerometer.txt", unit=unit)
        poses = [
            p for p in calibrate(whole, reference=9.805).to_dict()["poses"] if not p["left_out"]
        ]
        for pose in poses:
            start, end = pose["kept"][0]
            elsewhere = np.linalg.norm(whole.values - pose["vector"], axis=1) > 0.7
            others = Recording(whole.time[elsewhere], whole.values[elsewhere])
            with suppress(phyg.InputError):  # The others may be too few.
                found = calibrate(others, reference=9.805)
                full = phyg.analyze(whole, start=start, end=end, calibration=found, offset=0).full
                held.append(abs(full.value - 9.805) <= full.U)
    assert len(held) >= 20
    assert np.mean(held) >= 0.9
