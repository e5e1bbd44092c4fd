"""g from a fall: h = ½·g·t²."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Quantity, propagate
from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.clocked import ClockedFall, clocked_falls, free_times, timer_of
from phyg.methods.drop.impact import USUAL_LAG
from phyg.methods.drop.options import (
    DELAY,
    HEIGHT,
    HEIGHT_U,
    MICROPHONE,
    TIME,
    TIME_U,
    U_HEIGHT,
    U_TAPE,
)
from phyg.methods.drop.signal import Fall, find_falls
from phyg.methods.drop.textbook import textbook_answer
from phyg.methods.trials.errors import grouped_budget, linear, named, pooled
from phyg.methods.trials.fitting import Start
from phyg.methods.trials.inputs import source_of, stated_distances, tables_read
from phyg.methods.trials.line import U_CLOCK, Line, fit_trials
from phyg.methods.trials.mistakes import USUAL_SLIP, WRONG_UNIT, Mistake, common_notices
from phyg.methods.trials.options import TIMER
from phyg.methods.trials.points import Ruler, Stated, Trials
from phyg.methods.trials.repeats import combine_repeats
from phyg.methods.trials.textbook import Textbook
from phyg.methods.trials.timer import HAND_BIAS, Timer
from phyg.options import Given
from phyg.sentences import phrase

# A hand sags, drifts and tilts the phone unseen. Five public drops by one person miss g by 4 to
# 22 %. This is a fraction of the time, and gives an interval of 17 % in g.
U_BY_HAND, _BY_HAND_DOF = 0.03, 4
_RULER = Ruler("height", shared=U_HEIGHT, own=U_TAPE)
# No tape sees a cushion that gives or a hand that sags, and such falls are too rough to show it.
_BY_HAND_RULER = replace(_RULER, doubted_from=3)

_ROWS = (
    *("height", "tape", "by_hand", "release", "hand", "impact", "smoothing", "drag", "reading"),
    *("timing", "reaction", "trigger", "sound", "aside", "clock", "scatter"),
)
_HAND_DOF = 6  # a hand's speed changes only a few times in the time that it is watched
_LIKE_A_HAND = 0.015  # s; gates and microphones scatter by less
NO_FALL = 0.5  # of g; a ball that rolls down even a steep slope stays under this
_FIRM_CONTACT = 0.008  # s; a phone can bounce off a hard surface in this time
_WITH_A_BOUNCE = 1.4  # times the fall; even a poor bounce adds more than this
_PUSH = 0.2  # m/s; a hand easily gives so much as it lets go


@dataclass(frozen=True, eq=False)
class DropDetails:
    """For each fall, its height and the time that a fall from rest in a vacuum would take."""

    falls: Sequence[Fall] | Sequence[ClockedFall]
    heights: Sequence[float]
    times_free: Sequence[Quantity]
    line: Line
    textbook: Textbook
    microphone: float | None
    by_hand: bool


def g_from_fall(height: float, time: float) -> float:
    """g = 2h/t², for a fall from rest in a vacuum."""
    return 2 * height / time**2


def measure_drop(data: Sequence[Motion], given: Given) -> Measurement[DropDetails]:
    """See `phyg.drop` for the options, and docs/reference/drop.md for the model."""
    recordings = [item for item in data if isinstance(item, Recording)]
    microphone = given.number(MICROPHONE)
    by_hand = bool(recordings) and not given.has(HEIGHT_U)
    falls: Sequence[Fall] | Sequence[ClockedFall]
    timer: Timer | None = None
    if recordings:
        _refuse_other_timing(len(recordings) < len(data), given)
        found = [find_falls(recording) for recording in recordings]
        notices = [notice for _, left_out in found for notice in left_out]
        groups = [[None] * len(group) for group, _ in found]
        stated = stated_distances(given, HEIGHT, HEIGHT_U, groups)
        falls = felt = [fall for group, _ in found for fall in group]
        _refuse_missed_landing(felt, stated)
        free = _free_times(felt)
    else:
        clocked, stated, notices = clocked_falls(data, given)
        falls, timer = clocked, timer_of(clocked, given)
        free = free_times(clocked, stated, timer, microphone)
    times = _with_hand(free, stated) if by_hand else free
    levels = combine_repeats(times, stated, usual=timer.scatter if timer else 0.0)
    ruler = _BY_HAND_RULER if recordings else _RULER
    trials = Trials(levels, list(dict.fromkeys(stated)), ruler, timer, 1 / g_from_fall(1, 1))
    line = fit_trials(trials, _start(stated, timer, given))
    full = grouped_budget(line.g, _ROWS, given)
    if line.speed and timer and timer.assumed:  # only gates time a body that is already falling
        return measure_drop(data, Given({**given, TIMER.name: "electronic"}))
    if timer and full.value + full.u < NO_FALL * STANDARD_GRAVITY:
        raise too_slow(full.value)
    notices = common_notices(data, full, line, stated, _mistakes(stated, line)) + notices
    textbook = textbook_answer(falls, stated, line.speed is not None, given)
    heights = [one.value for one in stated]
    return Measurement(
        method="drop",
        source=source_of([fall.source for fall in falls]),
        full=full,
        textbook=textbook.budget,
        notices=(*notices, *_notices(line)),
        recordings=tuple(recordings),
        _tables=tables_read(data),
        details=DropDetails(falls, heights, free, line, textbook, microphone, by_hand),
    )


def too_slow(acceleration: float) -> InputError:
    return InputError(
        "other_experiment",
        "These data give an acceleration of {acceleration:.2g} m/s², which is not free fall. Check "
        "the units. phyg does not measure g on a slope or with a pulley: for those, fit the "
        "distance against t² with {command.fit}.",
        acceleration=acceleration,
    )


def _refuse_other_timing(has_tables: bool, given: Given) -> None:
    if has_tables or given.among((TIME, TIME_U, MICROPHONE, TIMER)):
        raise UsageError(
            "mixed_timing",
            "Falls of the phone itself cannot be combined with stopwatch times, {option.time_u}, "
            "{option.timer} or {option.microphone}. Give one kind of measurement at a time.",
        )


def _refuse_missed_landing(falls: Sequence[Fall], heights: Sequence[Stated]) -> None:
    """If a landing lies between two readings, the fall and its bounce look like one flight."""
    for fall, height in zip(falls, heights, strict=True):
        expected = math.sqrt(2 * height.value / STANDARD_GRAVITY)
        if fall.step > _FIRM_CONTACT and fall.time > _WITH_A_BOUNCE * expected:
            raise InputError(
                "landing_missed",
                "In {source} the flight at {time:.1f} s lasts {duration:.2f} s, far too long for "
                "{height:g} m. A sensor of {rate:.0f} Hz can miss a hard landing, and time the "
                "bounce too. Check the height, and drop the phone onto something softer.",
                source=fall.source,
                time=fall.release,
                duration=fall.time,
                height=height.value,
                rate=1 / fall.step,
            )


def _start(heights: Sequence[Stated], timer: Timer | None, given: Given) -> Start:
    """A dropped phone shows its own start. A clock may have started after the release."""
    if not given.has(DELAY):
        return "perhaps_moving" if timer else "rest"
    if len({one.value for one in heights}) < 2:
        raise UsageError(
            "delay_needs_heights",
            "A delay can be fitted only to falls from several heights. Drop from three or more, "
            "or leave out {option.delay}.",
        )
    return "delayed"


def _mistakes(heights: Sequence[Stated], line: Line) -> list[Mistake]:
    """With their sizes for these falls."""
    height = statistics.median(one.value for one in heights)
    time = statistics.median(line.levels.each_time.tolist())
    slip, push, late = USUAL_SLIP / height, _PUSH * time / height, 2 * HAND_BIAS / time
    measured = phrase(
        "a height that is wrong by {cm:g} cm (measure from the underside to the point of first "
        "contact), which changes g by {percent:.0f} %",
        cm=100 * USUAL_SLIP,
        percent=100 * slip,
    )
    pushed = phrase(
        "a push of {speed:g} m/s at the release, which changes g by {percent:.0f} %",
        speed=_PUSH,
        percent=100 * push,
    )
    by_hand = phrase(
        "a timer that starts {late:g} s late, as when it is started by hand (give "
        "{option.timer:hand}), which raises g by {percent:.0f} %",
        late=HAND_BIAS,
        percent=100 * late,
    )
    usual = [Mistake(measured, slip), Mistake(pushed, push), WRONG_UNIT]
    return [Mistake(by_hand, late), *usual] if line.timer and line.timer.assumed else usual


def _notices(line: Line) -> list[Notice]:
    notices = []
    if line.timer and line.timer.assumed and line.timing.u > _LIKE_A_HAND:
        notices.append(Notice("like_a_hand", {"scatter": line.timing.u}))
    elif line.grossly_inconsistent:
        notices.append(Notice("inconsistent", {"scatter": line.total_scatter}))
    if line.timer and line.each_x.size == 1:
        notices.append(Notice("one_time"))
    return notices


def _with_hand(times: Sequence[Quantity], heights: Sequence[Stated]) -> list[Quantity]:
    """The size goes by the height: by the time itself, short falls would weigh more."""
    sizes = [U_BY_HAND * math.sqrt(2 * height.value / STANDARD_GRAVITY) for height in heights]
    return [
        linear(time.value, [(time, 1.0), (named("by_hand", error), 1.0)])
        for time, error in zip(times, pooled(sizes, _BY_HAND_DOF, "B"), strict=True)
    ]


def _free_times(falls: Sequence[Fall]) -> list[Quantity]:
    """Integrating g·(1 − n) twice gives t_free² = t²·(1 − drag/6) + ramp² + 2·t·head_start."""
    clock, lag = Quantity(1, U_CLOCK), Quantity(0, 1)

    def free_time(fall: Fall) -> Quantity:
        def model(
            release: float, impact: float, smoothing: float, hand: float, drag: float, clock: float
        ) -> float:
            t = clock * (impact + USUAL_LAG * fall.step + smoothing * fall.u_lag - release)
            return math.sqrt(t**2 * (1 - drag / 6) + fall.ramp**2 + 2 * t * hand)

        inputs = {
            "release": Quantity(0, fall.u_release, unit="s"),
            "impact": Quantity(fall.time, fall.u_impact, unit="s"),
            "smoothing": lag,
            "hand": Quantity(fall.head_start, fall.u_head_start, _HAND_DOF, unit="s", type="A"),
            "drag": Quantity(fall.drag, fall.u_drag),
            "clock": clock,
        }
        return propagate(model, inputs, unit="s")

    return [free_time(fall) for fall in falls]
