"""Run PyInstaller, and pack its folder as a zip."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

from environment import ROOT

from bundling.contents import zip_path

_HERE = Path(__file__).parent
_WORK = ROOT / "build" / "bundle"


def _pack(folder: Path, path: Path) -> None:
    """Links become copies, because a USB stick cannot hold links."""
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for parent, _, names in os.walk(folder, followlinks=True):
            for file in sorted(Path(parent, name) for name in names):
                archive.write(file, file.relative_to(folder.parent))


def main() -> None:
    import PyInstaller.__main__
    from PyInstaller.exceptions import PythonLibraryNotFoundError

    print("Building the bundle. This takes a few minutes.", flush=True)
    zip_path().unlink(missing_ok=True)  # so that an old one is never taken for the new one
    places = ["--workpath", str(_WORK / "work"), "--distpath", str(_WORK)]
    try:
        PyInstaller.__main__.run(
            [str(_HERE / "phyg.spec"), "--clean", "--noconfirm", "--log-level=WARN", *places]
        )
    except PythonLibraryNotFoundError:
        sys.exit(
            "This Python has no shared library, which the bundle must carry. On Debian, install "
            "libpython3-dev. Or delete .venv-bundle, and use another Python."
        )
    shutil.copy(_HERE / "README.txt", _WORK / "phyg")
    _pack(_WORK / "phyg", zip_path())
    print(f"{zip_path()}: {zip_path().stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
