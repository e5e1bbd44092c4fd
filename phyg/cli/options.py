"""Options that several of the lab's commands share."""

from dataclasses import dataclass
from typing import Any

from phyg.cli.declaring import Group, option
from phyg.errors import UsageError

REFERENCE = option("--reference VALUE", 'Compare with this, as 9.81 or "9.81 +- 0.01 m/s^2".')
_TRIALS, _MOST_TRIALS = 1_000_000, 10_000_000


@dataclass(frozen=True)
class MonteCarloOptions(Group):
    monte_carlo: bool = option("--monte-carlo", "Check the result by the Monte Carlo method.")
    trials: float | None = option("--trials N", "Monte Carlo trials. Default: a million.")
    seed: int | None = option("--seed N", "Monte Carlo seed. Default: 0.")

    def arguments(self) -> dict[str, Any]:
        trials = self.trials
        if trials is not None and not (trials.is_integer() and 0 < trials <= _MOST_TRIALS):
            raise UsageError(
                "trials",
                "--trials takes a whole number up to {most}, not {trials:g}. Try 1000000.",
                most=_MOST_TRIALS,
                trials=trials,
            )
        if self.monte_carlo or trials is not None or self.seed is not None:
            return {"trials": int(trials or _TRIALS), "seed": self.seed or 0}
        return {}
