"""The forest plot: every result with its interval, by the textbook and by the full budget."""

from collections.abc import Sequence

from phyg.gum import Budget
from phyg.methods.consensus.model import Consensus, Round
from phyg.methods.consensus.words import budget_of, round_name
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference
from phyg.report import numbers
from phyg.report.budgets import headline
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, GREY, ORANGE, VERMILION, Axes, Figure
from phyg.report.ticks import lab_ticks
from phyg.sentences import phrase

_ROW = 0.24  # inches
_TALLEST = 60.0
_TITLES = {
    "basic": phrase("The textbook's answer: the bars should all meet at g"),
    "full": phrase("Full budget: the bars should all meet at g"),
}


def draw(figure: Figure, comparison: Consensus) -> None:
    consensus, count = budget_of(comparison), len(comparison.standings)
    figure.set_size_inches(11, min(_TALLEST, max(4.5, 2.4 + _ROW * count)))
    figure.set_layout_engine("constrained")
    title = headline("g", consensus).text
    if any(standing.entry.simulated for standing in comparison.standings):
        title = f"{title} [{say('simulated')}]"
    figure.suptitle(title)
    rounds = [one for one in comparison.rounds if one.outcome.consensus]
    has_basic = any(standing.entry.basic for standing in comparison.standings)
    budgets = ["basic", "full"] if has_basic else ["full"]
    grid = figure.add_gridspec(1, len(budgets))
    if len(rounds) > 1:
        height, more = figure.get_figheight(), 1.2 + 2 * _ROW * len(rounds)
        figure.set_figheight(height + more)
        grid = figure.add_gridspec(2, len(budgets), height_ratios=[height - 1.5, more - 0.8])
        _rounds(figure.add_subplot(grid[1, :], label="rounds"), rounds, comparison.reference)
    panels = {name: figure.add_subplot(grid[0, i], label=name) for i, name in enumerate(budgets)}

    for name, axes in panels.items():
        _results(axes, comparison, name)
        axes.set_title(say(_TITLES[name]))
    full = panels["full"]
    if naive := comparison.by_u_a:
        label = say("mean weighted by u_A")
        panels["basic"].plot(
            naive.value, count + 0.5, "X", color=ORANGE, mec="k", ms=9, label=label
        )
    full.axvspan(
        consensus.value - consensus.U, consensus.value + consensus.U, color=BLUE, alpha=0.1
    )
    _interval(full, consensus, count + 0.5, "D", "k", say("consensus"))

    names = [caption(standing.entry.name, 28) for standing in comparison.standings]
    full.tick_params(labelleft=not has_basic)
    for axes in panels.values():
        axes.set_yticks([*range(count), count + 0.5], [*names, say("all together")])
        if comparison.reference:
            axes.axvline(comparison.reference.value, color=GREEN, label=say("local g"))
        axes.axhline(count - 0.3, color=GREY, linewidth=0.6)
        axes.grid(axis="y", alpha=0.2)
        axes.set_ylim(count + 1.3, -0.7)
        axes.set_xlabel(f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}")
    for axes in panels.values():
        axes.set_xlim(full.get_xlim())  # one scale, or the short bars would not look short
        _not_counted(axes, comparison)
        lab_ticks(axes, "x")
    legend = {
        label: handle
        for axes in reversed(panels.values())
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=len(legend))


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
