"""The report on a drop."""

import statistics
from typing import Any

from phyg.gum import Budget, Quantity
from phyg.methods.core.measurement import Measurement
from phyg.methods.drop import impact, model, signal
from phyg.methods.drop.model import DropDetails, g_from_fall
from phyg.methods.drop.signal import Fall
from phyg.methods.drop.sounds import Timed
from phyg.methods.trials import words as trials_words
from phyg.report import numbers
from phyg.report.budgets import largest_component
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

NOTICES = {
    **trials_words.NOTICES,
    "implausible": phrase(
        "This g is found nowhere on Earth: the time belongs to a height of {implied:.3f} m, not "
        "{stated:.3f} m. Measure from the underside of what fell to where it first touched, and "
        "check that it started from rest."
    ),
    "inconsistent": phrase(
        "The falls disagree as if their heights were wrong by {scatter:.2f} m. "
        "Check each height, and look for a bounce or a stray noise among them."
    ),
    "flight_left_out": phrase(
        "In {source} the flight at {time:.1f} s is left out: it is no whole drop from rest."
    ),
    "one_time": phrase("One time cannot show the scatter, so u is too small. Drop five times."),
}
COMPONENTS = {
    "height": phrase("height"),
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
    "g is limited by the time between readings: land on something softer, drop from higher up, or "
    "use {command.pendulum}."
)
_HIGHER = phrase("g is limited by the timing: drop from higher up, or use {command.pendulum}.")
_ADVICE = {
    "height": phrase(
        "g is limited by the height: measure it more closely, and give {option.height_u}."
    ),
    "by_hand": phrase(
        "g is limited by dropping from the hand: drop more often, or release the phone from a "
        "fixed place and give {option.height_u}."
    ),
    "release": _FASTER,
    "hand": phrase("g is limited by the hand's movement: rest your wrist on something firm."),
    "impact": _FASTER,
    "smoothing": _FASTER,
    "drag": phrase("g is limited by drag: drop a phone edge first, or use a steel ball."),
    "reading": _HIGHER,
    "trigger": _HIGHER,
    "sound": phrase("g is limited by the sound's travel: give {option.microphone}."),
    "clock": _HIGHER,
    "scatter": phrase("g is limited by the scatter between falls: drop more often, and alike."),
}
_MOST_LISTED = 10  # falls; more are shown by their heights
X, Y = "t₀²/2", "h"


def findings(measurement: Measurement[DropDetails]) -> list[Block]:
    drop = measurement.details
    if measurement.recordings:
        meaning = say("t is as measured, and t₀ is corrected for the release and for drag.")
    elif drop.microphone is None:
        meaning = say(
            "Without {option.microphone}, the sound's travel is in the budget, uncorrected."
        )
    else:
        meaning = say("t is as measured, and t₀ is corrected for the sound's travel.")
    notes = [meaning, f"u(h) = {_heights_u(drop)} m."]
    if intercept := drop.line.intercept:
        error = numbers.stated(intercept.value, intercept.u, "m")
        notes.append(say("The heights share an error of {error}, which drops out.", error=error))
    if drop.line.intercept and not measurement.recordings:
        notes.append(
            say("If the timer starts early or late, fit that instead, with {option.delay}.")
        )
    if delay := drop.line.delay:
        late = numbers.stated(delay.value, delay.u, "s")
        notes.append(say("The times share a delay of {delay}, which drops out.", delay=late))
    if measurement.recordings and not drop.by_hand:
        notes.append(
            say(
                "This u(h) must cover the hand, which can move g by {part:g} % in each fall.",
                part=200 * model.U_BY_HAND,
            )
        )
    table = _falls_table(drop) if len(drop.falls) <= _MOST_LISTED else _heights_table(drop)
    return [table, Paragraph(" ".join(notes), "note")]


def advice(full: Budget) -> str:
    return _ADVICE[largest_component(full)]


def details(measurement: Measurement[DropDetails]) -> list[Block]:
    drop = measurement.details
    felt = bool(measurement.recordings)
    relation = say(
        "The measurand is g, the local acceleration of free fall. From rest and in a vacuum, a "
        "body falls through the height h in the time t₀. The measured time t is corrected to that."
    )
    return [
        Heading(say("Measurand and relation")),
        Paragraph(relation),
        formula("h = g·t₀²/2"),
        Heading(say("Falls")),
        *(_felt(drop) if felt else _heard(drop)),
        Heading(say("From the times to g")),
        *trials_words.repeats_working(drop.line, "t₀"),
        *trials_words.line_working(drop.line, X, Y),
        *trials_words.budget_working(measurement.full, COMPONENTS, _notes(drop, felt)),
    ]


def data(measurement: Measurement[DropDetails]) -> dict[str, Any]:
    drop = measurement.details
    falls = [
        {
            "source": fall.source,
            "height": height.value,
            "height_u": height.u,
            "time": fall.time,
            "time_free": free.value,
            "time_free_u": free.u,
            **{key: getattr(fall, key, None) for key in ("release", "impact", "ramp", "drag")},
        }
        for fall, height, free in _each(drop)
    ]
    return {"falls": falls, "fit": trials_words.line_data(drop.line)}


def _falls_table(drop: DropDetails) -> Table:
    rows = [
        [
            trials_words.short_name(fall.source or say("typed")),
            number(height.value, ".3f"),
            number(fall.time, ".4f"),
            *_free_cells(height.value, free),
        ]
        for fall, height, free in _each(drop)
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


def _free_cells(height: float, free: Quantity) -> list[str]:
    g = g_from_fall(height, free.value)
    return [number(free.value, ".4f"), number(free.u, ".4f"), number(g, ".3f")]


def _each(drop: DropDetails) -> list[tuple[Fall | Timed, Quantity, Quantity]]:
    return list(zip(drop.falls, drop.heights, drop.times_free, strict=True))


def _heights_u(drop: DropDetails) -> str:
    return trials_words.each_size(height.u for height in drop.heights)


def _felt(drop: DropDetails) -> list[Block]:
    lead = say(
        "The readings are scaled to the support n, which is 1 in the hand and 0 in free fall. The "
        "release is the mean time at which n fell, and w is the rms spread about it. v is the "
        "hand's downward speed before it, and D is the n that drag gives just before the impact. "
        "t runs from the release to the first contact; bounces are left out."
    )
    headers = [say("file"), say("release (s)"), say("impact (s)"), "w (s)", "v/g (s)", "D"]
    rows, working = [], []
    for fall, _, free in _each(drop):
        assert isinstance(fall, Fall)
        rows.append(
            [
                fall.source,
                numbers.stated(fall.release, fall.u_release),
                numbers.stated(fall.impact, fall.u_impact),
                number(fall.ramp, ".4f"),
                numbers.stated(fall.head_start, fall.u_head_start),
                numbers.stated(fall.drag, fall.u_drag),
            ]
        )
        t, drag, ramp, start, result = (
            number(x, ".5f") for x in (fall.time, fall.drag, fall.ramp, fall.head_start, free.value)
        )
        line = f"t₀ = √({t}² × (1 − {drag}/6) + {ramp}² + 2 × {t} × ({start})) = {result} s"
        working.append(formula(line))
    model = formula("t₀² = t²·(1 − D/6) + w² + 2t·v/g")
    return [Paragraph(lead), Table(headers, rows), model, *working]


def _heard(drop: DropDetails) -> list[Block]:
    lead = say(
        "t runs from the sound of the release to that of the landing; later sounds are left out "
        "as bounces. The sounds travel at c = {c:g} m/s to a microphone at the height z.",
        c=model.SOUND_SPEED,
    )
    if drop.microphone is None:
        place = say("z was not given, so it is taken as h/2, where the two delays cancel.")
    else:
        place = f"z = {number(drop.microphone, 'g')} m."
    working = [
        formula(
            f"t₀ = {number(fall.time, '.5f')} + ({number(free.value - fall.time, '.5f')}) = "
            f"{number(free.value, '.5f')} s"
        )
        for fall, _, free in _each(drop)
    ]
    return [Paragraph(f"{lead} {place}"), formula("t₀ = t + (|h − z| − z)/c"), *working]


def _notes(drop: DropDetails, felt: bool) -> dict[str, str]:
    if felt:
        drag = say(
            "Drag, Type B: the noise of D, and {part:g} % of it ({one:g} % from a single column).",
            part=100 * signal.U_DRAG,
            one=100 * signal.U_DRAG_ONE_COLUMN,
        )
    else:
        drag = say(
            "Drag, Type B: not corrected. u is its effect on a steel ball of 10 mm, whose "
            "terminal speed is {speed:g} m/s.",
            speed=model.BALL_SPEED,
        )
    if drop.microphone is None:
        sound = say("Sound's travel, Type B, rectangular: z is anywhere from 0 to h.")
    else:
        sound = say(
            "Sound's travel, Type B: u(c) = {u:g} m/s, for the air's temperature.",
            u=model.U_SOUND_SPEED,
        )
    return {
        "height": say("Height, Type B: u(h) = {u} m.", u=_heights_u(drop)),
        "by_hand": say(
            "Dropping by hand, Type B: {part:g} % of each time, as public drops from a hand "
            "scatter.",
            part=100 * model.U_BY_HAND,
        ),
        "release": say("Release, Type B: the support between readings is unknown, and noisy."),
        "hand": say("Hand's movement, Type A: the scatter of its speed before the release."),
        "impact": say(
            "Impact, Type B: the contact lies between two readings, or where the rising force "
            "extrapolates to zero."
        ),
        "smoothing": say(
            "Smoothing, Type B: the sensor's filter delays the release and the impact unequally. "
            "u is {abrupt:g} % of the time between readings, or {gentle:g} % if the impact rises "
            "over several.",
            abrupt=100 * impact.LAG_IF_ABRUPT,
            gentle=100 * impact.LAG_IF_GENTLE,
        ),
        "drag": drag,
        "reading": say("Reading, Type B: the table's u(t), or else the step in which t was read."),
        "trigger": say(
            "Trigger delay, Type B: u = {u:g} s between the release and its sound.", u=drop.time_u
        ),
        "sound": sound,
        "clock": trials_words.clock_note(),
    }
