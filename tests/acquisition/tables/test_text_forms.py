"""A CSV, however it was saved again, gives the numbers that were simulated."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.acquisition.sources import read_tables
from phyg.acquisition.tables import text as text_module
from phyg.acquisition.tables.cells import decimal_mark, to_number
from phyg.simulation.export import columns_of, headers_of, to_csv
from tests.exports import resting

TRUTH = resting(20)  # long enough for the fast parser
TEXT = to_csv(TRUTH)
HEADER, *ROWS = TEXT.splitlines()
BODY = "\n".join(ROWS) + "\n"


def read(tmp_path, content, **options):
    path = tmp_path / "data.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return phyg.read(path, **options)


def codes(recording):
    return {notice.code: notice.figures for notice in recording.notices}


def table(header, columns, form="{:.10g}", delimiter=","):
    rows = (delimiter.join(form.format(v) for v in row) for row in np.column_stack(columns))
    return "\n".join([*([header] if header else []), *rows]) + "\n"


def quoted_whole(text):
    return "".join('"' + line.replace('"', '""') + '"\n' for line in text.splitlines())


T, (X, Y, Z) = TRUTH.time, TRUTH.values.T
FORMS = {
    **{f"dialect {d!r} {m}": to_csv(TRUTH, d, m) for d, m in (",.", "\t.", ";.", "\t,", ";,")},
    **{
        encoding: TEXT.replace("^2", "²").encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850")
    },
    "garbled unit": TEXT.replace("^2", "Â²"),
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no final newline": TEXT.rstrip(),
    "titles": "Lab 1, group 3\nDate,2026\n\n" + TEXT,
    "sep line": "sep=,\n" + TEXT,
    "blank rows": TEXT.replace("\n", "\n\n"),
    "trailing delimiters": TEXT.replace("\n", ",,\n") + ",,,,,,\n",
    "minus sign": TEXT.replace("-", "−"),
    "times ten": HEADER + "\n" + BODY.replace("E", "×10^"),
    "arabic digits": HEADER + "\n" + BODY.translate(str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")),
    "no header": BODY,
    "no header, decimal comma": to_csv(TRUTH, ";", ",").split("\n", 1)[1],
    "rows quoted whole": quoted_whole(TEXT),
    "rows quoted whole, decimal comma": quoted_whole(to_csv(TRUTH, ";", ",")),
    "quoted decimal comma": HEADER + "\n" + re.sub(r"([^,\n]+)\.([^,\n]+)", r'"\1,\2"', BODY),
    "reordered": table("az,t,ax,ay", [Z, T, X, Y]),
    "italian": table(
        "Tempo [s];Acc X [m/s²];Acc Y [m/s²];Acc Z [m/s²]", [T, X, Y, Z], delimiter=";"
    ),
    "unknown words": table("aika,eka,toka,kolmas", [T, X, Y, Z]),
    "unit row": table("time,x,y,z\nms,m/s^2,m/s^2,m/s^2", [1000 * T, X, Y, Z]),
    "wrapped header": table('"Time\n(s)",x,y,z', [T, X, Y, Z]),
    "unit g": table("t (s),x (g),y (g),z (g)", [T, *(TRUTH.values.T / 9.80665)]),
    "blanks": table("", [T, X, Y, Z], "{:16.9f}", " "),
    "blanks and header": table("t x y z", [T, X, Y, Z], delimiter=" "),
    "blanks and units": table(
        HEADER.replace('"', "").replace(",", " "), columns_of(TRUTH).T, delimiter=" "
    ),
    "numpy header": table("# t x y z", [T, X, Y, Z], delimiter=" "),
    "index column": table(",Time (s),x,y,z", [np.arange(T.size), T, X, Y, Z]),
    "newest first": "\n".join([HEADER, *reversed(ROWS)]) + "\n",
    "science journal": table("relative_time,AccZ,AccX,AccY", [np.round(1000 * T), Z, X, Y]),
    "sensor logger": table("time,seconds_elapsed,z,y,x", [1.78e18 + 1e9 * T, T, Z, Y, X]),
    "gyroscope beside": table(
        "t (s),x (rad/s),y (rad/s),z (rad/s),x (m/s^2),y (m/s^2),z (m/s^2)",
        [T, X / 99, Y / 99, Z / 99, X, Y, Z],
    ),
    "note in the margin": TEXT.replace(ROWS[9], ROWS[9] + ",door closed"),
    "summary row": TEXT + "Mean,0.9,-1.9,9.5,9.8\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_simulated_numbers(tmp_path, form):
    recording = read(tmp_path, FORMS[form])
    assert recording.sensor == "accelerometer"
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    np.testing.assert_allclose(recording.time, TRUTH.time, atol=1e-8)


@pytest.mark.parametrize(
    ("header", "timed"),
    [('"t (s)","a (m/s²)"', True), ("Absolute acceleration (m/s^2)", False), ("", False)],
)
@pytest.mark.parametrize("mark", ".,")
def test_the_absolute_column_alone(tmp_path, header, timed, mark):
    text = table("", [T, TRUTH.magnitude] if timed else [TRUTH.magnitude], "{:.9E}", ";")
    recording = read(tmp_path, header.replace(",", ";") + "\n" + text.replace(".", mark))
    np.testing.assert_allclose(recording.magnitude, TRUTH.magnitude, atol=1e-8)
    assert (recording.timed, recording.has_axes) == (timed, False)


def test_a_file_in_g_without_a_unit_is_asked_about(tmp_path):
    text = table("t,x,y,z", [T, *(TRUTH.values.T / 9.80665)])
    with pytest.raises(phyg.InputError, match="`unit='g'`"):
        read(tmp_path, text)
    np.testing.assert_allclose(read(tmp_path, text, unit="g").values, TRUTH.values, atol=1e-8)


def test_a_unit_in_the_header_outranks_the_option(tmp_path):
    np.testing.assert_allclose(read(tmp_path, TEXT, unit="g").values, TRUTH.values, atol=1e-8)


def test_readings_of_9_8_are_not_in_g_whatever_the_option_says(tmp_path):
    recording = read(tmp_path, BODY, unit="g")
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    assert list(codes(recording)) == ["unit_ignored"]


def test_empty_rows_are_dropped_and_counted(tmp_path):
    rows = list(ROWS)
    rows[0], rows[700], rows[900] = "0,NaN,NaN,NaN,NaN", '7,"","","",""', "9,1,∞,3,4"
    rows[1500] = rows[1500] + rows[1501]  # a lost line break
    recording = read(tmp_path, "\n".join([HEADER, *rows]))
    assert codes(recording) == {"rows_dropped": {"rows": 4}}
    np.testing.assert_allclose(recording.values, np.delete(TRUTH.values, [0, 700, 900, 1500], 0))


@pytest.mark.parametrize(
    "text", [TEXT, table("t,x,y,z", [T, X, Y, Z], "{:.6f}")], ids=["app", "fixed"]
)
def test_a_last_row_cut_anywhere_never_gives_a_wrong_reading(tmp_path, text):
    lines = text.splitlines()[:41]
    for cut in range(1, len(lines[-1])):
        recording = read(tmp_path, "\n".join([*lines[:-1], lines[-1][:cut]]))
        np.testing.assert_allclose(recording.values, TRUTH.values[:39], atol=1e-6)
        assert codes(recording) == {"rows_dropped": {"rows": 1}}


def test_blocks_join_without_loss(tmp_path, monkeypatch):
    monkeypatch.setattr(text_module, "_BLOCK", 30_000)
    fractions = []
    recording = read(tmp_path, TEXT, progress=fractions.append)
    np.testing.assert_allclose(recording.values, TRUTH.values, atol=1e-8)
    assert len(fractions) > 3
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


@pytest.mark.parametrize(
    "time", [T - 3, np.floor(T * 10) / 10, T % 7, np.zeros(T.size)], ids=lambda t: f"{t[-1]:g}"
)
def test_odd_times_change_nothing(tmp_path, time):
    result = phyg.analyze(read(tmp_path, table("t (s),x,y,z", [time, X, Y, Z])))
    assert result.readings.n == T.size
    assert result.readings.mean == pytest.approx(TRUTH.magnitude.mean(), abs=1e-9)
    assert result.readings.rate_hz in (None, pytest.approx(100, rel=0.01))


def test_data_frames(tmp_path):
    frame = pd.DataFrame(columns_of(TRUTH), columns=headers_of(TRUTH))
    dated = frame.set_index(pd.to_datetime(frame.pop("Time (s)"), unit="s").rename("when"))
    frame = pd.DataFrame(columns_of(TRUTH), columns=headers_of(TRUTH))
    typed = frame.map(lambda value: f"{value:.9f}".replace(".", ","))
    for data in (frame, dated, typed, pd.DataFrame(columns_of(TRUTH))):
        readings = phyg.analyze(data).readings
        assert readings.mean == pytest.approx(frame.iloc[:, 4].mean(), abs=1e-9)
        assert readings.rate_hz == pytest.approx(100)


@given(
    st.floats(-1e6, 1e6), st.sampled_from(".,"), st.sampled_from(["{:.9E}", "{:.4f}", "{:,.2f}"])
)
def test_a_number_survives_any_spelling(value, mark, form):
    plain = form.format(value)
    typed = plain.translate(str.maketrans(".,", ",.")) if mark == "," else plain
    assert to_number(typed.replace("-", "−"), mark) == float(plain.replace(",", ""))


def test_a_thousand_or_one_is_not_guessed():
    assert decimal_mark(["1,012", "987"], point_may_group=False) is None
    assert to_number("1,012", None) is None
    assert decimal_mark(["1,012", "0,987"], point_may_group=False) == ","


@pytest.mark.parametrize(
    "rest", ["\n12.4\n14.0\n15\nMean: 14\n", ",mean,13.2\n12.4,s,0.8\n14.0,,\n"]
)
def test_a_short_table_keeps_its_header_beside_a_summary(tmp_path, rest):
    (tmp_path / "a.csv").write_text("m (g)" + ",," * ("," in rest) + "\n13.2" + rest)
    table = read_tables(tmp_path / "a.csv")["a"]
    assert (table.headers[0], table.columns[0][:3].tolist()) == ("m (g)", [13.2, 12.4, 14.0])
