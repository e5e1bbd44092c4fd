"""The whole class as the teacher's page shows it."""

from collections.abc import Mapping
from typing import Any

from phyg.gum import Budget, Component, combine
from phyg.gum.consensus import WeightedMean
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Entry, Standing
from phyg.methods.consensus.words import round_name
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference
from phyg.report import numbers
from phyg.report.language import number, phrase, say
from phyg.web.classroom.room import Room
from phyg.web.classroom.seat import Seat
from phyg.web.classroom.seat_view import seat_data, status_of
from phyg.web.phone_view import STATES, Status, coverage, interval, offset_of, offset_text

_TITLES = {
    "still": phrase("With offset and gain, the bars should hold g"),
    "poses": phrase("Without their offsets, the phones come together"),
    "pendulum": phrase("A length and a time: the sensor's errors drop out"),
}


def board_data(
    room: Room, anonymous: bool, chosen: int | None, shown: int | None = None
) -> dict[str, Any]:
    """Of the present round, unless another is `shown`.

    Hidden names are left out here, so that no warning or tooltip can give one away.
    """
    number_shown = shown if shown and 1 <= shown <= room.round else room.round
    method = room.rounds[number_shown - 1]
    names = {
        seat: say("Phone {number}", number=seat.id) if anonymous else seat.name
        for seat in room.seats()
    }
    comparison = Comparison.of(room.consensus(number_shown, names), {})
    standings = {standing.entry.name: standing for standing in comparison.standings}
    consensus, reference = comparison.consensus, comparison.reference
    simulated = sum(
        seat.simulated or (name in standings and standings[name].entry.simulated)
        for seat, name in names.items()
    )
    return {
        "round": number_shown,
        "method": method,
        "present": room.round,
        "rounds": [
            _round(room, n, comparison if n == number_shown else room.consensus(n))
            for n in range(1, room.round + 1)
        ],
        "entries": [
            _row(room, seat, name, standings.get(name), number_shown)
            for seat, name in names.items()
        ],
        "chosen": next(
            (
                seat_data(room, s, number_shown, name if anonymous else None)
                for s, name in names.items()
                if s.id == chosen
            ),
            None,
        ),
        "count": say("Phones: {n} · results: {results}", n=len(names), results=len(standings)),
        "simulated": say("Simulated phones: {n}", n=simulated) if simulated else None,
        "can_start": any(room.can_start(seat) and not seat.live for seat in names),
        "can_stop": any(seat.live for seat in names),
        "reference": reference
        and {"value": reference.value, "text": f"{number(reference.value, '.4f')} {UNIT}"},
        "within": _spread(comparison.within_u_a),
        "between": _spread(comparison.between_s),
        "axis": consensus and f"g ± U ({UNIT}), p = {numbers.probability(consensus.p)}",
        "basic": _basic(comparison, room.options),
        "full": _full(comparison, method),
    }


def _round(room: Room, number: int, outcome: Consensus) -> dict[str, Any]:
    name = round_name(number, room.rounds[number - 1])
    return {
        "number": number,
        "name": name,
        "together": outcome.consensus and interval(outcome.consensus),
    }


def _row(
    room: Room, seat: Seat, name: str, standing: Standing | None, shown: int
) -> dict[str, Any]:
    status = (
        status_of(room, seat) if shown == room.round else Status("done" if standing else "idle")
    )
    word = brief = say(STATES[status.state])
    if status.state == "measuring" and status.step:
        brief = status.step.brief
    elif status.state == "done" and standing:
        brief = number(standing.entry.full.value, ".2f") + (" *" if shown in seat.held else "")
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
        **_own_point(entry),
    }


def _own_point(entry: Entry) -> dict[str, Any]:
    """What a round's second chart shows of an entry."""
    if entry.method == "poses":
        return {"offset": {"value": offset_of(entry), "text": offset_text(entry)}}
    if entry.method == "pendulum":
        swings = [(one["length"], one["period_zero"] ** 2) for one in entry.data["swings"]]
        return {"swings": list(dict(swings).items())}
    return {}


def _spread(s: float | None) -> str | None:
    return None if s is None else f"{numbers.figures(s)} {UNIT}"


def _full(comparison: Comparison, method: str) -> dict[str, Any]:
    consensus = comparison.consensus
    cautions = [one["message"] for one in comparison.warnings if one["code"] != "simulated"]
    return {
        "label": say("The class's consensus"),
        "title": say(_TITLES[method]),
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
