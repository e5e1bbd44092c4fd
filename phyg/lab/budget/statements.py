"""A model from the statements of `phyg calc`, such as "R = V / I" and "V = 4.98 ± 0.02 V"."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from phyg.acquisition.tables.typed import typed_numbers
from phyg.digits import EITHER, GROUPED, PLAIN, PLUS_MINUS, as_text, read_number
from phyg.errors import Notice, UsageError
from phyg.lab.budget.reader import Model, model_from
from phyg.lab.budget.section import Section
from phyg.lab.formula import CONSTANTS, NAME, parse

_NUMBER = PLAIN.pattern
_ALIKE = 3  # readings of one quantity lie within this ratio, and the groups of 98 700 do not
_DOF = re.compile(rf"(.*?)[,;]? +(?:dof|ν|nu) ?=? ?({_NUMBER})")
_READINGS = re.compile(rf"((?:{_NUMBER}[,;]? +|{_NUMBER};)+{_NUMBER}) ?([^\W\d].*|[°%].*)?")


def model_of(statements: Sequence[str], unit: str | None) -> Model:
    """`unit` is that of the first formula that no other uses."""
    inputs: dict[str, Any] = {}
    outputs: dict[str, Any] = {}
    notices: list[Notice] = []
    for statement in statements:
        name, equals, text = (" ".join(part.split()) for part in statement.partition("="))
        name, text = (name, text) if equals else ("y", name)
        if not NAME.fullmatch(name) or name in inputs or name in outputs or not text:
            raise UsageError(
                "statement",
                "{text!r} does not define a new name. Put each statement in quotes, as in "
                '"R = V / I" "V = 4.98 ± 0.02 V", and define each name once.',
                text=statement[:80],
            )
        if (given := _input(text)) is None:
            outputs[name] = {"formula": text}
        else:
            inputs[name] = given
            notices += _doubts(name, text)
    used = _names_used(outputs, inputs)
    if unit is not None:
        final = next((name for name in outputs if name not in used), next(iter(outputs)))
        outputs[final]["unit"] = unit
    model = model_from(Section("", {"inputs": inputs, "outputs": outputs}))
    return replace(model, notices=(*notices, *model.notices))


def _input(text: str) -> dict[str, Any] | None:
    """The keys that a model file would have for it; None for a formula."""
    keys: dict[str, Any] = {}
    if found := _DOF.fullmatch(text):
        text, keys["dof"] = found.groups()
    found = _READINGS.fullmatch(text.replace("−", "-"))
    if found and not _groups_thousands(found[1]):
        return {**keys, "readings": typed_numbers([found[1]]), "unit": found[2] or ""}
    if number := read_number(text):
        keys |= {"value": number.value, "unit": number.unit}
        u = f"{as_text(number.u)} {number.u_unit}".strip()
        return keys if number.u is None else {**keys, "u": u}
    if re.search(PLUS_MINUS, text) and re.match(rf"\(? ?{_NUMBER}", text):
        raise UsageError(
            "statement",
            '{text!r} is no value with its uncertainty. Write it as "4.98 ± 0.02 V", '
            '"2.10 ohm ± 27 mohm" or "131.7 mA ± 3 %".',
            text=text[:80],
        )
    return None


def _groups_thousands(text: str) -> bool:
    """Whether `98 700` is one number. `124 136 142` is three readings."""
    grouped = GROUPED.fullmatch(text)
    if not grouped or grouped[1] != " ":
        return False
    groups = text.lstrip("+-").split()
    sizes = [float(group.replace(",", ".")) for group in groups]
    return any(group[0] == "0" for group in groups) or max(sizes) > _ALIKE * min(sizes)


def _doubts(name: str, text: str) -> list[Notice]:
    """A comma before three digits, or blanks between groups of three, can be meant in two ways."""
    number, readings = read_number(text), _READINGS.fullmatch(text)
    if number and EITHER.fullmatch(number.numeral) and "," in number.numeral:
        has_proof = number.u is not None and number.u.place < 0
        return (
            [] if has_proof else [Notice("comma_in_input", {"name": name, "text": number.numeral})]
        )
    if readings and GROUPED.fullmatch(readings[1]) and len(readings[1].split()) == 2:
        if _groups_thousands(readings[1]):
            return []
        return [Notice("blank_in_input", {"name": name, "text": readings[1]})]
    return []


def _names_used(outputs: dict[str, Any], inputs: dict[str, Any]) -> set[str]:
    used = {name for output in outputs.values() for name in parse(output["formula"]).names}
    missing = sorted(used - {*inputs, *outputs, *CONSTANTS})
    if missing:
        raise UsageError(
            "statement",
            '{name} has no value. Add a statement such as "{name} = 1.25 ± 0.01 m".',
            name=missing[0],
        )
    if not (inputs and outputs):
        raise UsageError(
            "statement",
            'Give a formula and its quantities, as in "R = V / I" "V = 4.98 ± 0.02 V" '
            '"I = 0.13 ± 0.01 A".',
        )
    return used
