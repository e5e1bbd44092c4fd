"""A command is a function whose parameters declare its options. This makes click's from it."""

import inspect
import math
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, TypeAlias, Union, get_args, get_origin

import click

from phyg.cli.helping import Command, translated
from phyg.digits import typed
from phyg.report.language import say

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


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


@dataclass(frozen=True)
class Group:
    """Options that a command takes together, by naming the class as a parameter's type.

    The fields are named as the library's keyword arguments.
    """

    def arguments(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class Digits(Group):
    """Every command takes these, since courses differ."""

    digits: str | None = option(
        "--digits 1|2",
        "Significant digits of an uncertainty. Default: 2.",
        click.Choice(["1", "2"]),
    )
    round_up: bool = option("--round-up", "Round uncertainties up, not to the nearest.")

    def applied(self) -> AbstractContextManager[None]:
        from phyg.report.numbers import Rounding, rounded

        return rounded(Rounding(int(self.digits or 2), self.round_up))


def parse_number(text: str | float) -> float:
    """A finite number, typed with a decimal point or a decimal comma."""
    digits = str(text).strip().replace("−", "-").replace(",", ".")
    if len(digits) > 400 or not _NUMBER.fullmatch(digits) or math.isinf(float(digits)):
        raise click.BadParameter(say("{text!r} is not a number. Type one like 9.81.", text=text))
    return typed(digits)


def command_from(
    name: str, function: Callable[..., None], settings: dict[str, Any]
) -> click.Command:
    """The command, with each `Group` spelt out as its options."""
    own = inspect.signature(function).parameters.values()
    groups = {one.name: one.annotation for one in own if one.default is one.empty}
    groups["_digits"] = Digits
    declared = [one for one in own if one.name not in groups]
    for group in groups.values():
        declared += inspect.signature(group).parameters.values()

    def run(**values: Any) -> None:
        values = {key: list(x) or None if isinstance(x, tuple) else x for key, x in values.items()}
        for key, group in groups.items():
            values[key] = group(**{one.name: values.pop(one.name) for one in fields(group)})
        with values.pop("_digits").applied():
            function(**values)

    arguments = [one.default for one in declared if not one.default.usage.startswith("-")]
    epilog = "\n\n".join(f"{one.usage}: {say(one.help)}" for one in arguments)
    parameters = [_parameter(one) for one in declared]
    return Command(
        name, settings, run, parameters, translated(inspect.getdoc(function) or ""), epilog
    )


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, declared = parameter.annotation, parameter.default
    if get_origin(kind) in (Union, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    many = get_origin(kind) is list
    kind = get_args(kind)[0] if many else kind
    if kind is Path:
        kind = click.Path(readable=False, path_type=Path)  # phyg says itself what is wrong
    elif kind is float:
        kind = parse_number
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
