"""Time phyg beside its baselines. Run it in the environment that scripts/check.py makes.

python scripts/benchmark.py [analyze] [app] [live] [gum] [classroom]
"""

import os
import platform
import sys
from importlib import import_module

SUITES = ("analyze", "app", "live", "gum", "classroom")

if __name__ == "__main__":
    chosen = sys.argv[1:] or SUITES
    if not set(chosen) <= set(SUITES):
        sys.exit(__doc__)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}")
    for suite in chosen:
        print(f"\n== {suite}", flush=True)
        import_module(f"benchmarks.{suite}").run()
