"""A lap clock, and the experiments that look like a pendulum's table."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from phyg import InputError, UsageError, pendulum

PERIOD = 2 * math.pi / math.sqrt(9.8)  # of a simple pendulum of 1 m


def table(folder, header, *columns):
    rows = [",".join(f"{x:g}" for x in row) for row in zip(*columns, strict=True)]
    (folder / "laps.csv").write_text("\n".join([header, *rows, ""]).lstrip())
    return folder / "laps.csv"


def clock(counts, zero=0.3, seed=0):
    return np.random.default_rng(seed).normal(zero + PERIOD * counts, 0.05).round(2)


@settings(max_examples=8, derandomize=True)
@given(
    header=st.sampled_from(["swings,t (s)", "n,time (s)"]),
    every=st.sampled_from([1, 2, 10]),
    laps=st.integers(5, 70),
    zero=st.floats(0.2, 5),
)
def test_the_period_is_the_slope_wherever_the_clock_began(
    tmp_path_factory, header, every, laps, zero
):
    counts = every * np.arange(1, laps + 1)
    times = clock(counts, zero)
    path = table(tmp_path_factory.mktemp("laps"), header, counts, times)
    (swing,) = pendulum(path, length=1).to_dict()["swings"]
    assert swing["period"] == pytest.approx(stats.linregress(counts, times).slope)


def test_a_clock_that_starts_at_zero_and_one_without_its_count(tmp_path):
    counts = np.arange(12)
    times = np.append(0, clock(counts[1:], 0))
    line = stats.linregress(counts, times)
    for path in (table(tmp_path, "swings,t (s)", counts, times), None):
        (swing,) = pendulum(path or table(tmp_path, "t (s)", times), length=1).to_dict()["swings"]
        assert (swing["period"], swing["period_u"]) == pytest.approx((line.slope, line.stderr))


def test_repeats_that_happen_to_rise_are_no_lap_clock(tmp_path):
    path = table(tmp_path, "trial,t (s)", range(1, 6), [20.0, 20.05, 20.1, 20.15, 20.2])
    assert len(pendulum(path, length=1, swings=10).to_dict()["swings"]) == 5


def test_a_missed_lap_is_refused(tmp_path):
    times = clock(np.array([1, 2, 3, 4, 6, 7, 8, 9]))
    with pytest.raises(InputError, match=r"2\.0 periods, but the count rises by 1"):
        pendulum(table(tmp_path, "swings,t (s)", range(1, 9), times), length=1)


def test_a_long_lap_clock_asks_for_its_length(tmp_path):
    counts = np.arange(1, 61)
    with pytest.raises(UsageError, match="`length` is missing"):
        pendulum(table(tmp_path, "swings,t (s)", counts, clock(counts)))


@pytest.mark.parametrize("header", ["m (kg),T (s)", "mass (g),T (s)"])
def test_a_spring_is_refused(tmp_path, header):
    with pytest.raises(InputError, match="with a spring"):
        pendulum(table(tmp_path, header, [0.05, 0.1, 0.15, 0.25], [0.45, 0.63, 0.77, 1.0]))
