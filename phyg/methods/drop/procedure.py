"""`drop`, and how a fall is measured and recognised."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, Unpack

from phyg.acquisition.extract import Series, Sounds, Timings
from phyg.acquisition.inputs import Data, Number, Numbers
from phyg.acquisition.motion import Motion, load_motion
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import Reading
from phyg.acquisition.tables.shapes import Agreement
from phyg.errors import InputError, UsageError
from phyg.gum import Quantity
from phyg.keywords import checks_keywords
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.options import shared_options
from phyg.methods.core.procedure import Presentation, Procedure, Sign, Strength
from phyg.methods.core.result import Result, measure
from phyg.methods.drop import METHOD, figure, terms, textbook_working, words, working
from phyg.methods.drop.model import measure_drop
from phyg.methods.drop.options import HEIGHT, HEIGHT_U, SCALE_U, TIME
from phyg.methods.drop.signal import find_falls
from phyg.methods.drop.table import TABLE
from phyg.methods.drop.tracked import figure as tracked_figure
from phyg.methods.drop.tracked import words as tracked_words
from phyg.methods.drop.tracked.model import TrackedDetails, measure_tracks
from phyg.methods.trials.inputs import times_a_fall
from phyg.methods.trials.mistakes import are_bounces
from phyg.methods.trials.quantities import distance_options
from phyg.options import Given
from phyg.sentences import phrase

Part = TypeVar("Part")


@checks_keywords
def drop(
    data: "Data | Iterable[Data]" = (),
    *,
    height: Numbers | Quantity | Iterable[Quantity] | None = None,
    height_u: Numbers | None = None,
    time: Numbers | None = None,
    time_u: Number | None = None,
    microphone: Number | None = None,
    delay: bool = False,
    timer: str | None = None,
    scale_u: Number | None = None,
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
        DataFrame may be a table of times, with or without their heights, or of positions
        against time.
    height, height_u
        The distance fallen, and its standard uncertainty (0.01 unless given), in metres: one
        for all falls, one for each file, or one for each fall. Text may have a unit: "120cm".
        A `gum.Quantity` gives both.
    time, time_u
        Fall times read from a stopwatch, and the standard uncertainty of a delay that they all
        share (0.002 unless given), in seconds.
    microphone
        The height of the stopwatch's microphone above the landing place, in metres.
    delay
        Fit a delay that all times share.
    timer
        "hand", "electronic" or "sound". Unless it is given, sound is assumed.
    scale_u
        The standard uncertainty of the scale of positions, in percent (2 unless given).
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.

    Returns
    -------
    A `Result`.

    Raises
    ------
    InputError
        If the data cannot be read, or show no free fall.
    UsageError
        If the height is missing, or if an argument makes no sense.

    Examples
    --------
    >>> result = phyg.drop(time=[0.45, 0.44, 0.46], height="1 m")
    >>> round(result.textbook.value, 3)  # 2h/t²
    9.877
    """
    own = {
        **distance_options(HEIGHT, height, HEIGHT_U, height_u),
        "time": time,
        "time_u": time_u,
        "microphone": microphone,
        "delay": delay,
        "timer": timer,
        "scale_u": scale_u,
    }
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    return measure(METHOD, data, {**own, **shared, **reading})


def _measure(items: Sequence[Data], given: Given) -> Measurement[Any]:
    if not items and not given.has(TIME):
        raise UsageError(
            "nothing_dropped",
            "There is no fall to measure. Give a recording, or type a fall time with "
            "{option.time}.",
        )
    loaded = load_motion(items, given, TABLE)
    tracks = [one for one in loaded if isinstance(one, Series)]
    if tracks and len(tracks) == len(loaded):
        return measure_tracks(tracks, given)
    if tracks or given.has(SCALE_U):
        raise UsageError(
            "mixed_timing",
            "Positions against time, and {option.scale_u}, cannot be combined with timed falls. "
            "Give one kind of measurement at a time.",
        )
    return measure_drop(loaded, given)


@dataclass(frozen=True)
class _Either(Generic[Part]):
    """Falls that were timed and falls that were tracked are each shown in their own way."""

    timed: Callable[[Measurement[Any]], Part]
    tracked: Callable[[Measurement[Any]], Part]

    def __call__(self, one: Measurement[Any]) -> Part:
        return self.tracked(one) if isinstance(one.details, TrackedDetails) else self.timed(one)


def _sign(one: Motion) -> Sign | None:
    if isinstance(one, Sounds):
        return Sign(phrase("The acoustic stopwatch has timed something."))
    if isinstance(one, Series):
        is_free = one.agreement == Agreement.FULL
        return Sign(phrase("The positions show a fall.")) if is_free else None
    if isinstance(one, Timings) and times_a_fall(one) is not False and not are_bounces(one):
        return Sign(phrase("The table contains the times of falls."))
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
        findings=_Either(words.findings, tracked_words.findings),
        difference=_Either(textbook_working.difference, tracked_words.difference),
        observations=_Either(textbook_working.observations, tracked_words.observations),
        textbook=_Either(textbook_working.working, tracked_words.textbook),
        working=_Either(working.details, tracked_words.working),
        terms=_Either(terms.terms, tracked_words.terms),
        data=_Either(words.data, tracked_words.data),
        panels=_Either(figure.panels, tracked_figure.panels),
    ),
    sign=_sign,
)
