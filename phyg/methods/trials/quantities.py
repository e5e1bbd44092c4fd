"""A length or a height that is given as a `Quantity`, in Python."""

import sys
from collections.abc import Iterator

from phyg.errors import UsageError
from phyg.gum import Quantity
from phyg.gum.correlated import are_independent
from phyg.options import Option, Uncertainty, one_or_many
from phyg.sentences import OptionName
from phyg.units import LENGTH


def distance_options(distance: Option, value: object, u: Option, size: object) -> dict[str, object]:
    """The values of a distance's option and of its u. A quantity gives both."""
    value = list(value) if isinstance(value, Iterator) else value  # it is gone through twice
    items = one_or_many(value)
    quantities = [one for one in items if isinstance(one, Quantity)]
    if not quantities:
        return {distance.name: value, u.name: size}
    names = {"distance": OptionName(distance.name), "u": OptionName(u.name)}
    if len(quantities) < len(items) or size is not None:
        raise UsageError(
            "arguments",
            "A Quantity has its own uncertainty. Give every {distance} as a Quantity and leave "
            "out {u}, or give plain numbers.",
            **names,
        )
    if not are_independent(set(quantities)):
        raise UsageError(
            "correlated_already",
            "These values of {distance} were computed from a shared input, and phyg cannot follow "
            "that. Give plain numbers, without {u}: phyg then includes an error that they all "
            "share.",
            **names,
        )
    factors = [_in_metres(one, distance) for one in quantities]
    pairs = list(zip(quantities, factors, strict=True))
    return {
        distance.name: [_tidy(factor * one.value) for one, factor in pairs],
        u.name: [Uncertainty(_tidy(factor * one.u), one.dof) for one, factor in pairs],
    }


def _tidy(number: float) -> float:
    """99.4 cm is 0.994 m, not 0.9940000000000001."""
    return float(f"{number:.{sys.float_info.dig}g}")


def _in_metres(quantity: Quantity, distance: Option) -> float:
    if (factor := LENGTH.factor(quantity.unit or LENGTH.unit)) is None:
        raise UsageError(
            "dimension",
            "{distance} is given in {unit}, which is not a unit of length. Give it in m, cm or mm.",
            distance=OptionName(distance.name),
            unit=quantity.unit,
        )
    return factor
