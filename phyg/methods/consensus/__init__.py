"""`compare`: many results, one consensus."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, Unpack

from phyg.acquisition.apps.readings import unit_factor
from phyg.acquisition.folders import Found, find_inputs
from phyg.acquisition.inputs import Data, Number, WatchedFile, told_apart, unique_name
from phyg.acquisition.recording import Recording
from phyg.acquisition.sources import name_of
from phyg.acquisition.stored import results as saved_results
from phyg.acquisition.tables.choices import READING, Choices, Reading
from phyg.coverage_options import COVERAGE, coverage_in
from phyg.errors import InputError, PhygError, UsageError, without_frames
from phyg.keywords import checks_keywords
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.entries import entry_of, entry_of_saved
from phyg.methods.consensus.entry import Entry
from phyg.methods.consensus.model import Consensus, Refusal, Round, reach_consensus
from phyg.methods.core.catalogue import default_method, method_named
from phyg.methods.core.options import PLACE, shared_options
from phyg.methods.core.reference import ResultReference, local_reference
from phyg.methods.core.result import Result, measure
from phyg.options import one_or_many, read_options, without_unset

Item: TypeAlias = "Data | Result"
_Options: TypeAlias = Mapping[str, Any]
OPTIONS = (*COVERAGE, *PLACE, *READING)


@checks_keywords
def compare(
    items: "Item | Iterable[Item] | Mapping[str, Item]",
    *,
    unit: str | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    round: int | None = None,
    keep_outliers: bool = False,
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
    round
        Of a class's rounds, the one to take. Otherwise each is in `rounds`, and the last leads.
    keep_outliers
        Count every result. Otherwise one that lies grossly far from the others is set aside.
    columns, sheet, rows, header, decimal, transpose
        As for `read`; they apply to every file.

    Returns
    -------
    A `Comparison`. `comparison.g` is the consensus.

    Raises
    ------
    InputError
        If no item gives a result.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> comparison = phyg.compare("data/simulated-class", latitude=45)
    >>> len(comparison.to_dataframe()), comparison.agrees
    (6, True)
    """
    shared = shared_options(unit, coverage, k, latitude, altitude, reference)
    measuring = read_options(OPTIONS, {**shared, **reading})
    unit_factor(Choices.of(measuring).unit)
    options = {**measuring, **without_unset({"round": round, "keep_outliers": keep_outliers})}
    local_g, (p, factor) = local_reference(measuring), coverage_in(measuring)
    found = [one for name, item in _named(items) for one in _outcomes(item, name, measuring)]
    found = [one for one in found if round is None or one.round in (None, round)]

    def consensus_of(chosen: Sequence[_Outcome]) -> Consensus:
        outcomes = _named_apart([(one.outcome, one.longer_name) for one in chosen])
        entries = [outcome for outcome in outcomes if isinstance(outcome, Entry)]
        refused = [outcome for outcome in outcomes if isinstance(outcome, Refusal)]
        reached = reach_consensus(
            entries, refused, coverage=p, k=factor, reference=local_g, keep_outliers=keep_outliers
        )
        if local_g and reached.consensus:
            return replace(reached, reference=ResultReference(local_g, reached.consensus))
        return reached

    keys = sorted({(one.round, one.method) for one in found if one.round})
    rounds = [
        Round(*key, consensus_of([one for one in found if (one.round, one.method) == key]))
        for key in (keys if len(keys) > 1 else ())
    ]
    last = next(((r.number, r.method) for r in reversed(rounds) if r.outcome.consensus), None)
    leading = [one for one in found if not (last and one.round) or (one.round, one.method) == last]
    consensus = consensus_of(leading)
    if not consensus.counted:
        raise _nothing_to_compare(list(consensus.refused))
    return Comparison.of(replace(consensus, rounds=tuple(rounds)), dict(options))


class _Outcome(NamedTuple):
    """`longer_name` is for when its own is not unique. An entry of a class has a `round`."""

    outcome: Entry | Refusal
    longer_name: str
    round: int | None = None
    method: str = ""


def _named(items: object) -> list[tuple[str | None, Any]]:
    if isinstance(items, Mapping):
        return [(str(name), item) for name, item in items.items()]
    return [(None, item) for item in one_or_many(items)]


def _outcomes(item: Any, name: str | None, options: _Options) -> Iterator[_Outcome]:
    if isinstance(item, str | os.PathLike):
        finds = find_inputs(Path(item))
        for found in finds:
            chosen = name if len(finds) == 1 else name and f"{name}/{found.name}"
            for outcome in _read(replace(found, name=chosen or found.name), options):
                longer = f"{found.path.absolute().parent.name}/{outcome.name}"
                yield _Outcome(outcome, longer, found.round, found.method)
        return
    name = name or (item.source if isinstance(item, Result | Recording) else "table")
    try:
        result = item if isinstance(item, Result) else measure(default_method(), [item], options)
        yield _Outcome(entry_of(result, name), name)
    except InputError as error:
        yield _Outcome(Refusal(name, error), name)


def _read(found: Found, options: _Options) -> Iterator[Entry | Refusal]:
    try:
        if found.error:
            raise found.error
        if not found.method and saved_results.is_json(found.path):
            yield from _saved(found)
            return
        method = method_named(found.method) if found.method else default_method()
        data = found.data or [WatchedFile(found.path, name_of(found.path), export_only=True)]
        result = measure(method, data, {**options, **found.options})
        entry = entry_of(result, found.name, found.simulated)
        yield replace(entry, in_class=found.round is not None, ruling=found.ruling)
    except PhygError as error:
        if isinstance(error, UsageError) and found.round is None:
            raise
        yield Refusal(found.name, without_frames(error))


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
