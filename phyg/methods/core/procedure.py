"""What a method does, as against what its record declares. It is loaded when it is first used."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Generic

from phyg.acquisition.inputs import Data
from phyg.acquisition.motion import Motion
from phyg.gum import Budget
from phyg.methods.core.highlights import Highlights
from phyg.methods.core.measurement import Details, Measurement
from phyg.options import Given
from phyg.report.document import Block
from phyg.report.panels import Panel

if TYPE_CHECKING:
    from phyg.acquisition.live.capture import Snapshot
    from phyg.acquisition.live.tally import Running

SoFar = tuple[Measurement[Any], Highlights]


class Strength(IntEnum):
    """A stronger sign in some data overrules a weaker one."""

    AT_REST = 1  # a phone rests before and after any experiment
    SPOILT = 2  # perhaps an attempt that went wrong
    TURNED = 3  # a brisk turn can be weightless for a moment, like a throw
    MOTION = 4


@dataclass(frozen=True)
class Sign:
    """What a method has `seen` in some data. If it is not `certain`, the user must choose."""

    seen: str
    strength: Strength = Strength.MOTION
    certain: bool = True


@dataclass(frozen=True)
class Step:
    """What a user with a live phone should do now."""

    instruction: str
    brief: str  # fits beside a name on the board
    drawing: str  # the method whose drawing shows it
    progress: float | None = None  # from 0 to 1, if the step has an end
    done: bool = False


@dataclass(frozen=True, kw_only=True)
class Presentation(Generic[Details]):
    """How a method's measurements are shown. A `Result` adds what all of them show.

    Without `working`, a report has the budget alone, and without `panels`, so has the figure.
    """

    title: str
    components: Mapping[str, str]  # the name of each row of the budget
    advice: Callable[[Budget], str] | None = None  # the phrase that says what limits a result
    notices: Mapping[str, str] = field(default_factory=dict)  # the sentence for each warning
    findings: Callable[[Measurement[Details]], list[Block]] | None = None  # within the summary
    summary: Callable[[Measurement[Details]], list[Block]] | None = None  # instead of the usual
    # One sentence that says why the full answer differs from the textbook's.
    difference: Callable[[Measurement[Details]], str] | None = None
    # A report's first pages: the data as they were taken, and the working of the textbook's answer.
    observations: Callable[[Measurement[Details]], list[Block]] | None = None
    textbook: Callable[[Measurement[Details]], list[Block]] | None = None
    # Its appendix: the way from the data to the full value, and how each row's u was found.
    working: Callable[[Measurement[Details]], list[Block]] | None = None
    terms: Callable[[Measurement[Details]], Mapping[str, list[Block]]] | None = None
    data: Callable[[Measurement[Details]], dict[str, Any]] | None = None  # its own keys of JSON
    panels: Callable[[Measurement[Details]], list[Panel]] | None = None  # the main one first
    highlights: Callable[[Measurement[Details]], Highlights] | None = None


@dataclass(frozen=True)
class Procedure(Generic[Details]):
    """How a method measures, shows its result, knows its data, and guides a live phone."""

    measure: Callable[[Sequence[Data], Given], Measurement[Details]]
    presentation: Presentation[Details]
    sign: Callable[[Motion], Sign | None] | None = None
    # For several files that each show a phone at rest.
    sign_together: Callable[[Sequence[Motion]], Sign | None] | None = None
    # From the capture, what has been made of it so far, and the options.
    next_step: "Callable[[Snapshot, Highlights | None, Given], Step] | None" = None
    # Brings a result up to date from running figures, or gives None if they do not fit it.
    update: "Callable[[SoFar, Running, Given], SoFar | None] | None" = None
