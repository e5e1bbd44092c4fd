"""`drop`: g from a height and a time."""

from collections.abc import Iterable
from typing import Unpack

from phyg.acquisition import inputs
from phyg.acquisition.inputs import Data, Number, Numbers
from phyg.acquisition.motion import load_falls
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.acquisition.tables.timings import Wanted
from phyg.errors import UsageError
from phyg.methods.core.reference import local_reference
from phyg.methods.core.result import Presentation, Result
from phyg.methods.drop import figure, words
from phyg.methods.drop.model import DropOptions, measure_drop
from phyg.units import LENGTHS, TIMES

_PRESENTATION = Presentation(
    words.TITLE, words.NOTICES, words.summary, words.details, words.data, figure.draw, words.advice
)


def drop(
    data: "Data | Iterable[Data]" = (),
    *,
    height: Numbers | None = None,
    height_u: Numbers | None = None,
    time: Numbers | None = None,
    time_u: float | None = None,
    microphone: Number | None = None,
    delay: bool = False,
    unit: str | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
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
        Fit a delay that all times share, instead of an error that all heights share.
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.
    """
    options = inputs.options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    items = inputs.one_or_many(data)
    given = DropOptions(
        heights=inputs.as_numbers(height, LENGTHS),
        heights_u=inputs.as_numbers(height_u, LENGTHS),
        times=inputs.as_numbers(time, TIMES),
        time_u=time_u,
        microphone=inputs.as_number(microphone, LENGTHS),
        delay=delay,
    )
    if not items and not given.times:
        raise UsageError(
            "nothing_dropped",
            "There is no fall to measure. Name a recording, or type a fall time with --time.",
        )
    loaded = load_falls(items, Choices.of(unit, **reading), Wanted(not given.heights))
    measurement = measure_drop(loaded, given, coverage, k)
    options |= {
        "height": given.heights or None,
        "height_u": given.heights_u or None,
        "time": given.times or None,
        "microphone": given.microphone,
    }
    return Result.of(measurement, _PRESENTATION, local_g, inputs.options_given(options))
