"""What a doubtful entry probably meant: "97 m? Use 97 cm". The user decides, with one tap."""

import re
from collections.abc import Callable, Iterator, Mapping

from phyg.acquisition.tables.choices import COLUMNS
from phyg.acquisition.tables.layout import Use, columns_text
from phyg.errors import PhygError
from phyg.methods.core.record import Method
from phyg.options import Option
from phyg.report.language import say
from phyg.units import Dimension
from phyg.web.grid import GridData, filled_uses

_EVERYDAY_UNITS = (
    "cm",
    "mm",
    "ms",
    "g",
)  # on rulers, timers and scales; people forget to type them

Texts = Mapping[str, str]


def offers(
    method: Method,
    texts: Texts,
    error: PhygError | None,
    gives_possible_g: Callable[[Texts], bool] | None = None,
) -> list[dict[str, str]]:
    """Each offer has the `name` of a field, a `value` for it, and the `words` for its button.

    A value that `error` finds out of range is doubtful in itself. Any other is doubtful only if
    another unit turns an impossible g into a possible one, which `gives_possible_g` tries.
    """
    refused = error.figures.get("name") if error and error.code == "out_of_range" else None
    doubtful = [
        option
        for option in method.options
        if option.name in texts and (option.name == refused if refused else option.needed)
    ]
    found = [
        offer
        for option in doubtful
        for offer in _in_other_units(option, texts[option.name])
        if _is_accepted(method, {**texts, option.name: offer["value"]}, option)
    ]
    tried = [
        offer
        for offer in found
        if gives_possible_g and gives_possible_g({**texts, offer["name"]: offer["value"]})
    ]
    return tried or (found if refused else [])


def column_offers(
    grid: GridData, texts: Texts, gives_possible_g: Callable[[Texts], bool]
) -> list[dict[str, str]]:
    """The same for a table. Each offer has the `role` of some columns, and a `unit` for them."""
    uses = {column: Use(**use) for column, use in filled_uses(grid).items() if use["role"]}
    found = []
    for role in grid["roles"]:
        own = [column for column, use in uses.items() if use.role == role["name"]]
        for unit in (unit for unit in ("m", "s", *_EVERYDAY_UNITS) if unit in role["units"]):
            changed = uses | dict.fromkeys(own, Use(role["name"], unit))
            if changed != uses and gives_possible_g({**texts, COLUMNS.name: columns_text(changed)}):
                words = say(
                    "{label} in {typed}? Use {meant}",
                    label=role["label"].capitalize(),
                    typed=uses[own[0]].unit,
                    meant=unit,
                )
                found.append({"role": role["name"], "unit": unit, "words": words})
    return found


def _in_other_units(option: Option, text: str) -> Iterator[dict[str, str]]:
    number = re.compile(rf"\s*([\d.,]+)\s*(?:{re.escape(option.unit)})?\s*")
    parts = [number.fullmatch(part) for part in text.split(";")]
    numbers = [part[1] for part in parts if part]
    if not isinstance(option.takes, Dimension) or len(numbers) < len(parts):
        return
    for unit in (unit for unit in _EVERYDAY_UNITS if unit in option.takes.factors):
        typed, meant = (
            "; ".join(f"{number} {one}" for number in numbers) for one in (option.unit, unit)
        )
        words = say("{typed}? Use {meant}", typed=typed, meant=meant)
        yield {"name": option.name, "value": meant, "words": words}


def _is_accepted(method: Method, texts: Texts, option: Option) -> bool:
    """Another field may be wrong too. That is no reason to hold back the offer for this one."""
    try:
        option.read(texts[option.name])
        method.read(texts)
    except PhygError as error:
        return error.figures.get("name") != option.name
    return True
