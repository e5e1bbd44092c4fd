"""How phyg would read a table, for a page to show and for a user to correct."""

from dataclasses import replace

from phyg.acquisition.inputs import Data
from phyg.acquisition.kinds import LabTable, kind_of
from phyg.acquisition.loading import request_for
from phyg.acquisition.opening import Opened, open_data
from phyg.acquisition.recording import Recording
from phyg.acquisition.sources import chosen_sheets
from phyg.acquisition.tables.arranging import Arranged, loaded
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.layout import Layout, Proposal, stated_uses, states_roles
from phyg.acquisition.tables.shapes import Agreement, Role, TableShape
from phyg.errors import ABOUT_THE_FILE, InputError
from phyg.options import Given


def propose(item: Data, given: Given, table: TableShape | None) -> Proposal | None:
    """None for data that are no lab table. Without a method's `table`, no column gets a role."""
    if isinstance(item, Recording):
        return None
    choices = Choices.of(given)
    with open_data(item, choices) as data:
        if table is None:
            return _proposal(data, _any_table(data, choices), ())
        request = request_for(given, table)
        try:
            found = kind_of(data, request)
        except InputError as error:
            if error.code in (*ABOUT_THE_FILE, "ambiguous_columns", "which_sheet"):
                raise
            return None
    roles = {role.name: role for shape in reversed(request.shapes) for role in shape.all_roles}
    return _proposal(data, found, (*roles.values(),)) if isinstance(found, LabTable) else None


def _any_table(data: Opened, choices: Choices) -> LabTable:
    """The first sheet that holds a table, or else the first."""
    sheets = chosen_sheets(data.name, data.sheets, choices)
    found = [LabTable(sheet.name, loaded(data.name, sheet, choices)) for sheet in sheets]
    return next((one for one in found if one.arranged.table), found[0])


def _proposal(data: Opened, found: LabTable, roles: tuple[Role, ...]) -> Proposal:
    arranged, table = found.arranged, found.arranged.table
    sheets = tuple(sheet.name for sheet in data.sheets)
    layout = replace(_layout(data.name, arranged, roles), sheet=found.sheet if sheets[1:] else None)
    return Proposal(
        grid=arranged.grid,
        layout=layout,
        headers=table.headers if table is not None else (),
        first_line=table.first_line if table is not None else 1,
        roles=roles,
        sheets=sheets,
        problem=arranged.outcome.problem,
        fits=arranged.agreement in (Agreement.SIZE, Agreement.FULL),
    )


def _layout(name: str, arranged: Arranged, roles: tuple[Role, ...]) -> Layout:
    """Roles that a user has given stay, even if they do not make a whole table yet."""
    table, way, choices = arranged.table, arranged.outcome.way, arranged.choices
    uses = way.uses if way else {}
    if not way and roles and table is not None and states_roles(table, choices.columns):
        problem = arranged.outcome.problem
        if problem and problem.code == "which_columns":
            uses = stated_uses(name, table, choices.columns, roles)
    lines = len(arranged.grid.rows)
    if table is not None:
        lines = max(lines, table.head.start + len(table))
    return Layout(
        columns={column + 1: use for column, use in sorted(uses.items())},
        rows=frozenset(i + 1 for i in range(lines) if choices.takes(i)),
        transposed=bool(choices.transpose),
    )
