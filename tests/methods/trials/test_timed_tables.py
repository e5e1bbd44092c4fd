"""Lab tables of times, for the pendulum and the drop."""

import math

import numpy as np
import pytest

import phyg
from scripts.motion_coverage import CASES, trial_errors

G = 9.8
LENGTHS = (0.5, 0.8, 1.1, 1.4)
TEN = [10 * 2 * math.pi * math.sqrt(length / G) for length in LENGTHS]


def table(tmp_path, header, row):
    lines = [header, *(row(length, time) for length, time in zip(LENGTHS, TEN, strict=True))]
    (tmp_path / "t.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    "header, row, options",
    [
        ("L (m),t (s)", lambda L, t: f"{L},{t:.4f}", {"swings": 10}),
        ("t [ms],length [cm]", lambda L, t: f"{1000 * t:.1f},{100 * L:.1f}", {"swings": 10}),
        ("n,L/cm,T/s,T^2", lambda L, t: f"7,{100 * L:.0f},{t / 10:.5f},{t * t / 100:.3f}", {}),
        ("L (m),t10 (s),T (s)", lambda L, t: f"{L},{t:.4f},{t / 10:.1f}", {"swings": 10}),
        ("L (m),t10 (s),T (s)", lambda L, t: f"{L},{t:.0f},{t / 10:.5f}", {}),
        ("L (m),oscillations,t (s)", lambda L, t: f"{L},20,{2 * t:.4f}", {}),
        (
            "lunghezza (m);t1 (s);t2 (s);media (s)",
            lambda L, t: f"{L};{t - 0.01:.4f};{t + 0.01:.4f};{t + 1:.1f}".replace(".", ","),
            {"swings": 10},
        ),
        ("L (m),u(L) (mm),t (s),u(t) (s)", lambda L, t: f"{L},1,{t:.4f},0.1", {"swings": 10}),
        ("L,t", lambda L, t: f"{100 * L:.0f},{t:.4f}", {"swings": 10}),
        ("L,t1 (s),t2 (s)", lambda L, t: f"{L} m,{t:.4f},{t:.4f}", {"swings": 10}),
        ("L (m),t1,t2", lambda L, t: f"{L},{t:.4f}s,{t:.4f}", {"swings": 10}),
        ("L (m),oscillations,t (s),T (s)", lambda L, t: f"{L},20,{2 * t:.4f},{t / 10:.1f}", {}),
        ("a,b,c", lambda L, t: f"{t:.4f},3,{L}", {"swings": 10, "columns": "c,a"}),
    ],
)
def test_the_columns_are_found_by_their_units_and_names(tmp_path, header, row, options):
    result = phyg.pendulum(table(tmp_path, header, row), **options)
    assert result.full.value == pytest.approx(G, rel=6e-4)


@pytest.mark.parametrize(
    "header, row, options, code",
    [
        ("L (m),t (s)", lambda L, t: f"{L},{t:.2f}", {}, "swing_count"),
        ("L (m),T (s)", lambda L, t: f"{L},{t / 10:.2f}", {"swings": 10}, "swing_count"),
        ("a,b", lambda L, t: f"{L},{t:.2f}", {}, "swing_count"),
        (
            "L (m),before (s),after (s)",
            lambda L, t: f"{L},{t:.2f},{t + 1:.2f}",
            {},
            "which_columns",
        ),
        ("a,b", lambda L, t: f"{L},{7 - L}", {}, "which_columns"),
        ("L (m),t", lambda L, t: f"{100 * L:.0f},{t:.2f}", {"swings": 10}, "cell_out_of_range"),
        ("L (m),t (s)", lambda L, t: f"{L},{t:.2f}", {"length": 1}, "two_distances"),
        ("L (m),t (s)", lambda L, t: f"{L},{t:.2f}".replace("17.95", "l7.95"), {}, "bad_cell"),
        ("t (s)", lambda L, t: f"{t:.2f}", {}, "option_needed"),
        ("L (m),t (s)", lambda L, t: f"{L},{t:.2f}".replace("17.95", "17.95 m"), {}, "bad_cell"),
    ],
)
def test_what_is_in_doubt_is_asked(tmp_path, header, row, options, code):
    with pytest.raises(phyg.PhygError) as refusal:
        phyg.pendulum(table(tmp_path, header, row), **options)
    assert refusal.value.code == code


def test_the_count_that_fits_is_suggested():
    with pytest.raises(phyg.InputError, match="`swings=20`;"):
        phyg.pendulum(time=40.2, length=1)


def test_a_bare_list_and_typed_times_have_the_type_a_uncertainty_of_their_mean(tmp_path):
    times = [20.11, 20.32, 19.95, 20.04, 20.18]
    (tmp_path / "t.txt").write_text("\n".join(map(str, times)) + "\n")
    g = 4 * math.pi**2 / (np.mean(times) / 10) ** 2
    for data in ({"data": tmp_path / "t.txt"}, {"time": times}):
        full = phyg.pendulum(**data, length="100cm", swings=10).full
        assert full.value == pytest.approx(g, rel=5e-4)
        u = 2 * g * np.std(times, ddof=1) / math.sqrt(5) / np.mean(times)
        assert (full["scatter"].u, full["scatter"].dof) == (pytest.approx(u, rel=0.01), 4)


def test_a_real_table_of_ten_swings(shared):
    result = phyg.pendulum(shared / "recordings/tables/ten-swings/data.csv", swings=10)
    assert result.textbook.value == pytest.approx(9.91, abs=0.02)
    assert abs(result.full.value - 9.813) < result.full.U < 0.3


def test_repeated_drops_give_the_line_through_their_means(shared):
    full = phyg.drop(shared / "cases/repeated-drops.csv").full
    assert full.value == pytest.approx(9.807, rel=0.003)


@pytest.mark.parametrize("repeats, runs", [(1, 150), (3, 100), (30, 40)])
def test_repeating_a_drop_does_not_move_g(repeats, runs):
    error, u, expanded = trial_errors(CASES[f"drop, table of {repeats}"], runs).T
    assert abs(error.mean()) < np.median(u) / 3
    assert np.mean(abs(error) <= expanded) >= 0.9


def test_a_delay_is_fitted_on_request():
    heights = np.array([0.4, 0.8, 1.2, 1.6, 2.0])
    times = np.sqrt(2 * heights / G) + 0.03
    result = phyg.drop(time=times, height=heights, delay=True)
    assert result.full.value == pytest.approx(G, rel=1e-6)
    assert result.to_dict()["fit"]["delay"] == pytest.approx(0.03, abs=1e-6)
    with pytest.raises(phyg.UsageError, match="several heights"):
        phyg.drop(time=[0.45, 0.46], height=1, delay=True)


def test_an_angle_of_release_may_have_a_sign(tmp_path):
    # T = T₀·(1 + θ₀²/16 + 11·θ₀⁴/3072), with T₀ = 2.00607 s at 1 m and g = 9.81
    (tmp_path / "a.csv").write_text("angle (deg),T (s)\n-20,2.02145\n-10,2.00990\n20,2.02145\n")
    assert phyg.pendulum(tmp_path / "a.csv", length=1).full.value == pytest.approx(9.81, abs=0.005)


def test_a_drop_with_its_height_is_not_sent_to_the_pendulum(run, tmp_path):
    rows = "".join(f"{i},1.0{i},1.0{i + 2},0.8{i},0.8{i + 1}\n" for i in range(1, 6))
    (tmp_path / "a.csv").write_text("trial,bowling 1,bowling 2,tennis 1,tennis 2\n" + rows)
    assert "phyg pendulum" not in run("drop", tmp_path / "a.csv", "--height=5").err
