"""`phyg pendulum` and `phyg drop`, from the files to every kind of output."""

from pathlib import Path

import numpy as np
import pytest

import phyg
from phyg.simulation import examples
from phyg.simulation.drop import simulate_drop
from phyg.simulation.export import to_csv
from phyg.simulation.pendulum import SimulatedPendulum, simulate_pendulum
from scripts.samples import motion

DATA = Path(__file__).parents[2] / "data"
SWING, FALL = DATA / "simulated-pendulum.csv", DATA / "simulated-drop.csv"


def test_the_samples_are_what_the_script_makes(tmp_path):
    motion.write(tmp_path)
    for sample in (SWING, FALL):
        made, kept = phyg.read(tmp_path / sample.name), phyg.read(sample)
        np.testing.assert_allclose(made.values, kept.values, atol=0.003)


def test_pendulum_json(run):
    options = ["--length", "1,0", "--length-u", "0.001", "--gyration", "0.048", "--latitude", 45]
    (result,) = run("pendulum", SWING, *options, "--json").json
    assert result["method"] == "pendulum"
    assert result["full"]["value"] == pytest.approx(examples.TRUE_G, rel=5e-4)
    assert result["reference"]["agrees"]
    (swing,) = result["swings"]
    period = 2 * np.pi * np.sqrt((1 + 0.048**2 + 0.0006) / examples.TRUE_G)  # air, string, hinge
    assert swing["period"] > swing["period_zero"] == pytest.approx(period, rel=3e-4)


def test_drop_json(run):
    (result,) = run("drop", FALL, "--height", 1.2, "--height-u=1cm", "--k", 2, "--json").json
    assert abs(result["full"]["value"] - examples.TRUE_G) < result["full"]["U"] < 0.3
    assert result["full"]["k"] == 2
    assert result["falls"][0]["time"] == pytest.approx(np.sqrt(2.4 / examples.TRUE_G), abs=0.01)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Three swings and two falls, each called Raw Data.csv as the app does."""
    folder = tmp_path_factory.mktemp("motion")
    recordings = [
        simulate_pendulum(SimulatedPendulum(length=length), examples.GYROSCOPE, 30, 9.8)
        for length in (0.6, 1.0, 1.4)
    ] + [simulate_drop(examples.DROP, examples.ACCELEROMETER, 9.8, seed=seed) for seed in (1, 2)]
    for i, recording in enumerate(recordings):
        (folder / str(i)).mkdir()
        (folder / str(i) / "Raw Data.csv").write_text(to_csv(recording))
    return [folder / str(i) / "Raw Data.csv" for i in range(5)]


def commands(files):
    return {
        "one swing": ["pendulum", SWING, "--length", 1],
        "three swings": ["pendulum", *files[:3], "--length=0.6", "--length=1", "--length=1.4"],
        "a table": ["pendulum", DATA / "tables/simulated-swings.csv", "--swings", 10],
        "one count": ["pendulum", "--time", 20.1, "--swings", 10, "--length", "100cm"],
        "one fall": ["drop", FALL, "--height", 1.2],
        "two falls": ["drop", *files[3:], "--height", 1.2],
        "one time": ["drop", "--time", 0.452, "--height", 1],
        "two times": ["drop", "--time=0.449", "--time=0.447", "--height=1", "--microphone=0"],
    }


@pytest.mark.parametrize("name", commands([]))
def test_terminal_figure_and_report(run, files, tmp_path, name):
    plot, report = tmp_path / "g.png", tmp_path / "g.html"
    done = run(*commands(files)[name], "--reference", 9.8, "--plot", plot, "--report", report)
    assert done.status == 0
    assert "The full answer agrees" in " ".join(done.out.split())
    assert max(map(len, done.out.splitlines())) <= 80
    assert plot.read_bytes().startswith(b"\x89PNG")
    assert "Welch-Satterthwaite" in report.read_text(encoding="utf-8")


def test_files_of_one_name_are_told_apart(run, files):
    (result,) = run(*commands(files)["three swings"], "--json").json
    assert [swing["source"] for swing in result["swings"]] == [str(path) for path in files[:3]]


def test_a_file_given_twice_is_pointed_out(run):
    assert "more than once" in run("drop", FALL, FALL, "--height", 1.2).out


@pytest.mark.parametrize(
    "arguments, status, words",
    [
        (["pendulum", SWING], 2, "--length"),
        (["pendulum", SWING, "--length", 100], 2, "out of range"),
        (["pendulum", SWING, "--length", 1, "--length", 2], 2, "one for each"),
        (["pendulum", FALL, "--length", 1], 1, "no free swing"),
        (["pendulum", "missing.csv", "--length", 1], 1, "no file"),
        (["drop", "--height", 1], 2, "--time"),
        (["drop", FALL, "--height", 1, "--time", 0.4], 2, "one kind"),
        (["drop", SWING, "--height", 1], 1, "not a recording of acceleration"),
        (["drop", "missing.csv", "--height", 1], 1, "no file"),
    ],
)
def test_mistakes_get_a_message(run, arguments, status, words):
    done = run(*arguments)
    assert (done.status, done.out) == (status, "")
    assert words in done.err
