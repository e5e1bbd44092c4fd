"""The stretches of a recording over which its clock can be trusted."""

import numpy as np

from phyg.acquisition.recording import Floats, Recording
from phyg.errors import InputError

_JUMP_BACK = 0.1  # s; a smaller step back is one late reading, a larger one is another run
_GAP = 0.25  # s


def unbroken_stretches(recording: Recording) -> list[tuple[Floats, Floats]]:
    """Times and values, cut at each pause, gap and jump back. Within a stretch, time rises."""
    if not recording.timed:
        raise InputError(
            "time_needed",
            "{source} has no times, and this method measures a time. "
            "Use the original export, with its time column.",
            source=recording.source,
        )
    time = recording.time
    steps = np.diff(time)
    cut = (steps < -_JUMP_BACK) | (steps > max(_GAP, 4 / recording.rate_hz))
    for pause in recording.pauses:
        cut |= (time[:-1] < pause) & (time[1:] >= pause)
    stretches = []
    for rows in np.split(np.arange(time.size), np.flatnonzero(cut) + 1):
        if rows.size > 1:
            distinct, first = np.unique(time[rows], return_index=True)
            stretches.append((distinct, recording.values[rows[first]]))
    return stretches
