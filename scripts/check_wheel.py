"""Build the wheel, install it in a new environment, and use it far from the checkout."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import tour
from environment import ROOT


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        tools = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        pip = [str(tools / "python"), "-m", "pip", "--quiet", "--disable-pip-version-check"]
        subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        subprocess.run([*pip, "install", *folder.glob("phyg-*.whl")], check=True)
        tour.take(tour.Installed(tools / "phyg", folder, tour.clean_variables()))
    print("The wheel works.")


if __name__ == "__main__":
    main()
