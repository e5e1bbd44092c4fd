import io
import os
import subprocess
import sys

import pytest

import phyg
from phyg.cli import output
from phyg.cli.app import command_names
from tests.exports import resting, write_csv


@pytest.fixture
def recording():
    return resting(20, drift=0.001)


@pytest.fixture
def file(tmp_path, recording):
    return write_csv(tmp_path / "misura è.csv", recording)


def process(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=120)


def test_json_has_the_promised_keys(run, file, recording):
    (data,) = run("analyze", file, "--json", "--latitude", "45,5", "--coverage", "99%").json
    assert (data["format"], data["method"], data["unit"]) == ("phyg.result/1", "still", "m/s^2")
    assert data["source"] == "misura è.csv"
    assert data["readings"].keys() >= {
        "n_total",
        "n",
        "mean",
        "s",
        "u_a",
        "n_eff",
        "resolution",
        "rate_hz",
        "kept",
    }
    assert data["readings"]["mean"] == pytest.approx(recording.magnitude.mean())
    for budget in (data["basic"], data["full"]):
        assert budget.keys() >= {"value", "u", "dof", "k", "U", "text", "components"}
        assert budget["p"] == 0.99
        assert sum(row["share"] for row in budget["components"]) == pytest.approx(1)
    assert data["basic"]["components"][1]["dof"] is None
    assert data["reference"].keys() >= {"value", "u", "z"}
    assert data["warnings"][0].keys() >= {"code", "message"}
    assert data == phyg.analyze(file, latitude=45.5, coverage=0.99).to_dict()


@pytest.mark.parametrize("lang", ["en", "it"])
def test_both_answers_come_first(run, file, lang):
    lines = run("analyze", file, "--lang", lang, "--latitude", 45).out.splitlines()
    assert lines[0].replace(",", ".").startswith("g = (9.82 ± 0.38) m/s²")
    assert lines[1].startswith(("mean = (9.8", "media = (9,8"))
    assert "u_A = s/√N = 0" in lines[2] and lines[3] == ""
    assert max(map(len, lines)) <= 80


def test_a_bad_file_does_not_stop_the_rest(run, file, tmp_path):
    done = run("analyze", file, tmp_path / "missing", file, "--json", "--plot", tmp_path / "g.svg")
    assert (done.status, len(done.json)) == (1, 2)
    assert "no file or folder" in done.err
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["g-1.svg", "g-3.svg"]


@pytest.mark.parametrize(
    "options",
    [
        "--latitude 91",
        "--latitude north",
        "--latitude nan",
        "--altitude 100",
        "--latitude 45 --reference 9.8",
        "--reference 981",
        "--coverage 1",
        "--coverage 0.9 --k 2",
        "--k 0",
        "--k 1e999",
        "--from 5 --to 2",
        "--resolution 0",
        "--offset -1",
        "--unit feet",
        "--plot g.doc",
        "--report g.pdf",
        "--lang xx",
        "--latitud 45",
    ],
)
def test_wrong_usage(run, file, options):
    done = run("analyze", file, *options.split())
    assert (done.status, done.out) == (2, "")
    assert done.err


def test_a_file_that_cannot_be_written_loses_no_result(run, file, tmp_path):
    (tmp_path / "g.png").mkdir()
    done = run("analyze", file, "--plot", tmp_path / "g.png")
    assert done.status == 1
    assert done.out.startswith("g = ")
    assert "cannot be written" in done.err
    assert {path.name for path in tmp_path.iterdir()} == {"g.png", file.name}


def test_show_without_a_display_says_what_to_do(file):
    done = process("-m", "phyg", "analyze", file, "--show", MPLBACKEND="agg")
    assert done.returncode == 1
    assert b"--plot" in done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_legacy_console(file, encoding):
    done = process("-m", "phyg", "analyze", file, PYTHONIOENCODING=encoding)
    text = done.stdout.decode(encoding)
    assert done.returncode == 0
    assert "nu_eff" in text
    assert "?" not in text
    assert max(map(len, text.splitlines())) <= 80


def test_a_long_read_shows_progress(run, file, monkeypatch):
    monkeypatch.setattr(output, "_PATIENCE", -1)
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    with output.reading(file) as progress:
        progress(0.3)
        progress(0.6)
    assert sys.stderr.getvalue().count("Reading") == 1


def test_help_imports_no_scientific_library():
    done = process("-X", "importtime", "-m", "phyg", "--help")
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "scipy", "pandas", "matplotlib", "pydantic", "fastapi", "pint"}


@pytest.mark.parametrize(
    "arguments", [[], *([name, "--help"] for name in command_names())], ids=str
)
def test_every_help_shows_an_example(run, arguments):
    done = run(*arguments)
    assert done.status == 0
    assert f"phyg {''.join(arguments[:1])}" in done.out.split("Example")[1]
