"""The inputs of `calc` that are Python objects: quantities, readings and columns."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from phyg import gum
from phyg.acquisition.tables.headers import split_header
from phyg.errors import UsageError
from phyg.gum import Quantity
from phyg.gum.quantity import Group, derive, evaluate, placement, terms_of
from phyg.lab.arrays import variable_from
from phyg.lab.budget.reader import Model


def columns_of(frame: Any, used: Collection[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each column that a formula names, as readings in its header's unit, without its blanks."""
    for header, cells in frame.items():
        name, unit = split_header(str(header))
        if name in used:
            yield name, {**keys_of(name, cells.dropna()), "unit": unit}


def keys_of(name: str, given: object) -> dict[str, Any]:
    """The keys that a model file would have for this input."""
    if isinstance(given, Quantity):
        known = {"u": given.u, "dof": given.dof, "type": given.type} if given.u else {}
        return {"value": given.value, "unit": given.unit, **known}
    if isinstance(given, Real):
        return {"value": float(given)}
    if isinstance(given, tuple) and len(given) == 2:
        raise UsageError(
            "arguments",
            "{name} could be a value with its u, or two readings. Give a Quantity for the first, "
            "or a list for the second.",
            name=name,
        )
    readings = variable_from(name, given)
    if readings.u is not None:
        raise UsageError(
            "arguments",
            "{name} is a list of quantities. Give one quantity, such as their mean from "
            "{command.stats}.",
            name=name,
        )
    return {"readings": readings.values.tolist()}


def with_stand_ins(
    model: Model, quantities: Mapping[str, Quantity]
) -> tuple[Model, dict[Quantity, Quantity]]:
    """The model with a stand-in for each of the user's quantities, and the original of each.

    A budget has one row for each input, so a computed quantity cannot go in as it is. Its stand-in
    has the same u, distribution and correlations.
    """
    names = [name for name, one in quantities.items() if one.u]
    stand_ins = {
        name: replace(
            model.inputs[name].parts[name].quantity,
            distribution=quantities[name].distribution,
            beta=quantities[name].beta,
        )
        for name in names
    }
    r = gum.correlation_matrix(quantities[name] for name in names)
    if linked := [i for i, row in enumerate(r) if np.count_nonzero(row) > 1]:
        members = gum.correlate(
            [stand_ins[names[i]] for i in linked],
            r[np.ix_(linked, linked)],
            simultaneous=_are_simultaneous([quantities[names[i]] for i in linked]),
        )
        stand_ins |= {names[i]: member for i, member in zip(linked, members, strict=True)}
    inputs = dict(model.inputs)
    for name, stand_in in stand_ins.items():
        part = replace(inputs[name].parts[name], quantity=stand_in)
        inputs[name] = replace(inputs[name], parts={name: part})
    return replace(model, inputs=inputs), {stand_ins[name]: quantities[name] for name in names}


def _are_simultaneous(quantities: list[Quantity]) -> bool:
    """As a slope and its intercept are. They then share their degrees of freedom."""
    group, *others = {placement(x)[0] for one in quantities for x in terms_of(one)}
    return not others and isinstance(group, Group) and group.simultaneous


def with_originals(result: Quantity, originals: Mapping[Quantity, Quantity]) -> Quantity:
    """The same result, as a function of the user's quantities and not of their stand-ins."""
    terms = terms_of(result)
    if originals.keys().isdisjoint(terms):
        return result

    def formula(*values: Any) -> Any:
        columns = np.broadcast_arrays(*map(np.atleast_1d, values))
        y = evaluate(result, dict(zip(terms, columns, strict=True)), columns[0].size)
        return y if any(map(np.ndim, values)) else float(y[0])

    inputs = {term.name: originals.get(x, x) for x, term in terms.items()}
    return derive(formula, inputs, [term.sensitivity for term in terms.values()], result.unit)
