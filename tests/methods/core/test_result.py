"""A result in a notebook, and its figure."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import phyg
from phyg.report import numbers
from phyg.report.ticks import lab_ticks
from tests.exports import G, resting


def test_tables_for_a_notebook():
    result = phyg.analyze(replace(resting(), source="<b>"))
    shares = result.to_dataframe().groupby("budget")["share"]
    assert shares.count().to_dict() == {"basic": 2, "full": 5}
    np.testing.assert_allclose(shares.sum(), 1)
    assert "<table>" in result._repr_html_()
    assert "<b>" not in result._repr_html_()


def test_every_public_name_exists():
    assert all(hasattr(phyg, name) for name in phyg.__all__)
    assert not hasattr(phyg, "measure_still")


@pytest.mark.parametrize(
    ("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_the_figure_follows_the_lab_rules(tmp_path, suffix, magic):
    result = phyg.analyze(replace(resting(20), source=r"$\bad{$"), start=2)
    figure = result.plot(tmp_path / f"g.{suffix}")
    assert (tmp_path / f"g.{suffix}").read_bytes().startswith(magic)
    assert len(figure.axes) == 4
    for axes in figure.axes:
        assert axes.get_title()
        assert axes.get_xlabel().endswith(")")
        assert 5 <= len(axes.get_xticks()) <= 10
    measured = [line for axes in figure.axes for line in axes.lines if line.get_marker() != "None"]
    assert {line.get_linestyle() for line in measured} == {"None"}
    assert sum(len(line.get_xdata()) for line in figure.axes[1].lines[:-1]) == 2000


@pytest.mark.parametrize("recording", [resting(0.02), resting(noise=0, step=0.04)], ids=len)
def test_degenerate_recordings_can_be_shown(tmp_path, recording):
    result = phyg.analyze(recording, reference=9.8)
    result.report(tmp_path / "g.html")
    assert "nan" not in str(result)


@given(st.floats(-1e3, 1e3), st.floats(1e-4, 1e4))
def test_ticks_are_few_and_round(low, span):
    axes = Figure().add_subplot(xlim=(low, low + span))
    lab_ticks(axes, "x")
    ticks = axes.get_xticks()
    step = ticks[1] - ticks[0]
    assert 5 <= len(ticks) <= 10
    assert round(step / 10 ** math.floor(math.log10(step) + 1e-6), 4) in (1, 2, 5)
    shown = [float(text.get_text().replace("−", "-")) for text in axes.get_xticklabels()]
    np.testing.assert_allclose(shown, ticks, atol=step / 1000)


@pytest.mark.parametrize(
    ("p", "text"), [(0.95, "95 %"), (0.9545, "95.5 %"), (0.9973, "99.73 %"), (0.99996, "99.996 %")]
)
def test_a_probability_is_never_shown_as_certain(p, text):
    assert numbers.probability(p + 1e-12) == text


def test_a_budget_can_be_asked_whether_it_has_a_component():
    result = phyg.analyze(resting())
    assert "offset" in result.full
    assert "offset" not in result.basic


def test_the_unit_applies_to_a_recording_made_from_arrays():
    truth = resting()
    in_g = phyg.Recording(truth.time, truth.values / 9.80665)
    assert phyg.analyze(in_g, unit="g").full.value == pytest.approx(G, abs=0.005)
    already = phyg.analyze(truth, unit="g")
    assert already.full.value == pytest.approx(G, abs=0.005)
    assert "unit_settled" in [warning["code"] for warning in already.warnings]


def test_one_or_many_may_be_any_iterable():
    data = Path(__file__).resolve().parents[3] / "data"
    swing = phyg.pendulum((path for path in [data / "simulated-pendulum.csv"]), length=iter([1.0]))
    fall = phyg.drop((path for path in [data / "simulated-drop.csv"]), height=iter([1.0]))
    assert len(swing.to_dict()["swings"]) == len(fall.to_dict()["falls"]) == 1
