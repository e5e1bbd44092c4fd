"""What makes the command start and end sooner. Only a process that is phyg's own may do this."""

import atexit
import gc
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

_OBJECTS_BETWEEN_SWEEPS = 200_000  # Python's 700 spends a sixth of the start-up on sweeps
_TOOLS_OF_NUMPY = ("f2py", "testing")  # a Fortran wrapper and helpers for tests


def sweep_seldom() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    atexit.register(gc.freeze)  # a last sweep would only delay the end


def defer_tools_of_numpy() -> None:
    """scipy copies every name of numpy, which imports these tools: a sixth of a short analysis.

    Now each is loaded only if something uses it.
    """
    import numpy

    for name in _TOOLS_OF_NUMPY:
        if f"numpy.{name}" in sys.modules:
            continue
        if (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
