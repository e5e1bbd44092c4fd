"""The capture's CSV and the notes beside it."""

import errno
import shutil
from pathlib import Path

import pytest

import phyg
from phyg.acquisition.live import file
from phyg.acquisition.recording import Device
from phyg.errors import InputError, Notice
from tests.exports import STORED


@pytest.fixture
def saved(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    return tmp_path / "simulated-v1.csv", tmp_path / "simulated-v1.csv.meta"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_is_read(saved, encoding):
    for path in saved:
        path.write_text(path.read_text(), encoding=encoding, newline="\r\n")
    recording = phyg.read(saved[0])
    assert recording.device == Device("phyg", "simulated Android", "simulated", 0.0024)
    assert recording.pauses == (1.5,)
    assert recording.notices == (
        Notice("readings_missed", {"seconds": 0.5}),
        Notice("phone_cleared"),
    )


def test_a_newer_version_is_refused(saved):
    csv, notes = saved
    notes.write_text(notes.read_text().replace("capture/1", "capture/2"))
    with pytest.raises(InputError, match=r"newer phyg \(format 2\)"):
        phyg.read(csv)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("]\n}", ""),
        ("[1.5]", '["x"]'),
        ("[1.5]", "[NaN]"),
        ("[1.5]", f"[{'9' * 400}]"),
        ("[1.5]", "[" * 5000),
        ('{"seconds": 0.5}', "{}"),
        ("capture/1", "capture/x"),
        ("9.800000000E0,9.8", "9.700000000E0,9.7"),  # the notes of another capture
    ],
    ids=lambda text: text[:12],
)
def test_damaged_or_foreign_notes_are_ignored_with_a_warning(saved, old, new):
    csv, notes = saved
    notes.write_text(notes.read_text().replace(old, new))
    recording = phyg.read(csv)
    assert (recording.device, recording.notices) == (
        Device(),
        (Notice("capture_metadata_ignored"),),
    )
    assert "is ignored" in str(phyg.analyze(recording, keep_all=True))


def test_two_captures_in_one_folder_keep_their_own_phones(bench, tmp_path):
    (tmp_path / "meta").mkdir()
    (tmp_path / "meta" / "device.csv").write_text('"property","value"\n"deviceBrand","other"\n')
    for platform in ("android", "ios"):
        b = bench(platform=platform)
        b.begin(save=tmp_path / f"{platform}.csv")
        b.run(1)
        b.finish()
    brands = [phyg.read(tmp_path / f"{name}.csv").device.brand for name in ("android", "ios")]
    assert brands == ["phyg", "Apple"]


def test_the_file_is_whole_after_every_poll(bench, tmp_path):
    b = bench()
    b.begin(save=tmp_path / "a.csv")
    b.run(0.5)
    for _ in range(5):
        b.now += 0.3
        b.capture.step()
        b.assert_same(recording := phyg.read(tmp_path / "a.csv"), b.sim.readings())
        assert recording.notices == (Notice("capture_unfinished"),)


@pytest.mark.parametrize("taken", ["a.csv", "a.csv.meta"])
def test_nothing_is_overwritten_and_the_phone_is_not_cleared(bench, tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    b = bench()
    with pytest.raises(InputError, match="never overwrites"):
        b.begin(save=tmp_path / "a.csv", clear=True)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [(taken, "mine")]
    assert b.sim.commands == []


def test_dated_names_do_not_collide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(file.time, "strftime", lambda _: "now")
    for expected in ("now.csv", "now-2.csv", "now-3.csv"):
        assert file.dated_name() == Path(expected)
        Path(expected).touch()


def test_a_full_disk_costs_no_reading_and_leaves_no_half_row(bench, tmp_path):
    b = bench()
    b.begin(save=tmp_path / "a.csv")
    b.run(2)
    written, stream = b.capture.snapshot().n, b.capture._file._stream

    def half_a_row(data):
        type(stream).write(stream, data[:40])
        raise OSError(errno.ENOSPC, "No space left on device")

    stream.write = half_a_row
    b.run(2)
    b.assert_same(recording := b.everything(), b.sim.readings())
    assert not b.capture.saved
    assert "No space left" in phyg.analyze(recording).warnings[0]["message"]
    stored = phyg.read(tmp_path / "a.csv")
    assert (len(stored), stored.notices) == (written, (Notice("capture_unfinished"),))
