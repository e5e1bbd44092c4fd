"""The written report, in the format that a file's extension names."""

import hashlib
import re
from pathlib import Path

from phyg.report import figures
from phyg.report.document import REPORT_SUFFIXES, View
from phyg.report.writers import html, latex, markdown
from phyg.report.writers.contents import contents_of
from phyg.saving import check_suffix, write_whole


def write_report(
    view: View, path: Path, title: str | None = None, author: str | None = None
) -> None:
    """HTML holds its figure; Markdown and LaTeX get theirs in a file beside them."""
    file_format = check_suffix(path, REPORT_SUFFIXES)
    contents, figure = contents_of(view, title, author), figures.make(view)
    if file_format == "html":
        write_whole({path: html.page(contents, figures.render(figure, "svg")).encode()})
        return
    writer, image_format = (markdown, "png") if file_format == "md" else (latex, "pdf")
    image = path.with_name(f"{_plain_name(path.stem)}-figure.{image_format}")
    text = writer.page(contents, image.name)
    write_whole({image: figures.render(figure, image_format), path: text.encode()})


def _plain_name(stem: str) -> str:
    """A name that needs no quoting in a link or in TeX, and that no other stem shares."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", stem).strip("-")
    if plain == stem:
        return stem
    return f"{plain[:60]}-{hashlib.sha256(ascii(stem).encode()).hexdigest()[:6]}".lstrip("-")
