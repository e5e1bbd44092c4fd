"""The mistakes that people make with a pendulum, and the pendulums that phyg does not take."""

import itertools
import math
import re
import statistics
from collections.abc import Sequence

import numpy as np

from phyg.acquisition.extract import Timings
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.errors import InputError
from phyg.methods.pendulum.periods import Counted, Lapped, Period, Swing
from phyg.methods.trials.line import Line
from phyg.methods.trials.mistakes import USUAL_SLIP, WRONG_UNIT, Mistake
from phyg.methods.trials.points import Stated
from phyg.sentences import phrase

_USUAL_COUNTS = (0.5, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 100)
_NEAR_A_COUNT = 0.05  # relative; a length of 30 cm that is 3 cm short moves the count so far
_ABSURD = 1.6  # a period so many times too long or short is no error of the length
_LOOSEST_SLOPE = 0.25  # relative u; a line that is looser says nothing about g
_YIELDING = 0.005  # of g; a string that stretches by 5 mm in a metre
_MISREAD = Mistake(phrase("a length that was misread or mistyped"), 0.2)
_FEWEST_SETTINGS = 5  # of a Kater's pendulum; fewer can look like a trend by chance
_SMOOTH = 0.3  # second differences, over the spread; those of noise are 2.4
_DRIFTING_APART = 0.01  # of the period
_MASS = re.compile(r"\bmas+[ae]?\b|[(\[/] ?k?g\b", re.IGNORECASE)


def usual(swings: Sequence[Period], lengths: Sequence[Stated]) -> list[Mistake]:
    """With their sizes for this pendulum."""
    short = USUAL_SLIP / statistics.median(one.value for one in lengths)
    length = phrase(
        "a length that is {cm:g} cm too short, as when it is measured to the top of the bob, which "
        "lowers g by {percent:.0f} %",
        cm=100 * USUAL_SLIP,
        percent=100 * short,
    )
    counts = [swing.cycles for swing in swings if isinstance(swing, Counted) and swing.cycles > 1]
    if not counts:
        yielding = phrase("a string that stretches or a pivot that moves, which lowers g a little")
        return [Mistake(length, short), Mistake(yielding, _YIELDING), _MISREAD, WRONG_UNIT]
    miscount = 2 / statistics.median(counts)
    count = phrase(
        'a count that is wrong by one swing, as when you say "one" at the release, which changes g '
        "by {percent:.0f} %",
        percent=100 * miscount,
    )
    return [Mistake(count, miscount), Mistake(length, short), WRONG_UNIT]


def no_slope() -> InputError:
    return InputError(
        "no_slope",
        "The periods do not increase with the lengths as they should for a bob on a string. Give "
        "the lengths in the order of the files. For a rod or another rigid body, give "
        "{option.gyration}. For another law, such as a spring's, use {command.fit}.",
    )


def refuse_absurd(line: Line, swings: Sequence[Period]) -> None:
    """A g that is wrong several times over is no result."""
    too_long = math.sqrt(STANDARD_GRAVITY / line.g.value)
    none_too_short = (_ABSURD**2 * STANDARD_GRAVITY * line.x > line.distance).all()
    is_absurd = abs(math.log(too_long)) > math.log(_ABSURD)
    if line.freed and too_long < 1 / _ABSURD and none_too_short:
        raise no_slope()
    if line.freed and line.g.relative_u > _LOOSEST_SLOPE:
        raise InputError(
            "lengths_too_close",
            "These lengths and periods disagree, and give the slope only to within {percent:.0f} "
            "%. Check each length and each count of swings, and use lengths that differ by 20 cm "
            "or more.",
            percent=100 * line.g.relative_u,
        )
    if is_absurd and not isinstance(swings[0], Swing):
        raise _wrong_count(swings, too_long, line.g.value)


def _wrong_count(swings: Sequence[Period], too_long: float, g: float) -> InputError:
    """A count is offered only if people use it: any other would be chosen to give the known g."""
    cycles = statistics.median(1 if isinstance(one, Lapped) else one.cycles for one in swings)
    likely = [count for count in (*_USUAL_COUNTS, cycles - 1, cycles + 1) if count > 0]
    fits = min(likely, key=lambda count: abs(math.log(count / cycles / too_long)))
    if abs(math.log(fits / cycles / too_long)) > _NEAR_A_COUNT:
        return InputError(
            "swing_count",
            "If the number of swings in each time is {cycles:g}, g is {g:.3g} m/s². Give the "
            "number of full swings, there and back, that you counted, with {option.swings}, and "
            "check the units. For a rod, give {option.gyration}.",
            cycles=cycles,
            g=g,
        )
    return InputError(
        "swing_count",
        "If the number of swings in each time is {cycles:g}, g is {g:.3g} m/s². A count of "
        "{fits:g} full swings (there and back) would fit the length. If you counted that many, "
        "give {option.swings:{fits:g}}; otherwise check the units.",
        cycles=cycles,
        g=g,
        fits=fits,
    )


def is_kater(table: Timings) -> bool:
    """Whether two columns of times drift steadily apart, as no repeats do."""
    columns: dict[int | None, dict[int | None, float]] = {}
    for row in table.rows:
        columns.setdefault(row.column, {})[row.line] = row.time
    for one, other in itertools.pairwise(columns.values()):
        ratios = np.array([time / other[line] for line, time in one.items() if other.get(line)])
        if ratios.size >= _FEWEST_SETTINGS and np.ptp(ratios) > _DRIFTING_APART * ratios.mean():
            return bool(np.sqrt(np.mean(np.diff(ratios, 2) ** 2)) < _SMOOTH * ratios.std())
    return False


def refuse_kater(table: Timings) -> None:
    if is_kater(table):
        raise InputError(
            "other_experiment",
            "The two columns of times in {source} change differently from row to row, so they are "
            "not repeats. phyg does not measure g with Kater's reversible pendulum. Fit each "
            "column with {command.fit}, and find where the two lines cross.",
            source=table.source,
        )


def is_spring(table: Timings) -> bool:
    """Whether the times go with masses, and with no length."""
    has_masses = any(_MASS.search(header) for header in table.read.unused_columns)
    return has_masses and all(row.distance is None for row in table.rows)


def refuse_spring(table: Timings) -> None:
    if is_spring(table):
        raise InputError(
            "other_experiment",
            "{source} has times and masses, but no length. phyg does not measure g with a spring: "
            "fit T² against the mass with {command.fit}. If this is a pendulum, give "
            "{option.length}.",
            source=table.source,
        )
