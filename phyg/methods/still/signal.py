"""Which readings a resting measurement uses: those found at rest, or those the user names."""

import math
from dataclasses import dataclass

from phyg.acquisition.recording import Recording
from phyg.acquisition.stillness import FAINTEST_NOISE, HIGHEST_AT_REST, LOWEST_AT_REST
from phyg.errors import InputError, Notice
from phyg.methods.core.measurement import Dropped, Reason
from phyg.methods.resting.checks import implausible_level, usual_magnitude
from phyg.methods.resting.periodic import spectral_line
from phyg.methods.resting.rest import Mask, Rest, find_rest, mask_of, spans

_LONGEST_KNOCK = 2.0  # s, with its margins
_ACCELERATING = 0.2  # of a stretch left out; with so much, it is a lift's ride and not handling
_MOVING = 0.01  # of the readings kept; less can be the margins around a disturbance


@dataclass(frozen=True, eq=False)
class KeptReadings:
    kept: Mask
    dropped: tuple[Dropped, ...]
    notices: tuple[Notice, ...]


def select(
    recording: Recording, step: float | None, start: float | None, end: float | None, keep_all: bool
) -> KeptReadings:
    """The pose held longest; or, if the user says so, every reading from `start` to `end`."""
    rest = find_rest(recording, step)
    if keep_all or start is not None or end is not None:
        return _as_told(recording, rest, start, end)
    if not rest.poses:
        if not LOWEST_AT_REST < (usual := usual_magnitude(recording)) < HIGHEST_AT_REST:
            raise implausible_level(recording, usual)
        if recording.timed and (line := spectral_line(recording.values, recording.rate_hz)):
            raise InputError(
                "never_still",
                "In {source} the phone is oscillating, at {frequency:.2g} Hz, and is never at "
                "rest. Lay it on a firm table, start the recording, and do not touch it for a "
                "minute.",
                source=recording.source,
                frequency=line.frequency,
            )
        raise InputError(
            "never_still",
            "In {source} the phone is never at rest: it is not still for a whole second. Lay it on "
            "a table, start the recording, and do not touch it for a minute.",
            source=recording.source,
        )
    kept = mask_of(rest.poses[0], len(recording))
    elsewhere = mask_of(sum(rest.poses[1:], ()), len(recording))
    dropped = [_dropped(recording, span, "other_pose") for span in spans(elsewhere)]
    for first, stop in spans(~kept & ~elsewhere):
        brief = stop - first <= max(_LONGEST_KNOCK * recording.rate_hz, 12)
        reason: Reason = "knock" if brief else "handling"
        if rest.accelerating[first:stop].mean() > _ACCELERATING:
            reason = "acceleration"
        dropped.append(_dropped(recording, (first, stop), reason))
    notices = [Notice("several_poses", {"poses": len(rest.poses)})] if rest.poses[1:] else []
    if 2 * rest.accelerating.sum() > kept.sum():
        notices.append(Notice("mostly_accelerating"))
    return KeptReadings(kept, tuple(sorted(dropped, key=lambda d: d.start)), tuple(notices))


def _as_told(
    recording: Recording, rest: Rest, start: float | None, end: float | None
) -> KeptReadings:
    time = recording.time
    if not recording.timed and (start is not None or end is not None):
        raise InputError(
            "no_time",
            "{source} has no times, so a time window cannot be used. Leave it out.",
            source=recording.source,
        )
    kept = (time >= (-math.inf if start is None else start)) & (
        time <= (math.inf if end is None else end)
    )
    if kept.sum() < 2:
        raise InputError(
            "empty_window",
            "{source} has fewer than two readings in that time window. "
            "Choose one between {first:.1f} s and {last:.1f} s.",
            source=recording.source,
            first=float(time.min()),
            last=float(time.max()),
        )
    resting = max(
        (sum(int(kept[first:stop].sum()) for first, stop in pose) for pose in rest.poses), default=0
    )
    moving = 1 - resting / int(kept.sum())
    notices = (Notice("not_still", {"percent": 100 * moving}),) if moving > _MOVING else ()
    dropped = tuple(_dropped(recording, span, "not_selected") for span in spans(~kept))
    return KeptReadings(kept, dropped, notices)


def oscillation_notices(recording: Recording, kept: Mask) -> list[Notice]:
    """A gentle oscillation passes for noise, and so for rest."""
    first, stop = max(spans(kept), key=lambda span: span[1] - span[0])
    line = spectral_line(recording.values[first:stop], recording.rate_hz)
    if line is None or line.amplitude < FAINTEST_NOISE:
        return []
    return [Notice("oscillating", {"amplitude": line.amplitude})]


def _dropped(recording: Recording, span: tuple[int, int], reason: Reason) -> Dropped:
    first, stop = span
    return Dropped(
        float(recording.time[first]), float(recording.time[stop - 1]), stop - first, reason
    )
