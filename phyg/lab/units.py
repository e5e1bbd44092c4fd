"""Units, and the dimensions of a formula. pint defines each unit; phyg parses how they combine."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from phyg.errors import InputError, Notice
from phyg.gum.rounding import RAISE
from phyg.lab.formula import OPERATIONS, Step, parse, product_of
from phyg.spelling import nearest

_BASE = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A", "[temperature]": "K"}
_BASE |= {"[substance]": "mol", "[luminosity]": "cd"}
_ALIASES = {"°": "degree", "‰": "permille", "%": "percent", "℃": "degC", "℉": "degF", "Ohm": "ohm"}
_ALIASES |= {"giri": "turn"}
# To pint these are Gaussian units, whose dimensions are not those of the SI.
_IN_SI = {"gauss": (1e-4, "tesla"), "oersted": (250 / math.pi, "A/m"), "maxwell": (1e-8, "weber")}
_TRAPS = {"gr": "g", "Nm": "N*m", "mt": "m"}  # To pint: grain, a yarn count, millitonne.
_TRAPS |= dict.fromkeys(("gradi", "grado", "grados", "graden"), "degrees")  # nearest to "rad"
_TURNING = re.compile(r"turn|revolutions?_per_\w+")
_SYMBOLS = {"degC": "°C", "degF": "°F", "deg": "°", "ohm": "Ω", "kohm": "kΩ", "um": "µm"}
_COMMON = (
    "m cm mm µm nm km g kg mg s ms µs ns min h A mA µA V mV kV ohm kohm Mohm N kN J kJ W kW mW Pa "
    "kPa hPa MPa GPa bar atm mmHg Hz kHz MHz K degC rad deg mol L mL C F µF nF pF H mH T mT eV cal "
    "meter second gram kilogram kelvin celsius degree radian volt ampere newton joule watt"
)


@dataclass(frozen=True)
class Unit:
    """A value x in this unit is `factor`·x + `offset` in the SI units of `dimension`.

    SI counts neither angles nor cycles, so the powers of `angle` and of `hertz` in the unit are
    kept beside it. `turning` says that its angle is whole turns, as in rpm.
    """

    text: str = ""
    factor: float = 1.0
    offset: float = 0.0
    dimension: Mapping[str, float] = field(default_factory=dict)
    angle: float = 0.0
    hertz: float = 0.0
    turning: bool = False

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
    return Unit(
        _written({name: dimension.get(name, 0) for name in _BASE.values()}), dimension=dimension
    )


def unit_text(powers: Mapping[str, float]) -> str:
    """A product of units as it is printed."""
    return Unit(_written(powers)).symbol


def _written(powers: Mapping[str, float]) -> str:
    def side(sign: int) -> list[str]:
        signed = ((name, sign * power) for name, power in powers.items())
        return [name if math.isclose(p, 1) else f"{name}^{p:g}" for name, p in signed if p > 0]

    above, below = "*".join(side(1)), side(-1)
    if below:
        return (above or "1") + "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
    return above


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _quantity(x: float, unit: str) -> Any:
    for name, (factor, si) in _IN_SI.items():
        if unit.endswith(name):
            return _registry().Quantity(_registry().Quantity(x, unit).m_as(name) * factor, si)
    return _registry().Quantity(x, unit)


@cache
def _named(name: str) -> Unit:
    import pint

    registry = _registry()
    try:
        full = registry.get_name(_ALIASES.get(name, name))
        zero, one, two = (_quantity(x, full).to_base_units() for x in (0.0, 1.0, 2.0))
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
    angle, hertz = float(dict(one.unit_items()).get("radian", 0)), float(full.endswith("hertz"))
    turning = bool(_TURNING.fullmatch(full))
    return Unit(name, factor, float(zero.magnitude), dimension, angle, hertz, turning)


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
            return _product(factor, Unit(), a, b.factor)
        return _product(factor, a, b, 1 if step.operation == "*" else -1)

    with np.errstate(all="ignore"):
        unit = formula.fold(combine)
    if not 1e-100 < unit.factor < 1e100:
        raise InputError(
            "unit",
            "{text!r} is not a unit. Write a product of units and their powers, as in kg/m^3.",
            text=formula.text,
        )
    return replace(unit, text=formula.text)


def same_dimension(a: Mapping[str, float], b: Mapping[str, float]) -> bool:
    return not product_of(a, b, -1)


def _product(factor: float, a: Unit, b: Unit, power: float) -> Unit:
    """a·b^power."""
    return Unit(
        factor=factor,
        dimension=product_of(a.dimension, b.dimension, power),
        angle=a.angle + power * b.angle,
        hertz=a.hertz + power * b.hertz,
        turning=a.turning or b.turning,
    )


def turn_factor(old: Unit, new: Unit) -> float:
    """What a conversion needs beyond the SI factors: a hertz is one turn a second, 2π rad/s."""
    turns = old.angle - new.angle
    return math.tau**-turns if turns == new.hertz - old.hertz else 1.0


def convert(
    values: Any, old: str, new: str, *, difference: bool = False
) -> tuple[Any, list[Notice]]:
    """Values in another unit, and what a user should know of it. A `difference` has no zero."""
    if Unit(old).symbol == Unit(new).symbol:
        return values, []
    try:
        a, b = parse_unit(old), parse_unit(new)
        convertible = same_dimension(a.dimension, b.dimension)
    except InputError:
        convertible = False
    if not convertible:
        raise InputError(
            "dimension",
            "phyg cannot convert {found} to {wanted}. Correct the unit, or use one for both.",
            found=old,
            wanted=new,
        )
    figures, notices = {"old": a.symbol, "new": b.symbol}, []
    shift = 0.0 if difference else (a.offset - b.offset) / b.factor
    if turn_factor(a, b) != 1:
        notices.append(Notice("turns_converted", figures))
    elif a.angle != b.angle and (a.turning or b.turning):
        notices.append(Notice("turns_ambiguous", {"unit": (a if a.turning else b).symbol}))
    if shift:
        notices.append(Notice("temperature_converted", figures))
    with np.errstate(over="ignore"):
        return values * (a.factor / b.factor * turn_factor(a, b)) + shift, notices
