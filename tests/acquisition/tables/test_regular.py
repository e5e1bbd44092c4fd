"""The compiled parsers must give what was written, as the careful reader does."""

import numpy as np
import pytest

from phyg.acquisition.sources import read_tables
from phyg.acquisition.tables import regular

ROWS = 12_000
NUMBERS = np.random.default_rng(1).normal(0, 10, (ROWS, 3)).round(6)


@pytest.fixture(params=["small", "large"])
def table_of(request, monkeypatch, tmp_path):
    """Small files go to numpy, and large ones to pandas."""
    if request.param == "large":
        monkeypatch.setattr(regular, "_LARGE_FILE", 0)

    def table_of(header, lines):
        (tmp_path / "t.csv").write_text("\n".join([header, *lines, ""]), encoding="utf-8")
        return read_tables(tmp_path / "t.csv")["t"]

    return table_of


def lines(delimiter=",", mark="."):
    return [delimiter.join(f"{x:.6f}".replace(".", mark) for x in row) for row in NUMBERS]


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")])
def test_regular_rows(table_of, delimiter, mark):
    table = table_of(delimiter.join("abc"), lines(delimiter, mark))
    assert np.column_stack(table.columns) == pytest.approx(NUMBERS, rel=1e-14)


def test_a_column_of_text_leaves_the_numbers_as_they_are(table_of):
    table = table_of("a,b,c,note", [f"{line},run {i}" for i, line in enumerate(lines())])
    assert np.column_stack(table.columns[:3]) == pytest.approx(NUMBERS, rel=1e-14)
    assert np.isnan(table.columns[3]).all()
    assert table.texts[3][7] == "run 7"


@pytest.mark.parametrize("odd", ["", "# paused", "1.5\0002,2,3", "1,x,3", "1,2", "1,2,3,4", '"1,2'])
def test_one_odd_row_shifts_no_other_and_is_not_taken_for_whole(table_of, odd):
    written = lines()
    written[9000] = odd
    read = np.column_stack(table_of("a,b,c", written).columns)
    assert np.delete(read, 9000, 0) == pytest.approx(np.delete(NUMBERS, 9000, 0), rel=1e-14)
    assert np.isnan(read[9000]).any()
