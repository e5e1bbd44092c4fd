"""The first pages of a report on a drop: the data, and the textbook's working."""

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.drop.model import DropDetails
from phyg.methods.drop.words import COMPONENTS
from phyg.methods.trials import textbook_working as shared
from phyg.methods.trials.textbook_working import six
from phyg.methods.trials.words import differs
from phyg.report.document import Block, Paragraph, formula
from phyg.report.language import number, say


def difference(measurement: Measurement[DropDetails]) -> str:
    drop, corrected = measurement.details, ""
    if measurement.recordings:
        corrected = say("the slow release and drag")
    elif drop.line.delay:
        corrected = say("the timer's delay")
    elif drop.microphone is not None:
        corrected = say("the travel time of sound")
    return differs(measurement, drop.line, corrected, COMPONENTS)


def observations(measurement: Measurement[DropDetails]) -> list[Block]:
    lead = say("Each time t is the duration of one fall from the height h.")
    if measurement.recordings:
        lead = say(
            "The phone fell from the height h. Each time t is measured from its release to its "
            "first contact, which phyg found in the readings."
        )
    return [Paragraph(lead), *shared.times_taken(measurement.details.textbook.series, "h")]


def working(measurement: Measurement[DropDetails]) -> list[Block]:
    textbook = measurement.details.textbook
    if textbook.budget is None:
        return shared.no_answer(textbook)
    if line := textbook.line:
        lead = say("h = (g/2)·t², where t is the mean time at each height.")
        x, y, header, third = "t²", "h", "t² (s²)", line.x
        if measurement.details.line.speed:
            lead = say("With a starting speed, h/t = v₀ + (g/2)·t, where t is the mean time.")
            x, y, header, third = "t", "h/t", "h/t (m/s)", line.y
        heights = [one.distance for one in textbook.series]
        times = [one.time for one in textbook.series]
        return [
            Paragraph(lead),
            *shared.columns(["h (m)", "t (s)", header], heights, times, third),
            *shared.line_sums(line, x, y, UNIT),
            *shared.from_the_slope(line, textbook.budget, "2 × {p}"),
        ]
    (one,) = textbook.series
    g = f"2 × {six(one.distance)}/{six(one.time)}² = {number(textbook.budget.value, '.4f')}"
    return [
        *shared.mean_time(one),
        formula(f"g = 2h/t² = {g} {UNIT}"),
        *shared.propagation(one, textbook.budget, "h"),
    ]
