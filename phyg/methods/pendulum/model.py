"""g from a pendulum: g = 4π²·L_eq/T₀²."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from phyg.acquisition.extract import Series, Timing, Timings, Trace
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import Recording
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Quantity, propagate, type_b
from phyg.methods.core.measurement import Measurement
from phyg.methods.pendulum import mistakes
from phyg.methods.pendulum.bob import Bob, describe_bob
from phyg.methods.pendulum.counted import counted_periods, timer_of
from phyg.methods.pendulum.decay import Launch
from phyg.methods.pendulum.options import (
    AMPLITUDE,
    BALL,
    GYRATION,
    LENGTH,
    LENGTH_U,
    MASS,
    STRING_MASS,
    SWINGS,
    TIME,
    TIME_U,
    U_LENGTH,
    U_TAPE,
)
from phyg.methods.pendulum.periods import Counted, Lapped, Period, Swing
from phyg.methods.pendulum.signal import find_swing
from phyg.methods.pendulum.textbook import textbook_answer
from phyg.methods.pendulum.trace import follow_gate, follow_trace
from phyg.methods.trials.errors import grouped_budget, linear, named
from phyg.methods.trials.inputs import check_row, source_of, stated_distances, tables_read
from phyg.methods.trials.line import U_CLOCK, Line, fit_trials
from phyg.methods.trials.mistakes import common_notices, refuse_bounces
from phyg.methods.trials.options import TIMER
from phyg.methods.trials.points import Ruler, Stated, Trials
from phyg.methods.trials.repeats import combine_repeats
from phyg.methods.trials.textbook import Textbook
from phyg.methods.trials.timer import Timer
from phyg.options import Given

_RULER = Ruler("length", shared=U_LENGTH, own=U_TAPE)
_ROD_RULER = Ruler("length", shared=0.002, own=0.001)  # a rod's centre is found by balancing it

_ROWS = (
    *("length", "tape", "gyration", "timing", "reaction", "trigger", "amplitude", "unexplained"),
    *("clock", "air", "string", "support", "hinge", "scatter"),
)
_UNEXPLAINED_DOF = 4
_FEW_CYCLES = 10
_WIDE = math.radians(30)
_VISIBLE_CHANGE = 2e-4  # of g; a change of period that matters less is not worth a warning


@dataclass(frozen=True, eq=False)
class PendulumDetails:
    """One length, period and period at zero amplitude for each trial."""

    swings: Sequence[Period]
    lengths: Sequence[float]
    periods_zero: Sequence[Quantity]
    bob: Bob
    line: Line
    textbook: Textbook


def g_from_swing(length: float, period: float) -> float:
    """g = 4π²·L/T², for a simple pendulum at zero amplitude."""
    return 4 * math.pi**2 * length / period**2


def measure_pendulum(data: Sequence[Motion], given: Given) -> Measurement[PendulumDetails]:
    """See `phyg.pendulum` for the options, and docs/reference/pendulum.md for the model."""
    recordings = [item for item in data if isinstance(item, Recording)]
    typed = _typed_rows(data, given)
    groups: list[Sequence[Timing | None]] = [
        item.rows if isinstance(item, Timings) else [None] for item in data
    ]
    groups += [[None] for _ in given.numbers(TIME)]
    stated = stated_distances(given, LENGTH, LENGTH_U, groups)
    amplitude = given.number(AMPLITUDE)
    bob = describe_bob(
        phone_swings=bool(recordings),
        longest=max(one.value for one in stated),
        ball=given.number(BALL),
        gyration=given.number(GYRATION),
        mass=given.number(MASS),
        string_mass=given.number(STRING_MASS),
    )
    swings: Sequence[Period]
    if typed:
        swings, stated = counted_periods(typed, stated, given)
    else:
        pairs = zip(data, stated, strict=True)
        swings = [_follow(item, length.value, bob, amplitude) for item, length in pairs]
    timer = timer_of(swings, given)
    periods = _periods_zero(swings, stated, timer)
    line = _fit(swings, periods, stated, bob, timer)
    full = grouped_budget(line.g, _ROWS, given)
    notices = common_notices(data, full, line, stated, mistakes.usual(swings, stated))
    for swing in swings:
        notices += _notices(swing, full.relative_u, amplitude)
    if line.grossly_inconsistent if typed else line.inconsistent:
        notices.append(Notice("inconsistent", {"chi2": line.total_chi2, "dof": line.total_dof}))
    if len(typed) == 1:
        notices.append(Notice("one_time"))
    textbook = textbook_answer(swings, stated, bob, given)
    lengths = [one.value for one in stated]
    return Measurement(
        method="pendulum",
        source=source_of([swing.source for swing in swings]),
        full=full,
        textbook=textbook.budget,
        notices=tuple(notices),
        recordings=tuple(recordings),
        _tables=tables_read(data),
        details=PendulumDetails(swings, lengths, periods, bob, line, textbook),
    )


def _typed_rows(data: Sequence[Motion], given: Given) -> list[tuple[str | None, Timing]]:
    """The times of the tables and of the options, each with its source."""
    rows: list[tuple[str | None, Timing]] = []
    for table in (item for item in data if isinstance(item, Timings)):
        refuse_bounces(table)
        mistakes.refuse_kater(table)
        if not given.has(LENGTH):
            mistakes.refuse_spring(table)
        for row in table.rows:
            if row.amplitude:  # its sign says only from which side the bob was let go
                row = replace(row, amplitude=abs(row.amplitude))
            others = ("θ₀", row.amplitude, AMPLITUDE), ("n", row.swings, SWINGS)
            starts_laps = row is table.rows[0] and (row.swings == 0 or row.time == 0)
            if not starts_laps or row.distance == 0:
                check_row(table.source, row, "L", LENGTH, TIME, *others)
            rows.append((table.source, row))
    rows += [(None, Timing(time)) for time in given.numbers(TIME)]
    counts = rows or given.among((SWINGS, TIME_U, TIMER))
    if counts and not all(isinstance(item, Timings) for item in data):
        raise UsageError(
            "mixed_timing",
            "A recorded swing cannot be combined with typed times, {option.swings}, "
            "{option.timer} or {option.time_u}: phyg counts its cycles itself. Give one kind of "
            "measurement at a time.",
        )
    return rows


def _follow(item: Motion, length: float, bob: Bob, amplitude: float | None) -> Swing:
    release = None if amplitude is None else math.radians(amplitude)
    equivalent = bob.equivalent_of(length)
    if isinstance(item, Recording):
        tilt = 1 + bob.hinge.value * bob.gyration.value / equivalent
        return find_swing(item, equivalent, release, tilt)
    launch = Launch(release, bob.lifetime)
    if isinstance(item, Trace):
        return follow_trace(item, equivalent, launch)
    assert isinstance(item, Series)
    return follow_gate(item, equivalent, launch)


def _periods_zero(
    swings: Sequence[Period], lengths: Sequence[Stated], timer: Timer | None
) -> list[Quantity]:
    """The clock is one for all swings, and so is the error of the amplitudes' scale.

    Repeats share the rounding of the timer, since equal times are rounded alike.
    """
    clock, scale = Quantity(1, U_CLOCK), Quantity(0, 1)
    times = [swing.row.time for swing in swings if isinstance(swing, Counted)]
    step = timer.step_of(times) if timer else 0.0
    roundings = {length: type_b.division(0, step, unit="s") for length in lengths}

    def period_zero(swing: Period, length: Stated) -> Quantity:
        def model(timing: float, amplitude: float, unexplained: float, clock: float) -> float:
            return clock * (timing + unexplained) / (swing.factor + amplitude * swing.u_factor)

        timing, unexplained = Quantity(swing.period, swing.u_period, unit="s"), Quantity(0, 0)
        if isinstance(swing, Swing | Lapped):
            timing = Quantity(swing.period, swing.u_period, swing.dof, unit="s", type="A")
        elif not swing.u_period:
            rounding = named("timing", roundings[length])
            timing = linear(swing.period, [(rounding, 1 / swing.cycles)])
        if isinstance(swing, Swing):
            unexplained = Quantity(0, swing.unexplained, _UNEXPLAINED_DOF, unit="s", type="A")
        amplitude = Quantity(0, 1) if swing.own_scale else scale
        inputs = {"timing": timing, "amplitude": amplitude, "unexplained": unexplained}
        return propagate(model, {**inputs, "clock": clock}, unit="s")

    return [period_zero(*pair) for pair in zip(swings, lengths, strict=True)]


def _fit(
    swings: Sequence[Period],
    periods: Sequence[Quantity],
    lengths: Sequence[Stated],
    bob: Bob,
    timer: Timer | None,
) -> Line:
    """L_eq against T₀²/4π²."""
    counts = [swing.cycles * swing.factor for swing in swings] if timer else None
    levels = combine_repeats(periods, lengths, counts=counts, usual=timer.scatter if timer else 0)
    different, per_square = list(dict.fromkeys(lengths)), 1 / g_from_swing(1, 1)
    ruler = _ROD_RULER if bob.kind == "rigid" else _RULER
    try:
        line = fit_trials(Trials(levels, different, ruler, timer, per_square, cache(bob.about)))
    except InputError as error:
        raise mistakes.no_slope() if error.code == "no_slope" else error from None
    mistakes.refuse_absurd(line, swings)
    return line


def _notices(swing: Period, relative_u: float, amplitude: float | None) -> list[Notice]:
    if not isinstance(swing, Swing):
        return []
    notices, source = [], swing.source or ""
    first = math.degrees(swing.amplitude[0])
    if swing.cycles < _FEW_CYCLES:
        notices.append(Notice("few_cycles", {"source": source, "cycles": swing.cycles}))
    if swing.amplitude[0] > _WIDE:
        notices.append(Notice("wide_swing", {"source": source, "degrees": first}))
    if 2 * swing.unexplained / swing.period > max(_VISIBLE_CHANGE, 0.1 * relative_u):
        percent = 100 * abs(swing.change) / swing.period
        notices.append(Notice("period_changes", {"source": source, "percent": percent}))
    if swing.amplitude_source == "one_column":
        notices.append(Notice("amplitude_rough", {"source": source}))
    if amplitude is not None and swing.amplitude_source != "option":
        notices.append(Notice("amplitude_measured", {"source": source, "degrees": first}))
    return notices
