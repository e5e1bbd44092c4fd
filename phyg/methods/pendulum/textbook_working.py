"""The first pages of a report on a pendulum: the data, and the textbook's working."""

from collections.abc import Sequence
from dataclasses import replace

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.periods import Lapped, Period, Swing
from phyg.methods.pendulum.words import COMPONENTS
from phyg.methods.trials import textbook_working as shared
from phyg.methods.trials.textbook import Series
from phyg.methods.trials.textbook_working import as_read, six
from phyg.methods.trials.words import differs, short_name
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say


def length_symbol(pendulum: PendulumDetails) -> str:
    return "L_eq" if pendulum.bob.kind == "rigid" else "L"


def difference(measurement: Measurement[PendulumDetails]) -> str:
    corrected = say("the bob's size and the air")
    if measurement.details.swings[0].amplitude_source != "unknown":
        corrected = say("the amplitude, the bob's size and the air")
    return differs(measurement, measurement.details.line, corrected, COMPONENTS)


def observations(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum = measurement.details
    swings, series = pendulum.swings, pendulum.textbook.series
    if isinstance(swings[0], Swing):
        return _recorded(pendulum)
    if len(swings) == 1 and isinstance(swings[0], Lapped):
        return _laps(swings[0], pendulum.lengths[0])
    counts = "; ".join(dict.fromkeys(number(one.count, "g") for one in series))
    lead = say(
        "Each time t is the duration of N = {counts} full swings, at the length L.", counts=counts
    )
    if pendulum.bob.kind == "rigid":
        lead += " " + say(
            "For this rigid body L_eq = L + R²/L, with R = {gyration:g} m.",
            gyration=pendulum.bob.gyration.value,
        )
    lengths = list(dict.fromkeys(pendulum.lengths))
    measured = [replace(one, distance=length) for one, length in zip(series, lengths, strict=True)]
    return [Paragraph(lead), *shared.times_taken(measured, "L")]


def _recorded(pendulum: PendulumDetails) -> list[Block]:
    lead = say("In each recording phyg counted N free swings, and measured their period T.")
    rows = [
        [
            short_name(swing.source or ""),
            length,
            number(swing.cycles, "g"),
            number(swing.period, ".5f"),
        ]
        for swing, length in zip(pendulum.swings, as_read(pendulum.lengths), strict=True)
    ]
    return [Paragraph(lead), *shared.shortened(Table([say("file"), "L (m)", "N", "T (s)"], rows))]


def _laps(laps: Lapped, length: float) -> list[Block]:
    lead = say(
        "The stopwatch was not stopped, and its time t was read after N swings. L = {length:g} m.",
        length=length,
    )
    return [Paragraph(lead), *shared.columns(["N", "t (s)"], laps.line.x, laps.line.y)]


def working(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum = measurement.details
    textbook, symbol = pendulum.textbook, length_symbol(pendulum)
    if textbook.budget is None:
        return shared.no_answer(textbook)
    if textbook.line:
        lead = say(
            "T² = (4π²/g)·{length}, where T is the mean period at each length.", length=symbol
        )
        headers = [f"{symbol} (m)", "T (s)", "T² (s²)"]
        periods = [one.time for one in textbook.series]
        return [
            Paragraph(lead),
            *shared.columns(headers, textbook.line.x, periods, textbook.line.y),
            *shared.line_sums(textbook.line, symbol, "T²", "s²/m"),
            *shared.from_the_slope(textbook.line, textbook.budget, "4π²/{p}"),
        ]
    (one,) = textbook.series
    g = f"4π² × {six(one.distance)}/{six(one.time)}² = {number(textbook.budget.value, '.4f')}"
    return [
        *_period(one, pendulum.swings),
        formula(f"g = 4π²·{symbol}/T² = {g} {UNIT}"),
        *shared.propagation(one, textbook.budget, symbol, "T" if one.count == 1 else "t"),
    ]


def _period(one: Series, swings: Sequence[Period]) -> list[Block]:
    if len(swings) == 1 and isinstance(swings[0], Lapped):
        lead = say("The period T is the slope p, so the zero of the clock does not matter.")
        return [*shared.line_sums(swings[0].line, "N", "t", "s"), Paragraph(lead)]
    if one.count == 1:
        return shared.mean_time(one, "T")
    period = f"T = t/N = {six(one.mean)}/{number(one.count, 'g')} = {six(one.time)} s"
    return [*shared.mean_time(one), formula(period)]
