"""The falls that the acoustic stopwatch heard."""

import math
from dataclasses import dataclass

from phyg.acquisition.extract import Sounds
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.errors import InputError

_SILENCE = 1.5  # s; a sound that comes later than this after another starts a new drop
_SLOW_FALL = 1.3  # times the fall in a vacuum: the longest that drag and a late sound can make it
_ECHO = 0.05  # s; a sound that comes sooner than this after another is its echo


@dataclass(frozen=True)
class Timed:
    """A fall timed by a clock. A time that was typed has no `source`.

    `u` is the time's own uncertainty if its table gives one, and `heard` says that the acoustic
    stopwatch wrote it.
    """

    source: str | None
    time: float
    u: float | None = None
    heard: bool = False


def falls_heard(sounds: Sounds, highest: float) -> list[Timed]:
    """After a silence, the first two sounds are a release and a landing. The rest are bounces."""
    silence = max(_SILENCE, _SLOW_FALL * math.sqrt(2 * highest / STANDARD_GRAVITY))
    falls = []
    for run in sounds.runs:
        for earlier, start, stop in zip([-math.inf, *run], run, run[1:], strict=False):
            if start - earlier > silence and _ECHO <= stop - start <= silence:
                falls.append(Timed(sounds.source, stop - start, heard=True))
    if not falls:
        raise InputError(
            "no_fall",
            "The stopwatch in {source} did not hear a release and then a landing. Reset it, set "
            "its threshold just above the room's noise, and drop again; or type the time with "
            "{option.time}.",
            source=sounds.source,
        )
    return falls
