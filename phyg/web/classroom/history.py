"""What the teacher has done, so that it can be undone, even after a crash.

Students go on sending while the teacher works. So to undo a step is not to go back to an old
index: only what the step changed is changed back, and what has arrived since is kept.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from phyg.acquisition.inputs import unique_name
from phyg.acquisition.stored.class_index import Attempt, ClassIndex, Listing, index_from

Action = Literal[
    "round", "reopen", "close", "start", "stop", "add", "rename", "remove", "merge", "refuse",
    "leave_out", "put_back", "tries",
]  # fmt: skip

_FORMAT = "phyg.class-history/1"
_LONGEST = 50  # steps; more than a lesson has
_PLAIN_FIELDS = ("name", "removed", "rulings", "asks_for", "merged_into")


@dataclass(frozen=True)
class Step:
    """One action of the teacher. `before` and `after` list only the entries that it touched."""

    action: Action
    before: ClassIndex
    after: ClassIndex

    @classmethod
    def between(
        cls, action: Action, before: ClassIndex, after: ClassIndex, also: Collection[int] = ()
    ) -> "Step":
        touched = {one.id for one in before.listings if one != after.listing(one.id)} | set(also)

        def part(index: ClassIndex) -> ClassIndex:
            return replace(index, listings=tuple(x for x in index.listings if x.id in touched))

        return cls(action, part(before), part(after))

    @property
    def touched(self) -> list[int]:
        return [listing.id for listing in self.before.listings]

    def reverted(self, now: ClassIndex) -> ClassIndex:
        """The index without this step. A round that it began goes, with all that is in it."""
        rounds = self.before.rounds
        kept = [n for n, method in enumerate(rounds, 1) if now.rounds[n - 1 : n] == (method,)]
        listings = [self._reverted(_within(listing, kept)) for listing in now.listings]
        return ClassIndex(rounds, self._named_apart(listings), self.before.reopened)

    def _reverted(self, now: Listing) -> Listing:
        before, after = self.before.listing(now.id), self.after.listing(now.id)
        if before is None or after is None:
            return now
        changed = [name for name in _PLAIN_FIELDS if getattr(before, name) != getattr(after, name)]
        attempts: list[Attempt] = []
        for number in range(1, len(self.before.rounds) + 1):
            old, new, present = (_of_round(one, number) for one in (before, after, now))
            restarted = self.action == "start" and number == len(self.before.rounds)
            attempts += _restored(old, new, present) if old != new or restarted else present
        restored = {name: getattr(before, name) for name in changed}
        return replace(now, attempts=tuple(attempts), **restored)

    def _named_apart(self, listings: list[Listing]) -> tuple[Listing, ...]:
        """Somebody may have joined under a name while it was free. They keep it."""
        taken = {one.name for one in listings if not one.removed and one.id not in self.touched}
        named = []
        for listing in listings:
            is_back = listing.id in self.touched and not listing.removed
            name = unique_name(listing.name, taken) if is_back else listing.name
            named.append(replace(listing, name=name))
            taken |= {name} if is_back else set()
        return tuple(named)


def _of_round(listing: Listing, number: int) -> list[Attempt]:
    return [attempt for attempt in listing.attempts if attempt.round == number]


def _within(listing: Listing, rounds: Collection[int]) -> Listing:
    return replace(
        listing,
        attempts=tuple(attempt for attempt in listing.attempts if attempt.round in rounds),
        rulings={n: ruling for n, ruling in listing.rulings.items() if n in rounds},
    )


def _restored(before: list[Attempt], after: list[Attempt], now: list[Attempt]) -> list[Attempt]:
    """The attempts as they were, and then the later ones, which stay listed."""
    known = {attempt.files for attempt in (*before, *after)}
    later = [attempt for attempt in now if attempt.files not in known]
    if any(attempt.use == "counted" for attempt in before):
        later = [replace(attempt, use="unused") for attempt in later]
    return before + later


@dataclass(frozen=True)
class History:
    """The steps to undo and to redo, the next one last. To redo is to undo an undoing."""

    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()

    def with_step(self, step: Step) -> "History":
        return History((*self.done, step)[-_LONGEST:])

    def to_bytes(self) -> bytes:
        def rows(steps: tuple[Step, ...]) -> list[dict[str, Any]]:
            return [
                {"action": s.action, "before": s.before.document(), "after": s.after.document()}
                for s in steps
            ]

        document = {"format": _FORMAT, "done": rows(self.done), "undone": rows(self.undone)}
        return json.dumps(document, ensure_ascii=False).encode()

    @classmethod
    def of(cls, document: Mapping[str, Any]) -> "History":
        """A damaged document raises as `index_from` does."""

        def step(row: Mapping[str, Any]) -> Step:
            if row["action"] not in get_args(Action):
                raise ValueError
            return Step(row["action"], index_from(row["before"]), index_from(row["after"]))

        return cls(tuple(map(step, document["done"])), tuple(map(step, document["undone"])))
