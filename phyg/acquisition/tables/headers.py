"""What a header says: a name, and any unit, ±, count of swings or value.

This is the one grammar of recordings and of lab tables.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from phyg.digits import PLAIN, PLUS_MINUS, Written, plain_signs, read_number
from phyg.units import is_unit

_BRACKETS = r"\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\)"
_LAST_UNIT = re.compile(rf"(.*?)(?: ?(?:{_BRACKETS})[:.]?| / (.+))")
_BARE_UNIT = re.compile(r"(.+?)(?:[/_, ]+in |[/_, ]+)([^\W\d_]+|°)")  # L/cm, t_ms, h in m
_FUNCTION = re.compile(r"(?:u|σ|sigma|err|δ|Δ|ln|log|log10|exp|sin|cos|tan|sqrt)\([^()]*\)")
_SPREAD = re.compile(rf" ?,? ?{PLUS_MINUS} ?(?P<u>{PLAIN.pattern}) ?(?P<unit>[^\s()\[\]]*)")
_VALUE = re.compile(rf"(?<![\w.,])(?:[^\W\d]\w* ?[=:] ?|[LlHh]_?)?({PLAIN.pattern} ?[^\W\d_]+)\b")
# 10T, T x 10, n = 10 or "time of 10 swings". In t10, the 10 could also number a trial.
_COUNT = re.compile(
    r"(?<![\w.,/])(\d{1,3}) ?[*×·x]? ?[Tt](?![^\W\d_])|[Tt] ?[*×·x] ?(\d{1,3})\b|\b[nN] ?= ?(\d+)\b"
    r"|(?<![\d.,/])(\d{1,3})[ _-]?(?:(?:full|complete|hele) )?"
    r"(?i:swing|osc|osz|c[yi]cl|p[eé]r[ií]od|sling|schwing|sving|sväng|vibra|колеб)"
)
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|[ºªao])\b")  # 1st run and 2nd run have one name
_INDEX = re.compile(r"(?:t|time|tempo|tijd|zeit|tiempo)[ _({]*(\d{1,3})(?![\d.,])", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """The parts of a header. In `L/cm`, cm is a `bare_unit`: F/m may as well be a ratio."""

    name: str
    unit: str = ""
    bare_unit: str = ""
    u: Written | None = None  # of each number below it
    count: int | None = None  # of the swings in each time
    index: int | None = None  # in t10, which is a count unless it numbers the trials
    value: Written | None = None  # of something else, as in `L = 50 cm` over the times there

    @property
    def words(self) -> list[str]:
        """Those of the name. `AccZ` and `acc_z` both give acc, z."""
        name = _VALUE.sub("", self.name) if self.value else self.name
        return words_of(_ORDINAL.sub("", name.removesuffix(self.bare_unit)))


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


@lru_cache(maxsize=1024)
def read_header(text: str) -> Header:
    """`t (s)`, `t [s]`, `t / s`, `m (±1 g)`, `(L ± 0,1) cm`, `10T (s)` or `L = 50 cm`."""
    text = "".join(c for c in plain_signs(text[:200]) if c.isprintable()).replace("∆", "Δ")
    text, u = _without_spread(text.strip())
    name, unit = _name_and_unit(text)
    bare = None if unit else _BARE_UNIT.fullmatch(name)
    value = next((x for part in _VALUE.findall(text) if (x := _with_unit(part))), None)
    count = _COUNT.search(text if value is None else _VALUE.sub("", text))
    index = _INDEX.match(text)
    if value is None and (count or index) and re.match(r"\d|[nN] ?=", unit):  # t (10 swings)
        name, unit = _name_and_unit(name)
    return Header(
        name=name,
        unit=unit or (u.unit if u and u.unit != "%" else ""),
        bare_unit=bare[2] if bare and is_unit(bare[2]) and not value else "",
        u=u,
        count=int(next(filter(None, count.groups()))) if count else None,
        index=int(index[1]) if index else None,
        value=value,
    )


def _with_unit(text: str) -> Written | None:
    number = read_number(text)
    return number if number and is_unit(number.unit) else None


def _without_spread(text: str) -> tuple[str, Written | None]:
    if not (found := _SPREAD.search(text)):
        return text, None
    rest = text[: found.start()] + text[found.end() :]
    rest = re.sub(r" ?[(\[] ?[)\]]", "", rest).strip()
    if unit_outside := re.fullmatch(r"\((.+)\) ?(\S+)", rest):  # (m ± 0,001) g
        rest = f"{unit_outside[1]} ({unit_outside[2]})"
    return rest, read_number(f"{found['u']} {found['unit']}")


def _name_and_unit(text: str) -> tuple[str, str]:
    """`u(t)` has no unit. A unit that phyg knows may stand anywhere: `Time (s) Run 1`."""
    last = None if _FUNCTION.fullmatch(text) else _LAST_UNIT.fullmatch(text)
    unit = (last[2] or last[3] or last[4]).strip().removeprefix("in ") if last else ""
    if not is_unit(unit):
        for found in re.finditer(rf"(?<!\b[uσδΔ])(?:{_BRACKETS})", text):
            if is_unit(inner := (found[1] or found[2]).strip()):
                return " ".join((text[: found.start()] + text[found.end() :]).split()), inner
    return (last[1].strip(), unit) if last and (last[1] or is_unit(unit)) else (text, "")


def split_header(text: str) -> tuple[str, str]:
    """The name, and the unit if it is certain."""
    header = read_header(text)
    return header.name or text, header.unit
