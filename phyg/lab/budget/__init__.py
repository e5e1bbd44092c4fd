"""`budget`: the uncertainty of any formula, from a model file."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from phyg.acquisition.tables.text import encoding_of
from phyg.errors import InputError
from phyg.lab.budget import figure, words
from phyg.lab.budget.model import evaluate
from phyg.lab.budget.reader import Model, read_model
from phyg.lab.budget.statements import model_of
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.options import without_unset
from phyg.report.document import Source, View
from phyg.report.language import say

_LARGEST_MODEL = 1_000_000  # bytes


def budget(path: Path, reference: str | None = None, **arguments: Any) -> LabResult:
    """`arguments` are those of `evaluate`."""
    model, source = load_model(path)
    return _result(model, [source, *model.sources], reference, arguments)


def calc(
    statements: Sequence[str], unit: str | None, reference: str | None = None, **arguments: Any
) -> LabResult:
    """The same as `budget`, from a line of statements."""
    return _result(model_of(statements, unit), [], reference, arguments)


def _result(
    model: Model, sources: Sequence[Source], reference: str | None, arguments: dict[str, Any]
) -> LabResult:
    found = evaluate(model, **arguments)
    view = View(
        title=model.title or say("Uncertainty budget"),
        summary=lambda: words.summary(found),
        details=lambda: words.details(found),
        data=lambda: words.data(found),
        draw=lambda canvas: figure.draw(canvas, found),
        sources=sources,
        options=without_unset({**arguments, "reference": reference}),
    )
    results = {name: found.outcomes[name].budget for name in model.results}
    return LabResult("budget", view, words.notices_of(found), compare_with(reference, results))


def load_model(path: Path) -> tuple[Model, Source]:
    """The model in a TOML file, in whichever encoding it was saved."""
    try:
        with path.open("rb") as stream:
            content = stream.read(_LARGEST_MODEL + 1)
    except OSError as error:
        raise InputError(
            "not_found" if isinstance(error, FileNotFoundError) else "unreadable",
            "{path} cannot be read ({reason}). Name a model file, in quotes if it has spaces.",
            path=str(path),
            reason=error.strerror or str(error),
        ) from None
    text = content.decode(encoding_of(content), errors="replace")
    if len(content) > _LARGEST_MODEL or "\0" in text.rstrip("\0") or text.startswith("{\\rtf"):
        raise InputError(
            "not_a_model",
            "{source} is not a model: a model is a plain text file of at most 1 MB. Save it as "
            "plain text. For a table of readings, use {command.stats} or {command.fit}.",
            source=path.name,
        )
    return read_model(text, path.parent), Source(path.name, hashlib.sha256(content).hexdigest())
