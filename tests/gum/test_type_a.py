import math
import statistics

import allantools
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.signal import lfilter
from statsmodels.tsa.stattools import acf

from phyg import gum
from phyg.errors import InputError
from phyg.gum import series, type_a

NIST = {
    "NumAcc1": (3, 10000002, 1, -0.5),
    "NumAcc2": (1001, 1.2, 0.1, -0.999),
    "NumAcc3": (1001, 1000000.2, 0.1, -0.999),
    "NumAcc4": (1001, 10000000.2, 0.1, -0.999),
    "Michelso": (100, 299.8524, 0.0790105478190518, 0.535199668621283),
    "Mavro": (50, 2.001856, 0.000429123454003053, 0.937989183438248),
    "Lew": (200, -177.435, 277.332168044316, -0.307304800605679),
}


def ar1(rho, shape, seed=0):
    noise = np.random.default_rng(seed).normal(size=shape)
    noise[..., 0] /= math.sqrt(1 - rho**2)
    return lfilter([1], [1, -rho], noise)


@pytest.mark.parametrize("name", NIST)
def test_nist_univariate_sets(shared, name):
    text = (shared / "nist" / f"{name}.dat").read_text()
    x = np.array(text.rsplit("---", 1)[1].split(), dtype=float)
    found = type_a.independent(x)
    tolerance = 1e-8 if name in ("NumAcc3", "NumAcc4") else 1e-12
    figures = found.n, found.mean, found.s, series.autocorrelation(x, 1)[0]
    assert figures == approx(NIST[name], rel=tolerance, abs=0)
    assert found.mean == approx(NIST[name][1], rel=1e-14)
    assert type_a.correlated(x).u >= found.u * (1 - 1e-12)


def test_first_year_examples():
    current = [124, 136, 142, 117, 140, 138, 125]
    found = type_a.independent(current)
    assert (found.mean, found.s, found.u, found.dof) == approx(
        (131.7143, 9.6041, 3.6300, 6), abs=5e-5
    )
    assert str(type_a.mean(current, unit="mA")) == "(131.7 ± 3.6) mA"
    assert type_a.independent(9.8 + np.tile([-0.08, 0.08], 6000)).u == approx(0.00073, abs=5e-6)


@given(
    st.lists(st.integers(-(10**6), 10**6), min_size=2, max_size=30),
    st.sampled_from([0, 1e9]),
    st.sampled_from([1e-200, 1e-9, 1, 1e200]),
)
def test_mean_and_s_agree_with_exact_arithmetic(numbers, offset, scale):
    x = [(offset + number) * scale for number in numbers]
    found = type_a.independent(x)
    assert found.mean == approx(statistics.mean(x), rel=1e-13, abs=1e-9 * scale)
    assert found.s == approx(statistics.stdev(x), rel=1e-12, abs=0)


def test_equal_readings_have_no_scatter():
    assert type_a.independent([0.1] * 7).s == type_a.correlated([0.1] * 7).u == 0


@pytest.mark.parametrize("x", [[], [1], [1, math.nan], [[1, 2], [3, 4]], [-1e308, 1e308]])
def test_refusals(x):
    with pytest.raises(InputError):
        type_a.independent(x)


def test_pooled():
    s, dof = type_a.pooled_s([[1, 2, 3], [10, 14]])
    assert (s**2, dof) == approx(((2 * 1 + 1 * 8) / 3, 3))
    length = type_a.pooled([215] * 5, 13, 24)  # GUM H.1.3.2
    assert (length.value, round(length.u, 1), length.dof) == (215, 5.8, 24)
    assert type_a.pooled(7.5, 0.2).u == 0.2


@pytest.mark.parametrize("n", [2, 3, 20])
def test_covariance_of_means(n):
    columns = np.random.default_rng(n).normal(size=(4, n)) * [[1e-9], [1], [1e9], [0]]
    means = type_a.simultaneous(dict(zip("abcd", columns, strict=True))).values()
    found = [[gum.covariance(a, b) for a in means] for b in means]
    assert found == approx(np.cov(columns) / n, rel=1e-10, abs=0)


def test_incomplete_sets_are_refused():
    with pytest.raises(InputError, match="a 3, b 2"):
        type_a.simultaneous({"a": [1, 2, 3], "b": [1, 2]})
    with pytest.raises(InputError, match="set 2"):
        type_a.mean_of(lambda a: 1 / a, {"a": [1, 0, 3]})


@pytest.mark.parametrize("lags", [5, 200])
def test_autocorrelation_agrees_with_statsmodels(lags):
    x = ar1(0.8, 1234)
    assert series.autocorrelation(x, lags) == approx(acf(x, nlags=lags)[1:], abs=1e-12)


@pytest.mark.parametrize("rho", [0, 0.5, 0.9, 0.98])
def test_effective_size_of_ar1(rho):
    n = 200_000
    assert series.effective_size(ar1(rho, n)) == approx(n * (1 - rho) / (1 + rho), rel=0.15)


@pytest.mark.parametrize(("rho", "plain", "corrected"), [(0.5, 0.74, 0.95), (0.9, 0.34, 0.93)])
def test_coverage_of_correlated_series(rho, plain, corrected):
    runs = ar1(rho, (2000, 1000))
    for is_series, expected in [(False, plain), (True, corrected)]:
        means = [type_a.mean(run, series=is_series) for run in runs]
        held = [abs(x.value) <= gum.coverage_factor(0.95, x.dof) * x.u for x in means]
        assert np.mean(held) == approx(expected, abs=0.025)


def test_drift_finds_a_wandering_level_and_not_noise():
    rng = np.random.default_rng(0)
    levels, noise = rng.normal(0, 1, 8), rng.normal(0, 1, 8000)
    assert series.drift(np.repeat(levels, 1000) + noise) == approx(
        (levels.std(ddof=1), 7), rel=0.05
    )
    assert series.drift(noise)[0] < 1.5 / math.sqrt(1000)


def test_allan_deviation():
    published = series.allan_deviation([892, 809, 823, 798, 671, 644, 883, 903, 677], [1, 2])
    assert published == approx([91.22945, 85.95287], abs=5e-6)
    x, sizes = ar1(0.7, 3000), [1, 3, 10, 100, 900]
    expected = allantools.oadev(x, data_type="freq", taus=sizes)[1]
    assert series.allan_deviation(x, sizes) == approx(expected, rel=1e-10)


@pytest.mark.parametrize("n", [3000, 250_000])
def test_the_effective_size_of_a_drifting_series_agrees_with_statsmodels(n):
    from statsmodels.tsa.stattools import acf

    x = np.random.default_rng(0).normal(size=n) + np.linspace(0, 2, n)
    r = acf(x, nlags=n - 1, fft=True)[1:]
    r = r[: np.argmax(r <= 0)]
    expected = n / (1 + 2 * np.sum((1 - np.arange(1, r.size + 1) / n) * r))
    assert gum.series.effective_size(x) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("n", [18, 19, 100, 1023, 4097])
def test_autocorrelation_at_every_lag_is_the_plain_sum_of_products(n):
    x = np.random.default_rng(n).normal(size=n).cumsum()
    d = x - x.mean()
    expected = np.correlate(d, d, "full")[n:] / (d @ d)
    assert gum.series.autocorrelation(x, n - 1) == pytest.approx(expected, abs=1e-12)
