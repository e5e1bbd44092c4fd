"""The sitting and its results, as the page shows them."""

from dataclasses import asdict
from typing import Any

from phyg.methods.choice import METHODS
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.result import Result, advice_of
from phyg.methods.core.words import verdict
from phyg.methods.still.words import parts
from phyg.report import numbers
from phyg.report.budgets import totals
from phyg.report.document import Paragraph, Table
from phyg.report.figures import thinned
from phyg.report.language import say
from phyg.report.shown import view_of
from phyg.web.analysis import at_rest
from phyg.web.app.command_line import command_line, text_of
from phyg.web.app.sitting import Item, Sitting
from phyg.web.phone_view import interval, result_data


def list_data(sitting: Sitting) -> list[dict[str, Any]]:
    """Every item, with its interval if it has one."""

    def row(item: Item) -> dict[str, Any]:
        result = item.analysis.result if item.analysis else None
        return {
            "id": item.id,
            "name": item.name,
            "method": say(METHODS[item.method].label) if item.method else "",
            "full": result and interval(result.full),
            "reference": result and result.reference and result.reference.value,
        }

    return [row(item) for item in sitting.items()]


def item_data(item: Item, method: str | None = None) -> dict[str, Any]:
    """What the page needs to ask about an item. `method` is the one being tried."""
    method, guess = method or item.method, item.guess
    options = {
        name: [text_of(one) for one in (value if isinstance(value, list) else [value])]
        for name, value in item.options.items()
    }
    return {
        "id": item.id,
        "names": [file.name for file in item.files],
        "simulated": item.simulated,
        "seen": guess.seen if guess else "",
        "method": method,
        "options": options,
        "one_file": len(item.files) == 1 and item.files[0].path.is_file(),
    }


def result_view(item: Item, result: Result) -> dict[str, Any]:
    assert item.analysis and item.method
    blocks = view_of(result).summary()
    warnings = result.warnings
    reference = result.reference
    return {
        **result_data(item.analysis),
        "impossible": next(
            (one["message"] for one in warnings if one["code"] == "implausible"), None
        ),
        "warnings": [one["message"] for one in warnings if one["code"] != "implausible"],
        "verdict": reference and verdict(reference, result.full, result.basic).text,
        "agrees": reference and reference.agrees(result.full),
        "advice": advice_of(result),
        "tables": [asdict(block) for block in blocks if isinstance(block, Table)],
        "totals": None if result.basic else totals(result.full).text,
        "notes": [b.text for b in blocks if isinstance(b, Paragraph) and b.tone == "note"],
        "command": command_line(item.method, [file.name for file in item.files], item.options),
        **(_rest_view(result) if result.method == "still" else {}),
    }


def _rest_view(result: Result) -> dict[str, Any]:
    """The lab sheet's answer with its standard uncertainty, and the readings against time."""
    readings, basic, still = parts(at_rest(result))
    recording = result.recordings[0]
    shown = thinned(recording.magnitude, 3000)
    facts = [f"u_A = s/√N = {numbers.figures(readings.u_a)} {UNIT}"]
    if "resolution" in basic:
        facts.append(f"δ/√12 = {numbers.figures(basic['resolution'].u)} {UNIT}")
    return {
        "second": say("How steady the reading is (one u)"),
        "basic": numbers.stated(basic.value, basic.u, UNIT),
        "facts": " · ".join(fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in facts),
        "series": {
            "timed": recording.timed,
            "time": recording.time[shown],
            "size": recording.magnitude[shown],
            "kept": still.kept[shown],
        },
    }
