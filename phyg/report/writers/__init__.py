"""The written report, in the format that a file's extension names."""

import hashlib
import re
from pathlib import Path

from phyg.report import figures
from phyg.report.document import REPORT_SUFFIXES, StudentText, View
from phyg.report.writers import html, latex, markdown
from phyg.report.writers.contents import FIGURE, contents_of
from phyg.saving import check_suffix, write_whole

_NO_TEXT = StudentText()


def write_report(view: View, path: Path, text: StudentText = _NO_TEXT) -> None:
    check_suffix(path, REPORT_SUFFIXES)
    files = report_files(view, path.name, text)
    write_whole({path.with_name(name): content for name, content in files.items()})


def report_files(view: View, name: str, text: StudentText) -> dict[str, bytes]:
    """HTML holds its figure; Markdown and LaTeX get theirs in a file beside them."""
    contents, suffix = contents_of(view, text), Path(name).suffix.lower()
    figure = figures.make(view, view.panels()[0].name if FIGURE in contents.body else None)
    if suffix == ".html":
        return {name: html.page(contents, figures.render(figure, "svg")).encode()}
    writer, image_format = (markdown, "png") if suffix == ".md" else (latex, "pdf")
    image = f"{_plain_name(Path(name).stem)}-figure.{image_format}"
    return {
        image: figures.render(figure, image_format),
        name: writer.page(contents, image).encode(),
    }


def _plain_name(stem: str) -> str:
    """A name that needs no quoting in a link or in TeX, and that no other stem shares."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", stem).strip("-")
    if plain == stem:
        return stem
    return f"{plain[:60]}-{hashlib.sha256(ascii(stem).encode()).hexdigest()[:6]}".lstrip("-")
