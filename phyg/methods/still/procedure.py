"""`analyze`, and how a phone at rest is measured, recognised and followed."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Unpack

from phyg.acquisition.inputs import Data, Number, as_recording
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.coverage_options import COVERAGE
from phyg.keywords import checks_keywords
from phyg.methods.core.highlights import Highlights
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.options import shared_options
from phyg.methods.core.procedure import Presentation, Procedure, Sign, Step, Strength
from phyg.methods.core.result import Result, measure
from phyg.methods.resting.options import SENSOR
from phyg.methods.resting.rest import rests_of
from phyg.methods.resting.words import SENSOR_COMPONENTS
from phyg.methods.still import (
    CALIBRATION,
    END,
    KEEP_ALL,
    METHOD,
    START,
    figure,
    highlights,
    summary,
    words,
    working,
)
from phyg.methods.still.model import StillDetails, measure_still
from phyg.options import Given
from phyg.report.language import say
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.live.capture import Snapshot
    from phyg.methods.calibration.procedure import Calibration


@checks_keywords
def analyze(
    data: Data,
    *,
    unit: str | None = None,
    start: Number | None = None,
    end: Number | None = None,
    keep_all: bool = False,
    resolution: Number | None = None,
    offset: Number | None = None,
    gain: Number | None = None,
    calibration: "str | PathLike[str] | Calibration | None" = None,
    coverage: Number | None = None,
    k: Number | None = None,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from a recording of a phone at rest.

    Parameters
    ----------
    data
        The path of an export, a `Recording`, or a DataFrame with an export's columns.
    unit
        "g" or "m/s^2", for data that name no unit.
    start, end, keep_all
        Use every reading in this window (in seconds), or in the whole recording, instead of
        the stretches that are found to be still.
    resolution
        The sensor's step in m/s², instead of the one that the readings show.
    offset, gain
        Standard uncertainties of the sensor's offset (m/s²) and gain (percent). With a
        calibration, of their change since it was made.
    calibration
        What `calibrate` returned for this phone, or the path to which it was saved.
    coverage, k
        The coverage probability (0.95 unless given), or the coverage factor.
    latitude, altitude, reference
        The place (degrees, metres), or a value of g (m/s²), to compare with.
    columns, sheet, rows, header, decimal, transpose
        As for `read`.

    Returns
    -------
    A `Result`. `result.g` is g with its standard uncertainty, and `print(result)` explains it.

    Raises
    ------
    InputError
        If the data cannot be read, lack g, or show no phone at rest.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> result = phyg.analyze("data/simulated-rest.csv", latitude=45)
    >>> round(result.g.value, 1), result.agrees  # this sensor reads 0.08 m/s² too high
    (9.9, True)
    """
    own = {
        "start": start,
        "end": end,
        "keep_all": keep_all,
        "resolution": resolution,
        "offset": offset,
        "gain": gain,
        "calibration": calibration,
    }
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    return measure(METHOD, [data], {**own, **shared, **reading})


def _measure(items: Sequence[Data], given: Given) -> Measurement[StillDetails]:
    calibration = None
    if given.has(CALIBRATION):
        from phyg.methods.calibration.procedure import as_constants

        calibration = as_constants(given[CALIBRATION.name])
    return measure_still(
        as_recording(items[0], Choices.of(given)),
        calibration=calibration,
        **given.among((START, END, KEEP_ALL, *SENSOR, *COVERAGE)),
    )


def _sign(one: Motion) -> Sign | None:
    rests = isinstance(one, Recording) and rests_of(one)
    return Sign(phrase("The phone lies at rest."), Strength.AT_REST) if rests else None


def _next_step(now: "Snapshot", so_far: Highlights | None, given: Given) -> Step:
    instruction = say("Leave the phone on the table. A minute is enough.")
    return Step(instruction, f"N = {now.n}", METHOD.name)


PROCEDURE = Procedure(
    _measure,
    Presentation(
        title=phrase("g from a phone at rest"),
        components=SENSOR_COMPONENTS,
        advice=words.advice,
        notices=words.NOTICES,
        summary=summary.summary,
        difference=words.difference,
        observations=working.observations,
        textbook=working.textbook,
        working=working.details,
        terms=working.terms,
        data=words.data,
        panels=figure.panels,
        highlights=highlights.highlights,
    ),
    sign=_sign,
    next_step=_next_step,
    update=highlights.brought_up_to_date,
)
