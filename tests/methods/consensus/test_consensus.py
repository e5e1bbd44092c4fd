import math

import numpy as np
import pytest

from phyg.gum import Budget
from phyg.methods.consensus.entry import Entry
from phyg.methods.consensus.model import reach_consensus

G = 9.806


def entries(values, u=0.148, method="still"):
    pairs = zip(values, np.broadcast_to(u, len(values)), strict=True)
    return [
        Entry(f"{method} {i}", method, Budget(float(x), float(u), 5, 2.57, 0.95, ()))
        for i, (x, u) in enumerate(pairs)
    ]


def codes(comparison):
    return [notice.code for notice in comparison.notices]


@pytest.mark.parametrize("n", [2, 5, 30])
def test_the_interval_holds_g_for_phones_with_heavy_tailed_and_shared_errors(n):
    rng, held = np.random.default_rng(n), 0
    for _ in range(400):
        u = rng.choice([0.067, 0.148], n)
        values = G + rng.normal(0, 0.02) + u * rng.standard_t(4, n)
        consensus = reach_consensus(entries(values, u)).consensus
        held += abs(consensus.value - G) <= consensus.U
    assert 0.925 <= held / 400 <= 0.995


def test_no_number_of_phones_removes_the_shared_error():
    values = np.random.default_rng(0).normal(G, 0.1, 400)
    consensus = reach_consensus(entries(values)).consensus
    assert consensus.u == pytest.approx(math.hypot(0.148 / 20, 0.02))


def test_a_timed_method_does_not_share_the_sensors_error():
    mixed = entries([9.81], 0.02, "pendulum") + entries([9.83], 0.04)
    comparison = reach_consensus(mixed)
    assert [s.weight for s in comparison.standings] == pytest.approx([0.8, 0.2])
    assert comparison.consensus["shared"].u == pytest.approx(0.2 * 0.02)


def test_an_outlier_is_flagged_and_kept_on_request():
    values = [9.75, 9.8, 9.85, 9.9, 9.7, 11]
    comparison = reach_consensus(entries(values), keep_outliers=True)
    assert [s.outlier for s in comparison.standings] == [False] * 5 + [True]
    assert comparison.consensus.value == pytest.approx(np.mean(values))
    assert comparison.without_outliers.value == pytest.approx(9.8)
    assert codes(comparison) == ["outlier", "excess"]


def test_repeats_of_one_phone_are_noticed():
    assert codes(reach_consensus(entries([9.571, 9.572, 9.570, 9.571]))) == ["too_close"]


def test_one_result_and_none():
    alone = reach_consensus(entries([9.7]))
    assert (alone.consensus.value, alone.between_s, codes(alone)) == (9.7, None, ["one_result"])
    assert reach_consensus([]).consensus is None
