"""A drop's summary, warnings and JSON."""

import math
import statistics
from typing import Any

from phyg.gum import Budget, Quantity
from phyg.methods.core.measurement import Measurement
from phyg.methods.drop import model
from phyg.methods.drop.clocked import ClockedFall
from phyg.methods.drop.model import DropDetails, g_from_fall
from phyg.methods.drop.signal import Fall
from phyg.methods.trials import textbook_working
from phyg.methods.trials import words as trials_words
from phyg.methods.trials.line import Line
from phyg.report import numbers
from phyg.report.budgets import largest_component
from phyg.report.document import Block, Paragraph, Table
from phyg.report.language import number, say
from phyg.sentences import phrase

NOTICES = {
    **trials_words.NOTICES,
    "like_a_hand": phrase(
        "The times scatter by {scatter:.3f} s, which is a lot for a light gate or a microphone. If "
        "they were timed by hand, give {option.timer:hand}, which takes a late or early reaction "
        "into account. Otherwise look for a wrong height or a wrong time."
    ),
    "flights_disagree": phrase(
        "The flights give from {low:.2f} to {high:.2f} m/s², and that scatter is in the budget. "
        "The ball may have moved towards the camera or away from it, which changes the scale."
    ),
    "last_event": phrase(
        "The last event, at {time:.2f} s, may be the app's running clock, so it is left out. If it "
        "is a landing, type the times with {option.time}."
    ),
    "sounds_left_out": phrase(
        "In {source} these sounds are neither a release nor its landing, and are left out as "
        "bounces, echoes or noise (times in s): {times}"
    ),
    "inconsistent": phrase(
        "The falls disagree as if their heights were wrong by {scatter:.2f} m. Check each height, "
        "and look for a bounce or an unrelated noise among them."
    ),
    "flight_left_out": phrase(
        "In {source} the flight at {time:.1f} s is left out: it is not a complete fall from rest."
    ),
    "one_time": phrase("One time cannot show the scatter. Drop five times."),
}
COMPONENTS = {
    **textbook_working.COMPONENTS,
    "height": phrase("height"),
    "tape": phrase("each height"),
    "scale": phrase("scale"),
    "timing": phrase("timing"),
    "reaction": phrase("reaction"),
    "aside": phrase("microphone position"),
    "by_hand": phrase("dropping by hand"),
    "release": phrase("release"),
    "hand": phrase("hand's movement"),
    "impact": phrase("impact"),
    "smoothing": phrase("smoothing"),
    "drag": phrase("drag"),
    "reading": phrase("reading"),
    "trigger": phrase("trigger delay"),
    "sound": phrase("sound's travel"),
    "clock": phrase("clock"),
    "scatter": phrase("scatter"),
}
_FASTER = phrase(
    "The largest uncertainty comes from the time between readings: drop onto something softer, "
    "drop from higher up, or use {command.pendulum}."
)
_HIGHER = phrase(
    "The largest uncertainty comes from the timing: drop from higher up, or use {command.pendulum}."
)
_ADVICE = {
    "height": phrase(
        "The largest uncertainty comes from the height: measure it more accurately, and give "
        "{option.height_u}."
    ),
    "by_hand": phrase(
        "The largest uncertainty comes from dropping from the hand: make more drops, or release "
        "the phone from a fixed place and give {option.height_u}."
    ),
    "tape": phrase(
        "The largest uncertainty comes from the separate error of each height: use more heights, "
        "further apart."
    ),
    "timing": _HIGHER,
    "scale": phrase(
        "The largest uncertainty comes from the scale: film from far away, with a long ruler in "
        "the plane of the fall, and give {option.scale_u}."
    ),
    "reaction": phrase(
        "The largest uncertainty comes from your reaction time, which repeating does not reduce: "
        "time the fall by sound or from a video, or use {command.pendulum}."
    ),
    "aside": phrase(
        "The largest uncertainty comes from the position of the microphone: put it at half the "
        "height."
    ),
    "release": _FASTER,
    "hand": phrase(
        "The largest uncertainty comes from the hand's movement: rest your wrist on something firm."
    ),
    "impact": _FASTER,
    "smoothing": _FASTER,
    "drag": phrase(
        "The largest uncertainty comes from drag: drop a phone edge first, or use a steel ball."
    ),
    "reading": _HIGHER,
    "trigger": _HIGHER,
    "sound": phrase(
        "The largest uncertainty comes from the travel time of sound: give {option.microphone}."
    ),
    "clock": _HIGHER,
    "scatter": phrase(
        "The largest uncertainty comes from the scatter between falls: make more drops, all in the "
        "same way."
    ),
}
_MOST_LISTED = 10  # falls; more are shown by their heights


def findings(measurement: Measurement[DropDetails]) -> list[Block]:
    drop, line = measurement.details, measurement.details.line
    notes = [*_meaning(drop), f"u(h) = {trials_words.each_size(line.distance_u)} m."]
    notes += [*start_of(line), *trials_words.shared_error(line)]
    if line.freed and line.timer and not (line.delay or line.speed):
        notes.append(
            say("If the timer starts early or late, fit its delay instead, with {option.delay}.")
        )
    if measurement.recordings and not drop.by_hand:
        notes.append(
            say(
                "This u(h) must include the effect of the hand, which can change g by {part:g} % "
                "in each fall.",
                part=200 * model.U_BY_HAND,
            )
        )
    table = _falls_table(drop) if len(drop.falls) <= _MOST_LISTED else _heights_table(drop)
    if line.speed or line.delay:  # so 2h/t₀², in the last column, is not g
        table = Table(table.headers[:-1], [row[:-1] for row in table.rows], table.labels)
    return [table, Paragraph(" ".join(notes), "note")]


def _meaning(drop: DropDetails) -> list[str]:
    timer = drop.line.timer
    if timer is None:
        return [say("t is the measured time, and t₀ is corrected for the release and for drag.")]
    if timer.kind != "sound":
        return []
    if drop.microphone is not None:
        return [say("t is the measured time, and t₀ is corrected for the travel time of sound.")]
    unknown = say(
        "Without {option.microphone}, the travel time of sound is not corrected, but is included "
        "in the budget."
    )
    assumed = say(
        "phyg assumes that the timer works by sound. If it does not, give "
        "{option.timer:electronic} or {option.timer:hand}."
    )
    return [assumed, unknown] if timer.assumed else [unknown]


def start_of(line: Line) -> list[str]:
    """What was fitted for the start of the falls."""
    if line.delay:
        late = numbers.stated(line.delay.value, line.delay.u, "s")
        return [say("The times share a delay of {delay}, which cancels.", delay=late)]
    if line.speed:
        text = say(
            "The residuals show that the fall did not start from rest, so h = v₀t + gt²/2 is "
            "fitted, as for two light gates. The starting speed is v₀ = {speed}.",
            speed=numbers.stated(line.speed.value, line.speed.u, "m/s"),
        )
        return [text]
    return []


def advice(full: Budget) -> str:
    return _ADVICE[largest_component(full)]


def data(measurement: Measurement[DropDetails]) -> dict[str, Any]:
    drop = measurement.details
    falls = [
        {
            "source": fall.source,
            "height": height,
            "height_u": drop.line.distance_u[level],
            "time": fall.time,
            "time_free": free.value,
            "time_free_u": _with_timer(drop.line, free).u,
            **{key: getattr(fall, key, None) for key in ("release", "impact", "ramp", "drag")},
        }
        for (fall, height, free), level in zip(each_fall(drop), drop.line.levels.index, strict=True)
    ]
    timer = trials_words.timer_data(drop.line)
    return {"falls": falls, "fit": trials_words.line_data(drop.line), "timer": timer}


def _falls_table(drop: DropDetails) -> Table:
    rows = [
        [
            trials_words.short_name(fall.source or say("typed")),
            number(height, ".3f"),
            number(fall.time, ".4f"),
            *_free_cells(height, _with_timer(drop.line, free)),
        ]
        for fall, height, free in each_fall(drop)
    ]
    return Table([say("file"), "h (m)", "t (s)", "t₀ (s)", "u(t₀) (s)", "2h/t₀² (m/s²)"], rows)


def _heights_table(drop: DropDetails) -> Table:
    levels = drop.line.levels
    rows = [
        [
            number(height, ".3f"),
            str(len(trials)),
            number(statistics.fmean(drop.falls[i].time for i in trials), ".4f"),
            *_free_cells(height, free),
        ]
        for height, trials, free in zip(
            drop.line.distance, levels.members, levels.times, strict=True
        )
    ]
    return Table(["h (m)", "n", "t (s)", "t₀ (s)", "u(t₀) (s)", "2h/t₀² (m/s²)"], rows, labels=0)


def _with_timer(line: Line, free: Quantity) -> Quantity:
    """A single time, with the scatter and the bias of its timer."""
    u = math.hypot(free.u, line.timing.u, line.bias) if line.timer else free.u
    return Quantity(free.value, u)


def _free_cells(height: float, free: Quantity) -> list[str]:
    g = g_from_fall(height, free.value)
    return [number(free.value, ".4f"), number(free.u, ".4f"), number(g, ".3f")]


def each_fall(drop: DropDetails) -> list[tuple[Fall | ClockedFall, float, Quantity]]:
    return list(zip(drop.falls, drop.heights, drop.times_free, strict=True))
