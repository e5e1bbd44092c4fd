"""The class as one student's page shows it."""

from typing import Any

from phyg.methods.consensus.words import round_name
from phyg.methods.core.record import Method
from phyg.report.language import say
from phyg.web.classroom import identity
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.participant_view import entry_data
from phyg.web.classroom.room import Room
from phyg.web.classroom.standings import Recent
from phyg.web.forms import method_data, of_a_student

_APART = 50  # cm; at half a metre, the millimetres of a tape no longer limit a class


def offered_method(method: Method) -> dict[str, Any]:
    """With the step that repeats the measurement, if it is worth repeating."""
    data = method_data(method, of_a_student(method))
    if method.live and (varied := method.live.varies):
        data["repeat"] = say(
            "Then change {distance} by {cm} cm or more, and measure again. An error that both "
            "measurements share then cancels.",
            distance=say(varied.plain or varied.label),
            cm=_APART,
        )
    return data


def student_data(
    room: Room,
    recent: Recent,
    entry: Participant | None,
    token: str | None,
    shown: int | None,
) -> dict[str, Any]:
    """Of the present round, unless another that is open is `shown`."""
    room = room.snapshot()
    rounds = room.index.rounds
    shown = shown if shown and shown in room.open_rounds() else room.round
    listing = room.successor(entry.id) if entry else None
    own = None
    if listing and not listing.removed:
        others = recent.of(room, shown).standings
        standing = next((one for one in others if one.entry.name == listing.name), None)
        own = entry_data(room, listing, shown, standing)
        typed = identity.name_typed(room, token)
        namesake = any(one.name == typed and one.id != listing.id for one in room.listings())
        is_new = len(listing.attempts) < 2  # who has gone on measuring is somebody else
        own |= {"id": listing.id, "typed": typed, "namesake": namesake and is_new}
        own["asking"] = bool(listing.asks_for)
    return {
        "entry": own,
        "round": {
            "number": shown,
            "method": rounds[shown - 1],
            "methods": rounds,
            "name": round_name(shown, rounds[shown - 1]),
            "open": {n: round_name(n, rounds[n - 1]) for n in room.open_rounds()},
        },
    }
