"""g from a fall: h = ½·g·t²."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition import refusals
from phyg.acquisition.extract import Sounds, Timing, Timings
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording
from phyg.digits import place_of
from phyg.errors import Notice, UsageError
from phyg.gum import Quantity, propagate, type_b
from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.options import (
    DELAY,
    HEIGHT,
    HEIGHT_U,
    MICROPHONE,
    TIME,
    TIME_U,
    U_HEIGHT,
    U_TRIGGER,
)
from phyg.methods.drop.signal import Fall, find_falls
from phyg.methods.drop.sounds import Timed, falls_heard
from phyg.methods.trials.errors import grouped_budget, linear, named, pooled
from phyg.methods.trials.inputs import (
    Stated,
    check_row,
    common_notices,
    source_of,
    stated_distances,
    tables_read,
)
from phyg.methods.trials.line import U_CLOCK, Line, Nuisance, fit_trials
from phyg.methods.trials.repeats import combine_repeats
from phyg.options import Given

# A hand sags, drifts and tilts the phone unseen. Seven public drops by one person gave values of
# g that scatter by 5 %, which is half as much in the time.
U_BY_HAND, _BY_HAND_DOF = 0.025, 4
SOUND_SPEED, U_SOUND_SPEED = 343.0, 3.0  # m/s, in air at (20 ± 5) °C
BALL_SPEED = 40.0  # m/s; the terminal speed of a steel ball of 10 mm

_ROWS = (
    *("height", "by_hand", "release", "hand", "impact", "smoothing", "drag"),
    *("reading", "trigger", "sound", "clock", "scatter"),
)
_HEARD_STEP = 1e-4  # s; the acoustic stopwatch counts samples, and no threshold is sharper
_COARSEST_STEP = 0.01  # s; no stopwatch shows less
_SPREAD = 2  # an offset is fitted if the highest of three heights is so many times the lowest
_HAND_DOF = 6  # a hand's speed changes only a few times in the time that it is watched


@dataclass(frozen=True, eq=False)
class DropDetails:
    """For each fall, its height and the time that a fall from rest in a vacuum would take."""

    falls: Sequence[Fall] | Sequence[Timed]
    heights: Sequence[Quantity]
    times_free: Sequence[Quantity]
    line: Line
    microphone: float | None
    time_u: float
    by_hand: bool


def g_from_fall(height: float, time: float) -> float:
    """g = 2h/t², for a fall from rest in a vacuum."""
    return 2 * height / time**2


def measure_drop(data: Sequence[Motion], given: Given) -> Measurement[DropDetails]:
    """See `phyg.drop` for the options, and docs/reference/drop.md for the model."""
    recordings = [item for item in data if isinstance(item, Recording)]
    if recordings:
        _refuse_other_timing(len(recordings) < len(data), given)
    trigger = given.get(TIME_U.name, U_TRIGGER)
    microphone = given.number(MICROPHONE)
    by_hand = bool(recordings) and not given.has(HEIGHT_U)
    notices: list[Notice] = []
    falls: Sequence[Fall] | Sequence[Timed]
    if recordings:
        found = [find_falls(recording) for recording in recordings]
        notices += [notice for _, left_out in found for notice in left_out]
        stated = stated_distances(
            given, HEIGHT, HEIGHT_U, [[None] * len(group) for group, _ in found]
        )
        falls = felt = [fall for group, _ in found for fall in group]
        free = _free_times(felt)
    else:
        timed, stated = _timed_falls(data, given)
        falls = timed
        free = _free_times_by_clock(timed, stated, trigger, microphone)
    heights = {
        one: Quantity(one.value, U_HEIGHT if one.u is None else one.u, unit="m") for one in stated
    }
    levels = combine_repeats(_with_hand(free, stated) if by_hand else free, stated)
    distances = [named("height", height) for height in heights.values()]
    nuisance = _nuisance({one.value for one in stated}, given.has(DELAY))
    line = fit_trials(levels, distances, g_from_fall, nuisance, expect_scatter=True)
    full = grouped_budget(line.g, _ROWS, given)
    values = [one.value for one in heights]
    notices = common_notices(data, full, line, values, lambda x: STANDARD_GRAVITY * x) + notices
    if line.grossly_inconsistent:
        notices.append(Notice("inconsistent", {"scatter": line.total_scatter}))
    if len(falls) == 1 and not recordings:
        notices.append(Notice("one_time"))
    each_height = [heights[one] for one in stated]
    return Measurement(
        method="drop",
        source=source_of([fall.source for fall in falls]),
        full=full,
        notices=tuple(notices),
        recordings=tuple(recordings),
        _tables=tables_read(data),
        details=DropDetails(falls, each_height, free, line, microphone, trigger, by_hand),
    )


def _refuse_other_timing(has_tables: bool, given: Given) -> None:
    if has_tables or given.among((TIME, TIME_U, MICROPHONE)):
        raise UsageError(
            "mixed_timing",
            "Falls of the phone itself cannot be combined with stopwatch times, {option.time_u} "
            "or {option.microphone}. Give one kind of measurement at a time.",
        )


def _timed_falls(data: Sequence[Motion], given: Given) -> tuple[list[Timed], list[Stated]]:
    falls: list[Timed] = []
    groups: list[Sequence[Timing | None]] = []
    for item in data:
        if isinstance(item, Sounds):
            heard = falls_heard(item, max(given.numbers(HEIGHT), default=0))
            falls += heard
            groups.append([None] * len(heard))
        elif isinstance(item, Timings):
            for row in item.rows:
                check_row(item.source, row, "h", HEIGHT, TIME)
            falls += [Timed(item.source, row.time, row.time_u) for row in item.rows]
            groups.append(item.rows)
        else:
            raise refusals.not_a_table(item.source)
    falls += [Timed(None, time) for time in given.numbers(TIME)]
    return falls, stated_distances(
        given, HEIGHT, HEIGHT_U, [*groups, *([None] for _ in given.numbers(TIME))]
    )


def _nuisance(heights: set[float], delay: bool) -> Nuisance:
    """What is fitted beside g."""
    if delay and len(heights) < 2:
        raise UsageError(
            "delay_needs_heights",
            "A delay can be fitted only to falls from several heights. Drop from three or more, "
            "or leave out {option.delay}.",
        )
    if delay:
        return "delay"
    return "offset" if len(heights) >= 3 and max(heights) >= _SPREAD * min(heights) else None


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
            t = clock * (impact + smoothing * fall.u_lag - release)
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


def _free_times_by_clock(
    falls: Sequence[Timed], heights: Sequence[Stated], u_trigger: float, microphone: float | None
) -> list[Quantity]:
    """The sound of the release comes from the top, and that of the landing from the floor."""
    clock, trigger = Quantity(1, U_CLOCK), Quantity(0, u_trigger, unit="s")
    drag = Quantity(0, 1 / BALL_SPEED**2)
    if microphone is None:  # anywhere from the floor to the top
        sound = type_b.rectangular(0, 1 / SOUND_SPEED, unit="s/m")
    else:
        sound = Quantity(1 / SOUND_SPEED, U_SOUND_SPEED / SOUND_SPEED**2, unit="s/m")
    step = min([_COARSEST_STEP, *(10.0 ** place_of(one.time) for one in falls if not one.heard)])

    def free_time(fall: Timed, height: float) -> Quantity:
        path = height if microphone is None else abs(height - microphone) - microphone

        def model(reading: float, trigger: float, sound: float, drag: float, clock: float) -> float:
            t = clock * reading + trigger + sound * path
            return t * math.sqrt(1 - drag * (2 * height / fall.time) ** 2 / 6)

        if fall.u is None:
            reading = type_b.division(fall.time, _HEARD_STEP if fall.heard else step, unit="s")
        else:
            reading = Quantity(fall.time, fall.u, unit="s")
        inputs = {"trigger": trigger, "sound": sound, "drag": drag, "clock": clock}
        return propagate(model, {"reading": reading, **inputs}, unit="s")

    return [free_time(fall, height.value) for fall, height in zip(falls, heights, strict=True)]
