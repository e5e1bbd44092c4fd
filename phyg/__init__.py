"""Measure g with a phone running phyphox, and say how well.

The public API is what `__all__` names here and in `phyg.gum`. Everything else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from phyg.version import __version__ as __version__

# Names are imported on first use, so that `phyg --help` loads no scientific library.
_HOMES = {
    "Calibration": "methods.calibration.procedure",
    "Comparison": "methods.consensus.comparison",
    "InputError": "errors",
    "Phone": "acquisition.live.phone",
    "PhygError": "errors",
    "Recording": "acquisition.recording",
    "Result": "methods.core.result",
    "UsageError": "errors",
    "analyze": "methods.still.procedure",
    "calc": "lab.budget",
    "calibrate": "methods.calibration.procedure",
    "capture": "acquisition.live.running",
    "compare": "methods.consensus",
    "drop": "methods.drop.procedure",
    "fit": "lab.fit",
    "pendulum": "methods.pendulum.procedure",
    "poses": "methods.poses.procedure",
    "read": "acquisition.files",
    "stats": "lab.stats",
}

if TYPE_CHECKING:
    from phyg import gum as gum
    from phyg.acquisition.files import read as read
    from phyg.acquisition.live.phone import Phone as Phone
    from phyg.acquisition.live.running import capture as capture
    from phyg.acquisition.recording import Recording as Recording
    from phyg.errors import InputError as InputError
    from phyg.errors import PhygError as PhygError
    from phyg.errors import UsageError as UsageError
    from phyg.lab.budget import calc as calc
    from phyg.lab.fit import fit as fit
    from phyg.lab.stats import stats as stats
    from phyg.methods.calibration.procedure import Calibration as Calibration
    from phyg.methods.calibration.procedure import calibrate as calibrate
    from phyg.methods.consensus import compare as compare
    from phyg.methods.consensus.comparison import Comparison as Comparison
    from phyg.methods.core.result import Result as Result
    from phyg.methods.drop.procedure import drop as drop
    from phyg.methods.pendulum.procedure import pendulum as pendulum
    from phyg.methods.poses.procedure import poses as poses
    from phyg.methods.still.procedure import analyze as analyze
else:
    __all__ = sorted([*_HOMES, "gum"])

    def __getattr__(name: str) -> object:
        if name == "gum":
            return import_module("phyg.gum")
        if name not in _HOMES:
            raise AttributeError(f"module 'phyg' has no attribute {name!r}")
        return getattr(import_module(f"phyg.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
