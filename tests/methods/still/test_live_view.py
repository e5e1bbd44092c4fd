from dataclasses import replace

import pytest

from phyg.acquisition.live.capture import Snapshot
from phyg.acquisition.live.tally import Running
from phyg.live import progress as live
from phyg.report import terminal

RUNNING = Running(400, 9.80612, 0.024, 0.0012, (1, 5, 2), (9.7, 9.8, 9.9, 10.0), ())
NOW = Snapshot("measuring", 450, 4.5, 100.0, True, RUNNING, 0.45)


def test_the_line_for_a_log():
    assert live.log_line(NOW) == (
        "N = 450; 4.5 s; 100 Hz; still; g ± u_A = (9.8061 ± 0.0012) m/s²; 45 %"
    )
    assert "moving" in live.log_line(replace(NOW, still=False))
    assert live.log_line(Snapshot()) == "N = 0; 0.0 s"


@pytest.mark.parametrize(
    ("state", "silent_for", "words"),
    [
        ("lost", 2, "screen is on"),
        ("paused", 0, "Press play"),
        ("starting", 9, "countdown"),
        ("measuring", 20, "sends no readings"),
    ],
)
def test_trouble_says_what_to_check(state, silent_for, words):
    assert words in terminal.to_text(
        live.screen(replace(NOW, n=0, state=state, silent_for=silent_for)), 300
    )


def test_one_lost_poll_is_not_worth_a_word():
    assert live.trouble(replace(NOW, state="lost", silent_for=0.3)) is None


def test_a_legacy_console_can_show_it():
    text = terminal.to_text(live.screen(NOW), encoding="ascii")
    assert text.isascii()
    assert "(9.8061 +/- 0.0012)" in text


def test_a_silent_magnetometer_is_told_to_be_calibrated():
    silent = replace(NOW, state="measuring", silent_for=20, sensor="magnetic_field")
    assert "figure of eight" in live.trouble(silent)
