"""The whole class as the teacher's page shows it."""

from typing import Any

from phyg.gum import Budget
from phyg.gum.consensus import WeightedMean
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Standing, mean_by_u_a
from phyg.methods.consensus.words import round_name
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.options import coverage_in
from phyg.methods.core.record import Method
from phyg.methods.core.reference import Reference
from phyg.options import Given
from phyg.report import numbers
from phyg.report.language import number, say
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.participant_view import entry_data, status_of
from phyg.web.classroom.room import Room
from phyg.web.phone_view import STATES, Status, coverage, figure_text, interval


def board_data(
    room: Room, anonymous: bool, chosen: int | None, shown: int | None = None
) -> dict[str, Any]:
    """Of the present round, unless another is `shown`.

    Hidden names are left out here, so that no warning or tooltip can give one away.
    """
    number_shown = shown if shown and 1 <= shown <= room.round else room.round
    method = room.rounds[number_shown - 1]
    names = {
        entry: say("Phone {number}", number=entry.id) if anonymous else entry.name
        for entry in room.entries()
    }
    comparison = Comparison.of(room.consensus(number_shown, names), {})
    standings = {standing.entry.name: standing for standing in comparison.standings}
    consensus, reference = comparison.consensus, comparison.reference
    simulated = sum(
        entry.simulated or (name in standings and standings[name].entry.simulated)
        for entry, name in names.items()
    )
    return {
        "round": number_shown,
        "method": method.name,
        "chart": _chart(method, consensus),
        "has_basic": any(standing.entry.basic for standing in comparison.standings),
        "present_method": room.method.name,
        "present": room.round,
        "rounds": [
            _round(room, n, comparison if n == number_shown else room.consensus(n))
            for n in range(1, room.round + 1)
        ],
        "entries": [
            _row(room, entry, name, standings.get(name), number_shown)
            for entry, name in names.items()
        ],
        "chosen": next(
            (
                entry_data(room, s, number_shown, name if anonymous else None)
                for s, name in names.items()
                if s.id == chosen
            ),
            None,
        ),
        "count": say("Phones: {n} · results: {results}", n=len(names), results=len(standings)),
        "simulated": say("Simulated phones: {n}", n=simulated) if simulated else None,
        "can_start": any(room.can_start(entry) and not entry.live for entry in names),
        "can_stop": any(entry.live for entry in names),
        "reference": reference
        and {"value": reference.value, "text": f"{number(reference.value, '.4f')} {UNIT}"},
        "within": _spread(comparison.within_u_a),
        "between": _spread(comparison.between_s),
        "axis": consensus and f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}",
        "basic": _basic(comparison, room.given),
        "full": _full(comparison, method),
    }


def _round(room: Room, number: int, outcome: Consensus) -> dict[str, Any]:
    name = round_name(number, room.rounds[number - 1].name)
    return {
        "number": number,
        "name": name,
        "together": outcome.consensus and interval(outcome.consensus),
    }


def _row(
    room: Room, entry: Participant, name: str, standing: Standing | None, shown: int
) -> dict[str, Any]:
    status = (
        status_of(room, entry) if shown == room.round else Status("done" if standing else "idle")
    )
    word = say(STATES[status.state])
    brief = status.brief or word
    if status.state == "measuring" and status.step:
        brief = status.step.brief
    elif status.state == "done" and standing:
        brief = number(standing.entry.full.value, ".2f") + (" *" if shown in entry.held else "")
    row = {"id": entry.id, "name": name, "state": status.state, "status": word, "brief": brief}
    if standing is None or (analysis := entry.latest(shown)) is None:
        return row
    result, own = standing.entry, analysis.highlights
    return row | {
        "n": result.n,
        "basic": interval(result.basic or result.full),
        "full": interval(result.full),
        "outlier": standing.outlier,
        "copy": standing.copy_of is not None,
        "points": own.points,
        "figure": figure_text(own.figure) if own.figure else "",
    }


def _chart(method: Method, consensus: Budget | None) -> dict[str, Any] | None:
    if (chart := method.chart) is None:
        return None
    words = {key: say(getattr(chart, key)) for key in ("button", "title", "x", "y")}
    slope = chart.slope(consensus.value) if chart.slope and consensus else None
    return {"kind": chart.kind, "slope": slope, **words}


def _spread(s: float | None) -> str | None:
    return None if s is None else f"{numbers.figures(s)} {UNIT}"


def _full(comparison: Comparison, method: Method) -> dict[str, Any]:
    consensus = comparison.consensus
    cautions = [one["message"] for one in comparison.warnings if one["code"] != "simulated"]
    return {
        "label": say("The class's consensus"),
        "title": say(method.board_title),
        "note": consensus and coverage(consensus),
        "remarks": " ".join(cautions),
        **_judged(consensus, comparison.by_full, comparison.reference),
    }


def _basic(comparison: Consensus, given: Given) -> dict[str, Any]:
    budget = mean_by_u_a(comparison, *coverage_in(given))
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
        verdict = say("Start the class with a latitude to see it.")
    elif budget:
        z, agrees = numbers.figures(reference.z(budget)), reference.agrees(budget)
        verdict = say("✓ agrees (z = {z})", z=z) if agrees else say("✕ disagrees (z = {z})", z=z)
    return {
        "together": budget and interval(budget),
        "birge": numbers.figures(mean.birge) if mean and mean.dof else None,
        "verdict": verdict,
        "agrees": agrees,
    }
