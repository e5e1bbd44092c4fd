"""A command is a function whose parameters declare its options. This makes click's from it."""

import inspect
import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, fields
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, TypeAlias, Union, get_args, get_origin

import click

from phyg.cli.helping import Command, translated
from phyg.options import Given, Option, read_options
from phyg.report.language import say
from phyg.units import NUMBER, Dimension

_METAVARS = {"m": "M", "s": "S", "kg": "KG", "°": "DEG", "%": "PERCENT", "m/s²": "M/S^2"}
Reader: TypeAlias = "click.ParamType[Any] | Callable[[str], object] | None"


@dataclass(frozen=True)
class Declared:
    usage: str
    help: str
    reader: Reader = None
    default: object = None
    required: bool = False


def option(usage: str, help: str, reader: Reader = None, **settings: Any) -> Any:
    """`usage` is as in "--length L". Without a `reader`, the parameter's type reads the text."""
    return Declared(usage, help, reader, **settings)


def argument(usage: str, help: str) -> Any:
    """It may be left out if its `usage` is in brackets."""
    return Declared(usage, help, required=not usage.startswith("["))


def options(*described: Option) -> Any:
    """For a parameter of the type `Given`, which receives them converted and checked."""
    return described


def in_units(dimension: Dimension, low: float = -math.inf, high: float = math.inf) -> "_Measure":
    """The reader of a number that may have a unit."""
    return _Measure(dimension, (low, high))


@dataclass
class _Measure(click.ParamType):  # type: ignore[type-arg]
    dimension: Dimension
    limits: tuple[float, float]
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return Option((param and param.name) or "", "", "", self.dimension, self.limits).read(value)


@dataclass(frozen=True)
class Group:
    """Options that a command takes together, by naming the class as a parameter's type."""


@dataclass(frozen=True)
class Digits(Group):
    """Every command takes these, since courses differ."""

    digits: str | None = option(
        "--digits 1|2",
        "Significant digits of an uncertainty. Default: 2.",
        click.Choice(["1", "2"]),
    )
    round_up: bool = option("--round-up", "Round uncertainties up, not to the nearest value.")

    def applied(self) -> AbstractContextManager[None]:
        from phyg.report.numbers import Rounding, rounded

        return rounded(Rounding(int(self.digits or 2), self.round_up))


def command_from(
    name: str, function: Callable[..., None], settings: dict[str, Any], text: str = ""
) -> click.Command:
    """Each `Group` is spelt out as its options. The help is `text`, or else the docstring."""
    own = inspect.signature(function).parameters.values()
    groups = {one.name: one.annotation for one in own if one.default is one.empty}
    groups["_digits"] = Digits
    described = {one.name: one.default for one in own if one.annotation is Given}
    declared = [one for one in own if one.name not in groups | described]
    for group in groups.values():
        declared += inspect.signature(group).parameters.values()

    def run(**values: Any) -> None:
        values = {key: list(x) or None if isinstance(x, tuple) else x for key, x in values.items()}
        for key, some in described.items():
            values[key] = read_options(some, {one.name: values.pop(one.name) for one in some})
        for key, group in groups.items():
            values[key] = group(**{one.name: values.pop(one.name) for one in fields(group)})
        with values.pop("_digits").applied():
            function(**values)

    arguments = [one.default for one in declared if not one.default.usage.startswith("-")]
    epilog = "\n\n".join(f"{one.usage}: {say(one.help)}" for one in arguments)
    parameters = [_parameter(one) for one in declared]
    first_shared = sum(one.name in inspect.signature(function).parameters for one in declared)
    parameters[first_shared:first_shared] = [
        _from_record(one) for some in described.values() for one in some
    ]
    text = text or translated(inspect.getdoc(function) or "")
    return Command(name, settings, run, parameters, text, epilog)


def _from_record(one: Option) -> click.Option:
    """click hands over the text as it was typed, and the `Option` reads it."""
    text = say(one.help)
    if one.takes == "yes_or_no":
        pair = f"{one.flag}/{one.flag.replace('--', '--no-')}"
        return click.Option([pair, one.name], help=text, default=None)
    if one.takes == "switch":
        return click.Option([one.flag, one.name], help=text, is_flag=True)
    kind = "NUMBER" if isinstance(one.takes, Dimension) else one.takes.upper()
    metavar = "|".join(one.choices) or _METAVARS.get(one.unit, kind)
    return click.Option([one.flag, one.name], help=text, metavar=metavar, multiple=one.many)


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, declared = parameter.annotation, parameter.default
    if get_origin(kind) in (Union, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    many = get_origin(kind) is list
    kind = get_args(kind)[0] if many else kind
    if kind is Path:
        kind = click.Path(readable=False, path_type=Path)  # phyg says itself what is wrong
    elif kind is float:
        kind = in_units(NUMBER)
    settings: dict[str, Any] = {"required": declared.required, "type": declared.reader or kind}
    if not declared.usage.startswith("-"):
        count = -1 if many else 1
        return click.Argument([parameter.name], nargs=count, metavar=declared.usage, **settings)
    flag, _, metavar = declared.usage.partition(" ")
    settings |= {"help": say(declared.help), "metavar": metavar or None, "multiple": many}
    if declared.default is not None:
        usual = say("Default: {value}.", value=str(declared.default))
        settings |= {"default": declared.default, "help": f"{settings['help']} {usual}"}
    if "/--" in flag:  # a pair such as --header/--no-header, of which neither need be given
        settings["default"] = None
    return click.Option([flag, parameter.name], is_flag=kind is bool or None, **settings)
