"""A model from the statements of `phyg calc`, such as "R = V / I" and "V = 4.98 ± 0.02 V"."""

import re
from collections.abc import Sequence
from typing import Any

from phyg.acquisition.tables.typed import typed_numbers
from phyg.digits import PLUS_MINUS
from phyg.errors import UsageError
from phyg.lab.budget.reader import Model, model_from
from phyg.lab.budget.section import Section
from phyg.lab.formula import CONSTANTS, NAME, parse
from phyg.lab.measure import NUMBER, parse_measure

_DOF = re.compile(rf"(.*?)[,;]? +(?:dof|ν|nu) ?=? ?({NUMBER})")
_READINGS = re.compile(rf"((?:{NUMBER}[,;]? +|{NUMBER};)+{NUMBER}) ?([^\W\d].*|[°%].*)?")


def model_of(statements: Sequence[str], unit: str | None) -> Model:
    """`unit` is that of the first formula that no other uses."""
    inputs: dict[str, Any] = {}
    outputs: dict[str, Any] = {}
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
    used = _names_used(outputs, inputs)
    if unit is not None:
        final = next((name for name in outputs if name not in used), next(iter(outputs)))
        outputs[final]["unit"] = unit
    return model_from(Section("", {"inputs": inputs, "outputs": outputs}))


def _input(text: str) -> dict[str, Any] | None:
    """The keys that a model file would have for it; None for a formula."""
    keys: dict[str, Any] = {}
    if found := _DOF.fullmatch(text):
        text, keys["dof"] = found.groups()
    if found := _READINGS.fullmatch(text.replace("−", "-")):
        return {**keys, "readings": typed_numbers([found[1]]), "unit": found[2] or ""}
    if measure := parse_measure(text):
        keys |= {"value": measure.value, "unit": measure.unit}
        return keys if measure.u is None else {**keys, "u": measure.u}
    if re.search(PLUS_MINUS, text) and re.match(rf"\(?{NUMBER}", text):
        raise UsageError(
            "statement",
            '{text!r} is no value with its uncertainty. Write it as "4.98 ± 0.02 V", '
            '"2.10 ohm ± 27 mohm" or "131.7 mA ± 3 %".',
            text=text[:80],
        )
    return None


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
