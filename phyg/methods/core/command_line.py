"""The command that measures some files by a method, as it is typed in a terminal."""

import re
import shlex
import sys
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from phyg.digits import as_text
from phyg.options import Option, one_or_many


class Command(Protocol):
    """A method, or anything else that the terminal offers."""

    @property
    def command(self) -> str: ...

    @property
    def options(self) -> Sequence[Option]: ...


def command_line(method: Command, names: Sequence[str], values: Mapping[str, Any]) -> str:
    words = ["phyg", method.command]
    words += [f"./{name}" if name.startswith("-") else name for name in names]
    for option in (option for option in method.options if option.name in values):
        value = values[option.name]
        if isinstance(value, bool):
            words.append(option.flag if value else option.flag.replace("--", "--no-"))
        else:
            words += [word for one in one_or_many(value) for word in (option.flag, as_text(one))]
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    """For this computer's shell. PowerShell also ends a string at a typographic quote."""
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w./-]+", word):
        return word
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
