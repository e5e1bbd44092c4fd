"""The tables that a drop takes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from phyg.acquisition.tables import shapes
from phyg.acquisition.tables.shapes import Agreement, Shape, TableShape
from phyg.methods.drop.options import HEIGHT, TIME
from phyg.methods.trials.table import square_root_law
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.recording import Floats

_WITHIN = 1.8  # of g; a hand times a fall badly, and a pendulum in mm, taken in cm, gives half of g

_HEIGHT = replace(
    shapes.DISTANCE, name="height", label=phrase("height"), option=HEIGHT, limits=(0.02, 20)
)
_TIME = replace(shapes.TIME, limits=(0.02, 5))


def _falls(values: Mapping[str, "Floats"]) -> Agreement:
    if "height" not in values:
        return Agreement.POSSIBLE
    return square_root_law(values["height"], values["time"], 2, _WITHIN)


FALLS = Shape("falls", (_HEIGHT, _TIME), _falls)
TABLE = TableShape(TIME, HEIGHT, shapes=(FALLS,))
