"""g from a pendulum: g = 4π²·L_eq/T₀²."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.extract import Gated, Timing, Timings, Trace
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Quantity, propagate
from phyg.methods.core.measurement import Measurement
from phyg.methods.pendulum.bob import Bob, describe_bob
from phyg.methods.pendulum.counted import HAND_DOF, counted_periods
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
)
from phyg.methods.pendulum.periods import Counted, Period, Swing
from phyg.methods.pendulum.signal import find_swing
from phyg.methods.pendulum.trace import follow_gate, follow_trace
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
from phyg.methods.trials.repeats import Levels, combine_repeats
from phyg.options import Given

_LENGTH_DOF = 4
U_TAPE = 0.003  # m; several lengths share U_LENGTH, and each has this besides

_ROWS = (
    *("length", "gyration", "timing", "amplitude", "unexplained", "clock"),
    *("air", "string", "support", "hinge", "scatter"),
)
_SPREAD = 1.1  # a shared error is fitted if the longest length is so many times the shortest
_LOOSEST_SLOPE = 0.25  # relative u; a line that is looser says nothing about g
_UNEXPLAINED_DOF = 4
_FEW_CYCLES = 10
_WIDE = math.radians(30)
_VISIBLE_CHANGE = 2e-4  # of g; a change of period that matters less is not worth a warning


@dataclass(frozen=True, eq=False)
class PendulumDetails:
    """One length, period and period at zero amplitude for each trial."""

    swings: Sequence[Period]
    lengths: Sequence[Quantity]
    periods_zero: Sequence[Quantity]
    bob: Bob
    line: Line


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
    values, amplitude = [one.value for one in stated], given.number(AMPLITUDE)
    bob = describe_bob(
        phone_swings=bool(recordings),
        longest=max(values),
        ball=given.number(BALL),
        gyration=given.number(GYRATION),
        mass=given.number(MASS),
        string_mass=given.number(STRING_MASS),
    )
    swings: Sequence[Period]
    if typed:
        swings = counted_periods(
            typed,
            values,
            swings=given.number(SWINGS),
            time_u=given.number(TIME_U),
            amplitude=amplitude,
        )
    else:
        swings = [_follow(*pair, bob, amplitude) for pair in zip(data, values, strict=True)]
    periods, lengths = _periods_zero(swings), _lengths(stated)
    levels = combine_repeats(periods, stated)
    typed_once = bool(typed) and levels.dof == 0
    line = _fit(levels, list(lengths.values()), bob, expect_scatter=typed_once)
    full = grouped_budget(line.g, _ROWS, given)

    def implied(x: float) -> float:
        return bob.length_for(STANDARD_GRAVITY * x)

    notices = common_notices(data, full, line, [one.value for one in lengths], implied)
    for swing in swings:
        notices += _notices(swing, full.relative_u, amplitude)
    if line.grossly_inconsistent if typed else line.inconsistent:
        notices.append(Notice("inconsistent", {"chi2": line.total_chi2, "dof": line.total_dof}))
    if len(typed) == 1:
        notices.append(Notice("one_time"))
    return Measurement(
        method="pendulum",
        source=source_of([swing.source for swing in swings]),
        full=full,
        notices=tuple(notices),
        recordings=tuple(recordings),
        _tables=tables_read(data),
        details=PendulumDetails(swings, [lengths[one] for one in stated], periods, bob, line),
    )


def _typed_rows(data: Sequence[Motion], given: Given) -> list[tuple[str | None, Timing]]:
    """The times of the tables and of the options, each with its source."""
    rows: list[tuple[str | None, Timing]] = []
    for table in (item for item in data if isinstance(item, Timings)):
        for row in table.rows:
            others = ("θ₀", row.amplitude, AMPLITUDE), ("n", row.swings, SWINGS)
            check_row(table.source, row, "L", LENGTH, TIME, *others)
            rows.append((table.source, row))
    rows += [(None, Timing(time)) for time in given.numbers(TIME)]
    counts = rows or given.has(SWINGS) or given.has(TIME_U)
    if counts and not all(isinstance(item, Timings) for item in data):
        raise UsageError(
            "mixed_timing",
            "A recorded swing cannot be combined with typed times, {option.swings} or "
            "{option.time_u}: phyg counts its cycles itself. Give one kind of measurement at a "
            "time.",
        )
    return rows


def _follow(item: Motion, length: float, bob: Bob, amplitude: float | None) -> Swing:
    release = None if amplitude is None else math.radians(amplitude)
    equivalent = bob.equivalent_of(length)
    if isinstance(item, Recording):
        tilt = 1 + bob.hinge.value * bob.gyration.value / equivalent
        return find_swing(item, equivalent, release, tilt)
    launch = Launch(release, bob.lifetime)
    if isinstance(item, Gated):
        return follow_gate(item, equivalent, launch)
    assert isinstance(item, Trace)
    return follow_trace(item, equivalent, launch)


def _lengths(stated: Sequence[Stated]) -> dict[Stated, Quantity]:
    """A quantity for each different length."""
    different = list(dict.fromkeys(stated))
    shared = named("length", Quantity(0, U_LENGTH, _LENGTH_DOF, unit="m"))

    def length(one: Stated) -> Quantity:
        if one.u is not None:
            return Quantity(one.value, one.u, unit="m")
        if len(different) == 1:
            return Quantity(one.value, U_LENGTH, _LENGTH_DOF, unit="m")
        tape = named("length", Quantity(one.value, U_TAPE, unit="m"))
        return linear(one.value, [(tape, 1.0), (shared, 1.0)])

    return {one: length(one) for one in different}


def _periods_zero(swings: Sequence[Period]) -> list[Quantity]:
    """The clock is one for all swings, and so is the error of the amplitudes' scale."""
    clock, scale = Quantity(1, U_CLOCK), Quantity(0, 1)
    hands = pooled([swing.u_period for swing in swings], HAND_DOF, "B")

    def period_zero(swing: Period, hand: Quantity) -> Quantity:
        def model(timing: float, amplitude: float, unexplained: float, clock: float) -> float:
            return clock * (timing + unexplained) / (swing.factor + amplitude * swing.u_factor)

        unexplained = Quantity(0, 0)
        if isinstance(swing, Swing):
            timing = Quantity(swing.period, swing.u_period, swing.dof, unit="s", type="A")
            unexplained = Quantity(0, swing.unexplained, _UNEXPLAINED_DOF, unit="s", type="A")
        else:
            by_hand = isinstance(swing, Counted) and swing.by_hand
            timing = Quantity(swing.period, swing.u_period, unit="s")
            if by_hand:
                timing = linear(swing.period, [(named("timing", hand), 1.0)])
        amplitude = Quantity(0, 1) if swing.own_scale else scale
        inputs = {"timing": timing, "amplitude": amplitude, "unexplained": unexplained}
        return propagate(model, {**inputs, "clock": clock}, unit="s")

    return [period_zero(swing, hand) for swing, hand in zip(swings, hands, strict=True)]


def _fit(levels: Levels, lengths: Sequence[Quantity], bob: Bob, expect_scatter: bool) -> Line:
    """L_eq against T₀²/4π². With lengths far enough apart, the intercept is their shared error."""
    shortest, longest = (pick(length.value for length in lengths) for pick in (min, max))
    nuisance: Nuisance = "offset" if longest >= _SPREAD * shortest else None

    def equivalent(length: float, error: float, **others: float) -> float:
        return bob.equivalent_length(length - error, **others) + error

    error = 0.0
    passes = 2 if nuisance else 1  # the corrections need the true L, which a first fit gives
    for _ in range(passes):
        equivalents = [
            propagate(equivalent, {"length": length, "error": error, **bob.inputs})
            for length in lengths
        ]
        line = fit_trials(
            levels, equivalents, g_from_swing, nuisance, expect_scatter=expect_scatter
        )
        error = min(line.intercept.value, shortest / 2) if line.intercept else 0.0
    if nuisance and line.g.relative_u > _LOOSEST_SLOPE:
        raise InputError(
            "lengths_too_close",
            "These lengths and periods fix the slope only to {percent:.0f} %. Check that the "
            "lengths are in the order of the files, and let them differ by 20 cm or more.",
            percent=100 * line.g.relative_u,
        )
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
