"""Which experiment some data show. Each method's own detector is asked, and no file's name."""

import math
import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.extract import Sounds, Timings
from phyg.acquisition.inputs import Data
from phyg.acquisition.motion import Motion, load_falls, load_swings
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.timings import Wanted
from phyg.errors import InputError
from phyg.methods.drop.signal import find_falls
from phyg.methods.pendulum.signal import find_swing
from phyg.methods.poses.model import measure_poses
from phyg.methods.resting.periodic import spectral_line
from phyg.methods.resting.rest import find_rest
from phyg.report.language import phrase, say

_FEWEST_CYCLES = 4  # fewer can be a hand that puts the phone down
_SMALLEST_SWING = math.radians(1)  # any less is the rocking of a table
_ROUGHEST = 0.15  # rad, from cycle to cycle; public swings stay under 0.06, and walks over 0.25
_USUAL_LENGTH = 0.6  # m; only where to look first
_MOSTLY = 0.8  # of a recording; a phone that rests so long, and shows no line, has not swung
_SWING_BAND = (0.2, 6.0)  # Hz, of a swing or of its second harmonic
_LONGEST_FALL = 1.5  # s; from 11 m, which no lab has
_FALL_OR_SWING = 1.6  # times the fall from that distance; half a swing takes 2.2 times as long
_SEEN = {
    "still": phrase("The phone lies at rest."),
    "poses": phrase("The phone rests in opposite poses."),
    "pendulum": phrase("The phone swings."),
    "trace": phrase("A signal repeats, as under a swinging bob."),
    "drop": phrase("The phone falls."),
    "sounds": phrase("The acoustic stopwatch has timed something."),
    "swings": phrase("The table holds the times of a pendulum."),
    "falls": phrase("The table holds the times of falls."),
}
_METHOD_OF = {
    "trace": "pendulum",
    "swings": "pendulum",
    "sounds": "drop",
    "falls": "drop",
    "carried": "still",
}


@dataclass(frozen=True)
class Guess:
    """`signs` are keys of what was seen. They name one method, or else the user must choose."""

    signs: tuple[str, ...]

    @property
    def methods(self) -> list[str]:
        """Data that show nothing count as at rest, whose refusal says best what is wrong."""
        return list(dict.fromkeys(_METHOD_OF.get(sign, sign) for sign in self.signs)) or ["still"]

    @property
    def method(self) -> str | None:
        return self.methods[0] if len(self.methods) == 1 else None

    @property
    def seen(self) -> str:
        return say(_SEEN[self.signs[0]]) if self.method and self.signs else ""

    def certain(self) -> str:
        if self.method is None:
            raise InputError(
                "which_method",
                "These data could be from more than one experiment. Choose the method: {methods}.",
                methods=", ".join(self.methods),
            )
        return self.method


def recognise(items: Sequence[Data], choices: Choices) -> Guess:
    loaded = [_load(item, choices) for item in items]
    each = [list(_signs(one)) for one in loaded]
    signs = list(dict.fromkeys(sign for found in each for sign in found))
    recordings = [one for one in loaded if isinstance(one, Recording)]
    if signs == ["still"]:
        return Guess(("poses",) if _has_poses(recordings) else ("still",))
    moving = [sign for sign in signs if sign != "still"]
    each_moves = all(found != ["still"] for found in each)  # before and after it, a phone may rest
    return Guess(tuple(moving if each_moves else signs))


def _load(item: Data, choices: Choices) -> Motion:
    """The acceleration if there is one, since every experiment shows in it."""
    try:
        return load_falls([item], choices, Wanted(distances=True))[0]
    except InputError as refusal:
        with suppress(InputError):
            return load_swings([item], choices, Wanted(distances=True), phone_at_rest=False)[0]
        raise refusal


def _signs(one: Motion) -> Iterator[str]:
    if isinstance(one, Recording):
        yield from _signs_in_motion(one)
    elif isinstance(one, Timings):
        yield from _signs_in_table(one)
    else:
        yield "sounds" if isinstance(one, Sounds) else "trace"


def _signs_in_table(table: Timings) -> list[str]:
    ratios = [
        row.time / math.sqrt(2 * row.distance / STANDARD_GRAVITY)
        for row in table.rows
        if row.distance and row.distance > 0
    ]
    if ratios:
        return ["falls" if statistics.median(ratios) < _FALL_OR_SWING else "swings"]
    too_long = statistics.median(row.time for row in table.rows) > _LONGEST_FALL
    return ["swings"] if too_long else ["swings", "falls"]


def _signs_in_motion(recording: Recording) -> Iterator[str]:
    if len(recording) < 2:
        return
    poses = find_rest(recording).poses if recording.sensor == "accelerometer" else ()
    resting = sum(stop - start for pose in poses for start, stop in pose) / len(recording)
    line = spectral_line(recording.values, recording.rate_hz)
    may_swing = resting < _MOSTLY or (line and _SWING_BAND[0] < line.frequency < _SWING_BAND[1])
    swings = _signs_of_a_swing(recording) if may_swing else []
    yield from swings
    if _falls(recording, even_if_spoilt=not swings and not _turned_over(recording, len(poses))):
        yield "drop"
    if poses:
        yield "still"


def _signs_of_a_swing(recording: Recording) -> list[str]:
    """A walker's steps repeat too, but not as evenly. Nor does a swing that is lost in noise."""
    try:
        swing = find_swing(recording, _USUAL_LENGTH)
    except InputError:
        return []
    if swing.cycles < _FEWEST_CYCLES or swing.amplitude.max() < _SMALLEST_SWING:
        return []
    if np.std(np.diff(swing.phase, 2)) < _ROUGHEST:
        return ["pendulum"]
    return ["pendulum", "carried"] if swing.end - swing.start > np.ptp(recording.time) / 2 else []


def _turned_over(recording: Recording, poses: int) -> bool:
    """A brisk turn can be weightless for a moment, like a throw."""
    return poses > 1 and _has_poses([recording])


def _falls(recording: Recording, *, even_if_spoilt: bool) -> bool:
    try:
        return bool(find_falls(recording)[0])
    except InputError as error:
        return even_if_spoilt and error.code in ("thrown", "fall_incomplete")


def _has_poses(recordings: Sequence[Recording]) -> bool:
    if len(recordings) == 1 and len(find_rest(recordings[0]).poses) < 2:
        return False
    try:
        measure_poses(recordings, None, None, None, None, None)
    except InputError:
        return False
    return True
