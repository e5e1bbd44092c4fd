"""What a phone at rest reads. The live preview and the final analysis judge by the same limits."""

import math

LOWEST_AT_REST, HIGHEST_AT_REST = 7.0, 13.0  # m/s²; even a very bad sensor reads between these
LOUDEST_NOISE = 0.15  # m/s²; Android allows 0.05
FAINTEST_NOISE = 0.004  # m/s²; the least that a sensor is credited with
SPREAD_LIMIT = 3.0  # times the noise; a block of readings that spreads more was disturbed
SAME_POSE = math.cos(math.radians(5))  # a phone settles by less, and is turned by more
