"""A bob that a resting sensor watches."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phyg import InputError, pendulum
from phyg.simulation.pendulum import simulate_magnetometer
from phyg.simulation.sensor import SimulatedSensor
from scripts.motion_coverage import CASES, steel_ball, trial_errors

G = 9.8


def first(result):
    return result.to_dict()["swings"][0]


def light(period, beside, width, seconds=60):
    """A gate `beside` the lowest point, under a lamp that flickers."""
    time = np.arange(0, seconds, 0.004)
    place = np.sin(2 * np.pi * time / period + 1)
    lux = 300 - 200 * np.exp(-(((place - beside) / width) ** 2)) + 20 * np.sin(200 * np.pi * time)
    lux += np.random.default_rng(0).normal(0, 5, time.size)
    return pd.DataFrame({"Time (s)": time, "Illuminance (lx)": lux})


@settings(max_examples=25)
@given(
    length=st.floats(0.2, 2.5),
    wrong=st.floats(0.7, 1.4),
    beside=st.floats(-0.6, 0.6),
    width=st.floats(0.08, 0.5),
)
def test_the_length_only_tells_the_period_from_its_half(length, wrong, beside, width):
    period = 2 * math.pi * math.sqrt(length / G)
    found = first(pendulum(light(period, beside, width), length=length * wrong))
    assert found["period"] == pytest.approx(period, rel=1e-4)


def magnetometer(amplitude, seconds):
    ball = steel_ball(np.random.default_rng(0), 0.04, 1.0, amplitude=amplitude, string_density=5e-5)
    time, field = simulate_magnetometer(ball, SimulatedSensor(rate_hz=50, noise=0.3), seconds, G)
    headers = [f"Magnetic field {axis} (µT)" for axis in "xyz"]
    return pd.DataFrame(field, pd.Index(time, name="Time (s)"), headers)


def test_the_decay_shows_the_amplitude(tmp_path):
    magnetometer(12, 400).to_csv(tmp_path / "Raw Data.csv")
    result = pendulum(tmp_path / "Raw Data.csv", length=1, length_u=0, ball="40mm")
    assert first(result)["amplitude_source"] == "decay"
    assert first(result)["amplitude_start"] == pytest.approx(12, rel=0.2)
    assert abs(result.full.value - G) < result.full.U < 0.01 * G


def test_a_steel_ball_at_four_lengths_is_good_to_five_parts_in_ten_thousand():
    error, u, expanded = trial_errors(CASES["pendulum, ball"], 4).T
    assert (u <= 0.0005).all()
    assert np.sum(abs(error) <= expanded) >= 3


def test_noise_is_no_swing():
    noise = light(2, 0, 0.1).assign(**{"Illuminance (lx)": np.random.default_rng(1).random(15000)})
    with pytest.raises(InputError) as refusal:
        pendulum(noise, length=1)
    assert refusal.value.code == "no_swing"


@pytest.mark.parametrize(
    "file, length, period, within",
    [
        ("pendulum/light-gate/num4.csv", 0.2, 0.8951, 0.001),
        ("pendulum/video-tracked/200mm.txt", 0.2, 0.9726, 0.0003),
        ("tables/photogate/test2_600.txt", 1.12, 2.129286, 1e-6),
    ],
)
def test_real_traces_give_their_periods(shared, file, length, period, within):
    found = first(pendulum(shared / "recordings" / file, length=length))
    assert found["period"] == pytest.approx(period, abs=within)
