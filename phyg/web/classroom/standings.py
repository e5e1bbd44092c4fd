"""The consensus of each round of a class."""

import time
from collections.abc import Mapping
from dataclasses import replace

from phyg.acquisition.stored.class_index import ClassIndex
from phyg.coverage_options import coverage_in
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Refusal, Round, reach_consensus
from phyg.web.classroom.room import Room

_FRESH_ENOUGH = 2.0  # s; a result is seldom set aside in the middle of its capture


def consensus_of(room: Room, number: int, aliases: Mapping[int, str] | None = None) -> Consensus:
    """Of one round. An entry goes by its alias, if it has one."""
    results, refused = [], []
    for listing in room.listings():
        name, entry = (aliases or {}).get(listing.id, listing.name), room.participants[listing.id]
        if analysis := room.latest(listing, number):
            simulated = listing.simulated or analysis.entry.simulated
            result = replace(analysis.entry, name=name, simulated=simulated, in_class=True)
            results.append(replace(result, ruling=listing.rulings.get(number)))
        elif (error := entry.error) and number == room.round_of(entry):
            refused.append(Refusal(name, error))
    coverage, k = coverage_in(room.given)
    return reach_consensus(results, refused, reference=room.reference, coverage=coverage, k=k)


def comparison_of(room: Room, *, for_a_report: bool = False) -> Comparison:
    """Every round. The present one leads, or in a report the last that has a consensus."""
    room = room.snapshot()
    methods = enumerate(room.index.rounds, start=1)
    rounds = [Round(n, method, consensus_of(room, n)) for n, method in methods]
    measured = [one for one in rounds if one.outcome.consensus]
    leading = measured[-1] if for_a_report and measured else rounds[-1]
    whole = replace(leading.outcome, rounds=tuple(rounds) if len(rounds) > 1 else ())
    return Comparison.of(whole, dict(room.given))


class Recent:
    """The last consensus of each round, for a hundred pages that ask for it every second."""

    def __init__(self) -> None:
        self._found: dict[int, tuple[ClassIndex, float, Consensus]] = {}

    def of(self, room: Room, number: int) -> Consensus:
        """Only the live phones may have moved on since."""
        based_on, when, found = self._found.get(number, (None, 0.0, None))
        if found is None or based_on is not room.index or time.monotonic() - when > _FRESH_ENOUGH:
            found = consensus_of(room, number)
            self._found[number] = room.index, time.monotonic(), found
        return found
