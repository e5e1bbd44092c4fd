"""Formulas, parsed into a list of steps for a stack. Nothing a user types is ever executed."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from phyg.errors import InputError
from phyg.gum.rounding import LOWER, RAISED
from phyg.spelling import nearest

T = TypeVar("T")

MAX_LENGTH = 1000
MAX_DEPTH = 50
MAX_POWER = 100

CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
FUNCTIONS: dict[str, np.ufunc] = {
    **{"sqrt": np.sqrt, "cbrt": np.cbrt, "abs": np.abs, "hypot": np.hypot},
    **{"exp": np.exp, "ln": np.log, "log": np.log, "log10": np.log10},
    **{"sin": np.sin, "cos": np.cos, "tan": np.tan},
    **{"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "atan2": np.arctan2},
    **{"sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh},
}
# The power to which each of these raises the dimension of its argument.
POWERS = {"sqrt": 1 / 2, "cbrt": 1 / 3, "negate": 1, "abs": 1}
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": operator.pow, "negate": operator.neg},
    **FUNCTIONS,
}

NAME = re.compile(rf"[^\W\d{RAISED}][^\W{RAISED}]*")
_UNIT_NAME = rf"[%‰]|Δ?°[CF]?|[℃℉]|{NAME.pattern}"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_SPELLINGS = {"**": "^", "·": "*", "⋅": "*", "×": "*", "÷": "/", "−": "-", "–": "-"}


class Step(NamedTuple):
    """Push a "number" or "name", or apply an operation to the last `arity` values."""

    operation: str
    arity: int
    text: str  # the part of the formula that this step completes
    number: float = math.nan


@dataclass(frozen=True)
class Formula:
    text: str
    steps: tuple[Step, ...]

    @property
    def names(self) -> list[str]:
        """The names that it uses, in order of appearance."""
        return list(dict.fromkeys(step.text for step in self.steps if step.operation == "name"))

    def fold(self, combine: Callable[[Step, list[T]], T]) -> T:
        """Work from the inside out, giving `combine` each step and what its operands came to."""
        stack: list[T] = []
        for step in self.steps:
            split = len(stack) - step.arity
            stack[split:] = [combine(step, stack[split:])]
        return stack[0]

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """Its value, for numbers or arrays. NaN or infinite where it is not defined."""

        def compute(step: Step, operands: list[Any]) -> Any:
            if operands:
                return OPERATIONS[step.operation](*operands)
            if step.operation == "number":
                return np.float64(step.number)
            return np.float64(values[step.text] if step.text in values else CONSTANTS[step.text])

        with np.errstate(all="ignore"):
            return self.fold(compute)


class _Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    text: str
    start: int
    end: int


def _tokens(text: str, name: str) -> Iterator[_Token]:
    pattern = rf"(?P<number>{_NUMBER})|(?P<name>{name})|(?P<raised>⁻?[{RAISED[1:]}]+)|\*\*|\S"
    for found in re.finditer(pattern, text):
        if found.lastgroup == "raised":
            yield _Token("^", found[0], *found.span())
            yield _Token("number", found[0].translate(LOWER), *found.span())
        else:
            kind = found.lastgroup or _SPELLINGS.get(found[0], found[0])
            yield _Token(kind, found[0], *found.span())
    yield _Token("end", "", len(text), len(text))


class _Parser:
    """Recursive descent. As in print, -x^2 is -(x^2) and a^b^c is a^(b^c)."""

    def __init__(self, text: str, is_unit: bool) -> None:
        self.text = text
        self.is_unit = is_unit
        self.tokens = list(_tokens(text, _UNIT_NAME if is_unit else NAME.pattern))
        self.position = 0
        self.depth = 0
        self.steps: list[Step] = []

    @property
    def ahead(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> _Token | None:
        if self.ahead.kind not in kinds:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def expect(self, kind: str) -> None:
        if not self.take(kind):
            raise self.unexpected()

    def emit(self, operation: str, arity: int, start: int, number: float = math.nan) -> None:
        text = self.text[start : self.tokens[self.position - 1].end]
        self.steps.append(Step(operation, arity, text, number))

    def sum(self) -> None:
        start = self.ahead.start
        self.product()
        while sign := self.take("+", "-"):
            self.product()
            self.emit(sign.kind, 2, start)

    def product(self) -> None:
        start, divided = self.ahead.start, False
        self.signed()
        while (sign := self.take("*", "/")) or (self.is_unit and self.ahead.kind in ("name", "(")):
            if divided and not sign:
                raise InputError(
                    "unit",
                    "{text!r} does not show where the denominator ends. Use brackets, as in "
                    "J/(kg K).",
                    text=self.text,
                )
            self.signed()
            divided = sign is not None and sign.kind == "/"
            self.emit("/" if divided else "*", 2, start)

    def signed(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(
                "formula",
                "The formula is nested more than {limit} levels deep. Split it into several "
                "outputs.",
                limit=MAX_DEPTH,
            )
        start = self.ahead.start
        if sign := self.take("+", "-"):
            self.signed()
            if sign.kind == "-":
                self.emit("negate", 1, start)
        else:
            self.operand()
            if self.take("^"):
                self.exponent(start)
        self.depth -= 1

    def exponent(self, start: int) -> None:
        first = len(self.steps)
        self.signed()
        exponent = Formula("", tuple(self.steps[first:]))
        self.emit("^", 2, start)
        if not exponent.names and not abs(exponent.evaluate({})) <= MAX_POWER:
            raise InputError(
                "formula",
                "The power in {part} is not a number within ±{limit}. Check it.",
                part=self.steps[-1].text,
                limit=MAX_POWER,
            )

    def operand(self) -> None:
        token = self.ahead
        if self.take("number"):
            self.emit("number", 0, token.start, float(token.text))
        elif self.take("("):
            self.sum()
            self.expect(")")
        elif not self.take("name"):
            raise self.unexpected()
        elif not self.is_unit and self.take("("):
            self.call(token)
        else:
            self.emit("name", 0, token.start)

    def call(self, name: _Token) -> None:
        if name.text not in FUNCTIONS:
            raise InputError(
                "formula",
                "There is no function {name}; the nearest is {nearest}. To multiply, write "
                "{name}*(…). The functions are: {known}.",
                name=name.text,
                nearest=nearest(name.text, FUNCTIONS),
                known=", ".join(FUNCTIONS),
            )
        self.sum()
        for _ in range(FUNCTIONS[name.text].nin - 1):
            if self.ahead.kind == ")":
                raise InputError(
                    "formula", "{name} takes two arguments. Write {name}(a, b).", name=name.text
                )
            self.expect(",")
            self.sum()
        self.expect(")")
        self.emit(name.text, FUNCTIONS[name.text].nin, name.start)

    def unexpected(self) -> InputError:
        token = self.ahead
        if token.kind == "end":
            return InputError(
                "formula",
                "{text!r} ends too early. Complete it, and close every bracket.",
                text=self.text,
            )
        where = {"token": token.text, "text": self.text, "position": token.start + 1}
        if token.kind in ("name", "number", "("):
            return InputError(
                "formula",
                "An operator is missing before {token!r}, character {position} of {text!r}. "
                "Write * to multiply, ^ for a power, and brackets after a function.",
                **where,
            )
        return InputError(
            "formula",
            "{token!r} is not allowed at character {position} of {text!r}. Use names, numbers with "
            "a decimal point, + - * / ^ and round brackets.",
            **where,
        )


def parse(text: str, *, is_unit: bool = False) -> Formula:
    """Parse a formula or, where a space also multiplies and ° and % are names, a unit."""
    text = " ".join(text.split())
    if len(text) > MAX_LENGTH:
        raise InputError(
            "formula",
            "The formula is longer than {limit} characters. Split it into several outputs.",
            limit=MAX_LENGTH,
        )
    parser = _Parser(text, is_unit)
    parser.sum()
    parser.expect("end")
    return Formula(text, tuple(parser.steps))


def powers_of(formula: Formula, variables: Mapping[str, object]) -> dict[str, float] | None:
    """The power of each variable, if the formula is a constant times a product of powers."""
    Part = tuple[dict[str, float], float] | None  # the powers, and the value if it is a constant

    def combine(step: Step, operands: list[Part]) -> Part:
        parts = [part for part in operands if part is not None]
        if len(parts) < step.arity:
            return None
        if step.operation == "name" and step.text in variables:
            return {step.text: 1.0}, math.nan
        if not parts:
            return {}, CONSTANTS.get(step.text, step.number)
        (first, _), (last, exponent) = parts[0], parts[-1]
        if not (first or last):
            return {}, OPERATIONS[step.operation](*(np.float64(value) for _, value in parts))
        if step.operation in ("*", "/"):
            return product_of(first, last, 1 if step.operation == "*" else -1), math.nan
        exponents = {"^": exponent, **POWERS}
        power = exponents.get(step.operation, math.nan)
        return None if math.isnan(power) else (product_of({}, first, power), math.nan)

    with np.errstate(all="ignore"):
        found = formula.fold(combine)
    return None if found is None else found[0]


def product_of(a: Mapping[str, float], b: Mapping[str, float], power: float) -> dict[str, float]:
    """The powers in a·b^power, without those that cancel."""
    powers = {name: a.get(name, 0) + float(power) * b.get(name, 0) for name in {**a, **b}}
    return {name: p for name, p in powers.items() if not abs(p) < 1e-9}
