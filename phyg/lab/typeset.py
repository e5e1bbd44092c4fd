"""A user's formula as print sets it: with fractions, powers, roots and Greek letters."""

from typing import NamedTuple

from phyg.gum.rounding import LOWER
from phyg.lab.formula import Formula, Step
from phyg.report.language import decimal_mark
from phyg.report.maths import Atom, Layout, Maths, decimal, row, symbol

# How tightly a part holds together. A looser one needs brackets within a tighter one.
_SUM, _PRODUCT, _POWER, _WHOLE = range(4)


class _Part(NamedTuple):
    maths: Maths
    binding: int

    def within(self, binding: int) -> Maths:
        return Layout("brackets", (self.maths,)) if self.binding < binding else self.maths


def typeset(formula: Formula) -> Maths:
    return formula.fold(_set).maths


def equation(name: str, formula: Formula) -> Maths:
    return row(symbol(name), Atom("operator", "="), typeset(formula))


def _set(step: Step, operands: list[_Part]) -> _Part:
    match step.operation, operands:
        case "name", _:
            return _Part(symbol(step.text), _WHOLE)
        case "number", _:
            digits = step.text.translate(LOWER).replace(".", decimal_mark())
            return _Part(decimal(digits), _PRODUCT if "e" in digits.lower() else _WHOLE)
        case "+" | "-", [a, b]:
            sign = Atom("operator", "+" if step.operation == "+" else "−")
            return _Part(row(a.maths, sign, b.within(_PRODUCT)), _SUM)
        case "negate", [a]:
            return _Part(row(Atom("operator", "−"), a.within(_PRODUCT)), _SUM)
        case "*", [a, b]:
            return _Part(
                row(a.within(_PRODUCT), Atom("operator", "·"), b.within(_PRODUCT)), _PRODUCT
            )
        case "/", [a, b]:
            return _Part(Layout("fraction", (a.maths, b.maths)), _POWER)
        case "^", [a, b]:
            return _Part(Layout("power", (a.within(_WHOLE), b.maths)), _POWER)
        case "sqrt", [a]:
            return _Part(Layout("sqrt", (a.maths,)), _POWER)
        case "cbrt", [a]:
            return _Part(Layout("root", (a.maths, Atom("number", "3"))), _POWER)
        case "abs", [a]:
            return _Part(Layout("bars", (a.maths,)), _WHOLE)
    arguments = [part for one in operands for part in (Atom("operator", ","), one.maths)][1:]
    return _Part(row(Atom("text", step.operation), Layout("brackets", (row(*arguments),))), _POWER)
