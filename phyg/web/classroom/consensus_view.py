"""A round's consensus and its chart, as the board shows them."""

from collections.abc import Sequence
from typing import Any

from phyg.coverage_options import coverage_in
from phyg.gum import Budget
from phyg.gum.consensus import WeightedMean
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.line import common_line
from phyg.methods.consensus.model import Consensus, is_too_wide, mean_by_u_a
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.record import Chart, Method
from phyg.methods.core.reference import Reference
from phyg.options import Given
from phyg.report import numbers
from phyg.report.language import number, say
from phyg.web.phone_view import coverage, interval

_SAID_ELSEWHERE = ("simulated", "too_wide")  # by the badge, and beside local g


def consensus_data(comparison: Comparison, method: Method, given: Given) -> dict[str, Any]:
    consensus, reference = comparison.consensus, comparison.reference
    return {
        "has_basic": any(standing.entry.basic for standing in comparison.standings),
        "reference": reference
        and {"value": reference.value, "text": f"{number(reference.value, '.4f')} {UNIT}"},
        "within": _spread(comparison.within_u_a),
        "between": _spread(comparison.between_s),
        "axis": consensus and f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}",
        "basic": _textbook(comparison, given),
        "full": _full(comparison, method),
    }


def chart_data(
    method: Method, points: Sequence[tuple[float, float]], found: Consensus, given: Given
) -> dict[str, Any] | None:
    """`points` are those of the results that count."""
    if (chart := method.chart) is None:
        return None
    words = {key: say(getattr(chart, key)) for key in ("button", "title", "x", "y")}
    line = _line(chart, points, found.reference, given) if chart.kind == "line" else None
    return {"kind": chart.kind, "line": line, **words}


def _line(
    chart: Chart, points: Sequence[tuple[float, float]], reference: Reference | None, given: Given
) -> dict[str, Any] | None:
    if (line := common_line(points, *coverage_in(given))) is None:
        return None
    slope = numbers.stated(line.slope.value, line.slope.U, chart.slope_unit)
    words = [say("slope = {slope}", slope=slope)]
    if reference and chart.slope:
        expected = f"{numbers.figures(chart.slope(reference.value), 4)} {chart.slope_unit}"
        words.append(say("local g would give {slope}", slope=expected))
    return {"slope": line.slope.value, "intercept": line.intercept, "words": words}


def _spread(s: float | None) -> str | None:
    return None if s is None else f"{numbers.figures(s)} {UNIT}"


def _full(comparison: Comparison, method: Method) -> dict[str, Any]:
    consensus = comparison.consensus
    aside = [standing.entry.name for standing in comparison.standings if standing.set_aside]
    cautions = [
        warning["message"]
        for warning in comparison.warnings
        if warning["code"] not in _SAID_ELSEWHERE
        and not (warning["code"] == "outlier" and warning["figures"]["name"] in aside)
    ]
    return {
        "label": say("The class's consensus"),
        "title": say(method.board_title),
        "note": consensus and coverage(consensus),
        "remarks": " ".join(cautions),
        **_judged(consensus, comparison.by_full, comparison.reference),
    }


def _textbook(comparison: Consensus, given: Given) -> dict[str, Any]:
    budget = mean_by_u_a(comparison, *coverage_in(given))
    return {
        "label": say("Mean weighted by 1/u_A²"),
        "title": say("Each phone is precise. Do they agree?"),
        "note": say("Misleading: it ignores the offsets"),
        "remarks": say("If you cannot see a bar, it is smaller than its dot. Drag to zoom in."),
        **_judged(budget, comparison.by_basic, comparison.reference),
    }


def _judged(
    budget: Budget | None, mean: WeightedMean | None, reference: Reference | None
) -> dict[str, Any]:
    verdict, agrees = None, None
    if budget and is_too_wide(budget) and (reference is None or reference.agrees(budget)):
        verdict = say("The interval is too wide to test.")
    elif reference is None:
        verdict = say("Start the class with a latitude to see local g.")
    elif budget:
        z, agrees = numbers.figures(reference.z(budget)), reference.agrees(budget)
        verdict = say("✓ agrees (z = {z})", z=z) if agrees else say("✕ disagrees (z = {z})", z=z)
    return {
        "together": budget and interval(budget),
        "birge": numbers.figures(mean.birge) if mean and mean.dof else None,
        "verdict": verdict,
        "agrees": agrees,
    }
