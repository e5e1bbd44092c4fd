"""The panels of a pendulum: the swing, its decay and its phase, or the line through several."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.periods import Counted, Lapped, Swing
from phyg.methods.pendulum.textbook_working import length_symbol
from phyg.methods.trials import figure as shared
from phyg.methods.trials.figure import COLOURS, Plotted, cells_of
from phyg.report.figures import thinned
from phyg.report.language import say
from phyg.report.panels import Curve, Mark, Panel, Points, Rule
from phyg.report.style import BLUE, VERMILION

_SIGNALS = {"rotation": "ω (rad/s)", "acceleration": f"a ({UNIT})", "periods": "T (s)"}


def panels(measurement: Measurement[PendulumDetails]) -> list[Panel]:
    pendulum, line = measurement.details, measurement.details.line
    trials, symbol = _plotted(pendulum), length_symbol(pendulum)
    labels = (f"T² = (4π²/g)·{symbol}", f"{symbol} (m)", "T² (s²)")
    straight = shared.textbook_line(pendulum.textbook.line, trials, pendulum.lengths, labels)
    misfits = shared.residuals(line, pendulum.lengths, trials, "L")
    each = shared.each_g(line, trials)
    followed = [swing for swing in pendulum.swings if isinstance(swing, Swing)]
    if len(followed) == 1:
        return [_signal(followed[0]), _decay(followed), _phase(followed[0])]
    if followed:
        each = replace(each, trivial=line.x.size > 1)  # the line shows the same
        return shared.in_order(straight, each, misfits, _decay(followed))
    first = pendulum.swings[0]
    laps = _laps(first) if len(pendulum.swings) == 1 and isinstance(first, Lapped) else []
    return shared.in_order(straight, *laps, each, misfits)


def _plotted(pendulum: PendulumDetails) -> Plotted:
    swings = pendulum.swings
    cells = [cells_of(one.source, one.row) if isinstance(one, Counted) else [] for one in swings]
    lengths = [pendulum.bob.textbook_length(length) for length in pendulum.lengths]
    return Plotted(np.array(lengths), np.array([one.period**2 for one in swings]), cells)


def _laps(laps: Lapped) -> list[Panel]:
    counts, clock = np.array(laps.line.x), np.array(laps.line.y)
    fitted = laps.line.intercept + laps.period * counts
    cells = [cells_of(laps.source, row) for row in laps.rows]
    marks: list[Mark] = [
        Curve(counts, fitted, say("the textbook's line")),
        Points(counts, clock, say("measured"), cells=cells),
    ]
    misfits: list[Mark] = [Rule("y", 0), Points(counts, clock - fitted, cells=cells)]
    x = say("swings N")
    return [
        Panel("laps", "t = T·N + t₀", x, "t (s)", marks),
        Panel("lap_residuals", say("Measured − fitted"), x, say("residual (s)"), misfits),
    ]


def _signal(swing: Swing) -> Panel:
    shown = thinned(swing.signal)
    time, signal = swing.signal_time[shown], swing.signal[shown]
    used = (time >= swing.start) & (time <= swing.end)
    low, high = signal[used].min(), signal[used].max()
    room = (high - low) / 2 or high / 1000
    signal = signal.clip(low - room, high + room)  # a knock far off the scale is drawn at its edge
    marks = [
        Points(time[used], signal[used], say("used"), BLUE, "dot"),
        Points(time[~used], signal[~used], say("left out"), VERMILION, "dot"),
    ]
    title = say("Free swing: θ ≈ θ₀·cos(2πt/T)")
    if swing.signal_kind == "periods":
        title = say("The periods, as the light gate measured them")
    y = _SIGNALS.get(swing.signal_kind) or say("signal, smoothed")
    return Panel("series", title, "t (s)", y, marks)


def _decay(swings: Sequence[Swing]) -> Panel:
    named = 1 < len(swings) <= len(COLOURS)
    marks = [
        Points(one.time, np.degrees(one.amplitude), f"#{i + 1}" * named, COLOURS[i % len(COLOURS)])
        for i, one in enumerate(swings)
    ]
    top = 1.1 * max(math.degrees(swing.amplitude.max()) for swing in swings)
    title = say("Amplitude: T ≈ T₀·(1 + θ₀²/16)")
    return Panel("amplitude", title, "t (s)", "θ₀ (°)", marks, y_range=(0, top))


def _phase(swing: Swing) -> Panel:
    """How far the swing runs ahead of a steady clock of period T."""
    steady = swing.time - swing.time.mean()

    def lead(phase: Floats) -> Floats:
        turns = (phase - swing.phase.mean()) / (2 * np.pi)
        return np.asarray(1000 * (turns * swing.period - steady))

    marks: list[Mark] = [
        Points(swing.time, lead(swing.phase), say("measured")),
        Curve(swing.time, lead(swing.expected_phase), say("expected from the amplitude")),
    ]
    title = say("Phase: φ = 2πt/T, with T = {period:.5f} s", period=swing.period)
    return Panel("phase", title, "t (s)", "φ·T/2π − t (ms)", marks)
