"""A formula as it is set in print, apart from the language that sets it."""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_LETTERS = dict(zip(_SMALL.split(), "αβγδεζηθικλμνξπρστυφχψω", strict=True))
_LETTERS |= {name.title(): c.upper() for name, c in _LETTERS.items() if c in "γδθλξπσφψω"}
_NAME = re.compile(r"(.+?)(?:_(.+)|(\d+))?")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Atom:
    """A `name` is set in italics. `text` is upright, as units and functions are."""

    kind: Literal["name", "number", "operator", "text"]
    text: str


@dataclass(frozen=True)
class Layout:
    """A `row` of any number of parts. `fraction`, `power`, `index` and `root` have two.

    `brackets`, `bars` and `sqrt` have one.
    """

    kind: Literal["row", "fraction", "power", "index", "root", "sqrt", "brackets", "bars"]
    parts: tuple["Maths", ...]


Maths: TypeAlias = Atom | Layout


def row(*parts: Maths) -> Layout:
    return Layout("row", parts)


def _base_and_index(name: str) -> tuple[str, str]:
    found = _NAME.fullmatch(name)
    base, index = (found[1], found[2] or found[3] or "") if found else (name, "")
    return _LETTERS.get(base, base), _LETTERS.get(index, index)


def symbol(name: str) -> Maths:
    """`rho_w` is ρ with the index w, and `T1` is T with the index 1."""
    base, index = _base_and_index(name)
    if not index:
        return Atom("name", base)
    return Layout("index", (Atom("name", base), Atom("text", index)))


def symbol_text(name: str) -> str:
    """The same in plain text, as far as it can show it."""
    base, index = _base_and_index(name)
    if index.isascii() and index.isdigit():
        return base + index.translate(_LOWERED)
    return f"{base}_{index}" if index else base


def decimal(text: str) -> Maths:
    """A number, with its power of ten written out."""
    digits, _, power = text.lower().replace("-", "−").partition("e")
    if not power:
        return Atom("number", digits)
    exponent = Atom("number", str(int(power.replace("−", "-"))).replace("-", "−"))
    return row(
        Atom("number", digits),
        Atom("operator", "×"),
        Layout("power", (Atom("number", "10"), exponent)),
    )
