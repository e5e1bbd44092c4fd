"""The written report on a phone at rest, with every step in the user's own numbers."""

from dataclasses import replace

from phyg.gum import Budget
from phyg.methods.calibration.constants import Applied
from phyg.methods.calibration.words import parameter_table
from phyg.methods.core.measurement import UNIT, Measurement, Readings
from phyg.methods.resting.words import ORIGINS, SENSOR_COMPONENTS
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import REASONS, STEP_SOURCES, parts, provenance
from phyg.report import numbers
from phyg.report.budgets import budget_table, combination, conclusion, standard_result
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say

_MOST_STRETCHES = 40


def details(measurement: Measurement[StillDetails]) -> list[Block]:
    return [
        *provenance(measurement),
        Heading(say("Measurand and relation")),
        *_relation(measurement),
        *_readings(measurement),
        *_basic(measurement),
        *_full(measurement),
    ]


def _relation(measurement: Measurement[StillDetails]) -> list[Block]:
    if measurement.details.calibration:
        text = say(
            "The measurand is g, the local acceleration of free fall. An accelerometer at "
            "rest reads a vector of that length. The mean of its length |a| is corrected for "
            "the bias b that noise adds, and by c for the sensor's offset and gain, which a "
            "calibration gives."
        )
        relation = say("g = mean of |a| − b + c")
    else:
        text = say(
            "The measurand is g, the local acceleration of free fall. An accelerometer at "
            "rest reads a vector of that length. The mean of its length |a| is corrected for "
            "the bias b that noise adds; the sensor's offset and gain error are estimated "
            "as zero, but are uncertain."
        )
        relation = say("g = (mean of |a| − b − offset)/(1 + gain error)")
    return [Paragraph(text), formula("|a| = √(a_x² + a_y² + a_z²)"), formula(relation)]


def _result(value: float) -> str:
    return f"{numbers.figures(value)} {UNIT}"


def _readings(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, _, _ = parts(measurement)
    text = say(
        "Of {total} readings, N = {n} were used. Their mean is {mean:.6f} m/s², and their "
        "experimental standard deviation is s = {s} m/s².",
        total=readings.n_total,
        n=readings.n,
        mean=readings.mean,
        s=numbers.figures(readings.s, 3),
    )
    return [Heading(say("Readings")), Paragraph(text), *_excluded(readings)]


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


def _basic(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, basic, _ = parts(measurement)
    s = numbers.figures(readings.s, 3)
    blocks: list[Block] = [
        Heading(say("Basic budget: how steady the reading is")),
        Paragraph(say("Repeatability, Type A, as if the readings were independent:")),
        formula(f"u_A = s/√N = {s}/√{readings.n} = {_result(readings.u_a)}"),
    ]
    if readings.resolution and readings.resolution_source:
        lead = say(
            "Resolution, Type B, rectangular, with the sensor's step δ ({origin}):",
            origin=say(STEP_SOURCES[readings.resolution_source]),
        )
        step, u = numbers.figures(readings.resolution, 3), basic["resolution"].u
        blocks += [Paragraph(lead), formula(f"u_B = δ/√12 = {step}/√12 = {_result(u)}")]
    return [*blocks, *conclusion(basic, SENSOR_COMPONENTS)]


def _full(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, _, still = parts(measurement)
    full, mean = measurement.full, number(readings.mean, ".6f")
    s, n_eff = numbers.figures(readings.s, 3), number(readings.n_eff, ".1f")
    terms = f"{mean} − {number(still.norm_bias, '.6f')}"
    if applied := still.calibration:
        sign = "−" if applied.correction < 0 else "+"
        terms += f" {sign} {number(abs(applied.correction), '.6f')}"
    return [
        Heading(say("Full budget: what is known about g")),
        Paragraph(say("Correction: noise across the vertical lengthens |a|, on average by b.")),
        formula(
            f"b = (σ_1² + σ_2²)/(2g) = {numbers.figures(still.sideways_variance, 3)}/"
            f"(2 × {number(readings.mean, '.3f')}) = {_result(still.norm_bias)}"
        ),
        *(_correction(applied) if applied else []),
        formula(f"g = {terms} = {number(full.value, '.6f')} {UNIT}"),
        Paragraph(
            say(
                "Repeatability, Type A. By their autocorrelation, the readings are worth "
                "N_eff = {n_eff} independent ones:",
                n_eff=n_eff,
            )
        ),
        formula(
            f"u = s·√((N − 1)/(N·(N_eff − 1))) = {s} × √({readings.n - 1}/({readings.n} × "
            f"({n_eff} − 1))) = {_result(full['repeatability'].u)}"
        ),
        Paragraph(
            say(
                "Drift, Type A: the means of {blocks:.0f} successive blocks spread by u = {u} "
                "more than their own noise explains.",
                blocks=full["drift"].dof + 1,
                u=_result(full["drift"].u),
            )
        ),
        *_sensor(measurement),
        *(_calibrated_combination(full, applied) if applied else _combination(full)),
    ]


def _combination(full: Budget) -> list[Block]:
    lead = Paragraph(say("The components are taken as uncorrelated."))
    return [lead, *conclusion(full, SENSOR_COMPONENTS)]


def _correction(applied: Applied) -> list[Block]:
    lead = say(
        "Correction: each reading a becomes f = S⁻¹·(a − offset), where S has the calibration's "
        "gains on its diagonal and its cross-axis terms beside it. The mean reading is "
        "({vector}) m/s².",
        vector="; ".join(number(x, ".4f") for x in applied.mean),
    )
    working = say("c = mean of |f| − mean of |a| = {c:.6f} m/s²", c=applied.correction)
    return [Paragraph(lead), parameter_table(applied.constants), formula(working)]


def _calibrated_combination(full: Budget, applied: Applied) -> list[Block]:
    u = _result(applied.drift.u)
    if applied.drift.origin == "user":
        drift = say("Later drift, since the calibration, Type B: u = {u} (as given).", u=u)
    else:
        drift = say("Later drift, since the calibration, Type B: u = {u} (the default).", u=u)
    lead = say(
        "Offset and gain come from one fit. They are correlated, and count as one component "
        "below. The others are taken as uncorrelated."
    )
    a, b = (numbers.figures(full[name].u, 3) for name in ("offset", "gain"))
    both = applied.together(full.value)
    pair = f"u = √({a}² + {b}² + 2 × ({number(applied.r, '.3f')}) × {a} × {b}) = {_result(both.u)}"
    rows = (*(row for row in full.components if row.name not in ("offset", "gain")), both)
    return [
        Paragraph(drift),
        budget_table(full, SENSOR_COMPONENTS),
        Paragraph(lead),
        formula(pair),
        *combination(replace(full, components=rows, correlations=())),
        standard_result(full),
    ]


def _sensor(measurement: Measurement[StillDetails]) -> list[Block]:
    full, errors = measurement.full, measurement.details.errors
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
    return [Paragraph(offset), Paragraph(gain)]
