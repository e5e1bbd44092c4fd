"""Simulated phones joining a class, to be polled as real ones are."""

import secrets
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from phyg.errors import InputError
from phyg.methods.core.record import Method
from phyg.report.language import say
from phyg.simulation.classroom import stated_options
from phyg.web.classroom.room import Room

_ARRIVING_SECONDS = 8.0  # for the whole class


@contextmanager
def arriving(room: Room, addresses: Sequence[str], play: Callable[[str], None]) -> Iterator[None]:
    """They join one by one, and follow the rounds. A resumed class gives them their old entries."""
    token = next((s.token for s in room.entries() if s.simulated), None) or secrets.token_urlsafe(
        18
    )
    names = [say("Simulated {number}", number=i + 1) for i in range(len(addresses))]
    over = threading.Event()

    def follow_round(method: Method) -> None:
        play(method.name)
        for entry in room.entries():
            if entry.token == token and entry.typed in names:
                entry.options = room.for_a_capture(stated_options(names.index(entry.typed) + 1))

    room.on_round = follow_round
    play(room.method.name)

    def arrive() -> None:
        with suppress(InputError):  # the class is full
            for number, (name, address) in enumerate(zip(names, addresses, strict=True), start=1):
                room.connect(name, token, address, stated_options(number), simulated=True)
                if over.wait(min(0.4, _ARRIVING_SECONDS / len(addresses))):
                    return

    thread = threading.Thread(target=arrive, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
