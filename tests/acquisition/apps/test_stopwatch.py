"""Exports of the Acoustic Stopwatch, whose last entry is the running clock."""

import zipfile
from itertools import pairwise

import pytest

from phyg import InputError, drop

SIMPLE = '"Start (s)","Stop (s)","Difference (s)"\n1.200000000E0,1.652000000E0,4.520000000E-1\n'
MULTIPLE = (
    '"Start (s)","Stop 1 (s)","Stop 2 (s)","Stop 3 (s)","Stop 4 (s)","Stop 5 (s)"\n'
    "1.2E0,1.652E0,2.0E0,2.4E0,0E0,0E0\n"
)


def sheet_all(*events):
    rows = [f"{a:.9E},{b - a:.9E}" for a, b in pairwise(events)]
    return "\n".join(['"Event time (s)","Interval (s)"', *rows, f"{events[-1]:.9E},NaN", ""])


def times(path):
    return [fall["time"] for fall in drop(path, height=1).to_dict()["falls"]]


@pytest.mark.parametrize("text", [SIMPLE, MULTIPLE, sheet_all(1.2, 1.652, 2.0, 2.4)])
@pytest.mark.parametrize("dialect", [",.", ";,", "\t,"])
def test_each_sheet_alone_gives_the_fall(tmp_path, text, dialect):
    path = tmp_path / "watch.csv"
    path.write_text(text.replace(",", dialect[0]).replace(".", dialect[1]))
    assert times(path) == pytest.approx([0.452])


def export(tmp_path, *events):
    with zipfile.ZipFile(tmp_path / "watch.zip", "w") as archive:
        archive.writestr("Simple.csv", SIMPLE)
        archive.writestr("Multiple.csv", MULTIPLE)
        archive.writestr("All.csv", sheet_all(*events))
    return tmp_path / "watch.zip"


def test_a_whole_export_gives_each_drop_without_bounces_or_the_running_clock(tmp_path):
    events = [1.2, 1.652, 2.0, 2.3, 9.0, 9.449, 9.8, 20.0, 20.45]
    assert times(export(tmp_path, *events)) == pytest.approx([0.452, 0.449])


def test_one_sound_is_no_fall(tmp_path):
    with pytest.raises(InputError, match="did not hear"):
        times(export(tmp_path, 1.2, 1.652))


@pytest.mark.parametrize("damage", ["1.65x", "", "NaN"])
def test_a_damaged_or_missing_time_is_refused(tmp_path, damage):
    path = tmp_path / "watch.csv"
    path.write_text(sheet_all(1.2, 1.652, 2.0, 2.4, 3.0).replace("1.652000000E+00", damage))
    with pytest.raises(InputError, match="Line 3 "):
        times(path)


def test_a_last_event_that_may_be_the_clock_is_named(tmp_path):
    result = drop(export(tmp_path, 1.2, 1.652, 9.0, 9.449), height=1)
    figures = {one["code"]: one["figures"] for one in result.warnings}
    assert figures["last_event"] == {"time": pytest.approx(9.449)}


@pytest.mark.parametrize("stated", [0.6, 1.6])
def test_a_wrong_height_does_not_choose_other_sounds(tmp_path, stated):
    events = [start + later for start in (1, 6, 11, 16) for later in (0, 0.452)]
    found = drop(export(tmp_path, *events, 30), height=stated).to_dict()["falls"]
    assert [fall["time"] for fall in found] == pytest.approx([0.452] * 4)
