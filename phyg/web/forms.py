"""A method's options from a form, under their names in Python. None of them is ever a path."""

import math
from collections.abc import Collection
from typing import Any

from starlette.datastructures import FormData

from phyg.acquisition.inputs import as_number, as_numbers
from phyg.digits import Typed
from phyg.errors import UsageError
from phyg.spelling import nearest
from phyg.units import LENGTHS, MASSES, TIMES, in_si

_NUMBERS = {
    *("start", "end", "resolution", "offset", "gain", "amplitude", "swings", "time_u"),
    *("coverage", "k", "latitude", "altitude", "reference"),
}
_MEASURES = {"gyration": LENGTHS, "ball": LENGTHS, "microphone": LENGTHS}
_MEASURES |= {"mass": MASSES, "string_mass": MASSES}
_LISTS = {**dict.fromkeys(("length", "length_u", "height", "height_u"), LENGTHS), "time": TIMES}
_FLAGS = {"keep_all", "delay", "header"}
_TEXTS = {"unit", "columns", "sheet", "rows", "decimal"}
_YES, _NO = ("true", "1", "on", "yes"), ("false", "0", "off", "no")
OPTIONS = {*_NUMBERS, *_MEASURES, *_LISTS, *_FLAGS, *_TEXTS}


def options_in(form: FormData, others: Collection[str]) -> dict[str, Any]:
    """A field that is left blank is not given. `others` are the fields that are no options."""
    options = {}
    for name in form:
        texts = [one.strip() for one in form.getlist(name) if isinstance(one, str) and one.strip()]
        if name in others:
            continue
        if name not in OPTIONS:
            raise UsageError(
                "option",
                "There is no option {option}. Did you mean {nearest}?",
                option=name[:40],
                nearest=nearest(name, OPTIONS),
            )
        if texts:
            options[name] = _value(name, texts)
    return options


def _value(name: str, texts: list[str]) -> Any:
    text = texts[-1]
    if name in _LISTS:
        return as_numbers([one for each in texts for one in each.split(";")], _LISTS[name])
    if name in _MEASURES:
        return as_number(text, _MEASURES[name])
    if name in _TEXTS:
        return text
    if name in _FLAGS and text.lower() in (*_YES, *_NO):
        return text.lower() in _YES
    try:
        number = in_si(text, {})
    except ValueError:
        number = Typed(math.nan, 0)
    if name in _FLAGS or not math.isfinite(number):
        raise UsageError(
            "not_numbers", "{name} cannot be {text!r}. Check it.", name=name, text=text[:40]
        )
    return number
