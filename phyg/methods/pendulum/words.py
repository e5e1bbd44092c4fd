"""The report on a pendulum."""

import math
from typing import Any

from phyg.methods.common import trials_words
from phyg.methods.common.measurement import Measurement
from phyg.methods.common.words import advice_on, summary_around
from phyg.methods.pendulum.model import PendulumDetails
from phyg.report import numbers
from phyg.report.budgets import headline
from phyg.report.document import GAP, Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, phrase, say

TITLE = phrase("g from a pendulum")
NOTICES = {
    **trials_words.NOTICES,
    "implausible": phrase(
        "g = {g:.2f} m/s² is found nowhere on Earth. Check that the length is in metres, from "
        "the pivot to the centre of mass, and that the period is the one you saw."
    ),
    "inconsistent": phrase(
        "The swings disagree by more than their uncertainties (χ² = {chi2:.1f}, ν = {dof}), so "
        "their scatter is in the budget. Check each length."
    ),
    "few_cycles": phrase("{source} has only {cycles} free cycles. Record for a minute or so."),
    "wide_swing": phrase(
        "In {source} the swing starts at {degrees:.0f}°, which needs a large correction. "
        "Release the phone from about 10°."
    ),
    "period_changes": phrase(
        "In {source} the period changes by {percent:.2g} % more than the amplitude explains. "
        "Look for a slipping knot, or a pivot that rubs or gives."
    ),
    "amplitude_rough": phrase(
        "{source} has one column, which shows the amplitude only roughly. "
        "Give the angle of release with --amplitude."
    ),
    "amplitude_measured": phrase(
        "--amplitude is not used for {source}: the gyroscope measured it, as {degrees:.1f}°."
    ),
}
COMPONENTS = {
    "length": phrase("length"),
    "gyration": phrase("phone's size"),
    "timing": phrase("timing"),
    "amplitude": phrase("amplitude"),
    "unexplained": phrase("change of period"),
    "clock": phrase("clock"),
    "air": phrase("air"),
    "scatter": phrase("scatter"),
}
_AT_THE_LIMIT = phrase("g is limited by the air and the clock: a phone can do no better.")
_ADVICE = {
    "length": phrase(
        "g is limited by the length: measure it more closely and give --length-u, or use "
        "several lengths, far apart, so that their common error drops out."
    ),
    "gyration": phrase(
        "g is limited by the phone's size: give --gyration, or use a longer string."
    ),
    "timing": phrase("g is limited by the timing: record the gyroscope, and for longer."),
    "amplitude": phrase("g is limited by the amplitude: release the phone from 10° or less."),
    "unexplained": phrase("g is limited by a change of period: make the pivot and the knots firm."),
    "clock": _AT_THE_LIMIT,
    "air": _AT_THE_LIMIT,
    "scatter": phrase("g is limited by the scatter between swings: measure each length again."),
}
_AMPLITUDE_SOURCES = {
    "rotation": phrase("the rotation rate"),
    "without_g": phrase("the acceleration along the arc"),
    "with_g": phrase("the tension in the string"),
    "one_column": phrase("a single column"),
    "option": phrase("the given angle of release"),
}
X, Y = "T₀²/4π²", "L_eq"


def summary(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum = measurement.details
    headers = [say("file"), "L (m)", say("cycles"), "θ₀ (°)", "T (s)", "T₀ (s)"]
    rows = [
        [
            trials_words.short_name(swing.source),
            number(length.value, ".4f"),
            str(swing.cycles),
            " → ".join(number(math.degrees(swing.amplitude[i]), ".1f") for i in (0, -1)),
            number(swing.period, ".5f"),
            number(swing.period_zero, ".5f"),
        ]
        for swing, length in zip(pendulum.swings, pendulum.lengths, strict=True)
    ]
    notes = [
        say(
            "T is as measured, and T₀ at zero amplitude. u(L) = {u} m; radius of gyration "
            "R = {gyration:g} m.",
            u=_lengths_u(pendulum),
            gyration=pendulum.gyration.value,
        )
    ]
    if intercept := pendulum.line.intercept:
        error = numbers.stated(intercept.value, intercept.u, "m")
        notes.append(say("The lengths share an error of {error}, which drops out.", error=error))
    blocks: list[Block] = [GAP, Table(headers, rows), Paragraph(" ".join(notes), "note")]
    return summary_around(measurement, blocks, COMPONENTS, advice_on(measurement.full, _ADVICE))


def details(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum = measurement.details
    relation = say(
        "The measurand is g, the local acceleration of free fall. A body with radius of gyration "
        "R, whose centre of mass hangs L below the pivot, swings like a simple pendulum of "
        "length L_eq. Its period T is longer than T₀, that at zero amplitude, by a factor F that "
        "depends on the amplitude θ₀. K is the complete elliptic integral of the first kind."
    )
    return [
        headline("g", measurement.full),
        advice_on(measurement.full, _ADVICE),
        Heading(say("Measurand and relation")),
        Paragraph(relation),
        formula("g = 4π²·L_eq/T₀²"),
        formula("L_eq = L + R²/L"),
        formula("F = T/T₀ = (2/π)·K(sin²(θ₀/2)) ≈ 1 + θ₀²/16"),
        *_swings(measurement),
        Heading(say("From the periods to g")),
        *_corrections(pendulum),
        *trials_words.line_working(pendulum.line, X, Y),
        *trials_words.budget_working(measurement.full, COMPONENTS, _notes(pendulum)),
    ]


def data(measurement: Measurement[PendulumDetails]) -> dict[str, Any]:
    pendulum = measurement.details
    swings = [
        {
            "source": swing.source,
            "length": length.value,
            "length_u": length.u,
            "start": swing.start,
            "end": swing.end,
            "cycles": swing.cycles,
            "period": swing.period,
            "period_u": swing.u_period,
            "period_zero": period_zero.value,
            "period_zero_u": period_zero.u,
            "amplitude_start": math.degrees(swing.amplitude[0]),
            "amplitude_end": math.degrees(swing.amplitude[-1]),
            "amplitude_source": swing.amplitude_source,
        }
        for swing, length, period_zero in zip(
            pendulum.swings, pendulum.lengths, pendulum.periods_zero, strict=True
        )
    ]
    return {
        "swings": swings,
        "gyration": pendulum.gyration.value,
        "gyration_u": pendulum.gyration.u,
        "fit": trials_words.line_data(pendulum.line),
    }


def _lengths_u(pendulum: PendulumDetails) -> str:
    return "; ".join(dict.fromkeys(number(length.u, "g") for length in pendulum.lengths))


def _swings(measurement: Measurement[PendulumDetails]) -> list[Block]:
    swings = measurement.details.swings
    lead = say(
        "A Fourier series is fitted to each cycle, and T comes from the slope of its phase against "
        "time. Only the longest free swing is used. The readings before and after it are left "
        "out, because the phone was at rest, handled or disturbed, or the cycle was incomplete."
    )
    headers = [
        *(say("file"), say("θ₀ from"), say("from (s)"), say("to (s)"), say("cycles")),
        *("T (s)", "u(T) (s)", say("rms θ₀ (°)"), "u(θ₀)/θ₀", "ΔT (s)"),
    ]
    rows = [
        [
            swing.source,
            say(_AMPLITUDE_SOURCES[swing.amplitude_source]),
            number(swing.start, ".1f"),
            number(swing.end, ".1f"),
            str(swing.cycles),
            number(swing.period, ".6f"),
            numbers.figures(swing.u_period),
            number(math.degrees(math.sqrt((swing.amplitude**2).mean())), ".2f"),
            numbers.percent(swing.u_amplitude),
            number(swing.change, ".6f"),
        ]
        for swing in swings
    ]
    return [Heading(say("Swings")), Paragraph(lead), Table(headers, rows, labels=2)]


def _corrections(pendulum: PendulumDetails) -> list[Block]:
    lead = say(
        "F is averaged over the swing as it decays, and includes the slight slowing by damping."
    )
    blocks: list[Block] = [Paragraph(lead)]
    for swing, length, equivalent in zip(
        pendulum.swings, pendulum.lengths, pendulum.line.distance, strict=True
    ):
        period, factor, zero, given, extra, total = (
            number(value, ".6f")
            for value in (
                *(swing.period, swing.factor, swing.period_zero),
                *(length.value, equivalent - length.value, equivalent),
            )
        )
        blocks.append(formula(f"T₀ = T/F = {period}/{factor} = {zero} s"))
        blocks.append(formula(f"L_eq = L + R²/L = {given} + {extra} = {total} m"))
    return blocks


def _notes(pendulum: PendulumDetails) -> dict[str, str]:
    gyration = pendulum.gyration
    return {
        "length": say(
            "Length, Type B: u(L) = {u} m, for the tape and the place of the centre of mass.",
            u=_lengths_u(pendulum),
        ),
        "gyration": say(
            "Phone's size, Type B: R = {gyration}.",
            gyration=numbers.stated(gyration.value, gyration.u, "m"),
        ),
        "timing": say(
            "Timing, Type A: u(T), from the scatter of the phases, allowing for their correlation."
        ),
        "amplitude": say(
            "Amplitude, Type B: u(θ₀), from the sensor's gain and its place in the phone, or 10 % "
            "of an angle that was given."
        ),
        "unexplained": say(
            "Change of period, Type A: the corrected periods of the two halves of a swing differ "
            "by ΔT. What noise and amplitude do not explain of it is taken as an uncertainty of T."
        ),
        "clock": trials_words.clock_note(),
        "air": say(
            "Air, Type B, rectangular: buoyancy and the air that moves with the phone lower the "
            "result by about 0.07 % if it swings edge first. This is not corrected, and is taken "
            "as the half-width."
        ),
    }
