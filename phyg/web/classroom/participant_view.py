"""The state of one entry of a class, for its student and for the board."""

from dataclasses import replace
from typing import Any

from phyg.live.analysis import Analysis
from phyg.live.job import lacking
from phyg.report.language import explain, say
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room
from phyg.web.phone_view import Status, job_status, phone_data


def status_of(room: Room, entry: Participant) -> Status:
    job, error, done = entry.job, entry.error, room.round in entry.results
    if entry.uploads:
        return Status("reading")
    if job:
        return job_status(job)
    if error:
        return Status("done" if done else "refused", explain(error), refused=True)
    if room.round in entry.held:
        kept = say(
            "The last try was much shorter, so the earlier result stands, unless the teacher "
            "takes the new one."
        )
        return Status("done", kept)
    if (
        not done
        and entry.address
        and room.method.live
        and (option := lacking(room.method, entry.options))
    ):
        return Status(
            "asking", explain(option.missing()), brief=f"{say(option.plain or option.label)}?"
        )
    return Status("done" if done else "idle")


def entry_data(
    room: Room, entry: Participant, number: int | None = None, alias: str | None = None
) -> dict[str, Any]:
    """Of the present round, unless `number` names another. An `alias` hides who it is."""
    number = number or room.round
    status = status_of(room, entry) if number == room.round else Status("done")
    analysis, job = entry.latest(number), entry.job
    if analysis is None and (preview := entry.preview(number)):
        analysis = preview.stand_in
    if alias:
        status, analysis = _without_files(status, analysis)
    return {
        **phone_data(alias or entry.name, status, analysis),
        "live": entry.live,
        "held": number == room.round and number in entry.held and not job,
        "rounds": {
            n: "histogram.png" if one.analysis.highlights.spread else "figure.png"
            for n, one in sorted(entry.results.items())
            if one.analysis
        },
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
