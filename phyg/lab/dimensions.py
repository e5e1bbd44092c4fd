"""The dimension of a formula, and whether it is a temperature or a difference of two."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from phyg.errors import InputError
from phyg.lab.formula import CONSTANTS, OPERATIONS, POWERS, Formula, Step, product_of
from phyg.lab.units import same_dimension, si_unit

_TRIES = 32  # sets of values; enough that some lie where a root or a logarithm exists
_SAME_LEVEL = 1e-6  # far above rounding, and far below any real dependence on the zero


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
        return Kind(_dimension(step, operands[0], operands[-1]))

    with np.errstate(all="ignore"):
        return replace(formula.fold(combine), level=_level(formula, known))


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
                "{part} combines quantities of different dimensions, [{first}] and [{second}]. "
                "Check the units; a constant with a unit must be an input.",
                part=step.text,
                first=name_of(a.dimension),
                second=name_of(b.dimension),
            )
        return {} if operation == "atan2" else a.dimension
    powers = {"^": b.constant, **POWERS}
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


def _level(formula: Formula, known: Mapping[str, Kind]) -> float:
    """How far the result moves when the zero of the temperature scale moves by one.

    It must be the same for any values, as it is for a difference or for a weighted mean. That is
    tried on arbitrary ones, since the user's own might agree by chance.
    """
    kinds = {name: known[name] for name in formula.names if name in known}
    if not any(kind.level for kind in kinds.values()):
        return 0.0
    rng = np.random.default_rng(0)
    values = {name: x.constant or rng.uniform(1, 2, _TRIES) for name, x in kinds.items()}
    shift = rng.uniform(1, 2, _TRIES)
    moved = {name: values[name] + x.level * shift for name, x in kinds.items()}
    levels = (formula.evaluate(moved) - formula.evaluate(values)) / shift
    levels = levels[np.isfinite(levels)]
    if levels.size < 2 or np.abs(levels - np.median(levels)).max() > _SAME_LEVEL:
        raise ambiguous_temperature(formula.text)
    return round(float(np.median(levels)), 6)


def ambiguous_temperature(part: str) -> InputError:
    return InputError(
        "temperature",
        "{part} depends on whether a temperature in degrees counts from absolute zero or is a "
        'difference. Give its unit as "delta_degC" if it is a difference; otherwise convert it '
        "between K and °C in a separate output.",
        part=part,
    )
