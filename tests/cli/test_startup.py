"""What the command does not load. Each test needs a process of its own."""

import subprocess
import sys
from pathlib import Path

SAMPLE = Path(__file__).parents[2] / "data" / "simulated-rest.csv"
LIST_MODULES = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from phyg.cli.app import main
main()
"""


def loaded_by(*arguments):
    command = [sys.executable, "-c", LIST_MODULES, *arguments]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())


def test_analyze_loads_no_other_model_and_no_tool_of_numpy():
    loaded = loaded_by("analyze", SAMPLE, "--json")
    models = {name for name in loaded if name.startswith("phyg.") and name.endswith(".model")}
    assert models == {"phyg.methods.still.model"}
    assert not [name for name in loaded if name.startswith(("numpy.f2py.", "numpy.testing."))]
    assert not loaded & {"pandas", "matplotlib", "scipy.fft"}


def test_help_loads_no_numpy():
    assert "numpy" not in loaded_by("analyze", "--help")


def test_a_deferred_tool_still_works():
    program = """
from phyg.cli.startup import defer_tools_of_numpy
defer_tools_of_numpy()
from numpy.testing import assert_equal
assert_equal(1, 2)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "Items are not equal" in done.stderr
