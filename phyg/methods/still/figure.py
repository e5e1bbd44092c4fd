"""The figure for a phone at rest: histogram, time series, Allan deviation and budget."""

import math

import numpy as np

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.words import figure_title
from phyg.methods.resting.words import SENSOR_COMPONENTS
from phyg.methods.still.diagnostics import allan_curve, histogram
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import parts
from phyg.report import numbers
from phyg.report.figures import draw_budget, lab_ticks, legend_above, thinned
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, ORANGE, SKY, VERMILION, Axes, Figure


def draw(figure: Figure, measurement: Measurement[StillDetails]) -> None:
    _, basic, _ = parts(measurement)
    figure.suptitle(figure_title(measurement))
    # Fixed margins: an automatic layout would draw the whole figure twice.
    figure.subplots_adjust(0.085, 0.075, 0.975, 0.895, wspace=0.27, hspace=0.36)
    counts, series, allan, budget = (
        figure.add_subplot(2, 2, place, label=name)
        for place, name in enumerate(("histogram", "series", "allan", "budget"), start=1)
    )
    _histogram(counts, measurement)
    _series(series, measurement)
    _allan(allan, measurement)
    draw_budget(budget, {say("basic"): basic, say("full"): measurement.full}, SENSOR_COMPONENTS)


def _histogram(axes: Axes, measurement: Measurement[StillDetails]) -> None:
    readings, _, still = parts(measurement)
    counts, edges = histogram(still.magnitude, readings.resolution)
    axes.stairs(counts, edges, fill=True, color=SKY, label=f"N = {readings.n}")
    top = counts.max()
    if readings.s:
        z = np.linspace(-4, 4, 161)
        peak = readings.n * (edges[1] - edges[0]) / (readings.s * math.sqrt(2 * math.pi))
        curve = say("normal, s = {s} m/s²", s=numbers.figures(readings.s))
        axes.plot(readings.mean + readings.s * z, peak * np.exp(-(z**2) / 2), "k", label=curve)
        top = max(top, min(peak, 2 * top))
    mean = say("mean {mean}", mean=numbers.stated(readings.mean, readings.u_a, UNIT))
    axes.vlines(readings.mean, 0, top, color=VERMILION, linestyle="--", label=mean)
    axes.set(
        xlabel=f"|a| ({UNIT})", ylabel=say("n (readings per bin)"), ylim=(0, max(1.03 * top, 4))
    )
    axes.set_title(say("Readings: n ∝ exp(−(|a| − mean)²/2s²)"))
    legend_above(axes)
    lab_ticks(axes)


def _series(axes: Axes, measurement: Measurement[StillDetails]) -> None:
    readings, _, still = parts(measurement)
    recording = measurement.recordings[0]
    per_second = 1.0 if recording.timed else recording.rate_hz
    shown = thinned(recording.magnitude)
    time, size, kept = recording.time[shown], recording.magnitude[shown], still.kept[shown]
    time = time * per_second

    # Scale to the readings that were kept; a knock far off the scale is marked at the edge.
    low, high = still.magnitude.min(), still.magnitude.max()
    room = max(high - low, 2 * (readings.resolution or 0.001))
    low, high = max(size.min(), low - 4 * room), min(size.max(), high + 4 * room)
    dot = 1.5 if shown.size > 1000 else 4
    axes.plot(time[kept], size[kept], ".", color=BLUE, ms=dot, label=say("used"), rasterized=True)
    for where, marker, y in (
        (~kept & (size >= low) & (size <= high), ".", size),
        (size > high, "^", np.full(size.size, high)),
        (size < low, "v", np.full(size.size, low)),
    ):
        off_scale = marker != "."
        axes.plot(
            time[where],
            y[where],
            marker,
            color=VERMILION,
            ms=3 if off_scale else dot,
            rasterized=True,
        )
    if readings.dropped:
        bands = [(d.start * per_second, (d.end - d.start) * per_second) for d in readings.dropped]
        axes.broken_barh(
            bands,
            (0, 1),
            transform=axes.get_xaxis_transform(),
            color=ORANGE,
            alpha=0.25,
            label=say("left out"),
        )
    axes.axhline(readings.mean, color="k", linewidth=0.8, linestyle="--", label=say("mean"))
    margin = max(high - low, room)
    axes.set_ylim(low - 0.05 * margin, high + 0.22 * margin)
    reference = measurement.reference
    if reference and low < reference.value < high:
        axes.axhline(reference.value, color=GREEN, linewidth=1.2, label=say("local g"))
    axes.set(xlabel="t (s)" if recording.timed else say("reading number"), ylabel=f"|a| ({UNIT})")
    axes.set_title(
        say("Before calibration: |a| is constant in time")
        if still.calibration
        else say("At rest: |a| = g, constant in time")
    )
    axes.legend(loc="upper left", ncols=4, markerscale=3, columnspacing=1, handlelength=1.4)
    lab_ticks(axes)


def _allan(axes: Axes, measurement: Measurement[StillDetails]) -> None:
    readings, _, still = parts(measurement)
    sizes, deviation = allan_curve(still.magnitude)
    axes.set_title(say("Averaging: u = s/√N for white noise"))
    if not (deviation > 0).all():
        axes.text(0.5, 0.5, say("The readings do not vary."), ha="center")
        axes.set_axis_off()
        return
    span = sizes / (readings.rate_hz or 1)
    axes.loglog(span, readings.s / np.sqrt(sizes), "k", linewidth=1, label="s/√N")
    axes.loglog(span, deviation, "o", color=BLUE, ms=4, label=say("Allan deviation"))
    axes.set_xlabel(
        say("averaging time τ (s)") if readings.rate_hz else say("N (readings averaged)")
    )
    axes.set_ylabel(say("u of the mean (m/s²)"))
    axes.legend(loc="lower left")
    lab_ticks(axes)
