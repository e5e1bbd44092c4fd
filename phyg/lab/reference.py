"""The value that a lab result is compared with."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from phyg.digits import read_number
from phyg.errors import UsageError
from phyg.gum import Budget
from phyg.gum.budget import z_score
from phyg.lab.measure import size_in
from phyg.lab.units import convert
from phyg.report import numbers
from phyg.report.budgets import z_working
from phyg.report.document import Block, Heading, Paragraph
from phyg.report.language import say


@dataclass(frozen=True)
class Comparison:
    """The result `name` beside a reference `value` with its `u`, in the result's unit."""

    name: str
    result: Budget
    value: float
    u: float

    @property
    def z(self) -> float:
        return z_score(self.result, self.value, self.u)

    @property
    def agrees(self) -> bool:
        return bool(abs(self.z) <= self.result.k)

    def verdict(self) -> Paragraph:
        stated = numbers.stated(self.value, self.u, self.result.unit)
        figures = {"name": self.name, "reference": stated, "z": numbers.figures(self.z)}
        if self.agrees:
            return Paragraph(
                say("{name} agrees with the reference, {reference} (z = {z}).", **figures)
            )
        return Paragraph(
            say("{name} does NOT agree with the reference, {reference} (z = {z}).", **figures)
        )

    def section(self) -> list[Block]:
        return [
            Heading(say("Comparison with the reference")),
            z_working("x", self.result, self.value, self.u),
            Paragraph(say("A result agrees with the reference if |z| is at most k.")),
            self.verdict(),
        ]

    def data(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("name", "value", "u", "z", "agrees")}


def compare_with(text: str | None, results: Mapping[str, Budget]) -> Comparison | None:
    """`text` is as in "9.806", "9.81 ± 0.01 m/s^2" or "q = 0". It is for the first result."""
    if text is None:
        return None
    name, _, written = (part.strip() for part in text.rpartition("="))
    name, measure = name or next(iter(results)), read_number(written)
    size = (measure.u or 0.0, measure.u_unit) if measure else (0.0, "")
    if not (
        measure and name in results and size[0] >= 0 and math.isfinite(measure.value + size[0])
    ):
        raise UsageError(
            "reference",
            '{text!r} is not a reference value. Write it as 9.81, "9.81 ± 0.01 m/s^2" or "NAME = '
            '9.81", where NAME is one of: {known}.',
            text=text,
            known=", ".join(results),
        )
    result = results[name]
    unit = measure.unit or result.unit
    u = size_in(*size, measure.value, unit)
    value = convert(measure.value, unit, result.unit)[0]
    return Comparison(name, result, value, convert(u, unit, result.unit, difference=True)[0])
