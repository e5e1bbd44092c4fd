"""What every method returns. `phyg.Result` is this, with the means to show itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar, cast

from phyg.acquisition.recording import Recording
from phyg.errors import Notice
from phyg.gum import Budget
from phyg.methods.core.reference import Reference
from phyg.provenance import Provenance

UNIT = "m/s²"
TYPED_TIMES = "--time"  # the `source` of times that came from no file, as it was released

Details = TypeVar("Details", covariant=True)

ResolutionSource = Literal["option", "readings", "metadata"]
Reason = Literal["knock", "handling", "acceleration", "other_pose", "not_selected"]


TableRead = tuple[str, str | None, Provenance]  # a source that is no recording, and its SHA-256


@dataclass(frozen=True)
class Dropped:
    """n readings from `start` to `end` (in seconds) that were left out, and why."""

    start: float
    end: float
    n: int
    reason: Reason


@dataclass(frozen=True)
class Readings:
    """The statistics of |a| over the n readings kept, which lie in the time spans `kept`."""

    n_total: int
    n: int
    mean: float
    s: float
    u_a: float
    n_eff: float
    resolution: float | None
    resolution_source: ResolutionSource | None
    rate_hz: float | None
    kept: tuple[tuple[float, float], ...]
    dropped: tuple[Dropped, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Measurement(Generic[Details]):
    """g by one method. `full` is the statement about g.

    `textbook` is what a student gets with a calculator. At rest, `basic` is the same budget.
    `options` are those that the user gave. `details` is what the method's own report and plot
    need, and is not part of the public API.
    """

    method: str
    source: str
    full: Budget
    basic: Budget | None = None
    readings: Readings | None = None
    reference: Reference | None = None
    notices: tuple[Notice, ...] = ()
    recordings: tuple[Recording, ...] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    textbook: Budget | None = field(default=None, kw_only=True)
    _tables: tuple[TableRead, ...] = field(default=(), kw_only=True)
    details: Details = field(default=cast("Any", None))
