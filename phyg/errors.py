"""What phyg has to say when something is wrong: refusals, which stop it, and notices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from phyg.sentences import Writer

# These refusals are about the file itself, so reading it as something else cannot help.
ABOUT_THE_FILE = ("not_found", "unreadable", "corrupt", "too_large", "unwritable", "no_samples")


class PhygError(Exception):
    """A refusal: its cause, then what to do.

    `code` is stable and meant for programs. `template` is the English sentence, with `figures`
    in its braces; they are kept apart so that the sentence can be translated,
    and can name an option as its reader knows it.
    """

    def __init__(self, code: str, template: str, /, **figures: object) -> None:
        super().__init__(Writer().fill(template, figures))
        self.code = code
        self.template = template
        self.figures = figures

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), self.code, self.template, **self.figures), ()


class InputError(PhygError, ValueError):
    """The input cannot be measured. The command exits with status 1."""


class UsageError(PhygError, ValueError):
    """An option or argument makes no sense. The command exits with status 2."""


def without_frames(error: PhygError) -> InputError:
    """A copy to keep: the frames of its traceback would keep the whole recording in memory."""
    return InputError(error.code, error.template, **error.figures)


@dataclass(frozen=True)
class Notice:
    """A warning as data. The sentence for its `code` is with the method's words."""

    code: str
    figures: Mapping[str, float | str] = field(default_factory=dict)


def each_once(notices: Sequence[Notice]) -> list[Notice]:
    """In their order. Notices cannot go into a set, because their figures are a dictionary."""
    return [notice for i, notice in enumerate(notices) if notice not in notices[:i]]
