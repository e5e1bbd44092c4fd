"""Which quantity of which sensor a header names."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from phyg.acquisition.recording import STANDARD_GRAVITY, Sensor
from phyg.acquisition.tables.headers import read_header, words_of
from phyg.units import TIME

Role = Literal["time", "x", "y", "z", "magnitude"]

_UNITS: tuple[tuple[str, str, float], ...] = (  # pattern, SI unit, factor
    # A lost or garbled "²" leaves one or two other characters behind.
    (r"(m|м) ?[/_ ] ?(s|sec|с) ?\S{1,3}|m ?[·*. ]?s ?\^?\(?[-−]?2\)?|mps2", "m/s2", 1.0),
    (r"cm/s\S{1,2}", "m/s2", 0.01),
    (r"g", "m/s2", STANDARD_GRAVITY),
    (r"mg", "m/s2", STANDARD_GRAVITY / 1000),
    (r"rad ?[/_] ?s", "rad/s", 1.0),
    (r"(deg|°) ?/ ?s|dps", "rad/s", 0.017453292519943295),
)
_TRAILING = re.compile(  # a sensor's unit, without brackets
    r"(?<!with)(?<!without)(?<!con)(?<!senza)(?:[\s_,/]|\bin )+"
    r"((?:c?m|rad|deg)[/_]s\S{0,3}|mps2|ms\^?-?2|m?g)$"
)
_TIME_WORD = re.compile(r"t|time\w*|seconds?|tempo|temps|tiempo|zeit|tijd|czas|tid|время|时间|時間")
_AXIS_WORD = re.compile(r"(?:a|g|w|gf|acc\w*|gyro?|lin|gra)?([xyz])")
_MAGNITUDE_WORD = re.compile(
    r"a|acc|ac+el\w*|beschleunigung|abs\w*|assolut\w*|betrag|total\w*|magnitude|norm|m[oó]dul\w*"
)
_SENSOR_WORDS: tuple[tuple[str, Sensor], ...] = (
    (r"\blin\b|linear|(without|senza|sin|sem|sans|ohne) g\b", "linear_acceleration"),
    (r"\bgyr|rotation|\bang ?vel\b", "gyroscope"),
    (r"^gravity( [xyz])?$", "gravity"),
)
_TOOLBOX_FORCE = re.compile(r"gF([xyzXYZ])(?: ?\(g\))?|TgF|gFTotal")  # Physics Toolbox, in g
_TOOLBOX_ROTATION = re.compile(r"w([xyz])")
_FOREIGN = re.compile(r"magnet|\bmag[ _]?[xyz]\b|orientation|attitude|position|velocity|location")


@dataclass(frozen=True)
class Header:
    """`unit` is "s", "m/s2", "rad/s", "other" or None; `factor` converts the column to it."""

    role: Role | None
    unit: str | None
    factor: float
    sensor: Sensor | None


def sensor_named(text: str) -> Sensor | None:
    """The sensor that a header, or the name of a file or sheet, points to."""
    name = " ".join(words_of(text))
    return next((sensor for pattern, sensor in _SENSOR_WORDS if re.search(pattern, name)), None)


def names_acceleration(text: str) -> bool:
    return any(map(_MAGNITUDE_WORD.fullmatch, words_of(text)))


def stem_of(text: str) -> str:
    """A header without its axis, which the three columns of one sensor share."""
    return re.sub(r"[xyz]", "", text.casefold())


def is_foreign(text: str) -> bool:
    """Whether a name belongs to a sensor that phyg has no use for."""
    return bool(_FOREIGN.search(text.casefold()))


def parse_header(text: str) -> Header:
    text = unicodedata.normalize("NFKC", text[:200]).strip().strip("'\"").replace("s^(-2)", "s-2")
    if force := _TOOLBOX_FORCE.fullmatch(text):
        return Header(_role([(force[1] or "a").lower()], "m/s2"), "m/s2", STANDARD_GRAVITY, None)
    if rotation := _TOOLBOX_ROTATION.fullmatch(text):
        return Header(_role([rotation[1]], "rad/s"), "rad/s", 1.0, "gyroscope")
    *before, last = words_of(text) or [""]
    if (seconds := TIME.factor(last) or 1) < 1 and all(map(_TIME_WORD.fullmatch, before)):
        return Header("time", "s", seconds, None)  # as in "millis"
    name, written = _name_and_unit(text)
    unit, factor = _unit(written)
    if written in ("x", "y", "z") or (unit == "other" and written.endswith(" g")):
        name, unit = text, None  # "Acceleration (x)", "Acceleration (with g)"
    if is_foreign(name):
        unit = "other"
    sensor = "gyroscope" if unit == "rad/s" else sensor_named(name)
    return Header(_role(words_of(name), unit), unit, factor, sensor)


def _name_and_unit(text: str) -> tuple[str, str]:
    header = read_header(text)
    if header.unit and f" / {header.unit}" not in text:
        return header.name, header.unit.casefold()
    if found := _TRAILING.search(text):
        return text[: found.start()], found[1].casefold()
    if TIME.factor(unit := header.unit or header.bare_unit) and header.bare_unit != "min":
        return header.name.removesuffix(header.bare_unit), unit
    return text, ""


def _unit(written: str) -> tuple[str | None, float]:
    if not written:
        return None, 1.0
    if seconds := TIME.factor(written):
        return "s", seconds
    for pattern, unit, factor in _UNITS:
        if re.fullmatch(pattern, written):
            return unit, factor
    return "other", 1.0


def _role(words: list[str], unit: str | None) -> Role | None:
    if unit == "other":
        return None
    if unit == "s" or (unit is None and any(map(_TIME_WORD.fullmatch, words))):
        return "time"
    axes: dict[str, Role] = {"x": "x", "y": "y", "z": "z"}
    for word in words:
        if axis := _AXIS_WORD.fullmatch(word):
            return axes[axis[1]]
    return "magnitude" if unit or any(map(_MAGNITUDE_WORD.fullmatch, words)) else None
