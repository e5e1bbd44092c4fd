"""The table of times that a pendulum takes."""

from phyg.acquisition.tables.choices import TableShape
from phyg.methods.pendulum.options import LENGTH, SWINGS, TIME

TABLE = TableShape(TIME, LENGTH, SWINGS)
