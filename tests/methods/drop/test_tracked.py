"""A fall as position against time."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phyg import InputError, UsageError, drop
from phyg.simulation.drop import simulate_track

G = 9.79


def video(rate=60, seconds=0.54, noise=0.001, **motion):
    time, height = simulate_track(1.5, G, rate, seconds, **motion)
    x, y = np.random.default_rng(0).normal([0.2 * time, height], noise)
    return pd.DataFrame({"t (s)": time, "x (m)": x, "y (m)": y})


@settings(max_examples=25, derandomize=True)
@given(
    rate=st.sampled_from([30, 60, 240]),
    hold=st.floats(0, 1),
    restitution=st.sampled_from([0, 0.5, 0.8]),
    turn=st.sampled_from([0, 5, 90, 180, 265]),
)
def test_any_axis_with_the_hold_before_and_the_bounces_after(rate, hold, restitution, turn):
    table = video(rate, hold + 2, hold=hold, restitution=restitution)
    turned = (table["x (m)"] + 1j * table["y (m)"]) * np.exp(1j * math.radians(turn))
    table["x (m)"], table["y (m)"] = np.real(turned), np.imag(turned)
    result = drop(table)
    assert result.full.value == pytest.approx(G, rel=0.01)
    assert (len(result.to_dict()["falls"]) > 1) == (restitution > 0)


def test_the_textbooks_answer_is_a_plain_parabola():
    table = video()
    (a, _, _), covariance = np.polyfit(table["t (s)"], table["y (m)"], 2, cov=True)
    answer = drop(table).textbook
    assert (answer.value, answer.u) == pytest.approx((-2 * a, 2 * math.sqrt(covariance[0, 0])))


def test_the_drag_of_a_light_ball_is_found_and_corrected():
    result = drop(video(240, noise=0.0003, terminal_speed=9), scale_u=0)
    assert result.textbook.value < 0.93 * G
    assert result.full.value == pytest.approx(G, rel=0.015)


def test_the_scale_has_its_row():
    assert drop(video(), scale_u="0.5%").full["scale"].u == pytest.approx(0.005 * G, rel=0.01)


def test_a_slope_is_no_fall():
    slow = video()
    slow["t (s)"] *= 3
    with pytest.raises(InputError, match="on a slope"):
        drop(slow)


def test_a_height_is_not_ignored():
    with pytest.raises(UsageError, match="Leave out `height`"):
        drop(video(), height=1)


def test_the_report_and_the_figure(tmp_path, run):
    video(seconds=2, restitution=0.7).to_csv(tmp_path / "v.csv", index=False)
    assert run("drop", tmp_path / "v.csv", "--report", tmp_path / "v.html").status == 0
    assert "Scale, Type B" in (tmp_path / "v.html").read_text(encoding="utf-8")


def test_falls_that_are_stacked_with_a_clock_that_restarts():
    table = pd.concat([video(30), video(30, seconds=0.45)], ignore_index=True)
    result = drop(table[["t (s)", "y (m)"]])
    assert [fall["start"] for fall in result.to_dict()["falls"]] == [0, 0]
    assert result.full.value == pytest.approx(G, rel=0.01)
