"""`pendulum`: g from a length and a period."""

from collections.abc import Iterable
from typing import Unpack

from phyg.acquisition import inputs
from phyg.acquisition.inputs import Data, Numbers
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.methods.common.reference import local_reference
from phyg.methods.common.result import Presentation, Result
from phyg.methods.pendulum import figure, words
from phyg.methods.pendulum.model import check_options, measure_pendulum

_PRESENTATION = Presentation(
    words.TITLE, words.NOTICES, words.summary, words.details, words.data, figure.draw
)


def pendulum(
    data: "Data | Iterable[Data]",
    *,
    length: Numbers,
    length_u: Numbers | None = None,
    gyration: float | None = None,
    amplitude: float | None = None,
    unit: str | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from the period of a phone that swings on a string.

    Parameters
    ----------
    data
        A path, `Recording` or DataFrame, or a list of them: rotation rate or acceleration.
    length, length_u
        From the pivot to the centre of mass, and its standard uncertainty (0.003 unless given),
        in metres: one for all recordings, or one each. Different lengths are fitted by a line.
    gyration
        The radius of gyration about the centre of mass, in metres (0.04 unless given). Give 0
        if `length` is already the equivalent length.
    amplitude
        The angle of release in degrees, instead of the one that the acceleration shows.
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.
    """
    options = inputs.options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    items, lengths, lengths_u = (
        inputs.one_or_many(data),
        inputs.as_numbers(length),
        inputs.as_numbers(length_u),
    )
    check_options(len(items), lengths, lengths_u, gyration, amplitude)
    recordings = inputs.as_recordings(items, Choices.of(unit, **reading), prefer="gyroscope")
    measurement = measure_pendulum(recordings, lengths, lengths_u, gyration, amplitude, coverage, k)
    options = inputs.options_given(options | {"length": lengths, "length_u": lengths_u or None})
    return Result.of(measurement, _PRESENTATION, local_g, options)
