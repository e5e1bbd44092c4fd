"""One table of a model file, read key by key, so that every mistake can name its key."""

import math
import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from phyg.digits import PLAIN, Typed, typed
from phyg.errors import InputError, PhygError, UsageError
from phyg.lab.formula import NAME
from phyg.lab.measure import parse_size, size_in
from phyg.spelling import nearest

_TYPOGRAPHY = str.maketrans("“”„‘’−\xa0\u202f\u200b\ufeff", '"""\'\'-    ')

_LONGEST_NAME = 40


@contextmanager
def at(key: str, *, options: bool = False) -> Iterator[None]:
    """Name this key in any refusal that arises within the block, except of command `options`."""
    try:
        yield
    except PhygError as error:
        if "key" in error.figures or (options and isinstance(error, UsageError)):
            raise
        raise InputError(error.code, "{key}: {reason}", key=key, reason=error) from None


@dataclass(frozen=True)
class Section:
    path: str
    entries: dict[str, Any]

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def key(self, name: str) -> str:
        name = name if name.isprintable() else repr(name)
        return f"{self.path}.{name[:60]}".lstrip(".")

    def allow(self, keys: Sequence[str]) -> None:
        for name in self.entries:
            if name not in keys:
                raise InputError(
                    "model_key",
                    "{key} is not a key of a model file. Did you mean {nearest}? The keys allowed "
                    "there are: {known}.",
                    key=self.key(name),
                    nearest=nearest(name, keys),
                    known=", ".join(keys),
                )

    def _get(self, name: str, kind: type | tuple[type, ...], example: str, default: Any) -> Any:
        if name not in self.entries and default is None:
            raise InputError(
                "model_key",
                "{key} is missing. Add a line such as: {example}",
                key=self.key(name),
                example=f"{name} = {example}",
            )
        value = self.entries.get(name, default)
        if not isinstance(value, kind):
            raise self.wrong(name, value, example)
        return value

    def wrong(self, name: str, value: object, example: str) -> InputError:
        return InputError(
            "model_value",
            "{key} cannot be {value}. Write it in this form: {example}",
            key=self.key(name),
            value=repr(value)[:60] if isinstance(value, str | float | bool) else _brief(value),
            example=f"{name[:60]} = {example}",
        )

    def text(self, name: str, example: str, default: str | None = None) -> str:
        """On one line, without control characters."""
        written = self._get(name, str, f'"{example}"', default)
        return " ".join("".join(c if c.isprintable() else " " for c in written).split())

    def flag(self, name: str) -> bool:
        return bool(self._get(name, bool, "true", False))

    def number(self, name: str, example: str = "1.25", default: float | None = None) -> float:
        written = self._get(name, object, example, default)
        if name not in self.entries or (name == "dof" and written == math.inf):
            return float(written)
        return self._as_number(name, written, example)

    def numbers(self, name: str, example: str = "[1.25, 1.31, 1.28]") -> list[float]:
        return [self._as_number(name, x, example) for x in self._get(name, list, example, None)]

    def _as_number(self, name: str, written: object, example: str) -> float:
        """In quotes, a number may have a decimal comma."""
        value = written
        if isinstance(value, str) and PLAIN.fullmatch(value.strip()):
            value = typed(value.replace(",", "."))
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise self.wrong(name, written, example)
        return value if isinstance(value, Typed) else float(value)

    def size(self, name: str, value: float, unit: str) -> float:
        """An uncertainty of `value`, in its unit. In quotes it may have its own, or be in %."""
        written = self.entries.get(name)
        found = parse_size(written) if isinstance(written, str) else None
        if found is None or not found[1]:
            return self.number(name)
        return float(size_in(*found, value, unit))

    def items(self, name: str, example: str) -> list[Any]:
        return list(self._get(name, list, example, []))

    def table(self, name: str, example: str) -> "Section":
        return Section(self.key(name), self._get(name, dict, example, {}))

    def named(self, name: str, example: str, most: int) -> dict[str, "Section"]:
        """The tables [name.A], [name.B], … by names that a formula can use."""
        outer = self.table(name, f"{{ x = {example} }}")
        outer.check_names(most)
        return {inner: outer.table(inner, example) for inner in outer.entries}

    def check_names(self, most: int) -> None:
        if len(self.entries) > most:
            raise InputError(
                "model_size",
                "{key} has more than {limit} entries. Split the model, or use phyg.gum in Python.",
                key=self.path,
                limit=most,
            )
        for name in self.entries:
            if not NAME.fullmatch(name) or len(name) > _LONGEST_NAME:
                raise InputError(
                    "model_name",
                    "{key} is not a name that a formula can use. Use up to {limit} letters, "
                    "digits and _, and start with a letter.",
                    key=self.key(name),
                    limit=_LONGEST_NAME,
                )


def _brief(value: object) -> str:
    if isinstance(value, list | dict):
        return "[…]" if isinstance(value, list) else "{…}"
    return "…" if isinstance(value, int) and abs(value) > 1e60 else str(value)


def load(text: str) -> Section:
    """The top table of a TOML text, even one whose quotes a word processor has curled."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if re.search(r"(?:\.[^.,\n]{1,50}){100}", text):
        raise _too_deep()
    _check_commas(text)
    for attempt in (text, _quote_names(text.translate(_TYPOGRAPHY))):
        try:
            return Section("", tomllib.loads(attempt, parse_float=_typed_float))
        except RecursionError:
            raise _too_deep() from None
        except ValueError as error:
            reason = str(error)
    found = re.search(r"at line (\d+)", reason)
    lines = text.rstrip().split("\n")
    number = min(int(found[1]), len(lines)) if found else len(lines)
    raise InputError(
        "model_syntax",
        "Line {line} is not valid TOML: {text!r} ({reason}). Put formulas and units in straight "
        'quotes, write numbers as 0.5 or as "0,5", close every bracket, and give each key once.',
        line=number,
        text=lines[number - 1].strip()[:80],
        reason=reason.split(" (at ")[0][:100],
    )


def _typed_float(text: str) -> float:
    return typed(text.replace("_", ""))


def _quote_names(text: str) -> str:
    """TOML wants quotes round a name such as ρ in [outputs.ρ]."""
    return re.sub(r"(?m)^( *\[(?:in|out)puts\.)(\w+)\]", r'\1"\2"]', text)


def _too_deep() -> InputError:
    return InputError(
        "model_syntax", "The file is nested too deeply to be a model. Check its brackets."
    )


def _check_commas(text: str) -> None:
    """[13,2, 12,4] is valid TOML, for four readings that nobody took."""
    bare = re.sub(r"#.*", "", text)
    for found in re.finditer(r"readings['\"]?\s*=\s*\[([^\[\]\"']*)\]", bare):
        parts = re.split(r",\s+", found[1].strip().rstrip(","))
        pairs = [part for part in parts if re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", part)]
        if pairs and len(parts) > 1 and all(part.count(",") < 2 for part in parts):
            raise InputError(
                "model_syntax",
                "Line {line}: {text} among the readings could be one number or two. Write "
                "{point} for one, or put a space after the comma for two.",
                line=bare.count("\n", 0, found.start()) + 1,
                text=pairs[0][:40],
                point=pairs[0][:40].replace(",", "."),
            )
