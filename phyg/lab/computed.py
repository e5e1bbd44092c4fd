"""A column computed from others by a formula, with its unit and its uncertainty.

As in a spreadsheet, it is worked in the table's own units: L in cm gives L² in cm², and a number
added to L is in cm. Angles in degrees are converted for sin, cos and tan.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.errors import InputError, Notice, each_once
from phyg.lab.formula import (
    CONSTANTS,
    OPERATIONS,
    POWERS,
    Formula,
    Step,
    parse,
    powers_of,
    product_of,
)
from phyg.lab.units import Unit, convert, unit_text
from phyg.lab.variable import Variable
from phyg.units import ANGLE

Powers = Mapping[str, float]  # of the units that are multiplied together

_STEP = 1e-6  # of a reading; a central difference over it is good to about ten digits
_CELSIUS = ("°C", "degC", "℃")
_ZERO_CELSIUS = (273.15, 273.0)  # as students write it


@dataclass(frozen=True)
class _Part:
    values: Any
    powers: Powers
    is_constant: bool = False


def compute(formula: Formula, columns: Mapping[str, Variable]) -> tuple[Variable, list[Notice]]:
    """The columns' uncertainties are taken as independent (GUM 5.1.2)."""
    alike = _in_like_units(columns)
    notices: list[Notice] = []

    def evaluate(**moved: Floats) -> _Part:
        parts = {
            name: _Part(moved.get(name, x.values), _powers(x.unit)) for name, x in alike.items()
        }
        with np.errstate(all="ignore"):
            return formula.fold(lambda step, operands: _apply(step, operands, parts, notices))

    result = evaluate()
    variances = []
    for name, x in alike.items():
        if x.u is not None:
            step = _STEP * np.where(x.values == 0, x.u + (x.u == 0), np.abs(x.values))
            above, below = (evaluate(**{name: x.values + sign * step}).values for sign in (1, -1))
            with np.errstate(all="ignore"):
                variances.append(np.where(x.u == 0, 0, (above - below) / (2 * step) * x.u) ** 2)
    u = np.sqrt(np.sum(variances, axis=0)) if variances else None
    defined = np.isfinite(result.values) & np.isfinite(0 if u is None else u)
    if not defined.all():
        row = int(defined.argmin())
        raise InputError(
            "undefined",
            "{formula} has no value or no slope where {point}. Correct that row, or leave it out.",
            formula=formula.text,
            point=", ".join(f"{name} = {x.values[row]:g}" for name, x in columns.items()),
        )
    name = Unit(formula.text).symbol
    variable = Variable(
        name, unit_text(result.powers), result.values, u, None, formula, (*columns.values(),)
    )
    return variable, each_once(notices)


def _in_like_units(columns: Mapping[str, Variable]) -> dict[str, Variable]:
    """A column in mm beside one in cm is converted, so that their ratio is a pure number."""
    alike: dict[str, Variable] = {}
    for name, x in columns.items():
        for earlier in alike.values():
            if x.unit and earlier.unit not in ("", x.unit) and "%" not in (x.unit, earlier.unit):
                with suppress(InputError):
                    factor, notices = convert(1.0, x.unit, earlier.unit)
                    if not notices:
                        u = None if x.u is None else factor * x.u
                        x = replace(x, unit=earlier.unit, values=factor * x.values, u=u)
        alike[name] = x
    return alike


def _apply(
    step: Step, operands: list[_Part], columns: Mapping[str, _Part], notices: list[Notice]
) -> _Part:
    operation = step.operation
    if not operands:
        constant = _Part(np.float64(CONSTANTS.get(step.text, step.number)), {}, True)
        return columns.get(step.text, constant)
    a, b = operands[0], operands[-1]
    powers: Powers = {}
    if operation in ("+", "-", "hypot", "atan2"):
        b, powers = _addable(step, a, b)
    elif any(unit_text(x.powers) in _CELSIUS for x in operands) and not _only_scales(step, a, b):
        notices.append(Notice("celsius_in_formula", {"part": step.text}))
    if operation in ("*", "/"):
        powers = product_of(a.powers, b.powers, 1 if operation == "*" else -1)
    elif operation in POWERS or (operation == "^" and b.is_constant):
        powers = product_of({}, a.powers, POWERS.get(operation) or float(b.values))
    elif operation in ("sin", "cos", "tan") and (degrees := ANGLE.factor(unit_text(a.powers))):
        a = _Part(np.radians(a.values * degrees), {})
    elif operation not in ("+", "-", "hypot", "atan2") and (a.powers or b.powers):
        notices.append(
            Notice("pure_number", {"part": step.text, "unit": unit_text(a.powers or b.powers)})
        )
    elif operation in ("sin", "cos", "tan") and np.abs(a.values).max() > math.tau:
        notices.append(Notice("radians_assumed", {"part": step.text}))
    if operation == "log":
        notices.append(Notice("natural_logarithm"))
    if operation in ("asin", "acos", "atan", "atan2"):
        powers = {"rad": 1}
    values = OPERATIONS[operation](*(x.values for x in (a, b)[: step.arity]))
    return _Part(values, powers, a.is_constant and b.is_constant)


def _only_scales(step: Step, a: _Part, b: _Part) -> bool:
    """Whether a step multiplies or divides by a fixed number, as in a mean."""
    return step.operation in ("*", "/") and (
        b.is_constant or (a.is_constant and step.operation == "*")
    )


def _addable(step: Step, a: _Part, b: _Part) -> tuple[_Part, Powers]:
    """The second term in the unit of the first, and the unit of their sum."""
    if a.is_constant or b.is_constant:
        number, powers = (a.values, b.powers) if a.is_constant else (b.values, a.powers)
        to_kelvin = (
            step.operation == "+" and unit_text(powers) in _CELSIUS and number in _ZERO_CELSIUS
        )
        return b, {"K": 1} if to_kelvin else powers
    if a.powers and b.powers and a.powers != b.powers:
        b = _Part(convert(b.values, unit_text(b.powers), unit_text(a.powers))[0], a.powers)
    is_difference = step.operation == "-" and unit_text(a.powers) in _CELSIUS
    return b, {"K": 1} if is_difference else a.powers or b.powers


def _powers(unit: str) -> Powers:
    """A unit that cannot be taken apart stands as a whole."""
    with suppress(InputError):
        parsed = parse(unit, is_unit=True)
        ones = dict.fromkeys(parsed.names, 1.0)
        if (powers := powers_of(parsed, ones)) and parsed.evaluate(ones) == 1:
            return powers
    return {unit if unit.isalpha() else f"({unit})": 1} if unit else {}
