"""Periods from times that were typed: of one swing each, or of a stated number."""

import math
from collections.abc import Sequence

import numpy as np

from phyg.acquisition.extract import Timing
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.digits import place_of
from phyg.errors import InputError
from phyg.gum import type_b
from phyg.methods.pendulum.amplitude import lengthening
from phyg.methods.pendulum.periods import U_RELEASE, Counted, expected_period

U_BY_HAND = 0.1  # s; starting and stopping a watch by eye
HAND_DOF = 4  # some people are twice as steady as others
U_UNKNOWN_FACTOR = 0.002  # T/T₀ − 1 at 10°, for a swing whose amplitude is not given
_HAND_PLACE = -2  # a time with finer digits than hundredths is not taken as read by hand
_ENOUGH_LENGTHS = 4  # from so many, the scatter about the line shows the timing
_ABSURD = 1.6  # a period so many times too long or short is no error of the length


def counted_periods(
    rows: Sequence[tuple[str | None, Timing]],
    lengths: Sequence[float],
    *,
    swings: float | None,
    time_u: float | None,
    amplitude: float | None,
) -> list[Counted]:
    """Each row with its source. `amplitude` is in degrees; a row's own comes first."""
    place = min(place_of(row.time) for _, row in rows)
    different = {(length, row.time) for length, (_, row) in zip(lengths, rows, strict=True)}
    # The period of one swing has mostly been divided from a longer time, so its u is unknown.
    divided = (swings or rows[0][1].swings or 1) == 1 and len(set(lengths)) >= _ENOUGH_LENGTHS
    by_hand = place >= _HAND_PLACE and len(different) == len(set(lengths)) and not divided
    usual_u = U_BY_HAND if by_hand else type_b.resolution(10.0**place)

    def period(source: str | None, row: Timing) -> Counted:
        cycles = swings or row.swings or 1
        given_u = row.time_u if time_u is None else time_u
        degrees = amplitude if row.amplitude is None else row.amplitude
        angle = np.radians([] if degrees is None else [degrees])
        factor, u_factor = 1.0, U_UNKNOWN_FACTOR
        if angle.size:
            factor = float(lengthening(angle)[0])
            u_factor = float(lengthening(angle * (1 + U_RELEASE))[0]) - factor
        return Counted(
            source=source,
            period=row.time / cycles,
            u_period=(usual_u if given_u is None else given_u) / cycles,
            factor=factor,
            u_factor=u_factor,
            own_scale=False,
            amplitude=angle,
            amplitude_source="option" if angle.size else "unknown",
            time=row.time,
            cycles=cycles,
            by_hand=by_hand and given_u is None,
        )

    periods = [period(source, row) for source, row in rows]
    _refuse_wrong_count(periods, lengths)
    return periods


def _refuse_wrong_count(periods: Sequence[Counted], lengths: Sequence[float]) -> None:
    expected = np.array([expected_period(length) for length in lengths])
    ratio = float(np.median([one.period for one in periods] / expected))
    if abs(math.log(ratio)) > math.log(_ABSURD):
        cycles = float(np.median([one.cycles for one in periods]))
        raise InputError(
            "swing_count",
            "With the number of swings in each time taken as {cycles:g}, g is {g:.3g} m/s². A "
            "count of {fits:g}, there and back, would fit the length. If you counted so many, "
            "give {option.swings:{fits:g}}; otherwise check the units.",
            cycles=cycles,
            g=STANDARD_GRAVITY / ratio**2,
            fits=round(cycles * ratio) or 0.5,
        )
