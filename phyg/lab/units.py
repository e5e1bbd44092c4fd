"""Units, and the dimensions of a formula. pint defines each unit; phyg parses how they combine."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from phyg.errors import InputError
from phyg.gum.rounding import RAISE
from phyg.lab.formula import CONSTANTS, OPERATIONS, Formula, Step, parse, product_of
from phyg.spelling import nearest

_BASE = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A", "[temperature]": "K"}
_BASE |= {"[substance]": "mol", "[luminosity]": "cd"}
_ALIASES = {"°": "degree", "‰": "permille", "%": "percent", "℃": "degC", "℉": "degF", "Ohm": "ohm"}
_TRAPS = {"gr": "g", "Nm": "N*m", "mt": "m"}  # To pint: grain, a yarn count, millitonne.
_SYMBOLS = {"degC": "°C", "degF": "°F", "deg": "°", "ohm": "Ω", "kohm": "kΩ", "um": "µm"}
_COMMON = (
    "m cm mm µm nm km g kg mg s ms µs ns min h A mA µA V mV kV ohm kohm Mohm N kN J kJ W kW mW Pa "
    "kPa hPa MPa GPa bar atm mmHg Hz kHz MHz K degC rad deg mol L mL C F µF nF pF H mH T mT eV cal "
    "meter second gram kilogram kelvin celsius degree radian volt ampere newton joule watt"
)


@dataclass(frozen=True)
class Unit:
    """A value x in this unit is `factor`·x + `offset` in the SI units of `dimension`."""

    text: str = ""
    factor: float = 1.0
    offset: float = 0.0
    dimension: Mapping[str, float] = field(default_factory=dict)

    @property
    def symbol(self) -> str:
        """As it is printed: kg/m³."""
        text = re.sub(r"\w+", lambda name: _SYMBOLS.get(name[0], name[0]), self.text)
        text = re.sub(
            r" ?(?:\^|\*\*) ?(-?\d+)(?![\d.])", lambda power: power[1].translate(RAISE), text
        )
        return re.sub(r" ?(?<!\*)\*(?!\*) ?", "·", text)

    def to_si(self, x: Any) -> Any:
        return x * self.factor + self.offset

    def from_si(self, x: Any) -> Any:
        return (x - self.offset) / self.factor


def si_unit(dimension: Mapping[str, float]) -> Unit:
    """The SI base units of a dimension."""

    def side(sign: int) -> list[str]:
        powers = ((name, sign * dimension.get(name, 0)) for name in _BASE.values())
        return [name if math.isclose(p, 1) else f"{name}^{p:g}" for name, p in powers if p > 0]

    above, below = "*".join(side(1)), side(-1)
    if below:
        above = (above or "1") + "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
    return Unit(above, dimension=dimension)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def _named(name: str) -> Unit:
    import pint

    registry = _registry()
    try:
        full = registry.get_name(_ALIASES.get(name, name))
        zero, one, two = (registry.Quantity(x, full).to_base_units() for x in (0.0, 1.0, 2.0))
    except (pint.PintError, ValueError, AttributeError):
        full = None
    if full is None or name in _TRAPS or not set(one.dimensionality) <= set(_BASE):
        spaced = re.sub(r"(?<=\D)(\d+)$", r"^\1", name)
        raise InputError(
            "unit",
            "There is no unit {name}. Did you mean {nearest}?",
            name=name,
            nearest=_TRAPS.get(name)
            or (spaced if spaced != name else nearest(name, _COMMON.split())),
        )
    if not math.isclose(two.magnitude - one.magnitude, one.magnitude - zero.magnitude):
        raise InputError(
            "unit",
            "{name} is a logarithmic unit. Leave the unit out, and write the logarithm in the "
            "formula.",
            name=name,
        )
    step = registry.Quantity(1.0, f"delta_{full}").to_base_units() if zero.magnitude else one
    dimension = {_BASE[base]: float(power) for base, power in one.dimensionality.items()}
    factor = float(step.magnitude)
    if math.isclose(factor, tidy := float(f"{factor:.10g}"), rel_tol=1e-15):
        factor = tidy  # A litre is 0.001 m³, not 0.0010000000000000002.
    return Unit(name, factor, float(zero.magnitude), dimension)


def parse_unit(text: str) -> Unit:
    """A unit such as `kg/m^3`, `N m` or `1/°C`. Among other units, °C is a difference."""
    if text.strip() in ("", "1"):
        return Unit()
    formula = parse(text, is_unit=True)

    def combine(step: Step, operands: list[Unit]) -> Unit:
        if step.operation == "name":
            return _named(step.text)
        if step.operation == "number":
            return Unit(factor=step.number)
        a, b = operands[0], operands[-1]
        if step.operation == "negate":
            return Unit(factor=-a.factor, dimension=a.dimension)
        if step.operation in ("+", "-") or (step.operation == "^" and b.dimension):
            return Unit(factor=math.nan)
        factor = float(OPERATIONS[step.operation](np.float64(a.factor), b.factor))
        if step.operation == "^":
            return Unit(factor=factor, dimension=product_of({}, a.dimension, b.factor))
        sign = 1 if step.operation == "*" else -1
        return Unit(factor=factor, dimension=product_of(a.dimension, b.dimension, sign))

    with np.errstate(all="ignore"):
        unit = formula.fold(combine)
    if not 1e-100 < unit.factor < 1e100:
        raise InputError(
            "unit",
            "{text!r} is not a unit. Write a product of units and their powers, as in kg/m^3.",
            text=formula.text,
        )
    return replace(unit, text=formula.text)


@dataclass(frozen=True)
class Kind:
    """What a part of a formula is: its dimension, and its value if that is a fixed number.

    `level` is 1 for a temperature on a scale with an arbitrary zero, such as °C, and 0 for the
    difference of two. Only at 0 does a product mean the same on every scale.
    """

    dimension: Mapping[str, float] = field(default_factory=dict)
    constant: float | None = None
    level: float = 0.0


def kind_of(formula: Formula, known: Mapping[str, Kind]) -> Kind:
    """The kind of a formula's result. Refuses to add or compare unlike things."""

    def combine(step: Step, operands: list[Kind]) -> Kind:
        if step.operation == "name":
            return known.get(step.text) or Kind(constant=CONSTANTS[step.text])
        if step.operation == "number":
            return Kind(constant=step.number)
        constants = [np.float64(x.constant) for x in operands if x.constant is not None]
        if len(constants) == step.arity:
            return Kind(constant=float(OPERATIONS[step.operation](*constants)))
        a, b = operands[0], operands[-1]
        return Kind(_dimension(step, a, b), level=_level(step, a, b))

    with np.errstate(all="ignore"):
        return formula.fold(combine)


def same_dimension(a: Mapping[str, float], b: Mapping[str, float]) -> bool:
    return not product_of(a, b, -1)


def name_of(dimension: Mapping[str, float]) -> str:
    return si_unit(dimension).symbol or "1"


def _dimension(step: Step, a: Kind, b: Kind) -> Mapping[str, float]:
    operation = step.operation
    if operation in ("*", "/"):
        return product_of(a.dimension, b.dimension, 1 if operation == "*" else -1)
    if operation in ("+", "-", "hypot", "atan2"):
        if not same_dimension(a.dimension, b.dimension):
            raise InputError(
                "dimension",
                "{part} joins quantities of different dimensions, [{first}] and [{second}]. Check "
                "the units; a constant with a unit must be an input.",
                part=step.text,
                first=name_of(a.dimension),
                second=name_of(b.dimension),
            )
        return {} if operation == "atan2" else a.dimension
    powers = {"^": b.constant, "sqrt": 1 / 2, "cbrt": 1 / 3, "negate": 1, "abs": 1}
    if (power := powers.get(operation)) is not None and math.isfinite(power):
        return product_of({}, a.dimension, power)
    if a.dimension or b.dimension:
        raise InputError(
            "dimension",
            "{part} needs a pure number, but is given the dimension [{found}]. Divide by a "
            "quantity of that dimension first.",
            part=step.text,
            found=name_of(a.dimension or b.dimension),
        )
    return {}


def _level(step: Step, a: Kind, b: Kind) -> float:
    operation = step.operation
    if not (a.level or b.level):
        return 0.0
    if operation in ("+", "-"):
        return round(a.level + b.level if operation == "+" else a.level - b.level, 12)
    if operation == "negate":
        return -a.level
    if operation in ("*", "/") and b.constant:
        return float(OPERATIONS[operation](a.level, b.constant))
    if operation == "*" and a.constant:
        return a.constant * b.level
    raise ambiguous_temperature(step.text)


def ambiguous_temperature(part: str) -> InputError:
    return InputError(
        "temperature",
        "{part} depends on whether a temperature in degrees counts from absolute zero or is a "
        'difference. Give its unit as "delta_degC" if it is a difference; otherwise convert it '
        "between K and °C in an output of its own.",
        part=part,
    )
