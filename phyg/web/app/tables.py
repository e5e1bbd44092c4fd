"""The table of one measurement: as a grid, and with what the student has left out of it."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from phyg.acquisition.apps.traces import FEWEST_READINGS
from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.stored.app_folder import Version
from phyg.acquisition.tables.choices import ROWS, as_ranges
from phyg.acquisition.tables.layout import Proposal
from phyg.acquisition.tables.shapes import TableShape
from phyg.errors import PhygError
from phyg.methods.core.result import Result
from phyg.report.language import say
from phyg.report.panels import Panel, Points
from phyg.report.shown import view_of
from phyg.report.style import VERMILION
from phyg.web.app.folder import WorkFolder
from phyg.web.app.outcome import Outcome, result_of
from phyg.web.app.tools import Analyser, Tool
from phyg.web.grid import (
    EDITED,
    NO_USE,
    TYPED,
    GridData,
    as_csv,
    described,
    empty_grid,
    grid_data,
    is_from_a_grid,
    proposal_for,
)


def empty_table(analyser: Analyser) -> tuple[str, dict[str, str]] | None:
    """As CSV, with the options that name its columns."""
    if isinstance(analyser, Tool):
        names = zip(analyser.roles, analyser.headers, strict=False)
        return as_csv([analyser.headers]), {option.name: header for option, header in names}
    grid = empty_grid(analyser)
    return (as_csv(grid["cells"]), {}) if grid else None


def name_of_copy(name: str) -> str:
    """An edited table has a name of its own, so that no command or report confuses the two."""
    stem = PurePosixPath(name).stem.removesuffix(EDITED)
    return name if name == TYPED else f"{stem}{EDITED}.csv"


def grid_of(version: Version, outcome: Outcome, folder: WorkFolder) -> GridData | None:
    (file, *others), analyser = folder.files_of(version), outcome.analyser
    if others or (isinstance(outcome.result, Result) and outcome.result.recordings):
        return None
    if analyser and not isinstance(analyser, Tool) and analyser.table:
        grid = grid_data(file, analyser, version.options)
    elif (proposal := proposal_for(file, None, version.options)) and (
        isinstance(analyser, Tool) or _is_lab_table(file, proposal, version)
    ):
        grid = described(proposal, file, version.options)
        if isinstance(analyser, Tool):
            grid |= analyser.on_grid(file.path, proposal.headers, version.options)
    else:
        return None
    return grid and _with_left_out(grid, version)


def _is_lab_table(file: WatchedFile, proposal: Proposal, version: Version) -> bool:
    """A recording that was refused is a table too, but its cells would help nobody."""
    if is_from_a_grid(file) or (proposal.headers and len(proposal.layout.rows) < FEWEST_READINGS):
        return True
    return proposal_for(file, TableShape(), version.options) is not None


def _with_left_out(grid: GridData, version: Version) -> GridData:
    """The cells that are blank in the file get their texts back. A last column may be all blank."""
    held = {_cell_of(key): text for key, text in version.left_out.items()}
    width = max([len(grid["uses"]), *(column or 0 for _, column in held)])
    cells = [
        [held.get((line, i + 1), cell) for i, cell in enumerate([*row, *[""] * (width - len(row))])]
        for line, row in enumerate(grid["cells"], start=1)
    ]
    grid = grid | {"cells": cells, "uses": [*grid["uses"], *[NO_USE] * width][:width]}
    is_used = set(grid["lines"]).__contains__
    keys = [key for key in version.left_out if ":" in key or not is_used(int(key))]
    return grid | {"left_out": [key for key in keys if _cell_of(key)[0] <= len(cells)]}


def _cell_of(key: str) -> tuple[int, int | None]:
    line, _, column = key.partition(":")
    return int(line), int(column) if column else None


def left_out_words(grid: GridData | None) -> dict[str, str]:
    """What each key stands for, with its numbers, for a reader who has not the table."""
    words = {}
    for key in sorted(grid["left_out"], key=lambda key: _cell_of(key)[0]) if grid else ():
        assert grid
        line, column = _cell_of(key)
        row, headers = grid["cells"][line - 1], grid["cells"][max(grid["first_line"] - 2, 0)]
        has_header = grid["first_line"] > 1
        readings = [
            f"{header} = {cell}" if has_header and header else cell
            for i, (header, cell) in enumerate(zip(headers, row, strict=True), start=1)
            if cell and column in (None, i)
        ]
        words[key] = say("Row {line}: {readings}", line=line, readings="; ".join(readings))
    return words


def with_hollow_points(
    panel: Panel, version: Version, analyser: Analyser, grid: GridData, folder: WorkFolder
) -> Panel:
    """Add the points that were left out, so that a tap can take them back.

    Only the method knows where they would lie, so it measures once more, with them in.
    """
    whole = _panel_with_all(panel.name, version, analyser, grid, folder)
    if whole is None:
        return panel
    out = {_cell_of(key) for key in grid["left_out"]}
    drawn = {cell[1:] for _, _, cells in _points(panel) for cell in cells}
    hollow = [
        (x, y, cells)
        for x, y, cells in _points(whole)
        if all({cell[1:], (cell[1], None)} & out and cell[1:] not in drawn for cell in cells)
    ]
    if not hollow:
        return panel
    x, y, cells = zip(*hollow, strict=True)
    marks = [*(_in_place(mark, whole) for mark in panel.marks)] if panel.counted else panel.marks
    added = Points(x, y, say("left out"), VERMILION, "circle-open", cells=cells)
    x_range = whole.x_range if panel.counted else None
    return replace(panel, marks=[*marks, added], x_range=x_range, y_range=None)


def _points(panel: Panel) -> list[tuple[float, float, Sequence[Any]]]:
    marks = (mark for mark in panel.marks if isinstance(mark, Points) and mark.cells)
    return [one for mark in marks for one in zip(mark.x, mark.y, mark.cells, strict=True) if one[2]]


def _in_place(mark: Any, whole: Panel) -> Any:
    """Where x counts the trials, each keeps the number that it had."""
    if not (isinstance(mark, Points) and mark.cells):
        return mark
    numbers = {cells[0][1:]: x for x, _, cells in _points(whole)}
    pairs = zip(mark.x, mark.cells, strict=True)
    return replace(mark, x=[numbers.get(cells[0][1:], x) if cells else x for x, cells in pairs])


def _panel_with_all(
    name: str, version: Version, analyser: Analyser, grid: GridData, folder: WorkFolder
) -> Panel | None:
    lines = {*grid["lines"], *(_cell_of(key)[0] for key in grid["left_out"])}
    options = folder.options_of(version) | {ROWS.name: ",".join(as_ranges(lines))}
    options |= {"sheet": None, "transpose": False}
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary) / TYPED
        path.write_text(as_csv(grid["cells"]), encoding="utf-8", errors="replace")
        try:
            result = result_of(analyser, [WatchedFile(path, TYPED)], options)
        except PhygError:  # what was left out may be no number at all
            return None
    return next((panel for panel in view_of(result).all_panels() if panel.name == name), None)
