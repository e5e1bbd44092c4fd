"""Draws panels with matplotlib."""

import math
from collections.abc import Mapping, Sequence

from phyg.gum import Budget
from phyg.report.budgets import budget_panel
from phyg.report.panels import Band, Bars, Curve, Histogram, Mark, Panel, Points, Rule, Stretches
from phyg.report.style import SIZE, SKY, Axes, Figure
from phyg.report.ticks import lab_ticks, legend_above

_MARKERS = {"circle": "o", "dot": ".", "square": "s", "x": "x"}
_MARKERS |= {"circle-open": "o", "triangle-up": "^", "triangle-down": "v"}
_CROWD = 1000  # points; more are drawn small, and as a picture, which keeps a PDF light
_LETTERS_AN_INCH = 12
_MARGINS = (0.95, 0.55, 0.3, 0.35)  # inches: left, bottom, right, top
_HEADING, _GAP_ACROSS, _GAP_DOWN = 0.45, 1.5, 0.95  # inches


def draw_panels(figure: Figure, heading: str, panels: Sequence[Panel]) -> None:
    """Two to a row, under those that are wide. One that is left over takes a row too."""
    narrow = [panel for panel in panels if not panel.wide]
    rows = [[panel] for panel in panels if panel.wide]
    rows += [narrow[first : first + 2] for first in range(0, len(narrow), 2)]
    figure.suptitle(heading)
    figure.set_figheight(SIZE[1] * (len(rows) + 1) / 3)
    # Fixed margins: an automatic layout would draw the whole figure twice.
    (width, height), (left, bottom, right, top) = figure.get_size_inches(), _MARGINS
    left += 0.5 if any(row[0].rows for row in rows) else 0
    top += _HEADING
    tall = (height - top - bottom - _GAP_DOWN * (len(rows) - 1)) / len(rows)
    for place, row in enumerate(rows):
        wide = (width - left - right - _GAP_ACROSS * (len(row) - 1)) / len(row)
        for column, panel in enumerate(row):
            x, y = (
                left + column * (wide + _GAP_ACROSS),
                height - top - tall - place * (tall + _GAP_DOWN),
            )
            draw_panel(figure.add_axes((x / width, y / height, wide / width, tall / height)), panel)


def draw_panel(axes: Axes, panel: Panel) -> None:
    axes.set(label=panel.name, title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
    for name in panel.log:
        axes.set(**{f"{name}scale": "log"})
    bars = [mark for mark in panel.marks if isinstance(mark, Bars)]
    for place, mark in enumerate(bars):
        thickness = 0.8 / len(bars)
        rows = [row - 0.4 + (place + 0.5) * thickness for row in mark.rows]
        drawn = axes.barh(rows, mark.sizes, thickness, color=mark.colour, label=mark.label or None)
        axes.bar_label(drawn, list(mark.texts), padding=3, fontsize=9)
    for one in panel.marks:
        _draw_mark(axes, one)
    if panel.x_range:
        axes.set_xlim(panel.x_range)
    if panel.y_range:
        axes.set_ylim(panel.y_range)
    if panel.rows:
        axes.set_yticks(range(len(panel.rows)), list(panel.rows))
        axes.set_ylim(len(panel.rows) - 0.5, -0.5)
    _legend(axes, panel)
    if panel.counted:
        from matplotlib.ticker import MaxNLocator

        axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=True))
    lab_ticks(axes, "x" if panel.rows else "y" if panel.counted else "xy")
    ticks = axes.get_xticklabels()
    if not panel.counted and sum(len(tick.get_text()) + 1 for tick in ticks) > _letters(axes):
        for tick in ticks:  # too long to stand side by side
            tick.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")


def _letters(axes: Axes) -> float:
    """About how many fit across the panel."""
    return float(_LETTERS_AN_INCH * axes.bbox.width / axes.figure.dpi)


def _legend(axes: Axes, panel: Panel) -> None:
    labels = axes.get_legend_handles_labels()[1]
    if labels and (panel.rows or panel.log):
        axes.legend(loc="upper right" if panel.rows else "lower left")
    elif labels:
        columns = max(1, math.floor(_letters(axes) / (max(map(len, labels)) + 4)))
        legend_above(axes, ncols=min(columns, len(labels)), columnspacing=1, handlelength=1.4)
        legend = axes.get_legend()
        for handle in legend.legend_handles if legend else ():
            if handle and hasattr(handle, "set_markersize"):
                handle.set_markersize(5)


def _draw_mark(axes: Axes, mark: Mark) -> None:
    label = mark.label or None
    match mark:
        case Points(x, y, _, colour, symbol, u, u_x) if u is not None or u_x is not None:
            few = len(x) < _CROWD
            axes.errorbar(
                x,
                y,
                u,
                u_x,
                _MARKERS[symbol],
                color=colour,
                ms=4 if few else 1.5,
                capsize=2 * few,
                label=label,
            )
        case Points(x, y, _, colour, symbol) if len(x):
            crowded = len(x) > _CROWD
            size = 1.5 if crowded and symbol == "dot" else 4
            axes.plot(
                x,
                y,
                _MARKERS[symbol],
                color=colour,
                ms=size,
                mfc="none" if symbol == "circle-open" else colour,
                label=label,
                rasterized=crowded,
            )
        case Curve(x, y, _, colour, dashed):
            axes.plot(x, y, "--" if dashed else "-", color=colour, linewidth=1.1, label=label)
        case Band(x, low, high, _, colour):
            axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0, label=label)
        case Histogram(counts, edges):
            axes.stairs(counts, edges, fill=True, color=SKY, label=label)
        case Rule(axis, value, _, colour, dashed):
            rule = axes.axvline if axis == "x" else axes.axhline
            rule(value, color=colour, linewidth=1, linestyle="--" if dashed else "-", label=label)
        case Stretches(spans, _, colour, captions) if spans:
            upright = axes.get_xaxis_transform()
            widths = [(start, end - start) for start, end in spans]
            axes.broken_barh(
                widths,
                (0, 1),
                transform=upright,
                color=colour,
                alpha=0.25,
                linewidth=0,
                label=label,
            )
            for (start, end), caption in zip(spans, captions, strict=False):
                axes.text((start + end) / 2, 0.02, caption, transform=upright, ha="center", size=9)


def draw_budget(axes: Axes, budgets: Mapping[str, Budget], names: Mapping[str, str]) -> None:
    draw_panel(axes, budget_panel(budgets, names))
