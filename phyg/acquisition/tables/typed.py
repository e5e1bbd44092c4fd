"""A list of numbers, as it is typed on a command line or in a field."""

import math
import re
from collections.abc import Sequence

from phyg.acquisition.tables.cells import (
    decimal_mark,
    is_number,
    join_spreads,
    number_in,
    to_number,
)
from phyg.acquisition.tables.dialect import with_units_joined
from phyg.digits import Typed, Written
from phyg.errors import InputError


def typed_words(arguments: Sequence[str]) -> list[str]:
    """Each number: `1.5 2.5`, `1,5 2,5`, `1.5, 2.5`, `1.5,2.5,3.5` or `1.5 m, 2.5 m`."""
    text = join_spreads(" ".join(arguments))
    words = [word for word in (word.rstrip(",") for word in re.split(r"[\s;]+", text)) if word]
    if len(words) == 1 and "±" not in text and (words[0].count(",") > 1 or "." in words[0]):
        return words[0].split(",")
    return with_units_joined(words)


def typed_readings(arguments: Sequence[str]) -> list[Written]:
    """Each number, with its unit and its ±."""
    words = typed_words(arguments)
    mark = decimal_mark(words, point_may_group=False)
    readings = []
    for word in words:
        number = number_in(word)
        marks = len(re.findall("[.,]", number.numeral)) if number else 0
        if is_number(word) and (to_number(word, mark) is None or marks > 1):
            raise InputError(
                "ambiguous_number",
                "In {text!r} a point or a comma could mark decimals, mark thousands, or separate "
                "two numbers. Use one decimal mark, no thousands mark, and spaces between the "
                "numbers.",
                text=word[:60],
            )
        if number is None or not math.isfinite(number.value):
            raise bad_number(word)
        readings.append(number)
    return readings


def typed_numbers(arguments: Sequence[str]) -> list[Typed]:
    """Numbers without units. A stopwatch's 0:20.13 is in seconds."""
    readings = typed_readings(arguments)
    for reading in readings:
        if reading.unit and reading.numeral:
            raise bad_number(f"{reading.numeral} {reading.unit}")
    return [reading.value for reading in readings]


def bad_number(text: str) -> InputError:
    return InputError(
        "bad_number",
        "{text!r} is not a finite number. Give only the readings, and their unit with "
        "{option.unit}.",
        text=text[:60],
    )
