"""Opens whatever a path leads to, judging by content and never by name."""

import hashlib
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import takewhile
from pathlib import Path, PurePosixPath

from phyg.acquisition import limits, refusals
from phyg.acquisition.apps import sensor_logger
from phyg.acquisition.apps.capture_notes import capture_metadata
from phyg.acquisition.apps.phyphox_metadata import Metadata, metadata_from, rows_of
from phyg.acquisition.apps.phyphox_state import open_xml_state, open_zipped_state
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.delimited import grid_of, read_delimited
from phyg.acquisition.tables.names import sheet_named
from phyg.acquisition.tables.table import Progress, Sheet, Table
from phyg.acquisition.tables.text import Member, encoding_of
from phyg.acquisition.tables.workbook import check_ods, check_xlsx, open_workbook
from phyg.errors import InputError

PathLike = str | os.PathLike[str]
Contents = tuple[list[Sheet], Metadata]

_ZIP = b"PK"
_XLS = bytes.fromhex("d0cf11e0")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_NO_TABLE = ("not_a_recording", "no_samples", "no_rows")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)


def name_of(path: Path) -> str:
    return path.resolve().name or str(path) if path.name in ("", "..") else path.name


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def read_tables(path: PathLike, choices: Choices = NO_CHOICES) -> dict[str, Table]:
    """Every table of numbers in a file or folder, by the name of its sheet or file."""
    source = name_of(Path(path))
    with opened(Path(path)) as (sheets, _):
        tables, errors = load_each(chosen_sheets(source, sheets, choices), choices)
    faults = [error for error in errors if error.code not in _NO_TABLE]
    if faults or not tables:
        raise next(iter(faults or errors), refusals.not_a_table(source))
    return tables


def load_each(
    sheets: Sequence[Sheet], choices: Choices
) -> tuple[dict[str, Table], list[InputError]]:
    """The tables by their names, and why the other sheets give none."""
    tables, errors = {}, []
    for sheet in sheets:
        try:
            tables[sheet.name] = sheet.load(choices)
        except InputError as error:
            errors.append(error)
    return tables, errors


def chosen_sheets(source: str, sheets: Sequence[Sheet], choices: Choices) -> list[Sheet]:
    if choices.sheet is None:
        return [sheet for sheet in sheets if not sheet.spare]
    name = sheet_named(source, [sheet.name for sheet in sheets], choices.sheet)
    return [sheet for sheet in sheets if sheet.name == name]


def table_name(path: Path, sheet: str) -> str | None:
    """A sheet's name, unless it only repeats that of the file."""
    return None if sheet == path.stem else sheet


@contextmanager
def opened(path: Path, progress: Progress | None = None) -> Iterator[Contents]:
    """The sheets and metadata at a path. Sheets can be loaded until the block ends."""
    try:
        with ExitStack() as stack:
            yield _contents(path, stack, progress)
    except _ZIP_FAULTS as error:
        raise refusals.corrupt(name_of(path)) from error
    except (FileNotFoundError, NotADirectoryError) as error:
        raise InputError(
            "not_found",
            "There is no file or folder {path}. Check the name, and put it in quotes if it "
            "has spaces.",
            path=str(path),
        ) from error
    except OSError as error:
        raise InputError(
            "unreadable",
            "{path} cannot be read ({reason}). Close any program that has it open, or copy it "
            "to a folder of your own.",
            path=str(path),
            reason=error.strerror or str(error),
        ) from error


def _contents(path: Path, stack: ExitStack, progress: Progress | None) -> Contents:
    if path.is_dir():
        sheets, metadata = _unpacked(_folder_members(path), name_of(path), progress)
        captured = capture_metadata(Member.on_disk(sheets[0].path)) if len(sheets) == 1 else None
        return sheets, captured or metadata
    member = Member.on_disk(path)
    if not path.is_file():
        raise refusals.not_a_table(path.name)
    limits.check_size(path.name, member.size)
    head = member.head()
    if head.startswith(_XLS):
        return _workbook(path)
    if head.startswith(_ZIP) and head[2:4] in (b"\3\4", b"\5\6"):
        archive = stack.enter_context(zipfile.ZipFile(path))
        members = _zip_members(archive, path)
        if {"mimetype", "content.xml"} <= members.keys():
            check_ods(path.name, archive)
            return _workbook(path)
        if "[Content_Types].xml" not in archive.namelist():
            return _unpacked(members, path.name, progress)
        check_xlsx(path.name, archive)
        return _workbook(path)
    text = head.decode(encoding_of(head), errors="replace")
    if text.lstrip().startswith("<"):
        if "<phyphox" not in text:
            raise refusals.not_a_table(path.name)
        return open_xml_state(member)
    sheet = _text_sheet(path.stem, member, progress)
    logged = path.with_name(sensor_logger.METADATA)
    if logged.is_file() and (facts := sensor_logger.facts_in(Member.on_disk(logged))):
        return sensor_logger.open_export([sheet], {sheet.name: member.size}, facts)
    return [sheet], capture_metadata(member) or _beside(path)


def _text_sheet(name: str, member: Member, progress: Progress | None) -> Sheet:
    load = partial(read_delimited, member, progress)
    return Sheet(name, load, member.path, partial(grid_of, member))


def _workbook(path: Path) -> Contents:
    sheets, (device, time) = open_workbook(path, aside=("Metadata Device", "Metadata Time"))
    return sheets, metadata_from(device, time)


def _beside(path: Path) -> Metadata:
    """The meta/ folder that lies next to a CSV from an unpacked export."""
    files = (path.parent / "meta" / name for name in ("device.csv", "time.csv"))
    device, time = (rows_of(Member.on_disk(f) if f.is_file() else None) for f in files)
    return metadata_from(device, time, beside=True)


def _check_count(source: str, members: int) -> None:
    if members > limits.MAX_MEMBERS:
        raise InputError(
            "too_large",
            "{source} contains more than {limit} files, so it is not one export. Give the file of "
            "the recording itself.",
            source=source,
            limit=limits.MAX_MEMBERS,
        )


def _folder_members(folder: Path) -> dict[str, Member]:
    found = sorted(f for pattern in ("*", "meta/*", "data/*") for f in folder.glob(pattern))
    _check_count(name_of(folder), len(found))
    return {f.relative_to(folder).as_posix(): Member.on_disk(f) for f in found if f.is_file()}


def _zip_members(archive: zipfile.ZipFile, path: Path) -> dict[str, Member]:
    """The files in a zip, named from the folder that holds them all.

    zipfile never unpacks more than an entry declares, so the declared sizes are a true bound.
    """
    entries = [
        entry
        for entry in archive.infolist()
        if entry.filename[-1:] not in ("", "/", "\\") and "__MACOSX" not in entry.filename
    ]
    _check_count(path.name, len(entries))
    limits.check_size(path.name, sum(entry.file_size for entry in entries))
    plain = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # others inflate without bound at a time
    if any(entry.flag_bits & 1 or entry.compress_type not in plain for entry in entries):
        raise refusals.corrupt(path.name)
    names = [entry.filename.replace("\\", "/") for entry in entries]
    levels = zip(*(name.split("/")[:-1] for name in names), strict=False)
    top = sum(len(level[0]) + 1 for level in takewhile(lambda level: len(set(level)) == 1, levels))
    return {
        name[top:]: Member(path.name, entry.file_size, partial(archive.open, entry), path)
        for name, entry in zip(names, entries, strict=True)
    }


def _unpacked(members: Mapping[str, Member], source: str, progress: Progress | None) -> Contents:
    device, time = (rows_of(members.get(f"meta/{name}.csv")) for name in ("device", "time"))
    on_disk = any(member.path.name != source for member in members.values())
    metadata = metadata_from(device, time, beside=on_disk)
    if {"experiment.phyphox", "data/index.csv"} <= members.keys():
        return open_zipped_state(members), metadata
    tables = {
        name: member
        for name, member in members.items()
        if "/" not in name and name.lower().endswith(_TEXT_SUFFIXES) and name[0] != "."
    }
    if not tables:
        raise InputError(
            "not_a_recording",
            "{source} is not a recording: it has no CSV file at its top level. If the export is "
            "inside it, give that file.",
            source=source,
        )
    limits.check_size(source, sum(member.size for member in tables.values()))
    sheets = [
        _text_sheet(PurePosixPath(name).stem, member, progress) for name, member in tables.items()
    ]
    if facts := sensor_logger.facts_in(members.get(sensor_logger.METADATA)):
        sizes = {PurePosixPath(name).stem: member.size for name, member in tables.items()}
        return sensor_logger.open_export(sheets, sizes, facts)
    return sheets, metadata
