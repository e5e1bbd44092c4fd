"""Bytes to text, in whichever encoding a file was saved."""

import codecs
import io
from collections.abc import Callable, Generator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from phyg.acquisition import limits, refusals

_BLOCK = 4_000_000  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Member:
    """A file, alone or in a zip or folder. `path` is what holds it on disk."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    path: Path

    @classmethod
    def on_disk(cls, path: Path) -> "Member":
        return cls(path.name, path.stat().st_size, lambda: path.open("rb"), path)

    def head(self, size: int = 65_536) -> bytes:
        with self.open() as stream:
            return stream.read(size)


def encoding_of(head: bytes) -> str:
    """The encoding that a file's first bytes show.

    Legacy code pages cannot be told apart, and need not be: they agree on digits and signs.
    """
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if 4 * head.count(0) > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def blocks_of_lines(member: Member) -> Generator[tuple[str, float], None, None]:
    """The text in blocks of whole lines, each with the fraction of the file read so far."""
    decoder = codecs.getincrementaldecoder(encoding_of(member.head()))(errors="replace")
    lines = io.IncrementalNewlineDecoder(decoder, translate=True)
    unfinished = ""
    with member.open() as stream:
        while data := stream.read(_BLOCK):
            text = unfinished + lines.decode(data, final=stream.tell() >= member.size)
            end = text.rfind("\n") + 1 if stream.tell() < member.size else len(text)
            if len(text) - text.rfind("\n") > limits.MAX_LINE:
                raise refusals.not_a_table(member.name)
            unfinished = text[end:]
            if end:
                yield text[:end], stream.tell() / max(member.size, 1)
