"""Build a zip of phyg that needs no Python, for the system that this runs on. It goes to dist/."""

import subprocess
import sys

from environment import ROOT, prepare

if __name__ == "__main__":
    python = prepare(".venv-bundle", "[bundle]")
    sys.exit(subprocess.call([python, "-m", "bundling.build"], cwd=ROOT / "scripts"))
