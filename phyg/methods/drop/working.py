"""The appendix of a report on a drop: from the data to the full value of g."""

import statistics

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.clocked import SOUND_SPEED
from phyg.methods.drop.impact import USUAL_LAG
from phyg.methods.drop.model import DropDetails
from phyg.methods.drop.signal import Fall
from phyg.methods.drop.words import each_fall, start_of
from phyg.methods.trials.words import line_working
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say


def details(measurement: Measurement[DropDetails]) -> list[Block]:
    drop, timer = measurement.details, measurement.details.line.timer
    relation = say(
        "The measurand (the quantity to be measured) is g, the local acceleration of free fall. "
        "From rest and in a vacuum, a body falls through the height h in the time t₀. The measured "
        "time t is corrected to give t₀."
    )
    return [
        Paragraph(relation),
        formula("h = g·t₀²/2"),
        *([] if timer else _felt(drop)),
        *(_heard(drop) if timer and timer.kind == "sound" else []),
        *(Paragraph(sentence) for sentence in start_of(drop.line)),
        *line_working(drop.line, "(t₀²/2 + v₀t₀/g)" if drop.line.speed else "t₀²/2", "h"),
    ]


def _felt(drop: DropDetails) -> list[Block]:
    lead = say(
        "The readings are rescaled to give the support n, which is 1 in the hand and 0 in free "
        "fall. The release is the mean time at which n fell, and w is the root mean square spread "
        "about that time. v is the hand's downward speed before the release, and D is the n that "
        "drag gives just before the impact. t runs from the release to the first contact; bounces "
        "are left out. It is lengthened by {lag:g} % of the time between readings, for the "
        "sensor's filter.",
        lag=100 * USUAL_LAG,
    )
    headers = [say("file"), say("release (s)"), say("impact (s)"), "w (s)", "v/g (s)", "D"]
    rows, working = [], []
    for fall, _, free in each_fall(drop):
        assert isinstance(fall, Fall)
        rows.append(
            [
                fall.source,
                numbers.stated(fall.release, fall.u_release),
                numbers.stated(fall.impact, fall.u_impact),
                number(fall.ramp, ".4f"),
                numbers.stated(fall.head_start, fall.u_head_start),
                numbers.stated(fall.drag, fall.u_drag),
            ]
        )
        time = fall.time + USUAL_LAG * fall.step
        t, drag, ramp, start, result = (
            number(x, ".5f") for x in (time, fall.drag, fall.ramp, fall.head_start, free.value)
        )
        line = f"t₀ = √({t}² × (1 − {drag}/6) + {ramp}² + 2 × {t} × ({start})) = {result} s"
        working.append(formula(line))
    model = formula("t₀² = t²·(1 − D/6) + w² + 2t·v/g")
    return [Paragraph(lead), Table(headers, rows), model, *working]


def _heard(drop: DropDetails) -> list[Block]:
    lead = say(
        "t runs from the sound of the release to that of the landing; later sounds are left out "
        "as bounces. The sounds travel at c = {c:g} m/s to a microphone at the height z.",
        c=SOUND_SPEED,
    )
    if drop.microphone is None:
        place = say("z was not given, so it is taken as h/2, where the two delays cancel.")
    else:
        place = f"z = {number(drop.microphone, 'g')} m."
    levels, working = drop.line.levels, []
    for trials, free in zip(levels.members, levels.times, strict=True):
        mean = statistics.fmean(drop.falls[i].time for i in trials)
        t, change, result = (number(x, ".5f") for x in (mean, free.value - mean, free.value))
        working.append(formula(f"t₀ = {t} + ({change}) = {result} s"))
    shown = [] if drop.microphone is None else working
    return [Paragraph(f"{lead} {place}"), formula("t₀ = t + (|h − z| − z)/c"), *shown]
