"""The whole class as the teacher's page shows it."""

from collections.abc import Mapping, Sequence
from typing import Any

from phyg.acquisition.stored.class_index import Listing
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Standing
from phyg.methods.consensus.words import round_name
from phyg.report.language import number, say
from phyg.sentences import phrase
from phyg.web.classroom import captures
from phyg.web.classroom.consensus_view import chart_data, consensus_data
from phyg.web.classroom.history import Action, Step
from phyg.web.classroom.participant_view import entry_data, state_data, status_of
from phyg.web.classroom.room import Room
from phyg.web.classroom.standings import Recent, consensus_of
from phyg.web.phone_view import figure_text, interval

_ACTIONS: dict[Action, str] = {
    "round": phrase("new round"),
    "reopen": phrase("reopen a round"),
    "close": phrase("close a round"),
    "start": phrase("start measuring"),
    "stop": phrase("stop measuring"),
    "add": phrase("add {name}"),
    "rename": phrase("rename {name}"),
    "remove": phrase("remove {name}"),
    "merge": phrase("merge {name}"),
    "refuse": phrase("refuse {name}"),
    "leave_out": phrase("leave out {name}"),
    "put_back": phrase("put back {name}"),
    "tries": phrase("choose a try of {name}"),
}


def board_data(
    room: Room, recent: Recent, anonymous: bool, chosen: int | None, shown: int | None
) -> dict[str, Any]:
    """Of the present round, unless another is `shown`.

    Hidden names are left out here, so that no warning or tooltip can give one away.
    """
    room = room.snapshot()
    shown = shown if shown and 1 <= shown <= room.round else room.round
    names = {
        listing.id: say("Phone {number}", number=listing.id) if anonymous else listing.name
        for listing in room.index.listings
    }
    comparison = Comparison.of(consensus_of(room, shown, names), {})
    by_name = {standing.entry.name: standing for standing in comparison.standings}
    listed = [(listing, by_name.get(names[listing.id])) for listing in room.listings()]
    rows = [_row(room, one, names[one.id], standing, shown) for one, standing in listed]
    points = [point for row in rows if row.get("counts") for point in row["points"]]
    simulated = sum(one.simulated or bool(s and s.entry.simulated) for one, s in listed)
    details = (
        entry_data(room, one, shown, standing, names[one.id] if anonymous else None)
        for one, standing in listed
        if one.id == chosen
    )
    method, history = room.method_of(shown), room.folder.history
    return {
        "round": shown,
        "method": method.name,
        "present": room.round,
        "rounds": [
            _round(room, n, comparison if n == shown else recent.of(room, n))
            for n in range(1, room.round + 1)
        ],
        "entries": rows,
        "chosen": next(details, None),
        "requests": _requests(room, names),
        "count": say("Phones: {n} · results: {results}", n=len(rows), results=len(by_name)),
        "simulated": say("Simulated phones: {n}", n=simulated) if simulated else None,
        "can_start": any(captures.can_start(room, entry) for entry in room.entries()),
        "can_stop": any(entry.live for entry in room.entries()),
        "undo": _next_step(phrase("Undo: {action}"), history.done, names),
        "undo_warning": _undo_warning(room),
        "redo": _next_step(phrase("Redo: {action}"), history.undone, names),
        "chart": chart_data(method, points, comparison, room.given),
        **consensus_data(comparison, method, room.given),
    }


def _round(room: Room, place: int, outcome: Consensus) -> dict[str, Any]:
    return {
        "number": place,
        "name": round_name(place, room.method_of(place).name),
        "method": room.method_of(place).name,
        "open": place in room.open_rounds(),
        "together": outcome.consensus and interval(outcome.consensus),
    }


def _row(
    room: Room, listing: Listing, name: str, standing: Standing | None, shown: int
) -> dict[str, Any]:
    status = status_of(room, listing, shown)
    row: dict[str, Any] = {"id": listing.id, "name": name, **state_data(status, standing)}
    row["brief"] = status.brief or row["status"]
    if status.state == "measuring" and status.step:
        row["brief"] = status.step.brief
    if standing is None or (analysis := room.latest(listing, shown)) is None:
        return row
    result, own = standing.entry, analysis.highlights
    if row["state"] == "done":
        lengths = f" ×{len(own.points)}" if len(own.points) > 1 else ""
        held = " *" if listing.parts(shown, "held") else ""
        row["brief"] = number(result.full.value, ".2f") + lengths + held
    return row | {
        "n": result.n,
        "basic": interval(result.basic or result.full),
        "full": interval(result.full),
        "counts": standing.counts,
        "outlier": standing.outlier,
        "copy": standing.copy_of is not None,
        "aside": standing.set_aside or standing.left_out,
        "points": own.points,
        "figure": figure_text(own.figure) if own.figure else "",
    }


def _requests(room: Room, names: Mapping[int, str]) -> list[dict[str, Any]]:
    """Who asks to take up an earlier entry."""
    pairs = ((one, room.successor(one.asks_for)) for one in room.listings() if one.asks_for)
    return [
        {
            "id": asking.id,
            "into": wanted.id,
            "words": say(
                "{name} asks to continue as {earlier}. Is it the same student?",
                name=names[asking.id],
                earlier=names[wanted.id],
            ),
        }
        for asking, wanted in pairs
        if wanted and not wanted.removed and wanted.id != asking.id
    ]


def _next_step(sentence: str, steps: Sequence[Step], names: Mapping[int, str]) -> str | None:
    if not steps:
        return None
    name = ", ".join(names.get(one, "") for one in steps[-1].touched)
    return say(sentence, action=say(_ACTIONS[steps[-1].action], name=name))


def _undo_warning(room: Room) -> str | None:
    done = room.folder.history.done
    results = sum(bool(listing.parts(room.round)) for listing in room.listings())
    if not (done and done[-1].action == "round" and results):
        return None
    return say(
        "This round already has results: {n}. If you undo the round, they are removed too. Redo "
        "brings them back. Their recordings stay in the folder.",
        n=results,
    )
