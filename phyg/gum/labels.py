"""The label of a result's unit. Equal symbols cancel, but nothing is converted: cm is not m."""

import re
from collections import defaultdict

from phyg.errors import InputError
from phyg.gum.rounding import LOWER, RAISE, RAISED

_FACTOR = re.compile(rf"([^()^{RAISED}]+?)(?:\^(-?\d+(?:\.\d+)?)|(⁻?[{RAISED[1:]}]+))?")
_PLACES = 4  # of a power, so that the cube of m^0.333333 is m


def _are_alike(a: str, b: str) -> bool:
    """Whether quantities with these labels can be added. No label suits any other."""
    return not (a and b) or a == b or _powers(a) == _powers(b)


def require_alike(a: str, b: str) -> None:
    """For two quantities that are to be compared."""
    if not _are_alike(a, b):
        raise InputError(
            "units",
            "One result is in {first} and the other in {second}. Give both in the same unit.",
            first=a,
            second=b,
        )


def of_sum(a: str, b: str) -> str:
    if not _are_alike(a, b):
        raise InputError(
            "dimension",
            "A quantity in {first} cannot be added to one in {second}: units are only labels "
            "here. Give both in the same unit.",
            first=a,
            second=b,
        )
    return a or b


def of_product(*factors: tuple[str, float]) -> str:
    """Each factor is a label, with the power that it is raised to."""
    labelled = [(label, power) for label, power in factors if label]
    if len(labelled) == 1 and labelled[0][1] == 1:
        return labelled[0][0]  # as the user wrote it
    powers: dict[str, float] = defaultdict(float)
    for label, outer in labelled:
        for symbol, power in _powers(label).items():
            powers[symbol] += outer * power
    rounded = {symbol: round(power, _PLACES) for symbol, power in powers.items()}
    above = [_raised(symbol, power) for symbol, power in rounded.items() if power > 0]
    below = [_raised(symbol, -power) for symbol, power in rounded.items() if power < 0]
    if not below:
        return "·".join(above)
    return f"{'·'.join(above) or 1}/{_bracketed('·'.join(below))}"


def quotient(above: str, below: str) -> str:
    """One label over another, with both left as they are written."""
    if not below or above == below:
        return "" if below else above
    return f"{_bracketed(above) or 1}/{_bracketed(below)}"


def _powers(label: str) -> dict[str, float]:
    """m/s² is m¹·s⁻². A label that cannot be taken apart counts as one symbol."""
    powers: dict[str, float] = defaultdict(float)
    for place, side in enumerate(label.replace("**", "^").split("/")):
        for factor in re.split(r"[·* ]+", re.sub(r"^\((.*)\)$", r"\1", side.strip())):
            if not (found := _FACTOR.fullmatch(factor)):
                return {f"({label})": 1.0}
            power = float(found[2] or (found[3] or "1").translate(LOWER))
            powers[found[1]] += -power if place else power
    return {symbol: power for symbol, power in powers.items() if power and symbol != "1"}


def _raised(symbol: str, power: float) -> str:
    if power == 1:
        return symbol
    return symbol + (f"{power:g}".translate(RAISE) if power % 1 == 0 else f"^{power:g}")


def _bracketed(label: str) -> str:
    return f"({label})" if set(label) & set("/*· ") else label
