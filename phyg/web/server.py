"""What all pages share: their files, their headers, their language, and how a refusal looks."""

import gzip
import re
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from functools import cache, partial
from importlib import metadata, resources
from secrets import compare_digest
from typing import IO, Any

import jinja2
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse
from python_multipart.exceptions import FormParserError
from starlette.datastructures import FormData, Headers, MutableHeaders, UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from phyg.errors import InputError, PhygError
from phyg.methods.core.catalogue import glossary, methods
from phyg.report.audiences import Page
from phyg.report.data import to_json
from phyg.report.language import (
    addressing,
    current_language,
    decimal_mark,
    explain,
    languages,
    speaking,
)
from phyg.sentences import PYTHON
from phyg.web import limits
from phyg.web.texts import texts_for

Upload = tuple[str, IO[bytes]]  # its name as sent, with any folders before it

_SMALL_FORM = 4000  # bytes
UPLOAD_FORM = 100_000  # bytes of a form that are not its files
_MOST_FIELDS = 500
_HEADERS = {
    # plotly styles its charts inline. Scripts come from this server alone.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
# Not `mimetypes`: on Windows it asks the registry, where .js is often plain text.
_MEDIA = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_STATUS = {
    "no_entry": 404,
    "class_full": 409,
    "too_large": 413,
    "too_many_requests": 429,
    "unwritable": 507,
}
_NEEDS = {  # the option that answers each refusal
    "which_method": "method",
    "swing_count": "swings",
    "unit_needed": "unit",
    "which_columns": "columns",
    "which_sheet": "sheet",
    "which_header": "header",
    "ambiguous_columns": "decimal",
    "ambiguous_number": "decimal",
}
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("phyg.web"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def new_app(language: str, *, own_pages: tuple[str, ...]) -> FastAPI:
    """Paths that start with one of `own_pages` speak `language`; the rest, the browser's."""
    app = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    app.add_middleware(_LanguageAndHeaders, language=language, own_pages=own_pages)
    app.add_api_route("/plotly/{version}.js", _plotly)
    app.add_api_route("/static/{name}", _static)
    app.add_api_route("/favicon.ico", lambda: _static("icon.svg"))  # for a report, which names none
    for kind in (PhygError, HTTPException, RequestValidationError, ClientDisconnect):
        app.add_exception_handler(kind, _refusal)
    app.add_exception_handler(Exception, partial(_own_fault, language))
    return app


def page(
    name: str, phrases: Mapping[str, str] | None = None, /, **settings: object
) -> HTMLResponse:
    text = texts_for(name, phrases)
    script = f"/plotly/{_plotly_version()}.js"
    settings |= {"text": text, "decimalMark": decimal_mark(), "plotly": script}
    template = _TEMPLATES.get_template(f"{name}.html")
    own = name != "missing" and name
    drawings = {m.name: m.drawing.read_text("utf-8") for m in methods().values() if m.drawing}
    html = template.render(
        page=own, text=text, settings=settings, pictures=drawings, language=current_language()
    )
    return HTMLResponse(html, 200 if own else 404)


def reply(data: Mapping[str, Any], status: int = 200) -> Response:
    return Response(to_json(data), status, media_type="application/json")


def matches(sent: str, secret: str) -> bool:
    return compare_digest(sent.encode(errors="replace"), secret.encode())


@asynccontextmanager
async def form_of(request: Request, most: int = _SMALL_FORM) -> AsyncIterator[FormData]:
    """A form of at most so many bytes. A larger one is refused unread, if it states its size."""
    if not request.headers.get("content-type", "").startswith("multipart/"):
        most = _SMALL_FORM  # it holds no file, and would be kept in memory
    too_large = HTTPException(400) if most == _SMALL_FORM else limits.upload_too_large()
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    arrived = 0

    async def counting() -> Message:
        nonlocal arrived
        message = await request.receive()
        if (arrived := arrived + len(message.get("body", b""))) > most:
            raise too_large
        return message

    try:
        form = await Request(request.scope, counting).form(
            max_files=limits.MAX_FILES, max_fields=_MOST_FIELDS
        )
    except FormParserError as error:
        raise HTTPException(400) from error
    try:
        yield form
    finally:
        await form.close()


def uploads_in(form: FormData, field: str = "file") -> list[Upload]:
    """A browser sends a chooser that was left empty as a file without a name."""
    sent = (one for one in form.getlist(field) if isinstance(one, UploadFile))
    return [(one.filename or "", one.file) for one in sent if one.filename or one.size]


def no_file() -> InputError:
    return InputError("no_file", "No file arrived. Choose the export, and send it again.")


def text_in(form: FormData, field: str) -> str:
    return value if isinstance(value := form.get(field), str) else ""


def browser_language(accepted: str, fallback: str) -> str:
    """The language that an Accept-Language header likes best, of those that phyg speaks."""
    wishes = re.findall(r"([a-z]+)[\w-]*\s*(?:;\s*q=([01](?:\.\d+)?))?", accepted[:500].lower())
    spoken = languages()
    known = [(code, float(q or 1)) for code, q in wishes if code in spoken]
    code, liking = max(known, key=lambda wish: wish[1], default=(fallback, 0))
    return code if liking else fallback


class _LanguageAndHeaders:
    """Sets the language of each request, and the headers of each reply."""

    def __init__(self, app: ASGIApp, language: str, own_pages: tuple[str, ...]) -> None:
        self._app, self._language, self._own_pages = app, language, own_pages

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        language, headers = self._language, Headers(scope=scope)
        if not scope["path"].startswith(self._own_pages):
            language = browser_language(headers.get("accept-language", ""), language)
        # A program that calls a route knows the options by their names in Python.
        for_a_program = scope["method"] == "POST" and "x-phyg-page" not in headers
        audience = PYTHON if for_a_program or scope["path"].endswith(".json") else Page(glossary())
        with speaking(language), addressing(audience):
            await self._app(scope, receive, send_with_headers)


async def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException) and error.status_code in (404, 405):
        if "text/html" in request.headers.get("accept", ""):
            return page("missing")
        message = texts_for("missing")["missing"]
        return reply({"error": {"code": "not_found", "message": message}}, error.status_code)
    if not isinstance(error, PhygError):
        error = InputError("bad_request", "The request is incomplete or invalid. Send it again.")
    # To the pages a refusal is an ordinary answer; a browser would log any other status as a fault.
    status = 200 if "x-phyg-page" in request.headers else _STATUS.get(error.code, 422)
    return reply({"error": error_data(error)}, status)


def _own_fault(language: str, request: Request, error: Exception) -> Response:
    """Otherwise a page would take the bare status 500 for a server that has ended."""
    failed = InputError(
        "failed",
        "The measurement stopped unexpectedly ({reason}). Try again.",
        reason=type(error).__name__,
    )
    with speaking(language):
        return reply({"error": error_data(failed)}, 500)


def error_data(error: PhygError) -> dict[str, Any]:
    """`needs` names the options that are missing."""
    needed = (
        error.figures.get("option") if error.code == "option_needed" else _NEEDS.get(error.code)
    )
    return {"code": error.code, "message": explain(error), "needs": [needed] if needed else []}


def _static(name: str) -> Response:
    found = re.fullmatch(r"[a-z]+\.(js|css|svg)", name)
    if not (found and (file := resources.files("phyg.web") / "static" / name).is_file()):
        raise HTTPException(404)
    return Response(file.read_bytes(), media_type=_MEDIA[found[1]])


def _plotly(request: Request) -> Response:
    """The script in plotly's own package: compressed, and cached, for thirty phones on Wi-Fi."""
    packed = "gzip" in request.headers.get("accept-encoding", "")
    headers = {"Cache-Control": "max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    headers |= {"Content-Encoding": "gzip"} if packed else {}
    return Response(_plotly_script(packed), headers=headers, media_type=_MEDIA["js"])


@cache
def _plotly_script(packed: bool) -> bytes:
    script = (resources.files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    return gzip.compress(script, 5) if packed else script


@cache
def _plotly_version() -> str:
    return metadata.version("plotly")
