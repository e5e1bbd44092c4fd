"""`drop`: g from a height and a time."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from phyg.acquisition import inputs
from phyg.acquisition.apps.stopwatch import sounds_in
from phyg.acquisition.inputs import Data, Numbers
from phyg.acquisition.recording import Recording
from phyg.acquisition.sources import name_of, read_tables
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.errors import InputError, UsageError
from phyg.methods.common.reference import local_reference
from phyg.methods.common.result import Presentation, Result
from phyg.methods.drop import figure, words
from phyg.methods.drop.model import check_options, measure_drop
from phyg.methods.drop.sounds import Sounds

_PRESENTATION = Presentation(
    words.TITLE, words.NOTICES, words.summary, words.details, words.data, figure.draw
)


def drop(
    data: "Data | Iterable[Data]" = (),
    *,
    height: Numbers,
    height_u: Numbers | None = None,
    time: Numbers | None = None,
    time_u: float | None = None,
    microphone: float | None = None,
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
        phone. A path may instead lead to an export of the acoustic stopwatch.
    height, height_u
        The distance fallen, and its standard uncertainty (0.01 unless given), in metres: one
        for all falls, one for each file, or one for each fall.
    time, time_u
        Fall times read from a stopwatch, and the standard uncertainty of a delay that they all
        share (0.002 unless given), in seconds.
    microphone
        The height of the stopwatch's microphone above the landing place, in metres.
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.
    """
    options = inputs.options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    items, times = inputs.one_or_many(data), inputs.as_numbers(time)
    heights, heights_u = inputs.as_numbers(height), inputs.as_numbers(height_u)
    check_options(heights, heights_u, times, time_u, microphone)
    if not items and not times:
        raise UsageError(
            "nothing_dropped",
            "There is no fall to measure. Name a recording, or type a fall time with --time.",
        )
    loaded = [_recording_or_sounds(item, Choices.of(unit, **reading)) for item in items]
    names = inputs.names_of(items, [one.source for one in loaded])
    named = [replace(one, source=name) for one, name in zip(loaded, names, strict=True)]
    measurement = measure_drop(named, heights, heights_u, times, time_u, microphone, coverage, k)
    options |= {"height": heights, "height_u": heights_u or None, "time": times or None}
    return Result.of(measurement, _PRESENTATION, local_g, inputs.options_given(options))


def _recording_or_sounds(item: Data, choices: Choices) -> Recording | Sounds:
    try:
        return inputs.as_recording(item, choices)
    except InputError:
        if isinstance(item, str | os.PathLike):
            runs = sounds_in(read_tables(item, choices).values())
            if runs is not None:
                return Sounds(name_of(Path(item)), runs)
        raise
