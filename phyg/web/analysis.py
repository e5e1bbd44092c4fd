"""What the pages keep of a recording: its result and two small curves, but not its readings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from phyg.acquisition.inputs import one_or_many
from phyg.acquisition.live.tally import Running
from phyg.acquisition.recording import Floats
from phyg.gum import combine
from phyg.methods.choice import measure
from phyg.methods.consensus.entries import entry_of
from phyg.methods.consensus.model import Entry
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.result import Result
from phyg.methods.still.diagnostics import histogram
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import parts


@dataclass(frozen=True, eq=False)
class Analysis:
    """`seconds` is how long the measurement took.

    At rest, `counts` and `edges` are the histogram of |a|, and `falling` holds (N, s/√N) as N grew.
    """

    result: Result
    entry: Entry
    seconds: float
    counts: Sequence[float] = ()
    edges: Sequence[float] = ()
    falling: Sequence[tuple[int, float]] = ()


def analysis_of(data: Any, options: Mapping[str, Any], method: str = "still") -> Analysis:
    return reduced(measure(method, one_or_many(data), options))


def reduced(result: Result) -> Analysis:
    """A result that can no longer be plotted or reported, but holds hardly any memory."""
    entry, nothing = entry_of(result, result.source), np.empty(0)
    emptied = tuple(replace(one, time=nothing, values=nothing) for one in result.recordings)
    seconds = sum(len(one) / one.rate_hz for one in result.recordings)
    if result.method != "still":
        seconds = (
            sum(one["cycles"] * one["period"] for one in entry.data.get("swings", ())) or seconds
        )
        return Analysis(replace(result, recordings=emptied, details=None), entry, seconds)
    readings, _, still = parts(at_rest(result))
    counts, edges = histogram(still.magnitude, readings.resolution)
    details = replace(still, kept=np.empty(0, bool), magnitude=nothing)
    result = replace(result, recordings=emptied, details=details)
    return Analysis(
        result, entry, seconds, counts.tolist(), edges.tolist(), _falling(still.magnitude)
    )


def at_rest(result: Result) -> Measurement[StillDetails]:
    """A result of `analyze`, under its own type."""
    assert isinstance(result.details, StillDetails)
    return cast("Measurement[StillDetails]", result)


def _falling(values: Floats) -> list[tuple[int, float]]:
    sizes = {round(n) for n in np.geomspace(min(10, values.size), values.size, 40).tolist()}
    return [(n, float(values[:n].std(ddof=1)) / math.sqrt(n)) for n in sorted(sizes)]


def brought_up_to_date(analysis: Analysis, now: Running, options: Mapping[str, Any]) -> Analysis:
    """An earlier analysis with a capture's running N, mean and s, which cost nothing to keep.

    The other components hardly move, and wait for the next full analysis. If the running figures
    are those of another pose, as when a student picks the phone up, the analysis stands.
    """
    old, basic, _ = parts(at_rest(analysis.result))
    shift = now.mean - old.mean
    if now.n <= old.n or abs(shift) > max(old.s, old.resolution or 0):
        return analysis
    figures: dict[str, Any] = {"n": now.n, "mean": now.mean, "s": now.s, "u_a": now.u_a}
    readings = replace(old, n_total=old.n_total + now.n - old.n, **figures)
    rows = [replace(basic.components[0], u=now.u_a, dof=now.n - 1), *basic.components[1:]]
    coverage = {key: options.get(key) for key in ("coverage", "k")}
    basic = combine(now.mean, rows, unit=basic.unit, **coverage)
    full = replace(analysis.result.full, value=analysis.result.full.value + shift)
    result = replace(analysis.result, readings=readings, basic=basic, full=full)
    return Analysis(
        result,
        entry_of(result, analysis.entry.name),
        analysis.seconds * readings.n_total / old.n_total,
        now.counts,
        now.edges,
        [*((n, u_a) for n, _, u_a in now.trace), (now.n, now.u_a)],
    )
