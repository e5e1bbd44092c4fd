"""A result as the app's page shows it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from phyg.gum import Budget
from phyg.methods.consensus.model import TOO_WIDE
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference
from phyg.methods.core.result import (
    IMPOSSIBLE,
    SAID_FIRST,
    Result,
    advice_of,
    difference_of,
    highlights_of,
)
from phyg.report import numbers
from phyg.report.budgets import SMALL_SHARE, budget_table, small_terms, totals
from phyg.report.document import Block, Paragraph, Table
from phyg.report.language import say
from phyg.report.shown import Shown, view_of
from phyg.web.phone_view import coverage, fact_text, stated


def result_view(result: Shown) -> dict[str, Any]:
    """A measurement of g has `answers` and a `budget`. Anything else has its `summary`."""
    view = view_of(result)
    blocks = [block for block in view.summary() if _is_for_a_page(block)]
    if not isinstance(result, Result):
        warnings = [one["message"] for one in view.warnings]
        return {"summary": _blocks_data(blocks), "working": [], "warnings": warnings}
    said = (*SAID_FIRST, IMPOSSIBLE)  # above, with the answers
    details = [one for one in blocks if not isinstance(one, Paragraph) or one.tone != "result"]
    return {
        "answers": _answers(result),
        "budget": _budget(result),
        "summary": [],
        "working": _blocks_data(details),
        "warnings": [one["message"] for one in view.warnings if one["code"] not in said],
    }


def _is_for_a_page(block: Block) -> bool:
    if isinstance(block, Paragraph):
        return bool(block.text) and block.tone != "warning"
    return isinstance(block, Table)


def _blocks_data(blocks: Sequence[Block]) -> list[dict[str, Any]]:
    return [
        {"text": block.text, "tone": block.tone, "glosses": block.glosses}
        if isinstance(block, Paragraph)
        else asdict(block)
        for block in blocks
    ]


def _answers(result: Result) -> dict[str, Any]:
    full, textbook, reference = result.full, result.textbook, result.reference
    budgets = {"full": full, "textbook": textbook}
    return {
        "full": f"g = {stated(full)}",
        "coverage": say("± U, with {coverage}", coverage=coverage(full)),
        "textbook": textbook and f"g = {numbers.stated(textbook.value, textbook.u, UNIT)}",
        "facts": _facts(result),
        "agreement": {
            name: _agreement(reference, budget, budget is full)
            for name, budget in budgets.items()
            if reference and budget
        },
        "verdict": say("Local g is {g}.", g=numbers.stated(reference.value, reference.u, UNIT))
        if reference
        else say("Give your latitude to compare with local g."),
        "difference": difference_of(result),
        "advice": advice_of(result),
        "assumed": _warnings(result, SAID_FIRST),
        "impossible": _warnings(result, [IMPOSSIBLE]),
    }


def _warnings(result: Result, codes: Sequence[str]) -> str:
    return " ".join(one["message"] for one in result.warnings if one["code"] in codes)


def _facts(result: Result) -> list[str]:
    """Under the textbook's answer, with what went into it if the method offers that."""
    figure, words = highlights_of(result).figure, say("± u, as a calculator gives it")
    is_the_answer = figure and result.textbook and figure.value == result.textbook.value
    return [words, *map(fact_text, figure.facts if figure and is_the_answer else ())]


def _agreement(reference: Reference, budget: Budget, is_full: bool) -> dict[str, Any]:
    z = f"z = {numbers.figures(reference.z(budget))}".replace(" ", "\N{NO-BREAK SPACE}")
    if is_full and reference.agrees(budget) and TOO_WIDE * budget.value < budget.U:
        return {"agrees": None, "words": say("too wide to test against local g ({z})", z=z)}
    if reference.agrees(budget):
        return {"agrees": True, "words": say("agrees with local g ({z})", z=z)}
    return {"agrees": False, "words": say("does NOT agree with local g ({z})", z=z)}


def _budget(result: Result) -> dict[str, Any]:
    """The largest term first, and the small ones apart."""
    full, small = result.full, small_terms(result.full)
    table = budget_table(full, result._presentation.components)
    rows = sorted(zip(full.components, table.rows, strict=True), key=lambda pair: -pair[0].u)
    terms = [({"cells": cells, "share": full.share(row)}, row in small) for row, cells in rows]
    return {
        "table": {"headers": table.headers, "labels": table.labels},
        "large": [term for term, is_small in terms if not is_small],
        "small": [term for term, is_small in terms if is_small],
        "small_words": say(
            "Terms under {share:g} %: {count}", share=100 * SMALL_SHARE, count=len(small)
        ),
        "totals": totals(full).text,
    }
