"""`drop`, and how a fall is measured and recognised."""

from collections.abc import Iterable, Sequence
from typing import Unpack

from phyg.acquisition.extract import Sounds, Timings
from phyg.acquisition.inputs import Data, Number, Numbers
from phyg.acquisition.motion import Motion, load_motion
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import Reading
from phyg.errors import InputError, UsageError
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.options import shared_options
from phyg.methods.core.procedure import Presentation, Procedure, Sign, Strength
from phyg.methods.core.result import Result, measure
from phyg.methods.drop import METHOD, figure, terms, textbook_working, words, working
from phyg.methods.drop.model import DropDetails, measure_drop
from phyg.methods.drop.options import TIME
from phyg.methods.drop.signal import find_falls
from phyg.methods.drop.table import TABLE
from phyg.methods.trials.inputs import times_a_fall
from phyg.methods.trials.mistakes import are_bounces
from phyg.options import Given
from phyg.sentences import phrase


def drop(
    data: "Data | Iterable[Data]" = (),
    *,
    height: Numbers | None = None,
    height_u: Numbers | None = None,
    time: Numbers | None = None,
    time_u: Number | None = None,
    microphone: Number | None = None,
    delay: bool = False,
    timer: str | None = None,
    unit: str | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from the time of a fall.

    Parameters
    ----------
    data
        A path, `Recording` or DataFrame, or a list of them: the acceleration of a dropped
        phone. A path may instead lead to an export of the acoustic stopwatch, and a path or
        DataFrame may be a table of times, with or without their heights.
    height, height_u
        The distance fallen, and its standard uncertainty (0.01 unless given), in metres: one
        for all falls, one for each file, or one for each fall. Text may have a unit: "120cm".
    time, time_u
        Fall times read from a stopwatch, and the standard uncertainty of a delay that they all
        share (0.002 unless given), in seconds.
    microphone
        The height of the stopwatch's microphone above the landing place, in metres.
    delay
        Fit a delay that all times share.
    timer
        "hand", "electronic" or "sound". Unless it is given, sound is assumed.
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.
    """
    own = {
        "height": height,
        "height_u": height_u,
        "time": time,
        "time_u": time_u,
        "microphone": microphone,
        "delay": delay,
        "timer": timer,
    }
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    return measure(METHOD, data, {**own, **shared, **reading})


def _measure(items: Sequence[Data], given: Given) -> Measurement[DropDetails]:
    if not items and not given.has(TIME):
        raise UsageError(
            "nothing_dropped",
            "There is no fall to measure. Name a recording, or type a fall time with "
            "{option.time}.",
        )
    return measure_drop(load_motion(items, given, TABLE), given)


def _sign(one: Motion) -> Sign | None:
    if isinstance(one, Sounds):
        return Sign(phrase("The acoustic stopwatch has timed something."))
    if isinstance(one, Timings) and times_a_fall(one) is not False and not are_bounces(one):
        return Sign(phrase("The table holds the times of falls."))
    if not isinstance(one, Recording) or len(one) < 2:
        return None
    seen = phrase("The phone falls.")
    try:
        find_falls(one)
    except InputError as error:
        return Sign(seen, Strength.SPOILT) if error.code in ("thrown", "fall_incomplete") else None
    return Sign(seen)


PROCEDURE = Procedure(
    _measure,
    Presentation(
        title=phrase("g from a fall"),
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
    ),
    sign=_sign,
)
