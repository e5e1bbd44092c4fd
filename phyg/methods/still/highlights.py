"""What the pages show of a phone at rest beside g, and how that follows a live phone."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.coverage_options import coverage_in
from phyg.gum import combine
from phyg.methods.core.highlights import Fact, Highlights, KeyFigure, Spread
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.procedure import SoFar
from phyg.methods.still import END, START
from phyg.methods.still.diagnostics import histogram
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import parts
from phyg.options import Given
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.live.tally import Running

_SIZES = 40  # at which s/√N is drawn


def highlights(measurement: Measurement[StillDetails]) -> Highlights:
    readings, _, still = parts(measurement)
    counts, edges = histogram(still.magnitude, readings.resolution)
    return Highlights(
        _steadiness(measurement),
        spread=Spread(counts.tolist(), edges.tolist(), _falling(still.magnitude)),
    )


def _steadiness(measurement: Measurement[StillDetails]) -> KeyFigure:
    readings, basic, _ = parts(measurement)
    facts = [Fact("N", readings.n), Fact("s", readings.s, UNIT, 2)]
    facts.append(Fact("u_A = s/√N", readings.u_a, UNIT, 2))
    if "resolution" in basic:
        facts.append(Fact("δ/√12", basic["resolution"].u, UNIT, 2))
    return KeyFigure(phrase("The textbook's answer (one u)"), basic.value, basic.u, UNIT, facts)


def _falling(values: Floats) -> list[tuple[int, float]]:
    sizes = {round(n) for n in np.geomspace(min(10, values.size), values.size, _SIZES).tolist()}
    return [(n, float(values[:n].std(ddof=1)) / math.sqrt(n)) for n in sorted(sizes)]


def brought_up_to_date(so_far: SoFar, now: "Running", given: Given) -> SoFar | None:
    """An earlier result with a capture's running N, mean and s, which cost nothing to keep.

    The other components hardly move, and wait for the next full analysis. The running figures
    know nothing of a time window. They may also be of another pose, if the phone was picked up.
    """
    measurement, shown = so_far
    old, basic, _ = parts(measurement)
    shift = now.mean - old.mean
    windowed = given.has(START) or given.has(END)
    if windowed or now.n <= old.n or abs(shift) > max(old.s, old.resolution or 0):
        return None
    total = old.n_total + now.n - old.n
    rows = [replace(basic.components[0], u=now.u_a, dof=now.n - 1), *basic.components[1:]]
    coverage, k = coverage_in(given)
    textbook = combine(now.mean, rows, unit=UNIT, coverage=coverage, k=k)
    measurement = replace(
        measurement,
        readings=replace(old, n_total=total, n=now.n, mean=now.mean, s=now.s, u_a=now.u_a),
        basic=textbook,
        textbook=textbook,
        full=replace(measurement.full, value=measurement.full.value + shift),
    )
    falling = [*((n, u_a) for n, _, u_a in now.trace), (now.n, now.u_a)]
    seconds, spread = shown.seconds * total / old.n_total, Spread(now.counts, now.edges, falling)
    return measurement, Highlights(_steadiness(measurement), seconds=seconds, spread=spread)
