import csv
import json
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
from statsmodels.stats.meta_analysis import combine_effects

import phyg
from phyg.methods.consensus import compare
from phyg.simulation.export import to_csv
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from tests.exports import STORED

G = 9.806
OFFSETS = (-0.15, 0.02, 0.11, -0.04, 0.2)


def recording(offset, seed=0):
    return simulate_rest(SimulatedSensor(offset=(0, 0, offset)), 8, G, seed=seed)


def write(path, offset, seed=0):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(to_csv(recording(offset, seed)))
    return path


@pytest.fixture
def folder(tmp_path):
    for i, offset in enumerate(OFFSETS):
        write(tmp_path / "in" / f"p{i}.csv", offset, i)
    return tmp_path / "in"


def names(data):
    return [result["name"] for result in data["results"]]


def test_json_recovers_the_simulated_class(run, folder):
    (data,) = run("compare", folder, "--json", "--reference", G).json
    results, consensus = data["results"], data["consensus"]
    assert [r["full"]["value"] - G for r in results] == pytest.approx(OFFSETS, abs=0.003)
    assert data["between_s"] == pytest.approx(np.std(OFFSETS, ddof=1), abs=0.002)
    assert data["within_s"] == pytest.approx(0.02, rel=0.05)
    assert consensus.keys() == results[0]["full"].keys()
    x, u = np.array([(r["full"]["value"], r["full"]["u"]) for r in results]).T
    judge = combine_effects(x, u**2, method_re="pm")
    assert consensus["value"] == pytest.approx(judge.mean_effect_re)
    assert consensus["u"] == pytest.approx(np.hypot(judge.sd_eff_w_re, 0.02))
    assert data["agreement"]["full"]["chi2"] == pytest.approx(judge.q)
    assert data["agreement"]["basic"]["birge"] > 100
    assert data["reference"]["agrees"]
    naive = data["weighted_by_u_a"]
    assert abs(naive["value"] - G) > 20 * naive["u"]


def test_the_terminal_says_why_a_weighted_mean_is_wrong(run, folder):
    write(folder / f"{'long name ' * 9}.csv", 0.05, 9)
    done = run("compare", folder)
    assert "Birge ratio" in done.out and "which is wrong" in " ".join(done.out.split())
    assert max(map(len, done.out.splitlines())) <= 80


def test_real_phones_hold_9_80(run, shared):
    (data,) = run("compare", shared / "recordings" / "rest", "--json").json
    assert len(data["results"]) == 12
    assert [refusal["name"] for refusal in data["refused"]] == ["sensor-logger-iphone-14"]
    assert abs(data["consensus"]["value"] - 9.80) < data["consensus"]["U"] < 0.1


def test_bad_files_are_listed_and_the_rest_go_on(run, folder):
    (folder / "notes.txt").write_text("hello")
    (folder / "cut.json").write_text('{"format": "phyg.res')
    (folder / "figure.png").write_bytes(b"\x89PNG")
    done = run("compare", folder, folder / "gone.csv", "--json")
    refused = {refusal["name"]: refusal["code"] for refusal in done.json[0]["refused"]}
    assert refused == {"notes": "not_a_recording", "cut": "corrupt", "gone": "not_found"}
    assert done.status == 0 and len(done.json[0]["results"]) == 5
    assert "notes is left out" in done.err


def test_nothing_to_compare_is_refused(run, tmp_path):
    done = run("compare", tmp_path)
    assert done.status == 1 and "does not contain any recording" in done.err
    done = run("compare", tmp_path / "a.csv", tmp_path / "b.csv")
    assert done.status == 1 and "None of the 2 inputs" in done.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", ["lines", "list", "comparison"])
def test_saved_results_give_the_same_consensus(run, folder, tmp_path, form, encoding):
    (expected,) = run("compare", folder, "--json").json
    printed = run("analyze", *sorted(folder.iterdir()), "--json", "--k", 1)
    text = {
        "lines": printed.out,
        "list": json.dumps(printed.json, indent=2),
        "comparison": json.dumps(expected),
    }[form]
    (tmp_path / "saved.txt").write_text(text, encoding)
    (data,) = run("compare", tmp_path / "saved.txt", "--json").json
    assert data["consensus"] == expected["consensus"] and names(data) == names(expected)
    assert {result["full"]["p"] for result in data["results"]} == {0.95}


def test_version_1_of_the_formats_is_read(run):
    (data,) = run("compare", STORED / "comparison-1.json", "--json").json
    assert names(data) == ["Ada", "Bruno"]
    assert data["consensus"]["value"] == pytest.approx(9.8)
    assert data["consensus"]["u"] == pytest.approx(np.hypot(0.15 / 2**0.5, 0.02))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"format": "phyg.result/2"}, "newer_format"),
        ({"format": "other"}, "not_a_result"),
        ({"unit": "g"}, "bad_result"),
        ({"full": {"value": float("nan"), "u": 0.1}}, "bad_result"),
        ({"full": {"value": 9.8, "u": -1}}, "bad_result"),
        ({"full": {"value": "9.8", "u": 0.1}}, "bad_result"),
        ({"full": {"value": 1e308, "u": 0.1}}, "bad_result"),
        ({"full": {"value": 9.8, "u": 0.1, "dof": 0}}, "bad_result"),
        ({"full": {"value": 9.8, "u": 0}}, "no_uncertainty"),
        ({"readings": []}, "bad_result"),
    ],
)
def test_a_damaged_result_is_refused(folder, change, code):
    (folder / "x.json").write_text(json.dumps(phyg.analyze(recording(0)).to_dict() | change))
    assert [refusal.error.code for refusal in compare(folder).refused] == [code]


def test_a_calibrated_result_is_not_passed_off_as_independent(folder):
    saved = phyg.analyze(recording(0, 9)).to_dict() | {"calibration": {"date": "2026-01-01"}}
    (folder / "x.json").write_text(json.dumps(saved))
    assert [(w["code"], w["figures"]) for w in compare(folder).warnings] == [
        ("calibrated", {"name": "x"})
    ]


def test_a_recording_given_twice_counts_once(folder):
    before = compare(folder).consensus
    shutil.copy(folder / "p0.csv", folder / "z.csv")
    data = compare(folder).to_dict()
    assert (data["consensus"]["value"], data["consensus"]["u"]) == (before.value, before.u)
    assert (data["results"][-1]["copy_of"], data["results"][-1]["weight"]) == ("p0", 0)


def test_exports_take_the_names_of_their_folders(tmp_path):
    ada = write(tmp_path / "Ada" / "Raw Data.csv", 0.1, 1)
    bruno = write(tmp_path / "Bruno" / "run" / "Raw Data.csv", 0, 2)
    write(tmp_path / "Cleo" / "Accelerometer.csv", -0.1, 3)
    (tmp_path / "Cleo" / "Gyroscope.csv").write_text("Time (s),Gyroscope x (rad/s)\n0,0\n")
    write(tmp_path / "Dan" / "Raw Data.csv", 0.05, 4)
    write(tmp_path / "Dan" / "Raw Data 2.csv", 0.06, 5)
    data = compare(tmp_path).to_dict()
    assert sorted(names(data)) == ["Ada", "Bruno", "Cleo", "Dan/Raw Data", "Dan/Raw Data 2"]
    assert data["refused"] == []
    assert names(compare([ada, bruno]).to_dict()) == ["Ada/Raw Data", "run/Raw Data"]


def test_the_library_takes_results_recordings_and_frames(folder):
    items = {
        "result": phyg.analyze(recording(0.1, 7)),
        "recording": recording(-0.1, 8),
        "frame": pd.read_csv(folder / "p1.csv"),
    }
    comparison = compare(items, k=2)
    table = comparison.to_dataframe().set_index("name")
    assert table.full_value.to_dict() == pytest.approx(
        {"result": G + 0.1, "recording": G - 0.1, "frame": G + 0.02}, abs=0.003
    )
    assert comparison.consensus.k == 2 and "frame" in str(comparison)
    with pytest.raises(phyg.UsageError):
        compare([3])


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", ' =1;"=2', "#N/A", "a\x01b"])
def test_names_stay_text_in_spreadsheets(tmp_path, name):
    comparison = compare({name: recording(0.1), "other": recording(0, 1)})
    comparison.table(tmp_path / "t.xlsx")
    comparison.table(tmp_path / "t.csv")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    shown = name.replace("\x01", "?")
    assert (sheet["A2"].value, sheet["A2"].data_type) == (shown, "s")
    assert sheet["I2"].value == pytest.approx(G + 0.1, abs=0.003)
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        row = next(csv.DictReader(file))
    assert row["name"] == (shown if name[0] in "#a" else f"'{shown}")
    assert float(row["full: g (m/s²)"]) == pytest.approx(G + 0.1, abs=0.003)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_its_own_table_is_not_taken_for_a_recording(run, folder, suffix):
    for _ in range(2):
        done = run("compare", folder, "--table", folder / f"table.{suffix}", "--json")
        assert done.status == 0 and len(done.json[0]["results"]) == 5


def test_the_table_never_replaces_a_recording(run, folder):
    before = (folder / "p0.csv").read_bytes()
    assert run("compare", "--table", *sorted(folder.iterdir())).status == 2
    assert run("compare", folder, "--table", folder / "t.ods").status == 2
    assert (folder / "p0.csv").read_bytes() == before


def test_plot_and_report_keep_names_as_text(tmp_path):
    items = {"<b>$x^$</b>": recording(1.2), **{str(i): recording(i / 20, i) for i in range(1, 5)}}
    comparison = compare(items, latitude=45)
    basic, full = comparison.plot(tmp_path / "f.png").axes
    assert basic.get_yticklabels()[0].get_text() == "<b>$x^$</b>"
    assert basic.get_xlim() == full.get_xlim() and 5 <= len(full.get_xticks()) <= 10
    comparison.report(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "<b>$x" not in page and "&lt;b&gt;$x^$&lt;/b&gt; is an outlier" in page
