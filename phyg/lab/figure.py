"""What the figures of the lab commands share."""

from collections.abc import Iterable

from phyg.gum import Budget
from phyg.lab.variable import LabData, Variable
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.figures import caption
from phyg.report.panels import TableCell


def axis_label(x: Variable) -> str:
    return with_unit(caption(x.name, 40), caption(x.unit, 20))


def result_label(name: str, budget: Budget) -> str:
    return caption(f"{name} = {numbers.stated(budget.value, budget.u, budget.unit)}", 70)


def cells_of(data: LabData, shown: Iterable[int]) -> list[list[TableCell]]:
    """The line of each reading that is shown, if the readings came from a table."""
    has_lines = data.sources and len(data.lines) == data.variables[0].values.size
    return [[(data.sources[0].name, int(data.lines[i]), None)] for i in shown] if has_lines else []
