"""Simulated phones joining a class, to be polled as real ones are."""

import secrets
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from phyg.errors import InputError
from phyg.methods.core.record import Method
from phyg.report.language import say
from phyg.simulation.classroom import LENGTHS_EACH, Play, stated_options
from phyg.web.classroom import captures, identity
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room

_ARRIVING_SECONDS = 8.0  # for the whole class
_GLANCE = 1.0  # s between looks at who has finished a length


class _Groups:
    """The simulated groups. A resumed class gives them their old entries."""

    def __init__(self, room: Room, addresses: Sequence[str], play: Play) -> None:
        self.over = threading.Event()
        self._room, self._addresses, self._play = room, addresses, play
        self._names = [say("Simulated {number}", number=i + 1) for i in range(len(addresses))]
        self._entries: list[Participant] = []
        earlier = (room.participants[one.id].token for one in room.listings() if one.simulated)
        self._token = next(earlier, None) or secrets.token_urlsafe(18)

    def follow_round(self, method: Method) -> None:
        for number, entry in enumerate(self._entries, start=1):
            entry.options = self._set_up(number, method, 0)

    def run(self) -> None:
        with suppress(InputError):  # the class is full
            self._arrive()
        while not self.over.wait(_GLANCE):
            with self._room.lock:
                self._change_lengths()

    def _set_up(self, number: int, method: Method, trial: int) -> dict[str, str]:
        """Gives what the group types."""
        self._play(number, method.name, trial)
        address = self._addresses[number - 1]
        return captures.capture_options(method, address, stated_options(number, trial))

    def _arrive(self) -> None:
        room = self._room
        for number, name in enumerate(self._names, start=1):
            with room.lock:
                entry = identity.join(room, name, self._token, simulated=True)
                self._entries.append(entry)
                options = self._set_up(number, room.method, 0)
                captures.poll(room, entry, self._addresses[number - 1], options, room.round)
            if self.over.wait(min(0.4, _ARRIVING_SECONDS / len(self._names))):
                return

    def _change_lengths(self) -> None:
        room, method = self._room, self._room.method
        was_stopped = any(step.action == "stop" for step in room.folder.history.done[-1:])
        if was_stopped or not (method.live and method.live.varies):
            return
        for number, entry in enumerate(self._entries, start=1):
            measured = (
                len(room.listing(entry.id).parts(room.round)) if entry in room.entries() else 0
            )
            if 0 < measured < LENGTHS_EACH and not (entry.job or entry.error):
                entry.options = self._set_up(number, method, measured)
                captures.start(room, entry)


@contextmanager
def arriving(room: Room, addresses: Sequence[str], play: Play) -> Iterator[None]:
    """They join one by one, and follow the rounds."""
    groups = _Groups(room, addresses, play)
    room.on_round = groups.follow_round
    thread = threading.Thread(target=groups.run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        groups.over.set()
        thread.join()
