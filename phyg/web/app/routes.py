"""What the app's secret allows."""

from fastapi import APIRouter, Depends, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from phyg.acquisition.tables.choices import READING
from phyg.errors import PhygError
from phyg.methods.core.catalogue import default_method, method_named, methods
from phyg.methods.core.recognise import recognise
from phyg.methods.core.record import Method
from phyg.methods.core.result import Result, measure
from phyg.options import Given, read_options
from phyg.report.language import explain
from phyg.simulation import examples
from phyg.web import downloads, limits, network
from phyg.web.app.inbox import Inbox
from phyg.web.app.live import LivePhone
from phyg.web.app.texts import APP, symbols
from phyg.web.app.views import item_data, list_data, result_view
from phyg.web.app.workspace import Item, Workspace
from phyg.web.forms import attached_in, method_data, names_given, texts_in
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

_LONGEST_TABLE = 500_000  # characters that are pasted


def app_routes(workspace: Workspace, live: LivePhone, inbox: Inbox, secret: str) -> APIRouter:
    async def admit(code: str) -> None:
        if not matches(code, secret):
            raise HTTPException(404)

    router = APIRouter(prefix="/app/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def front_page() -> Response:
        return page(
            "app",
            APP,
            methods=[method_data(method, method.options) for method in methods().values()],
            examples=list(examples.OPTIONS),
            symbols=symbols(),
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    _measuring(router, workspace)
    _taking_away(router, workspace)
    _from_a_phone(router, workspace, live, inbox)
    return router


def _named_method(form: FormData) -> Method | None:
    return method_named(name) if (name := text_in(form, "method")) else None


def _how_to_read(form: FormData) -> Given:
    return read_options(READING, texts_in(form, READING))


def _measuring(router: APIRouter, workspace: Workspace) -> None:
    largest_form = limits.MAX_UPLOAD + UPLOAD_FORM

    def measure_at_once(form: FormData) -> Response:
        """For a program. Nothing of the call is kept, so it can be made for ever."""
        names, store = names_given(form, ("file", "method")), workspace.store
        place = store.new_place()
        try:
            files = store.add(uploads_in(form), place)
            method = _named_method(form) or recognise(files, _how_to_read(form)).certain()
            method.refuse_others(names)
            attached = store.attach(attached_in(form, method.options), place / "options")
            options = texts_in(form, method.options) | attached
            return reply(measure(method, files, options).to_dict())
        finally:
            store.discard(place)

    def add(form: FormData) -> Response:
        example, table = text_in(form, "example"), text_in(form, "table")
        if example in examples.OPTIONS:
            item = workspace.add_example(example)
        elif table.strip():
            item = workspace.add_text("table.csv", table[:_LONGEST_TABLE].strip("\r\n") + "\n")
        else:
            item = workspace.add(uploads_in(form))
        return reply({"item": item_data(item)})

    def measure_again(item: Item, form: FormData) -> Response:
        """The page sends all its fields. Those that the method does not take are passed over."""
        method = None
        try:
            method = _named_method(form) or workspace.recognise(item, _how_to_read(form))
            attached = workspace.attach(attached_in(form, method.options))
            result = workspace.measure(item, method, texts_in(form, method.options) | attached)
        except PhygError as error:
            return reply({"item": item_data(item, method), "refusal": error_data(error)})
        return reply({"item": item_data(item), "result": result_view(item, result)})

    @router.post("/measure")
    async def measure_for_a_program(request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(measure_at_once, form)

    @router.post("/items")
    async def add_item(request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(add, form)

    @router.post("/items/{number}")
    async def measure_item(number: int, request: Request) -> Response:
        async with form_of(request, largest_form) as form:
            return await run_in_threadpool(measure_again, workspace.item(number), form)

    @router.get("/items")
    def listed() -> Response:
        return reply({"items": list_data(workspace)})

    @router.get("/items/{number}")
    def shown(number: int) -> Response:
        item = workspace.item(number)
        result = result_view(item, workspace.result(item)) if item.analysis else None
        return reply({"item": item_data(item), "result": result})

    @router.delete("/items/{number}")
    def remove(number: int) -> Response:
        workspace.remove(number)
        return reply({})


def _taking_away(router: APIRouter, workspace: Workspace) -> None:
    def result_of(number: int) -> Result:
        return workspace.result(workspace.item(number))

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
        path = workspace.item(number).files[0].path
        if not path.is_file():
            raise HTTPException(404)
        return Response(
            path.read_bytes(), 200, downloads.attachment(path.name), "application/octet-stream"
        )


def _from_a_phone(router: APIRouter, workspace: Workspace, live: LivePhone, inbox: Inbox) -> None:
    @router.post("/live")
    async def start(request: Request) -> Response:
        async with form_of(request) as form:
            method, earlier = _named_method(form) or default_method(), text_in(form, "adds_to")
            adds_to = workspace.item(int(earlier)) if earlier.isdecimal() else None
            given = method.read(texts_in(form, method.options))
            task = text_in(form, "address"), method, given, adds_to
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
