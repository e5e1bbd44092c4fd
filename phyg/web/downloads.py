"""A result's report and figures, as replies."""

import io
import threading
import zipfile

from fastapi import Response
from starlette.exceptions import HTTPException

from phyg.methods.core.catalogue import glossary
from phyg.report import figures
from phyg.report.audiences import Report
from phyg.report.document import REPORT_SUFFIXES, StudentText
from phyg.report.language import addressing
from phyg.report.shown import Shown, view_of
from phyg.report.writers import report_files

_DRAWING = threading.Lock()  # matplotlib's settings are global
_IMAGES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def attachment(name: str) -> dict[str, str]:
    """`name` must be phyg's own, or have passed `safe_file_name`."""
    plain = "".join(c if c.isascii() else "_" for c in name)
    return {"Content-Disposition": f'attachment; filename="{plain}"'}


_NO_TEXT = StudentText()


def report(result: Shown, kind: str = "html", text: StudentText = _NO_TEXT) -> Response:
    """HTML opens in the browser. Markdown and LaTeX come in a zip, with their figure."""
    if f".{kind}" not in REPORT_SUFFIXES:
        raise HTTPException(404)
    with addressing(Report(glossary())), _DRAWING:
        files = report_files(view_of(result), f"report.{kind}", text)
    if kind == "html":
        return Response(files["report.html"], media_type="text/html")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return Response(packed.getvalue(), 200, attachment(f"report-{kind}.zip"), "application/zip")


def figure(result: Shown, kind: str, panel: str | None = None) -> Response:
    if kind not in _IMAGES:
        raise HTTPException(404)
    with _DRAWING:
        image = figures.render(figures.make(view_of(result), panel), kind)
    return Response(image, media_type=_IMAGES[kind])
