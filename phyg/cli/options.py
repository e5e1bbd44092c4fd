"""Options that several of the lab's commands share."""

from dataclasses import dataclass

from phyg.cli.declaring import Group, option

REFERENCE = option("--reference VALUE", 'Compare with this, as 9.81 or "9.81 +- 0.01 m/s^2".')


@dataclass(frozen=True)
class MonteCarloOptions(Group):
    monte_carlo: bool = option("--monte-carlo", "Check the result by the Monte Carlo method.")
    trials: float | None = option("--trials N", "Monte Carlo trials. Default: a million.")
    seed: int | None = option("--seed N", "Monte Carlo seed. Default: 0.")
