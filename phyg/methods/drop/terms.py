"""How each row of a drop's budget was evaluated."""

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop import clocked, impact, signal
from phyg.methods.drop.model import U_BY_HAND, DropDetails
from phyg.methods.trials.terms import Term, distance_term, shared_terms, worked
from phyg.methods.trials.words import each_size
from phyg.report import numbers
from phyg.report.document import Block
from phyg.report.language import say


def terms(measurement: Measurement[DropDetails]) -> dict[str, list[Block]]:
    drop = measurement.details
    sentences = _felt() if measurement.recordings else _clocked(drop)
    own: dict[str, Term] = {name: (sentence, None) for name, sentence in sentences.items()}
    height = say("Height, Type B: u(h) = {u} m.", u=each_size(drop.line.distance_u))
    own["height"] = distance_term(drop.line, height)
    return worked(measurement.full, shared_terms(drop.line) | own)


def _felt() -> dict[str, str]:
    return {
        "by_hand": say(
            "Dropping by hand, Type B: {part:g} % of each time, which is the scatter in public "
            "recordings of drops by hand.",
            part=100 * U_BY_HAND,
        ),
        "release": say(
            "Release, Type B: the support n is unknown between readings, and the readings are "
            "noisy."
        ),
        "hand": say("Hand's movement, Type A: the scatter of its speed before the release."),
        "impact": say(
            "Impact, Type B: the contact lies between two readings, or where the rising force "
            "extrapolates to zero."
        ),
        "smoothing": say(
            "Smoothing, Type B: the sensor's filter delays the release and the impact by different "
            "amounts. u is {abrupt:g} % of the time between readings, or {gentle:g} % if the "
            "impact rises over several readings.",
            abrupt=100 * impact.LAG_IF_ABRUPT,
            gentle=100 * impact.LAG_IF_GENTLE,
        ),
        "drag": say(
            "Drag, Type B: the noise of D, and {part:g} % of it ({one:g} % from a single column).",
            part=100 * signal.U_DRAG,
            one=100 * signal.U_DRAG_ONE_COLUMN,
        ),
    }


def _clocked(drop: DropDetails) -> dict[str, str]:
    sound = say("Travel time of sound, Type B, rectangular: z is anywhere from 0 to h.")
    if drop.microphone is not None:
        sound = say(
            "Travel time of sound, Type B: u(c) = {u:g} m/s, for the air's temperature.",
            u=clocked.U_SOUND_SPEED,
        )
    return {
        "drag": say(
            "Drag, Type B: not corrected. u is its effect on a steel ball of 10 mm, whose "
            "terminal speed is {speed:g} m/s.",
            speed=clocked.BALL_SPEED,
        ),
        "reading": say("Reading, Type B: the table's u(t), or else the resolution of t."),
        "timing": say(
            "Timing, Type B: the data do not show the scatter of the times, so it is taken as this "
            "timer's usual scatter, {u} s.",
            u=numbers.figures(drop.line.timing.u),
        ),
        "trigger": say(
            "Trigger delay, Type B: u = {u} s between the release and the start of the timer.",
            u=numbers.figures(drop.line.bias),
        ),
        "sound": sound,
        "aside": say(
            "Microphone position, Type B: not corrected. u is the effect of a microphone that is "
            "{aside:g} m from the line of the fall.",
            aside=clocked.ASIDE,
        ),
    }
