"""What a mistyped name was probably meant to be."""

from collections.abc import Iterable
from difflib import SequenceMatcher


def nearest(name: str, known: Iterable[str]) -> str:
    """The known name most like this one. A difference of case counts for little."""
    name = name[:100]

    def likeness(candidate: str) -> tuple[float, float]:
        return (
            SequenceMatcher(None, name.casefold(), candidate.casefold()).ratio(),
            SequenceMatcher(None, name, candidate).ratio(),
        )

    return max(known, key=likeness, default="")
