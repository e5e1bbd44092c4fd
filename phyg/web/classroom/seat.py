"""One entry of a class, and what it has measured in each round."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from phyg.acquisition.stored.class_index import Attempt, Listing
from phyg.errors import InputError
from phyg.web.analysis import Analysis
from phyg.web.visit import Visit

_MUCH_SHORTER = 0.5  # of the result that it would displace
_LONG_ENOUGH = 30.0  # s; a measurement so long is a good one, whatever came before it


@dataclass(frozen=True, eq=False)
class Measured:
    """An attempt's `analysis` is None until its files are read, and if they cannot be."""

    attempt: Attempt
    analysis: Analysis | None = None


@dataclass(eq=False)
class Seat:
    """Its `token` and the name as `typed` are how a student finds it again.

    A later attempt replaces a round's result only once it has one of its own; if it fails, `error`
    says why. If it is much shorter, it is `held` for the teacher. `options` are what the student
    gave for this round, such as the length.
    """

    id: int
    name: str
    simulated: bool = False
    removed: bool = False
    token: str | None = None
    typed: str | None = None
    address: str | None = None
    results: dict[int, Measured] = field(default_factory=dict)
    held: dict[int, Measured] = field(default_factory=dict)
    options: Mapping[str, float] = field(default_factory=dict)
    error: InputError | None = None
    visit: Visit | None = None
    visit_round: int = 0
    again: bool = False  # measure anew as soon as the visit has ended
    uploads: int = 0  # being read
    used: float = 0.0

    @classmethod
    def of(cls, listing: Listing) -> "Seat":
        seat = cls(listing.id, listing.name, listing.simulated, listing.removed)
        for attempt in listing.attempts:
            (seat.held if attempt.held else seat.results)[attempt.round] = Measured(attempt)
        return seat

    def listing(self) -> Listing:
        attempts = tuple(one.attempt for one in (*self.results.values(), *self.held.values()))
        return Listing(self.id, self.name, attempts, self.simulated, self.removed)

    @property
    def live(self) -> bool:
        return self.again or bool((visit := self.visit) and not visit.stopping)

    def latest(self, number: int) -> Analysis | None:
        """The result of a round. A capture under way stands for it once it is long enough."""
        kept, visit = self.results.get(number), self.visit
        preview = visit.preview if visit and self.visit_round == number else None
        running = preview.analysis() if preview else None
        if running and displaces(running, kept):
            return running
        return kept.analysis if kept else None

    def take(self, measured: Measured) -> None:
        attempt = measured.attempt
        kept = self.results.get(attempt.round)
        is_same = kept is not None and kept.attempt.files == attempt.files
        if is_same or measured.analysis is None or displaces(measured.analysis, kept):
            self.results[attempt.round] = replace(measured, attempt=replace(attempt, held=False))
            self.held.pop(attempt.round, None)
        else:
            self.held[attempt.round] = replace(measured, attempt=replace(attempt, held=True))

    def accept_held(self, number: int) -> None:
        if held := self.held.pop(number, None):
            self.results[number] = replace(held, attempt=replace(held.attempt, held=False))


def displaces(new: Analysis, kept: Measured | None) -> bool:
    if kept is None or kept.analysis is None:
        return True
    impossible = any(notice.code == "implausible" for notice in kept.analysis.result.notices)
    return impossible or new.seconds >= min(_MUCH_SHORTER * kept.analysis.seconds, _LONG_ENOUGH)
