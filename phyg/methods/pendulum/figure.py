"""The panels of a pendulum: the swing, its decay and its phase, or the line through several."""

import math
from collections.abc import Sequence

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.periods import Swing
from phyg.methods.pendulum.words import X, Y
from phyg.methods.trials.figure import COLOURS, line_panels
from phyg.report.figures import thinned
from phyg.report.language import say
from phyg.report.panels import Curve, Mark, Panel, Points
from phyg.report.style import BLUE, VERMILION

_SIGNALS = {"rotation": "ω (rad/s)", "acceleration": f"a ({UNIT})", "periods": "T (s)"}


def panels(measurement: Measurement[PendulumDetails]) -> list[Panel]:
    pendulum = measurement.details
    followed = [swing for swing in pendulum.swings if isinstance(swing, Swing)]
    if not followed:
        return line_panels(pendulum.line, X, Y, "4π²·L_eq/T₀²")
    if len(followed) == 1:
        return [_signal(followed[0]), _decay(followed), _phase(followed[0])]
    return [*line_panels(pendulum.line, X, Y), _decay(followed)]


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
        title = say("The periods, as the gate measured them")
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


draw = panels
