"""What goes into the bundle beyond the imports that PyInstaller finds. Rules, not lists."""

import platform
import runpy
from importlib.metadata import distribution
from pathlib import Path

from environment import ROOT

PACKAGE = ROOT / "phyg"

LEFT_OUT = (
    "plotly",  # only its script is used
    "readline",  # its licence is the GPL, and phyg has no prompt
    # Libraries import these only in their own tests, build tools and optional formats.
    "setuptools",
    "pkg_resources",
    "pip",
    "PIL.AvifImagePlugin",
    "PIL._avif",
)

# phyg names a file's format, and matplotlib then imports its backend. TkAgg is for --show.
MATPLOTLIB_BACKENDS = ["Agg", "SVG", "PDF", "TkAgg"]


def zip_path() -> Path:
    version = runpy.run_path(str(PACKAGE / "version.py"))["__version__"]
    system = platform.system().replace("Darwin", "macOS")
    return ROOT / "dist" / f"phyg-{version}-{system}-{platform.machine()}.zip".lower()


def modules() -> list[str]:
    """All of phyg, because methods and commands are imported by their names."""
    paths = (file.relative_to(ROOT).with_suffix("") for file in PACKAGE.rglob("*.py"))
    return sorted(".".join(path.parts).removesuffix(".__init__") for path in paths)


def own_files() -> list[Path]:
    """Whatever in phyg is not code: pages, scripts, drawings and languages."""
    files = (file for file in PACKAGE.rglob("*") if file.is_file())
    return sorted(file for file in files if file.suffix not in (".py", ".pyc"))


def data_files() -> list[tuple[str, str]]:
    """Each file, and its folder in the bundle."""
    script = Path("plotly", "package_data", "plotly.min.js")
    return [
        *((str(file), str(file.parent.relative_to(ROOT))) for file in own_files()),
        (str(distribution("plotly").locate_file(script)), str(script.parent)),
    ]
