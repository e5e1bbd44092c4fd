"""What is kept of a measurement while a page is open: its result, but not its readings."""

from dataclasses import dataclass

from phyg.methods.consensus.entries import entry_of
from phyg.methods.consensus.entry import Entry
from phyg.methods.core.highlights import Highlights
from phyg.methods.core.result import IMPOSSIBLE, Result, highlights_of, without_readings


@dataclass(frozen=True, eq=False)
class Analysis:
    """A result without its readings, and what a comparison and a page take from it."""

    result: Result
    entry: Entry
    highlights: Highlights

    @classmethod
    def of(cls, result: Result) -> "Analysis":
        return cls(without_readings(result), entry_of(result, result.source), highlights_of(result))

    @property
    def impossible(self) -> bool:
        return any(notice.code == IMPOSSIBLE for notice in self.result.notices)
