"""`compare`: many results, one consensus."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, Unpack

from phyg.acquisition.apps.readings import unit_factor
from phyg.acquisition.files import read_export
from phyg.acquisition.folders import Found, find_inputs
from phyg.acquisition.inputs import Data, one_or_many, options_given, told_apart, unique_name
from phyg.acquisition.recording import Recording
from phyg.acquisition.stored import results as saved_results
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.errors import InputError
from phyg.gum.coverage import expand
from phyg.methods.common.reference import local_reference
from phyg.methods.common.result import Result
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.entries import entry_of, entry_of_saved
from phyg.methods.consensus.model import Entry, Refusal, reach_consensus
from phyg.methods.still import analyze

Item: TypeAlias = "Data | Result"
_Options: TypeAlias = Mapping[str, Any]
_ABOUT_READING = {"unit", *Reading.__annotations__}


def compare(
    items: "Item | Iterable[Item] | Mapping[str, Item]",
    *,
    unit: str | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
    **reading: Unpack[Reading],
) -> Comparison:
    """Compare results for g, and find their consensus.

    An item that cannot be measured is listed in `refused`, and the rest go on.

    Parameters
    ----------
    items
        A list of `Result`s, of recordings as `analyze` takes them, of saved JSON results, or of
        folders of such files. Give a dictionary to name them yourself.
    unit
        "g" or "m/s^2", for recordings that name no unit.
    coverage, k
        The coverage probability (0.95 unless given), or the coverage factor.
    latitude, altitude, reference
        The place (degrees, metres), or a value of g (m/s²), to compare with.
    columns, sheet, rows, header, decimal
        As for `read`; they apply to every file.
    """
    options = options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    expand(math.inf, coverage, k)
    unit_factor(Choices.of(unit, **reading).unit)
    outcomes = _named_apart(
        [pair for name, item in _named(items) for pair in _outcomes(item, name, options)]
    )
    entries = [outcome for outcome in outcomes if isinstance(outcome, Entry)]
    refused = [outcome for outcome in outcomes if isinstance(outcome, Refusal)]
    if not entries:
        raise _nothing_to_compare(refused)
    consensus = reach_consensus(entries, refused, coverage=coverage, k=k, reference=local_g)
    return Comparison.of(consensus, options)


def _named(items: object) -> list[tuple[str | None, Any]]:
    if isinstance(items, Mapping):
        return [(str(name), item) for name, item in items.items()]
    return [(None, item) for item in one_or_many(items)]


def _outcomes(
    item: Any, name: str | None, options: _Options
) -> Iterator[tuple[Entry | Refusal, str]]:
    """Each outcome, with a longer name for when its own is not unique."""
    if isinstance(item, str | os.PathLike):
        finds = find_inputs(Path(item))
        for found in finds:
            chosen = name if len(finds) == 1 else name and f"{name}/{found.name}"
            for outcome in _read(replace(found, name=chosen or found.name), options):
                yield outcome, f"{found.path.absolute().parent.name}/{outcome.name}"
        return
    name = name or (item.source if isinstance(item, Result | Recording) else "table")
    try:
        result = item if isinstance(item, Result) else analyze(item, **options)
        yield entry_of(result, name), name
    except InputError as error:
        yield Refusal(name, error), name


def _read(found: Found, options: _Options) -> Iterator[Entry | Refusal]:
    try:
        if found.error:
            raise found.error
        if saved_results.is_json(found.path):
            yield from _saved(found)
        else:
            reading = {name: options[name] for name in options.keys() & _ABOUT_READING}
            recording = read_export(found.path, Choices.of(**reading))
            others = {name: options[name] for name in options.keys() - _ABOUT_READING}
            result = replace(analyze(recording, **others), options=options)
            yield entry_of(result, found.name, found.simulated)
    except InputError as error:
        yield Refusal(found.name, error)


def _saved(found: Found) -> Iterator[Entry | Refusal]:
    """One result takes the name of its file; several keep the names of their sources."""
    source = found.path.name
    documents = saved_results.read_documents(found.path)
    results = [result for d in documents for result in saved_results.results_in(d, source)]
    for result in results or [None]:
        try:
            data = saved_results.checked_result(result, source)
            own = data.get("name") or (len(results) > 1 and Path(str(data.get("source"))).stem)
            yield entry_of_saved(data, str(own or found.name))
        except InputError as error:
            yield Refusal(found.name, error)


def _named_apart(outcomes: list[tuple[Entry | Refusal, str]]) -> list[Entry | Refusal]:
    """Entries of one name go by their folders, or by a number if that does not tell them apart."""
    counts = Counter(longer for _, longer in outcomes)
    longer_names = [longer if counts[longer] == 1 else one.name for one, longer in outcomes]
    names = told_apart([one.name for one, _ in outcomes], longer_names)
    named: dict[str, Entry | Refusal] = {}
    for (outcome, _), name in zip(outcomes, names, strict=True):
        free = unique_name(name, named)
        named[free] = replace(outcome, name=free)
    return list(named.values())


def _nothing_to_compare(refused: list[Refusal]) -> InputError:
    if not refused:
        return InputError("nothing_to_compare", "There is nothing to compare. Give some results.")
    if len(refused) == 1:
        return refused[0].error
    return InputError(
        "nothing_to_compare",
        "None of the {count} inputs gives a result. The first, {name}: {reason}",
        count=len(refused),
        name=refused[0].name,
        reason=refused[0].error,
    )
