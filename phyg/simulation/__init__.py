"""Sensors and phones with known errors, for rehearsals and for tests."""

from typing import Literal

Motion = Literal["still", "poses", "pendulum"]  # what a simulated phone can play
