"""What makes a quantity behave as a number: Python's operators, and numpy's functions."""

import operator
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, NoReturn, Self, TypeVar

import numpy as np

from phyg.gum.arithmetic import OF_ONE, OF_TWO
from phyg.gum.labels import require_alike

Q = TypeVar("Q")


class Operators(Generic[Q]):
    """The base of `Quantity`. Every operation goes through `_operate`, by its name in numpy."""

    value: float
    unit: str

    @staticmethod
    def _operate(name: str, *operands: object) -> Q:
        raise NotImplementedError

    def __add__(self, other: Q | float) -> Q:
        return self._operate("add", self, other)

    def __radd__(self, other: float) -> Q:
        return self._operate("add", other, self)

    def __sub__(self, other: Q | float) -> Q:
        return self._operate("subtract", self, other)

    def __rsub__(self, other: float) -> Q:
        return self._operate("subtract", other, self)

    def __mul__(self, other: Q | float) -> Q:
        return self._operate("multiply", self, other)

    def __rmul__(self, other: float) -> Q:
        return self._operate("multiply", other, self)

    def __truediv__(self, other: Q | float) -> Q:
        return self._operate("divide", self, other)

    def __rtruediv__(self, other: float) -> Q:
        return self._operate("divide", other, self)

    def __pow__(self, other: Q | float) -> Q:
        return self._operate("power", self, other)

    def __rpow__(self, other: float) -> Q:
        return self._operate("power", other, self)

    def __neg__(self) -> Q:
        return self._operate("multiply", self, -1.0)

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Q:
        return self._operate("multiply", self, -1.0 if self.value < 0 else 1.0)

    # Order goes by the estimates. Whether two results agree is a question for `compatibility`.

    def __lt__(self, other: Q | float) -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: Q | float) -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: Q | float) -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: Q | float) -> bool:
        return self._compare(operator.ge, other)

    def _compare(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        if not isinstance(other, Operators):
            return relation(self.value, other)
        require_alike(self.unit, other.unit)
        return relation(self.value, other.value)

    def __float__(self) -> NoReturn:
        raise TypeError(
            "A Quantity does not become a float, because its uncertainty would be lost. Use "
            "np.sqrt in place of math.sqrt, and so on; or take its .value or its .u."
        )

    def __round__(self, digits: int | None = None) -> NoReturn:
        raise TypeError('Round a Quantity only to show it: use print(x), or f"{x:.2f}".')

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        """numpy does the rest, once each quantity is an array of one object."""
        if method == "__call__" and ufunc.__name__ in OF_TWO:  # the first may be a plain number
            ufunc = np.frompyfunc(partial(self._operate, ufunc.__name__), 2, 1)
        arrays = [np.array(x, dtype=object) if isinstance(x, Operators) else x for x in inputs]
        return getattr(ufunc, method)(*arrays, **keywords)

    if not TYPE_CHECKING:  # or a type checker would accept any attribute

        def __getattr__(self, name: str) -> Callable[..., Q]:
            """For an array of objects, np.sqrt calls the method `sqrt` of each."""
            if name not in OF_ONE + OF_TWO:
                kind = type(self).__name__
                raise AttributeError(f"{kind!r} has no attribute {name!r}", name=name, obj=self)
            return partial(self._operate, name, self)
