"""Simulated tables of a pendulum with g = 9.8: what is found, what is shown, and what overrules."""

import math
import shlex

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import phyg
from phyg.acquisition.motion import load_motion
from phyg.acquisition.proposals import propose
from phyg.acquisition.tables.layout import Use
from phyg.acquisition.tables.search import MOST_COLUMNS
from phyg.methods.pendulum import METHOD

CM = (30, 50, 80, 110, 150)
TEN = {cm: round(20 * math.pi * math.sqrt(cm / 980), 2) for cm in CM}


def rows(pattern):
    return "".join(
        pattern.format(cm=cm, t=t, t2=t + 0.02, T=t / 10) + "\n" for cm, t in TEN.items()
    )


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def file(text):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        return "a.csv"

    return file


def timings(data, **options):
    return load_motion([data], METHOD.read(options), METHOD.table)[0]


def proposed(data, **options):
    return propose(data, METHOD.read(options), METHOD.table)


@pytest.mark.parametrize(
    "text",
    [
        "Mass (g),t (s)\n20,20.1\n50,20.0\n\nL (cm),t (s)\n" + rows("{cm},{t}") + "\nθ,t\n5,20.1\n",
        "m (g),t (s),,L (cm),t (s)\n" + rows("50,17.1,,{cm},{t}"),
        rows("L = {cm} cm\n{t}\n"),
        ",".join(f"L={cm}cm" for cm in CM) + "\n" + ",".join(map(str, TEN.values())) + "\n",
        "L,t,t theory\n" + rows("{cm},{t},{t2}"),
        "$L$ (cm) & $t$ (s) \\\\\n\\hline\n" + rows("{cm} & {t} \\\\"),
    ],
    ids=["stacked", "side by side", "captions", "values in headers", "theory", "LaTeX"],
)
def test_the_times_are_found_among_other_numbers(file, text):
    found = [(row.distance, row.time) for row in timings(file(text), swings=10).rows]
    assert found == [(cm / 100, t) for cm, t in TEN.items()]


@pytest.mark.parametrize(
    ("header", "swings"),
    [("t10", 10), ("10T", 10), ("t (10 swings)", 10), ("t2", None), ("t9,t10", None)],
)
def test_only_a_header_that_states_a_count_gives_one(file, header, swings):
    text = f"L (cm),{header}\n" + rows("{cm},{t}" + ",{t2}" * header.count(","))
    assert {row.swings for row in timings(file(text)).rows} == {swings}


def test_the_size_of_g_never_sets_the_count(file):
    with pytest.raises(phyg.InputError) as refusal:
        phyg.pendulum(file(rows("{cm},{t}")))
    assert refusal.value.code == "swing_count"


def test_one_missing_length_is_not_taken_from_above(file):
    found = timings(file("L (cm),t\n" + rows("{cm},{t}").replace("80,", ",")), swings=10)
    assert [row.line for row in found.rows] == [2, 3, 5, 6]
    assert found.read.unused_lines == ("4",)


@pytest.mark.parametrize("pattern", ["{cm} 0.2 {t} 0.05", "{cm} {t} 0.2 0.05"])
def test_unnamed_uncertainties_go_by_their_place(file, pattern):
    first = timings(file(rows(pattern)), swings=10).rows[0]
    assert (first.distance_u, first.time_u) == approx((0.002, 0.05))


@pytest.mark.parametrize(
    "columns", ["length=3:cm,time=1-2:ms", "time=1,2:ms,length=c:cm", "length=3,time=a:ms,time=b"]
)
def test_roles_and_units_can_be_given(file, columns):
    text = "a,b,c\n" + "".join(f"{1000 * t:.0f},{1000 * t:.0f},{cm}\n" for cm, t in TEN.items())
    found = timings(file(text), swings=10, columns=columns).rows
    assert [(row.distance, row.time) for row in found[::2]] == [(cm / 100, TEN[cm]) for cm in CM]
    assert len(found) == 2 * len(CM)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"columns": "lenght=1,time=2"}, "The roles are"),
        ({"columns": "length=1:s,time=2"}, "not a unit of length"),
        ({"columns": "length=1,time=1"}, "two roles"),
        ({"columns": "length=1,time=9"}, "no column '9'"),
        ({"rows": "5-2"}, "not a range"),
        ({"rows": "2,,3"}, "not a range"),
    ],
)
def test_a_mistake_in_an_option_is_named(file, options, says):
    with pytest.raises(phyg.PhygError, match=says):
        phyg.pendulum(file("L,t\n" + rows("{cm},{T}")), **options)


@pytest.mark.parametrize("across", [False, True])
def test_a_layout_is_written_as_options_and_a_row_is_left_out(file, across):
    lines = [line.split(",") for line in ("L,t\n" + rows("{cm},{t}\n,{t2}")).splitlines()]
    lines = zip(*lines, strict=True) if across else lines
    path = file("".join(",".join(line) + "\n" for line in lines))
    layout = proposed(path, swings=10).layout
    assert layout.columns == {1: Use("length", "cm"), 2: Use("time", "s")}
    assert layout.transposed == across
    assert proposed(path, swings=10, **layout.options()).layout == layout

    found = timings(path, swings=10, **layout.toggled(4).toggled(11).options())
    assert [row.line for row in found.left_out] == [4, 11]
    assert [(row.line, row.distance) for row in found.rows[1:3]] == [(3, 0.3), (5, 0.5)]
    assert found.read.unused_lines == ("4", "11")


def test_an_unsettled_table_is_still_shown(file):
    proposal = proposed(file("a,b\n1.5,7\n2.5,3\n3.5,9\n"))
    assert proposal.problem.code == "which_columns"
    assert proposal.grid.texts()[1] == ["1.5", "7"]
    half_done = proposed("a.csv", columns="length=2:cm")
    assert half_done.problem and half_done.layout.columns == {2: Use("length", "cm")}


def test_a_refusal_shows_the_table_and_each_command_that_runs(run, file):
    done = run("pendulum", file("L1,L2,T\n" + rows("{cm},{cm}.5,{T:.3f}")))
    assert done.status == 1 and "2 | 30" in done.err and "length:cm" in done.err
    offered = [shlex.split(line) for line in done.err.splitlines() if line.startswith("  phyg")]
    results = [run(*words[1:], "--json").json[0] for words in offered]
    assert [result["swings"][0]["length"] for result in results] == [0.3, 0.305]


def test_a_refusal_offers_nothing_for_a_table_of_something_else(run, file):
    done = run("pendulum", file("F (N),x (cm)\n1,2.1\n2,4.2\n3,6.3\n4,8.4\n"))
    assert done.status == 1 and "  phyg " not in done.err and "phyg drop" not in done.err


def test_what_was_not_used_is_said(run, file):
    done = run(
        "pendulum", file("L,t,g\n" + rows("{cm},{t},9.8") + "mean,17.6,9.8\n"), "--swings", 10
    )
    text = " ".join(done.out.split())
    assert "Not used: g; line 7." in text and "L was read in cm" in text


@pytest.mark.parametrize("header", ["L (cm),t (s),t (s)\n", "L,t,\n", "L,10T,\n,1,2\n", ""])
def test_a_file_and_its_data_frame_agree(file, header):
    path = file(header + rows("{cm},{t},{t2:.2f}"))
    frame = pd.read_csv(path, header=0 if header else None)
    one, other = (phyg.pendulum(data, swings=10).full for data in (path, frame))
    assert (one.value, one.U) == approx((other.value, other.U))


@pytest.mark.parametrize("columns", [MOST_COLUMNS + 1, 5000])
def test_the_search_is_bounded(tmp_path, columns):
    np.savetxt(
        tmp_path / "a.csv", np.random.default_rng(0).uniform(1, 2, (120, columns)), "%.2f", ","
    )
    with pytest.raises(phyg.InputError, match=f"has {columns} columns, and the limit is"):
        phyg.pendulum(tmp_path / "a.csv", length=1)


def test_a_frame_indexed_by_durations_has_times():
    values = np.random.default_rng(0).normal([0, 0, 9.8], 0.01, (200, 3))
    frame = pd.DataFrame(values, pd.to_timedelta(np.arange(200) * 20, "ms"), list("xyz"))
    assert phyg.analyze(frame).readings.rate_hz == approx(50)


def test_matlab_names_its_gyroscope_only_in_the_file_name(tmp_path):
    t = np.arange(500) / 50
    columns = np.column_stack([t, np.sin(3 * t), 0.01 * np.cos(t), 0.02 * np.cos(2 * t)])
    path = tmp_path / "sensorlog_angvel_20260312.csv"
    np.savetxt(path, columns, "%.4f", ",", header="timestamp,X,Y,Z", comments="")
    assert load_motion([path], METHOD.read({}), METHOD.table, "gyroscope")[0].sensor == "gyroscope"


def test_under_a_ball_sensor_logger_is_read_by_its_magnetometer(tmp_path):
    (tmp_path / "Metadata.csv").write_text("device name,platform\nPixel,android\n")
    for name, z in (("TotalAcceleration", 9.8), ("Gyroscope", 0), ("Magnetometer", 40)):
        body = "".join(f"{i}0000000,{i / 100},{z + i % 7 / 99},0.1,0.2\n" for i in range(1, 200))
        (tmp_path / f"{name}.csv").write_text("time,seconds_elapsed,z,y,x\n" + body)
    (trace,) = load_motion(
        [tmp_path], METHOD.read({}), METHOD.table, "gyroscope", phone_at_rest=True
    )
    assert trace.read.table == "Magnetometer"
    assert np.diff(trace.time) == approx(0.01)


def test_a_recording_takes_roles_and_units_too(tmp_path):
    values = np.random.default_rng(0).normal([0, 0, 1], 0.001, (100, 3))
    np.savetxt(tmp_path / "a.txt", np.column_stack([values[:, ::-1], np.arange(100) / 2]))
    recording = phyg.read(tmp_path / "a.txt", columns="z=1:g,y=2:g,x=3:g,time=4:ms")
    assert recording.values == approx(values * 9.80665)
    assert recording.rate_hz == approx(2000)


def test_inches_are_offered_but_not_assumed(file):
    path = file("L,T\n" + "".join(f"{cm / 2.54:.1f},{t / 10:.3f}\n" for cm, t in TEN.items()))
    with pytest.raises(phyg.InputError, match="length=1:in,time=2:s"):
        phyg.pendulum(path)


def test_numbered_times_without_a_length_ask_for_it(file):
    with pytest.raises(phyg.UsageError, match="`length` is missing"):
        phyg.pendulum(file("trial,T (s)\n1,2.01\n2,1.98\n3,2.03\n4,2.00\n"))


def test_ordinals_name_repeats_however_they_scatter(file):
    body = "".join(f"{cm},{t},{1.15 * t:.2f},{t},{t},{t}\n" for cm, t in TEN.items())
    found = timings(file("L (cm),1st Run,2nd Run,3rd Run,4th Run,5th Run\n" + body), swings=10)
    assert {row.column for row in found.rows} == {2, 3, 4, 5, 6}
