"""Readings taken in sequence, which may remember each other: autocorrelation, drift, Allan."""

import math
from itertools import takewhile

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phyg.errors import InputError
from phyg.keywords import checks_keywords

__all__ = ["allan_deviation", "autocorrelation", "drift", "effective_size"]

Floats = NDArray[np.float64]

_DIRECT_LAGS = 16  # Most series decorrelate within this many lags, where an FFT would be waste.
_LONG = 200_000  # From here on r_k is uncertain by 10⁻³ or so, and single precision is ample.
_SHORTEST_BLOCK = 4


@checks_keywords
def autocorrelation(readings: ArrayLike, lags: int) -> Floats:
    """r_1 … r_lags, each Σ d_i d_(i+k) / Σ d_i², with d the deviation from the mean.

    Returns an array. Raises `InputError` unless the readings are one series of finite numbers.

    >>> gum.series.autocorrelation([1, -1, 1, -1], lags=2).tolist()
    [-0.75, 0.5]
    """
    d = _normalised(readings)
    lags = min(lags, d.size - 1)
    if lags <= _DIRECT_LAGS:
        return np.array([_lag_product(d, k) for k in range(1, lags + 1)])
    return _all_lag_products(d, lags)


def _checked(readings: ArrayLike) -> Floats:
    x = np.asarray(readings, dtype=float)
    if x.ndim != 1 or not x.size or not np.isfinite(x).all():
        raise InputError(
            "too_few_readings",
            "A series is one list of readings, each a finite number. Give one column, and leave "
            "out the missing values.",
        )
    return x


def _normalised(readings: ArrayLike) -> Floats:
    """Deviations from the mean, scaled so that their squares sum to one."""
    x = _checked(readings)
    d = x - x.mean()
    d /= math.sqrt(np.einsum("i,i", d, d)) or 1.0
    return np.asarray(d)


def _lag_product(d: Floats, k: int) -> float:
    return float(np.einsum("i,i", d[:-k], d[k:]))


def _all_lag_products(d: Floats, lags: int) -> Floats:
    """Σ d_i d_(i+k) for k = 1 … lags, by Fourier transforms."""
    if d.size > _LONG:
        return _lag_products_in_rows(d, lags)
    size = 1 << (d.size + lags).bit_length()  # padded, so that the end does not meet the start
    power = np.abs(np.fft.rfft(d, size)) ** 2
    return np.asarray(np.fft.irfft(power)[1 : lags + 1], dtype=float)


def _lag_products_in_rows(d: Floats, lags: int) -> Floats:
    """The same for a long series, where the speed of scipy's transform pays for its import.

    The readings are laid out in rows, because a transform of many short rows is several times
    faster than one of a long row. A lag of j rows and m places pairs each reading with one that
    lies j rows down and m places on, or j + 1 rows down and a row's length less m places back.
    """
    from scipy import fft

    width = fft.next_fast_len(math.isqrt(d.size) + 1, real=True)
    height, reach = d.size // width + 1, lags // width + 1
    rows = np.zeros(height * width, np.float32)
    rows[: d.size] = d
    shape = fft.next_fast_len(height + reach, real=True), 2 * width
    spectrum = fft.rfft2(rows.reshape(height, width), shape, workers=-1)
    spectrum *= spectrum.conj()
    sums = fft.irfft2(spectrum, shape, workers=-1, overwrite_x=True)
    products = sums[:reach, :width] + sums[1 : reach + 1, width:]
    return np.asarray(products.ravel()[1 : lags + 1], dtype=float)


@checks_keywords
def effective_size(readings: ArrayLike) -> float:
    """n_eff = n / [1 + 2 Σ (1 − k/n) r_k], up to the last lag before r_k first turns negative.

    This is how many independent readings would give as good a mean (Zięba and Ramza 2011).

    Returns a plain number. Raises `InputError` unless the readings are one series of finite
    numbers.

    >>> gum.series.effective_size([1, -1, 1, -1])
    4.0
    """
    d = _normalised(readings)
    n = d.size
    first = (_lag_product(d, k) for k in range(1, min(n, _DIRECT_LAGS + 1)))
    r = np.array([*takewhile(lambda r_k: r_k > 0, first)])
    if r.size == _DIRECT_LAGS:
        r = _all_lag_products(d, n // 2)  # even a steady drift turns negative before this
        if (r > 0).all():
            r = _all_lag_products(d, n - 1)
        r = r[: np.argmax(r <= 0)]  # there is one, since the r_k sum to −½
    k = np.arange(1, r.size + 1)
    return n / (1 + 2 * float(np.sum((1 - k / n) * r)))


def variance_of_mean(readings: Floats, n_eff: float) -> float:
    """Σ(x − x̄)² / [n (n_eff − 1)]: s²/n_eff, with s² freed of the bias that correlation gives."""
    # This is s²/n for independent readings, and within 5 % of s²/n_eff once n_eff passes 21.
    return float(readings.var()) / (n_eff - 1)


@checks_keywords
def drift(readings: ArrayLike, blocks: int = 8) -> tuple[float, int]:
    """The spread of block means beyond what their own noise explains, and its degrees of freedom.

    It is not divided by √blocks: a level that wanders does not average out.

    Returns that pair. Raises `InputError` unless the readings are one series of finite numbers.

    >>> spread, dof = gum.series.drift([0, 0, 0, 0, 2, 2, 2, 2], blocks=2)
    >>> round(spread, 3), dof
    (1.414, 1)
    """
    x = _checked(readings)
    blocks = min(blocks, x.size // _SHORTEST_BLOCK)
    if blocks < 2:
        return 0.0, 1
    parts = np.array_split(x - x[0], blocks)
    between = np.var([part.mean() for part in parts], ddof=1)
    within = np.mean([variance_of_mean(part, effective_size(part)) for part in parts])
    return math.sqrt(max(float(between - within), 0.0)), blocks - 1


@checks_keywords
def allan_deviation(readings: ArrayLike, sizes: ArrayLike) -> Floats:
    """Overlapping Allan deviation for averages of each of `sizes` successive readings.

    Returns an array. Raises `InputError` unless the readings are one series of finite numbers, and
    each size is from 1 to half their number.

    >>> gum.series.allan_deviation([1, -1, 1, -1], sizes=[1, 2]).round(3).tolist()
    [1.414, 0.0]
    """
    x = _checked(readings)
    sums = np.concatenate([[0.0], np.cumsum(x - x.mean())])
    deviations = []
    for m in np.asarray(sizes, dtype=int):
        if not 1 <= m <= x.size // 2:
            raise InputError(
                "too_few_readings",
                "{n} readings cannot give two averages of {size}. Give sizes from 1 to {most}.",
                n=x.size,
                size=int(m),
                most=x.size // 2,
            )
        step_between_means = (sums[2 * m :] - 2 * sums[m:-m] + sums[: -2 * m]) / m
        deviations.append(math.sqrt(np.mean(step_between_means**2) / 2))
    return np.array(deviations)
