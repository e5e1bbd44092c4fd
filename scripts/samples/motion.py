"""The simulated pendulum, drop and table of swings, which are also the app's examples."""

from pathlib import Path

from phyg.simulation.examples import example

_FILES = {
    "pendulum": "simulated-pendulum.csv",
    "drop": "simulated-drop.csv",
    "table": "tables/simulated-swings.csv",
}


def write(folder: Path) -> None:
    (folder / "tables").mkdir(exist_ok=True)
    for name, file in _FILES.items():
        (folder / file).write_bytes(example(name).encode())
