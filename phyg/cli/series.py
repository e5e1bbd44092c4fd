"""A series of live captures, such as one for each length of a pendulum."""

import sys
from collections.abc import Iterator, Sequence

from phyg.cli.output import refuse, tell
from phyg.errors import UsageError
from phyg.options import Option
from phyg.report.language import say


def values_in_turn(option: Option, given: Sequence[float]) -> Iterator[float]:
    """Those that were given, each once the user is ready. At a terminal, more are asked for."""
    name = say(option.plain or option.label)
    for place, value in enumerate(given):
        ready = say(
            "Set {name} to {value:g} {unit}, and press Enter.",
            name=name,
            value=value,
            unit=option.unit,
        )
        if place and _ask(ready) is None:
            return
        yield value
    again = say("Change {name} and type it, or press Enter for the result:", name=name)
    question = again if given else f"{say(option.label)} ({option.example}):"
    while len(given) < 2 and sys.stdin.isatty() and (text := _ask(question)):
        try:
            value = option.read(text)[-1]
        except UsageError as error:
            refuse(error)
        else:
            question = again
            yield value


def _ask(question: str) -> str | None:
    """None if there will be no more answers."""
    tell(question)
    try:
        return input().strip()
    except (EOFError, KeyboardInterrupt, OSError):
        return None
