"""The workspace and its results, as the page shows them."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from phyg.digits import as_text
from phyg.methods.core.command_line import command_line
from phyg.methods.core.record import Method
from phyg.methods.core.result import IMPOSSIBLE, Result, advice_of
from phyg.methods.core.words import verdict
from phyg.options import one_or_many
from phyg.report.budgets import totals
from phyg.report.document import Paragraph, Table
from phyg.report.language import say
from phyg.report.shown import view_of
from phyg.web.app.workspace import Item, Workspace
from phyg.web.phone_view import interval, result_data


def list_data(workspace: Workspace) -> list[dict[str, Any]]:
    """Every item, with its interval if it has one."""

    def row(item: Item) -> dict[str, Any]:
        result = item.analysis.result if item.analysis else None
        return {
            "id": item.id,
            "name": item.name,
            "method": say(item.method.label) if item.method else "",
            "full": result and interval(result.full),
            "reference": result and result.reference and result.reference.value,
        }

    return [row(item) for item in workspace.items()]


def item_data(item: Item, method: Method | None = None) -> dict[str, Any]:
    """What the page needs to ask about an item. `method` is the one being tried."""
    method, guess = method or item.method, item.guess
    options = {
        name: [as_text(one) for one in one_or_many(value)]
        for name, value in item.options.items()
        if not isinstance(value, Path)
    }
    return {
        "id": item.id,
        "names": [file.name for file in item.files],
        "simulated": item.simulated,
        "seen": say(guess.seen) if guess else "",
        "method": method and method.name,
        "options": options,
        "one_file": len(item.files) == 1 and item.files[0].path.is_file(),
    }


def result_view(item: Item, result: Result) -> dict[str, Any]:
    assert item.analysis and item.method
    blocks = view_of(result).summary()
    warnings = result.warnings
    reference, series = result.reference, item.analysis.highlights.series
    return {
        **result_data(item.analysis),
        "impossible": next((one["message"] for one in warnings if one["code"] == IMPOSSIBLE), None),
        "warnings": [one["message"] for one in warnings if one["code"] != IMPOSSIBLE],
        "verdict": reference and verdict(reference, result.full, result.basic).text,
        "agrees": reference and reference.agrees(result.full),
        "advice": advice_of(result),
        "tables": [asdict(block) for block in blocks if isinstance(block, Table)],
        "totals": None if result.basic else totals(result.full).text,
        "notes": [b.text for b in blocks if isinstance(b, Paragraph) and b.tone == "note"],
        "command": command_line(item.method, [file.name for file in item.files], result.options),
        "series": series and asdict(series),
    }
