"""What the teacher does on the board. Each action can be undone."""

from collections.abc import Mapping
from dataclasses import replace

from phyg.acquisition.stored.class_index import LEFT_OUT, PUT_BACK, ClassIndex, Listing
from phyg.errors import InputError
from phyg.methods.core.record import Method
from phyg.web import limits
from phyg.web.classroom import captures, identity
from phyg.web.classroom.history import History, Step
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room
from phyg.web.classroom.tries import with_use


def start_round(room: Room, method: Method) -> None:
    """The captures under way end, and count for their own round. An unused round is not kept."""
    with room.lock:
        present, rounds = room.round, room.index.rounds
        is_busy = any(entry.job or entry.uploads for entry in room.entries())
        sent = (one.round for listing in room.index.listings for one in listing.attempts)
        kept = rounds if is_busy or present in sent else rounds[:-1]
        if len(kept) >= limits.MAX_ROUNDS:
            raise InputError(
                "round",
                "A class has up to {limit} rounds. Start a new class for more.",
                limit=limits.MAX_ROUNDS,
            )
        for entry in room.entries():
            entry.stop()
            entry.turn_to(None)
        room.revise(lambda: replace(room.index, rounds=(*kept, method.name)), "round")
        room.on_round(method)
        for entry in room.entries():
            captures.start(room, entry)


def reopen(room: Room, number: int, wanted: bool) -> None:
    """Let late groups send to an earlier round, or close it again. The present round goes on."""

    def changed() -> ClassIndex:
        room.method_of(number)
        reopened = room.index.reopened - {number}
        if wanted and number < room.round:
            reopened |= {number}
        return replace(room.index, reopened=reopened)

    room.revise(changed, "reopen" if wanted else "close")
    _leave_closed_rounds(room)


def start_all(room: Room) -> None:
    with room.lock:
        if ready := [e for e in room.entries() if captures.can_start(room, e) and not e.late_for]:
            room.record(Step.between("start", room.index, room.index, [e.id for e in ready]))
        for entry in ready:
            captures.start(room, entry)


def stop_all(room: Room) -> None:
    with room.lock:
        live = [entry for entry in room.entries() if entry.live]
        for entry in live:
            entry.stop()
        if live:
            room.record(Step.between("stop", room.index, room.index, [e.id for e in live]))


def add_phone(
    room: Room, name: str, address: str, texts: Mapping[str, str], number: int | None
) -> Participant:
    """The same phone under the same name is the same entry, which now measures again."""
    with room.lock:
        number, name = room.require_open(number), limits.clean_name(name)
        options = captures.capture_options(room.method_of(number), address, texts)
        entries = (room.entry(listing.id) for listing in room.listings() if listing.name == name)
        entry = next(
            (e for e in entries if e.address and captures.same_phone(e.address, address)), None
        )
        if entry:
            room.record(Step.between("start", room.index, room.index, [entry.id]))
        else:
            entry = identity.join(room, name, None)
            absent = room.index.with_listings(replace(room.listing(entry.id), removed=True))
            room.record(Step.between("add", absent, room.index))
        captures.poll(room, entry, address, options, number)
        return entry


def rule(room: Room, entry: int, number: int, counts: bool) -> None:
    """Leave a result out of one round, or put it back.

    One that the teacher had left out is then judged like any other. One that was set aside counts.
    """

    def ruled(listing: Listing) -> Listing:
        room.method_of(number)
        rulings = {**listing.rulings, number: PUT_BACK if counts else LEFT_OUT}
        if counts and listing.rulings.get(number) == LEFT_OUT:
            del rulings[number]
        return replace(listing, rulings=rulings)

    room.edit(entry, ruled, "put_back" if counts else "leave_out")


def remove(room: Room, number: int) -> None:
    room.entry(number).stop()
    room.edit(number, lambda listing: replace(listing, removed=True), "remove")


def merge(room: Room, number: int, into: int) -> None:
    """Two entries become one, with the name of `into`. The browsers of both then lead to it."""
    if number == into:
        raise InputError("merge", "An entry cannot be merged with itself. Choose another.")

    def merged() -> ClassIndex:
        source, target = room.listing(number), room.listing(into)
        earlier, later = sorted((source, target), key=lambda listing: listing.id)
        rulings = {**source.rulings, **target.rulings}
        both = replace(target, attempts=earlier.attempts, rulings=rulings)
        both = with_use(both, later.attempts, "unused")
        for attempt in (one for one in later.attempts if one.use == "counted"):
            both = room.tries(attempt.round).offered(both, attempt)
        both = replace(both, asks_for=None if both.asks_for == number else both.asks_for)
        gone = replace(source, removed=True, merged_into=into, asks_for=None)
        return room.index.with_listings(both, gone)

    room.revise(merged, "merge")
    with room.lock:
        _hand_over_phone(room.participants[number], room.participants[into])
        room.save()


def _hand_over_phone(source: Participant, target: Participant) -> None:
    """The source keeps its address, which is how an undo knows whose the phone was."""
    if source.address and (source.live or not target.live):
        target.take_phone_of(source)
    source.stop()


def _follow_merge(room: Room, step: Step) -> None:
    """The phone goes back to its owner if a merge has been undone, and over again if redone."""
    for undone, restored in zip(step.after.listings, step.before.listings, strict=True):
        if not (into := undone.merged_into or restored.merged_into):
            continue
        source, target = room.participants[undone.id], room.participants[into]
        if restored.merged_into:
            _hand_over_phone(source, target)
        elif source.address and source.address == target.address:
            source.take_phone_of(target)
            target.address = None


def refuse(room: Room, number: int) -> None:
    """Turn down a request for another's entry. If it was all that they did, theirs goes too."""
    has_phone = bool(room.entry(number).address)

    def refused(listing: Listing) -> Listing:
        return replace(listing, asks_for=None, removed=not (listing.attempts or has_phone))

    room.edit(number, refused, "refuse")


def undo(room: Room) -> None:
    with room.lock:
        history = room.folder.history
        if history.done:
            undoing = _revert(room, history.done[-1], is_redo=False)
            room.folder.save_history(History(history.done[:-1], (*history.undone, undoing)))
    room.read_results()


def redo(room: Room) -> None:
    with room.lock:
        history = room.folder.history
        if history.undone:
            step = _revert(room, history.undone[-1], is_redo=True)
            room.folder.save_history(History((*history.done, step), history.undone[:-1]))
    room.read_results()


def _revert(room: Room, step: Step, *, is_redo: bool) -> Step:
    """Take a step back, in the index and at the phones. Gives the step that reverts this."""
    before, present = room.index, room.round
    touched = [entry for entry in room.entries() if entry.id in step.touched]
    room.index = step.reverted(before)
    if room.index.rounds != before.rounds:
        for entry in room.participants.values():
            entry.stop()
            entry.turn_to(None)
            if room.index.rounds[:present] != before.rounds:
                entry.abandon(present)
        room.on_round(room.method)
    if step.action == "merge":
        _follow_merge(room, step)
    for entry in touched:
        if step.action == "start":
            entry.abandon(present)
        elif step.action == "stop" and not is_redo:
            captures.start(room, entry)
        elif step.action == "stop" or entry not in room.entries():
            entry.stop()
    _leave_closed_rounds(room)
    room.save()
    also = step.touched if step.action in ("start", "stop") else ()
    return Step.between(step.action, before, room.index, also)


def _leave_closed_rounds(room: Room) -> None:
    with room.lock:
        for entry in room.participants.values():
            if entry.late_for and entry.late_for not in room.index.reopened:
                entry.stop()
                entry.turn_to(None)
