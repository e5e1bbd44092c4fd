"""g from a phone at rest: the mean of |a|, with the basic budget and the full one."""

from dataclasses import dataclass

from phyg.acquisition.recording import Floats, Recording
from phyg.errors import Notice
from phyg.gum import Component, combine, series, type_a, type_b
from phyg.methods.calibration.constants import Applied, Constants, apply, doubts
from phyg.methods.core.measurement import UNIT, Measurement, Readings
from phyg.methods.core.reference import is_impossible
from phyg.methods.resting import sensor
from phyg.methods.resting.checks import require_accelerometer, require_axes
from phyg.methods.resting.lattice import lattice_step
from phyg.methods.resting.rest import Mask, spans
from phyg.methods.still.diagnostics import diagnose
from phyg.methods.still.signal import oscillation_notices, select


@dataclass(frozen=True, eq=False)
class StillDetails:
    """`sideways_variance` is σ⊥1² + σ⊥2², from which comes the `norm_bias` taken off the mean."""

    kept: Mask
    magnitude: Floats
    sideways_variance: float
    norm_bias: float
    errors: sensor.SensorErrors
    calibration: Applied | None = None


def g_at_rest(mean: float, norm_bias: float) -> float:
    """g = mean of |a| − b, where b is what noise across the vertical adds to |a|."""
    return mean - norm_bias


def measure_still(
    recording: Recording,
    *,
    start: float | None = None,
    end: float | None = None,
    keep_all: bool = False,
    resolution: float | None = None,
    offset: float | None = None,
    gain: float | None = None,
    calibration: Constants | None = None,
    coverage: float | None = None,
    k: float | None = None,
) -> Measurement[StillDetails]:
    """See `phyg.analyze` for the options, and docs/reference/accelerometer.md for the budgets."""
    require_accelerometer(recording)
    if calibration:
        require_axes(recording)
    step = lattice_step(recording.values)
    selection = select(recording, step, start, end, keep_all)
    kept = selection.kept
    magnitude = recording.magnitude[kept]
    step = step or lattice_step(recording.values[kept])
    delta, delta_source = sensor.choose_resolution(resolution, step, recording)

    plain, correlated = type_a.independent(magnitude), type_a.correlated(magnitude)
    # A strong drift also lowers n_eff, so it is partly counted twice. That errs on the safe side.
    drift, drift_dof = series.drift(magnitude)
    sideways = sensor.sideways_variance(recording, kept)
    norm_bias = sideways / (2 * plain.mean) if plain.mean else 0.0
    g = g_at_rest(plain.mean, norm_bias)

    steps = [] if delta is None else [_resolution_component(delta)]
    basic = [Component("repeatability", "A", plain.u, plain.dof), *steps]
    own = [
        Component("repeatability", "A", correlated.u, correlated.dof),
        Component("drift", "A", drift, drift_dof),
        *steps,
    ]
    # Only the full budget knows of a calibration: the step and the basic one stay the raw sensor's.
    applied = apply(calibration, recording.values[kept], offset, gain) if calibration else None
    if applied:
        errors = applied.errors
        full = applied.budget(g + applied.correction, own, coverage, k)
    else:
        errors = sensor.sensor_errors(recording.device, step, offset, gain)
        rows = [*own, errors.offset_component(), errors.gain_component(g)]
        full = combine(g, rows, unit=UNIT, coverage=coverage, k=k)
    readings = Readings(
        n_total=len(recording),
        n=plain.n,
        mean=plain.mean,
        s=plain.s,
        u_a=plain.u,
        n_eff=correlated.n_eff,
        resolution=delta,
        resolution_source=delta_source,
        rate_hz=recording.rate_hz if recording.timed else None,
        kept=tuple(
            (float(recording.time[first]), float(recording.time[stop - 1]))
            for first, stop in spans(kept)
        ),
        dropped=selection.dropped,
    )
    notices = [*recording.notices, *selection.notices, *diagnose(magnitude, readings, drift)]
    notices += oscillation_notices(recording, kept)
    if delta is None:
        notices.append(Notice("resolution_unknown"))
    if not recording.has_axes:
        notices.append(Notice("magnitude_only"))
    if is_impossible(full):
        notices.append(Notice("implausible", {"g": full.value}))
    if calibration:
        notices += doubts(calibration, recording.device, step, full)
    textbook = combine(plain.mean, basic, unit=UNIT, coverage=coverage, k=k)
    return Measurement(
        method="still",
        source=recording.source,
        full=full,
        basic=textbook,
        textbook=textbook,
        readings=readings,
        notices=tuple(notices),
        recordings=(recording,),
        details=StillDetails(kept, magnitude, sideways, norm_bias, errors, applied),
    )


def _resolution_component(step: float) -> Component:
    return Component("resolution", "B", type_b.resolution(step), distribution="rectangular")
