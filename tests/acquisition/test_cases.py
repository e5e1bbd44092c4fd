"""Small files of the kinds that students type, and that other apps write. All are simulated."""

import json
import shutil
import zipfile

import numpy as np
import pytest
from pytest import approx

import phyg


@pytest.fixture
def case(run, shared, monkeypatch):
    monkeypatch.chdir(shared / "cases")

    def case(command):
        done = run(*command.split(), "--json")
        assert done.status == 0, done.err
        return done.json[0]

    return case


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


@pytest.mark.parametrize(
    ("command", "n", "mean", "u_a"),
    [
        ("decimal-comma-and-notes.csv --column T", 5, 1.412, 0.0086),
        ("blank-line.csv", 8, 2.08625, 0.0146),
        ("hash-header.txt --column diametro", 4, 8.505, 0.00645),
        ("names-over-units.txt --column Period", 4, 2.01305, None),
        ("labelled-summary.csv --column T", 4, 2.0125, 0.00854),
        ("numbers-as-names.csv --column #2 --header", 5, 6.47, 0.0114),
        ("numbers-as-names.csv --column 10 --header", 5, 6.47, 0.0114),
    ],
)
def test_typed_readings(case, command, n, mean, u_a):
    found = case(f"stats {command}")
    assert (found["n"], found["mean"]) == (n, approx(mean, abs=1e-9))
    assert u_a is None or found["u_a"] == approx(u_a, abs=5e-5)


def test_a_unit_under_its_name_is_read(case):
    assert case("stats names-over-units.txt --column Period")["unit"] == "s"


def test_numbers_that_may_be_names_are_asked_about(run, shared):
    done = run("stats", shared / "cases/numbers-as-names.csv", "--column", "#2")
    assert done.status == 1 and "--header" in done.err and "--no-header" in done.err


def test_typed_points(case):
    slope = case("fit decimal-comma-and-dates.txt --x m --y L")["slope"]["value"]
    assert slope == approx(0.048457, abs=1e-6)
    assert case("fit media-is-a-size.csv --x m --y T")["n"] == 4


def test_a_constant_uncertainty_is_shown_as_one(case, run):
    command = "fit no-header.txt --x 3 --y 1 --ux 4 --uy 2"
    found = case(command)
    assert found["read"][0]["constants"] == {"u(X)": 4, "u(Y)": 2}
    assert "constant_not_column" in codes(found)
    text = " ".join(run(*command.split()).out.split())
    assert "u(X) = 4, a constant" in text and "#4" in text and "#2" in text


@pytest.mark.parametrize(
    ("arguments", "n", "mean"),
    [
        ("recording-with-notes.csv", 600, 9.75241),
        ("flat-without-header.csv", 600, 9.74126),
        ("flat-without-header.csv --columns 1,5", 600, 9.74126),
        ("physics-toolbox.csv --unit g", 600, 9.74028),
        ("physics-toolbox.csv", 600, 9.74028),
        ("physics-toolbox-multi.csv", 600, 9.78678),
        ("clock-times.csv", 600, 9.77044),
        ("sensor-logger/android", 400, 9.75580),
        ("sensor-logger/ios", 400, 9.81012),
        ("sensor-logger/ios/AccelerometerUncalibrated.csv", 400, 9.81012),
    ],
)
def test_recordings(case, arguments, n, mean):
    readings = case(f"analyze {arguments} --keep-all")["readings"]
    assert (readings["n"], readings["mean"]) == (n, approx(mean, abs=6e-6))


def test_clock_times_give_the_rate(case):
    assert case("analyze clock-times.csv")["readings"]["rate_hz"] == approx(50)


def test_a_sensor_logger_folder_is_one_recording(case, shared, tmp_path):
    assert len(case("compare sensor-logger --unit g")["results"]) == 2
    assert case("analyze sensor-logger/android")["read"][0]["table"] == "TotalAcceleration"
    other = case("analyze sensor-logger/android --sheet AccelerometerUncalibrated")
    assert other["readings"]["mean"] < 9.7
    zipped = shutil.make_archive(tmp_path / "ios", "zip", shared / "cases/sensor-logger/ios")
    assert phyg.read(zipped).values[:, 2].mean() == approx(9.8, abs=0.1)  # face up


@pytest.mark.parametrize(("standard", "sign"), [("false", -1), ("true", 1)])
def test_an_iphone_without_its_raw_sensor_adds_gravity_back(tmp_path, standard, sign):
    (tmp_path / "Metadata.csv").write_text(
        f"device name,platform,standardisation\niPhone 13,ios,{standard}\n"
    )
    for name, z in (("Accelerometer", 0.02), ("Gravity", 9.8)):
        rows = "".join(f"{i},{i / 100},{sign * z},0,0\n" for i in range(50))
        (tmp_path / f"{name}.csv").write_text("time,seconds_elapsed,z,y,x\n" + rows)
    assert phyg.read(tmp_path).values[0] == approx([0, 0, 9.82])


def test_an_oscillation_is_called_one(run, shared):
    done = run("analyze", shared / "cases/bobbing.csv")
    assert "oscillating" in done.out + done.err


def test_a_saved_drop_given_four_times_counts_once(run, tmp_path):
    saved = run("drop", "--time", "0.450", "--time", "0.452", "--height", 1, "--json").json[0]
    for name in "abcd":
        (tmp_path / f"{name}.json").write_text(json.dumps(saved))
    results = run("compare", tmp_path, "--json").json[0]["results"]
    assert [result["copy_of"] for result in results] == [None, "a", "a", "a"]


def test_a_copy_with_fewer_decimals_counts_once(shared, tmp_path):
    original = shared / "cases/flat-without-header.csv"
    np.savetxt(tmp_path / "copy.txt", np.loadtxt(original, delimiter=",")[:, :4], "%.3f")
    results = phyg.compare([original, tmp_path / "copy.txt"]).to_dict()["results"]
    assert [result["copy_of"] for result in results] == [None, "flat-without-header"]


def test_a_trailing_zero_is_a_digit(run):
    zero, one = (run("drop", "--time", t, "--height", 1, "--json") for t in ("0.450", "0.451"))
    assert zero.json[0]["full"]["U"] == approx(one.json[0]["full"]["U"], rel=0.01)


def test_rows_choose_among_stacked_tables(run, tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("n;T (s)\n1;2,0\n2;2,2\n\nn;L (cm)\n1;50,5\n2;51,5\n3;99,0\n")
    assert "--rows" in run("stats", path, "--column", "T").err
    assert run("stats", path, "--column", "T", "--rows", "1-3", "--json").json[0]["mean"] == 2.1
    assert run("stats", path, "--column", "L", "--rows", "6-7", "--json").json[0]["mean"] == 51


def test_two_readings_of_a_comma_are_both_shown(run, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("T, s\n1,42\n1,44\n")
    assert "[1] [42] or as [1,42]" in run("stats", path).err
    assert run("stats", path, "--decimal", "comma", "--json").json[0]["mean"] == approx(1.43)


def write_ods(path, rows):
    office, table = (f"urn:oasis:names:tc:opendocument:xmlns:{x}:1.0" for x in ("office", "table"))
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{office}" xmlns:table="{table}"><office:body>'
            f'<office:spreadsheet><table:table table:name="One">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def ods_row(value, repeats=1):
    return (
        f'<table:table-row table:number-rows-repeated="{repeats}"><table:table-cell '
        f'office:value-type="float" office:value="{value}"/></table:table-row>'
    )


def test_an_ods_workbook(run, tmp_path):
    book = write_ods(tmp_path / "a.ods", ods_row(1.5) + ods_row(3.5, 3))
    assert run("stats", book, "--json").json[0]["mean"] == 3
    assert "too large" in run("stats", write_ods(book, ods_row(1.5, 10**9))).err


def refusal(tmp_path, header, *columns):
    path = tmp_path / "a.csv"
    np.savetxt(path, np.column_stack(columns), "%.10g", ",", header=header, comments="")
    with pytest.raises(phyg.InputError) as refused:
        phyg.analyze(path)
    return refused.value


def test_a_refusal_names_the_real_cause(tmp_path):
    t, noise = np.arange(1000) / 100, np.random.default_rng(0).normal(size=(1000, 3))
    counts = (30 * noise + [0, 0, 16384]).round()
    assert refusal(tmp_path, "t,ax,ay,az", t, counts).code == "raw_counts"
    shaken = noise + np.outer(np.sin(12 * t), [20, 5, 0])
    assert refusal(tmp_path, "t,ax,ay,az", t, shaken).code == "without_g"
    header = "Time (s),Angular velocity (rad/s),Acceleration (m/s^2)"
    assert "centripetal" in str(refusal(tmp_path, header, t, noise[:, :2] / 100 + [7, 9.8]))


def test_a_clock_runs_on_past_midnight(tmp_path):
    rows = [
        f"{t},0.1,0.2,9.8{i}" for i, t in enumerate(["23:59:59:500", "0:00:00:0", "0:00:00:50"])
    ]
    (tmp_path / "a.csv").write_text("\n".join(["time,x,y,z", *rows, ""]))
    assert phyg.read(tmp_path / "a.csv").time == approx([0, 0.5, 0.55])
