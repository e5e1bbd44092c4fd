import pytest

from phyg.acquisition.sources import read_tables
from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.lab_columns import select
from phyg.acquisition.tables.typed import typed_numbers
from phyg.errors import InputError


@pytest.fixture
def choose(tmp_path):
    def choose(text, *names):
        path = tmp_path / "lab.csv"
        path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        found = select(path.name, read_tables(path)["lab"], names or [None])
        values = [column.values.tolist() for column in found.columns]
        return values, [notice.code for notice in found.notices]

    return choose


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("I (mA)", "I", "mA"),
        ("t(s)", "t", "s"),
        ("t [s]", "t", "s"),
        ("v / m/s", "v", "m/s"),
        ("c (J/(kg K))", "c", "J/(kg K)"),
        ("u(T) (s)", "u(T)", "s"),
        ("u(T)", "u(T)", ""),
        ("1/T", "1/T", ""),
    ],
)
def test_units_in_headers(header, name, unit):
    assert split_header(header) == (name, unit)


@pytest.mark.parametrize(
    ("name", "first"), [("t", 1), ("T", 2), ("T (K)", 2), ("l^2", 3), ("L²", 3), ("3", 3)]
)
def test_naming_a_column(choose, name, first):
    assert choose("t (s),T (K),L² (m²)|1,2,3|4,5,6", name)[0] == [[first, first + 3]]


@pytest.mark.parametrize(
    ("text", "notices"),
    [
        ("n,I|1,12|2,13|3,17|Mean,14", ["summary_row"]),
        ("n,I|1,12|2,13|3,17|Total:,42|Dev. st.,2.6", ["summary_row"] * 2),
        ("n,I|1,12|2,13|3,17|anything,14", ["summary_row"]),
        ("n,I|1,12|2,13|Subtotal,25|3,17", ["summary_row"]),
        ("who,I|Ada,12|Max,13|Bo,17|Media,14|s,2.6", ["summary_row"] * 2),
        ("who,I|Ada,12|Bo,13|Max,17", []),
        ("who,I|Ada,12|Bo,13|Cy,17|x̄,14", ["summary_row"]),
        ("who,I|Ada,12|Bo,13|Cy,17|<I>,14", ["summary_row"]),
        ("n,I,what,value|1,12,,|2,13,,|3,17,Mean,14", []),
        ("n,I/mA|1,12|2,13|3,17", []),
        ("I,note|12,|13,|17,|14,average", ["summary_row"]),
        ("I,note|12,|13,near the mean|17,", []),
        ("I|12|13|17|measured by Ada", ["text_row"]),
        ("n,I|1,12|2,|3,13|4,-|5,17", ["empty_cells"]),
        ("I|12|NaN|13|17", ["empty_cells"]),
        ("n,I|1,12|2,13|3,17|4,|5,", ["empty_cells"]),
        ("n,I|1,inf|2,12|3,13|4,17", ["empty_cells"]),
        ("I|NaN|12|13|17", ["empty_cells"]),
        ("n,I|1,12|2,13|3x,17", []),
    ],
)
def test_only_readings_are_taken(choose, text, notices):
    assert choose(text, "I") == ([[12, 13, 17]], notices)


def test_a_last_row_that_might_be_a_total_stays_with_a_notice(choose):
    assert choose("I|12|13|17|42") == ([[12, 13, 17, 42]], ["summary_suspected"])
    assert choose("I|12|13|17|14") == ([[12, 13, 17, 14]], [])


@pytest.mark.parametrize(
    ("text", "last", "notices"),
    [
        ("n,I|1,12|2,13|3,17|,14", 14, ["summary_unlabelled"]),
        ("I|12|13|17||42", 42, ["summary_unlabelled", "empty_cells"]),
        ("n,I|1,12|2,13|3,17|anything,99", 99, ["label_kept"]),
        ("n,I|1,12|2,13|3,17|Mean,20", 20, ["label_kept"]),
        ("n,I|1,12|2,13|3,17|Mean,14|,2.6", 2.6, ["summary_row", "below_summary"]),
        ("n,I|1,12|2,13|3,17|n,I|1,20", 20, ["stacked_tables"]),
    ],
)
def test_a_doubtful_row_stays_with_a_notice(choose, text, last, notices):
    assert choose(text, "I") == ([[12, 13, 17, last]], notices)


def test_a_header_that_is_a_number_is_no_reading(choose):
    assert choose("n,2023|1,12|2,13", "#2") == ([[12, 13]], ["header_assumed"])


def test_rows_stay_paired(choose):
    assert choose("x,y|1,10|2,|,30|4,40|5,", "x", "y") == ([[1, 4], [10, 40]], ["empty_cells"])


@pytest.mark.parametrize(
    ("text", "name", "says"),
    [
        ("n,I|1,12|2,l3|3,17", "I", "line 3, column 'I': 'l3' is not a number"),
        ("n,I|1,1O|2,13|3,17", "I", "line 2"),
        ("n,I|1,12|2,13|3,17 mA", "I", "line 4"),
        ("n,I|1,12|2,13|3,l7", "I", "line 4"),
        ("n,I|1,about 12|2,13|3,17", "I", "line 2"),
        ("I|12|13|17|O", "I", "line 5"),
        ("I|12|13|17|Mean|14", "I", "line 5"),
        ("l24|136|142", None, "line 1"),
        ("n;I|1;987|2;1,002|3;995", "I", "decimals or for thousands"),
        ("n,Current (mA)|1,12|2,13", "curent", r"Did you mean 'Current \(mA\)'"),
        ("n,I|1,12|2,13", None, "n, I. Name one"),
        ("I (mA),I (A)|1,12|2,13", "I", "could be any"),
        ("who,I|Ada,12|Bo,13", "who", "contains no numbers"),
    ],
)
def test_refusals(choose, text, name, says):
    with pytest.raises(InputError, match=says):
        choose(text, name)


@pytest.mark.parametrize(
    "typed",
    ["-1.5 2.5 3", "-1,5 2,5 3", "−1.5, 2.5, 3", "-1.5,2.5,3", "-1,5;2,5;3", "-15e-1 2,5 +3"],
)
def test_typed_numbers(typed):
    assert typed_numbers(typed.split()) == [-1.5, 2.5, 3]


@pytest.mark.parametrize(
    "typed", ["1 nan", "1 1e999", "1 2 mA", "987 1,002", "1,234,567 2", "1 2..5"]
)
def test_typed_numbers_that_are_refused(typed):
    with pytest.raises(InputError):
        typed_numbers(typed.split())
