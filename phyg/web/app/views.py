"""The workspace and its measurements, as the page shows them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from phyg.acquisition.stored.app_folder import Kept, Version
from phyg.acquisition.stored.results import checked_result
from phyg.acquisition.tables.choices import READING
from phyg.errors import InputError
from phyg.methods.core.catalogue import glossary, methods
from phyg.methods.core.command_line import command_line
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.record import Method
from phyg.report import numbers
from phyg.report.audiences import Page
from phyg.report.document import StudentText
from phyg.report.language import addressing, explain, say
from phyg.report.panels import panel_data
from phyg.report.shown import view_of
from phyg.sentences import OptionName
from phyg.web.app import tables
from phyg.web.app.folder import WorkFolder
from phyg.web.app.live import can_add_to
from phyg.web.app.outcome import Outcome, outcome_of
from phyg.web.app.results import result_view
from phyg.web.app.tools import TOOLS, Analyser, Tool
from phyg.web.app.workspace import Workspace
from phyg.web.forms import field_data, method_data
from phyg.web.grid import GridData, is_unfinished
from phyg.web.offers import column_offers, offers
from phyg.web.server import error_data

PARTS = ("title", "author", "aim", "apparatus", "procedure", "conclusions")  # of a report
REASON = "reason "  # and a key of `Version.left_out`: the name of that piece of writing


def analysers_data() -> list[dict[str, Any]]:
    """All that the page offers to do with data."""

    def tool_data(tool: Tool) -> dict[str, Any]:
        fields = [field_data(option) for option in tool.options]
        words = {"label": say(tool.label), "summary": say(tool.summary)}
        return {"name": tool.name, **words, "fields": fields, "is_tool": True}

    own = [method_data(method, method.options) for method in methods().values()]
    return [*(one | {"is_tool": False} for one in own), *map(tool_data, TOOLS)]


def list_data(workspace: Workspace, hidden: int | None) -> list[dict[str, Any]]:
    """From what was stored, so that nothing is measured to show it."""
    analysers: list[Analyser] = [*methods().values(), *TOOLS]
    labels = {one.name: say(one.label) for one in analysers}

    def row(number: int, item: Kept | InputError) -> dict[str, Any]:
        if isinstance(item, InputError):
            return {"id": number, "removed": False, "damaged": explain(item)}
        method, figures = labels.get(item.now.method, ""), _stored_figures(item)
        shown = {"id": number, "name": item.now.name, "removed": item.removed}
        if figures:
            return shown | {"headline": figures["full"]["text"], "method": method, **figures}
        return shown | {"headline": method or say("no result yet")}

    return [row(number, item) for number, item in workspace.items().items() if number != hidden]


def _stored_figures(item: Kept) -> dict[str, Any] | None:
    try:
        result = checked_result(item.result, "")
        value, expanded = result["full"]["value"], result["full"]["U"]
        full = {"value": value, "U": expanded, "text": numbers.stated(value, expanded, UNIT)}
        return {"full": full, "reference": result["reference"] and result["reference"]["value"]}
    except (LookupError, TypeError, ValueError):  # it has none, or one that was edited by hand
        return None


def measurement_data(workspace: Workspace, number: int) -> dict[str, Any]:
    """All that the page shows of one measurement."""
    outcome, folder = workspace.outcome(number), workspace.folder
    version = workspace.item(number).now
    grid = tables.grid_of(version, outcome, folder)
    own = {option.name: option for option in outcome.analyser.options} if outcome.analyser else {}
    known = glossary()
    with addressing(Page(replace(known, options={**known.options, **own}))):  # its fields' labels
        return {
            "item": item_data(workspace, number, outcome, grid),
            "result": outcome.result and _result_data(version, outcome, grid, folder),
            "refusal": _refusal_data(outcome, grid),
            "offers": _offers(version, outcome, grid, folder),
        }


def item_data(
    workspace: Workspace, number: int, outcome: Outcome, grid: GridData | None
) -> dict[str, Any]:
    kept, analyser = workspace.item(number), outcome.analyser
    version, files = kept.now, workspace.folder.files_of(kept.now)
    left_out = tables.left_out_words(grid)
    is_series = isinstance(analyser, Method) and can_add_to(version, analyser) is not None
    return {
        "id": number,
        "name": version.name,
        "names": [file.name for file in files],
        "one_file": len(files) == 1 and files[0].path.is_file(),
        "simulated": kept.simulated,
        "seen": say(outcome.seen) if outcome.seen else "",
        "method": analyser and analyser.name,
        "reading": [] if analyser else [field_data(option) for option in READING],
        "options": version.options,
        "attached": {name: PurePosixPath(path).name for name, path in version.attached.items()},
        "grid": grid,
        "left_out": [{"key": key, "words": words} for key, words in left_out.items()],
        "writing": version.writing,
        "can_undo": bool(kept.earlier),
        "can_redo": bool(kept.undone),
        "can_add": is_series and not (grid or kept.simulated or outcome.refusal),
    }


def student_text(version: Version, grid: GridData | None) -> StudentText:
    left_out = [
        (words, version.writing.get(REASON + key, ""))
        for key, words in tables.left_out_words(grid).items()
    ]
    parts = {part: version.writing.get(part, "") for part in PARTS}
    return StudentText(**parts, left_out=left_out)


def _result_data(
    version: Version, outcome: Outcome, grid: GridData | None, folder: WorkFolder
) -> dict[str, Any]:
    assert outcome.result and outcome.analyser
    view, names = view_of(outcome.result), [file.name for file in version.files]
    panels = [panel for panel in view.panels() if panel.name != "budget"]  # the table shows that
    if panels and grid and grid["left_out"]:
        panels[0] = tables.with_hollow_points(panels[0], version, outcome.analyser, grid, folder)
    return result_view(outcome.result) | {
        "panels": [panel_data(panel) for panel in panels],
        "command": command_line(outcome.analyser, names, view.options),
    }


def _refusal_data(outcome: Outcome, grid: GridData | None) -> dict[str, Any] | None:
    """What the page settles with a tap is asked in its own words, as a question."""
    if (error := outcome.refusal) is None:
        return None
    data, about = error_data(error), error.figures.get("name")
    about = about if isinstance(about, OptionName) else None  # the field to mark
    if (
        grid
        and grid["is_typed"]
        and is_unfinished(grid)
        and not about
        and error.code != "option_needed"
    ):
        return None  # a table that is being typed is not wrong
    is_unsettled = grid is not None and error.code == "which_columns"
    if error.code == "which_method" or (is_unsettled and outcome.analyser is None):
        data |= {"message": say("phyg cannot tell what these data are. Choose:"), "needs": []}
    elif is_unsettled and isinstance(outcome.analyser, Method):
        words = say("Above each column, choose what it contains and its unit.")
        data |= {"message": words, "needs": []}
    is_question = bool(data["needs"]) or is_unsettled or error.code == "which_method"
    return data | {"about": about and str(about), "is_question": is_question}


def _choices(outcome: Outcome, grid: GridData | None) -> list[dict[str, str]]:
    """If phyg has not recognised the data, an offer for each thing that they could be."""
    could_be: list[Analyser] = []
    if grid:
        could_be = [*(method for method in methods().values() if method.table), *TOOLS]
    elif outcome.refusal and outcome.refusal.code == "which_method":
        could_be = [*methods().values()]
    return [{"name": "method", "value": one.name, "words": say(one.label)} for one in could_be]


def _offers(
    version: Version, outcome: Outcome, grid: GridData | None, folder: WorkFolder
) -> list[dict[str, str]]:
    def gives_possible_g(texts: Mapping[str, str]) -> bool:
        tried = outcome_of(replace(version, options=texts), folder)
        return tried.result is not None and not tried.impossible

    if outcome.analyser is None:
        return _choices(outcome, grid)
    if not isinstance(outcome.analyser, Method) or not (outcome.refusal or outcome.impossible):
        return []
    for_fields = offers(outcome.analyser, version.options, outcome.refusal, gives_possible_g)
    return for_fields or (column_offers(grid, version.options, gives_possible_g) if grid else [])
