"""`analyze`: g from a phone at rest."""

from os import PathLike
from pathlib import Path
from typing import Unpack

from phyg.acquisition.inputs import Data, as_recording, options_given
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.methods.calibration import Calibration, as_constants
from phyg.methods.core.reference import local_reference
from phyg.methods.core.result import Presentation, Result
from phyg.methods.still import figure, summary, words, working
from phyg.methods.still.model import measure_still

_PRESENTATION = Presentation(
    words.TITLE,
    words.NOTICES,
    summary.summary,
    working.details,
    words.data,
    figure.draw,
    words.advice,
)


def analyze(
    data: Data,
    *,
    unit: str | None = None,
    start: float | None = None,
    end: float | None = None,
    keep_all: bool = False,
    resolution: float | None = None,
    offset: float | None = None,
    gain: float | None = None,
    calibration: str | PathLike[str] | Calibration | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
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
    columns, sheet, rows, header, decimal
        As for `read`.
    """
    options = options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    constants = None if calibration is None else as_constants(calibration)
    if calibration is not None:
        options["calibration"] = isinstance(calibration, Calibration) or Path(calibration).name
    measurement = measure_still(
        as_recording(data, Choices.of(unit, **reading)),
        start=start,
        end=end,
        keep_all=keep_all,
        resolution=resolution,
        offset=offset,
        gain=gain,
        calibration=constants,
        coverage=coverage,
        k=k,
    )
    return Result.of(measurement, _PRESENTATION, local_g, options)
