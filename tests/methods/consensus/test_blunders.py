"""One mistake harms one group."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.methods.consensus.model import reach_consensus
from phyg.simulation.examples import example
from tests.methods.consensus.test_consensus import G, codes, entries

LENGTHS = (0.6, 0.8, 1.0, 1.2, 1.4)


def timed(length, swings=10):
    """A simple pendulum, of which `swings` were timed and ten were counted."""
    time = round(swings * 2 * np.pi * (length / G) ** 0.5, 2)
    return phyg.pendulum(time=time, time_u=0.02, swings=10, length=length, length_u=0.002)


@pytest.fixture
def groups():
    """The third has counted nine swings as ten."""
    return [timed(length, 9 if length == 1 else 10) for length in LENGTHS]


def test_a_miscount_is_set_aside_and_stays_in_the_list(groups):
    data = phyg.compare(groups).to_dict()
    assert [result["set_aside"] for result in data["results"]] == [False, False, True, False, False]
    assert (data["results"][2]["outlier"], data["results"][2]["weight"]) == (True, 0)
    assert data["consensus"] == phyg.compare(groups[:2] + groups[3:]).to_dict()["consensus"]
    assert abs(data["consensus"]["value"] - G) < data["consensus"]["U"] < 0.1
    assert [warning["code"] for warning in data["warnings"]][:2] == ["outlier", "set_aside"]


def test_keep_outliers_counts_it_and_the_interval_is_then_too_wide(run, groups, tmp_path):
    (saved := tmp_path / "all.json").write_text(json.dumps([one.to_dict() for one in groups]))
    (data,) = run("compare", saved, "--keep-outliers", "--json").json
    assert data["consensus"] == phyg.compare(saved, keep_outliers=True).to_dict()["consensus"]
    assert data["consensus"]["value"] == pytest.approx(G * (4 + 1 / 0.81) / 5, abs=0.02)
    assert data["warnings"][-1]["code"] == "too_wide"
    assert "is set aside" in run("compare", saved).out


def test_the_report_names_what_is_set_aside_and_the_rule(groups, tmp_path):
    phyg.compare(dict(zip("ABCDE", groups, strict=True))).report(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "These do not count: C." in page and "GUM 3.4.7" in page


def test_three_results_are_too_few_to_judge(groups):
    assert len(phyg.compare(groups[:3]).counted) == 3
    assert len(phyg.compare(groups[:4]).counted) == 3


def test_local_g_has_no_say():
    """Four that share a mistake outvote the one that is right."""
    saved = [timed(length, 10 if length == 1 else 9) for length in LENGTHS]
    results = phyg.compare(saved, reference=G).to_dict()["results"]
    assert [result["set_aside"] for result in results] == [False, False, True, False, False]


def test_a_precise_result_is_not_condemned_by_rough_ones_that_agree():
    mixed = entries([9.55, 9.56, 9.57, 9.56]) + entries([G], 0.005, "pendulum")
    assert "set_aside" not in codes(reach_consensus(mixed))


def test_the_tails_of_real_phones_stay_in():
    """0.1·t with ν = 2 has the 68, 90 and 95 % points of phyphox's database: 0.13, 0.28, 0.43."""
    rng = np.random.default_rng(0)
    classes = [reach_consensus(entries(G + 0.1 * rng.standard_t(2, 20))) for _ in range(500)]
    assert 0 < np.mean([one.set_aside for found in classes for one in found.standings]) < 0.01


@given(
    st.lists(st.tuples(st.floats(0.1, 1000), st.floats(1e-4, 10)), min_size=1, max_size=12),
    st.randoms(),
)
def test_at_least_half_remain_in_any_order(pairs, random):
    results = entries(*zip(*pairs, strict=True), method="pendulum")
    kept = [
        {standing.entry.name for standing in reach_consensus(order).counted}
        for order in (results, random.sample(results, len(results)))
    ]
    assert kept[0] == kept[1] and 2 * len(kept[0]) >= len(results)


@pytest.mark.parametrize(
    ("times", "counted"),
    [([20.1], 2), ([20.1, 20.2, 20.1], 2), ([20.12, 20.07, 20.15], 1)],
)
def test_the_same_times_are_a_copy_only_beyond_chance(times, counted):
    twice = [phyg.pendulum(time=times, swings=10, length=1) for _ in range(2)]
    assert len(phyg.compare(twice).counted) == counted


def test_one_recorded_swing_given_twice_is_a_copy_even_without_its_fingerprint(tmp_path):
    (tmp_path / "swing.csv").write_text(example("pendulum"))
    saved = phyg.pendulum(tmp_path / "swing.csv", length=1).to_dict() | {"recordings": []}
    (tmp_path / "twice.json").write_text(json.dumps([saved, saved]))
    assert len(phyg.compare(tmp_path / "twice.json").counted) == 1
