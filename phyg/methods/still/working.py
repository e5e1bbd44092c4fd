"""The written report on a phone at rest, with every step in the user's own numbers."""

from phyg.methods.calibration.constants import Applied
from phyg.methods.core.measurement import UNIT, Measurement, Readings
from phyg.methods.resting.words import ORIGINS, resolution_working, textbook_result
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import REASONS, parts, provenance
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say

_MOST_STRETCHES = 6  # that are listed; the data must leave room on their page


def _result(value: float) -> str:
    return f"{numbers.figures(value)} {UNIT}"


def observations(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, _, _ = parts(measurement)
    text = say(
        "The measurand (the quantity to be measured) is g, the local acceleration of free fall. An "
        "accelerometer at rest reads a vector of length g. Of {total} readings, N = {n} were used.",
        total=readings.n_total,
        n=readings.n,
    )
    return [Paragraph(text), formula("|a| = √(a_x² + a_y² + a_z²)"), *_excluded(readings)]


def _excluded(readings: Readings) -> list[Block]:
    if not readings.dropped:
        return [Paragraph(say("Nothing was left out."))]
    longest = sorted(readings.dropped, key=lambda d: -d.n)[:_MOST_STRETCHES]
    rows = [
        [say(REASONS[d.reason]), number(d.start, ".2f"), number(d.end, ".2f"), str(d.n)]
        for d in sorted(longest, key=lambda d: d.start)
    ]
    lead = say("These stretches were left out:")
    if len(longest) < len(readings.dropped):
        lead = say("{count} stretches were left out. The longest:", count=len(readings.dropped))
    headers = [say("reason"), say("from (s)"), say("to (s)"), say("readings")]
    return [Paragraph(lead), Table(headers, rows)]


def textbook(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, answer, _ = parts(measurement)
    s = numbers.figures(readings.s, 3)
    lead = say(
        "The mean of |a| is {mean:.6f} m/s², and the experimental standard deviation is s = {s} "
        "m/s². The uncertainty of the mean is of Type A (found from the scatter of the readings):",
        mean=readings.mean,
        s=s,
    )
    return [
        Paragraph(lead),
        formula(f"u_A = s/√N = {s}/√{readings.n} = {_result(readings.u_a)}"),
        *(resolution_working(readings.resolution) if readings.resolution else []),
        *textbook_result(answer),
    ]


def details(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, _, still = parts(measurement)
    terms = f"{number(readings.mean, '.6f')} − {number(still.norm_bias, '.6f')}"
    if applied := still.calibration:
        sign = "−" if applied.correction < 0 else "+"
        terms += f" {sign} {number(abs(applied.correction), '.6f')}"
    return [
        *provenance(measurement),
        *_relation(measurement),
        Paragraph(
            say("Correction: noise in the horizontal directions increases |a|, on average by b.")
        ),
        formula(
            f"b = (σ_1² + σ_2²)/(2g) = {numbers.figures(still.sideways_variance, 3)}/"
            f"(2 × {number(readings.mean, '.3f')}) = {_result(still.norm_bias)}"
        ),
        *(_correction(applied) if applied else []),
        formula(f"g = {terms} = {number(measurement.full.value, '.6f')} {UNIT}"),
    ]


def _relation(measurement: Measurement[StillDetails]) -> list[Block]:
    if measurement.details.calibration:
        text = say(
            "The mean of |a| is corrected for the bias b that noise adds, and by c for the "
            "sensor's offset and gain, which a calibration gives."
        )
        return [Paragraph(text), formula(say("g = mean of |a| − b + c"))]
    text = say(
        "The mean of |a| is corrected for the bias b that noise adds. The sensor's offset and "
        "gain error are estimated as zero, but are uncertain."
    )
    return [Paragraph(text), formula(say("g = (mean of |a| − b − offset)/(1 + gain error)"))]


def _correction(applied: Applied) -> list[Block]:
    lead = say(
        "Correction: each reading a becomes f = S⁻¹·(a − offset), where S has the calibration's "
        "gains on its diagonal and its cross-axis terms off the diagonal. The mean reading is "
        "({vector}) m/s².",
        vector="; ".join(number(x, ".4f") for x in applied.mean),
    )
    working = say("c = mean of |f| − mean of |a| = {c:.6f} m/s²", c=applied.correction)
    from phyg.methods.calibration.words import parameter_table  # it loads the fit and the poses

    return [Paragraph(lead), parameter_table(applied.constants), formula(working)]


def terms(measurement: Measurement[StillDetails]) -> dict[str, list[Block]]:
    readings, _, still = parts(measurement)
    full, errors = measurement.full, still.errors
    s, n_eff = numbers.figures(readings.s, 3), number(readings.n_eff, ".1f")
    repeatability = say(
        "Repeatability, Type A. Neighbouring readings may be correlated. From their "
        "autocorrelation, the readings are equivalent to N_eff = {n_eff} independent ones:",
        n_eff=n_eff,
    )
    of_the_mean = (
        f"u = s·√((N − 1)/(N·(N_eff − 1))) = {s} × √({readings.n - 1}/({readings.n} × "
        f"({n_eff} − 1))) = {_result(full['repeatability'].u)}"
    )
    drift = say(
        "Drift, Type A: the means of {blocks:.0f} successive blocks spread by u = {u} "
        "more than their own noise explains.",
        blocks=full["drift"].dof + 1,
        u=_result(full["drift"].u),
    )
    offset = say(
        "Offset, Type B: u = {u} ({origin}).",
        u=_result(errors.offset.u),
        origin=say(ORIGINS[errors.offset.origin]),
    )
    gain = say(
        "Gain, Type B: u = {relative} × {g:.3f} m/s² = {u} ({origin}).",
        relative=numbers.percent(errors.gain.u),
        g=full.value,
        u=_result(full["gain"].u),
        origin=say(ORIGINS[errors.gain.origin]),
    )
    return {
        "repeatability": [Paragraph(repeatability), formula(of_the_mean)],
        "drift": [Paragraph(drift)],
        "resolution": resolution_working(readings.resolution or 0.0),
        "offset": [
            Paragraph(offset),
            *(_correlation(still.calibration) if still.calibration else []),
        ],
        "gain": [Paragraph(gain)],
        "calibration_drift": _later_drift(still.calibration) if still.calibration else [],
    }


def _correlation(applied: Applied) -> list[Block]:
    text = say(
        "Offset and gain come from one fit. They are correlated, with r = {r:.3f}, and count as "
        "one component in the degrees of freedom.",
        r=applied.r,
    )
    return [Paragraph(text)]


def _later_drift(applied: Applied) -> list[Block]:
    u = _result(applied.drift.u)
    if applied.drift.origin == "user":
        drift = say("Later drift, since the calibration, Type B: u = {u} (as given).", u=u)
    else:
        drift = say("Later drift, since the calibration, Type B: u = {u} (the default).", u=u)
    return [Paragraph(drift)]
