"""Undo, on the index alone."""

import json
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from phyg.acquisition.stored.class_index import RULINGS, Attempt, ClassIndex, Listing, index_from
from phyg.web.classroom.history import History, Step


@st.composite
def indexes(draw):
    """Three entries, in one to three rounds."""
    rounds = ("still", "poses", "pendulum")[: draw(st.integers(1, 3))]
    numbers = range(1, len(rounds) + 1)
    uses = st.sampled_from(["counted", "held", "unused", None])

    def listing(number):
        tries = [(n, f"{number}-{n}-{i}/a.csv", draw(uses)) for n in numbers for i in range(2)]
        return Listing(
            number,
            draw(st.text("ab", min_size=1, max_size=2)) + str(number),
            tuple(Attempt(n, (file,), {"length": "1.0"}, use) for n, file, use in tries if use),
            removed=draw(st.booleans()),
            rulings=draw(st.dictionaries(st.sampled_from(numbers), st.sampled_from(RULINGS))),
        )

    reopened = draw(st.frozensets(st.sampled_from(numbers)))
    return ClassIndex(rounds, tuple(map(listing, (1, 2, 3))), reopened)


@given(indexes())
def test_an_index_is_read_as_it_was_written(index):
    assert index_from(json.loads(index.to_bytes())) == index


@given(indexes(), indexes())
def test_any_step_is_undone_and_redone_from_the_saved_history(before, after):
    saved = History().with_step(Step.between("merge", before, after)).to_bytes()
    (step,) = History.of(json.loads(saved)).done
    assert step.reverted(after) == before
    assert Step.between("merge", after, before).reverted(before) == after


@given(indexes(), indexes())
def test_an_attempt_that_arrived_after_the_step_is_never_lost(before, after):
    first, late = after.listing(1), Attempt(1, ("late/a.csv",))
    now = after.with_listings(replace(first, attempts=(*first.attempts, late)))
    undone = Step.between("merge", before, after).reverted(now)
    assert late.files in [attempt.files for attempt in undone.listing(1).attempts]
