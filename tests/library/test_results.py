"""What every result offers to a program: g, a verdict, a repr, a pickle and a plot."""

import io
import math
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

import phyg
from phyg import gum
from phyg.gum import Quantity
from tests.library.test_docstrings import PUBLIC

DATA = Path(__file__).parents[2] / "data"
REST, SWING, POSES = (DATA / f"simulated-{name}.csv" for name in ("rest", "pendulum", "poses"))
TRUE_G = 9.8062  # of the simulated samples
TIMES = np.arange(12) / 30
MAKE = {
    "rest": lambda: phyg.analyze(REST, latitude=45),
    "poses": lambda: phyg.poses(POSES),
    "swing": lambda: phyg.pendulum(SWING, length=Quantity(100, 0.2, 4, unit="cm")),
    "table": lambda: phyg.pendulum(DATA / "tables" / "simulated-swings.csv", swings=10),
    "drop": lambda: phyg.drop(DATA / "simulated-drop.csv", height=1.2),
    "video": lambda: phyg.drop(pd.DataFrame({"t (s)": TIMES, "y (m)": (4.9 * TIMES**2).round(3)})),
    "calibration": lambda: phyg.calibrate(POSES, latitude=45),
    "class": lambda: phyg.compare(DATA / "simulated-class", latitude=45),
    "stats": lambda: phyg.stats([2.01, 1.99, 2.04], reference=2),
    "fit": lambda: phyg.fit([1, 2, 3], [2.1, 3.8, 6.1]),
    "calc": lambda: phyg.calc("y = a^2", a=np.sqrt(Quantity(2, 0.1)), trials=10_000),
}


@pytest.fixture(scope="module", params=MAKE)
def result(request):
    return MAKE[request.param]()


def test_a_result_comes_back_whole_from_a_pickle(result, tmp_path):
    before, shown = result.to_dict(), str(result)
    again = pickle.loads(pickle.dumps(result))
    assert (again.to_dict(), str(again), repr(again)) == (before, shown, repr(result))
    again.report(tmp_path / "report.html")
    assert "<img" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_repr_says_which_plus_or_minus_it_shows(result):
    parts = [result, *(getattr(result, name, None) for name in ("g", "full", "mean", "slope"))]
    for text in map(repr, parts):
        assert "±" not in text or "± is one u" in text or "± is U for 95 %" in text


def test_one_panel_is_drawn_into_the_given_axes(result):
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert result.plot(ax=right) is right
    assert (figure.axes, left.has_data(), right.has_data()) == ([left, right], False, True)
    assert tuple(figure.get_size_inches()) == tuple(Figure().get_size_inches())


def test_a_users_text_stays_text_in_their_own_axes():
    axes = Figure().subplots()
    phyg.stats([1, 2, 3], name=r"$\broken{$").plot(ax=axes, panel="histogram")
    axes.figure.savefig(io.BytesIO())
    assert axes.get_xlabel() == r"$\broken{$"
    named = phyg.compare({r"$\broken{$": REST, "other": DATA / "simulated-class"})
    named.plot(ax=Figure().subplots()).figure.savefig(io.BytesIO())


def test_a_label_that_the_user_sets_afterwards_may_have_mathematics():
    axes = MAKE["fit"]().plot(ax=Figure().subplots())
    assert axes.set_ylabel("$T^2$").get_parse_math()


@pytest.mark.parametrize("wrong", [{"path": Figure().subplots()}, {"ax": Figure().subplots(2)}])
def test_axes_in_the_wrong_place_are_explained(wrong):
    with pytest.raises(phyg.UsageError, match="axes"):
        MAKE["fit"]().plot(**wrong)


def test_g_is_one_quantity_with_the_figures_of_the_json():
    result = MAKE["rest"]()
    full = result.to_dict()["full"]
    assert (result.g.value, result.g.u, result.g.budget().U) == (
        full["value"],
        full["u"],
        full["U"],
    )
    assert (result.g - result.g).u == 0
    assert gum.compatibility(result.g, TRUE_G) and gum.compatibility(MAKE["class"]().g, TRUE_G)
    assert result.textbook.value == result.to_dict()["textbook"]["value"]
    assert repr(result).startswith(
        f"<Result of '{REST.name}': {str(result).split('  ')[0]}; ± is U"
    )


@pytest.mark.parametrize("measure", [phyg.analyze, phyg.compare])
def test_agrees_is_true_false_or_none(measure):
    near, far = measure(REST, reference=TRUE_G), measure(REST, reference=9.1)
    assert (near.agrees, far.agrees, measure(REST).agrees) == (True, False, None)
    assert type(near.agrees) is bool
    assert near.reference.agrees and not far.reference.agrees


def test_a_length_as_a_quantity_brings_its_unit_its_u_and_its_degrees_of_freedom():
    length = gum.type_a.mean([99.0, 100.0, 101.0], unit="cm")
    result = phyg.pendulum(SWING, length=length)
    plain = phyg.pendulum(SWING, length=1.0, length_u=0.01 / math.sqrt(3))
    assert (result.g.value, result.g.u) == approx((plain.g.value, plain.g.u))
    assert result.full["length"].dof == 2
    assert result.full.U > 1.5 * plain.full.U  # Student's t for three readings is 4.3, not 2


def test_each_height_may_be_a_quantity():
    heights, u = [0.5, 1.0, 2.0], [0.001, 0.002, 0.004]
    times = [math.sqrt(2 * h / TRUE_G) for h in heights]
    result = phyg.drop(time=times, height=map(Quantity, heights, u))
    assert result.to_dict() == phyg.drop(time=times, height=heights, height_u=u).to_dict()
    assert gum.compatibility(result.g, TRUE_G)


def test_agreement_at_a_large_z_is_explained():
    text = str(phyg.pendulum(length=[10, 15, 20], time=[6.35, 7.77, 8.97], latitude=45))
    assert "as large as k = 12.7" in " ".join(text.split())  # Student's t for one degree of freedom


ONE = Quantity(1, 0.01)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"length": ONE, "length_u": 0.1}, "own uncertainty"),
        ({"length": [ONE, 0.5]}, "own uncertainty"),
        ({"length": [ONE, ONE + 0.5]}, "shared input"),
        ({"length": Quantity(1, 0.01, unit="s")}, "not a unit of length"),
        ({"length": 1, "mass": ONE}, "plain numbers"),
        ({"length": {1: 0.5, 2: 0.7}}, "not a valid number"),
    ],
)
def test_a_quantity_that_cannot_be_honoured_is_refused(given, words):
    with pytest.raises(phyg.UsageError, match=words):
        phyg.pendulum(time=[2.0, 2.4], **given)


@pytest.mark.parametrize(
    ("name", "wrong", "right"),
    [
        ("phyg.pendulum", "lenght", "length"),
        ("phyg.analyze", "colums", "columns"),
        ("phyg.analyze", "lat", "latitude"),
        ("phyg.read", "prefere", "prefer"),
        ("phyg.compare", "keep_outlier", "keep_outliers"),
        ("phyg.capture", "duraton", "duration"),
        ("phyg.Result.plot", "axes", "ax"),
        ("phyg.gum.Quantity", "units", "unit"),
        ("phyg.gum.type_a.mean", "Unit", "unit"),
        ("phyg.calc", "montecarlo", "monte_carlo"),
    ],
)
def test_a_misspelt_keyword_gets_the_nearest_right_one(name, wrong, right):
    with pytest.raises(phyg.UsageError, match=rf"Did you mean {right}\?") as refusal:
        PUBLIC[name](**{wrong: 1})
    assert isinstance(refusal.value, TypeError)


def test_a_recording_says_what_it_is_and_becomes_a_dataframe_and_a_plot():
    time = np.arange(501) / 50
    recording = phyg.Recording(time, np.tile([3.0, 4.0, 12.0], (501, 1)), "gyroscope")
    assert repr(recording) == "<Recording 'recording': gyroscope, N = 501 at 50 Hz, for 10 s>"
    assert recording.to_dataframe().iloc[-1].to_dict() == {
        "Time (s)": 10,
        "Gyroscope x (rad/s)": 3,
        "Gyroscope y (rad/s)": 4,
        "Gyroscope z (rad/s)": 12,
        "Absolute (rad/s)": 13,
    }
    (axes,) = recording.plot().axes
    assert [line.get_ydata()[0] for line in axes.lines] == [3, 4, 12, 13]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("t (s)", "ω (rad/s)")


def test_a_recording_without_times_claims_no_rate():
    recording = phyg.Recording([0, 1, 2], [9.8, 9.7, 9.9], timed=False)
    assert "Hz" not in repr(recording) and "Time (s)" not in recording.to_dataframe()
    assert recording.plot().axes[0].get_xlabel() == "number of the reading"


def test_a_dataframe_may_have_its_times_as_a_timedelta_index():
    frame = pd.read_csv(SWING)
    frame.index = pd.to_timedelta(frame.pop("Time (s)").to_numpy(), unit="s")
    assert phyg.pendulum(frame, length=1).g.value == approx(phyg.pendulum(SWING, length=1).g.value)
