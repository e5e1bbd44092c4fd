"""Words that several methods share: the comparison with local g, and the sensor's errors."""

from collections.abc import Iterable, Mapping
from typing import Any

from phyg.acquisition.recording import Recording, provenance_of
from phyg.gum import Budget
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.reference import Reference
from phyg.report import numbers
from phyg.report.budgets import budget_table, headline, largest_component, totals, z_working
from phyg.report.document import Block, Heading, Paragraph, Source, spaced
from phyg.report.figures import caption
from phyg.report.language import phrase, say

SENSOR_COMPONENTS = {
    "repeatability": phrase("repeatability"),
    "drift": phrase("drift"),
    "resolution": phrase("resolution"),
    "offset": phrase("offset"),
    "gain": phrase("gain"),
    "calibration_drift": phrase("later drift"),
}
ORIGINS = {
    "iphone": phrase("the default for an uncalibrated iPhone"),
    "any_phone": phrase("the default for an uncalibrated phone"),
    "user": phrase("as given"),
    "calibration": phrase("from the covariance of the calibration"),
}


def sources_of(recordings: Iterable[Recording]) -> list[Source]:
    return [
        Source(one.source, one.sha256, one.device.name, provenance_of(one)) for one in recordings
    ]


def summary_around(
    measurement: Measurement[object], own: list[Block], names: Mapping[str, str], advice: str
) -> list[Block]:
    """The answers; the comparison with local g; the method's own blocks; the budget; the advice."""
    full = measurement.full
    budget: list[Block] = [budget_table(full, names), totals(full), legend()]
    return spaced(answers(full), compared(measurement), own, budget, [Paragraph(advice)])


def known_about_g(full: Budget) -> Paragraph:
    meaning = say("what is known about g ({p})", p=numbers.probability(full.p))
    return Paragraph(f"g = {numbers.stated(full.value, full.U, UNIT)}", "result", glosses=[meaning])


def answers(full: Budget) -> list[Block]:
    """g with U, and under it the standard uncertainty that U was made from."""
    meaning = say("one u; the ± above is U = {k:.2f}·u", k=full.k)
    standard = Paragraph(f"u = {numbers.uncertainty(full.u, UNIT)}", glosses=[meaning])
    return [known_about_g(full), standard]


def compared(measurement: Measurement[object]) -> list[Block]:
    reference = measurement.reference
    return [verdict(reference, measurement.full, measurement.basic)] if reference else []


def legend() -> Paragraph:
    text = say("u: standard uncertainty, ν: degrees of freedom, U = k·u_c, z = difference/u")
    return Paragraph(text, "note")


def advice_on(full: Budget, sentences: Mapping[str, str]) -> str:
    """What limits the result, and what would improve it."""
    return say(sentences[largest_component(full)])


def figure_title(measurement: Measurement[object]) -> str:
    return f"{caption(measurement.source, 50)}:  {headline('g', measurement.full).text}"


def reference_data(
    reference: Reference | None, full: Budget, basic: Budget | None = None
) -> dict[str, Any] | None:
    if reference is None:
        return None
    return {
        "value": reference.value,
        "u": reference.u,
        "latitude": reference.latitude,
        "altitude": reference.altitude,
        "z": reference.z(full),
        "agrees": reference.agrees(full),
        "z_basic": reference.z(basic) if basic else None,
        "agrees_basic": reference.agrees(basic) if basic else None,
    }


def verdict(reference: Reference, full: Budget, basic: Budget | None = None) -> Paragraph:
    """Plainly, whether each budget agrees with local g."""
    sentences = [say("Local g is {g}.", g=numbers.stated(reference.value, reference.u, UNIT))]
    z = _z(reference, full)
    if basic is None and reference.agrees(full):
        sentences.append(say("The result agrees with it (z = {z}).", z=z))
    elif basic is None:
        sentences.append(say("The result does NOT agree with it (z = {z}).", z=z))
    elif reference.agrees(full):
        sentences.append(say("The full budget agrees with it (z = {z}).", z=z))
    else:
        sentences.append(say("The full budget does NOT agree with it (z = {z}).", z=z))
    if basic and reference.agrees(basic):
        sentences.append(say("The basic budget agrees (z = {z}).", z=_z(reference, basic)))
    elif basic:
        sentences.append(say("The basic budget does NOT agree (z = {z}).", z=_z(reference, basic)))
    return Paragraph(" ".join(sentences))


def comparison_section(
    reference: Reference | None, full: Budget, basic: Budget | None = None
) -> list[Block]:
    """The comparison in a written report, with its working."""
    if reference is None:
        return []
    if reference.latitude is None:
        origin = say("The reference value was given by the user, and is taken as exact.")
    else:
        origin = say(
            "The reference is WGS84 normal gravity at latitude {latitude:g}° and {altitude:g} m. "
            "Its uncertainty allows for local anomalies.",
            latitude=reference.latitude,
            altitude=reference.altitude,
        )
    return [
        Heading(say("Comparison with local g")),
        Paragraph(f"{origin} {say('A result agrees with it if |z| is at most k.')}"),
        z_working("g", full, reference.value, reference.u),
        verdict(reference, full, basic),
    ]


def _z(reference: Reference, budget: Budget) -> str:
    return numbers.figures(reference.z(budget))
