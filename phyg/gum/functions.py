"""Calling a user's measurement function, on one set of values or on arrays of them."""

import inspect
import math
import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from phyg.errors import UsageError
from phyg.gum.series import Floats

Function = Callable[..., Any]


class FormulaLost(UsageError):
    """A quantity came from a pickle, which could not keep the function that made it."""


@dataclass(frozen=True)
class Kept:
    """The function that made a quantity. A lambda cannot be pickled, so it is left behind.

    The quantity still has its value, its u and its correlations.
    """

    function: Function | None

    def get(self) -> Function:
        if self.function is None:
            raise FormulaLost(
                "formula_lost",
                "This quantity was pickled without its formula, so the formula cannot be "
                "evaluated again. Compute the quantity again from its inputs.",
            )
        return self.function

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            pickle.dumps(self.function)
        except (pickle.PicklingError, AttributeError, TypeError):
            return Kept, (None,)
        return Kept, (self.function,)

    def __deepcopy__(self, memo: object) -> Self:
        return self


def positional(f: Function, names: Sequence[str]) -> Function:
    """f as a function of values in the order of `names`, which it receives by name if it can."""
    try:
        signature = inspect.signature(f)
    except ValueError:  # a built-in that does not say
        return f
    kinds = [parameter.kind for parameter in signature.parameters.values()]
    if kinds and kinds[0] in (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.VAR_POSITIONAL):
        return f
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError:
        raise UsageError(
            "arguments",
            "The function takes ({expected}), but the inputs are named ({given}). Give each input "
            "the name of an argument.",
            expected=", ".join(signature.parameters),
            given=", ".join(names),
        ) from None
    return lambda *values: f(**dict(zip(names, values, strict=True)))


def output(f: Function, key: str | int) -> Function:
    """One output of a function that returns several."""
    return lambda *values: f(*values)[key]


def attempt(f: Function, values: Sequence[float | Floats]) -> Any:
    """f(*values), or NaN where f is not defined."""
    try:
        with np.errstate(all="ignore"):
            return f(*values)
    except (ArithmeticError, ValueError):
        return math.nan


def at_point(f: Function, values: Sequence[float]) -> float:
    """The real number f(*values), or NaN where there is none."""
    try:
        y = attempt(f, values)
    except TypeError:  # such as math.sin of the complex number that (-1) ** 0.5 gives
        return math.nan
    return math.nan if isinstance(y, complex) or not math.isfinite(y) else float(y)


def at_points(f: Function, columns: Sequence[Floats], size: int) -> Floats:
    """f for each of `size` sets of values: in one call if f works on arrays, else one by one.

    A function may take arrays and mean something else by them, as np.mean([a, b]) does, so the
    one call is trusted only if it agrees with single calls at both ends.
    """
    shielded = [np.broadcast_to(column, size) for column in columns]  # read-only views
    try:
        y = np.asarray(attempt(f, shielded))
    except (TypeError, IndexError, AttributeError):
        y = np.empty(0)
    if y.shape == (size,) and y.dtype.kind == "f":
        ends = [at_point(f, [float(column[i]) for column in shielded]) for i in (0, -1)]
        if _agree(y[[0, -1]], ends):
            return y.astype(float, copy=False)
    if not columns:
        return np.full(size, at_point(f, []))
    rows = zip(*(column.tolist() for column in shielded), strict=True)
    return np.fromiter((at_point(f, row) for row in rows), float, size)


def _agree(together: Floats, singly: Sequence[float]) -> bool:
    defined = np.where(np.isfinite(together), together, math.nan)
    return np.allclose(defined, singly, rtol=1e-9, atol=0, equal_nan=True)


def keys_of(returned: object) -> list[Any] | None:
    """The keys or positions of a function's several outputs; None if it has only one."""
    if isinstance(returned, Mapping):
        return list(returned)
    if isinstance(returned, Sequence) or (isinstance(returned, np.ndarray) and returned.ndim):
        return list(range(len(returned)))
    return None
