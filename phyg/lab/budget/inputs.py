"""The inputs of a model file: each one's estimate, and every source of its uncertainty."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from phyg import gum
from phyg.digits import Typed
from phyg.errors import InputError
from phyg.gum import Quantity, type_a, type_b
from phyg.gum.coverage import check_dof
from phyg.gum.quantity import derive
from phyg.lab.budget.section import Section, at
from phyg.lab.units import Unit, convert, parse_unit
from phyg.lab.variable import Variable
from phyg.spelling import nearest

_ONE_OF = ("u", "relative_u", "expanded", "half_width", "bounds")  # ways to say the same thing
_SOURCES = (*_ONE_OF, "percent", "division")
_NEEDS = {
    "pooled_s": ("readings", "file"),
    "series": ("readings", "file"),
    "type": ("u", "relative_u"),
    "k": ("expanded",),
    "confidence": ("expanded",),
    "shape": ("half_width",),
    "beta": ("half_width",),
    "digits": ("percent",),
    "step": ("digits",),
    "column": ("file",),
    "sheet": ("file",),
    "dof": ("pooled_s", *_SOURCES),
}
_KEYS = ("value", "readings", "file", "unit", "description", *_SOURCES, *_NEEDS)
_SHAPES = ("rectangular", "triangular", "trapezoidal", "u-shaped")
_SHAPE_ALIASES = {"uniform": "rectangular", "arcsine": "u-shaped", "u_shaped": "u-shaped"}


@dataclass(frozen=True)
class Part:
    """One source of uncertainty: a row of the budget. `method` and `figures` say how u arose."""

    quantity: Quantity
    method: str
    figures: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Input:
    """The first part has the input's name and estimate; the others add errors estimated as 0."""

    value: float
    unit: Unit
    description: str
    readings: tuple[float, ...]
    parts: Mapping[str, Part]  # none for an exact constant

    def total(self, without: str | None = None) -> Quantity | float:
        """The sum of the parts, or of all but one."""
        parts = {name: part.quantity for name, part in self.parts.items() if name != without}
        if len(parts) > 1:
            return derive(lambda *errors: sum(errors), parts, [1.0] * len(parts))
        return next(iter(parts.values()), 0.0 if self.parts else self.value)

    @property
    def relative_u(self) -> float:
        u = math.hypot(*(part.quantity.u for part in self.parts.values()))
        return u / abs(self.value) if self.value else math.inf


def read_input(name: str, section: Section, column: Variable | None = None) -> Input:
    """`column` is what the section's `file` holds."""
    section.allow(_KEYS)
    _check_keys(section)
    with at(section.key("unit")):
        unit = parse_unit(section.text("unit", "mm", column.unit if column else ""))
    readings = tuple(section.numbers("readings")) if "readings" in section else ()
    if column:
        with at(section.key("unit")):
            readings = _column_readings(column, unit)
    dof = section.number("dof", "9", math.inf)
    with at(section.key("dof")):
        check_dof(dof)
    found: dict[str, Part] = {}
    if column or "readings" in section:
        with at(section.key("file" if column else "readings")):
            found["readings"] = _from_readings(section, readings, dof, unit)
        value = found["readings"].quantity.value
        dof = math.inf if "pooled_s" in section else dof
    elif "bounds" in section:
        value = sum(_bounds(section)) / 2
    else:
        value = section.number("value")
    for source in _SOURCES:
        if source in section:
            with at(section.key(source)):
                found[source] = _from_knowledge(section, source, value, dof, unit)
            dof = math.inf  # It belongs to the first source only.
    parts = {
        f"{name}.{source}" if i else name: replace(
            part, quantity=replace(part.quantity, value=0 if i else value, unit=unit.symbol)
        )
        for i, (source, part) in enumerate(found.items())
    }
    return Input(value, unit, section.text("description", "length", ""), readings, parts)


def _column_readings(column: Variable, unit: Unit) -> tuple[float, ...]:
    values = convert(column.values, column.unit or unit.text, unit.text)[0]
    if values is not column.values or column.place is None:
        return tuple(values.tolist())
    return tuple(Typed(value, column.place) for value in values.tolist())


def _check_keys(section: Section) -> None:
    for key, needed in _NEEDS.items():
        if key in section and not any(other in section for other in needed):
            raise InputError(
                "model_key",
                "{key} needs one of these keys: {needed}. Add one of them, or remove this key.",
                key=section.key(key),
                needed=", ".join(needed),
            )
    rivals = [_ONE_OF, ("value", "readings", "file"), ("readings", "file", "bounds")]
    for keys in [*rivals, ("k", "confidence"), ("pooled_s", "series")]:
        given = [key for key in keys if key in section]
        if len(given) > 1:
            raise InputError(
                "model_key",
                "{key} has both {first} and {second}, which say the same thing in two ways. Keep "
                "one. For a separate effect, add a separate input.",
                key=section.path,
                first=given[0],
                second=given[1],
            )


def _from_readings(section: Section, readings: tuple[float, ...], dof: float, unit: Unit) -> Part:
    if "pooled_s" in section:
        s = section.size("pooled_s", sum(readings) / max(len(readings), 1), unit.text)
        return Part(type_a.pooled(readings, s, dof), "pooled", {"s": s, "n": len(readings)})
    series = section.flag("series")
    found = type_a.correlated(readings) if series else type_a.independent(readings)
    return Part(
        Quantity(found.mean, found.u, found.dof, type="A"),
        "series" if series else "readings",
        {"s": found.s, "n": found.n, "n_eff": found.n_eff},
    )


def _bounds(section: Section) -> list[float]:
    bounds = section.numbers("bounds", "[16.40, 16.92]")
    if len(bounds) != 2:
        raise section.wrong("bounds", bounds, "[16.40, 16.92]")
    return bounds


def _from_knowledge(section: Section, source: str, value: float, dof: float, unit: Unit) -> Part:
    if source == "bounds":
        lower, upper = _bounds(section)
        quantity = type_b.bounds(lower, upper, dof=dof)
        if not lower <= section.number("value", default=value) <= upper:
            raise InputError(
                "bounds", "The value lies outside its bounds. Check the value and both bounds."
            )
        return Part(quantity, source, {"lower": lower, "upper": upper})
    if source == "relative_u":
        size = section.size(source, 1.0, "")
    elif source == "percent":
        size = section.size(source, 100.0, "%")
    else:
        size = section.size(source, value, unit.text)
    type_b.check_widths(size)
    if source == "division":
        return Part(type_b.division(value, size, dof=dof), source, {"size": size})
    if source == "half_width":
        return _from_half_width(section, value, size, dof)
    if source == "percent":
        digits, step = (section.number(key, default=0) for key in ("digits", "step"))
        quantity = type_b.percent_plus_digits(value, size, digits, step, dof=dof)
        return Part(
            quantity, source, {"size": size, "x": abs(value), "digits": digits, "step": step}
        )
    if source == "expanded":
        if "confidence" in section:
            with at(section.key("confidence")):
                k = gum.coverage_factor(section.number("confidence", "0.95"), dof)
        else:
            k = section.number("k", "2")
        return Part(type_b.certificate(value, size, k, dof=dof), source, {"size": size, "k": k})
    letter = section.text("type", "A", "B").upper()
    if letter not in ("A", "B"):
        raise section.wrong("type", letter, '"A"')
    kind: Literal["A", "B"] = "A" if letter == "A" else "B"
    u = size if source == "u" else size * abs(value)
    return Part(Quantity(value, u, dof, type=kind), source, {"size": size, "x": abs(value)})


def _from_half_width(section: Section, value: float, a: float, dof: float) -> Part:
    written = section.text("shape", "triangular", "rectangular")
    shape = _SHAPE_ALIASES.get(written.lower(), written.lower())
    if shape not in _SHAPES:
        raise InputError(
            "model_value",
            "{key} cannot be {value!r}. Did you mean {nearest}? The shapes are: {known}.",
            key=section.key("shape"),
            value=written[:60],
            nearest=nearest(written, _SHAPES),
            known=", ".join(_SHAPES),
        )
    if shape == "trapezoidal":
        beta = section.number("beta", "0.5")
        return Part(type_b.trapezoidal(value, a, beta, dof=dof), shape, {"size": a, "beta": beta})
    if "beta" in section:
        raise InputError(
            "model_key",
            "{key} needs one of these keys: {needed}. Add one of them, or remove this key.",
            key=section.key("beta"),
            needed='shape = "trapezoidal"',
        )
    make = {"rectangular": type_b.rectangular, "triangular": type_b.triangular}
    return Part(make.get(shape, type_b.u_shaped)(value, a, dof=dof), shape, {"size": a})


def link(top: Section, inputs: Mapping[str, Input]) -> dict[str, Input]:
    """The inputs with the correlations that `simultaneous` and `correlations` give them."""
    linked = _simultaneous(top, inputs)
    linked |= _declared(top, inputs, set(linked))
    return {
        name: replace(x, parts={**x.parts, name: replace(x.parts[name], quantity=linked[name])})
        if name in linked
        else x
        for name, x in inputs.items()
    }


def _names(
    section: Section, key: str, names: object, inputs: Mapping[str, Input], example: str
) -> list[str]:
    """Two or more different inputs."""
    if not (
        isinstance(names, list)
        and all(isinstance(name, str) for name in names)
        and len(set(names)) == len(names) > 1
    ):
        raise section.wrong(key, names, example)
    for name in names:
        if name not in inputs:
            raise InputError(
                "model_name",
                "{key}: there is no input {name!r}. Did you mean {nearest}?",
                key=section.key(key),
                name=name[:60],
                nearest=nearest(name, inputs),
            )
    return names


def _simultaneous(top: Section, inputs: Mapping[str, Input]) -> dict[str, Quantity]:
    example = '["V", "I"]'
    sets = top.items("simultaneous", example)
    linked: dict[str, Quantity] = {}
    for listed in [sets] if sets and isinstance(sets[0], str) else sets:
        names = _names(top, "simultaneous", listed, inputs, example)
        for name in names:
            part = inputs[name].parts.get(name)
            if name in linked or part is None or part.method != "readings":
                raise InputError(
                    "not_simultaneous",
                    "{key}: {name} must have readings, without series or pooled_s, and be in one "
                    "set only. For other inputs, use [[correlations]].",
                    key="simultaneous",
                    name=name,
                )
        with at("simultaneous"):
            linked |= type_a.simultaneous(
                {name: inputs[name].readings for name in names},
                units={name: inputs[name].unit.symbol for name in names},
            )
    return linked


def _declared(top: Section, inputs: Mapping[str, Input], taken: set[str]) -> dict[str, Quantity]:
    example = '[{ between = ["a", "b"], r = 0.5 }]'
    pairs: dict[tuple[str, str], float] = {}
    for number, entry in enumerate(top.items("correlations", example), 1):
        if not isinstance(entry, dict):
            raise top.wrong("correlations", entry, example)
        section = Section(f"correlations[{number}]", entry)
        section.allow(("between", "r"))
        listed = section.items("between", '["a", "b"]')
        names = _names(section, "between", listed, inputs, '["a", "b"]')
        for name in names:
            twice = any((name, other) in pairs for other in names)
            if twice or name in taken or len(inputs[name].parts) != 1:
                raise InputError(
                    "correlation",
                    "{key}: {name} must have exactly one source of uncertainty, must not be "
                    "simultaneous, and must get each r only once. For a shared effect, add a "
                    "separate input.",
                    key=section.path,
                    name=name,
                )
        r = section.number("r", "0.5")
        pairs |= {(a, b): r for a in names for b in names if a != b}
    names = list(dict.fromkeys(name for name, _ in pairs))
    if not names:
        return {}
    matrix = np.array([[pairs.get((a, b), float(a == b)) for b in names] for a in names])
    with at("correlations"):
        copies = gum.correlate([inputs[name].parts[name].quantity for name in names], matrix)
    return dict(zip(names, copies, strict=True))
