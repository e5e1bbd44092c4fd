"""Sentences as data: a template, and the figures that fill its braces.

A template never spells an option. It writes `{option.length_u}`, or `{option.unit:g}` for an
option with a value, or `{command.poses}`. The `Audience` that reads the sentence spells these.
"""

import string
from collections.abc import Mapping, Sequence
from typing import Any


class Phrase(str):
    """An English template, to be translated when it is shown, with the `figures` that it has."""

    figures: Mapping[str, object]


def phrase(template: str, /, **figures: object) -> Phrase:
    """Mark a sentence for the catalogue where it is defined, for `say` to translate later."""
    marked = Phrase(template)
    marked.figures = figures
    return marked


class OptionName(str):
    """A figure that is the name of an option, for a sentence that may be about any option."""


class Audience:
    """Who reads a sentence. This one is a Python programmer; `report.audiences` has the others."""

    def option(self, name: str, value: str) -> str:
        """`value` is empty if the sentence only names the option."""
        is_literal = value in ("True", "False") or value.replace(".", "", 1).isdecimal()
        return f"`{name}={value if is_literal else repr(value)}`" if value else f"`{name}`"

    def command(self, name: str) -> str:
        return f"phyg.{name}"


PYTHON = Audience()


class Writer(string.Formatter):
    """Fills a template in English. `report.language` extends it to translate."""

    def __init__(self, audience: Audience = PYTHON) -> None:
        self._audience = audience

    def fill(self, template: str, figures: Mapping[str, object]) -> str:
        own = template.figures if isinstance(template, Phrase) else {}
        return self.vformat(self.translate(template), (), {**own, **figures})

    def translate(self, template: str) -> str:
        return template

    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        match field_name.split("."):
            case ["option", name]:
                return OptionName(name), field_name
            case ["command", name]:
                return self._audience.command(name), field_name
        return super().get_field(field_name, args, kwargs)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, OptionName):  # some figures of the JSON were released as flags
            return self._audience.option(value.lstrip("-").replace("-", "_"), format_spec)
        return self.fill(value, {}) if isinstance(value, Phrase) else format(value, format_spec)
