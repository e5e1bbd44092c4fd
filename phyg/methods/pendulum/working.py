"""The appendix of a report on a pendulum: from the data to the full value of g."""

import math
import statistics
from collections.abc import Sequence

from phyg.methods.core.measurement import Measurement
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.periods import Swing
from phyg.methods.pendulum.words import X, Y, bob_sentence
from phyg.methods.trials import words as trials_words
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

_AMPLITUDE_SOURCES = {
    "rotation": phrase("the rotation rate"),
    "without_g": phrase("the acceleration along the arc"),
    "with_g": phrase("the tension in the string"),
    "one_column": phrase("a single column"),
    "option": phrase("the given angle of release"),
    "decay": phrase("the decrease of the period"),
}


def details(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum = measurement.details
    relation = say(
        "The measurand (the quantity to be measured) is g, the local acceleration of free fall. A "
        "body with radius of gyration R, whose centre of mass hangs L below the pivot, swings like "
        "a simple pendulum of length L_eq. Its period T is longer than T₀, the period at zero "
        "amplitude, by a factor F that depends on the amplitude θ₀. K is the complete elliptic "
        "integral of the first kind."
    )
    small = say(
        "As fractions of the bob's mass, b is the air that it displaces, β the air that moves with "
        "it, and μ the string. η describes the tilting of the bob where the string is tied."
    )
    followed = [swing for swing in pendulum.swings if isinstance(swing, Swing)]
    return [
        Paragraph(f"{relation} {small} {bob_sentence(pendulum.bob)}"),
        formula("g = 4π²·L_eq/T₀²"),
        formula("L_eq = (L·(1 + β + μ/3) + R²/L + η·R³/L²)/(1 − b + μ/2)"),
        formula("F = T/T₀ = (2/π)·K(sin²(θ₀/2)) ≈ 1 + θ₀²/16"),
        *(_swings(followed) if followed else _times(pendulum)),
        *_amplitude_corrections(followed),
        _length_corrections(pendulum),
        *trials_words.line_working(pendulum.line, X, Y),
    ]


def _swings(swings: Sequence[Swing]) -> list[Block]:
    lead = say(
        "A Fourier series is fitted to each cycle, and T comes from the slope of its phase against "
        "time. Only the longest free swing is used. The readings before and after it are left "
        "out, because the phone was at rest, handled or disturbed, or the cycle was incomplete."
    )
    if all(swing.signal_kind == "periods" for swing in swings):
        lead = say("T is the mean of the longest run of periods in which no passage was missed.")
    headers = [
        *(say("file"), say("θ₀ from"), say("from (s)"), say("to (s)"), say("cycles")),
        *("T (s)", "u(T) (s)", say("rms θ₀ (°)"), "u(θ₀)/θ₀", "ΔT (s)"),
    ]
    rows = [
        [
            swing.source or "",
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
    return [Paragraph(lead), Table(headers, rows, labels=2)]


def _times(pendulum: PendulumDetails) -> list[Block]:
    levels = pendulum.line.levels
    rows = []
    for trials, zero in zip(levels.members, levels.times, strict=True):
        period = statistics.fmean(pendulum.swings[i].period for i in trials)
        cells = (period, period / zero.value, zero.value)
        length = number(pendulum.lengths[trials[0]], ".4f")
        rows.append([length, *(number(cell, ".5f") for cell in cells)])
    return [Table(["L (m)", "T (s)", "F", "T₀ = T/F (s)"], rows, labels=0)]


def _amplitude_corrections(swings: Sequence[Swing]) -> list[Block]:
    lead = say(
        "F is averaged over the swing as it decays, and includes the slight slowing caused by "
        "damping."
    )
    blocks: list[Block] = [Paragraph(lead)] if swings else []
    for swing in swings:
        period, factor, zero = (
            number(value, ".6f") for value in (swing.period, swing.factor, swing.period_zero)
        )
        blocks.append(formula(f"T₀ = T/F = {period}/{factor} = {zero} s"))
    return blocks


def _length_corrections(pendulum: PendulumDetails) -> Table:
    bob, line = pendulum.bob, pendulum.line
    rows = []
    for trials, equivalent in zip(line.levels.members, line.distance, strict=True):
        length, radius = pendulum.lengths[trials[0]], bob.gyration.value
        cells = (
            *(length, radius**2 / length, bob.hinge.value * radius**3 / length**2),
            *(bob.buoyancy, bob.carried_air(length), bob.string.value * length / bob.mass),
            equivalent,
        )
        rows.append([number(cell, ".6f") for cell in cells])
    return Table(["L (m)", "R²/L (m)", "η·R³/L² (m)", "b", "β", "μ", "L_eq (m)"], rows, labels=0)
