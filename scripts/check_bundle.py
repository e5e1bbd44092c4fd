"""Unpack the zip that scripts/bundle.py built for this system, and use it with no Python in reach.

python scripts/check_bundle.py [ZIP]
"""

import os
import sys
import tempfile
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import tour
from bundling.contents import own_files, zip_path
from environment import ROOT

_FOLDER = "Laboratorio di fisica è"  # with spaces and an accent
_LARGEST_WINDOWS_ZIP = 120e6  # bytes
_MAIN_LICENCES = ("phyg", "cpython", "numpy", "scipy", "matplotlib", "plotly", "pyinstaller")


def _unpack(path: Path, folder: Path) -> Path:
    """zipfile does not restore the right to execute, as a file manager would."""
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            Path(archive.extract(member, folder)).chmod(member.external_attr >> 16 & 0o777)
    return folder / "phyg"


def _variables_without_python(home: Path) -> dict[str, str]:
    """The path holds nothing, and what would go in the user's home goes in the scratch folder."""
    variables = {
        name: value for name, value in tour.clean_variables().items() if not name.startswith("XDG_")
    }
    return variables | {"PATH": str(home), "HOME": str(home), "USERPROFILE": str(home)}


def _check_contents(bundle: Path) -> None:
    for file in own_files():
        path = file.relative_to(ROOT)
        tour.expect((bundle / "_internal" / path).is_file(), f"{path} is not in the bundle.")
    index = (bundle / "licences" / "index.txt").read_text(encoding="utf-8")
    tour.expect("No licence text" not in index, index.splitlines()[-1])
    licensed = {text.parent.name.split("-")[0].lower() for text in bundle.glob("licences/*/*")}
    for name in _MAIN_LICENCES:
        tour.expect(name in licensed, f"The licence of {name} is missing.")
    print("ok: Its files and licences.", flush=True)


def _check_double_click(phyg: tour.Installed) -> None:
    """No arguments. A stand-in for the browser writes down the address that it is given."""
    if os.name == "nt":
        browser, script = phyg.folder / "browser.bat", "@echo %1>opened.txt\n"
    else:
        browser, script = phyg.folder / "browser", '#!/bin/sh\necho "$1" >opened.txt\n'
    browser.write_text(script, encoding="ascii")
    browser.chmod(0o755)
    opened, work = phyg.folder / "opened.txt", phyg.folder / "double click"
    settings = {"BROWSER": str(browser), "PHYG_FOLDER": str(work), "PHYG_HOST": tour.LOOPBACK}
    with replace(phyg, variables={**phyg.variables, **settings}).started([]) as url:
        tour.expect(b"<html" in tour.fetch(url), "A double click did not open the app.")
        tour.expect(work.is_dir(), "The app did not use PHYG_FOLDER.")
        for _ in range(tour.PATIENCE):
            if opened.exists() and url in opened.read_text(encoding="ascii"):
                print("ok: A double click opens the app in the browser.", flush=True)
                return
            time.sleep(1)
    sys.exit("FAILED: A double click did not open the browser.")


def main() -> None:
    path = Path(sys.argv[1]) if sys.argv[1:] else zip_path()
    if not zipfile.is_zipfile(path):
        sys.exit(f"There is no zip at {path}. Build one with: python scripts/bundle.py")
    size = path.stat().st_size
    if os.name == "nt":
        tour.expect(size < _LARGEST_WINDOWS_ZIP, f"The zip has grown to {size / 1e6:.0f} MB.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        bundle = _unpack(path, Path(name, _FOLDER))
        (work := Path(name, _FOLDER, "work")).mkdir()
        program = bundle / ("phyg.exe" if os.name == "nt" else "phyg")
        phyg = tour.Installed(program, work, _variables_without_python(work))
        _check_contents(bundle)
        tour.take(phyg)
        _check_double_click(phyg)
    print(f"The bundle works: {path.name}, {size / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()
