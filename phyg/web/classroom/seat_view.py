"""The state of one entry of a class, for its student and for the board."""

from dataclasses import replace
from typing import Any

from phyg.report.language import explain, say
from phyg.web.analysis import Analysis
from phyg.web.classroom.room import Room
from phyg.web.classroom.seat import Seat
from phyg.web.phone_view import Status, phone_data, visit_status


def status_of(room: Room, seat: Seat) -> Status:
    visit, error, done = seat.visit, seat.error, room.round in seat.results
    if seat.uploads:
        return Status("reading")
    if visit:
        return visit_status(visit)
    if error:
        return Status("done" if done else "refused", explain(error), refused=True)
    if room.round in seat.held:
        kept = say(
            "The last try was much shorter, so the earlier result stands, unless the teacher "
            "takes the new one."
        )
        return Status("done", kept)
    if not done and seat.address and not room.can_start(seat):
        return Status("length")
    return Status("done" if done else "idle")


def seat_data(
    room: Room, seat: Seat, number: int | None = None, alias: str | None = None
) -> dict[str, Any]:
    """Of the present round, unless `number` names another. An `alias` hides who it is."""
    number = number or room.round
    status = status_of(room, seat) if number == room.round else Status("done")
    analysis, visit = seat.latest(number), seat.visit
    if analysis is None and visit and visit.preview and number == seat.visit_round:
        analysis = visit.preview.first_pose
    if alias:
        status, analysis = _without_files(status, analysis)
    return {
        **phone_data(alias or seat.name, status, analysis),
        "live": seat.live,
        "held": number == room.round and number in seat.held and not visit,
        "rounds": [n for n, one in sorted(seat.results.items()) if one.analysis],
    }


def _without_files(status: Status, analysis: Analysis | None) -> tuple[Status, Analysis | None]:
    """A refusal or a warning may quote a file's name or text, which often hold the student's."""
    if status.refused and status.state != "wrong":
        status = replace(status, message=say("This try was refused. The student's page says why."))
    if analysis:
        notices = tuple(
            notice
            for notice in analysis.result.notices
            if not any(isinstance(figure, str) for figure in notice.figures.values())
        )
        analysis = replace(analysis, result=replace(analysis.result, notices=notices))
    return status, analysis
