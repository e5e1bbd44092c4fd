"""A command is a function whose annotations declare its options. This makes click's from it."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

import click


@dataclass(frozen=True)
class Option:
    """`kind` reads the text. Without it, the annotation's type does: bool is a flag."""

    name: str
    help: str = field(kw_only=True)
    metavar: str | None = None
    kind: "click.ParamType[Any] | Callable[[str], object] | None" = None


@dataclass(frozen=True)
class Argument:
    metavar: str
    help: str


@dataclass(frozen=True)
class Group:
    """Options that a command takes together, by naming the class as a parameter's type.

    The fields are named as the library's keyword arguments.
    """

    def arguments(self) -> dict[str, Any]:
        return asdict(self)


def command_from(
    name: str, function: Callable[..., None], settings: dict[str, Any]
) -> click.Command:
    """The command, with each `Group` spelt out as its options."""
    declared: list[inspect.Parameter] = []
    groups: dict[str, type[Group]] = {}
    for parameter in inspect.signature(function).parameters.values():
        kind = parameter.annotation
        if isinstance(kind, type) and issubclass(kind, Group):
            groups[parameter.name] = kind
            declared += inspect.signature(kind).parameters.values()
        else:
            declared.append(parameter)

    def run(**values: Any) -> None:
        values = {key: list(x) or None if isinstance(x, tuple) else x for key, x in values.items()}
        for key, group in groups.items():
            values[key] = group(**{one.name: values.pop(one.name) for one in fields(group)})
        function(**values)

    arguments = [get_args(one.annotation)[1] for one in declared]
    epilog = "\n\n".join(f"{a.metavar}: {a.help}" for a in arguments if isinstance(a, Argument))
    parameters = [_parameter(one) for one in declared]
    return click.Command(name, settings, run, parameters, inspect.getdoc(function), epilog)


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, declared = get_args(parameter.annotation)
    if get_origin(kind) in (Union, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    many = get_origin(kind) is list
    kind = get_args(kind)[0] if many else kind
    if kind is Path:
        kind = click.Path(readable=False, path_type=Path)  # phyg says itself what is wrong
    settings: dict[str, Any] = {"required": parameter.default is parameter.empty}
    if parameter.default not in (parameter.empty, None):
        settings |= {"default": parameter.default}
    if isinstance(declared, Argument):
        settings |= {"nargs": -1 if many else 1, "metavar": declared.metavar}
        return click.Argument([parameter.name], type=kind, **settings)
    settings |= {"help": declared.help, "metavar": declared.metavar, "multiple": many}
    if kind is bool:
        return click.Option([declared.name, parameter.name], is_flag=True, **settings)
    shown = "default" in settings
    names = [declared.name, parameter.name]
    return click.Option(names, type=declared.kind or kind, show_default=shown, **settings)
