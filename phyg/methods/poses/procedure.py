"""`poses`, and how a phone that is turned over is measured, recognised and guided."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Unpack

from phyg.acquisition.inputs import Data, Number, as_recordings
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.coverage_options import COVERAGE
from phyg.errors import InputError
from phyg.keywords import checks_keywords
from phyg.methods.core.highlights import Highlights, KeyFigure
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.options import shared_options
from phyg.methods.core.procedure import Presentation, Procedure, Sign, Step, Strength
from phyg.methods.core.result import Result, measure
from phyg.methods.poses import METHOD, POSE_SECONDS, figure, words, working
from phyg.methods.poses.model import PosesDetails, measure_poses
from phyg.methods.resting.options import SENSOR
from phyg.methods.resting.rest import rests_of
from phyg.options import Given
from phyg.report.language import say
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.live.capture import Snapshot

_NEARLY_FLAT = math.cos(math.radians(25))  # a phone on its camera's bump tilts far less


@checks_keywords
def poses(
    data: "Data | Iterable[Data]",
    *,
    unit: str | None = None,
    resolution: Number | None = None,
    offset: Number | None = None,
    gain: Number | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from two opposite poses of one phone, or more. Its offset cancels.

    `data` is one recording, as `analyze` takes it, or a list of them. The other parameters are
    those of `analyze`.

    Returns
    -------
    A `Result`.

    Raises
    ------
    InputError
        If the data cannot be read, or if their poses cannot cancel the offset.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> phyg.poses("data/simulated-poses.csv", latitude=45).agrees
    True
    """
    own = {"resolution": resolution, "offset": offset, "gain": gain}
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    return measure(METHOD, data, {**own, **shared, **reading})


def _measure(items: Sequence[Data], given: Given) -> Measurement[PosesDetails]:
    recordings = as_recordings(items, Choices.of(given))
    return measure_poses(recordings, **given.among((*SENSOR, *COVERAGE)))


def _highlights(measurement: Measurement[PosesDetails]) -> Highlights:
    """Along z: by how much the phone reads too high when it lies face up."""
    offset = float(measurement.details.sphere.offset[2])
    return Highlights(KeyFigure(phrase("This phone's offset"), offset, None, UNIT), [(0, offset)])


def _sign(one: Motion) -> Sign | None:
    turned = isinstance(one, Recording) and len(rests_of(one)) > 1
    return _sign_together([one]) if turned else None


def _sign_together(motions: Sequence[Motion]) -> Sign | None:
    try:
        measure_poses([one for one in motions if isinstance(one, Recording)])
    except InputError:
        return None
    return Sign(phrase("The phone rests in opposite poses."), Strength.TURNED)


def _next_step(now: "Snapshot", so_far: Highlights | None, given: Given) -> Step:
    up, down = (
        min(1.0, sum(seconds for z, seconds in now.rests if sign * z > _NEARLY_FLAT) / POSE_SECONDS)
        for sign in (1, -1)
    )
    marks = ("✓" if part == 1 else str(int(part * POSE_SECONDS)) for part in (up, down))
    brief = "↑{} ↓{}".format(*marks)
    if up < 1:
        first = say("Lay the phone face up, and do not touch it for {n} seconds.", n=POSE_SECONDS)
        return Step(first, brief, "still", up)
    if down < 1 or so_far is None:
        second = say("Now turn it face down, and do not touch it for {n} seconds.", n=POSE_SECONDS)
        return Step(second, brief, METHOD.name, down)
    return Step(say("Both poses are done."), brief, METHOD.name, 1.0, done=True)


PROCEDURE = Procedure(
    _measure,
    Presentation(
        title=phrase("g from several poses"),
        components=words.COMPONENTS,
        advice=words.advice,
        notices=words.NOTICES,
        findings=words.findings,
        difference=words.difference,
        observations=working.observations,
        textbook=working.textbook,
        working=working.details,
        terms=working.terms,
        data=words.data,
        panels=figure.panels,
        highlights=_highlights,
    ),
    sign=_sign,
    sign_together=_sign_together,
    next_step=_next_step,
)
