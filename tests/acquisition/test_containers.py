"""Zips, folders, workbooks and saved states, recognised by content."""

import hashlib
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import phyg
from phyg.simulation.export import to_csv
from tests import exports
from tests.exports import meta_files, resting, sheets_of, write_folder, write_xlsx, write_zip

TRUTH = resting()
EXPORT = {"Raw Data.csv": to_csv(TRUTH, ";", ","), **meta_files(";", ",")}


def xlsx_without_addresses(path):
    with zipfile.ZipFile(write_xlsx(path, sheets_of(TRUTH))) as book:
        files = {n: re.sub(rb' r="[A-Z]*\d+"', b"", book.read(n)) for n in book.namelist()}
    return write_zip(path, files)


CONTAINERS = {
    "zip": lambda path: write_zip(path, EXPORT),
    "zip of a folder": lambda path: write_zip(
        path, {f"run/{n}": c for n, c in EXPORT.items()} | {"__MACOSX/run/._Raw Data.csv": "\0\5"}
    ),
    "folder": lambda path: write_folder(path, EXPORT),
    "csv in its folder": lambda path: write_folder(path, EXPORT) / "Raw Data.csv",
    "xls": lambda path: exports.write_xls(path, sheets_of(TRUTH)),
    "xlsx": lambda path: write_xlsx(path, sheets_of(TRUTH)),
    "xlsx as the app writes it": xlsx_without_addresses,
    "new state": lambda path: write_zip(path, exports.state_files(TRUTH)),
    "new state unpacked": lambda path: write_folder(path, exports.state_files(TRUTH)),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_readings_and_metadata(tmp_path, kind):
    recording = phyg.read(CONTAINERS[kind](tmp_path / "misleading name.csv"))
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    assert recording.device.name == "acme Simulated 1"
    assert recording.device.sensor_name == "Simulated accelerometer"
    assert recording.device.resolution == 0.0024
    assert recording.pauses == (2.5,)
    assert recording.notices == ()


def test_old_state(tmp_path):
    path = tmp_path / "state"
    path.write_text(exports.state_xml(TRUTH))
    recording = phyg.read(path)
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    assert recording.pauses == (2.5,)
    assert recording.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_csv_opened_with_the_wrong_delimiter_and_saved_as_xlsx(tmp_path):
    rows = [[line] for line in to_csv(TRUTH).splitlines()]
    recording = phyg.read(write_xlsx(tmp_path / "a.xlsx", {"Foglio1": rows}))
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)


def others():
    """Android heads its Gravity sensor just as it heads the accelerometer."""
    fused = 9.81 * TRUTH.values / TRUTH.magnitude[:, None]
    small = replace(TRUTH, values=TRUTH.values - TRUTH.values.mean(axis=0))
    return {
        "Gravity.csv": to_csv(replace(TRUTH, values=fused)),
        "Gyroscope.csv": to_csv(replace(small, sensor="gyroscope")),
        "Linear Accelerometer.csv": to_csv(small),
        "Magnetometer.csv": '"Time (s)","X (µT)","Y (µT)","Z (µT)"\n0,1,2,9.5\n1,1,2,9.6\n',
        "Pressure.csv": '"Time (s)","Pressure (hPa)"\n',
    }


@pytest.mark.parametrize("name", ["Accelerometer.csv", "zz.csv"])
def test_the_accelerometer_is_picked_among_sensors(tmp_path, name):
    path = write_zip(tmp_path / "a.zip", others() | {name: to_csv(TRUTH)})
    recording = phyg.read(path)
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    assert recording.notices == ()
    assert phyg.read(path, prefer="gyroscope").sensor == "gyroscope"


def test_an_empty_accelerometer_is_not_replaced_by_another_sensor(tmp_path):
    files = others() | {"Accelerometer.csv": to_csv(TRUTH).split("\n")[0]}
    with pytest.raises(phyg.InputError, match="contains no readings"):
        phyg.read(write_zip(tmp_path / "a.zip", files))


def test_a_second_recording_is_mentioned(tmp_path):
    files = {"run 1.csv": to_csv(TRUTH), "run 2.csv": to_csv(resting(seed=1))}
    (notice,) = phyg.read(write_folder(tmp_path, files)).notices
    assert (notice.code, notice.figures["used"]) == ("several_recordings", "run 1")


def test_metadata_of_a_shorter_run_are_ignored(tmp_path):
    files = EXPORT | {"meta/time.csv": '"event";"experiment time"\n"START";0\n"PAUSE";1,5\n'}
    recording = phyg.read(write_folder(tmp_path, files))
    assert recording.device.name is None
    assert [notice.code for notice in recording.notices] == ["metadata_ignored"]
