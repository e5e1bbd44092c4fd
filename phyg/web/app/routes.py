"""What the app's secret allows."""

from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from phyg.errors import PhygError, UsageError
from phyg.methods.choice import METHODS, require_known
from phyg.methods.core.result import Result
from phyg.report.language import explain
from phyg.simulation import examples
from phyg.web import downloads, limits, network
from phyg.web.app.inbox import Inbox
from phyg.web.app.live import LivePhone
from phyg.web.app.sitting import Item, Sitting
from phyg.web.app.texts import APP, symbols
from phyg.web.app.views import item_data, list_data, result_view
from phyg.web.forms import options_in
from phyg.web.server import (
    UPLOAD_FORM,
    error_data,
    form_of,
    matches,
    page,
    reply,
    text_in,
    uploads_in,
)

_NO_OPTIONS = ("file", "method", "calibration", "address", "adds_to")
_LONGEST_TABLE = 500_000  # characters that are pasted


def app_routes(sitting: Sitting, live: LivePhone, inbox: Inbox, secret: str) -> APIRouter:
    async def admit(code: str) -> None:
        if not matches(code, secret):
            raise HTTPException(404)

    router = APIRouter(prefix="/app/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def front_page() -> Response:
        return page(
            "app",
            APP,
            methods={name: method.options for name, method in METHODS.items()},
            symbols=symbols(),
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    _measuring(router, sitting)
    _taking_away(router, sitting)
    _from_a_phone(router, sitting, live, inbox)
    return router


def _options(form: FormData, sitting: Sitting) -> dict[str, Any]:
    """A calibration comes as a file, never as a path."""
    options = options_in(form, _NO_OPTIONS)
    if text_in(form, "calibration"):
        raise UsageError("option", "A calibration must be sent as a file, not named by its path.")
    for upload in uploads_in(form, "calibration"):
        options["calibration"] = sitting.keep_calibration(upload)
    return options


def _measuring(router: APIRouter, sitting: Sitting) -> None:
    largest_form = limits.MAX_UPLOAD + UPLOAD_FORM

    def measure_at_once(form: FormData) -> Response:
        options, item = _options(form, sitting), sitting.add(uploads_in(form))
        try:
            method = text_in(form, "method") or sitting.recognise(item, options)
            return reply(sitting.measure(item, method, options).to_dict())
        except PhygError:
            sitting.remove(item.id)
            raise

    def add(form: FormData) -> Response:
        example, table = text_in(form, "example"), text_in(form, "table")
        if example in examples.OPTIONS:
            item = sitting.add_example(example)
        elif table.strip():
            item = sitting.add_text("table.csv", table[:_LONGEST_TABLE].strip("\r\n") + "\n")
        else:
            item = sitting.add(uploads_in(form))
        return reply({"item": item_data(item)})

    def measure_again(item: Item, form: FormData) -> Response:
        """The page sends all its fields. Those that the method does not take are passed over."""
        method = text_in(form, "method") or None
        try:
            options = _options(form, sitting)
            method = method or sitting.recognise(item, options)
            require_known(method, ())
            options = {name: x for name, x in options.items() if name in METHODS[method].options}
            result = sitting.measure(item, method, options)
        except PhygError as error:
            known = method if method in METHODS else None
            return reply({"item": item_data(item, known), "refusal": error_data(error)})
        return reply({"item": item_data(item), "result": result_view(item, result)})

    @router.post("/measure")
    async def measure(request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(measure_at_once, form)

    @router.post("/items")
    async def add_item(request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(add, form)

    @router.post("/items/{number}")
    async def measure_item(number: int, request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(measure_again, sitting.item(number), form)

    @router.get("/items")
    def listed() -> Response:
        return reply({"items": list_data(sitting)})

    @router.get("/items/{number}")
    def shown(number: int) -> Response:
        item = sitting.item(number)
        result = result_view(item, sitting.result(item)) if item.analysis else None
        return reply({"item": item_data(item), "result": result})

    @router.delete("/items/{number}")
    def remove(number: int) -> Response:
        sitting.remove(number)
        return reply({})


def _taking_away(router: APIRouter, sitting: Sitting) -> None:
    def result_of(number: int) -> Result:
        return sitting.result(sitting.item(number))

    @router.get("/items/{number}/report.html")
    def report(number: int, title: str = "", author: str = "") -> Response:
        return downloads.report(result_of(number), title, author)

    @router.get("/items/{number}/panels")
    def panels(number: int) -> Response:
        return reply({"panels": downloads.panels(result_of(number))})

    @router.get("/items/{number}/figure.{kind}")
    def figure(number: int, kind: str, panel: str | None = None) -> Response:
        return downloads.figure(result_of(number), kind, panel)

    @router.get("/items/{number}/result.json")
    def result(number: int) -> Response:
        return reply(result_of(number).to_dict())

    @router.get("/items/{number}/data")
    def data(number: int) -> Response:
        """So that a typed table, an example or a file from the phone can be kept."""
        path = sitting.item(number).files[0].path
        if not path.is_file():
            raise HTTPException(404)
        return Response(
            path.read_bytes(), 200, downloads.attachment(path.name), "application/octet-stream"
        )


def _from_a_phone(router: APIRouter, sitting: Sitting, live: LivePhone, inbox: Inbox) -> None:
    @router.post("/live")
    async def start(request: Request) -> Response:
        async with form_of(request) as form:
            method, earlier = text_in(form, "method") or "still", text_in(form, "adds_to")
            adds_to = sitting.item(int(earlier)) if earlier.isdecimal() else None
            task = text_in(form, "address"), method, options_in(form, _NO_OPTIONS), adds_to
        await run_in_threadpool(live.start, *task)
        return reply({})

    @router.get("/live")
    def state() -> Response:
        return reply(live.state())

    @router.delete("/live")
    def stop() -> Response:
        live.stop()
        return reply({})

    @router.post("/inbox")
    def open_inbox() -> Response:
        inbox.open()
        return reply({"url": inbox.url})

    @router.get("/inbox")
    def arrived() -> Response:
        return reply({"url": inbox.url, "items": inbox.arrived()})

    @router.get("/inbox/qr.svg")
    def qr_code() -> Response:
        if (url := inbox.url) is None:
            raise HTTPException(404)
        return Response(network.qr_code(url), media_type="image/svg+xml")

    @router.delete("/inbox")
    def close_inbox() -> Response:
        inbox.close()
        return reply({})
