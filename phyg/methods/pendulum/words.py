"""A pendulum's summary, warnings and JSON."""

import math
import statistics
from typing import Any

from phyg.gum import Budget
from phyg.methods.core.measurement import Measurement
from phyg.methods.pendulum.bob import Bob
from phyg.methods.pendulum.model import PendulumDetails
from phyg.methods.pendulum.options import USUAL_RELEASE
from phyg.methods.pendulum.periods import Lapped, Swing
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
    "one_time": phrase("One time cannot show the scatter. Time the swings five times."),
    "inconsistent": phrase(
        "The swings disagree by more than their uncertainties (χ² = {chi2:.1f}, ν = {dof}), so "
        "their scatter is in the budget. Check each length, and each count of swings."
    ),
    "few_cycles": phrase(
        "{source} has only {cycles} free cycles. Record for a minute or so. For a swinging phone "
        'use "Gyroscope", since the app\'s "Pendulum" keeps only its last 10 s.'
    ),
    "wide_swing": phrase(
        "In {source} the swing starts at {degrees:.0f}°, which needs a large correction. Release "
        "it from about {angle:g}°.",
        angle=USUAL_RELEASE,
    ),
    "period_changes": phrase(
        "In {source} the period changes by {percent:.2g} % more than the amplitude explains. Look "
        "for a slipping knot, or a pivot that rubs or moves."
    ),
    "amplitude_rough": phrase(
        "{source} has one column, which shows the amplitude only roughly. Give {option.amplitude}."
    ),
    "amplitude_measured": phrase(
        "For {source} the gyroscope measured the amplitude, as {degrees:.1f}°, so "
        "{option.amplitude} is not used."
    ),
}
COMPONENTS = {
    **textbook_working.COMPONENTS,
    "length": phrase("length"),
    "tape": phrase("each length"),
    "reaction": phrase("reaction"),
    "gyration": phrase("bob's size"),
    "timing": phrase("timing"),
    "amplitude": phrase("amplitude"),
    "unexplained": phrase("change of period"),
    "clock": phrase("clock"),
    "air": phrase("air"),
    "string": phrase("string's mass"),
    "support": phrase("support"),
    "hinge": phrase("hinge"),
    "scatter": phrase("scatter"),
}
_ADVICE = {
    "length": phrase(
        "The largest uncertainty comes from the length: measure it more accurately and give "
        "{option.length_u}, or use several very different lengths, so that their common error "
        "cancels."
    ),
    "tape": phrase(
        "The largest uncertainty comes from the separate error of each length: use more lengths, "
        "further apart."
    ),
    "reaction": phrase(
        "The largest uncertainty comes from your reaction time: count more swings in each time."
    ),
    "gyration": phrase(
        "The largest uncertainty comes from the bob's size: give {option.gyration} or "
        "{option.ball}, or use a longer string."
    ),
    "timing": phrase(
        "The largest uncertainty comes from the timing: time more swings, or record for longer."
    ),
    "amplitude": phrase(
        "The largest uncertainty comes from the amplitude: release the pendulum at an angle "
        "between 5° and {angle:g}°, and give {option.amplitude} if no gyroscope measures it.",
        angle=USUAL_RELEASE,
    ),
    "unexplained": phrase(
        "The largest uncertainty comes from a change of period: make the pivot and the knots firm."
    ),
    "clock": phrase("The largest uncertainty comes from the clock: a phone cannot do better."),
    "air": phrase(
        "The largest uncertainty comes from the air: swing a steel ball, and give {option.ball}."
    ),
    "string": phrase(
        "The largest uncertainty comes from the string's mass: weigh it, and give "
        "{option.string_mass}."
    ),
    "support": phrase(
        "The largest uncertainty comes from the support, which may bend: use several lengths."
    ),
    "hinge": phrase(
        "The largest uncertainty comes from the tilting of the bob on its string: use longer "
        "strings."
    ),
    "scatter": phrase(
        "The largest uncertainty comes from the scatter between swings: time more of them, and "
        "check each length."
    ),
}
_BOBS = {
    "phone": phrase("phyg assumes that the bob is a phone of {mass:.3g} g that swings edge first."),
    "ball": phrase(
        "phyg assumes that the bob is a ball of {mass:.3g} g; give {option.mass} if that is wrong."
    ),
    "small": phrase(
        "phyg assumes that the bob is a small metal weight of {mass:.3g} g. If it is a ball, give "
        "{option.ball}; if it is a phone, give {option.gyration}."
    ),
    "rigid": phrase(
        "phyg assumes that the pendulum is a rigid body of {mass:.3g} g, with no string."
    ),
}
X, Y = "T₀²/4π²", "L_eq"


def findings(measurement: Measurement[PendulumDetails]) -> list[Block]:
    pendulum, first = measurement.details, measurement.details.swings[0]
    table = _swings_table(pendulum) if isinstance(first, Swing) else _lengths_table(pendulum)
    notes = [
        say(
            "T is the measured period, and T₀ is the period at zero amplitude. u(L) = {u} m; "
            "radius of gyration R = {gyration:.3g} m.",
            u=trials_words.each_size(pendulum.line.distance_u),
            gyration=pendulum.bob.gyration.value,
        ),
        bob_sentence(pendulum.bob),
    ]
    if first.amplitude_source == "unknown":
        notes.append(
            say(
                "Without {option.amplitude}, the amplitude is not corrected, but is included in "
                "the budget."
            )
        )
    if any(isinstance(swing, Lapped) for swing in pendulum.swings):
        notes.append(
            say(
                "The times were read from a stopwatch that kept running, so T is the slope of time "
                "against swings."
            )
        )
    notes += [*_assumed_timer(pendulum.line), *trials_words.shared_error(pendulum.line)]
    return [table, Paragraph(" ".join(notes), "note")]


def _assumed_timer(line: Line) -> list[str]:
    if not (line.timer and line.timer.assumed and line.timer.scatter):
        return []
    text = say(
        "phyg assumes that the times were measured by hand, with a scatter of {scatter} s and a "
        "systematic error of u = {bias} s. If a light gate measured them, give "
        "{option.timer:electronic}.",
        scatter=numbers.figures(line.timing.u),
        bias=numbers.figures(line.bias),
    )
    return [text]


def advice(full: Budget) -> str:
    return _ADVICE[largest_component(full)]


def bob_sentence(bob: Bob) -> str:
    return say(_BOBS[bob.kind], mass=1000 * bob.mass)


def _swings_table(pendulum: PendulumDetails) -> Table:
    rows = [
        [
            trials_words.short_name(swing.source or "", 22),
            number(length, ".4f"),
            str(swing.cycles),
            " → ".join(number(math.degrees(swing.amplitude[i]), ".1f") for i in (0, -1)),
            number(swing.period, ".5f"),
            number(swing.period_zero, ".5f"),
        ]
        for swing, length in zip(pendulum.swings, pendulum.lengths, strict=True)
        if isinstance(swing, Swing)
    ]
    return Table([say("file"), "L (m)", say("cycles"), "θ₀ (°)", "T (s)", "T₀ (s)"], rows)


def _lengths_table(pendulum: PendulumDetails) -> Table:
    levels = pendulum.line.levels
    rows = [
        [
            number(pendulum.lengths[trials[0]], ".4f"),
            str(len(trials)),
            number(statistics.fmean(pendulum.swings[i].period for i in trials), ".4f"),
            number(period_zero.value, ".4f"),
            number(period_zero.u, ".4f"),
        ]
        for trials, period_zero in zip(levels.members, levels.times, strict=True)
    ]
    return Table(["L (m)", "n", "T (s)", "T₀ (s)", "u(T₀) (s)"], rows, labels=0)


def data(measurement: Measurement[PendulumDetails]) -> dict[str, Any]:
    pendulum, line = measurement.details, measurement.details.line
    scatter = line.timing.u if line.timer else 0.0
    swings = [
        {
            "source": swing.source,
            "length": length,
            "length_u": line.distance_u[level],
            **{key: getattr(swing, key, None) for key in ("start", "end", "cycles")},
            "period": swing.period,
            "period_u": math.hypot(swing.u_period, scatter / swing.cycles),
            "period_zero": period_zero.value,
            "period_zero_u": math.hypot(period_zero.u, scatter / swing.cycles),
            "amplitude_start": math.degrees(swing.amplitude[0]) if swing.amplitude.size else None,
            "amplitude_end": math.degrees(swing.amplitude[-1]) if swing.amplitude.size else None,
            "amplitude_source": swing.amplitude_source,
        }
        for swing, length, period_zero, level in zip(
            pendulum.swings, pendulum.lengths, pendulum.periods_zero, line.levels.index, strict=True
        )
    ]
    return {
        "swings": swings,
        "gyration": pendulum.bob.gyration.value,
        "gyration_u": pendulum.bob.gyration.u,
        "bob": pendulum.bob.kind,
        "mass": pendulum.bob.mass,
        "string_mass": pendulum.bob.string.value * max(pendulum.lengths),
        "fit": trials_words.line_data(line),
        "timer": trials_words.timer_data(line),
    }
