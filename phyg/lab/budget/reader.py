"""Reads a model file, checks its names and dimensions, and puts its outputs in working order."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from phyg.errors import InputError
from phyg.gum.coverage import expand
from phyg.lab import units
from phyg.lab.budget.inputs import Input, link, read_input
from phyg.lab.budget.section import Section, at, load
from phyg.lab.formula import CONSTANTS, Formula, parse
from phyg.lab.units import Kind, Unit
from phyg.spelling import nearest

FORMAT = "phyg.model/1"
MAX_INPUTS = 100
MAX_OUTPUTS = 30
_MAX_CORRECTIONS = 10

_KEYS = ("format", "title", "inputs", "outputs", "simultaneous", "correlations")
_OPTIONS = ("coverage", "k", "truncate_dof", "second_order")
_OUTPUT_KEYS = ("formula", "unit", "description", "corrections", "factors")


@dataclass(frozen=True)
class Output:
    """(formula + corrections) × factors, in `unit`."""

    formula: Formula
    corrections: Mapping[str, Formula]
    factors: Mapping[str, Formula]
    description: str
    unit: Unit

    @property
    def formulas(self) -> list[Formula]:
        return [self.formula, *self.corrections.values(), *self.factors.values()]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for formula in self.formulas for name in formula.names))


@dataclass(frozen=True)
class Model:
    """Each of `outputs` comes after those that it uses."""

    title: str
    inputs: Mapping[str, Input]
    outputs: Mapping[str, Output]
    coverage: float | None
    k: float | None
    truncate_dof: bool
    second_order: bool


def read_model(text: str) -> Model:
    top = load(text)
    _check_format(top)
    top.allow(_KEYS + _OPTIONS)
    given = top.named("inputs", "{ value = 1.25, u = 0.01 }", MAX_INPUTS)
    wanted = top.named("outputs", '{ formula = "a * b" }', MAX_OUTPUTS)
    inputs = link(top, {name: read_input(name, section) for name, section in given.items()})
    if not (given and wanted):
        raise InputError(
            "model_key",
            "A model needs an [outputs.NAME] table with a formula, and an [inputs.NAME] table "
            "for each quantity in it. `phyg budget --help` shows an example.",
        )
    for name in wanted:
        if name in given:
            raise InputError(
                "model_name", "{key} has the name of an input. Rename it.", key=wanted[name].path
            )
    outputs = {name: _read_output(section, [*given, *wanted]) for name, section in wanted.items()}
    coverage, k = (top.number(key, "0.95") if key in top else None for key in ("coverage", "k"))
    with at("coverage" if k is None else "k"):
        expand(1, coverage, k)
    return Model(
        top.text("title", "Density of a cylinder", ""),
        inputs,
        _with_units(_in_order(outputs), wanted, inputs),
        coverage,
        k,
        top.flag("truncate_dof"),
        top.flag("second_order"),
    )


def _check_format(top: Section) -> None:
    written = top.text("format", FORMAT, FORMAT)
    family, _, version = written.partition("/")
    if written == FORMAT:
        return
    if family == "phyg.model" and version.isdecimal() and version.lstrip("0") not in ("", "1"):
        raise InputError(
            "newer_format",
            "This model is in the format {found}, and this phyg reads only {known}. Update phyg.",
            found=written[:40],
            known=FORMAT,
        )
    raise top.wrong("format", written, f'"{FORMAT}"')


def _formula(section: Section, key: str, known: list[str]) -> Formula:
    with at(section.key(key)):
        formula = parse(section.text(key, "a * b"))
        for name in formula.names:
            if name not in known and name not in CONSTANTS:
                raise InputError(
                    "model_name",
                    "{name} is neither an input nor an output. Did you mean {nearest}? "
                    "If not, add a table [inputs.{name}].",
                    name=name,
                    nearest=nearest(name, [*known, "pi"]),
                )
    return formula


def _read_output(section: Section, known: list[str]) -> Output:
    section.allow(_OUTPUT_KEYS)

    def formulas(key: str) -> dict[str, Formula]:
        table = section.table(key, '{ delay = "-t_r" }')
        table.check_names(_MAX_CORRECTIONS)
        return {name: _formula(table, name, known) for name in table.entries}

    with at(section.key("unit")):
        unit = units.parse_unit(section.text("unit", "kg/m^3", ""))
    return Output(
        _formula(section, "formula", known),
        formulas("corrections"),
        formulas("factors"),
        section.text("description", "density", ""),
        unit,
    )


def _in_order(outputs: Mapping[str, Output]) -> dict[str, Output]:
    """In the order of the file, except that an output follows those that it uses."""
    uses = {name: [x for x in y.names if x in outputs] for name, y in outputs.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        raise InputError(
            "model_cycle",
            "{key} is defined through itself: {cycle}. Solve the equation for it first.",
            key=f"outputs.{error.args[1][0]}",
            cycle=" → ".join(error.args[1]),
        ) from None
    ordered: dict[str, Output] = {}
    while waiting := [name for name in outputs if name not in ordered]:
        ready = next(name for name in waiting if all(used in ordered for used in uses[name]))
        ordered[ready] = outputs[ready]
    return ordered


def _with_units(
    outputs: Mapping[str, Output], sections: Mapping[str, Section], inputs: Mapping[str, Input]
) -> dict[str, Output]:
    """The outputs, each with a unit that suits its formula."""
    known = {name: x.unit for name, x in inputs.items()}
    kinds = {
        name: Kind(constant=x.unit.to_si(x.value))
        if not (x.parts or x.unit.dimension)
        else Kind(x.unit.dimension, level=bool(x.unit.offset))
        for name, x in inputs.items()
    }
    checked = {}
    for name, output in outputs.items():
        section = sections[name]
        kind = _kind(output, section, kinds)
        used = [known[x] for x in output.names if x in known]
        with at(section.key("unit")):
            unit = _suited(output, kind, used) if "unit" in section else _natural(kind, used)
        known[name], checked[name] = unit, replace(output, unit=unit)
        kinds[name] = Kind(kind.dimension, kind.constant, level=bool(unit.offset))
    return checked


def _kind(output: Output, section: Section, kinds: Mapping[str, Kind]) -> Kind:
    with at(section.key("formula")):
        kind = units.kind_of(output.formula, kinds)
        if round(kind.level, 9) not in (0, 1) or (kind.level and output.factors):
            raise units.ambiguous_temperature(output.formula.text)
    for key, formulas, needed in [
        ("corrections", output.corrections, kind.dimension),
        ("factors", output.factors, {}),
    ]:
        for name, formula in formulas.items():
            kind = replace(kind, constant=None)
            with at(section.key(f"{key}.{name}")):
                found = units.kind_of(formula, kinds)
                if found.level:
                    raise units.ambiguous_temperature(formula.text)
                if not units.same_dimension(found.dimension, needed):
                    raise InputError(
                        "dimension",
                        "This has the dimension [{found}], where [{needed}] is needed. Check the "
                        "units; a constant with a unit must be an input.",
                        found=units.name_of(found.dimension),
                        needed=units.name_of(needed),
                    )
    return kind


def _suited(output: Output, kind: Kind, used: list[Unit]) -> Unit:
    unit = output.unit
    if not units.same_dimension(kind.dimension, unit.dimension):
        raise InputError(
            "dimension",
            "The formula has the dimension [{found}], which cannot be given in {unit}, of "
            "dimension [{needed}]. Check the formula and the unit of each input.",
            found=units.name_of(kind.dimension),
            unit=unit.symbol or "1",
            needed=units.name_of(unit.dimension),
        )
    if not unit.offset or kind.level:
        return unit
    if any(x.offset or "delta_" in x.text or "Δ" in x.text for x in used):
        return replace(unit, offset=0.0)  # a difference of temperatures
    if len(output.formula.steps) == 1:
        return unit  # a conversion from K
    raise units.ambiguous_temperature(output.formula.text)


def _natural(kind: Kind, used: list[Unit]) -> Unit:
    """The unit of a like input, or else SI base units."""
    for unit in used:
        alike = kind.dimension and units.same_dimension(unit.dimension, kind.dimension)
        if alike and bool(unit.offset) == bool(kind.level):
            return unit
    return units.si_unit(kind.dimension)
