"""The state of one entry of a class, for its student and for the board."""

from dataclasses import replace
from typing import Any

from phyg.acquisition.stored.class_index import Attempt, Listing
from phyg.live.analysis import Analysis
from phyg.live.job import lacking
from phyg.methods.consensus.model import Standing
from phyg.methods.core.result import IMPOSSIBLE
from phyg.report.language import explain, number, say
from phyg.sentences import phrase
from phyg.web.classroom.room import Room
from phyg.web.classroom.sending import is_typed
from phyg.web.phone_view import STATES, Status, job_status, phone_data, stated, trace_data

_STATES = {**STATES, "idle": phrase("not started")}
_UNUSED_SHOWN = 3  # the latest attempts that do not count; the others stay in the folder


def status_of(room: Room, listing: Listing, shown: int) -> Status:
    """In one round. An entry is at work in only one round at a time."""
    entry, done = room.participants[listing.id], bool(listing.parts(shown))
    if shown != room.round_of(entry):
        return Status("done" if done else "idle")
    if entry.uploads:
        return Status("reading")
    if job := entry.job:
        return job_status(job)
    if error := entry.error:
        return Status("done" if done else "refused", explain(error), refused=True)
    if listing.parts(shown, "held"):
        kept = say(
            "The last try was much shorter, so the earlier result still counts. To use the new "
            "one, choose it in the list."
        )
        return Status("done", kept)
    method = room.method_of(shown)
    if not done and entry.address and method.live and (option := lacking(method, entry.options)):
        return Status(
            "asking", explain(option.missing()), brief=f"{say(option.plain or option.label)}?"
        )
    return Status("done" if done else "idle")


def state_data(status: Status, standing: Standing | None) -> dict[str, str]:
    """The state and its name. A result that does not count gets no tick."""
    if status.state == "done" and standing and (standing.set_aside or standing.left_out):
        name = say("left out") if standing.left_out else say("set aside")
        return {"state": "refused", "status": name}
    return {"state": status.state, "status": say(_STATES[status.state])}


def entry_data(
    room: Room, listing: Listing, shown: int, standing: Standing | None, alias: str | None = None
) -> dict[str, Any]:
    """In one round. An `alias` hides who it is."""
    entry, status = room.participants[listing.id], status_of(room, listing, shown)
    analysis, preview = room.latest(listing, shown), entry.preview(shown)
    if analysis is None and preview:
        analysis = preview.shown()
    if alias:
        status, analysis = _without_files(status, analysis)
    remark, analysis = _remark(standing, analysis)
    return {
        **phone_data(alias or listing.name, status, analysis),
        **(trace_data(job) if preview and (job := entry.job) else {}),
        **state_data(status, standing),
        "live": entry.live and shown == room.round_of(entry),
        "held": bool(listing.parts(shown, "held")) and not entry.job,
        "remark": remark,
        "counts": standing and not (standing.set_aside or standing.left_out),
        "tries": [] if preview else _tries(room, listing, shown, alias is not None),
        "rounds": {
            n: "histogram.png" if kept.highlights.spread else "figure.png"
            for n in range(1, room.round + 1)
            if (kept := room.analyses.known(listing.counted(n)))
        },
    }


def _remark(
    standing: Standing | None, analysis: Analysis | None
) -> tuple[str | None, Analysis | None]:
    """Why the result does not count. The likely cause moves there from among the warnings."""
    if standing and standing.left_out:
        return say("The teacher has left this result out of the round."), analysis
    if standing and standing.copy_of is not None:
        return say("Another entry has the same recording, so this one does not count."), analysis
    if not (standing and standing.set_aside and analysis):
        return None, analysis
    result = analysis.result
    causes = [one["message"] for one in result.warnings if one["code"] == IMPOSSIBLE]
    sentences = [
        say("This result lies very far from the others, so it is set aside."),
        *(causes or [say("Check each number that was typed, and its unit.")]),
        say("It counts again as soon as it is corrected."),
    ]
    others = tuple(notice for notice in result.notices if notice.code != IMPOSSIBLE)
    return " ".join(sentences), replace(analysis, result=replace(result, notices=others))


def _tries(room: Room, listing: Listing, shown: int, anonymous: bool) -> list[dict[str, Any]]:
    """Each attempt has its `place` among all the entry's attempts, by which a page names it."""
    hidden = listing.parts(shown, "unused")[:-_UNUSED_SHOWN]
    return [
        {
            "place": place,
            "counts": attempt.use == "counted",
            "typed": is_typed(attempt),
            "words": _described(room, attempt),
            "result": (known := room.analyses.known(attempt)) and stated(known.result.full),
            "options": {} if anonymous else attempt.options,
        }
        for place, attempt in enumerate(listing.attempts)
        if attempt.round == shown and attempt not in hidden
    ]


def _described(room: Room, attempt: Attempt) -> str:
    """By its distances, or else by how long it lasted."""
    if (analysis := room.analyses.known(attempt)) is None:
        return ""
    if distances := dict.fromkeys(distance for distance, _ in analysis.entry.timings):
        return "; ".join(f"{number(distance, 'g')} m" for distance in distances)
    seconds = analysis.highlights.seconds
    return f"{number(seconds, '.0f')} s" if seconds else ""


def _without_files(status: Status, analysis: Analysis | None) -> tuple[Status, Analysis | None]:
    """A refusal or a warning may quote a file's name or text, which often hold the student's."""
    if status.refused and status.state != "wrong":
        status = replace(status, message=say("This try was refused. The student's page says why."))
    if analysis:
        notices = tuple(
            notice
            for notice in analysis.result.notices
            if not any(type(figure) is str for figure in notice.figures.values())
        )
        analysis = replace(analysis, result=replace(analysis.result, notices=notices))
    return status, analysis
