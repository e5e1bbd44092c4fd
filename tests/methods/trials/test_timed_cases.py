"""The simulated cases in `cases`, and real tables of public labs, each with its right answer."""

import csv
import shlex
from pathlib import Path

import pytest

CASES = Path(__file__).with_name("cases")
SOUNDS = "--height 1 --height-u 2mm --microphone 0"
BALL = "--length 1 --length-u 0.3mm --ball 40mm --amplitude 5"

# The command; the g that the interval holds; the range of U; the warnings about the measurement.
RESULTS = [
    (
        "pendulum --swings 10 --time 20.06 --time 21.04 --length 1.0 --length 1.1",
        9.81,
        (0.3, 0.45),
        [],
    ),
    (
        "pendulum --time 20.133 --swings 10 --length 1 --length-u 1mm --amplitude 5",
        9.75,
        (0.25, 0.29),
        ["one_time"],
    ),
    # R is free to 3 %, and a hand has a bias. With R exact and no bias, U would be near 0.1.
    ("pendulum rod.csv --swings 10 --gyration 34.64cm --length-u 1mm", 9.79, (0.1, 0.25), []),
    (
        "pendulum rod-near-centre.csv --swings 10 --gyration 34.64cm --length-u 1mm",
        9.79,
        (0.1, 0.25),
        [],
    ),
    ("pendulum lap-clock.dat --length 3.15", 9.81, (0.1, 0.15), []),
    (
        "pendulum lap-clock-early.csv --length 9.20 --amplitude 2 --columns 1,2",
        9.806,
        (0.03, 0.05),
        [],
    ),
    ("pendulum lap-clock-early.csv --length 9.20 --amplitude 2", 9.806, (0.03, 0.05), []),
    ("pendulum unknown-zero.csv --swings 20", 9.8, (0.1, 0.25), []),
    ("pendulum photogate.csv --amplitude 6", 9.806, (0.01, 0.05), []),
    ("pendulum usual-scatter.csv --swings 5", 9.8, (0.3, 0.5), []),
    ("drop electronic-timer.csv --height-u 1mm --timer electronic", 9.81, (0.06, 0.1), []),
    ("drop fall-by-hand.csv --height 1.8 --timer hand", 9.81, (3, 7), []),
    ("drop two-gates.csv", 9.8, (0.05, 0.15), []),
    ("drop video-fall.txt", 9.8, (0.4, 0.7), []),
    ("drop tracker-fall.txt", 9.806, (0.4, 0.7), []),
    (f"drop acoustic-echo.zip {SOUNDS}", 9.806, (0.1, 0.25), ["sounds_left_out"]),
    (f"drop acoustic-clicks.zip {SOUNDS}", 9.806, (0.1, 0.25), ["sounds_left_out"]),
    (f"drop acoustic-no-clock.zip {SOUNDS}", 9.806, (0.1, 0.25), []),
    (f"pendulum proximity.zip {BALL}", 9.806, (0.01, 0.03), []),
    ("analyze impossible-at-rest.csv", 8.43, (0.3, 0.5), ["implausible"]),
]
REFUSALS = [
    ("pendulum rod.csv --swings 10", "give --gyration"),
    ("pendulum kater.csv --length 99.35cm", "not repeats"),
    ("drop bounces.csv --height 1.04", "the bounces of a ball"),
    ("drop collision.zip --height 1", "from g = 9.81"),
    (f"pendulum light-5hz.zip {BALL}", "only 5 readings per second"),
]
# The command; the plain analysis of the lab's index, with its precision; whether the data miss g.
LABS = [
    ("pendulum long-no-header.txt", 9.74, 0.005, False),
    ("pendulum cm-and-trials.csv --swings 5", 9.10, 0.005, True),
    ("pendulum cm-no-header.txt --swings 10", 9.61, 0.03, False),  # there, through every time
    ("pendulum time-and-period.csv", 9.88, 0.01, False),
    ("pendulum norwegian.csv", 9.95, 0.005, False),
    ("pendulum values-and-errors.txt --swings 10", 9.84, 0.005, False),
    ("pendulum tight.csv --amplitude 10", 9.809 / 1.0019**2, 0.002, False),
    ("pendulum lengths-across.xls --sheet Lunghezza", 10.00, 0.005, True),
    ("pendulum lap-clock.dat --length 2.77", 39.4784 * 2.77 / 3.3079**2, 0.001, True),
    ("drop heights.csv", 9.70, 0.01, False),
    ("drop hand-timed-falls.csv --height 1.5", 11.84, 0.01, False),
    ("drop video-fall.txt", 9.55, 0.005, False),
    ("drop video-bounces.csv", 9.6, 0.1, False),  # its first bounces are near 8.7
]
BOUNCES = "drop bounce-times.csv --height 1"
ABOUT_READING = {"units_assumed", "roles_assumed"}


@pytest.fixture
def case(run, monkeypatch):
    monkeypatch.chdir(CASES)
    return lambda command: run(*shlex.split(command), "--json").json[0]


def commands_in(folder):
    with (folder / "index.csv").open(encoding="utf-8") as index:
        return {row["command"] for row in csv.DictReader(index)}


def codes(result):
    return [one["code"] for one in result["warnings"] if one["code"] not in ABOUT_READING]


def rows(result):
    return {row["name"] for row in result["full"]["components"]}


def test_every_row_of_both_indexes_is_here(shared):
    assert commands_in(CASES) <= {row[0] for row in (*RESULTS, *REFUSALS)}
    assert commands_in(shared / "labs") == {BOUNCES, *(row[0] for row in LABS)}


@pytest.mark.parametrize("command, g, expanded, warnings", RESULTS)
def test_the_interval_holds_g_and_has_the_right_width(case, command, g, expanded, warnings):
    result = case(command)
    assert abs(result["full"]["value"] - g) < 0.6 * result["full"]["U"]
    assert expanded[0] < result["full"]["U"] < expanded[1]
    assert codes(result) == warnings


@pytest.mark.parametrize("command, words", REFUSALS)
def test_a_refusal_names_its_cause(run, monkeypatch, command, words):
    monkeypatch.chdir(CASES)
    done = run(*shlex.split(command))
    assert (done.status, done.out) == (1, "")
    assert words in " ".join(done.err.split())
    assert "For that, use" not in done.err


def test_an_unknown_zero_is_stated(case, run):
    fit = case("pendulum unknown-zero.csv --swings 20")["fit"]
    assert (fit["intercept_free"], fit["intercept"]) == (True, pytest.approx(-1.2, abs=0.02))
    assert "share an error" in " ".join(
        run("pendulum", "unknown-zero.csv", "--swings=20").out.split()
    )


def test_only_a_timer_that_listens_has_a_row_for_sound(case):
    assert "sound" not in rows(case("drop electronic-timer.csv --timer electronic"))
    assumed = case("drop electronic-timer.csv")
    assert "sound" in rows(assumed)
    assert assumed["timer"]["assumed"]


def test_a_hand_that_was_not_named_is_suggested(case):
    warnings = case("drop fall-by-hand.csv --height 1.8")["warnings"]
    assert all("--timer hand" in one["message"] for one in warnings)
    assert [one["code"] for one in warnings] == ["implausible", "like_a_hand"]


def test_two_gates_have_a_starting_speed(case):
    assert case("drop two-gates.csv")["fit"]["speed"] == pytest.approx(0.4, abs=0.02)


@pytest.mark.parametrize(
    "name, left_out", [("echo", ["15.10"]), ("clicks", ["12.00; 12.35"]), ("no-clock", [])]
)
def test_five_falls_are_found_among_the_sounds(case, name, left_out):
    result = case(f"drop acoustic-{name}.zip {SOUNDS}")
    assert [fall["time"] for fall in result["falls"]] == pytest.approx([0.449] * 5, abs=0.002)
    assert [one["figures"]["times"] for one in result["warnings"]] == left_out


@pytest.mark.parametrize("command, plain, within, misses", LABS)
def test_real_labs(run, shared, monkeypatch, command, plain, within, misses):
    monkeypatch.chdir(shared / "labs")
    (result,) = run(*shlex.split(command), "--json").json
    assert result["textbook"]["value"] == pytest.approx(plain, abs=within)
    assert abs(result["full"]["value"] - plain) < max(result["full"]["U"], 0.04)
    assert ("implausible" in codes(result)) == misses


def test_real_residuals_rule_out_the_usual_error_of_each_length(run, shared):
    (result,) = run("pendulum", shared / "labs/tight.csv", "--amplitude=10", "--json").json
    assert result["full"]["value"] == pytest.approx(9.809, abs=0.002)
    assert result["full"]["U"] < 0.05


def test_real_bounces_are_not_sent_to_the_pendulum(run, shared, monkeypatch):
    monkeypatch.chdir(shared / "labs")
    done = run(*shlex.split(BOUNCES))
    assert "bounces of a ball" in " ".join(done.err.split())
    assert "pendulum" not in done.err
