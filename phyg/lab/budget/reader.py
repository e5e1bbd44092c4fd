"""Reads a model file, checks its names and dimensions, and puts its outputs in working order."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from phyg.errors import InputError, Notice
from phyg.gum.coverage import expand
from phyg.lab import dimensions, units
from phyg.lab.budget.files import read_columns
from phyg.lab.budget.inputs import Input, link, read_input
from phyg.lab.budget.section import Section, at, load
from phyg.lab.dimensions import Kind
from phyg.lab.formula import CONSTANTS, Formula, parse
from phyg.lab.units import Unit
from phyg.report.document import Source
from phyg.spelling import nearest

FORMAT = "phyg.model/1"
MAX_INPUTS = 100
MAX_OUTPUTS = 30
_MAX_CORRECTIONS = 10

_KEYS = ("format", "title", "inputs", "outputs", "simultaneous", "correlations")
_OPTIONS = ("coverage", "k", "truncate_dof", "second_order")
_OUTPUT_KEYS = ("formula", "unit", "description", "corrections", "factors", "per_row")


@dataclass(frozen=True)
class Output:
    """(formula + corrections) × factors, in `unit`. `per_row` takes its mean over the readings."""

    formula: Formula
    corrections: Mapping[str, Formula]
    factors: Mapping[str, Formula]
    description: str
    unit: Unit
    per_row: bool = False
    turn_factor: float = 1.0  # 2π or its inverse, in a conversion between Hz and an angular speed

    @property
    def formulas(self) -> list[Formula]:
        return [self.formula, *self.corrections.values(), *self.factors.values()]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for formula in self.formulas for name in formula.names))


@dataclass(frozen=True)
class Model:
    """Each of `outputs` comes after those that it uses. `sources` are the tables it has read."""

    title: str
    inputs: Mapping[str, Input]
    outputs: Mapping[str, Output]
    coverage: float | None
    k: float | None
    truncate_dof: bool
    second_order: bool
    sources: tuple[Source, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def results(self) -> list[str]:
        """The outputs, beginning with those that no other uses."""
        used = {name for output in self.outputs.values() for name in output.names}
        return sorted(self.outputs, key=lambda name: name in used)


def read_model(text: str, folder: Path = Path()) -> Model:
    """The files that it names are looked for from `folder`."""
    return model_from(load(text), folder)


def model_from(top: Section, folder: Path = Path()) -> Model:
    _check_format(top)
    top.allow(_KEYS + _OPTIONS)
    given = top.named("inputs", "{ value = 1.25, u = 0.01 }", MAX_INPUTS)
    wanted = top.named("outputs", '{ formula = "a * b" }', MAX_OUTPUTS)
    in_rows = "simultaneous" in top or any(section.flag("per_row") for section in wanted.values())
    columns, tables = read_columns(given, folder, in_rows=in_rows)
    inputs = link(top, {name: read_input(name, x, columns.get(name)) for name, x in given.items()})
    if not (given and wanted):
        raise InputError(
            "model_key",
            "A model needs an [outputs.NAME] table with a formula, and an [inputs.NAME] table for "
            "each quantity in it. {command.budget} {option.help} shows an example.",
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
    outputs = _with_units(_in_order(outputs), wanted, inputs)
    notices = [notice for table in tables for notice in table.notices]
    for name, output in outputs.items():
        outputs[name], found = _with_turns(output, {**inputs, **outputs})
        notices += [notice for notice in found if notice not in notices]
    return Model(
        top.text("title", "Density of a cylinder", ""),
        inputs,
        outputs,
        coverage,
        k,
        top.flag("truncate_dof"),
        top.flag("second_order"),
        tuple(source for table in tables for source in table.sources),
        tuple(notices),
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
        section.flag("per_row"),
    )


def _in_order(outputs: Mapping[str, Output]) -> dict[str, Output]:
    """In the order of the file, except that an output follows those that it uses."""
    uses = {name: [x for x in y.names if x in outputs] for name, y in outputs.items()}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        raise InputError(
            "model_cycle",
            "{key} is defined in terms of itself: {cycle}. Solve the equation for it first.",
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
        kind = dimensions.kind_of(output.formula, kinds)
        if round(kind.level, 9) not in (0, 1) or (kind.level and output.factors):
            raise dimensions.ambiguous_temperature(output.formula.text)
    for key, formulas, needed in [
        ("corrections", output.corrections, kind.dimension),
        ("factors", output.factors, {}),
    ]:
        for name, formula in formulas.items():
            kind = replace(kind, constant=None)
            with at(section.key(f"{key}.{name}")):
                found = dimensions.kind_of(formula, kinds)
                if found.level:
                    raise dimensions.ambiguous_temperature(formula.text)
                if not units.same_dimension(found.dimension, needed):
                    raise InputError(
                        "dimension",
                        "This has the dimension [{found}], but [{needed}] is needed. Check the "
                        "units; a constant with a unit must be an input.",
                        found=dimensions.name_of(found.dimension),
                        needed=dimensions.name_of(needed),
                    )
    return kind


def _suited(output: Output, kind: Kind, used: list[Unit]) -> Unit:
    unit = output.unit
    if not units.same_dimension(kind.dimension, unit.dimension):
        raise InputError(
            "dimension",
            "The formula has the dimension [{found}], which cannot be given in {unit}, of "
            "dimension [{needed}]. Check the formula and the unit of each input.",
            found=dimensions.name_of(kind.dimension),
            unit=unit.symbol or "1",
            needed=dimensions.name_of(unit.dimension),
        )
    if not unit.offset or kind.level:
        return unit
    if any(x.offset or "delta_" in x.text or "Δ" in x.text for x in used):
        return replace(unit, offset=0.0)  # a difference of temperatures
    if len(output.formula.steps) == 1:
        return unit  # a conversion from K
    raise dimensions.ambiguous_temperature(output.formula.text)


def _natural(kind: Kind, used: list[Unit]) -> Unit:
    """The unit of a like input, or else SI base units."""
    for unit in used:
        alike = kind.dimension and units.same_dimension(unit.dimension, kind.dimension)
        if alike and bool(unit.offset) == bool(kind.level):
            return unit
    return units.si_unit(kind.dimension)


def _with_turns(output: Output, known: Mapping[str, Input | Output]) -> tuple[Output, list[Notice]]:
    """A bare conversion between Hz and an angular speed gets its 2π. A formula gets a warning.

    A formula with π in it has converted for itself, unless it starts from rpm.
    """
    new, names = output.unit, output.names
    used = [known[name].unit for name in names if name in known]
    if len(output.formula.steps) == len(used) == 1:
        factor = units.turn_factor(used[0], new)
        notices = units.convert(1.0, used[0].text, new.text, difference=True)[1] if new.text else []
        return replace(output, turn_factor=factor), notices
    doubtful = [unit for unit in (*used, new) if unit.turning and unit.dimension]
    if not {"pi", "π"} & set(names):
        doubtful += [unit for unit in used if units.turn_factor(unit, new) != 1]

    if all(unit.turning for unit in (*used, new) if unit.dimension):
        doubtful = []  # rpm from rpm is right whichever is counted
    return output, [Notice("turns_ambiguous", {"unit": unit.symbol}) for unit in doubtful[:1]]
