"""How a method declares the tables that it takes. This imports no numerical library."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from enum import IntEnum
from typing import TYPE_CHECKING

from phyg import units
from phyg.options import Option
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.recording import Floats

_UNITS_OFFERED = ("m", "cm", "mm", "in", "ft", "s", "ms", "µs", "min", "°", "rad")


class Agreement(IntEnum):
    """How well some columns follow the law of an experiment."""

    NO = 0  # they cannot be of this shape
    POSSIBLE = 1  # only their headers can speak for them
    SIZE = 2  # their size is right, and they vary too little to show the law
    TREND = 3  # they follow the law, but their size is wrong
    FULL = 4


@dataclass(frozen=True, eq=False)
class Role:
    """What a column can hold."""

    name: str  # as in --columns length=1
    label: str  # a phrase, for a page
    dimension: units.Dimension
    _: KW_ONLY
    words: str = ""  # a pattern for one word of a header that names it, in lower case
    hints: str = ""  # a pattern for a whole header that names it only if the physics agrees
    guesses: tuple[str, ...] = ()  # the units to try where none is named, the usual one first
    option: Option | None = None  # that can be given instead of the column
    limits: tuple[float, float] | None = None  # a guessed unit must bring the numbers within these
    needed: bool = True  # if not, a column has this role only by its name
    repeats: bool = False  # neighbouring columns may repeat it, and each cell is a trial
    many: bool = False  # it takes every column that can have it, as the axes of a position do

    @property
    def units(self) -> tuple[str, ...]:
        """Those that a page offers."""
        return tuple(unit for unit in _UNITS_OFFERED if unit in self.dimension.factors)

    @property
    def uncertainty(self) -> "Role | None":
        if not self.needed or self.many or self.dimension is units.NUMBER:
            return None
        label = phrase("u of: {label}", label=self.label)
        return Role(f"{self.name}_u", label, self.dimension, needed=False, repeats=self.repeats)


def anything(values: Mapping[str, "Floats"]) -> Agreement:
    return Agreement.POSSIBLE


@dataclass(frozen=True, eq=False)
class Shape:
    """One kind of table. `fit` judges columns in SI units, by the names of their roles."""

    name: str
    roles: tuple[Role, ...]
    fit: Callable[[Mapping[str, "Floats"]], Agreement] = anything

    @property
    def all_roles(self) -> list[Role]:
        """With the uncertainties."""
        return [one for role in self.roles for one in (role, role.uncertainty) if one]


DISTANCE = Role(
    "distance",
    phrase("distance"),
    units.LENGTH,
    words=r"l|h|len|lengt?h\w*|lenght|heights?|lunghezz\w|altezz\w|quota|lengte|hoogte|longitud"
    r"|altura|longueur|hauteur|l(ä|ae?)nge|h(ö|oe?)he|comprimento|dist(an\w+)?",
    guesses=("m", "cm", "mm"),
)
TIME = Role(
    "time",
    phrase("time"),
    units.TIME,
    words=r"t|times?|temp[oi]s?|tijd|zeit|tiempos?|temps|p[eé]r[ií]od\w*"
    r"|trial|run|prova|misura|attempt",
    guesses=("s", "ms"),
    repeats=True,
)
SWINGS = Role(
    "swings",
    phrase("swings in each time"),
    units.NUMBER,
    words=r"swings|osc(ill?a\w+)?|cycles",
    hints=r"[nN]",
    needed=False,
)
AMPLITUDE = Role(
    "amplitude",
    phrase("angle of release"),
    units.ANGLE,
    words=r"θ|theta|angle|angolo|amplitude?|ampiezza|hoek|winkel|[aá]ngulo",
    guesses=("°",),
    needed=False,
)


@dataclass(frozen=True)
class TableShape:
    """The tables that a method takes. Where several `shapes` fit alike, the first is taken."""

    time: Option | None = None  # each of these options can be given instead of a column
    distance: Option | None = None
    count: Option | None = None  # of the swings in each time
    shapes: tuple[Shape, ...] = ()  # without any, a column of times and perhaps one of distances

    @property
    def all_shapes(self) -> tuple[Shape, ...]:
        if self.shapes:
            return self.shapes
        distance = replace(DISTANCE, option=self.distance, needed=self.distance is not None)
        return (Shape("times", (distance, replace(SWINGS, option=self.count), TIME)),)
