"""A misspelt keyword of a public function gets the nearest right one."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, TypeVar, cast, get_args

from phyg.errors import UsageError
from phyg.spelling import nearest

Function = TypeVar("Function", bound=Callable[..., Any])


class KeywordError(UsageError, TypeError):
    """A keyword that the function does not take. It is a `TypeError` too, as in any Python call."""


def checks_keywords(function: Function) -> Function:
    """Decorates a function, a method or a class."""
    if isinstance(function, type):
        function.__init__ = _checking(function.__init__, function.__name__)  # type: ignore[misc]
        return cast("Function", function)
    return cast("Function", _checking(function, function.__name__))


def require_known(function: str, keywords: Iterable[str], known: Sequence[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            raise KeywordError(
                "option",
                "{function} has no keyword {keyword}. Did you mean {nearest}?",
                function=f"{function}()",
                keyword=keyword[:40],
                nearest=nearest(keyword, (one for one in known if one[0] != "_")),
            )


def _checking(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    known = keywords_of(function)

    @wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        require_known(name, keywords, known)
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
