"""The two budgets of a resting phone."""

import math
from dataclasses import replace

import boule
import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import phyg
from phyg import gum
from phyg.acquisition.recording import Device
from phyg.methods.core.reference import normal_gravity
from phyg.methods.resting.lattice import lattice_step
from phyg.methods.still.diagnostics import histogram
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

G = 9.8062
IPHONE_STEP = 9.81 / 65536


def simulate(seconds=30, seed=0, **sensor):
    return simulate_rest(SimulatedSensor(**sensor), seconds, G, seed=seed)


def codes(recording, **options):
    return {warning["code"] for warning in phyg.analyze(recording, **options).warnings}


def test_the_basic_budget_is_the_lab_sheets():
    recording = simulate(60, rate_hz=200, noise=0.08)
    basic = phyg.analyze(recording).basic
    judge = GTC.type_a.estimate(recording.magnitude.tolist()) + GTC.ureal(0, 0.0024 / 12**0.5)
    assert [row.name for row in basic.components] == ["repeatability", "resolution"]
    assert basic["repeatability"].u == pytest.approx(0.00073, rel=0.02)
    assert (basic.value, basic.u, basic.dof) == pytest.approx((judge.x, judge.u, judge.df))
    assert basic.k == pytest.approx(stats.t.ppf(0.975, judge.df))


def test_the_full_budget_combines_as_gtc_does():
    full = phyg.analyze(simulate(drift=0.001), coverage=0.99).full
    judge = sum(GTC.ureal(0, row.u, row.dof) for row in full.components)
    assert [(row.name, row.type) for row in full.components] == list(
        zip(["repeatability", "drift", "resolution", "offset", "gain"], "AABBB", strict=True)
    )
    assert (full.u, full.dof) == pytest.approx((judge.u, judge.df))
    assert full.k == pytest.approx(stats.t.ppf(0.995, judge.df))
    # Eight block means along a ramp of 0.03 m/s² are 0.03/8 apart.
    assert full["drift"].u == pytest.approx(0.03 / 8 * np.arange(8).std(ddof=1), rel=0.1)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_the_type_a_part_covers_the_true_mean(correlation):
    runs, held = 600, 0
    for seed in range(runs):
        full = phyg.analyze(simulate(10, seed, correlation=correlation, step=0)).full
        type_a = gum.combine(full.value, [row for row in full.components if row.type == "A"])
        held += abs(type_a.value - G) <= type_a.U
    assert held / runs >= 0.93


def test_the_bias_of_the_norm_is_removed():
    recording = simulate_rest(SimulatedSensor(500, noise=0.1), 1000, G, up=(1, 2, 3))
    result = phyg.analyze(recording)
    assert result.basic.value - result.full.value == pytest.approx(0.1**2 / G, rel=0.01)
    assert result.full.value == pytest.approx(G, abs=3 * result.readings.u_a)


@pytest.mark.parametrize(
    ("device", "step", "offset", "gain"),
    [
        (Device(), 0.0024, 0.14, 0.005),
        (Device(), IPHONE_STEP, 0.06, 0.003),
        (Device("Apple"), 0, 0.06, 0.003),
        (Device("acme"), IPHONE_STEP, 0.14, 0.005),
    ],
)
def test_sensor_defaults(device, step, offset, gain):
    full = phyg.analyze(replace(simulate(step=step, noise=0.006), device=device)).full
    assert (full["offset"].u, full["offset"].dof) == (offset, 4)
    assert full["gain"].u == pytest.approx(gain * G, rel=1e-3)


def test_a_data_sheet_replaces_the_defaults():
    full = phyg.analyze(simulate(), offset=0.02, gain=0.1, k=2).full
    assert (full["offset"].u, full["offset"].dof) == (0.02, math.inf)
    assert full["gain"].u == pytest.approx(0.001 * G, rel=1e-3)
    assert 2 * full.u == full.U


def test_where_the_resolution_comes_from():
    def found(recording, **options):
        readings = phyg.analyze(recording, **options).readings
        return readings.resolution, readings.resolution_source

    smooth, told = simulate(step=0), Device(resolution=0.0096)
    assert found(replace(simulate(), device=told), resolution=0.01) == (0.01, "option")
    assert found(replace(simulate(), device=told)) == (pytest.approx(0.0024), "readings")
    assert found(replace(smooth, device=told)) == (0.0096, "metadata")
    assert found(smooth) == (None, None)
    assert [row.name for row in phyg.analyze(smooth).basic.components] == ["repeatability"]


@given(
    st.sampled_from([IPHONE_STEP, 0.0012, 0.0023956, 0.0096, 0.038]),
    st.floats(0.015, 0.1),
    st.integers(3, 60),
    st.integers(0, 99),
)
def test_the_step_is_found_through_float32_and_an_offset(step, noise, seconds, seed):
    values = (simulate(seconds, seed, step=step, noise=noise).values + 0.0123).astype(np.float32)
    assert lattice_step(values.astype(float)) == pytest.approx(step, rel=0.002)


@given(st.floats(0.004, 0.1), st.floats(0.1, 300), st.integers(0, 99))
def test_no_step_is_found_where_there_is_none(noise, seconds, seed):
    assert lattice_step(simulate(seconds, seed, step=0, noise=noise).values) is None


def test_the_step_survives_rounding_and_the_loss_of_the_axes():
    recording = simulate(step=0.0024, noise=0.01)
    assert lattice_step(recording.values.round(3)) == pytest.approx(0.0024, rel=0.05)
    assert lattice_step(recording.magnitude[:, None]) == pytest.approx(0.0024, rel=0.05)


@pytest.mark.parametrize("noise", [0.004, 0.012, 0.03, 0.05])
def test_the_histogram_has_no_comb(noise):
    magnitude = simulate(600, noise=noise, rate_hz=500).magnitude
    counts, edges = histogram(magnitude, 0.0024)
    normal = stats.norm(magnitude.mean(), noise)
    expected = magnitude.size * np.diff(normal.cdf(edges))
    assert counts.sum() == magnitude.size
    np.testing.assert_allclose(counts[expected > 5000], expected[expected > 5000], rtol=0.06)


def test_each_warning_has_its_cause():
    clean = simulate()
    shaken = clean.values + np.outer(0.08 * np.sin(231 * clean.time), [0, 0, 1])
    assert codes(clean) == set()
    assert "drift" in codes(simulate(drift=0.0005))
    assert codes(simulate(correlation=0.7)) == {"correlated"}
    assert codes(simulate(noise=0.004, step=0.02)) == {"noise_below_step"}
    assert "noise_below_step" in codes(simulate(noise=0, step=0.04))
    assert codes(simulate(2)) == {"short"}
    assert codes(replace(clean, values=shaken)) == {"not_normal", "oscillating"}


def test_clean_recordings_seldom_get_a_warning():
    assert sum(bool(codes(simulate(10, seed))) for seed in range(200)) <= 2


@pytest.mark.parametrize(
    ("latitude", "altitude", "g"),
    [(30, 0, 9.7932472692), (45, 0, 9.8061977694), (45, 1000, 9.8031128969)],
)
def test_published_normal_gravity(latitude, altitude, g):
    assert normal_gravity(latitude, altitude) == pytest.approx(g, abs=1e-7)


@given(st.floats(-90, 90), st.floats(0, 5000))
def test_normal_gravity_agrees_with_boule(latitude, altitude):
    judge = boule.WGS84.normal_gravity((None, latitude, altitude), si_units=True)
    assert normal_gravity(latitude, altitude) == pytest.approx(judge, abs=1e-6)


def test_each_budget_is_compared_and_the_reference_moves_nothing():
    recording = simulate(offset=(0, 0, 0.1))
    result = phyg.analyze(recording, latitude=45)
    reference = result.to_dict()["reference"]
    assert (reference["agrees"], reference["agrees_basic"]) == (True, False)
    assert reference["z"] == pytest.approx(0.1 / math.hypot(0.14, 0.005 * 9.9), abs=0.01)
    assert "The textbook's answer does NOT agree" in " ".join(str(result).split())
    assert phyg.analyze(recording, reference=9.5).full == result.full
