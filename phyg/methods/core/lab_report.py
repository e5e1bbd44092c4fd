"""The written report on a measurement of g.

It opens with two pages that a first-year student can check with a calculator, and defend. The
full budget follows as an appendix.
"""

from collections.abc import Callable, Sequence
from typing import Any

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.procedure import Presentation
from phyg.methods.core.words import comparison_section
from phyg.report import numbers
from phyg.report.budgets import SMALL_SHARE, conclusion, folded, headline, label, small_terms
from phyg.report.cautions import Caution, warning_lines, warning_section
from phyg.report.document import Block, Heading, Paragraph, Place
from phyg.report.language import say


def lab_report(
    measurement: Measurement[Any],
    shown: Presentation[Any],
    urgent: Sequence[Caution],
    other_warnings: Sequence[Caution],
) -> list[Block]:
    def section(heading: str, part: Callable[[Any], list[Block]] | None) -> list[Block]:
        blocks = part(measurement) if part else []
        return [Heading(heading), *blocks] if blocks else []

    return [
        Place("aim"),
        Place("apparatus"),
        Place("procedure"),
        *section(say("Data"), shown.observations),
        Place("left_out"),
        *section(say("The textbook's answer"), shown.textbook),
        Place("figure"),
        *_result(measurement, shown, urgent),
        *comparison_section(measurement.reference, measurement.full, measurement.textbook),
        Place("conclusions"),
        Place("new_page"),
        Heading(say("Appendix: the full answer")),
        *(shown.working(measurement) if shown.working else []),
        *_budget(measurement, shown),
        *warning_section(other_warnings),
    ]


def _result(
    measurement: Measurement[Any], shown: Presentation[Any], urgent: Sequence[Caution]
) -> list[Block]:
    sentences = [say("This is the full answer. The appendix shows how it is calculated.")]
    if textbook := measurement.textbook:
        same = say(
            "At the same coverage, the textbook's answer is {result}.",
            result=numbers.stated(textbook.value, textbook.U, UNIT),
        )
        sentences += [same, shown.difference(measurement) if shown.difference else ""]
    result = headline("g", measurement.full)
    return [Heading(say("Result")), result, *warning_lines(urgent), Paragraph(" ".join(sentences))]


def _budget(measurement: Measurement[Any], shown: Presentation[Any]) -> list[Block]:
    """With the working of the terms that matter."""
    full, small = folded(measurement.full), small_terms(measurement.full)
    terms = shown.terms(measurement) if shown.terms else {}
    blocks: list[Block] = [Heading(say("Uncertainty budget"))]
    blocks += [block for row in full.components for block in terms.get(row.name, ())]
    if len(small) > 1:
        each = (f"{label(row.name, shown.components)} {numbers.figures(row.u)}" for row in small)
        text = say(
            "These terms each give less than {share:g} % of u_c², and are combined in one row. In "
            "m/s²: {terms}.",
            share=100 * SMALL_SHARE,
            terms="; ".join(each),
        )
        blocks.append(Paragraph(text))
    advice = [Paragraph(say(shown.advice(measurement.full)))] if shown.advice else []
    return [*blocks, *conclusion(full, shown.components), *advice]
