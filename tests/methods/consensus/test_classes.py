"""Simulated classes with a known g. scripts/class_coverage.py runs many more."""

from functools import cache

import numpy as np
import pytest

from scripts.class_coverage import PENDULUMS, ROUNDS, simulate_class


@cache
def both_ways(name):
    return [simulate_class((ROUNDS | PENDULUMS)[name], seed) for seed in range(20)]


def classes(name, mistakes=False):
    return [mistaken if mistakes else clean for clean, mistaken in both_ways(name)]


def median_u(*which):
    return np.median([one.U for one in classes(*which)])


@pytest.mark.parametrize(
    "name", [*ROUNDS, "one guessed length", "two guessed lengths", "one length to 2 mm"]
)
def test_the_consensus_of_a_round_holds_g(name):
    assert sum(one.holds for one in classes(name)) >= 17


def test_mistakes_neither_move_the_consensus_nor_widen_it():
    name = "two guessed lengths"
    assert sum(one.holds for one in classes(name, True)) >= 17
    assert median_u(name, True) < 1.5 * median_u(name)


def test_two_guessed_lengths_beat_the_round_at_rest():
    assert median_u("two guessed lengths") < median_u("at rest") < median_u("one guessed length")
