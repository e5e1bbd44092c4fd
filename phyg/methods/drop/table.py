"""The table of times that a drop takes."""

from phyg.acquisition.tables.choices import TableShape
from phyg.methods.drop.options import HEIGHT, TIME

TABLE = TableShape(TIME, HEIGHT)
