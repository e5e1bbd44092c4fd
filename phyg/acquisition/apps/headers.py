"""What a column's header says: which quantity, of which sensor, in which unit."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from phyg.acquisition.recording import STANDARD_GRAVITY, Sensor

Role = Literal["time", "x", "y", "z", "magnitude"]

_TIME_UNITS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "с": 1.0, "min": 60.0}
_TIME_UNITS |= {"ms": 1e-3, "μs": 1e-6, "us": 1e-6, "ns": 1e-9}
_UNITS: tuple[tuple[str, str, float], ...] = (  # pattern, SI unit, factor
    # A lost or garbled "²" leaves one or two other characters behind.
    (r"(m|м) ?[/_ ] ?(s|sec|с) ?\S{1,3}|m ?[·*. ]?s ?\^?\(?[-−]?2\)?|mps2", "m/s2", 1.0),
    (r"cm/s\S{1,2}", "m/s2", 0.01),
    (r"g", "m/s2", STANDARD_GRAVITY),
    (r"mg", "m/s2", STANDARD_GRAVITY / 1000),
    (r"rad ?[/_] ?s", "rad/s", 1.0),
    (r"(deg|°) ?/ ?s|dps", "rad/s", 0.017453292519943295),
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_TRAILING = re.compile(
    r"(?<!with)(?<!without)(?<!con)(?<!senza)(?:[\s_,/]|\bin )+"
    r"((?:c?m|rad|deg)[/_]s\S{0,3}|mps2|ms\^?-?2|m?g|[mμun]?s|sec)$"
)
_TIME_WORD = re.compile(r"t|time\w*|seconds?|tempo|temps|tiempo|zeit|tijd|czas|tid|время|时间|時間")
_AXIS_WORD = re.compile(r"(?:a|g|w|gf|acc\w*|gyro?|lin|gra)?([xyz])")
_MAGNITUDE_WORD = re.compile(
    r"a|acc|ac+el\w*|beschleunigung|abs\w*|assolut\w*|betrag|total\w*|magnitude|norm|m[oó]dul\w*"
)
_SENSOR_WORDS: tuple[tuple[str, Sensor], ...] = (
    (r"\blin\b|linear|(without|senza|sin|sem|sans|ohne) g\b", "linear_acceleration"),
    (r"\bgyr|rotation", "gyroscope"),
    (r"^gravity( [xyz])?$", "gravity"),
)
_UNIT_ALONE = {"ms": 1e-3, "millis": 1e-3, "milliseconds": 1e-3, "micros": 1e-6, "nanos": 1e-9}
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


def words_of(text: str) -> list[str]:
    """`AccZ` and `acc_z` both give acc, z."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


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
    if last in _UNIT_ALONE and all(map(_TIME_WORD.fullmatch, before)):
        return Header("time", "s", _UNIT_ALONE[last], None)
    found = _BRACKETED.search(text) or _TRAILING.search(text)
    name = text[: found.start()] if found else text
    written = found[1].strip().casefold().removeprefix("in ") if found else ""
    unit, factor = _unit(written)
    if written in ("x", "y", "z") or (unit == "other" and written.endswith(" g")):
        name, unit = text, None  # "Acceleration (x)", "Acceleration (with g)"
    if is_foreign(name):
        unit = "other"
    sensor = "gyroscope" if unit == "rad/s" else sensor_named(name)
    return Header(_role(words_of(name), unit), unit, factor, sensor)


def _unit(written: str) -> tuple[str | None, float]:
    if not written:
        return None, 1.0
    if written in _TIME_UNITS:
        return "s", _TIME_UNITS[written]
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
