"""Which recordings and saved results a path leads to, and what to call each."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from phyg.acquisition import limits
from phyg.acquisition.apps import sensor_logger
from phyg.acquisition.apps.headers import is_foreign, sensor_named
from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.sources import name_of
from phyg.acquisition.stored.app_folder import is_app_folder, results_kept
from phyg.acquisition.stored.class_index import INDEX, read_index
from phyg.acquisition.stored.results import is_json
from phyg.acquisition.tables.text import Member
from phyg.errors import InputError

_DEEPEST = 4  # levels of folders
_NOT_DATA = re.compile(
    r"[.~].*|meta|__MACOSX|__pycache__|thumbs\.db|desktop\.ini"
    r"|.*\.(png|jpe?g|heic|gif|svg|pdf|html?|md|tex|docx?|odt|pptx?|py|ipynb|mp4|mov|meta)",
    re.IGNORECASE,
)
_MAIN_SETS = ("Raw Data", "Accelerometer")
_OTHER_SETS = ("Pressure", "Light", "Proximity", "Temperature", "Humidity")


@dataclass(frozen=True)
class Found:
    """Something to read, or a folder that could not be looked into, with the `error`.

    An entry of a class has its `round`, that round's `method`, its `data` and its `options`.
    """

    name: str
    path: Path
    simulated: bool = False
    error: InputError | None = None
    round: int | None = None
    method: str = ""
    data: Sequence[WatchedFile] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    ruling: str | None = None  # the teacher's, in a class


def find_inputs(path: Path) -> list[Found]:
    """A file or an unpacked export is one find; any other folder gives all that it holds."""
    try:
        if path.name == INDEX and read_index(path.parent) is not None:
            path = path.parent
        if not path.is_dir():
            return [Found(path.stem or str(path), path)]
        found = list(_walk(path, "", _DEEPEST))
    except InputError as error:
        return [Found(name_of(path), path, error=error)]
    except OSError:
        return [Found(name_of(path), path)]  # reading it will say why not
    if not found:
        nothing = InputError(
            "not_a_recording",
            "The folder {path} does not contain any recording or saved result. Check its name.",
            path=str(path),
        )
        return [Found(name_of(path), path, error=nothing)]
    return [item if item.name else replace(item, name=name_of(path)) for item in found]


def _walk(folder: Path, prefix: str, depth: int) -> Iterator[Found]:
    """Names are paths from the first folder; a folder with one find gives it its own name."""
    if (index := read_index(folder)) is not None:
        for number, method in enumerate(index.rounds, start=1):
            for entry in index.listings:
                if (attempt := entry.counted(number)) and not entry.removed:
                    data, options = attempt.data_in(folder), attempt.options_in(folder)
                    found = Found(entry.name, data[0].path, entry.simulated)
                    found = replace(found, ruling=entry.rulings.get(number))
                    yield replace(found, round=number, method=method, data=data, options=options)
        return
    if is_app_folder(folder):
        yield from (Found(name, path, error=error) for name, path, error in results_kept(folder))
        return
    children = sorted(
        (child for child in folder.iterdir() if not _NOT_DATA.fullmatch(child.name)),
        key=_in_natural_order,
    )
    if len(children) > limits.MAX_MEMBERS or depth == 0:
        raise InputError(
            "too_large",
            "The folder {path} contains too many files, or too many levels of folders. Put the "
            "recordings in a separate folder.",
            path=str(folder),
        )
    if is_export(folder, children):
        yield Found(prefix, folder)
        return
    for child in children:
        name = child.name if child.is_dir() else child.stem
        name = prefix if prefix and len(children) == 1 else f"{prefix}/{name}".lstrip("/")
        try:
            yield from _walk(child, name, depth - 1) if child.is_dir() else [Found(name, child)]
        except InputError as error:
            yield Found(name, child, error=error)
        except OSError:
            yield Found(name, child)


def is_export(folder: Path, children: Sequence[Path]) -> bool:
    """Whether the files are the sensors of one run, of phyphox or of Sensor Logger."""
    if (folder / "experiment.phyphox").is_file() and (folder / "data").is_dir():
        return True
    logged = folder / sensor_logger.METADATA
    if logged.is_file() and sensor_logger.facts_in(Member.on_disk(logged)):
        return True
    if any(child.suffix.lower() != ".csv" or is_json(child) for child in children):
        return False
    stems = [child.stem for child in children]
    others = [s for s in stems if sensor_named(s) or is_foreign(s) or s in _OTHER_SETS]
    return sum(stem in _MAIN_SETS for stem in stems) == 1 and len(others) == len(stems) - 1


def _in_natural_order(path: Path) -> list[str]:
    """phone-2 before phone-10."""
    parts = re.split(r"(\d+)", path.name.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts]
