"""The command that gives the same result as the page."""

import re
import shlex
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from phyg.methods.choice import METHODS
from phyg.report.language import speaking
from phyg.report.numbers import as_typed

_FLAGS = {"start": "--from", "end": "--to"}


def command_line(method: str, names: Sequence[str], options: Mapping[str, Any]) -> str:
    words = ["phyg", METHODS[method].command]
    words += [f"./{name}" if name.startswith("-") else name for name in names]
    for name, value in options.items():
        flag = _FLAGS.get(name, "--" + name.replace("_", "-"))
        if value is True:
            words.append(flag)
        elif value is False:
            words += ["--no-header"] if name == "header" else []
        else:
            for one in value if isinstance(value, list) else [value]:
                words += [flag, text_of(one)]
    return " ".join(map(_quoted, words))


def text_of(value: object) -> str:
    """An option's value, with the digits that were typed and a decimal point."""
    if isinstance(value, Path):
        return value.name
    with speaking("en"):
        return as_typed(value) if isinstance(value, float) else str(value)


def _quoted(word: str) -> str:
    """For this computer's shell. PowerShell also ends a string at a typographic quote."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return (
        word
        if re.fullmatch(r"[\w./-]+", word)
        else "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    )
