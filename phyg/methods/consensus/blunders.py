"""Which results lie so far from the others that a mistake must have been made (GUM 3.4.7)."""

import math
import statistics
from collections.abc import Sequence

from phyg.gum.consensus import robust_spread
from phyg.methods.consensus.entry import Entry

FEWEST_TO_JUDGE = 4  # results; among three, two that agree by chance would condemn the third
# In standard uncertainties of a difference. With 4 degrees of freedom, under 1 % lie beyond it.
GROSS = 3.5
# Real accelerometers have heavier tails still: one in a hundred is 1 m/s² out, with no mistake.
GROSS_FOR_A_SENSOR = 5.0


def blunders(entries: Sequence[Entry]) -> set[Entry]:
    """Each is judged against the median of all, and never against local g.

    The difference has the result's own uncertainty, and that of a typical result: the median u,
    or the spread of the results if that is larger. At least half of the results always remain.
    """
    if len(entries) < FEWEST_TO_JUDGE:
        return set()
    values = [entry.full.value for entry in entries]
    median = statistics.median(values)
    typical = max(robust_spread(values), statistics.median(entry.full.u for entry in entries))

    def is_gross(entry: Entry) -> bool:
        limit = GROSS_FOR_A_SENSOR if entry.reads_the_sensor else GROSS
        return abs(entry.full.value - median) > limit * math.hypot(entry.full.u, typical)

    return set(filter(is_gross, entries))
