"""What a column's header says for or against its having a role."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from unicodedata import normalize

from phyg.acquisition.tables.headers import Header, read_header, words_of
from phyg.acquisition.tables.shapes import Role
from phyg.units import is_unit

_UNCERTAINTY = re.compile(
    r"u|σ|sigma|δ|delta|err\w*|erro|fout|fehler|unc\w*|incert\w*|onzeker\w*|unsicher\w*|usikker\w*"
    r"|std\w*|sd|sem|dev\w*|desv\w*"
)
_PREFIXED_UNCERTAINTY = re.compile(r"([uσδΔd])[ _]?(?=[LlhHTtxy](?![^\W\d_]))")
_NUMBERS_TRIALS = re.compile(r"trials?|runs?|prova|misura|attempt", re.IGNORECASE)  # unlike trial 1
_MEAN = r"mean|average|avg|ave|m[eé]d(i[ao])?|gemiddeld\w*|mittel\w*|prom(edio)?|moy(enne)?|snitt"
_COMPUTED = re.compile(
    r"[²³^√%]|\*\*|sqrt|squared?|quadr|\b(ln|log\d*|sin|cos)\b|^1 ?/|th?eor|theo\b|teo\b|calc"
    r"|predict|expect|atteso|diff|resid",
    re.IGNORECASE,
)


class Support(IntEnum):
    """How far a header speaks for a role."""

    AGAINST = 0
    NONE = 1
    UNIT = 2
    NAME = 3


@dataclass(frozen=True)
class Label:
    """A header, as far as it bears on the role of its column."""

    header: Header
    words: tuple[str, ...]  # repeats share them: t1, t2, t3
    is_uncertainty: bool
    is_difference: bool  # Δt may be an uncertainty, or the time itself
    is_mean: bool
    is_computed: bool

    def names(self, role: Role) -> bool:
        """Also in a word such as Tmean."""
        pattern = f"({role.words})({_MEAN})?"
        return bool(role.words) and any(re.fullmatch(pattern, word) for word in self.words)

    def unit_for(self, role: Role) -> str:
        """Nothing if it names no unit of that role."""
        unit = self.header.unit or self.header.bare_unit
        return unit if role.dimension.factor(unit) else ""

    def has_other_unit(self, role: Role) -> bool:
        """In `length (L)` the brackets hold a symbol, and in `time (by hand)` a remark."""
        unit = self.header.unit
        is_symbol = bool(role.words and re.fullmatch(role.words, unit.casefold()))
        is_any_unit = is_unit(unit) or bool(re.search(r"[/^²³]|[^\W\d]-?\d$", unit))
        return is_any_unit and not is_symbol and not self.unit_for(role)

    def support(self, role: Role, rivals: Sequence[Role]) -> Support:
        """Whether it is a value or an uncertainty is not judged here."""
        if self.has_other_unit(role):
            return Support.AGAINST
        if self.names(role):
            return Support.NAME
        if self.unit_for(role):
            return Support.UNIT
        return Support.AGAINST if any(map(self.names, rivals)) else Support.NONE


@lru_cache(maxsize=1024)
def label_of(text: str) -> Label:
    header = read_header(text)
    prefix = _PREFIXED_UNCERTAINTY.match(header.name)
    words = words_of(header.name[prefix.end() :]) if prefix else header.words
    if header.bare_unit and words[-1:] == [header.bare_unit.casefold()] and prefix:
        words.pop()
    if _NUMBERS_TRIALS.fullmatch(text.strip()):
        words = []
    marked_as_mean = re.search(r"[\u0304\u0305]|^[<⟨].+[>⟩]", normalize("NFD", header.name))
    is_doubt = bool(prefix) or "±" in header.name or any(map(_UNCERTAINTY.fullmatch, words))
    return Label(
        header=header,
        words=tuple(words),
        is_uncertainty=is_doubt,
        is_difference=bool(prefix and prefix[1] in "Δd") or words[:1] == ["delta"],
        is_mean=bool(marked_as_mean) or any(re.fullmatch(f"t?({_MEAN})", word) for word in words),
        is_computed=bool(_COMPUTED.search(header.name)),
    )
