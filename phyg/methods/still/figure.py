"""The panels of a phone at rest: histogram, time series, Allan deviation and budget."""

import math

import numpy as np

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.resting.words import SENSOR_COMPONENTS
from phyg.methods.still.diagnostics import allan_curve, histogram
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import parts
from phyg.report import numbers
from phyg.report.budgets import budget_panel
from phyg.report.figures import thinned
from phyg.report.language import say
from phyg.report.panels import Curve, Histogram, Mark, Panel, Points, Rule, Stretches
from phyg.report.style import BLUE, GREEN, ORANGE, VERMILION

_OFF_SCALE = 4  # times the range of the readings kept; a knock further out is marked at the edge


def panels(measurement: Measurement[StillDetails]) -> list[Panel]:
    _, textbook, _ = parts(measurement)
    budgets = {say("textbook"): textbook, say("full"): measurement.full}
    budget = budget_panel(budgets, SENSOR_COMPONENTS)
    return [_histogram(measurement), _series(measurement), _allan(measurement), budget]


def _histogram(measurement: Measurement[StillDetails]) -> Panel:
    readings, _, still = parts(measurement)
    counts, edges = histogram(still.magnitude, readings.resolution)
    marks: list[Mark] = [Histogram(counts, edges, f"N = {readings.n}")]
    top = counts.max()
    if readings.s:
        z = np.linspace(-4, 4, 161)
        peak = readings.n * (edges[1] - edges[0]) / (readings.s * math.sqrt(2 * math.pi))
        normal = say("normal, s = {s} m/s²", s=numbers.figures(readings.s))
        marks.append(Curve(readings.mean + readings.s * z, peak * np.exp(-(z**2) / 2), normal))
        top = max(top, min(peak, 2 * top))
    mean = say("mean {mean}", mean=numbers.stated(readings.mean, readings.u_a, UNIT))
    marks.append(Curve([readings.mean] * 2, [0, top], mean, VERMILION, dashed=True))
    title, y = say("Readings: n ∝ exp(−(|a| − mean)²/2s²)"), say("n (readings per bin)")
    return Panel("histogram", title, f"|a| ({UNIT})", y, marks, y_range=(0, max(1.03 * top, 4)))


def _series(measurement: Measurement[StillDetails]) -> Panel:
    readings, _, still = parts(measurement)
    recording = measurement.recordings[0]
    per_second = 1.0 if recording.timed else recording.rate_hz
    shown = thinned(recording.magnitude)
    time, size, kept = recording.time[shown], recording.magnitude[shown], still.kept[shown]
    time = time * per_second
    low, high = still.magnitude.min(), still.magnitude.max()
    room = max(high - low, 2 * (readings.resolution or 0.001))
    low, high = max(size.min(), low - _OFF_SCALE * room), min(size.max(), high + _OFF_SCALE * room)
    on_scale, size = ~kept & (size >= low) & (size <= high), size.clip(low, high)
    above, below = (~kept & ~on_scale & (size == edge) for edge in (high, low))
    spans = [(d.start * per_second, d.end * per_second) for d in readings.dropped]
    marks: list[Mark] = [
        Points(time[kept], size[kept], say("used"), BLUE, "dot"),
        Points(time[on_scale], size[on_scale], "", VERMILION, "dot"),
        Points(time[above], size[above], "", VERMILION, "triangle-up"),
        Points(time[below], size[below], "", VERMILION, "triangle-down"),
        Stretches(spans, say("left out"), ORANGE),
        Rule("y", readings.mean, say("mean"), dashed=True),
    ]
    if measurement.reference and low < measurement.reference.value < high:
        marks.append(Rule("y", measurement.reference.value, say("local g"), GREEN))
    title = say("At rest: |a| = g, constant in time")
    if still.calibration:
        title = say("Before calibration: |a| is constant in time")
    x = "t (s)" if recording.timed else say("reading number")
    margin = 0.05 * max(high - low, room)
    y_range = (low - margin, high + margin)
    return Panel(
        "series", title, x, f"|a| ({UNIT})", marks, y_range=y_range, window=recording.timed
    )


def _allan(measurement: Measurement[StillDetails]) -> Panel:
    readings, _, still = parts(measurement)
    sizes, deviation = allan_curve(still.magnitude)
    if sizes.size < 2 or not (deviation > 0).all():
        return Panel("allan", say("The readings do not vary."), "", "", [], trivial=True)
    span = sizes / (readings.rate_hz or 1)
    marks: list[Mark] = [
        Curve(span, readings.s / np.sqrt(sizes), "s/√N"),
        Points(span, deviation, say("scatter of means (Allan deviation)")),
    ]
    x = say("averaging time τ (s)") if readings.rate_hz else say("N (readings averaged)")
    title = say("Averaging: u = s/√N for white noise")
    return Panel("allan", title, x, say("u of the mean (m/s²)"), marks, log="xy")
