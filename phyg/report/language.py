"""Sentences and numbers in the reader's language.

Every sentence a user sees passes through `say`. A language is one gettext catalogue,
`locales/<code>.po`, read as it stands: there is nothing to compile.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

from phyg.errors import PhygError, UsageError
from phyg.sentences import PYTHON, Audience, Writer

LOCALES = Path(__file__).with_name("locales")

_language = ContextVar("language", default="en")
_audience = ContextVar("audience", default=PYTHON)


def languages() -> list[str]:
    """The codes of the languages on offer."""
    return ["en", *_catalogues_in(LOCALES)]


@cache
def _catalogues_in(folder: Path) -> tuple[str, ...]:
    """Looked up once: the board of a class asks for every phone, several times a second."""
    return tuple(sorted(path.stem for path in folder.glob("*.po")))


def current_language() -> str:
    return _language.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Within this block, and in this thread or task only, `say` speaks the given language."""
    if language not in languages():
        raise UsageError(
            "language",
            "phyg is not available in the language {language!r}. Choose one of: {known}.",
            language=language,
            known=", ".join(languages()),
        )
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@contextmanager
def addressing(audience: Audience) -> Iterator[None]:
    """Within this block, `say` names each option as this audience knows it."""
    token = _audience.set(audience)
    try:
        yield
    finally:
        _audience.reset(token)


@cache
def _catalogue(language: str) -> tuple[dict[str, str], str]:
    """A language's sentences and its decimal mark."""
    if language == "en":
        return {}, "."
    import polib

    po = polib.pofile(str(LOCALES / f"{language}.po"))
    sentences = {entry.msgid: entry.msgstr for entry in po.translated_entries()}
    return sentences, po.metadata.get("X-Decimal-Mark", ".")


def decimal_mark() -> str:
    return _catalogue(current_language())[1]


def number(value: float | Decimal, spec: str = "") -> str:
    """`format(value, spec)` with the language's decimal mark."""
    return format(value, spec).replace(".", decimal_mark())


class _Translator(Writer):
    def translate(self, template: str) -> str:
        return _catalogue(current_language())[0].get(template, template)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, PhygError):
            return explain(value)
        text = super().format_field(value, format_spec)
        return text.replace(".", decimal_mark()) if isinstance(value, Real | Decimal) else text


def say(template: str, /, **figures: object) -> str:
    """Translate a sentence and fill its braces. Numbers take the decimal mark; text is kept."""
    return _Translator(_audience.get()).fill(template, figures)


def explain(error: PhygError) -> str:
    """A refusal in the reader's language."""
    return say(error.template, **error.figures)
