"""Finds the roles and units of a table's columns, by ruling out what contradicts the physics.

The size of g may choose between units, which lie far apart. It never sets a count of swings.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from phyg.acquisition import limits
from phyg.acquisition.tables.candidates import Candidates
from phyg.acquisition.tables.clocks import is_counter
from phyg.acquisition.tables.gathering import Labelled, columns_of
from phyg.acquisition.tables.layout import Use, columns_text
from phyg.acquisition.tables.names import listed
from phyg.acquisition.tables.roles import Support
from phyg.acquisition.tables.shapes import SWINGS, Agreement, Shape
from phyg.acquisition.tables.stated import stated_ways
from phyg.acquisition.tables.uncertainties import uncertainties_of
from phyg.acquisition.tables.ways import Constants, Way, judged
from phyg.errors import InputError, UsageError
from phyg.units import LENGTH

MOST_COLUMNS = 100  # of numbers; in a wider table, the user must name those to read
_MOST_WAYS = 1500  # for one shape, which takes about a second


@dataclass(frozen=True)
class Outcome:
    """The best way, which is only a guess if there is a problem."""

    way: Way | None
    problem: InputError | None = None


def search(
    name: str, source: Labelled, shapes: Sequence[Shape], constants: Constants, named: Sequence[str]
) -> Outcome:
    """`named` is what the user gave as --columns."""
    if named:
        ways = list(stated_ways(name, source, shapes, constants, named))
        best = max(ways, key=lambda way: (not way.lacks, way.agreement), default=None)
        return Outcome(best, None if best else _no_way(name, source, shapes, constants, None))
    limits.check_columns(name, len(source.table.numeric()), MOST_COLUMNS)
    ways = [way for shape in shapes for way in _ways(name, source, shape, constants)]

    def rank(way: Way) -> tuple[object, ...]:
        return _merit(source, way, shapes.index(way.shape))

    ways.sort(key=rank, reverse=True)
    standing = [way for way in ways if _stands(source, way, ways, constants)]
    if not standing:
        guess = _with_uncertainties(source, ways[0]) if ways and not ways[0].lacks else None
        return Outcome(guess, _no_way(name, source, shapes, constants, guess))
    best, *others = (_with_uncertainties(source, way) for way in standing[:2])
    if others and rank(standing[1]) == rank(standing[0]) and not best.lacks:
        return Outcome(best, _two_ways(name, best, others[0]))
    if best.agreement == Agreement.TREND and (in_inches := _in_inches(source, best, constants)):
        return Outcome(in_inches, _ask_for_inches(name, in_inches))
    return Outcome(best)


def _in_inches(source: Labelled, way: Way, constants: Constants) -> Way | None:
    """Inches lie too near centimetres to be chosen by the size of g, so they are only offered."""
    lengths = {
        i: Use(use.role, "in")
        for i, use in way.uses.items()
        if i in way.guessed and use.unit in LENGTH.factors
    }
    found = judged(source, way.shape, constants, {**way.uses, **lengths})
    return found if found.agreement == Agreement.FULL else None


def _ask_for_inches(name: str, way: Way) -> InputError:
    return InputError(
        "which_columns",
        "{source} does not state a unit of length, and its times do not fit lengths in m, cm or "
        "mm. If the lengths are in inches, give {option.columns:{columns}}. Otherwise check the "
        "times.",
        source=name,
        columns=way.text,
    )


def _ways(name: str, source: Labelled, shape: Shape, constants: Constants) -> Iterator[Way]:
    candidates = Candidates(source, shape, constants.keys())
    found = list(islice(candidates, _MOST_WAYS + 1))
    if len(found) > _MOST_WAYS:
        raise InputError(
            "which_columns",
            "{source} has too many unnamed columns for phyg to try them all. Choose the columns to "
            "read with {option.columns}.",
            source=name,
        )
    by_name = {role.name: role for role in shape.roles}
    for roles in found:
        way = judged(source, shape, constants, {i: Use(role) for i, role in roles.items()})
        if way.agreement > Agreement.NO:
            supports = [candidates.support(i, by_name[role]) for i, role in roles.items()]
            yield replace(way, unnamed=Support.NONE in supports)


def _stands(source: Labelled, way: Way, ways: Sequence[Way], constants: Constants) -> bool:
    """Whether the headers and the numbers together speak for a way."""
    if way.lacks:  # the method will ask for the option, unless a column might hold it after all
        fuller = (one for one in ways if not one.lacks and one.uses.keys() > way.uses.keys())
        others = {i for one in fuller for i in one.uses.keys() - way.uses.keys()}
        return all(is_counter(source.table.columns[i]) for i in others)
    if not way.unnamed or way.agreement == Agreement.FULL:
        return True
    table = source.table
    single = [r.name for r in way.shape.roles if r.needed and not r.repeats]
    columns = [table.columns[i] for name in single for i in columns_of(way.uses, name)]
    if any(map(is_counter, columns)):
        return False
    if way.agreement == Agreement.TREND:  # a count of swings may explain the size
        return any(role.name == SWINGS.name for role in way.shape.roles)
    if way.agreement == Agreement.SIZE:  # a length that was measured once is written alike
        filled = [column[np.isfinite(column)] for column in columns]
        return all(2 * np.unique(x).size <= x.size + 1 for x in filled)
    rest = [i for i in table.numeric() if i not in way.uses and not is_counter(table.columns[i])]
    return not columns and not rest


def _merit(source: Labelled, way: Way, place: int) -> tuple[object, ...]:
    """Among ways that fit alike: readings before their mean, and a period before its multiple."""
    trials = [
        i for role in way.shape.roles if role.repeats for i in columns_of(way.uses, role.name)
    ]
    return (
        not way.lacks,
        way.agreement,
        -place,
        not any(source.labels[i].is_mean for i in trials),
        not any(source.counts[i] for i in trials),
        len(trials) > 1,
        not way.unnamed,
        -len(columns_of(way.uses, SWINGS.name)),
    )


def _with_uncertainties(source: Labelled, way: Way) -> Way:
    found = uncertainties_of(source, way.shape, way.uses)
    unnamed = way.unnamed or any(not source.labels[i].is_uncertainty for i in found)
    return replace(way, uses={**way.uses, **found}, unnamed=unnamed)


def refuse_twice_given(
    name: str, source: Labelled, way: Way, constants: Constants, named: bool
) -> None:
    """A table's own lengths are not overruled in silence."""
    for role in way.shape.roles:
        if not (role.needed and role.name in constants):
            continue
        own = columns_of(way.uses, role.name)
        if not named:
            own = Candidates(source, way.shape, ()).named_for(role)
            own = [i for i in own if i not in way.uses]
        if own:
            raise UsageError(
                "two_distances",
                "{source} already has the column {column!r}. Leave out the option that gives the "
                "same value, or choose only the columns of times with {option.columns}.",
                source=name,
                column=source.table.header(own[0]),
            )


def _two_ways(name: str, one: Way, other: Way) -> InputError:
    return InputError(
        "which_columns",
        "{source} can be read in more than one way. Choose one, such as {option.columns:{one}} or "
        "{option.columns:{other}}.",
        source=name,
        one=one.text,
        other=other.text,
    )


def _no_way(
    name: str, source: Labelled, shapes: Sequence[Shape], constants: Constants, guess: Way | None
) -> InputError:
    table = source.table
    wanted = [role for role in shapes[-1].roles if role.needed and role.name not in constants]
    places = [*table.numeric(), *range(len(table.columns), len(table.columns) + len(wanted))]
    example = {
        i + 1: Use(role.name, role.dimension.unit) for i, role in zip(places, wanted, strict=False)
    }
    return InputError(
        "which_columns",
        "phyg cannot tell what the columns of {source} contain: {known}. Give their roles and "
        "units, as in {option.columns:{example}}. If the table is horizontal, add "
        "{option.transpose:True}.",
        source=name,
        known=listed([table.header(i) for i in range(len(table.columns))]),
        example=guess.text if guess else columns_text(example),
    )
