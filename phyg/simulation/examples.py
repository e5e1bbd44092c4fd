"""A simulated example of each method, where g is that of latitude 45°."""

from dataclasses import replace

import numpy as np

from phyg.simulation.drop import SimulatedDrop, simulate_drop
from phyg.simulation.export import to_csv
from phyg.simulation.pendulum import SimulatedPendulum, simulate_count, simulate_pendulum
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

TRUE_G = 9.8062  # m/s²
PENDULUM = SimulatedPendulum(
    length=1.0, gyration=0.048, hinge=0.07, amplitude=12, twist=0.05, orientation=(1.5, 0.1, -0.1)
)
GYROSCOPE = SimulatedSensor(
    rate_hz=50, noise=0.004, offset=(0.003, -0.002, 0.001), gain=(1.01, 0.995, 1.005), step=0.001
)
DROP = SimulatedDrop(height=1.2, hold=1.2, contact=0.07, orientation=(0.1, -0.05, 0))
ACCELEROMETER = SimulatedSensor(
    rate_hz=200, noise=0.02, offset=(0.03, -0.05, 0.06), gain=(1.001, 0.998, 1.002)
)
# What a user would have measured with a tape, or counted.
OPTIONS: dict[str, dict[str, float]] = {
    "still": {},
    "poses": {},
    "pendulum": {"length": PENDULUM.length, "length_u": 0.002},
    "drop": {"height": DROP.height, "height_u": 0.005},
    "table": {"swings": 10, "amplitude": 8},
}


def example(name: str) -> str:
    """As a CSV file. `name` is a key of OPTIONS."""
    if name == "table":
        return _table_of_swings()
    if name == "pendulum":
        return to_csv(simulate_pendulum(PENDULUM, GYROSCOPE, 40, TRUE_G, seed=1))
    if name == "drop":
        return to_csv(simulate_drop(DROP, ACCELEROMETER, TRUE_G, seed=1))
    if name == "poses":
        return to_csv(simulate_poses(ACCELEROMETER, TRUE_G, FACES[:2], seconds=10))
    return to_csv(simulate_rest(ACCELEROMETER, 30, TRUE_G, taps=(0.2, 17.0)))


def _table_of_swings() -> str:
    """Ten swings of a small ball from 8°, timed by hand three times at each of five lengths."""
    rng = np.random.default_rng(1)
    ball = SimulatedPendulum(
        gyration=0.008, amplitude=8, mass=0.064, string_density=5e-5, displaced=1e-5, carried=1e-5
    )
    lines = ["# Simulated: the time of ten swings", "L (cm),t1 (s),t2 (s),t3 (s)"]
    for length in (0.5, 0.75, 1.0, 1.25, 1.5):
        times = rng.normal(simulate_count(replace(ball, length=length), 10, TRUE_G), 0.07, 3)
        lines.append(",".join([f"{100 * length:.1f}", *(f"{time:.2f}" for time in times)]))
    return "\n".join(lines) + "\n"
