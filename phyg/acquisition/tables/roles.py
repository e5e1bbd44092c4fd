"""What each column of a pendulum's or a drop's table holds, by its unit and its name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from phyg.acquisition.tables.names import split_header
from phyg.units import ANGLE, LENGTH, TIME

Kind = Literal["distance", "time", "amplitude", "swings"]

UNITS: dict[Kind, Mapping[str, float]] = {
    "distance": LENGTH.factors,
    "time": TIME.factors,
    "amplitude": ANGLE.factors,
}
_UNIT_WORDS = {
    **dict.fromkeys(("seconds", "second", "secs", "secondi", "seg", "segundos"), "s"),
    **dict.fromkeys(("metres", "meters", "metri"), "m"),
}
_TRAILING_UNIT = re.compile(r"(.+?)(?:[/_, ]+|\bin )([^\W\d_]+|°)")  # L/cm, t_ms, h in m
_DISTANCE = re.compile(
    r"l|h|length|height|lunghezza|altezza|quota|lengte|hoogte|longitud|altura|longueur|hauteur|"
    r"länge|höhe|comprimento|distan\w+"
)
_PERIOD = re.compile(r"T|[Pp][eé]r[ií]od\w*")
_TIME = re.compile(
    r"t|δt|dt|times?|temp[oi]|tijd|zeit|tiempo|temps|p[eé]r[ií]od\w*|trial|run|prova|misura"
)
_AMPLITUDE = re.compile(r"θ|theta|angle|angolo|amplitude?|ampiezza|hoek|winkel|[aá]ngulo")
_SWINGS = re.compile(r"swings|oscillations|oscillazioni|cycles")
_UNCERTAINTY = re.compile(
    r"u|σ|sigma|δ|delta|err\w*|fout|fehler|unc\w*|incert\w*|onzeker\w*|std\w*|sd|dev\w*"
)
_PREFIXED_UNCERTAINTY = re.compile(r"[uσδΔd]([LlhHTt])")
_MEAN = re.compile(r"mean|average|avg|medi[ao]|gemiddeld\w*|mittel\w*|promedio|moyenne")
_COMPUTED = re.compile(r"[²^√]|\*\*|sqrt|squared|\b(ln|log)\b|%")


@dataclass(frozen=True)
class Role:
    """`factor` gives SI units or degrees; it is None if the header has no unit.

    `named` says that the name alone shows the kind. Repeats share their `stem`: t1, t2, t3.
    """

    kind: Kind | None
    factor: float | None
    stem: str
    named: bool
    is_uncertainty: bool
    is_mean: bool

    @property
    def is_period(self) -> bool:
        return any(map(_PERIOD.fullmatch, self.stem.split()))


def role_of(header: str) -> Role:
    name, unit = _name_and_unit(header)
    words = re.findall(r"[^\W\d_]+", name)
    prefixed = _PREFIXED_UNCERTAINTY.fullmatch(name)
    folded = [word.casefold() for word in ([prefixed[1]] if prefixed else words)]
    by_name = None if _COMPUTED.search(header) else _kind_named(folded)
    by_unit = next((kind for kind, units in UNITS.items() if unit in units), None)
    return Role(
        kind=by_unit if unit else by_name,
        factor=UNITS[by_unit][unit] if by_unit else None,
        stem=" ".join(words),
        named=by_name is not None and by_unit in (by_name, None),
        is_uncertainty=bool(prefixed) or "±" in name or any(map(_UNCERTAINTY.fullmatch, folded)),
        is_mean=any(map(_MEAN.fullmatch, folded)),
    )


def _name_and_unit(header: str) -> tuple[str, str]:
    def usual(unit: str) -> str:
        return _UNIT_WORDS.get(unit.casefold(), unit.casefold())

    name, unit = split_header(header)
    trailing = None if unit else _TRAILING_UNIT.fullmatch(name)
    if trailing and any(usual(trailing[2]) in units for units in UNITS.values()):
        name, unit = trailing.groups()
    return name, usual(unit)


def _kind_named(words: list[str]) -> Kind | None:
    patterns: dict[Kind, re.Pattern[str]] = {
        "distance": _DISTANCE,
        "time": _TIME,
        "amplitude": _AMPLITUDE,
        "swings": _SWINGS,
    }
    return next((kind for kind, rule in patterns.items() if any(map(rule.fullmatch, words))), None)
