"""Finds the package that each bundled file came from, and copies that package's licence."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from environment import ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_BASE = Path(sys.base_prefix)
_REAL_BASE = _BASE.resolve()


@dataclass(frozen=True)
class Package:
    """Something that was installed, with its files and the texts of its licence."""

    name: str
    terms: str  # the licence's name, if the package states it
    texts: list[Path]
    files: set[Path]


def write(folder: Path, sources: Iterable[Path]) -> None:
    """A folder for each package that gave a file, and an index of them."""
    left = {Path(os.path.normpath(source.absolute())) for source in sources}
    used = [Package("phyg", "MIT", [ROOT / "LICENSE"], set())]
    for package in [*_from_pip(), *_from_conda(), *_from_debian(left)]:
        if package.files & left:
            used.append(package)
            left -= package.files
    used.append(_python())

    index = ["This bundle holds the following. Their licences are in the folders beside this.", ""]
    for package in sorted(used, key=lambda package: package.name.lower()):
        (place := folder / package.name).mkdir(parents=True, exist_ok=True)
        for number, text in enumerate(package.texts, start=1):
            shutil.copyfile(text, place / f"{number}-{text.name}")
        index.append(f"{package.name}  {package.terms}".strip())
    # What is in the public domain, such as SQLite, may have a name for that and no text.
    unknown = [package.name for package in used if not (package.texts or package.terms)]
    unknown += sorted(file.name for file in left if not _is_ours_or_pythons(file))
    if unknown:
        index += ["", warning := f"No licence text was found for: {', '.join(unknown)}"]
        print(f"{warning}. Add it before you pass the bundle on.", file=sys.stderr)
    (folder / "index.txt").write_text("\n".join(index) + "\n", encoding="utf-8")


def _from_pip() -> Iterator[Package]:
    """PyInstaller counts too: its loader is the program that starts."""
    for one in metadata.distributions():
        files = [Path(os.path.normpath(str(file.locate()))) for file in one.files or ()]
        texts = [file for file in files if _is_licence(file)]
        terms = one.metadata.get_all("License-Expression") or one.metadata.get_all("License")
        name = terms[0] if terms and "\n" not in terms[0] else ""
        yield Package(f"{one.name}-{one.version}", name, texts, set(files))


def _from_conda() -> Iterator[Package]:
    for record in _BASE.glob("conda-meta/*.json"):
        one = json.loads(record.read_text(encoding="utf-8"))
        unpacked = Path(one.get("extracted_package_dir") or _BASE, "info", "licenses")
        texts = [file for file in unpacked.rglob("*") if file.is_file()]
        files = {_BASE / file for file in one["files"]}
        yield Package(f"{one['name']}-{one['version']}", one.get("license", ""), texts, files)


def _from_debian(wanted: Collection[Path]) -> Iterator[Package]:
    """On Linux, Python uses the system's libraries for zip files, TLS and the like."""
    if not shutil.which("dpkg-query"):
        return
    paths = (file for file in wanted if not file.is_relative_to(ROOT))
    names = {name: file for file in paths for name in _debian_names(file)}
    search = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    owned: dict[str, set[Path]] = {}
    for owner, name in re.findall(r"^([\w.+-]+)\S*: (/.*)$", search.stdout, re.MULTILINE):
        if name in names:
            owned.setdefault(owner, set()).add(names[name])
    for owner, files in owned.items():
        texts = list(Path("/usr/share/doc", owner).glob("copyright"))
        words = " ".join(text.read_text(encoding="utf-8", errors="replace") for text in texts)
        cited = map(Path, sorted(set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", words))))
        yield Package(owner, "", [*texts, *filter(Path.is_file, cited)], files)


def _debian_names(file: Path) -> set[str]:
    """/lib is a link to /usr/lib, and a package may list its file under either."""
    short = {str(one).removeprefix("/usr") for one in (file, file.resolve())}
    return short | {f"/usr{name}" for name in short}


def _python() -> Package:
    """On Windows its licence file also covers the libraries that come with it."""
    homes = (_BASE, Path(sysconfig.get_path("stdlib")))
    texts = [text for home in homes for text in home.glob("LICENSE*.txt")]
    return Package(f"CPython-{platform.python_version()}", "PSF-2.0", texts, set())


def _is_ours_or_pythons(file: Path) -> bool:
    return any(file.is_relative_to(home) for home in (ROOT, _BASE, _REAL_BASE))


def _is_licence(file: Path) -> bool:
    named = _LICENCE_FILE.search(file.name) or "licenses" in file.parts
    return bool(named) and file.suffix not in (".py", ".pyc") and file.is_file()
