"""How each row of a pendulum's budget was evaluated."""

from phyg.methods.core.measurement import Measurement
from phyg.methods.pendulum.bob import STIFFNESS
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.options import USUAL_RELEASE
from phyg.methods.pendulum.periods import U_RELEASE, Lapped, Swing
from phyg.methods.trials.terms import Term, distance_term, shared_terms, worked
from phyg.methods.trials.words import each_size
from phyg.report import numbers
from phyg.report.document import Block
from phyg.report.language import say


def terms(measurement: Measurement[PendulumDetails]) -> dict[str, list[Block]]:
    pendulum = measurement.details
    bob, line = pendulum.bob, pendulum.line
    length = say(
        "Length, Type B: u(L) = {u} m, for the tape measure and the position of the centre of "
        "mass.",
        u=each_size(line.distance_u),
    )
    sentences = {
        "gyration": say(
            "Bob's size, Type B: R = {gyration}.",
            gyration=numbers.stated(bob.gyration.value, bob.gyration.u, "m"),
        ),
        "unexplained": say(
            "Change of period, Type A: the corrected periods of the two halves of a recording "
            "differ by ΔT. The part of ΔT that noise and amplitude do not explain is taken as an "
            "uncertainty of T."
        ),
        "air": say("Air, Type B: {u} of the correction by b and β.", u=numbers.percent(bob.air.u)),
        "string": say(
            "String's mass, Type B: {density}.",
            density=numbers.stated(1000 * bob.string.value, 1000 * bob.string.u, "g/m"),
        ),
        "support": say(
            "Support, Type B: a support with a stiffness of {stiffness:g} kN/m would add {u} mm to "
            "every length.",
            stiffness=STIFFNESS / 1000,
            u=numbers.figures(1000 * bob.support.u),
        ),
        "hinge": say(
            "Hinge, Type B: η = {hinge}. This covers the range from a bob that cannot tilt to one "
            "that is tied close above its centre of mass.",
            hinge=numbers.stated(bob.hinge.value, bob.hinge.u),
        ),
    }
    own: dict[str, Term] = {name: (sentence, None) for name, sentence in sentences.items()}
    own["length"] = distance_term(line, length)
    own |= {"timing": _timing(pendulum), "amplitude": _amplitude(pendulum)}
    return worked(measurement.full, shared_terms(line) | own)


def _timing(pendulum: PendulumDetails) -> Term:
    first, line = pendulum.swings[0], pendulum.line
    if isinstance(first, Swing):
        text = say(
            "Timing, Type A: u(T), from the scatter of the phases, with their correlation taken "
            "into account."
        )
    elif isinstance(first, Lapped):
        text = say("Timing, Type A: u(T), from the scatter of the times about the fitted line.")
    elif line.timing.u and not line.timing.from_data:
        text = say(
            "Timing, Type B: the data do not show the scatter of the times, so it is taken as this "
            "timer's usual scatter, {u} s.",
            u=numbers.figures(line.timing.u),
        )
        return text, line.timing.u
    else:
        text = say("Timing, Type B: the given u(t), or else the last digit of the times.")
    return text, None


def _amplitude(pendulum: PendulumDetails) -> Term:
    if isinstance(pendulum.swings[0], Swing):
        text = say(
            "Amplitude, Type B: u(θ₀), from what the sensor or the given angle shows, and from how "
            "the period decreases as the swing decays."
        )
    else:
        text = say(
            "Amplitude, Type B: {part:g} % of the given angle. If none is given, F is taken as 1, "
            "with the whole effect of {angle:g}° as its u.",
            part=100 * U_RELEASE,
            angle=USUAL_RELEASE,
        )
    u_factor = max(swing.u_factor for swing in pendulum.swings)
    return f"{text} u(F) = {numbers.figures(u_factor)}.", u_factor
