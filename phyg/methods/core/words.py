"""Words that several methods share: the answer, and the comparison with local g."""

from collections.abc import Iterable
from typing import Any

from phyg.acquisition.recording import Recording, provenance_of
from phyg.gum import Budget
from phyg.methods.core.measurement import TYPED_TIMES, UNIT, Measurement
from phyg.methods.core.reference import Reference
from phyg.report import numbers
from phyg.report.budgets import headline, z_working
from phyg.report.document import Block, Heading, Paragraph, Source
from phyg.report.figures import caption
from phyg.report.language import say

_USUAL_LIMIT = 3  # of z; students are taught that a larger one never agrees


def sources_of(recordings: Iterable[Recording]) -> list[Source]:
    return [
        Source(one.source, one.sha256, one.device.name, provenance_of(one)) for one in recordings
    ]


def known_about_g(full: Budget) -> Paragraph:
    meaning = say("what is known about g ({p})", p=numbers.probability(full.p))
    return Paragraph(f"g = {numbers.stated(full.value, full.U, UNIT)}", "result", glosses=[meaning])


def answers(full: Budget) -> list[Block]:
    """g with U, and under it the standard uncertainty that U was made from."""
    meaning = say("one u; the ± above is U = {k:.2f}·u", k=full.k)
    standard = Paragraph(f"u = {numbers.uncertainty(full.u, UNIT)}", glosses=[meaning])
    return [known_about_g(full), standard]


def by_the_textbook(textbook: Budget, symbol: str = "g", *more: str) -> Paragraph:
    answer = f"{symbol} = {numbers.stated(textbook.value, textbook.u, UNIT)}"
    return Paragraph(answer, glosses=[say("the textbook's answer (one u)"), *more])


def compared(measurement: Measurement[object]) -> list[Block]:
    reference = measurement.reference
    return [verdict(reference, measurement.full, measurement.textbook)] if reference else []


def legend() -> Paragraph:
    text = say("u: standard uncertainty, ν: degrees of freedom, U = k·u_c, z = difference/u")
    return Paragraph(text, "note")


def figure_title(measurement: Measurement[object]) -> str:
    source = measurement.source.replace(TYPED_TIMES, say("typed times"))
    return f"{caption(source, 50)}:  {headline('g', measurement.full).text}"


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


def verdict(reference: Reference, full: Budget, textbook: Budget | None = None) -> Paragraph:
    """Plainly, whether each answer agrees with local g."""
    sentences = [say("Local g is {g}.", g=numbers.stated(reference.value, reference.u, UNIT))]
    z = _z(reference, full)
    if textbook is None and reference.agrees(full):
        sentences.append(say("The result agrees with it (z = {z}).", z=z))
    elif textbook is None:
        sentences.append(say("The result does NOT agree with it (z = {z}).", z=z))
    elif reference.agrees(full):
        sentences.append(say("The full answer agrees with it (z = {z}).", z=z))
    else:
        sentences.append(say("The full answer does NOT agree with it (z = {z}).", z=z))
    if textbook and reference.agrees(textbook):
        sentences.append(say("The textbook's answer agrees (z = {z}).", z=_z(reference, textbook)))
    elif textbook:
        sentences.append(
            say("The textbook's answer does NOT agree (z = {z}).", z=_z(reference, textbook))
        )
    for budget in (full, textbook):
        if budget and _USUAL_LIMIT < abs(reference.z(budget)) <= budget.k:
            sentences.append(
                say("With so few readings, z may be as large as k = {k:.1f}.", k=budget.k)
            )
            break
    return Paragraph(" ".join(sentences))


def comparison_section(
    reference: Reference | None, full: Budget, textbook: Budget | None = None
) -> list[Block]:
    """The comparison in a written report, with its working."""
    if reference is None:
        return []
    if reference.latitude is None:
        origin = say("The reference value was given by the user, and is taken as exact.")
    else:
        origin = say(
            "The reference is WGS84 normal gravity at latitude {latitude:g}° and {altitude:g} m. "
            "Its uncertainty includes local variations of gravity.",
            latitude=reference.latitude,
            altitude=reference.altitude,
        )
    return [
        Heading(say("Comparison with local g")),
        Paragraph(f"{origin} {say('A result agrees with the reference if |z| is at most k.')}"),
        z_working("g", full, reference.value, reference.u),
        verdict(reference, full, textbook),
    ]


def _z(reference: Reference, budget: Budget) -> str:
    return numbers.figures(reference.z(budget))
