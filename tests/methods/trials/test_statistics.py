"""What must hold for any trials: no switch, digit or container may change the interval."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import phyg
from scripts.motion_coverage import CASES, trial_errors

G = 9.8
NO_SHRINKING = [Phase.generate]  # it would take minutes


def swing_time(length):
    return 20 * math.pi * np.sqrt(length / G)


def fall_time(height):
    return np.sqrt(2 * height / G)


def measure(method, distances, times, u=None, **options):
    if method == "pendulum":
        return phyg.pendulum(time=times, length=distances, length_u=u, swings=10, **options)
    return phyg.drop(time=times, height=distances, height_u=u, **options)


@st.composite
def trials(draw):
    """A method, its timer, and distances with times that scatter as that timer's usually do."""
    method, timer, scatter, digits = draw(
        st.sampled_from(
            [
                ("pendulum", None, 0.08, 2),
                ("pendulum", "hand", 0.08, 2),
                ("pendulum", "electronic", 0.001, 4),
                ("drop", None, 0.002, 4),
                ("drop", "electronic", 0.001, 4),
            ]
        )
    )
    different = draw(st.lists(st.integers(40, 200), min_size=1, max_size=6, unique=True))
    distances = np.repeat(np.array(different) / 100, draw(st.integers(1, 3)))
    law = swing_time if method == "pendulum" else fall_time
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    times = rng.normal(law(distances), scatter).round(digits)
    return method, distances, times, draw(st.sampled_from([None, 0.001])), timer


@settings(max_examples=60, derandomize=True, phases=NO_SHRINKING)
@given(trials(), st.integers(40, 200), st.booleans())
def test_a_consistent_trial_never_widens_the_interval_by_a_tenth(some, centimetres, repeat):
    method, distances, times, u, timer = some
    before = measure(method, distances, times, u, timer=timer)
    distance = distances[0] if repeat else centimetres / 100
    at_it = times[distances == distance]
    fit = before.to_dict()["fit"] or {}
    shared = fit.get("intercept") or 0.0
    per_root = np.sqrt(np.sum(times**2) / np.sum(distances - shared))
    time = at_it.mean() if at_it.size else per_root * math.sqrt(distance - shared)
    after = measure(method, [*distances, distance], [*times, round(time, 4)], u, timer=timer)
    assert after.full.U < 1.1 * before.full.U


@settings(max_examples=12, derandomize=True, phases=NO_SHRINKING)
@given(trials())
def test_a_file_and_its_dataframe_agree(tmp_path_factory, some):
    method, distances, times, _, timer = some
    path = tmp_path_factory.mktemp("table") / "times.csv"
    name, options = ("L", {"swings": 10}) if method == "pendulum" else ("h", {})
    lines = [f"{distance:.3f},{time:.5f}" for distance, time in zip(distances, times, strict=True)]
    path.write_text("\n".join([f"{name} (m),t (s)", *lines, ""]))
    function = getattr(phyg, method)
    file, frame = (
        function(data, timer=timer, **options).full for data in (path, pd.read_csv(path))
    )
    assert (file.value, file.U) == pytest.approx((frame.value, frame.U), rel=1e-9)


@settings(max_examples=25, derandomize=True, phases=NO_SHRINKING)
@given(trials(), st.integers(1, 4))
def test_another_digit_changes_u_by_no_more_than_its_resolution(some, digit):
    method, distances, times, u, timer = some
    step = 0.01 if method == "pendulum" and timer != "electronic" else 0.0001
    finer = np.array([times[0] + digit * step / 10, *times[1:]]).round(5)
    one, other = (measure(method, distances, t, u, timer=timer).full for t in (times, finer))
    of_the_step = 2 * G * step / times.min()
    assert abs(one.U - other.U) < of_the_step + 0.02 * one.U


@pytest.mark.parametrize("method, law", [("pendulum", swing_time), ("drop", fall_time)])
def test_the_textbooks_line_is_ordinary_least_squares_through_the_means(method, law):
    distances = np.repeat([0.5, 0.8, 1.1, 1.4, 1.7], 3)
    times = (law(distances) * np.random.default_rng(1).normal(1, 0.005, 15)).round(3)
    means, different = times.reshape(5, 3).mean(axis=1), distances[::3]
    x, y = (different, (means / 10) ** 2) if method == "pendulum" else (means**2, different)
    fit = sm.OLS(y, sm.add_constant(x)).fit()
    g = 4 * math.pi**2 / fit.params[1] if method == "pendulum" else 2 * fit.params[1]
    result = measure(method, distances, times)
    answer = result.textbook
    assert (answer.value, answer.u) == pytest.approx((g, g * fit.bse[1] / fit.params[1]))
    assert (answer.dof, result.basic) == (pytest.approx(3), None)


def test_the_textbooks_answer_at_one_length_is_a_calculators():
    from GTC import type_a, ureal

    times = [20.11, 20.32, 19.95]
    time = type_a.estimate(times) + ureal(0, 0.01 / math.sqrt(12))
    g = 4 * math.pi**2 * ureal(0.994, 0.001 / math.sqrt(12)) / (time / 10) ** 2
    answer = phyg.pendulum(time=times, length="99.4cm", swings=10, amplitude=20).textbook
    assert (answer.value, answer.u, answer.dof) == pytest.approx((g.x, g.u, g.df))


def test_repeating_does_not_reduce_a_hands_bias():
    times = np.random.default_rng(0).normal(20.07, 0.1, 200).round(2)
    full = phyg.pendulum(time=times, length=1, swings=10, timer="hand").full
    assert full["reaction"].u == pytest.approx(2 * G * 0.05 / 20.07, rel=0.01)


@pytest.mark.parametrize("time, offered", [(20.1, "10"), (50.2, "25"), (26.1, None), (72.3, None)])
def test_only_a_count_that_people_use_is_offered(time, offered):
    with pytest.raises(phyg.InputError) as refusal:
        phyg.pendulum(time=time, length=1)
    assert refusal.value.code == "swing_count"
    assert f"`swings={offered}`" in str(refusal.value) if offered else "=" not in str(refusal.value)


@pytest.mark.parametrize(
    "time, length, first",
    [
        (18.06, 1, "a count that is wrong by one swing"),
        (20.07, 0.97, "a length"),
        (12.9, 1, "a wrong unit"),
    ],
)
def test_the_likely_mistake_comes_first(time, length, first):
    result = phyg.pendulum(time=[time] * 5, length=length, length_u="1mm", swings=10)
    assert f"fits best: {first}" in result.warnings[0]["message"]


@pytest.mark.parametrize(
    "case",
    ["pendulum, rod", "drop, two gates", "drop, by hand"],
)
def test_the_interval_holds_g_without_bias(case):
    error, u, expanded = trial_errors(CASES[case], 25).T
    assert np.sum(abs(error) <= expanded) >= 22
    assert abs(error.mean()) < 0.6 * np.median(u)
    assert np.median(u) < {"pendulum, rod": 0.012, "drop, two gates": 0.04}.get(case, 0.15)


@pytest.mark.parametrize("shared", [0, 0.015, 0.06])
def test_a_shared_error_of_the_lengths_leaves_no_bias(shared):
    lengths, rng, scores = np.repeat(np.linspace(0.5, 1.5, 5), 3), np.random.default_rng(0), []
    for _ in range(20):
        true = lengths + shared + np.repeat(rng.normal(0, 0.003, 5), 3)
        full = measure("pendulum", lengths, rng.normal(swing_time(true), 0.1).round(2)).full
        scores.append([(full.value - G) / full.u, abs(full.value - G) < full.U])
    bias, holds = np.mean(scores, axis=0)
    assert abs(bias) < 0.6
    assert holds >= 0.85


def test_equal_times_from_different_heights_are_refused():
    with pytest.raises(phyg.InputError, match="do not increase"):
        phyg.drop(time=[0.64, 0.64], height=[2, 0.5], height_u=0, timer="electronic")


def test_an_unknown_timer_is_refused():
    with pytest.raises(phyg.UsageError, match="not a kind of timer"):
        phyg.drop(time=0.45, height=1, timer="phone")
