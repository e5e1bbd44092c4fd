"""Which entry is whose. A browser's token decides, and never a name that somebody types."""

from dataclasses import replace
from secrets import compare_digest

from phyg.acquisition.inputs import unique_name
from phyg.acquisition.stored.class_index import Listing
from phyg.errors import InputError
from phyg.web import limits
from phyg.web.classroom.history import Action
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room


def _joined_with(room: Room, token: str | None) -> list[tuple[Participant, Listing]]:
    """Each time that this browser joined, with the entry that it now leads to. The latest first."""
    own = [
        (participant, listing)
        for participant in room.participants.copy().values()
        if token and participant.token and compare_digest(participant.token, token)
        if (listing := room.successor(participant.id)) and not listing.removed
    ]
    return sorted(own, key=lambda pair: (pair[0].last_seen, pair[0].id), reverse=True)


def entry_of(room: Room, token: str | None) -> Participant | None:
    """The entry that this browser used last."""
    return next((room.participants[one.id] for _, one in _joined_with(room, token)), None)


def name_typed(room: Room, token: str | None) -> str | None:
    """The name under which this browser came last. The entry may have got another since."""
    return next((participant.typed for participant, _ in _joined_with(room, token)), None)


def join(room: Room, typed: str, token: str | None, *, simulated: bool = False) -> Participant:
    """The entry of this browser and this name, or a new one: students may share a browser."""
    name = limits.clean_name(typed)
    with room.lock:
        for participant, listing in _joined_with(room, token):
            if name in (participant.typed, listing.name):
                participant.come_back()
                room.participants[listing.id].fail(None)
                return room.participants[listing.id]
        if len(room.listings()) >= limits.MAX_ENTRIES:
            raise InputError(
                "class_full",
                "The class has reached its limit of {limit} entries. Ask the teacher to remove "
                "some.",
                limit=limits.MAX_ENTRIES,
            )
        number = max(room.participants, default=0) + 1
        entry = room.participants[number] = Participant(number, token, name)
        entry.come_back()
        shown = unique_name(name, {listing.name for listing in room.listings()})
        room.index = room.index.with_listings(Listing(number, shown, simulated=simulated))
        return entry


def rename(room: Room, number: int, typed: str, action: Action | None = None) -> None:
    def renamed(listing: Listing) -> Listing:
        others = {other.name for other in room.listings() if other.id != number}
        return replace(listing, name=unique_name(limits.clean_name(typed), others))

    room.edit(number, renamed, action)


def correct_name(room: Room, typed: str, token: str | None) -> None:
    """The browser's entry gets this name, where otherwise the name would start a new entry."""
    with room.lock:
        for participant, listing in _joined_with(room, token)[:1]:
            participant.typed = limits.clean_name(typed)
            rename(room, listing.id, typed)


def ask_for(room: Room, typed: str, token: str | None) -> Participant:
    """Ask the teacher for the entry of this name. Until they agree, the browser has its own."""
    name = limits.clean_name(typed)
    with room.lock:
        own = entry_of(room, token)
        others = [one for one in room.listings() if own is None or one.id != own.id]
        alike = [x for x in others if x.name.casefold() == name.casefold() and not x.asks_for]
        wanted = next((one for one in alike if one.name == name), alike[0] if alike else None)
        if wanted is None or token is None:
            raise InputError(
                "name",
                "Nobody else in the class is called {name}. Type your earlier name as the board "
                "shows it.",
                name=name,
            )
        own = own or join(room, name, token)
        room.edit(own.id, lambda listing: replace(listing, asks_for=wanted.id))
        return own
