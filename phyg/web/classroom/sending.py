"""What students send as files, and how an attempt is corrected, left out or used again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from phyg.acquisition.stored.class_index import Attempt, Listing
from phyg.errors import PhygError
from phyg.methods.core.record import Method
from phyg.web.classroom import identity
from phyg.web.classroom.history import Action
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room, checked_options
from phyg.web.classroom.tries import attempt_at, with_use
from phyg.web.grid import TYPED
from phyg.web.server import Upload


@dataclass(frozen=True)
class Sending:
    """The files and options of one attempt, as they arrived."""

    round: int
    files: Sequence[Upload]
    texts: Mapping[str, str]
    attached: Mapping[str, Upload] = field(default_factory=dict)
    corrects: int | None = None  # the place of an attempt, of which this is a better version


def upload(room: Room, name: str, token: str | None, sending: Sending) -> Participant:
    """Returns only when the recording is on the disk, measured, and listed."""
    with room.lock:
        method = room.method_of(room.require_open(sending.round))
        options = checked_options(method, sending.texts)
        entry = identity.join(room, name, token)
        turn_to(room, entry, sending.round)
        entry.uploads += 1
    try:
        attempt = _stored(room, entry, method, sending, options)
        with room.lock:
            entry.abandon(attempt.round)
            entry.address = None
        if sending.corrects is None or not _replaces(room, entry, sending.corrects, attempt):
            take(room, entry, method, attempt)
        return entry
    except PhygError as error:
        entry.fail(error)
        if token is None:
            room.forget(entry.id)
        raise
    finally:
        with room.lock:
            entry.uploads -= 1


def turn_to(room: Room, entry: Participant, number: int) -> None:
    if number != room.round_of(entry):
        entry.stop()
        entry.turn_to(None if number == room.round else number)


def _stored(
    room: Room, entry: Participant, method: Method, sending: Sending, options: Mapping[str, str]
) -> Attempt:
    """Files that cannot be measured are not kept."""
    folder = room.folder
    place = folder.new_place(entry.id)
    try:
        files = tuple(folder.relative(file.path) for file in folder.store.add(sending.files, place))
        others = folder.store.attach(sending.attached, place / "options")
        attached = {option: folder.relative(path) for option, path in others.items()}
        return _measured(room, method, Attempt(sending.round, files, options, attached=attached))
    except PhygError:
        folder.store.discard(place)
        raise


def _measured(room: Room, method: Method, attempt: Attempt) -> Attempt:
    """A page has a field for the distance, and a column. If both are filled, the column stands."""
    try:
        room.analyses.anew(method.name, attempt)
    except PhygError as error:
        distance = method.table.distance if method.table else None
        if not (error.code == "two_distances" and distance and is_typed(attempt)):
            raise
        others = {name: text for name, text in attempt.options.items() if name != distance.name}
        attempt = replace(attempt, options=others)
        room.analyses.anew(method.name, attempt)
    return attempt


def is_typed(attempt: Attempt) -> bool:
    """Whether it came from the page's grid."""
    return PurePosixPath(attempt.files[0]).name == TYPED


def take(room: Room, entry: Participant, method: Method, attempt: Attempt) -> None:
    """List a finished attempt. If it does not count, the entry's `error` says why."""
    listing = room.offer(entry.id, method, attempt)
    is_unused = any(one.files == attempt.files for one in listing.parts(attempt.round, "unused"))
    entry.fail(room.tries(attempt.round).obstacle(listing, attempt) if is_unused else None)


def _replaces(room: Room, entry: Participant, place: int, new: Attempt) -> bool:
    """Whether the new attempt could take the place of the one that it corrects."""

    def replaced(listing: Listing) -> Listing:
        old = attempt_at(listing, place)
        without = with_use(listing, [old] if old.round == new.round else [], "unused")
        return room.tries(new.round).counted(without, new)

    try:
        room.edit(entry.id, replaced)
    except PhygError:
        return False
    return True


def correct(room: Room, entry: Participant, place: int, texts: Mapping[str, str]) -> None:
    """Measure an attempt's files again with other options, and count it."""

    def corrected(listing: Listing) -> Listing:
        old = attempt_at(listing, place)
        tries = room.tries(room.require_open(old.round))
        return tries.counted(listing, replace(old, options=checked_options(tries.method, texts)))

    room.edit(entry.id, corrected)
    entry.fail(None)


def use(
    room: Room, entry: Participant, place: int, wanted: bool, action: Action | None = None
) -> None:
    """Count an attempt, or leave it out. Only the teacher can do so in a round that is closed."""

    def chosen(listing: Listing) -> Listing:
        attempt = attempt_at(listing, place)
        tries = room.tries(attempt.round if action else room.require_open(attempt.round))
        return tries.counted(listing, attempt) if wanted else tries.unused(listing, attempt)

    room.edit(entry.id, chosen, action)
    entry.fail(None)
