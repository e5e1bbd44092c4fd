"""Blocks as text, for a terminal, a pipe, or a console that knows only a legacy code page."""

import codecs
import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import TextIO

from phyg.report.document import Block, Heading, Paragraph, Sketch, Table

_WIDTH = 80
_SKETCH_ROWS = 2
_GLOSS_COLUMN = 35  # wide enough for a mean with five decimals, its u and its unit
# No line ends between a number and the word after it, nor beside a ± or before a value.
_BINDING_SPACE = re.compile(
    r"(?<=[\d⁰¹²³⁴⁵⁶⁷⁸⁹]) (?=[^\d\s])|(?<=\d\)) "  # 9.8 m/s², and (9.8 ± 0.1) m/s²
    r"|(?<=±) |(?<=\+/-) "
    r"| (?== [-+(]?\d)|(?<==) (?=[-+(]?\d)"  # z = 6.6
)
_BOUND = "\0"  # stands for such a space while wrapping; printable text has none
STYLES = {"result": "bold green", "warning": "yellow", "note": "dim", "heading": "bold"}
_STAND_INS = {
    **{"±": "+/-", "√": "sqrt", "∞": "inf", "−": "-", "–": "-", "…": "..."},
    **{"·": "*", "×": "x", "≈": "~", "≤": "<=", "≥": ">=", "°": " deg", "─": "-", "→": "->"},
    **{"⊥": "_perp", "½": "1/2", "µ": "u", "’": "'", "«": '"', "»": '"', "Ω": "ohm"},
}


def printable(text: str) -> str:
    """Text without control characters, which a terminal would obey instead of showing."""
    hidden = ("Cc", "Cs", "Zl", "Zp")
    return "".join(
        "?" if unicodedata.category(c) in hidden or "\u202a" <= c <= "\u202e" else c
        for c in text.replace("\t", " ").replace("\n", " ")
    )


def for_encoding(text: str, encoding: str) -> str:
    """The text with a stand-in for each character that the encoding lacks: ν becomes nu."""
    text = printable(text)
    if text.isascii() or codecs.lookup(encoding).name.startswith("utf"):
        return text
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: _power(power[0], encoding), text)
    return "".join(c if c.encode(encoding, "ignore") else _stand_in(c) for c in text)


def _power(superscripts: str, encoding: str) -> str:
    if all(c.encode(encoding, "ignore") for c in superscripts):
        return superscripts
    return "^" + unicodedata.normalize("NFKD", superscripts)


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if character not in _STAND_INS and name.startswith("GREEK"):
        return name.split()[-1].lower()
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character, bare or "?")


def to_text(blocks: Iterable[Block], width: int = _WIDTH, encoding: str = "utf-8") -> str:
    return "\n".join(line for line, _ in _lines(blocks, width, encoding))


def show(blocks: Iterable[Block], stream: TextIO) -> None:
    """Print blocks, in colour if the stream is a terminal."""
    encoding = stream.encoding or "utf-8"
    if not stream.isatty():
        print(to_text(blocks, _WIDTH, encoding), file=stream, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream, soft_wrap=True)
    if console.legacy_windows:  # its fonts lack most symbols, whatever the encoding claims
        encoding = "cp437"
    width = max(40, min(shutil.get_terminal_size().columns - 1, 100))
    for line, tone in _lines(blocks, width, encoding):
        console.print(Text(line, STYLES.get(tone, "")))


def _lines(blocks: Iterable[Block], width: int, encoding: str) -> Iterator[tuple[str, str]]:
    """Each line, with the tone to show it in."""
    for block in blocks:
        match block:
            case Heading(text):
                yield from ((line, "heading") for line in _wrap(text, width, encoding))
            case Paragraph(text, tone, glosses=glosses) if glosses:
                yield from ((line, tone) for line in _beside(text, glosses, width, encoding))
            case Paragraph(text, tone):
                first, rest = {"warning": ("! ", "  "), "formula": ("  ", "    ")}.get(
                    tone, ("", "")
                )
                yield from ((line, tone) for line in _wrap(text, width, encoding, first, rest))
            case Table():
                header, *rows = _table(block, width, encoding)
                yield header, "heading"
                yield from ((row, "plain") for row in rows)
            case Sketch():
                yield from ((line, "plain") for line in _sketch(block, width, encoding))


def _wrap(text: str, width: int, encoding: str, first: str = "", rest: str = "") -> list[str]:
    lines = textwrap.wrap(
        _BINDING_SPACE.sub(_BOUND, for_encoding(text, encoding)),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_BOUND, " ") for line in lines] or [""]


def _beside(text: str, glosses: Sequence[str], width: int, encoding: str) -> list[str]:
    """The glosses in a column of their own, or under the text if there is no room."""
    text = for_encoding(text, encoding)
    fits = len(text) < _GLOSS_COLUMN <= width / 2
    margin = " " * (_GLOSS_COLUMN if fits else 2)
    lines = [line for gloss in glosses for line in _wrap(gloss, width, encoding, margin, margin)]
    return [text + lines[0][len(text) :], *lines[1:]] if fits else [text, *lines]


def _table(table: Table, width: int, encoding: str) -> list[str]:
    rows = [[for_encoding(c, encoding) for c in row] for row in (table.headers, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    gap = " " * (2 if sum(widths) + 2 * (len(widths) - 1) <= width else 1)

    def line(row: Sequence[str]) -> str:
        cells = (
            cell.ljust(size) if i < table.labels else cell.rjust(size)
            for i, (cell, size) in enumerate(zip(row, widths, strict=True))
        )
        return gap.join(cells).rstrip()

    return [line(row) for row in rows]


def _sketch(sketch: Sketch, width: int, encoding: str) -> list[str]:
    """Bars on a base line, between their two captions."""
    left, right = (for_encoding(text, encoding) for text in (sketch.left, sketch.right))
    room = min(48, width - len(left) - len(right) - 2)
    repeat = max(1, min(4, room // max(1, len(sketch.heights))))
    tallest = max(sketch.heights, default=0) or 1
    eighths = [max(h > 0, round(8 * _SKETCH_ROWS * h / tallest)) for h in sketch.heights]
    glyphs = " ▁▂▃▄▅▆▇█" if "▁".encode(encoding, "ignore") else " __..::##"
    rows = [
        "".join(glyphs[min(8, max(0, height - 8 * row))] * repeat for height in eighths)
        for row in reversed(range(_SKETCH_ROWS))
    ]
    above = [f"{' ' * len(left)} {row}".rstrip() for row in rows[:-1]]
    return [*above, f"{left} {rows[-1]} {right}"]
