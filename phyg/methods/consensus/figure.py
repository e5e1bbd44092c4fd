"""The forest plot: every result with its interval, by the textbook and by the full budget."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from phyg.gum import Budget
from phyg.methods.consensus.model import Consensus, Round
from phyg.methods.consensus.words import budget_of, round_name
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference
from phyg.report import numbers
from phyg.report.budgets import headline
from phyg.report.document import ByHand
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, GREY, ORANGE, VERMILION, Axes, Figure
from phyg.report.ticks import lab_ticks
from phyg.sentences import phrase

_ROW = 0.24  # inches
_TALLEST = 60.0
_MARGIN = 0.05  # of the axis, at each end
_LEGEND_ROOM = 0.15  # of the height, under the rows of a panel that stands alone
_TITLES = {
    "basic": phrase("The textbook's answer: the bars should all meet at g"),
    "full": phrase("Full budget: the bars should all meet at g"),
}


def by_hand(comparison: Consensus) -> ByHand:
    return ByHand(partial(_whole, comparison), partial(_panels, comparison))


def _panels(comparison: Consensus) -> dict[str, Callable[[Axes], None]]:
    def alone(which: str, axes: Axes) -> None:
        _forest(axes, comparison, which)
        bottom, top = axes.get_ylim()
        axes.set_ylim(bottom + _LEGEND_ROOM * (bottom - top), top)
        axes.legend(*_legend_of([axes]), loc="lower center", ncols=3)

    panels: dict[str, Callable[[Axes], None]] = {
        which: partial(alone, which) for which in reversed(_budgets(comparison))
    }
    if rounds := _measured_rounds(comparison):
        panels["rounds"] = partial(_rounds, rounds=rounds, reference=comparison.reference)
    return panels


def _budgets(comparison: Consensus) -> list[str]:
    has_basic = any(standing.entry.basic for standing in comparison.standings)
    return ["basic", "full"] if has_basic else ["full"]


def _measured_rounds(comparison: Consensus) -> list[Round]:
    """None, unless there are several to compare."""
    rounds = [one for one in comparison.rounds if one.outcome.consensus]
    return rounds if len(rounds) > 1 else []


def _whole(comparison: Consensus, figure: Figure) -> None:
    figure.set_size_inches(11, min(_TALLEST, max(4.5, 2.4 + _ROW * len(comparison.standings))))
    figure.set_layout_engine("constrained")
    title = headline("g", budget_of(comparison)).text
    if any(standing.entry.simulated for standing in comparison.standings):
        title = f"{title} [{say('simulated')}]"
    figure.suptitle(title)
    budgets = _budgets(comparison)
    grid = figure.add_gridspec(1, len(budgets))
    if rounds := _measured_rounds(comparison):
        height, more = figure.get_figheight(), 1.2 + 2 * _ROW * len(rounds)
        figure.set_figheight(height + more)
        grid = figure.add_gridspec(2, len(budgets), height_ratios=[height - 1.5, more - 0.8])
        _rounds(figure.add_subplot(grid[1, :], label="rounds"), rounds, comparison.reference)
    panels = [figure.add_subplot(grid[0, i], label=which) for i, which in enumerate(budgets)]
    for which, axes in zip(budgets, panels, strict=True):
        _forest(axes, comparison, which)
        axes.tick_params(labelleft=axes is panels[0])
    handles, labels = _legend_of(panels[::-1])
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels))


def _legend_of(panels: Sequence[Axes]) -> tuple[list[Any], list[str]]:
    """Each label once."""
    legend = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    return list(legend.values()), list(legend)


def _forest(axes: Axes, comparison: Consensus, which: str) -> None:
    """Every result by one of its budgets, and under them what they give together."""
    consensus, count = budget_of(comparison), len(comparison.standings)
    _results(axes, comparison, which)
    if which == "full":
        low, high = consensus.value - consensus.U, consensus.value + consensus.U
        axes.axvspan(low, high, color=BLUE, alpha=0.1)
        _interval(axes, consensus, count + 0.5, "D", "k", say("consensus"))
    elif naive := comparison.by_u_a:
        label = say("mean weighted by u_A")
        axes.plot(naive.value, count + 0.5, "X", color=ORANGE, mec="k", ms=9, label=label)
    if comparison.reference:
        axes.axvline(comparison.reference.value, color=GREEN, label=say("local g"))
    names = [caption(standing.entry.name, 28) for standing in comparison.standings]
    axes.set_yticks([*range(count), count + 0.5], [*names, say("all together")])
    axes.axhline(count - 0.3, color=GREY, linewidth=0.6)
    axes.grid(axis="y", alpha=0.2)
    axes.set(xlim=_scale(comparison), ylim=(count + 1.3, -0.7), title=say(_TITLES[which]))
    axes.set_xlabel(f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}")
    _not_counted(axes, comparison)
    lab_ticks(axes, "x")


def _scale(comparison: Consensus) -> tuple[float, float]:
    """That of the full budgets. On a scale of their own, the short bars would not look short."""
    drawn = (one for one in comparison.standings if one.counts or one.copy_of is not None)
    budgets = [budget_of(comparison), *(one.entry.full for one in drawn)]
    ends = [budget.value + sign * budget.U for budget in budgets for sign in (-1, 1)]
    ends += [comparison.reference.value] if comparison.reference else []
    margin = _MARGIN * (max(ends) - min(ends))
    return min(ends) - margin, max(ends) + margin


def _rounds(axes: Axes, rounds: Sequence[Round], reference: Reference | None) -> None:
    for row, one in enumerate(rounds):
        _interval(axes, budget_of(one.outcome), row, "D", "k", "")
    if reference:
        axes.axvline(reference.value, color=GREEN)
    axes.set_yticks(range(len(rounds)), [round_name(one.number, one.method) for one in rounds])
    axes.set(ylim=(len(rounds) - 0.4, -0.6), xlabel=f"g ± U ({UNIT})", title=say("All rounds"))
    lab_ticks(axes, "x")


def _results(axes: Axes, comparison: Consensus, which: str) -> None:
    for row, standing in enumerate(comparison.standings):
        budget = getattr(standing.entry, which)
        if budget is None:
            continue
        if standing.copy_of is not None:
            _interval(axes, budget, row, "x", GREY, say("copy, not counted"))
        elif not standing.counts:
            continue
        elif standing.outlier:
            _interval(axes, budget, row, "s", VERMILION, say("outlier, kept"))
        else:
            _interval(axes, budget, row, "o", BLUE, say("result"))


def _not_counted(axes: Axes, comparison: Consensus) -> None:
    """They must not squeeze the others. One that lies beyond the scale is an arrow at its edge."""
    low, high = axes.get_xlim()
    for row, standing in enumerate(comparison.standings):
        if standing.set_aside or standing.left_out:
            value = standing.entry.full.value
            marker = "<" if value < low else ">" if value > high else "X"
            label = say("set aside or left out")
            place = min(max(value, low), high)
            axes.plot(place, row, marker, color=VERMILION, ms=8, clip_on=False, label=label)


def _interval(axes: Axes, budget: Budget, y: float, marker: str, colour: str, label: str) -> None:
    axes.errorbar(
        budget.value, y, xerr=budget.U, fmt=marker, color=colour, ms=5, capsize=3, label=label
    )
