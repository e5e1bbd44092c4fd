"""g from a pendulum: g = 4π²·(L + R²/L)/T₀²."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.recording import Recording
from phyg.errors import InputError, Notice
from phyg.gum import Quantity, propagate, type_b
from phyg.methods.common import trials
from phyg.methods.common.checks import require_within
from phyg.methods.common.measurement import Measurement
from phyg.methods.pendulum.signal import Swing, find_swing

U_LENGTH = 0.003  # m; a tape, and a guess at where the centre of mass is
# A phone of 150 mm × 72 mm has R = 48, 43 or 21 mm, according to the axis it turns about.
GYRATION, U_GYRATION = 0.04, 0.01  # m
U_GIVEN_GYRATION = 0.03  # relative; a phone is not quite uniform
AIR = 7e-4  # buoyancy and the air that is dragged along, for a phone that swings edge first

_ROWS = ("length", "gyration", "timing", "amplitude", "unexplained", "clock", "air", "scatter")
_UNEXPLAINED_DOF = 4
_FEW_CYCLES = 10
_WIDE = math.radians(30)


@dataclass(frozen=True, eq=False)
class PendulumDetails:
    """One length, swing and period at zero amplitude for each recording."""

    swings: Sequence[Swing]
    lengths: Sequence[Quantity]
    periods_zero: Sequence[Quantity]
    gyration: Quantity
    line: trials.Line


def g_from_swing(length: float, period: float) -> float:
    """g = 4π²·L/T², for a simple pendulum at zero amplitude."""
    return 4 * math.pi**2 * length / period**2


def check_options(
    count: int,
    lengths: Sequence[float],
    lengths_u: Sequence[float],
    gyration: float | None,
    amplitude: float | None,
) -> None:
    trials.check_count(count)
    for length in trials.one_each("length", lengths, count):
        require_within("length", length, 0.03, 20, "m")
    for length, u in zip(
        trials.one_each("length", lengths, count),
        trials.one_each("length_u", lengths_u or [0], count),
        strict=True,
    ):
        require_within("length_u", u, 0, length / 4, "m")
    require_within("gyration", gyration, 0, 2, "m")
    require_within("amplitude", amplitude, 0.1, 90, "°")


def measure_pendulum(
    recordings: Sequence[Recording],
    lengths: Sequence[float],
    lengths_u: Sequence[float] = (),
    gyration: float | None = None,
    amplitude: float | None = None,
    coverage: float | None = None,
    k: float | None = None,
) -> Measurement[PendulumDetails]:
    """See `phyg.pendulum` for the options, and docs/pendulum.md for the model."""
    count = len(recordings)
    measured = trials.distances(
        trials.one_each("length", lengths, count),
        trials.one_each("length_u", lengths_u or [U_LENGTH], count),
    )
    if gyration is None:
        radius = Quantity(GYRATION, U_GYRATION, unit="m")
    else:
        radius = Quantity(gyration, U_GIVEN_GYRATION * gyration, unit="m")
    release = None if amplitude is None else math.radians(amplitude)
    swings = [
        find_swing(recording, _equivalent(length.value, radius.value), release)
        for recording, length in zip(recordings, measured, strict=True)
    ]
    periods = _periods_zero(swings)
    line = _fit(periods, measured, radius)
    full = trials.grouped_budget(line.g, _ROWS, coverage, k)

    notices = trials.common_notices(recordings, full)
    for swing in swings:
        notices += _notices(swing, full.relative_u, amplitude)
    if line.inconsistent:
        notices.append(Notice("inconsistent", {"chi2": line.chi2, "dof": line.dof}))
    return Measurement(
        method="pendulum",
        source=trials.source_of([recording.source for recording in recordings]),
        full=full,
        notices=tuple(notices),
        recordings=tuple(recordings),
        details=PendulumDetails(swings, measured, periods, radius, line),
    )


def _equivalent(length: float, gyration: float, error: float = 0.0) -> float:
    """The simple pendulum of the same period, plus the constant `error` of `length`."""
    return length + gyration**2 / (length - error)


def _periods_zero(swings: Sequence[Swing]) -> list[Quantity]:
    """The clock is one for all swings, and so is the error of the amplitudes' scale."""
    clock, scale = Quantity(1, trials.U_CLOCK), Quantity(0, 1)

    def period_zero(swing: Swing) -> Quantity:
        def model(timing: float, amplitude: float, unexplained: float, clock: float) -> float:
            return clock * (timing + unexplained) / (swing.factor + amplitude * swing.u_factor)

        inputs = {
            "timing": Quantity(swing.period, swing.u_period, swing.dof, unit="s", type="A"),
            "amplitude": scale,
            "unexplained": Quantity(0, swing.unexplained, _UNEXPLAINED_DOF, unit="s", type="A"),
            "clock": clock,
        }
        return propagate(model, inputs, unit="s")

    return [period_zero(swing) for swing in swings]


def _fit(periods: Sequence[Quantity], lengths: Sequence[Quantity], radius: Quantity) -> trials.Line:
    """L + R²/L against T₀²/4π², which is 1/g for a length of 1 m.

    With several lengths, the intercept is their constant error.
    """
    air = type_b.rectangular(1, AIR)
    x = [
        propagate(lambda t, air: air / g_from_swing(1.0, t), {"t": period, "air": air})
        for period in periods
    ]
    several = len({length.value for length in lengths}) > 1
    shortest, error = min(length.value for length in lengths), 0.0
    for _ in range(2 if several else 1):  # R²/L needs the true L, which the first fit gives
        equivalents = [
            propagate(_equivalent, {"length": length, "gyration": radius, "error": error})
            for length in lengths
        ]
        line = trials.fit_trials(x, equivalents, intercept=several)
        error = min(line.intercept.value, shortest / 2) if line.intercept else 0.0
    if several and line.g.relative_u > 0.25:
        raise InputError(
            "lengths_too_close",
            "These lengths and periods fix the slope only to {percent:.0f} %. Check that the "
            "lengths are in the order of the files, and let them differ by 20 cm or more.",
            percent=100 * line.g.relative_u,
        )
    return line


def _notices(swing: Swing, relative_u: float, amplitude: float | None) -> list[Notice]:
    notices, source = [], swing.source
    first = math.degrees(swing.amplitude[0])
    if swing.cycles < _FEW_CYCLES:
        notices.append(Notice("few_cycles", {"source": source, "cycles": swing.cycles}))
    if swing.amplitude[0] > _WIDE:
        notices.append(Notice("wide_swing", {"source": source, "degrees": first}))
    if 2 * swing.unexplained / swing.period > max(2e-4, 0.1 * relative_u):
        percent = 100 * abs(swing.change) / swing.period
        notices.append(Notice("period_changes", {"source": source, "percent": percent}))
    if swing.amplitude_source == "one_column":
        notices.append(Notice("amplitude_rough", {"source": source}))
    if amplitude is not None and swing.amplitude_source != "option":
        notices.append(Notice("amplitude_measured", {"source": source, "degrees": first}))
    return notices
