"""A result's report and figures, as replies."""

import threading

from fastapi import Response
from starlette.exceptions import HTTPException

from phyg.methods.core.catalogue import glossary
from phyg.methods.core.result import Result
from phyg.report import figures
from phyg.report.audiences import Report
from phyg.report.language import addressing
from phyg.report.shown import view_of
from phyg.report.writers import html
from phyg.report.writers.contents import contents_of

_DRAWING = threading.Lock()  # matplotlib's settings are global
_IMAGES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def attachment(name: str) -> dict[str, str]:
    """`name` must be phyg's own, or have passed `safe_file_name`."""
    plain = "".join(c if c.isascii() else "_" for c in name)
    return {"Content-Disposition": f'attachment; filename="{plain}"'}


def report(result: Result, title: str = "", author: str = "") -> Response:
    """It opens in the browser; a link with `download` saves it."""
    with addressing(Report(glossary())):
        view = view_of(result)
        with _DRAWING:
            picture = figures.render(figures.make(view), "svg")
        page = html.page(contents_of(view, title[:200], author[:200]), picture)
    return Response(page, media_type="text/html")


def figure(result: Result, kind: str, panel: str | None = None) -> Response:
    if kind not in _IMAGES:
        raise HTTPException(404)
    with _DRAWING:
        image = figures.render(figures.make(view_of(result), panel), kind)
    return Response(image, media_type=_IMAGES[kind])


def panels(result: Result) -> list[str]:
    with _DRAWING:
        return figures.panel_names(figures.make(view_of(result)))
