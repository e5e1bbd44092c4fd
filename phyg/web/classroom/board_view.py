"""The whole class as the teacher's page shows it."""

from collections.abc import Mapping
from typing import Any

from phyg.gum import Budget, Component, combine
from phyg.gum.consensus import WeightedMean
from phyg.methods.common.measurement import UNIT
from phyg.methods.common.reference import Reference
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Standing
from phyg.report import numbers
from phyg.report.language import number, say
from phyg.web.classroom.room import Room, Seat
from phyg.web.classroom.seat_view import seat_data, status_of
from phyg.web.phone_view import STATES, coverage, interval


def board_data(room: Room, anonymous: bool, chosen: int | None) -> dict[str, Any]:
    """Hidden names are left out here, so that no warning or tooltip can give one away."""
    names = {
        seat: say("Phone {number}", number=seat.id) if anonymous else seat.name
        for seat in room.seats()
    }
    comparison = room.compare(names)
    standings = {standing.entry.name: standing for standing in comparison.standings}
    consensus, reference = comparison.consensus, comparison.reference
    simulated = sum(standing.entry.simulated for standing in comparison.standings)
    return {
        "entries": [_row(seat, name, standings.get(name)) for seat, name in names.items()],
        "chosen": next((seat_data(s, name) for s, name in names.items() if s.id == chosen), None),
        "count": say("Phones: {n} · results: {results}", n=len(names), results=len(standings)),
        "simulated": say("Simulated phones: {n}", n=simulated) if simulated else None,
        "can_start": any(seat.address and not seat.live for seat in names),
        "can_stop": any(seat.live for seat in names),
        "reference": reference
        and {"value": reference.value, "text": f"{number(reference.value, '.4f')} {UNIT}"},
        "within": _spread(comparison.within_u_a),
        "between": _spread(comparison.between_s),
        "axis": consensus and f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}",
        "basic": _basic(comparison, room.options),
        "full": _full(comparison),
    }


def _row(seat: Seat, name: str, standing: Standing | None) -> dict[str, Any]:
    status = status_of(seat)
    word = brief = say(STATES[status.state])
    if status.state == "measuring":
        brief = f"N = {status.received}"
    elif status.state == "done" and standing:
        brief = number(standing.entry.full.value, ".2f")
    row = {"id": seat.id, "name": name, "state": status.state, "status": word, "brief": brief}
    if standing is None:
        return row
    entry = standing.entry
    return row | {
        "n": entry.n,
        "basic": interval(entry.basic or entry.full),
        "full": interval(entry.full),
        "outlier": standing.outlier,
        "copy": standing.copy_of is not None,
    }


def _spread(s: float | None) -> str | None:
    return None if s is None else f"{numbers.figures(s)} {UNIT}"


def _full(comparison: Comparison) -> dict[str, Any]:
    consensus = comparison.consensus
    cautions = [one["message"] for one in comparison.warnings if one["code"] != "simulated"]
    return {
        "label": say("The class's consensus"),
        "title": say("With offset and gain, the bars should hold g"),
        "note": consensus and coverage(consensus),
        "remarks": " ".join(cautions),
        **_judged(consensus, comparison.by_full, comparison.reference),
    }


def _basic(comparison: Consensus, options: Mapping[str, Any]) -> dict[str, Any]:
    """The tempting mean, shown to be refuted."""
    naive, budget = comparison.by_u_a, None
    if naive:
        rows = [Component("repeatability", "A", naive.u)]
        budget = combine(naive.value, rows, coverage=options.get("coverage"), k=options.get("k"))
    return {
        "label": say("Mean weighted by 1/u_A²"),
        "title": say("Each phone is precise. Do they agree?"),
        "note": say("Misleading: it ignores the offsets"),
        "remarks": say("A bar that cannot be seen is shorter than its dot. Drag to zoom in."),
        **_judged(budget, comparison.by_basic, comparison.reference),
    }


def _judged(
    budget: Budget | None, mean: WeightedMean | None, reference: Reference | None
) -> dict[str, Any]:
    verdict, agrees = None, None
    if reference is None:
        verdict = say("Start with --latitude to see it.")
    elif budget:
        z, agrees = numbers.figures(reference.z(budget)), reference.agrees(budget)
        verdict = say("✓ agrees (z = {z})", z=z) if agrees else say("✕ disagrees (z = {z})", z=z)
    return {
        "together": budget and interval(budget),
        "birge": numbers.figures(mean.birge) if mean and mean.dof else None,
        "verdict": verdict,
        "agrees": agrees,
    }
