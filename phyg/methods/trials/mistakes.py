"""What went wrong, as far as a pendulum's trials and a drop's show it alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.extract import Timings
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.errors import InputError, Notice, each_once
from phyg.gum import Budget
from phyg.methods.core.reference import is_impossible
from phyg.methods.trials.line import Line
from phyg.methods.trials.points import Stated
from phyg.sentences import phrase

USUAL_SLIP = 0.03  # m; from the top of a bob or a phone to its centre, or into a cushion
_FEWEST_BOUNCES = 5
_FIRST_FLIGHT = 0.15  # s; a bounce of 3 cm. Repeats that were sorted rise by far less.
_DYING_AWAY = 0.75  # of the first flights; the last ones are shorter than this


@dataclass(frozen=True)
class Mistake:
    """A mistake that people make, and by what fraction it changes g."""

    words: str
    size: float


WRONG_UNIT = Mistake(phrase("a wrong unit, which changes g by a large factor"), 1.5)


def common_notices(
    data: Sequence[Motion],
    g: Budget,
    line: Line,
    stated: Sequence[Stated],
    mistakes: Sequence[Mistake],
) -> list[Notice]:
    """Those of the files, each once, and those of the result. `stated` is for each trial."""
    notices = each_once([notice for one in data for notice in one.notices])
    digests = [one.sha256 for one in data if one.sha256]
    if len(set(digests)) < len(digests):
        notices.append(Notice("same_file"))
    if is_impossible(g):
        notices.append(_impossible(g, line, list(dict.fromkeys(stated)), mistakes))
    if line.unchecked:
        notices.append(Notice("unchecked"))
    return notices


def _impossible(
    g: Budget, line: Line, stated: Sequence[Stated], mistakes: Sequence[Mistake]
) -> Notice:
    """The mistakes come in the order of how near their size is to that of the worst point."""
    lacking = STANDARD_GRAVITY * line.x - line.distance
    worst = int(np.argmax(np.abs(lacking)))
    off = abs(g.value / STANDARD_GRAVITY - 1)
    seen = max(float(np.max(np.abs(line.distance / line.x / STANDARD_GRAVITY - 1))), 1e-6)
    first, second, third = sorted(mistakes, key=lambda one: abs(math.log(one.size / seen)))[:3]
    figures: dict[str, float | str] = {
        "g": g.value,
        "percent": 100 * off,
        "implied": stated[worst].value + float(lacking[worst]),
        "stated": stated[worst].value,
    }
    causes = {"first": first.words, "second": second.words, "third": third.words}
    return Notice("implausible", figures | causes)


def are_bounces(table: Timings) -> bool:
    """Whether the times are instants that come ever sooner after one another."""
    if len(table.rows) < _FEWEST_BOUNCES or len({row.distance for row in table.rows}) > 1:
        return False
    if any(row.swings is not None for row in table.rows):
        return False
    flights = np.diff([row.time for row in table.rows])
    shrinking = np.mean(np.diff(flights) < 0) > 3 / 4 and flights[-1] < _DYING_AWAY * flights[0]
    return bool(flights.min() > 0 and flights[0] > _FIRST_FLIGHT and shrinking)


def refuse_bounces(table: Timings) -> None:
    if are_bounces(table):
        raise InputError(
            "other_experiment",
            "The times in {source} get closer and closer together, so they are the bounces of a "
            "ball. phyg does not measure g from bounces. Time single falls instead, or fit the "
            "flights yourself with {command.fit}.",
            source=table.source,
        )
