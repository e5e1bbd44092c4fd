"""The state of one entry of a class, for its student and for the board."""

import time
from typing import Any

from phyg.report.language import explain, say
from phyg.web.classroom.room import Seat
from phyg.web.classroom.visit import Visit
from phyg.web.phone_view import Status, capture_status, phone_data

_LONG_WAIT = 45.0  # s, more than it takes to change apps


def status_of(seat: Seat) -> Status:
    visit, error = seat.visit, seat.error
    if seat.uploads or (visit and visit.stopping):
        return Status("reading")
    if visit:
        return capture_status(preview) if (preview := visit.preview) else _waiting(visit)
    if error:
        return Status("done" if seat.analysis else "refused", explain(error), refused=True)
    return Status("done" if seat.analysis else "idle")


def _waiting(visit: Visit) -> Status:
    error = visit.error
    if error and error.code != "unreachable":
        return Status("waiting", explain(error), refused=True)
    if time.monotonic() - visit.began < _LONG_WAIT:
        return Status("waiting")
    hint = say(
        "The phone has not answered yet. It answers only while phyphox is showing, with remote "
        "access on. If it still does not, the Wi-Fi keeps devices apart: upload an export instead."
    )
    return Status("waiting", hint)


def seat_data(seat: Seat, name: str | None = None) -> dict[str, Any]:
    return {**phone_data(name or seat.name, status_of(seat), seat.latest()), "live": seat.live}
