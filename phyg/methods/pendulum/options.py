"""The options of a pendulum, and their limits."""

from collections.abc import Sequence
from dataclasses import dataclass

from phyg.methods.resting.checks import require_within
from phyg.methods.trials.inputs import Limits

LENGTHS: Limits = (0.03, 20, "m")
TIMES: Limits = (0.1, 10_000, "s")
AMPLITUDES: Limits = (0.1, 90, "°")
SWINGS: Limits = (0.5, 10_000, "")


@dataclass(frozen=True)
class PendulumOptions:
    """Those of `phyg.pendulum`, in SI units and degrees."""

    lengths: Sequence[float] = ()
    lengths_u: Sequence[float] = ()
    gyration: float | None = None
    amplitude: float | None = None
    mass: float | None = None
    string_mass: float | None = None
    ball: float | None = None
    times: Sequence[float] = ()
    time_u: float | None = None
    swings: float | None = None

    def __post_init__(self) -> None:
        for length in self.lengths:
            require_within("length", length, *LENGTHS)
        for u in self.lengths_u:
            require_within("length_u", u, 0, max(self.lengths, default=LENGTHS[1]) / 4, "m")
        for time in self.times:
            require_within("time", time, *TIMES)
        require_within("gyration", self.gyration, 0, 2, "m")
        require_within("amplitude", self.amplitude, *AMPLITUDES)
        require_within("mass", self.mass, 0.001, 50, "kg")
        require_within("string_mass", self.string_mass, 0, min(self.mass or 0.1, 1), "kg")
        require_within("ball", self.ball, 0.003, 0.4, "m")
        require_within("time_u", self.time_u, 0, 10, "s")
        require_within("swings", self.swings, *SWINGS)
