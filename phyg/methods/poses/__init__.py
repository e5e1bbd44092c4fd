"""`poses`: g from a phone at rest in several poses."""

from collections.abc import Iterable
from typing import Unpack

from phyg.acquisition.inputs import Data, as_recordings, options_given
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.methods.core.reference import local_reference
from phyg.methods.core.result import Presentation, Result
from phyg.methods.poses import figure, words
from phyg.methods.poses.model import measure_poses
from phyg.methods.resting.sensor import check_sensor_options

_PRESENTATION = Presentation(
    words.TITLE, words.NOTICES, words.summary, words.details, words.data, figure.draw, words.advice
)


def poses(
    data: "Data | Iterable[Data]",
    *,
    unit: str | None = None,
    resolution: float | None = None,
    offset: float | None = None,
    gain: float | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from two opposite poses of one phone, or more. Its offset cancels.

    `data` is one recording, as `analyze` takes it, or a list of them. The other parameters are
    those of `analyze`.
    """
    options = options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    check_sensor_options(resolution, offset, gain)
    recordings = as_recordings(data, Choices.of(unit, **reading))
    measurement = measure_poses(recordings, resolution, offset, gain, coverage, k)
    return Result.of(measurement, _PRESENTATION, local_g, options)
