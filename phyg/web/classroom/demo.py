"""Simulated phones joining a class, to be polled as real ones are."""

import secrets
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from phyg.errors import InputError
from phyg.report.language import say
from phyg.web.classroom.demo_phones import U_LENGTH, stated_length
from phyg.web.classroom.room import Room

_ARRIVING_SECONDS = 8.0  # for the whole class


@contextmanager
def arriving(room: Room, addresses: Sequence[str], play: Callable[[str], None]) -> Iterator[None]:
    """They join one by one, and follow the rounds. A resumed class gives them their old entries."""
    token = next((s.token for s in room.seats() if s.simulated), None) or secrets.token_urlsafe(18)
    names = [say("Simulated {number}", number=i + 1) for i in range(len(addresses))]
    over = threading.Event()

    def options(name: str) -> dict[str, float]:
        return {"length": stated_length(names.index(name) + 1), "length_u": U_LENGTH}

    def follow_round(method: str) -> None:
        play(method)
        for seat in room.seats():
            if method == "pendulum" and seat.token == token and seat.typed in names:
                seat.options = options(seat.typed)

    room.on_round = follow_round
    play(room.method)

    def arrive() -> None:
        with suppress(InputError):  # the class is full
            for name, address in zip(names, addresses, strict=True):
                room.connect(name, token, address, options(name), simulated=True)
                if over.wait(min(0.4, _ARRIVING_SECONDS / len(addresses))):
                    return

    thread = threading.Thread(target=arrive, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
