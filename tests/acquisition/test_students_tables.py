"""The tables that students save: simulated ones after real ones, and real ones."""

import csv
import shlex

import pytest
from pytest import approx

import phyg

SLOPE = approx(0.0405, abs=5e-5)
NEAR_G = approx(9.8, abs=0.1)
PLAIN = "the same as the plain table"
# By the start of each command: the number that it gives, a warning, and what it leaves unused.
ANSWERS = {
    "fit errors-under-header": (SLOPE, "summary_row", ["trial", "line 2"]),
    "fit sensibilita-row": (SLOPE, "summary_row", ["prova", "line 2"]),
    "stats trial-numbers": (approx(14.67 / 12), None, ["d (cm)"]),
    "pendulum merged-header": (PLAIN, None, []),
    "stats mixed-units": (approx(997.4), None, []),
    "stats one-cell-a-line": (approx(2.2075), None, ["Prova"]),
    'calc "F = p*A"': (approx(49350), None, None),
    'calc "W = m*g"': (approx(1.35 * 9.81), "comma_in_input", None),
    'calc "a = g*sin': (approx(-9.43, abs=0.01), "angle_in_radians", None),
    'calc "F = B*I*l"': (approx(0.009), None, None),
    'calc "d = m/V"': (approx(52.4 / 19.5 * 1000), None, None),
    'calc "y = 2*x"': (approx(1.062e-6), None, None),
    'calc "E = q*V"': (approx(1.6e-18, abs=1e-24), None, None),
    'stats "0.84 m': (approx(2.53 / 3), None, None),
    "fit logarithm": (approx(-0.001378, abs=1e-6), "natural_logarithm", []),
    "stats last-row-whole": (approx(1.5275), None, ["n"]),
    "pendulum merged-lengths": (PLAIN, "merged_cells", []),
    "fit units-in-cells": (SLOPE, None, []),
    "pendulum units-in-cells.txt": (NEAR_G, None, []),
    "pendulum units-in-cells-no-header": (NEAR_G, None, ["#3"]),
    "pendulum two-header-rows": (PLAIN, None, []),
    "pendulum errors-in-header": (NEAR_G, None, []),
    "fit errors-in-unit": (SLOPE, None, []),
    "fit transposed": (SLOPE, "table_turned", []),
    "pendulum lengths-across": (NEAR_G, "table_turned", []),
    "pendulum minutes-and-seconds": (NEAR_G, None, []),
    "stats seconds-mark": (approx(18.4375), None, ["prova"]),
    "stats minutes-and-seconds": (approx(18.4375), None, ["n"]),
    "fit markdown": (SLOPE, None, []),
    "fit hash-on-every-name": (approx(0.98766, abs=1e-5), None, []),
    "fit note-with-number": (SLOPE, "text_row", []),
    "fit unit-twice": (SLOPE, None, []),
    "pendulum cm-not-named": (NEAR_G, "unit_chosen", ["t"]),
    "pendulum long-no-header": (NEAR_G, "roles_assumed", []),
    "pendulum symbol-in-brackets": (NEAR_G, "units_assumed", []),
    "pendulum delta-columns": (NEAR_G, None, []),
    "drop three-bare-columns": (NEAR_G, "roles_assumed", []),
    "drop one-column": (NEAR_G, "roles_assumed", []),
    "pendulum unknown-words": (NEAR_G, "roles_assumed", []),
    "analyze serial-monitor": (approx(9.804, abs=5e-4), None, []),
}
REFUSALS = {
    "stats quoted-thousands": "phyg stats quoted-thousands.csv --column counts --decimal point",
    "fit lost-separator": "lost-separator.csv, line 6",
    "analyze two-runs": 'Run 1" was read',
    "analyze empty-axes": "X, Y, Z are empty",
}


@pytest.fixture
def case(run, shared, monkeypatch):
    monkeypatch.chdir(shared / "cases/tables")
    with (shared / "cases/tables/index.csv").open(encoding="utf-8") as index:
        commands = [row["command"] for row in csv.DictReader(index)]
    assert len(commands) == len(ANSWERS) + len(REFUSALS)

    def case(start):
        (command,) = (command for command in commands if command.startswith(start))
        return run(*shlex.split(command), "--json")

    return case


def answer_in(result):
    if "outputs" in result:
        return next(iter(result["outputs"].values()))["value"]
    return (result.get("full") or result.get("slope") or {"value": result.get("mean")})["value"]


def plain_table(shared, tmp_path):
    """The twelve times of merged-header.csv, each in a row with its length."""
    lines = (shared / "cases/tables/merged-header.csv").read_text().splitlines()[1:]
    rows = [(row[0], time) for row in csv.reader(lines, delimiter=";") for time in row[1:]]
    (tmp_path / "a.csv").write_text("L (cm);t (s)\n" + "".join(f"{a};{b}\n" for a, b in rows))
    return phyg.pendulum(tmp_path / "a.csv", swings=10).full


@pytest.mark.parametrize("start", ANSWERS)
def test_a_case_gives_its_answer(case, shared, tmp_path, start):
    done, (answer, warning, unused) = case(start), ANSWERS[start]
    assert done.status == 0, done.err
    result = done.json[0]
    if answer is PLAIN:
        plain = plain_table(shared, tmp_path)
        assert (result["full"]["value"], result["full"]["U"]) == approx((plain.value, plain.U))
    else:
        assert answer_in(result) == answer
    assert warning in {None, *(one["code"] for one in result["warnings"])}
    assert unused is None or result["read"][0]["unused"] == unused


@pytest.mark.parametrize("start", REFUSALS)
def test_a_case_is_refused_with_its_cause(case, start):
    done = case(start)
    assert done.status == 1 and REFUSALS[start] in done.err


@pytest.mark.parametrize(
    ("command", "free_line", "trials"),
    [
        ("pendulum long-no-header.txt", 9.74, 57),
        ("pendulum cm-and-trials.csv --swings 5", 9.10, 24),
        ("pendulum cm-no-header.txt --swings 10", 9.64, 48),  # through the means, not each time
        ("pendulum time-and-period.csv", 9.88, 4),
        ("pendulum norwegian.csv", 9.95, 90),
        ("pendulum values-and-errors.txt --swings 10", 9.84, 11),
        ("pendulum tight.csv --amplitude 10", 9.809 * (1 - 0.0038), 40),  # without the 10°
        ("pendulum lengths-across.xls --sheet Lunghezza", 10.00, 80),
        ("drop heights.csv", 9.70, 5),
    ],
)
def test_a_real_table_gives_the_plain_line(run, shared, monkeypatch, command, free_line, trials):
    monkeypatch.chdir(shared / "labs")
    (result,) = run(*command.split(), "--json").json
    assert result["textbook"]["value"] == approx(free_line, abs=0.02)
    assert len(result.get("swings") or result["falls"]) == trials
