"""The value of g to compare with. It never enters a measurement of g."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass

from phyg.gum import Budget
from phyg.gum.budget import z_score
from phyg.methods.core.options import ALTITUDE, LATITUDE, REFERENCE
from phyg.options import Given

# WGS84
_GAMMA_EQUATOR = 9.7803253359  # m/s²
_SOMIGLIANA_K = 0.00193185265241
_ECCENTRICITY_SQUARED = 0.00669437999014
_M = 0.00344978650684
_SEMIMAJOR_AXIS = 6378137.0  # m
_FLATTENING = 1 / 298.257223563

U_LOCAL_ANOMALY = 0.0005  # m/s²; how far the rocks beneath make g stray from normal gravity

ON_EARTH = (9.76, 9.84)  # m/s²; from the highest tropical peak to the Arctic Sea


@dataclass(frozen=True)
class Reference:
    """Local g. Without a `latitude` it is a value that the user gave, taken as exact."""

    value: float
    u: float
    latitude: float | None = None
    altitude: float | None = None

    def z(self, budget: Budget) -> float:
        """The difference of a result from this value, in standard uncertainties of the two."""
        return z_score(budget, self.value, self.u)

    def agrees(self, budget: Budget) -> bool:
        """Whether the difference lies within the result's own coverage factor."""
        return bool(abs(self.z(budget)) <= budget.k)


@dataclass(frozen=True)
class Agreement:
    """`Reference.agrees`, which is also true or false by itself: for the result that it is of."""

    judge: Callable[[Budget], bool]
    result: Budget

    def __call__(self, budget: Budget) -> bool:
        return self.judge(budget)

    def __bool__(self) -> bool:
        return self.judge(self.result)

    def __repr__(self) -> str:
        return repr(bool(self))


class ResultReference(Reference):
    """Local g beside one result. With a plain method, `if reference.agrees:` is always true."""

    def __init__(self, reference: Reference, result: Budget) -> None:
        super().__init__(**asdict(reference))
        self._result = result

    @property
    def agrees(self) -> Agreement:
        return Agreement(super().agrees, self._result)


def is_impossible(g: Budget) -> bool:
    """Whether the whole interval lies outside what g is anywhere on Earth."""
    return g.value + g.U < ON_EARTH[0] or g.value - g.U > ON_EARTH[1]


def normal_gravity(latitude: float, altitude: float = 0.0) -> float:
    """g of the WGS84 ellipsoid in m/s², at a latitude in degrees and a height in metres."""
    sin2 = math.sin(math.radians(latitude)) ** 2
    gamma = (
        _GAMMA_EQUATOR * (1 + _SOMIGLIANA_K * sin2) / math.sqrt(1 - _ECCENTRICITY_SQUARED * sin2)
    )
    h, f = altitude / _SEMIMAJOR_AXIS, _FLATTENING
    return gamma * (1 - 2 * h * (1 + f + _M - 2 * f * sin2) + 3 * h**2)


def local_reference(given: Given) -> Reference | None:
    """The reference that the user's options describe, if any."""
    if (value := given.number(REFERENCE)) is not None:
        return Reference(value, 0.0)
    if (latitude := given.number(LATITUDE)) is None:
        return None
    altitude = given.number(ALTITUDE) or 0.0
    return Reference(normal_gravity(latitude, altitude), U_LOCAL_ANOMALY, latitude, altitude)
