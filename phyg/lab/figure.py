"""What the figures of the lab commands share."""

from phyg.gum import Budget
from phyg.lab.variable import Variable
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.figures import caption, lab_ticks
from phyg.report.style import Axes

MANY_POINTS = 300  # points, from which on they are drawn small


def axis_label(x: Variable) -> str:
    return with_unit(caption(x.name, 40), caption(x.unit, 20))


def result_label(name: str, budget: Budget) -> str:
    return caption(f"{name} = {numbers.stated(budget.value, budget.u, budget.unit)}", 70)


def slanted_ticks(axes: Axes) -> None:
    """The lab's ticks, slanted where their labels are too long to stand side by side."""
    lab_ticks(axes)
    labels = axes.get_xticklabels()
    if len(labels) * max(len(label.get_text()) + 1 for label in labels) > 56:
        for label in labels:
            label.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")
