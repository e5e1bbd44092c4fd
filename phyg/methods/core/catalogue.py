"""The methods that there are: each module or folder of `phyg.methods` has one, as METHOD."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module

import phyg.methods
from phyg.errors import UsageError
from phyg.methods.core.record import Method
from phyg.options import Glossary

_NOT_METHODS = ("core", "resting", "trials", "calibration", "consensus")


@cache
def methods() -> Mapping[str, Method]:
    """By their names, in the order of a menu. The first is the default."""
    found = [
        import_module(f"phyg.methods.{module.name}").METHOD
        for module in pkgutil.iter_modules(phyg.methods.__path__)
        if module.name not in _NOT_METHODS
    ]
    return {method.name: method for method in sorted(found, key=lambda method: method.rank)}


def default_method() -> Method:
    return next(iter(methods().values()))


def method_named(name: str) -> Method:
    if name not in methods():
        raise UsageError(
            "method",
            "There is no method {method!r}. Choose one of: {known}.",
            method=name[:40],
            known=", ".join(methods()),
        )
    return methods()[name]


def glossary() -> Glossary:
    """If two methods each have an option of one name, the earlier method labels it."""
    last_first = list(methods().values())[::-1]
    return Glossary(
        {option.name: option for method in last_first for option in method.options},
        {method.command: method.label for method in last_first},
    )
