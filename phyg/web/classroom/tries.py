"""Which of an entry's attempts count in a round.

A new attempt replaces the one before it. If the method has trials at several distances, as a
pendulum has lengths, an attempt at a new distance joins the others instead. No attempt is ever
dropped, so each can be used again.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from phyg.acquisition.stored.class_index import Attempt, Listing, Use, joined
from phyg.errors import InputError, PhygError
from phyg.live.analysis import Analysis
from phyg.methods.core.record import Method
from phyg.sentences import OptionName
from phyg.web.classroom.analyses import Analyses

_MUCH_SHORTER = 0.5  # of the result that it would replace
_LONG_ENOUGH = 30.0  # s; a measurement so long is a good one, whatever came before it
_SAME_TRIAL = 1e-3  # relative; an option of another attempt may move a period by less


def takes_series(method: Method) -> bool:
    return method.trial_keys is not None and not method.one_file


def with_use(listing: Listing, attempts: Collection[Attempt], use: Use) -> Listing:
    """Each attempt takes the place of the one with its files, or is added."""
    by_files = {one.files: one for one in listing.attempts}
    by_files |= {one.files: replace(one, use=use) for one in attempts}
    return replace(listing, attempts=tuple(by_files.values()))


def attempt_at(listing: Listing, place: int) -> Attempt:
    if not 0 <= place < len(listing.attempts):
        raise InputError("no_entry", "That measurement is no longer in the class.")
    return listing.attempts[place]


@dataclass(frozen=True)
class Tries:
    """The rules for one round. Each may have to wait for an analysis."""

    method: Method
    analyses: Analyses

    def offered(self, listing: Listing, new: Attempt, *, growing: bool = False) -> Listing:
        """A new attempt counts, unless it must wait or cannot be combined with the others.

        One that is still `growing` waits until it is whole before it joins a series.
        """
        rivals, others = self._split(listing, new)
        if (growing and others) or any(self._much_shorter(new, rival) for rival in rivals):
            return with_use(
                with_use(listing, listing.parts(new.round, "held"), "unused"), [new], "held"
            )
        return self.counted_if_possible(listing, new)

    def counted_if_possible(self, listing: Listing, new: Attempt) -> Listing:
        try:
            return self.counted(listing, new)
        except PhygError:
            return with_use(listing, [new], "unused")

    def counted(self, listing: Listing, new: Attempt) -> Listing:
        """The attempt counts from now on, or is refused."""
        rivals, _ = self._split(listing, new)
        displaced = [*rivals, *listing.parts(new.round, "held")]
        changed = with_use(with_use(listing, displaced, "unused"), [new], "counted")
        self._require_combined(changed.parts(new.round))
        return changed

    def unused(self, listing: Listing, attempt: Attempt) -> Listing:
        changed = with_use(listing, [attempt], "unused")
        self._require_combined(changed.parts(attempt.round))
        return changed

    def obstacle(self, listing: Listing, attempt: Attempt) -> PhygError | None:
        """Why an attempt cannot count, if it cannot."""
        try:
            self.counted(listing, attempt)
        except PhygError as error:
            return error
        return None

    def _analysis(self, attempt: Attempt) -> Analysis:
        return self.analyses.of(self.method.name, attempt)

    def _split(self, listing: Listing, new: Attempt) -> tuple[list[Attempt], list[Attempt]]:
        """Of the attempts that count: those that the new one would replace, and the rest."""
        counted = [one for one in listing.parts(new.round) if one.files != new.files]
        others = [one for one in counted if takes_series(self.method) and self._adds(new, one)]
        return [one for one in counted if one not in others], others

    def _adds(self, new: Attempt, old: Attempt) -> bool:
        """The same times at another distance are no new trial: the distance has been corrected."""
        if (earlier := self._readable(old)) is None:
            return False
        entries = self._analysis(new).entry, earlier.entry
        distances, old_distances = ({x for x, _ in entry.timings} for entry in entries)
        times, old_times = ([time for _, time in entry.timings] for entry in entries)
        is_corrected = times == old_times or entries[0].repeats(entries[1])
        return bool(distances) and distances.isdisjoint(old_distances) and not is_corrected

    def _much_shorter(self, new: Attempt, old: Attempt) -> bool:
        kept = self._readable(old)
        if kept is None or kept.impossible:
            return False
        enough = min(_MUCH_SHORTER * kept.highlights.seconds, _LONG_ENOUGH)
        return self._analysis(new).highlights.seconds < enough

    def _readable(self, attempt: Attempt) -> Analysis | None:
        try:
            return self._analysis(attempt)
        except PhygError:  # its files were damaged while the class was closed
            return None

    def _require_combined(self, parts: Sequence[Attempt]) -> None:
        """Together they must give a result, and hold the very trials that each holds alone."""
        alone = [trial for part in parts for trial in self._analysis(part).entry.timings]
        if len(parts) < 2:
            return
        for option in (one for one in self.method.options if not one.many):
            if (
                len({part.options[option.name] for part in parts if option.name in part.options})
                > 1
            ):
                raise _not_combined(
                    InputError("option", "They differ in {name}.", name=OptionName(option.name))
                )
        for option in (one for one in self.method.options if one.needed):
            if len({option.name in part.options for part in parts}) > 1:
                raise _not_combined(
                    InputError("option", "One is a whole table, and another is not.")
                )
        try:
            together = self._analysis(joined(parts)).entry.timings
        except PhygError as error:
            raise _not_combined(error) from None
        if len(together) != len(alone) or not np.allclose(together, alone, _SAME_TRIAL, 0):
            raise _not_combined(InputError("option", "They were sent with different options."))


def _not_combined(reason: PhygError) -> InputError:
    return InputError(
        "not_combined",
        "This measurement is kept, but cannot be combined with your others. {reason} Correct it, "
        "or leave the others out and then use it.",
        reason=reason,
    )
