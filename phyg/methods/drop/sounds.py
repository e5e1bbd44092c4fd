"""The falls that one of phyphox's stopwatches heard."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.extract import Sounds
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.errors import InputError, Notice

_SILENCE = 1.5  # s; a sound that comes later than this after another starts a new drop
_WINDOW = 1.6  # times the fall from that height, either way; so g may be from 4 to 25 m/s²
_FEWEST_PEERS = 3  # falls that can judge another
_UNLIKE = 8  # median deviations from the other falls, which is over 5 standard deviations
_ALIKE = 0.04  # s; a fall that is nearer than this to the others is never left out
_MOST_NAMED = 8


@dataclass(frozen=True)
class Burst:
    """The sounds that follow a silence. The last may be the app's `running_clock` instead."""

    times: Sequence[float]
    running_clock: float | None = None

    def landing(self, shortest: float, longest: float, likely: float) -> float | None:
        """The time from the first sound to the one that is nearest to a `likely` landing."""
        later = (time - self.times[0] for time in self.times[1:])
        possible = [time for time in later if shortest <= time <= longest]
        return min(possible, key=lambda time: abs(time - likely), default=None)

    def with_clock(self) -> "Burst":
        return self if self.running_clock is None else Burst([*self.times, self.running_clock])


def falls_heard(sounds: Sounds, heights: Sequence[float]) -> tuple[list[float], list[Notice]]:
    """The time of each fall. The heights say only roughly where to listen for the landing.

    At one height the falls then judge each other, so that g is not assumed. Only they can
    tell that the last event is a landing, and not the running clock.
    """
    low, high = (math.sqrt(2 * pick(heights) / STANDARD_GRAVITY) for pick in (min, max))
    bursts = [one for run in sounds.runs for one in _bursts(run, max(_SILENCE, _WINDOW * high))]
    window = (low / _WINDOW, high * _WINDOW)
    times = [burst.landing(*window, likely=low) for burst in bursts]
    peers = [time for time in times if time is not None]
    if low == high and len(peers) >= _FEWEST_PEERS:
        usual = statistics.median(peers)
        reach = max(_UNLIKE * statistics.median(abs(time - usual) for time in peers), _ALIKE)
        times = [one.with_clock().landing(usual - reach, usual + reach, usual) for one in bursts]
    if not peers:
        raise InputError(
            "no_fall",
            "The stopwatch in {source} did not hear a release followed by a landing {shortest:.2f} "
            "to {longest:.2f} s later. Check the height. Reset the stopwatch, set its threshold "
            "just above the room's noise, and drop again; or type the time with {option.time}.",
            source=sounds.source,
            shortest=window[0],
            longest=window[1],
        )
    notices = _left_out(sounds.source, bursts, times)
    for burst, time in zip(bursts, times, strict=True):
        if (
            time is None
            and burst.running_clock
            and window[0] < burst.running_clock - burst.times[0] < window[1]
        ):
            notices.append(Notice("last_event", {"time": burst.running_clock}))
    return [time for time in times if time is not None], notices


def _bursts(run: Sequence[float], silence: float) -> list[Burst]:
    groups: list[list[float]] = []
    for time in run[:-1]:
        if not groups or time - groups[-1][-1] > silence:
            groups.append([])
        groups[-1].append(time)
    return [Burst(group, run[-1] if group is groups[-1] else None) for group in groups]


def _left_out(source: str, bursts: Sequence[Burst], falls: Sequence[float | None]) -> list[Notice]:
    unused = [
        time
        for burst, fall in zip(bursts, falls, strict=True)
        for time in burst.times
        if fall is None or time - burst.times[0] not in (0, fall)
    ]
    named = [f"{time:.2f}" for time in unused[:_MOST_NAMED]] + ["…"] * (len(unused) > _MOST_NAMED)
    figures: dict[str, float | str] = {"source": source, "count": len(unused)}
    return [Notice("sounds_left_out", figures | {"times": "; ".join(named)})] if unused else []
