"""`pendulum`, and how a pendulum is measured and guided."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Unpack

from phyg.acquisition.inputs import Data, Number, Numbers
from phyg.acquisition.motion import load_motion
from phyg.acquisition.tables.choices import Reading
from phyg.errors import UsageError
from phyg.gum import Quantity
from phyg.keywords import checks_keywords
from phyg.methods.core.highlights import Fact, Highlights, KeyFigure
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.options import shared_options
from phyg.methods.core.procedure import Presentation, Procedure, Step
from phyg.methods.core.result import Result, measure
from phyg.methods.pendulum import METHOD, figure, signs, terms, textbook_working, words, working
from phyg.methods.pendulum.model import PendulumDetails, measure_pendulum
from phyg.methods.pendulum.options import (
    AMPLITUDE,
    BALL,
    BALL_RELEASE,
    LENGTH,
    LENGTH_U,
    TIME,
    USUAL_RELEASE,
)
from phyg.methods.pendulum.table import TABLE
from phyg.methods.trials.quantities import distance_options
from phyg.options import Given
from phyg.report.language import say
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.live.capture import Snapshot

_ENOUGH_SWINGS = 30  # about a minute, after which the timing no longer limits g


@checks_keywords
def pendulum(
    data: "Data | Iterable[Data]" = (),
    *,
    length: Numbers | Quantity | Iterable[Quantity] | None = None,
    length_u: Numbers | None = None,
    gyration: Number | None = None,
    amplitude: Number | None = None,
    mass: Number | None = None,
    string_mass: Number | None = None,
    ball: Number | None = None,
    time: Numbers | None = None,
    time_u: Number | None = None,
    swings: Number | None = None,
    timer: str | None = None,
    unit: str | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from the period of a pendulum.

    Lengths are in metres and masses in kilograms, unless they are text with a unit: "99.4cm".

    Parameters
    ----------
    data
        A path, `Recording` or DataFrame, or a list of them: the rotation or acceleration of a
        swinging phone, any trace that repeats with a bob, a table of lengths and times, or a
        lap clock's counts and times.
    length, length_u
        From the pivot to the centre of mass, and its standard uncertainty: one for all, or one
        each. Without `length_u` all lengths share 0.015, and several have about 0.003 each too.
        A `gum.Quantity` gives both.
    gyration
        The radius of gyration about the centre of mass (0.04 for a phone). Give 0 if `length` is
        already the equivalent length.
    amplitude
        The angle of release in degrees, where no gyroscope measured it.
    mass, string_mass
        Of the bob, and of the whole hanging string at its longest. Usual values unless given.
    ball
        The diameter of a ball that swings past a resting sensor. It is steel unless `mass` says.
    time, time_u, swings
        Times from a stopwatch, the standard uncertainty of each, and the number of full swings
        in each of them or of a table's (1 unless given).
    timer
        "hand", "electronic" or "sound". Unless it is given, a hand is assumed, as far as the
        scatter of the times allows.
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.

    Returns
    -------
    A `Result`.

    Raises
    ------
    InputError
        If the data cannot be read, or show no regular swing.
    UsageError
        If the length is missing, or if an argument makes no sense.

    Examples
    --------
    >>> length = phyg.gum.Quantity(100.0, 0.2, unit="cm")
    >>> result = phyg.pendulum("data/simulated-pendulum.csv", length=length)
    >>> round(result.g.value, 1), round(result.g.relative_u, 3)
    (9.8, 0.002)
    """
    own = {
        **distance_options(LENGTH, length, LENGTH_U, length_u),
        "gyration": gyration,
        "amplitude": amplitude,
        "mass": mass,
        "string_mass": string_mass,
        "ball": ball,
        "time": time,
        "time_u": time_u,
        "swings": swings,
        "timer": timer,
    }
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    return measure(METHOD, data, {**own, **shared, **reading})


def _measure(items: Sequence[Data], given: Given) -> Measurement[PendulumDetails]:
    if not items and not given.has(TIME):
        raise UsageError(
            "trial_count",
            "There is no swing to measure. Give a recording or a table, or use {option.time}.",
        )
    loaded = load_motion(items, given, TABLE, "gyroscope", phone_at_rest=given.has(BALL))
    return measure_pendulum(loaded, given)


def _highlights(measurement: Measurement[PendulumDetails]) -> Highlights:
    """The mean period at each length, and in words that at the latest."""
    pendulum, levels = measurement.details, measurement.details.line.levels
    lengths = [pendulum.lengths[trials[0]] for trials in levels.members]
    label, last = phrase("The period at zero amplitude (one u)"), levels.times[-1]
    return Highlights(
        KeyFigure(label, last.value, last.u, "s", [Fact("L", lengths[-1], "m")]),
        [(length, period.value**2) for length, period in zip(lengths, levels.times, strict=True)],
        seconds=sum(swing.cycles * swing.period for swing in pendulum.swings),
        cycles=round(pendulum.swings[-1].cycles),
    )


def _next_step(now: "Snapshot", so_far: Highlights | None, given: Given) -> Step:
    count = min(so_far.cycles, _ENOUGH_SWINGS) if so_far else 0
    if count:
        text = say("Let it swing: {count} of {total} swings.", count=count, total=_ENOUGH_SWINGS)
    else:
        angle = given.number(AMPLITUDE) or (BALL_RELEASE if given.has(BALL) else USUAL_RELEASE)
        text = say("Pull the pendulum to one side by about {angle:g}°, and let go.", angle=angle)
    progress = count / _ENOUGH_SWINGS
    return Step(text, f"{count}/{_ENOUGH_SWINGS}", METHOD.name, progress, done=progress == 1)


PROCEDURE = Procedure(
    _measure,
    Presentation(
        title=phrase("g from a pendulum"),
        components=words.COMPONENTS,
        advice=words.advice,
        notices=words.NOTICES,
        findings=words.findings,
        difference=textbook_working.difference,
        observations=textbook_working.observations,
        textbook=textbook_working.working,
        working=working.details,
        terms=terms.terms,
        data=words.data,
        panels=figure.panels,
        highlights=_highlights,
    ),
    sign=signs.sign,
    next_step=_next_step,
)
