"""A misspelt keyword of a public function gets the nearest right one."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from functools import wraps
from typing import Any, TypeVar, cast, get_args

from phyg.errors import UsageError
from phyg.spelling import nearest

Function = TypeVar("Function", bound=Callable[..., Any])

_LEAST_LIKENESS = 0.6  # difflib's own limit for a close match


class ArgumentError(UsageError, TypeError):
    """A wrong keyword, or an argument of the wrong type. As in Python, it is a `TypeError` too."""


def checks_keywords(function: Function) -> Function:
    """Decorates a function, a method or a class."""
    if isinstance(function, type):
        function.__init__ = _checking(function.__init__, function.__name__)  # type: ignore[misc]
        return cast("Function", function)
    return cast("Function", _checking(function, function.__name__))


def require_keywords(function: str, keywords: Iterable[str], known: Sequence[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            raise ArgumentError(
                "option",
                "{function}() has no keyword {keyword}. {advice}",
                function=function,
                keyword=keyword[:40],
                advice=_advice(keyword, [one for one in known if not one.startswith("_")]),
            )


def _advice(keyword: str, known: Sequence[str]) -> str:
    """A word that is like none of them, such as another library's, gets the whole list."""
    longer = [one for one in known if one.startswith(keyword)]
    guess = nearest(keyword, longer or known)
    if longer or get_close_matches(keyword.lower(), [guess.lower()], cutoff=_LEAST_LIKENESS):
        return f"Did you mean {guess}?"
    return f"Its keywords are: {', '.join(known)}."


def _checking(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    known = keywords_of(function)

    @wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        require_keywords(name, keywords, known)
        return function(*arguments, **keywords)

    return checked


def keywords_of(function: Callable[..., Any]) -> list[str]:
    """A `**parameter` may list keywords of its own, as `Unpack` of a `TypedDict`."""
    keywords: list[str] = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            keywords += [
                key for one in get_args(parameter.annotation) for key in one.__annotations__
            ]
        elif parameter.kind is not parameter.VAR_POSITIONAL and parameter.name != "self":
            keywords.append(parameter.name)
    return keywords
