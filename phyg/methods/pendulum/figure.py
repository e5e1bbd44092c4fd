"""The figure for a pendulum: the swing, its decay and its phase, or the line through several."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.periods import Swing
from phyg.methods.pendulum.words import COMPONENTS, X, Y
from phyg.methods.trials.figure import COLOURS, draw_each_g, draw_line, draw_residuals, panels
from phyg.report.figures import lab_ticks, legend_above, thinned
from phyg.report.language import say
from phyg.report.style import BLUE, VERMILION, Axes, Figure

_SIGNALS = {"rotation": "ω (rad/s)", "acceleration": f"a ({UNIT})", "periods": "T (s)"}


def draw(figure: Figure, measurement: Measurement[PendulumDetails]) -> None:
    pendulum, line = measurement.details, measurement.details.line
    followed = [swing for swing in pendulum.swings if isinstance(swing, Swing)]
    if len(pendulum.swings) == 1 and not followed:
        draw_line(panels(figure, measurement, COMPONENTS, 1)[0], line, X, Y)
        return
    first, second, third = panels(figure, measurement, COMPONENTS)
    if len(pendulum.swings) == 1:
        _signal(first, followed[0])
        _decay(second, followed)
        _phase(third, followed[0])
        return
    draw_line(first, line, X, Y)
    if followed:
        _decay(second, followed)
    else:
        draw_each_g(second, line, "4π²·L_eq/T₀²")
    draw_residuals(third, line, Y)


def _signal(axes: Axes, swing: Swing) -> None:
    axes.set_label("series")
    shown = thinned(swing.signal)
    time, signal = swing.signal_time[shown], swing.signal[shown]
    used = (time >= swing.start) & (time <= swing.end)
    low, high = signal[used].min(), signal[used].max()
    room = (high - low) / 2 or high / 1000
    signal = signal.clip(low - room, high + room)  # a knock far off the scale is drawn at its edge
    for where, colour, label in ((used, BLUE, say("used")), (~used, VERMILION, say("left out"))):
        axes.plot(time[where], signal[where], ".", color=colour, ms=2, label=label, rasterized=True)
    axes.set_ylim(signal.min() - 0.1 * room, signal.max() + 0.6 * room)
    axes.set(xlabel="t (s)", ylabel=_SIGNALS.get(swing.signal_kind) or say("signal, smoothed"))
    if swing.signal_kind == "periods":
        axes.set_title(say("The periods, as the gate measured them"))
    else:
        axes.set_title(say("Free swing: θ ≈ θ₀·cos(2πt/T)"))
    axes.legend(loc="upper left", ncols=2, markerscale=3)
    lab_ticks(axes)


def _decay(axes: Axes, swings: Sequence[Swing]) -> None:
    axes.set_label("amplitude")
    for i, swing in enumerate(swings):
        colour = COLOURS[i % len(COLOURS)]
        axes.plot(
            swing.time, np.degrees(swing.amplitude), "o", color=colour, ms=3, label=f"#{i + 1}"
        )
    axes.set(xlabel="t (s)", ylabel="θ₀ (°)")
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    axes.set_title(say("Amplitude: T ≈ T₀·(1 + θ₀²/16)"))
    if 1 < len(swings) <= len(COLOURS):
        axes.legend(loc="upper right", ncols=len(swings), columnspacing=0.6, handletextpad=0)
    lab_ticks(axes)


def _phase(axes: Axes, swing: Swing) -> None:
    """How far the swing runs ahead of a steady clock of period T."""
    axes.set_label("phase")
    steady = swing.time - swing.time.mean()

    def lead(phase: Floats) -> Floats:
        turns = (phase - swing.phase.mean()) / (2 * np.pi)
        return np.asarray(1000 * (turns * swing.period - steady))

    axes.plot(swing.time, lead(swing.phase), "o", color=BLUE, ms=3, label=say("measured"))
    expected = say("expected from the amplitude")
    axes.plot(swing.time, lead(swing.expected_phase), "k", linewidth=1, label=expected)
    axes.set(xlabel="t (s)", ylabel="φ·T/2π − t (ms)")
    axes.set_title(say("Phase: φ = 2πt/T, with T = {period:.5f} s", period=swing.period))
    legend_above(axes, ncols=2)
    lab_ticks(axes)
