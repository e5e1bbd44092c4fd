"""Falls that a clock timed: a stopwatch, a gate or a microphone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from phyg.acquisition import refusals
from phyg.acquisition.extract import Sounds, Timing, Timings
from phyg.acquisition.motion import Motion
from phyg.errors import Notice, UsageError
from phyg.gum import Quantity, propagate, type_b
from phyg.methods.drop.options import HEIGHT, HEIGHT_U, MICROPHONE, TIME, TIME_U, U_TRIGGER
from phyg.methods.drop.sounds import falls_heard
from phyg.methods.trials.errors import linear, named
from phyg.methods.trials.inputs import check_row, stated_distances
from phyg.methods.trials.line import U_CLOCK
from phyg.methods.trials.mistakes import refuse_bounces
from phyg.methods.trials.points import Stated
from phyg.methods.trials.timer import HAND_BIAS, Timer, timer_in
from phyg.options import Given

SOUND_SPEED, U_SOUND_SPEED = 343.0, 3.0  # m/s, in air at (20 ± 5) °C
ASIDE = 0.3  # m; a phone lies about so far from where a ball lands, to be safe from it
BALL_SPEED = 40.0  # m/s; the terminal speed of a steel ball of 10 mm
HEARD_STEP = 1e-4  # s; the acoustic stopwatch counts samples, and no threshold is sharper

_TIMERS = {
    "hand": Timer("hand", scatter=0.07, bias=HAND_BIAS, step=0.01),
    "electronic": Timer("electronic", scatter=0.001, bias=0.001, step=0.001),
    "sound": Timer("sound", scatter=0.002, bias=U_TRIGGER, step=0.001),
}


@dataclass(frozen=True)
class ClockedFall:
    """A time that was typed has no `source`. `heard` says that the acoustic stopwatch wrote it."""

    source: str | None
    row: Timing
    heard: bool = False

    @property
    def time(self) -> float:
        return self.row.time


def clocked_falls(
    data: Sequence[Motion], given: Given
) -> tuple[list[ClockedFall], list[Stated], list[Notice]]:
    """The falls of the files and of the options, and the height of each."""
    groups: list[list[ClockedFall]] = []
    notices: list[Notice] = []
    for i, item in enumerate(data):
        if isinstance(item, Sounds):
            heights = given.numbers(HEIGHT)
            if not heights:
                raise HEIGHT.missing()
            times, left_out = falls_heard(
                item, [heights[i]] if len(heights) == len(data) else heights
            )
            groups.append([ClockedFall(item.source, Timing(time), heard=True) for time in times])
            notices += left_out
        elif isinstance(item, Timings):
            refuse_bounces(item)
            for row in item.rows:
                check_row(item.source, row, "h", HEIGHT, TIME)
            groups.append([ClockedFall(item.source, row) for row in item.rows])
        else:
            raise refusals.not_a_table(item.source)
    groups += [[ClockedFall(None, Timing(time))] for time in given.numbers(TIME)]
    rows = [[fall.row for fall in group] for group in groups]
    stated = stated_distances(given, HEIGHT, HEIGHT_U, rows)
    return [fall for group in groups for fall in group], stated, notices


def timer_of(falls: Sequence[ClockedFall], given: Given) -> Timer:
    """Sound is assumed, since it has every error of an electronic timer and one more."""
    timer = timer_in(given, _TIMERS, "sound")
    if timer.kind != "sound" and given.has(MICROPHONE):
        raise UsageError(
            "mixed_timing",
            "{option.microphone} is for a timer that works by sound. Leave it out, or give "
            "{option.timer:sound}.",
        )
    if all(fall.heard for fall in falls):
        timer = replace(timer, assumed=False, most_bias=0.0)
    elif given.has(MICROPHONE):  # it listens, but a person may still have made the first sound
        timer = replace(timer, assumed=False)
    if (delay := given.number(TIME_U)) is not None:
        timer = replace(timer, bias=delay, most_bias=0.0)
    return replace(timer, scatter=0.0) if all(fall.row.time_u for fall in falls) else timer


def free_times(
    falls: Sequence[ClockedFall], heights: Sequence[Stated], timer: Timer, microphone: float | None
) -> list[Quantity]:
    """Repeats share the rounding of the timer, since equal times are rounded alike."""
    clock, drag = Quantity(1, U_CLOCK), Quantity(0, 1 / BALL_SPEED**2)
    typed = [fall.time for fall in falls if not fall.heard]
    step = timer.step_of(typed) if typed else HEARD_STEP
    roundings = {height: type_b.division(0, step, unit="s") for height in heights}
    sounds = _sound_delays(list(roundings), microphone) if timer.kind == "sound" else {}

    def free_time(fall: ClockedFall, height: Stated) -> Quantity:
        speed = 2 * height.value / fall.time

        def model(reading: float, sound: float, drag: float, clock: float) -> float:
            return (clock * reading + sound) * math.sqrt(1 - drag * speed**2 / 6)

        reading = linear(fall.time, [(named("reading", roundings[height]), 1.0)])
        if fall.row.time_u:
            reading = Quantity(fall.time, fall.row.time_u, unit="s")
        inputs = {"reading": reading, "sound": sounds.get(height, 0.0), "drag": drag}
        return propagate(model, {**inputs, "clock": clock}, unit="s")

    return [free_time(*pair) for pair in zip(falls, heights, strict=True)]


def _sound_delays(heights: Sequence[Stated], microphone: float | None) -> dict[Stated, Quantity]:
    """How much longer the sound of the release travels than that of the landing."""
    if microphone is None:  # anywhere from the floor to the top
        anywhere = named("sound", type_b.rectangular(0, 1 / SOUND_SPEED, unit="s/m"))
        return {one: linear(0.0, [(anywhere, one.value)]) for one in heights}
    slowness = named("sound", Quantity(0, U_SOUND_SPEED / SOUND_SPEED**2, unit="s/m"))
    aside = named("aside", Quantity(0, ASIDE, unit="m"))

    def delay(height: float) -> Quantity:
        on_line, beside = (
            math.hypot(height - microphone, far) - math.hypot(microphone, far) for far in (0, ASIDE)
        )
        per_metre = (beside - on_line) / SOUND_SPEED / ASIDE
        return linear(on_line / SOUND_SPEED, [(slowness, on_line), (aside, per_metre)])

    return {one: delay(one.value) for one in heights}
