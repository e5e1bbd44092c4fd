"""A model from the statements of `phyg calc`, such as "R = V / I" and "V = 4.98 ± 0.02 V"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from phyg.acquisition.tables.typed import typed_numbers
from phyg.digits import EITHER, GROUPED, PLAIN, PLUS_MINUS, as_text, read_number
from phyg.errors import Notice, UsageError
from phyg.gum import Quantity
from phyg.lab.budget.objects import columns_of, keys_of
from phyg.lab.budget.reader import Model, model_from
from phyg.lab.budget.section import Section
from phyg.lab.formula import CONSTANTS, NAME, parse

_NUMBER = PLAIN.pattern
_ALIKE = 3  # readings of one quantity lie within this ratio, and the groups of 98 700 do not
_DOF = re.compile(rf"(.*?)[,;]? +(?:dof|ν|nu) ?=? ?({_NUMBER})")
_READINGS = re.compile(rf"((?:{_NUMBER}[,;]? +|{_NUMBER};)+{_NUMBER}) ?([^\W\d].*|[°%].*)?")


def model_of(arguments: Sequence[Any], unit: str | None) -> tuple[Model, dict[str, Quantity]]:
    """The model, and those of its inputs that were given as quantities.

    An argument is a statement, a dictionary of inputs, or a DataFrame. `unit` is that of the first
    formula that no other uses.
    """
    statements, objects, frames = _sorted(arguments)
    inputs, outputs, notices = _read(statements)
    used = _names_used(outputs)
    given = [(name, keys_of(name, one)) for name, one in objects]
    for name, keys in [*given, *(one for frame in frames for one in columns_of(frame, used))]:
        if name in inputs or name in outputs:
            raise UsageError("statement", "{name} is given twice. Give it once.", name=name)
        inputs[name] = keys
    _require_values(used, outputs, inputs)
    if unit is not None:
        final = next((name for name in outputs if name not in used), next(iter(outputs)))
        outputs[final]["unit"] = unit
    model = model_from(Section("", {"inputs": inputs, "outputs": outputs}))
    quantities = {name: one for name, one in objects if isinstance(one, Quantity)}
    return replace(model, notices=(*notices, *model.notices)), quantities


def names_in(arguments: Sequence[Any]) -> list[str]:
    """Those that the formulas among these arguments use."""
    return sorted(_names_used(_read(_sorted(arguments)[0])[1]))


def _names_used(outputs: dict[str, Any]) -> set[str]:
    return {name for output in outputs.values() for name in parse(output["formula"]).names}


def _sorted(arguments: Sequence[Any]) -> tuple[list[str], list[tuple[str, object]], list[Any]]:
    """The statements, the inputs that are Python objects, and the DataFrames."""
    statements, objects, frames = [], [], []
    for argument in arguments:
        if isinstance(argument, str):
            statements.append(argument)
        elif isinstance(argument, Mapping):
            statements += [f"{name} = {x}" for name, x in argument.items() if isinstance(x, str)]
            objects += [(str(name), x) for name, x in argument.items() if not isinstance(x, str)]
        elif hasattr(argument, "columns"):
            frames.append(argument)
        else:
            raise UsageError(
                "arguments",
                "{command.calc} cannot use an object of type {kind} here. Give each "
                "statement as text, and each other input as a keyword.",
                kind=type(argument).__name__,
            )
    return statements, objects, frames


def _read(statements: Sequence[str]) -> tuple[dict[str, Any], dict[str, Any], list[Notice]]:
    """The inputs and the outputs, as a model file would have them, and any doubts about them."""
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
    return inputs, outputs, notices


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
            '{text!r} is not a value with its uncertainty. Write it as "4.98 ± 0.02 V", "2.10 ohm '
            '± 27 mohm" or "131.7 mA ± 3 %".',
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


def _require_values(used: set[str], outputs: dict[str, Any], inputs: dict[str, Any]) -> None:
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
