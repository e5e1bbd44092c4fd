import json
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.methods.calibration.file import constants_data, load, save
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from tests.exports import STORED

VERSION_1 = STORED / "calibration-1.json"
ITS_SENSOR = SimulatedSensor(offset=(0.2, -0.15, 0.3), gain=(1.01, 0.985, 1.02))
CONTENT = json.loads(VERSION_1.read_bytes())


def edited(folder, **changes):
    path = folder / "phone.json"
    path.write_text(json.dumps({**CONTENT, **changes}))
    return path


def test_version_1_still_corrects_its_simulated_sensor():
    recording = simulate_rest(ITS_SENSOR, 10, 9.78, up=(1, -1, 2))
    result = phyg.analyze(recording, calibration=VERSION_1)
    assert result.full.value == pytest.approx(9.78, abs=0.003)
    assert result.to_dict()["options"] == {"calibration": "calibration-1.json"}


def test_nothing_is_lost_on_the_way_through_a_file(tmp_path):
    save(load(VERSION_1), tmp_path / "again.json", overwrite=False)
    assert json.loads((tmp_path / "again.json").read_bytes()) == CONTENT


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_windows_saved_again(tmp_path, encoding):
    (tmp_path / "a.json").write_text(VERSION_1.read_text(), encoding=encoding, newline="\r\n")
    assert constants_data(load(tmp_path / "a.json")) == CONTENT


def test_the_same_calibration_keeps_its_first_date(tmp_path):
    path = edited(tmp_path, date="2001-02-03")
    save(load(VERSION_1), path, overwrite=False)
    assert load(path).date == "2001-02-03"


@pytest.mark.parametrize("content", [json.dumps({**CONTENT, "dof": 9}), "notes", ""])
def test_a_different_file_is_replaced_only_on_request(tmp_path, content):
    path = tmp_path / "phone.json"
    path.write_text(content)
    with pytest.raises(phyg.InputError, match="`overwrite`"):
        save(load(VERSION_1), path, overwrite=False)
    assert path.read_text() == content
    save(load(VERSION_1), path, overwrite=True)
    assert json.loads(path.read_bytes()) == CONTENT


def test_a_full_disk_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = edited(tmp_path, dof=9)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(phyg.InputError, match="No space"):
        save(load(VERSION_1), path, overwrite=True)
    assert (list(tmp_path.iterdir()), load(path).dof) == ([path], 9)


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(phyg.InputError, match=r"version 2.*Update phyg"):
        load(edited(tmp_path, format="phyg.calibration/2"))


@pytest.mark.parametrize(
    "content",
    [b"", b"[1]", b"\xff\x00\xfe", b'{"format": "phyg.result/1"}', VERSION_1.read_bytes()[:900]],
    ids=range(5),
)
def test_other_files_are_no_calibration(tmp_path, content):
    (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(phyg.InputError, match="not a complete calibration"):
        load(tmp_path / "a.json")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("offset", [0, 0]),
        ("offset", [0, 0, float("nan")]),
        ("offset", ["0", 0, 0]),
        ("gain", [1, 1, 0]),
        ("gain", [True, 1, 1]),
        ("covariance", np.zeros((9, 9)).tolist()),
        ("covariance", (2 - np.eye(9)).tolist()),
        ("covariance", np.tri(9).tolist()),
        ("dof", 0),
        ("unit", "g"),
        ("date", "yesterday"),
        ("phone", {"brand": 3, "model": None, "step": None}),
        ("reference", 9.81),
    ],
)
def test_damage_is_named(tmp_path, key, value):
    with pytest.raises(phyg.InputError, match=f"damaged: .*{key}"):
        load(edited(tmp_path, **{key: value}))


ANY_JSON = st.recursive(
    st.none() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=6,
)


@given(st.sampled_from(sorted(CONTENT)), ANY_JSON)
def test_any_edit_is_refused_or_read_as_written(tmp_path_factory, key, value):
    try:
        constants = load(edited(tmp_path_factory.getbasetemp(), **{key: value}))
    except phyg.InputError as error:
        assert "phone.json" in str(error)
    else:
        assert constants_data(constants)[key] == value
