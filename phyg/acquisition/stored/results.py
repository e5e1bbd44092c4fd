"""Results that `--json` printed earlier, read back."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from phyg.acquisition import limits
from phyg.acquisition.tables.text import Member, encoding_of
from phyg.errors import InputError

_NEWEST = {"class": 3}  # the version of each format; 1 unless it is named here
_MAX_BYTES = 50_000_000
_BLANKS = re.compile(r"\s*")


def is_json(path: Path) -> bool:
    """By its content or its name. What cannot be opened is left for `read` to refuse."""
    try:
        head = Member.on_disk(path).head(4096) if path.is_file() else b""
    except OSError:
        return False
    if path.suffix.lower() == ".json" and head and not head.startswith(b"PK"):
        return True
    return bool(re.match(r"[\s\[]*\{", head.decode(encoding_of(head), errors="replace")))


def read_documents(path: Path) -> list[Any]:
    """The JSON values in a file: one, one a line, or a list. PowerShell saves them as UTF-16."""
    try:
        limits.check_size(path.name, path.stat().st_size, _MAX_BYTES)
        data = path.read_bytes()
        text = data.decode(encoding_of(data), errors="replace").strip()
        documents, position = [], 0
        while position < len(text):
            document, position = json.JSONDecoder().raw_decode(text, position)
            documents += document if isinstance(document, list) else [document]
            position = blanks.end() if (blanks := _BLANKS.match(text, position)) else position
    except InputError:
        raise
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(
            "corrupt",
            "{source} cannot be read as JSON: it is incomplete or damaged. Save it again, or "
            "use the recording itself.",
            source=path.name,
        ) from error
    return documents


def kind_of(document: Any, source: str) -> str | None:
    """`result` for the format phyg.result/1. A version newer than ours is refused."""
    stated = document.get("format") if isinstance(document, dict) else None
    found = re.fullmatch(r"phyg\.([\w.-]+)/([1-9]\d{0,8})", str(stated))
    if found and int(found[2]) > _NEWEST.get(found[1], 1):
        raise InputError(
            "newer_format",
            "{source} has the format {format}, from a newer phyg. Update phyg to read it.",
            source=source,
            format=stated,
        )
    return found[1] if found else None


def results_in(document: Any, source: str) -> Iterator[Any]:
    """The document itself, or the results inside a comparison or a measurement of the app."""
    kind = kind_of(document, source)
    if kind == "comparison" and isinstance(document.get("results"), list):
        yield from document["results"]
    elif kind == "app-measurement" and isinstance(result := document.get("result"), dict):
        yield result | {"simulated": document.get("simulated")}
    else:
        yield document


def checked_result(document: Any, source: str) -> Mapping[str, Any]:
    """A result for g, with every figure that a comparison uses present and possible."""
    if kind_of(document, source) != "result":
        raise InputError(
            "not_a_result",
            "{source} is not a result for g. Save the JSON of a measurement, and give that.",
            source=source,
        )
    basic, readings = document.get("basic"), document.get("readings")
    sound = {
        "unit": document.get("unit") == "m/s^2",
        "method": isinstance(document.get("method"), str),
        "full": _is_budget(document.get("full")),
        "basic": basic is None or _is_budget(basic),
        "readings": readings is None or _are_readings(readings),
    }
    for key in (key for key, is_sound in sound.items() if not is_sound):
        raise InputError(
            "bad_result",
            'In {source}, "{key}" is missing or contains an impossible value. Save the result '
            "again as JSON, and do not edit it.",
            source=source,
            key=key,
        )
    return dict(document)


def _is_number(value: Any, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _is_budget(budget: Any) -> bool:
    return (
        isinstance(budget, dict)
        and _is_number(budget.get("value"), 1e-3, 1e3)
        and _is_number(budget.get("u"), 0, 1e3)
        and (budget.get("dof") is None or _is_number(budget["dof"], 0.1, math.inf))
    )


def _are_readings(readings: Any) -> bool:
    return (
        isinstance(readings, dict)
        and isinstance(readings.get("n"), int)
        and _is_number(readings["n"], 1, 1e12)
        and all(_is_number(readings.get(key), 0, 1e3) for key in ("s", "u_a"))
    )
