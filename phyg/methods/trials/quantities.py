"""A length or a height that is given as a `Quantity`, in Python."""

from collections.abc import Iterator

from phyg.digits import Typed
from phyg.errors import UsageError
from phyg.gum import Quantity
from phyg.gum.correlated import are_independent
from phyg.options import Option, Uncertainty, one_or_many
from phyg.sentences import OptionName
from phyg.units import LENGTH, scaled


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
    return {
        distance.name: [_in_metres(one.value, one.unit, distance) for one in quantities],
        u.name: [Uncertainty(_in_metres(one.u, one.unit, distance), one.dof) for one in quantities],
    }


def _in_metres(number: float, unit: str, distance: Option) -> float:
    if (factor := LENGTH.factor(unit or LENGTH.unit)) is None:
        raise UsageError(
            "dimension",
            "{distance} is given in {unit}, which is not a unit of length. Give it in m, cm or mm.",
            distance=OptionName(distance.name),
            unit=unit,
        )
    return float(scaled(Typed(number, 0), factor))
