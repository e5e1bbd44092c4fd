import json
import re
from pathlib import Path

import pytest

from phyg import poses
from phyg.methods.calibration.procedure import calibrate
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.simulation.server import PhoneServer
from tests.exports import G, write_csv

DATA = Path(__file__).resolve().parents[2] / "data"
SENSOR = SimulatedSensor(50, 0.01, offset=(0.05, -0.05, 0.3))


@pytest.fixture
def six(tmp_path):
    return write_csv(tmp_path / "six.csv", simulate_poses(SENSOR, G, FACES))


@pytest.fixture
def saved(six, tmp_path):
    calibrate(six, reference=G).save(tmp_path / "phone.json")
    return tmp_path / "phone.json"


def test_poses_from_exports_of_one_name(run, tmp_path):
    files = []
    for i, up in enumerate(FACES[:2]):
        (tmp_path / str(i)).mkdir()
        recording = simulate_rest(SENSOR, 5, G, up=up, seed=i)
        files.append(write_csv(tmp_path / str(i) / "Raw Data.csv", recording))
    (result,) = run("poses", *files, "--latitude", "45", "--gain", "0,2%", "--k", 2, "--json").json
    assert (result["format"], result["method"]) == ("phyg.result/1", "poses")
    assert result["full"]["value"] == pytest.approx(G, abs=0.002)
    assert result["full"]["U"] == pytest.approx(2 * 0.002 * G, rel=0.03)
    assert result["reference"]["agrees"]
    assert [pose["source"] for pose in result["poses"]] == list(map(str, files))
    assert [pose["weight"] for pose in result["poses"]] == pytest.approx([0.5, 0.5], abs=1e-4)
    assert poses(files).source == result["source"]


def test_one_pose_is_refused_with_the_one_to_add(run):
    done = run("poses", DATA / "simulated-rest.csv")
    assert (done.status, done.out) == (1, "")
    assert "Also record the phone at rest like this: face down." in " ".join(done.err.split())


@pytest.mark.parametrize("command", ["poses", "calibrate"])
def test_terminal_figure_and_report_show_a_held_pose(run, tmp_path, command):
    recording = simulate_poses(SENSOR, G, [*FACES, (1, 1, 1)], held=[6])
    file, report = write_csv(tmp_path / "a.csv", recording), tmp_path / "r.md"
    done = run(command, file, "--latitude", 45, "--report", report)
    assert done.status == 0
    assert max(map(len, done.out.splitlines())) <= 80
    assert "6 of 7 poses used" in done.out
    assert "! Pose 7 (a.csv" in done.out
    text = report.read_text(encoding="utf-8")
    assert all(part in text for part in ("The measurand", "Pose 7", "ν_eff", "residual"))
    assert (tmp_path / "r-figure.png").read_bytes().startswith(b"\x89PNG")


def test_the_reports_working_can_be_checked_by_hand(run, tmp_path):
    run("poses", DATA / "simulated-poses.csv", "--report", tmp_path / "r.md")
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| \d+ \| (9\.\d+) \| (0\.\d+) \| \S+ \|$", text, re.MULTILINE)
    stated = float(re.search(r"g = Σ w.* = (\S+) m", text)[1])
    assert len(rows) == 11
    assert sum(float(a) * float(w) for a, w in rows) == pytest.approx(stated, abs=0.003)


def test_the_samples_calibration_corrects_the_sample_at_rest(run, tmp_path):
    path, report = tmp_path / "phone.json", tmp_path / "r.md"
    done = run(
        "calibrate", DATA / "simulated-poses.csv", "--latitude", 45, "--save", path, "--json"
    )
    assert json.loads(path.read_bytes()).items() <= done.json[0].items()
    done = run(
        "analyze", DATA / "simulated-rest.csv", "--calibration", path, "--json", "--report", report
    )
    assert done.json[0]["full"]["value"] == pytest.approx(G, abs=0.01)
    text = report.read_text(encoding="utf-8")
    assert "not an independent measurement" in text
    mean, bias, c, g = map(float, re.search(r"g = (\S+) − (\S+) − (\S+) = (\S+)", text).groups())
    assert mean - bias - c == pytest.approx(g, abs=2e-6)


def test_calibrate_replaces_a_different_file_only_on_request(run, six, saved):
    before = saved.read_bytes()
    assert run("calibrate", six, "--reference", G, "--save", saved).status == 0
    done = run("calibrate", six, "--reference", 9.79, "--save", saved)
    assert (done.status, saved.read_bytes()) == (1, before)
    assert "--overwrite" in done.err
    assert run("calibrate", six, "--reference", 9.79, "--save", saved, "--overwrite").status == 0
    assert json.loads(saved.read_bytes())["reference"]["value"] == 9.79


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ((), 2, "--latitude"),
        (("--latitude", 91), 2, "out of range"),
        (("--latitude", 45, "--save", "six.csv", "--overwrite"), 2, ".json"),
        (("--latitude", 45, "--save", "nowhere/phone.json"), 1, "no folder"),
    ],
)
def test_calibrate_checks_its_options_before_it_reads(run, options, status, words):
    done = run("calibrate", "absent.csv", *options)
    assert done.status == status
    assert words in done.err


def test_calibrate_says_when_nothing_was_saved(run, six):
    assert "add --save" in run("calibrate", six, "--latitude", 45).err


def test_live_applies_a_calibration(run, saved, tmp_path):
    with PhoneServer(SimulatedPhone(SENSOR, g=9.82, speed=20)) as server:
        options = "--duration", 10, "--save", tmp_path / "live.csv", "--calibration", saved
        (result,) = run("live", server.address, *options, "--json").json
    assert result["basic"]["value"] == pytest.approx(9.82 + 0.3, abs=0.01)
    assert result["full"]["value"] == pytest.approx(9.82, abs=0.004)


def test_live_refuses_a_bad_calibration_before_it_captures(run, six, tmp_path):
    phone, target = SimulatedPhone(SENSOR, g=G, speed=20), tmp_path / "live.csv"
    with PhoneServer(phone) as server:
        done = run("live", server.address, "--duration", 2, "--save", target, "--calibration", six)
    assert (done.status, target.exists(), phone.commands) == (1, False, [])
    assert done.err.count("\n") == 1
    assert "not a complete calibration" in done.err


def test_a_missing_calibration_is_reported_once(run, six, tmp_path):
    done = run("analyze", six, six, "--calibration", tmp_path / "absent.json")
    assert (done.status, done.err.count("cannot be read")) == (1, 1)


def test_a_calibration_in_python_draws_and_reports(six, tmp_path):
    calibration = calibrate(six, latitude=45)
    assert len(calibration.plot(tmp_path / "c.svg").axes) == 3
    calibration.report(tmp_path / "c.html")
    assert "Uncertainties and correlations" in (tmp_path / "c.html").read_text(encoding="utf-8")
    assert (tmp_path / "c.svg").exists()
    assert repr(calibration) == "<Calibration from 'six.csv'>"
