"""Periods from times that were typed: of a stated number of swings, or from a lap clock."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from phyg.acquisition.extract import Timing
from phyg.errors import InputError
from phyg.methods.pendulum.amplitude import lengthening
from phyg.methods.pendulum.laps import counts_of_laps, line_of_laps
from phyg.methods.pendulum.options import AMPLITUDE, SWINGS, TIME_U
from phyg.methods.pendulum.periods import U_RELEASE, Counted, Lapped, Period
from phyg.methods.trials.points import Stated
from phyg.methods.trials.sizes import size_from
from phyg.methods.trials.timer import HAND_BIAS, Timer, timer_in
from phyg.options import Given

U_UNKNOWN_FACTOR = 0.002  # T/T₀ − 1 at 10°, for a swing whose amplitude is not given

# A gate or a microphone starts and stops in the same way, so its delay cancels.
_TIMERS = {
    "hand": Timer("hand", scatter=0.1, bias=HAND_BIAS, step=0.01),
    "electronic": Timer("electronic", scatter=0.001, bias=0.0, step=0.001),
    "sound": Timer("sound", scatter=0.002, bias=0.0, step=0.001),
}


def timer_of(periods: Sequence[Period], given: Given) -> Timer | None:
    """None if no time has a start and a stop of its own."""
    counted = [one for one in periods if isinstance(one, Counted)]
    if not counted:
        return None
    timer = timer_in(given, _TIMERS, "hand")
    stated = given.has(TIME_U) or all(one.u_period for one in counted)
    return replace(timer, scatter=0.0, most_bias=0.0) if stated else timer


def counted_periods(
    rows: Sequence[tuple[str | None, Timing]], lengths: Sequence[Stated], given: Given
) -> tuple[list[Period], list[Stated]]:
    """The periods, each with its length. All the rows of a lap clock give one period."""
    runs: dict[object, list[int]] = {}
    for i, ((source, row), length) in enumerate(zip(rows, lengths, strict=True)):
        runs.setdefault((source, length, row.column), []).append(i)
    periods: dict[int, Period] = {}
    for run in runs.values():
        source, timings = rows[run[0]][0], [rows[i][1] for i in run]
        counts = counts_of_laps(timings, lengths[run[0]].value)
        if counts is None:
            periods |= {i: _counted(source, rows[i][1], given) for i in run}
        else:
            periods[run[0]] = _lapped(source, timings, counts, given)
    return [periods[i] for i in sorted(periods)], [lengths[i] for i in sorted(periods)]


def _counted(source: str | None, row: Timing, given: Given) -> Counted:
    if row.time <= 0 or row.swings == 0:
        raise InputError(
            "cell_out_of_range",
            "Line {line} of {source} has a time or a count of 0, which is allowed only in the "
            "first row of a table of lap times. Correct the cell, or leave its row out with "
            "{option.rows}.",
            source=source or "",
            line=row.line or 0,
        )
    cycles = given.number(SWINGS) or row.swings or 1
    return Counted(
        source=source,
        period=row.time / cycles,
        u_period=given.get(TIME_U.name, row.time_u or 0.0) / cycles,
        cycles=cycles,
        row=row,
        **_amplitude(row, given),
    )


def _lapped(
    source: str | None, rows: Sequence[Timing], counts: Sequence[float], given: Given
) -> Lapped:
    """Here `swings` is the number in each lap."""
    swings = np.array(counts) * (given.number(SWINGS) or 1)
    line = line_of_laps(source, rows, swings.tolist())
    timer = timer_in(given, _TIMERS, "hand")
    usual = given.number(TIME_U) or rows[-1].time_u or timer.scatter
    scatter = size_from(usual, line.s, len(rows) - 2)
    rounding = timer.step_of([row.time for row in rows]) / np.sqrt(12)
    return Lapped(
        source=source,
        period=line.slope.value,
        u_period=max(scatter.u, rounding) / float(np.linalg.norm(swings - swings.mean())),
        cycles=float(np.ptp(swings)),
        rows=rows,
        line=line,
        dof=scatter.dof,
        **_amplitude(rows[0], given),
    )


def _amplitude(row: Timing, given: Given) -> dict[str, Any]:
    """The fields of a period that come from the angle of release. A row's own comes first."""
    degrees = given.number(AMPLITUDE) if row.amplitude is None else row.amplitude
    angle = np.radians([] if degrees is None else [degrees])
    factor, u_factor = 1.0, U_UNKNOWN_FACTOR
    if angle.size:
        factor = float(lengthening(angle)[0])
        u_factor = float(lengthening(angle * (1 + U_RELEASE))[0]) - factor
    return {
        "factor": factor,
        "u_factor": u_factor,
        "own_scale": False,
        "amplitude": angle,
        "amplitude_source": "option" if angle.size else "unknown",
    }
