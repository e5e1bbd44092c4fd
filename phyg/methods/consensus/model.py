"""Many results for g, one consensus: repeatability against reproducibility.

Each result is taken as g + (an error that all phones share) + (its own error), and its own
error as what its full budget states, plus whatever excess the scatter of the results demands.
"""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from phyg.acquisition.stored.class_index import LEFT_OUT, PUT_BACK
from phyg.errors import InputError, Notice
from phyg.gum import Budget, Component, combine, welch_satterthwaite
from phyg.gum.consensus import WeightedMean, random_effects, robust_scores, weighted_mean
from phyg.gum.coverage import expand
from phyg.methods.consensus.blunders import blunders
from phyg.methods.consensus.entry import Entry
from phyg.methods.consensus.shared import common_error, length_trend
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import Reference

U_SHARED = 0.02  # m/s²; thousands of phones lying face up have a median of 9.822, not 9.806
OUTLIER_SCORE = 3.0
TOO_WIDE = 0.05  # U/g; so wide an interval would also agree with 9.4 or 10.2 m/s²

_FEWEST_TO_SCORE = 3  # two results lie equally far from their median
_TOO_CLOSE = 0.999  # the chance that separate phones would scatter more
_TOO_FAR = 0.01


@dataclass(frozen=True, eq=False)
class Standing:
    """An entry among the others. It has no weight if it is a copy, set aside or left out."""

    entry: Entry
    weight: float
    score: float | None = None
    copy_of: str | None = None
    set_aside: bool = False  # as a blunder

    @property
    def left_out(self) -> bool:
        return self.entry.ruling == LEFT_OUT

    @property
    def counts(self) -> bool:
        return self.copy_of is None and not self.set_aside and not self.left_out

    @property
    def outlier(self) -> bool:
        return self.score is not None and abs(self.score) > OUTLIER_SCORE


@dataclass(frozen=True)
class Refusal:
    name: str
    error: InputError


@dataclass(frozen=True, eq=False, repr=False)
class Consensus:
    """`consensus` is the statement about g; it is None only if no result counts.

    `by_full` is the random-effects mean behind it. `by_basic` and `by_u_a` are the plain weighted
    means that the textbook would suggest, kept to show why they fail.
    """

    standings: tuple[Standing, ...]
    refused: tuple[Refusal, ...] = ()
    reference: Reference | None = None
    consensus: Budget | None = None
    without_outliers: Budget | None = None
    between_s: float | None = None
    within_s: float | None = None
    within_u_a: float | None = None
    by_full: WeightedMean | None = None
    by_basic: WeightedMean | None = None
    by_u_a: WeightedMean | None = None
    notices: tuple[Notice, ...] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    rounds: tuple["Round", ...] = ()

    @property
    def counted(self) -> list[Standing]:
        return [standing for standing in self.standings if standing.counts]


@dataclass(frozen=True)
class Round:
    """One round of a class. The same phones take part in each, so rounds are never pooled."""

    number: int
    method: str
    outcome: Consensus


def reach_consensus(
    entries: Sequence[Entry],
    refused: Sequence[Refusal] = (),
    *,
    coverage: float | None = None,
    k: float | None = None,
    reference: Reference | None = None,
    keep_outliers: bool = False,
) -> Consensus:
    """Blunders are set aside, and lesser outliers flagged. A recording counts only once."""
    standings = _judged([_covering(entry, coverage, k) for entry in entries], keep_outliers)
    counted = [standing.entry for standing in standings if standing.counts]
    if not counted:
        return Consensus(standings, tuple(refused), reference)
    values = [entry.full.value for entry in counted]
    mean, budget = _combine(counted, coverage, k)
    weights = dict(zip(counted, mean.weights, strict=True))
    standings = tuple(replace(s, weight=weights.get(s.entry, 0.0)) for s in standings)
    usual = [s.entry for s in standings if s.counts and not s.outlier]
    has_outliers = any(standing.outlier for standing in standings)
    basics = [(e.basic.value, e.basic.u) for e in counted if e.basic and e.basic.u > 0]
    means = [(e.basic.value, e.u_a) for e in counted if e.basic and e.u_a]
    return Consensus(
        standings=standings,
        refused=tuple(refused),
        reference=reference,
        consensus=budget,
        without_outliers=_combine(usual, coverage, k)[1] if has_outliers else None,
        between_s=statistics.stdev(values) if len(values) > 1 else None,
        within_s=_root_mean_square([e.s for e in counted if e.s is not None]),
        within_u_a=_root_mean_square([e.u_a for e in counted if e.u_a is not None]),
        by_full=mean,
        by_basic=weighted_mean(*zip(*basics, strict=True)) if len(basics) > 1 else None,
        by_u_a=weighted_mean(*zip(*means, strict=True)) if len(means) > 1 else None,
        notices=tuple(_notices(standings, mean, budget)),
    )


def _judged(entries: Sequence[Entry], keep_outliers: bool) -> tuple[Standing, ...]:
    """What becomes of each entry. The weights come later."""
    originals = _originals([entry for entry in entries if entry.ruling != LEFT_OUT])
    distinct = [entry for entry, original in originals.items() if original is entry]
    scores: dict[Entry, float] = {}
    if len(distinct) >= _FEWEST_TO_SCORE:
        values, u = [e.full.value for e in distinct], [e.full.u for e in distinct]
        scores = dict(zip(distinct, robust_scores(values, u), strict=True))
    gross = set() if keep_outliers else blunders(distinct)
    return tuple(
        Standing(
            entry,
            0.0,
            scores.get(entry),
            copy_of=None if originals.get(entry, entry) is entry else originals[entry].name,
            set_aside=entry in gross and entry.ruling != PUT_BACK,
        )
        for entry in entries
    )


def is_too_wide(budget: Budget) -> bool:
    """Whether an interval is so wide that its agreement with local g means nothing."""
    return TOO_WIDE * budget.value < budget.U


def mean_by_u_a(found: Consensus, coverage: float | None, k: float | None) -> Budget | None:
    """The tempting mean, with the interval that it would claim. It is shown to be refuted."""
    if found.by_u_a is None:
        return None
    rows = [Component("repeatability", "A", found.by_u_a.u)]
    return combine(found.by_u_a.value, rows, unit=UNIT, coverage=coverage, k=k)


def _combine(
    entries: Sequence[Entry], coverage: float | None, k: float | None
) -> tuple[WeightedMean, Budget]:
    """u² = Σw²u² + τ²Σw² + (u_shared·Σw)², where the first two terms add up to 1/Σ(u² + τ²)⁻¹."""
    mean = random_effects([e.full.value for e in entries], [e.full.u for e in entries])
    weighted = list(zip(mean.weights, entries, strict=True))
    own = [(w * entry.full.u, entry.full.dof) for w, entry in weighted]
    on_the_sensor = sum(w for w, entry in weighted if entry.reads_the_sensor)
    components = [
        Component("stated", "B", math.hypot(*(u for u, _ in own)), welch_satterthwaite(own)),
        Component("excess", "A", mean.tau * math.hypot(*mean.weights), mean.dof or math.inf),
        Component("shared", "B", U_SHARED * on_the_sensor),
    ]
    trend = length_trend(entries, mean.weights)
    if common := max(common_error(entries, mean.weights), trend[1] if trend else 0.0):
        components.append(Component("common", "B", common))
    return mean, combine(mean.value, components, unit=UNIT, coverage=coverage, k=k)


def _covering(entry: Entry, coverage: float | None, k: float | None) -> Entry:
    """The entry at the comparison's coverage, whatever it was saved with."""

    def expanded(budget: Budget) -> Budget:
        factor, p = expand(budget.dof, coverage, k)
        return replace(budget, k=factor, p=p)

    return replace(entry, full=expanded(entry.full), basic=entry.basic and expanded(entry.basic))


def _originals(entries: Sequence[Entry]) -> dict[Entry, Entry]:
    """For each entry, the first one with the same recording."""
    originals: dict[Entry, Entry] = {}
    for entry in entries:
        originals[entry] = next((originals[e] for e in originals if entry.repeats(e)), entry)
    return originals


def _root_mean_square(values: Sequence[float]) -> float | None:
    return math.hypot(*values) / math.sqrt(len(values)) if values else None


def _notices(standings: Sequence[Standing], mean: WeightedMean, budget: Budget) -> list[Notice]:
    notices = []
    for standing in standings:
        name = standing.entry.name
        if standing.copy_of is not None:
            notices.append(Notice("copy", {"name": name, "original": standing.copy_of}))
        elif standing.outlier:
            notices.append(Notice("outlier", {"name": name, "score": abs(standing.score or 0)}))
        if standing.set_aside:
            notices.append(Notice("set_aside", {"name": name}))
        if standing.left_out:
            notices.append(Notice("left_out", {"name": name}))
        if standing.entry.calibrated:
            notices.append(Notice("calibrated", {"name": name}))
        if standing.entry.record is None:
            notices.append(Notice("unknown_method", {"name": name}))
    if simulated := sum(standing.entry.simulated for standing in standings):
        notices.append(Notice("simulated", {"n": simulated, "total": len(standings)}))
    counted = [standing.entry for standing in standings if standing.counts]
    if trend := length_trend(counted, mean.weights):
        notices.append(Notice("lengths_share_error", {"millimetres": 1000 * trend[0]}))
    if not mean.dof:
        notices.append(Notice("one_result"))
    elif mean.p_value > _TOO_CLOSE:
        notices.append(Notice("too_close"))
    elif mean.p_value < _TOO_FAR:
        notices.append(Notice("excess", {"tau": mean.tau}))
    if is_too_wide(budget):
        notices.append(Notice("too_wide", {"percent": 100 * budget.U / budget.value}))
    return notices
