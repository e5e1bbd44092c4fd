"""The methods by their names, for whatever lets the data or the user choose among them."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from phyg.acquisition.tables.choices import Reading
from phyg.errors import InputError, UsageError
from phyg.methods.core.result import Result
from phyg.methods.drop import drop
from phyg.methods.pendulum import pendulum
from phyg.methods.poses import poses
from phyg.methods.still import analyze
from phyg.report.language import phrase


@dataclass(frozen=True)
class Method:
    """`label` is a phrase that names it, and `command` its name in the terminal."""

    function: Callable[..., Result]
    command: str
    label: str

    @property
    def options(self) -> list[str]:
        """The names of its keyword arguments."""
        parameters = inspect.signature(self.function).parameters.values()
        return [one.name for one in parameters if one.kind is one.KEYWORD_ONLY] + [
            *Reading.__annotations__
        ]


METHODS = {
    "still": Method(analyze, "analyze", phrase("at rest")),
    "poses": Method(poses, "poses", phrase("turned over")),
    "pendulum": Method(pendulum, "pendulum", phrase("pendulum")),
    "drop": Method(drop, "drop", phrase("drop")),
}


def require_known(method: str, options: Collection[str]) -> None:
    if method not in METHODS:
        raise UsageError(
            "method",
            "There is no method {method!r}. Choose one of: {known}.",
            method=method[:40],
            known=", ".join(METHODS),
        )
    for name in options:
        if name not in METHODS[method].options:
            raise UsageError(
                "option",
                "The method {method} takes no {option}. Leave it out, or choose another method.",
                method=method,
                option=name,
            )


def measure(method: str, items: Sequence[Any], options: Mapping[str, Any]) -> Result:
    if method != "still":
        return METHODS[method].function(items, **options)
    if len(items) != 1:
        raise InputError(
            "one_recording",
            "A phone at rest is measured from one recording, and there are {count}. Give them one "
            "at a time.",
            count=len(items),
        )
    return analyze(items[0], **options)
