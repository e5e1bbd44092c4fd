"""The simulated recordings of a pendulum and of a drop."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from phyg.simulation.drop import SimulatedDrop, simulate_drop
from phyg.simulation.export import to_csv
from phyg.simulation.pendulum import SimulatedPendulum, simulate_count, simulate_pendulum
from phyg.simulation.sensor import SimulatedSensor

TRUE_G = 9.8062  # m/s², as at latitude 45°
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


def write(folder: Path) -> None:
    swing = simulate_pendulum(PENDULUM, GYROSCOPE, 40, TRUE_G, seed=1)
    fall = simulate_drop(DROP, ACCELEROMETER, TRUE_G, seed=1)
    (folder / "simulated-pendulum.csv").write_bytes(to_csv(swing).encode())
    (folder / "simulated-drop.csv").write_bytes(to_csv(fall).encode())
    (folder / "tables").mkdir(exist_ok=True)
    (folder / "tables/simulated-swings.csv").write_bytes(_table_of_swings().encode())
