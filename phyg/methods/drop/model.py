"""g from a fall: h = ½·g·t²."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.recording import Recording
from phyg.digits import place_of
from phyg.errors import Notice, UsageError
from phyg.gum import Quantity, propagate, type_b
from phyg.methods.common import trials
from phyg.methods.common.checks import require_within
from phyg.methods.common.measurement import Measurement
from phyg.methods.drop.signal import Fall, find_falls
from phyg.methods.drop.sounds import Sounds, Timed, falls_heard

U_HEIGHT = 0.01  # m; a hand beside a tape, above a cushion
U_TRIGGER = 0.002  # s; between the release and its sound
SOUND_SPEED, U_SOUND_SPEED = 343.0, 3.0  # m/s, in air at (20 ± 5) °C
BALL_SPEED = 40.0  # m/s; the terminal speed of a steel ball of 10 mm

_ROWS = (
    *("height", "release", "hand", "impact", "smoothing", "drag"),
    *("reading", "trigger", "sound", "clock", "scatter"),
)
_HAND_DOF = 6  # a hand's speed changes only a few times in the time that it is watched


@dataclass(frozen=True, eq=False)
class DropDetails:
    """For each fall, its height and the time that a fall from rest in a vacuum would take."""

    falls: Sequence[Fall] | Sequence[Timed]
    heights: Sequence[Quantity]
    times_free: Sequence[Quantity]
    line: trials.Line
    microphone: float | None
    time_u: float


def g_from_fall(height: float, time: float) -> float:
    """g = 2h/t², for a fall from rest in a vacuum."""
    return 2 * height / time**2


def check_options(
    heights: Sequence[float],
    heights_u: Sequence[float],
    times: Sequence[float],
    time_u: float | None,
    microphone: float | None,
) -> None:
    for height in heights:
        require_within("height", height, 0.05, 20, "m")
    for u in heights_u:
        require_within("height_u", u, 0, max(heights, default=20) / 4, "m")
    for time in times:
        require_within("time", time, 0.05, 3, "s")
    require_within("time_u", time_u, 0, 0.3, "s")
    require_within("microphone", microphone, 0, 20, "m")


def measure_drop(
    data: Sequence[Recording | Sounds],
    heights: Sequence[float],
    heights_u: Sequence[float] = (),
    times: Sequence[float] = (),
    time_u: float | None = None,
    microphone: float | None = None,
    coverage: float | None = None,
    k: float | None = None,
) -> Measurement[DropDetails]:
    """See `phyg.drop` for the options, and docs/drop.md for the model."""
    trials.check_count(len(data) + len(times))
    recordings = [item for item in data if isinstance(item, Recording)]
    heard = [item for item in data if isinstance(item, Sounds)]
    if recordings and (heard or times or time_u is not None or microphone is not None):
        raise UsageError(
            "mixed_timing",
            "Falls of the phone itself cannot be combined with stopwatch times, --time-u or "
            "--microphone. Give one kind of measurement at a time.",
        )
    trigger = U_TRIGGER if time_u is None else time_u
    notices: list[Notice] = []
    falls: Sequence[Fall] | Sequence[Timed]
    if recordings:
        found = [find_falls(recording) for recording in recordings]
        notices += [notice for _, left_out in found for notice in left_out]
        measured = _heights(heights, heights_u, [len(group) for group, _ in found])
        falls = felt = [fall for group, _ in found for fall in group]
        free = _free_times(felt)
    else:
        groups = [falls_heard(sounds, max(heights, default=0)) for sounds in heard]
        groups += [[Timed(None, time)] for time in times]
        measured = _heights(heights, heights_u, [len(group) for group in groups])
        falls = timed = [fall for group in groups for fall in group]
        free = _free_times_by_sound(timed, measured, trigger, microphone)

    # The line is h against t²/2, which is 1/g for a height of 1 m.
    halves = [propagate(lambda t: 1 / g_from_fall(1.0, t), {"t": time}) for time in free]
    named = [propagate(lambda height: height, {"height": height}) for height in measured]
    levels = {height.value for height in measured}
    spread = len(levels) >= 3 and max(levels) >= 2 * min(levels)
    line = trials.fit_trials(halves, named, intercept=spread, expect_scatter=True)
    full = trials.grouped_budget(line.g, _ROWS, coverage, k)
    notices = trials.common_notices(recordings, full) + notices
    if line.inconsistent and line.scatter > 0.03 * line.distance.mean():
        notices.append(Notice("inconsistent", {"scatter": line.scatter}))
    if len(falls) == 1 and not recordings:
        notices.append(Notice("one_time"))
    return Measurement(
        method="drop",
        source=trials.source_of([fall.source or "--time" for fall in falls]),
        full=full,
        notices=tuple(notices),
        recordings=tuple(recordings),
        details=DropDetails(falls, measured, free, line, microphone, trigger),
    )


def _heights(
    heights: Sequence[float], heights_u: Sequence[float], counts: Sequence[int]
) -> list[Quantity]:
    """A height for each fall, from one for all, one for each file, or one for each fall."""
    trials.check_count(sum(counts))

    def each(name: str, values: Sequence[float]) -> list[float]:
        if len(values) == len(counts):
            return [v for v, count in zip(values, counts, strict=True) for _ in range(count)]
        return trials.one_each(name, values, sum(counts))

    return trials.distances(each("height", heights), each("height_u", heights_u or [U_HEIGHT]))


def _free_times(falls: Sequence[Fall]) -> list[Quantity]:
    """Integrating g·(1 − n) twice gives t_free² = t²·(1 − drag/6) + ramp² + 2·t·head_start."""
    clock, lag = Quantity(1, trials.U_CLOCK), Quantity(0, 1)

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


def _free_times_by_sound(
    falls: Sequence[Timed], heights: Sequence[Quantity], u_trigger: float, microphone: float | None
) -> list[Quantity]:
    """The sound of the release comes from the top, and that of the landing from the floor."""
    clock, trigger = Quantity(1, trials.U_CLOCK), Quantity(0, u_trigger, unit="s")
    drag = Quantity(0, 1 / BALL_SPEED**2)
    if microphone is None:  # anywhere from the floor to the top
        sound = type_b.rectangular(0, 1 / SOUND_SPEED, unit="s/m")
    else:
        sound = Quantity(1 / SOUND_SPEED, U_SOUND_SPEED / SOUND_SPEED**2, unit="s/m")
    typed = [_last_digit(fall.time) for fall in falls if fall.source is None]

    def free_time(fall: Timed, height: float) -> Quantity:
        path = height if microphone is None else abs(height - microphone) - microphone

        def model(reading: float, trigger: float, sound: float, drag: float, clock: float) -> float:
            t = clock * reading + trigger + sound * path
            return t * math.sqrt(1 - drag * (2 * height / fall.time) ** 2 / 6)

        step = min(typed) if fall.source is None else 1e-4
        reading = type_b.division(fall.time, step, unit="s")
        inputs = {"trigger": trigger, "sound": sound, "drag": drag, "clock": clock}
        return propagate(model, {"reading": reading, **inputs}, unit="s")

    return [free_time(fall, height.value) for fall, height in zip(falls, heights, strict=True)]


def _last_digit(time: float) -> float:
    """The step in which a time was read. No stopwatch is coarser than 0.01 s."""
    return min(0.01, 10.0 ** place_of(time))
