"""How a fall that was tracked is shown: its summary, its report and its JSON."""

import math
import statistics
from typing import Any

import numpy as np

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.drop.tracked.model import U_DRAG, USUAL_TERMINAL_SPEED, Flight, TrackedDetails
from phyg.methods.trials.terms import Term, clock_term, worked
from phyg.methods.trials.textbook_working import columns, shortened, six
from phyg.methods.trials.words import short_name
from phyg.report import numbers
from phyg.report.budgets import standard_result
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say

Tracked = Measurement[TrackedDetails]


def findings(measurement: Tracked) -> list[Block]:
    tracked = measurement.details
    scale = say(
        "The uncertainty of the scale is taken as u = {u}. Give {option.scale_u} if you know it "
        "better.",
        u=numbers.percent(tracked.scale_u),
    )
    notes = [say("A parabola is fitted to each flight, and a is its acceleration."), _used(tracked)]
    return [*_flights(tracked), Paragraph(" ".join([*notes, _drag(tracked), scale]), "note")]


def _used(tracked: TrackedDetails) -> str:
    total = sum(track.time.size for track in {one.track for one in tracked.flights})
    used = sum(one.time.size for one in tracked.flights)
    if used == total:
        return say("All {total} positions were used.", total=total)
    return say(
        "Of {total} positions, {used} were used. The others are from before the release, from the "
        "impacts or from the last small bounces.",
        total=total,
        used=used,
    )


def _drag(tracked: TrackedDetails) -> str:
    if not tracked.drag:
        return say(
            "The flights show no drag, so the result is not corrected for it. Its possible effect "
            "is included in the budget."
        )
    speed = math.sqrt(statistics.fmean(tracked.corrected) / tracked.drag)
    return say(
        "The flights show drag, with a terminal speed of {speed:.0f} m/s. The result is corrected "
        "for it.",
        speed=speed,
    )


def _flights(tracked: TrackedDetails) -> list[Block]:
    rows = [
        [
            short_name(one.source),
            *(number(one.time[i], ".3f") for i in (0, -1)),
            str(one.time.size),
            number(one.vertical, ".3f"),
            numbers.figures(one.u_plain),
        ]
        for one in tracked.flights
    ]
    headers = [say("file"), say("from (s)"), say("to (s)"), "n", f"a ({UNIT})", f"u ({UNIT})"]
    return shortened(Table(headers, rows))


def difference(measurement: Tracked) -> str:
    return say(
        "The full answer differs because it takes into account the scale of the positions and "
        "drag, which the scatter about a parabola cannot show."
    )


def observations(measurement: Tracked) -> list[Block]:
    tracked, first = measurement.details, measurement.details.flights[0]
    lead = say("y is the height of the body at the time t.")
    if len(tracked.flights) > 1:
        return [Paragraph(f"{lead} {_used(tracked)}")]
    table = columns(["t (s)", "y (m)"], first.time.tolist(), (-first.depth).tolist())
    return [Paragraph(f"{lead} {_used(tracked)}"), *table]


def textbook(measurement: Tracked) -> list[Block]:
    flights, answer = measurement.details.flights, measurement.textbook
    assert answer
    lead = say(
        "The parabola y = y₀ + v₀·t − a·t²/2 is fitted by least squares, like a trend line of "
        "order 2 in a spreadsheet. t starts at the first point of the flight."
    )
    if len(flights) == 1:
        return [Paragraph(lead), *_parabola(flights[0]), standard_result(answer)]
    s, n = numbers.figures(answer.u * math.sqrt(len(flights)), 3), len(flights)
    mean = say("g is the mean of a over the {n} flights: {g:.4f} m/s².", n=n, g=answer.value)
    return [
        Paragraph(lead),
        *_flights(measurement.details),
        Paragraph(mean),
        formula(f"u = s/√n = {s}/√{n} = {numbers.figures(answer.u)} {UNIT}"),
        standard_result(answer),
    ]


def _parabola(one: Flight) -> list[Block]:
    u = say(
        "The residuals have s = {s} m, from which the fit gives u(a) = {u} m/s².",
        s=numbers.figures(one.s),
        u=numbers.figures(one.u_plain),
    )
    half = six(one.vertical / 2)
    return [
        formula(f"y₀ = {number(-one.start, '.4f')} m, v₀ = {number(-one.speed, '.4f')} m/s"),
        formula(f"g = a = 2 × {half} = {number(one.vertical, '.4f')} {UNIT}"),
        Paragraph(u),
    ]


def working(measurement: Tracked) -> list[Block]:
    tracked = measurement.details
    lead = say(
        "The measurand (the quantity to be measured) is g, the local acceleration of free fall. "
        "|a| includes the part that appears on another axis if the camera is tilted. Drag slows "
        "the body by D·v², and changes a by c·D. The flights are weighted by their uncertainties."
    )
    rows = [
        [str(i + 1), *(number(x, ".4f") for x in (one.acceleration, one.per_drag, g, one.u))]
        for i, (one, g) in enumerate(zip(tracked.flights, tracked.corrected, strict=True))
    ]
    headers = ["#", f"|a| ({UNIT})", "c (m²/s²)", f"|a| − c·D ({UNIT})", f"u ({UNIT})"]
    g = number(measurement.full.value, ".4f")
    return [
        Paragraph(f"{lead} {_drag(tracked)}"),
        Table(headers, rows),
        formula(f"D = {number(tracked.drag, '.3g')} 1/m, g = {g} {UNIT}"),
    ]


def terms(measurement: Tracked) -> dict[str, list[Block]]:
    tracked = measurement.details
    scale = say(
        "Scale, Type B: u = {u}. A ruler 4 cm behind a fall that is filmed from 2 m gives 2 %.",
        u=numbers.percent(tracked.scale_u),
    )
    drag = say(
        "Drag, Type B: not corrected. u is its effect on a ball whose terminal speed is "
        "{speed:g} m/s.",
        speed=USUAL_TERMINAL_SPEED,
    )
    if tracked.drag:
        drag = say("Drag, Type B: the noise of D, and {part:g} % of it.", part=100 * U_DRAG)
    scatter = say(
        "Scatter, Type A: from the residuals, with their correlation taken into account, and from "
        "any disagreement between the flights."
    )
    each: dict[str, Term] = {"scale": (scale, tracked.scale_u), "drag": (drag, tracked.u_drag)}
    return worked(measurement.full, each | {"scatter": (scatter, None), "clock": clock_term()})


def data(measurement: Tracked) -> dict[str, Any]:
    tracked = measurement.details
    falls = [
        {
            "source": one.source,
            "height": float(np.ptp(one.depth)),
            "time": float(np.ptp(one.time)),
            "start": float(one.time[0]),
            "end": float(one.time[-1]),
            "n": one.time.size,
            "speed": one.speed,
            "acceleration": one.acceleration,
            "acceleration_u": one.u,
        }
        for one in tracked.flights
    ]
    return {"falls": falls, "fit": None, "timer": None, "drag": tracked.drag}
