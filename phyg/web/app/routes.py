"""What the app's secret allows."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from phyg.acquisition.stored.app_folder import Kept, Version
from phyg.acquisition.tables.choices import READING
from phyg.errors import PhygError
from phyg.methods.core.catalogue import default_method, method_named
from phyg.methods.core.options import PLACE
from phyg.methods.core.recognise import recognise
from phyg.methods.core.record import Method
from phyg.methods.core.result import measure
from phyg.options import Option, read_options
from phyg.report.language import explain, say
from phyg.report.shown import Shown, view_of
from phyg.simulation import examples
from phyg.web import downloads, limits, network
from phyg.web.app import bringing, editing, tables, views
from phyg.web.app.classes import Classes
from phyg.web.app.inbox import Inbox
from phyg.web.app.live import LivePhone
from phyg.web.app.texts import APP, symbols
from phyg.web.app.tools import analyser_named
from phyg.web.app.workspace import Workspace
from phyg.web.forms import attached_in, field_data, names_given, texts_in
from phyg.web.grid import TYPED
from phyg.web.offers import offers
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
from phyg.web.uploads import UploadStore

_KEEP = Option("keep", "", "", "yes_or_no")


def app_routes(
    secret: str,
    workspace: Workspace,
    live: LivePhone,
    inbox: Inbox,
    classes: Classes,
    on_quit: Callable[[], None],
) -> APIRouter:
    async def admit(code: str) -> None:
        if not matches(code, secret):
            raise HTTPException(404)

    router = APIRouter(prefix="/app/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def front_page() -> Response:
        folder = str(workspace.folder.path)
        return page(
            "app",
            APP,
            methods=views.analysers_data(),
            examples=list(examples.OPTIONS),
            symbols=symbols(),
            place=[field_data(option) for option in PLACE],
            longestName=limits.MAX_NAME,
            folder=folder,
            keptIn=say("Your work is kept in {folder}.", folder=folder),
            longestText=editing.LONGEST_TEXT,
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    @router.post("/quit")
    async def quit_app(request: Request) -> Response:
        def work(form: FormData) -> dict[str, Any]:
            if text_in(form, "unless_busy") and (classes.is_running or live.is_running):
                return {"ended": False}
            on_quit()
            return {"ended": True}

        return await _answer(request, work)

    _classes(router, classes, workspace)
    _for_programs(router, workspace)
    _measurements(router, workspace, live)
    _taking_away(router, workspace)
    _from_a_phone(router, workspace, live, inbox)
    return router


async def _answer(request: Request, work: Callable[[FormData], dict[str, Any]]) -> Response:
    async with form_of(request, limits.MAX_UPLOAD + UPLOAD_FORM) as form:
        return reply(await run_in_threadpool(work, form))


def _named_method(form: FormData) -> Method | None:
    return method_named(name) if (name := text_in(form, "method")) else None


def _classes(router: APIRouter, classes: Classes, workspace: Workspace) -> None:
    @router.get("/classes")
    def listed() -> Response:
        return reply({"classes": classes.listed(), "place": workspace.place()})

    @router.post("/classes")
    async def start(request: Request) -> Response:
        def work(form: FormData) -> dict[str, Any]:
            classes.start(text_in(form, "name"), texts_in(form, PLACE))
            return {"classes": classes.listed()}

        return await _answer(request, work)

    @router.post("/classes/{key}")
    def resume(key: str) -> Response:
        classes.resume(key)
        return listed()

    @router.delete("/classes/{key}")
    def end(key: str) -> Response:
        classes.end(key)
        return listed()


def _for_programs(router: APIRouter, workspace: Workspace) -> None:
    def measure_at_once(form: FormData) -> dict[str, Any]:
        """Unless it is asked to keep it, nothing of the call stays, so it can be made for ever."""
        names = names_given(form, ("file", "method", _KEEP.name))
        keep = _KEEP.read(text_in(form, _KEEP.name).strip() or None)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
            store = UploadStore(Path(temporary))
            files = store.add(uploads_in(form), store.new_place())
            reading = read_options(READING, texts_in(form, READING))
            method = _named_method(form) or recognise(files, reading).certain()
            method.refuse_others(names)
            texts, uploads = texts_in(form, method.options), attached_in(form, method.options)
            attached = store.attach(uploads, store.new_place())
            result = measure(method, files, texts | attached).to_dict()
        if keep:
            folder = workspace.folder
            stored = bringing.store(folder, uploads_in(form))
            workspace.add(Version(stored, method.name, texts, bringing.attach(folder, uploads)))
        return result

    @router.post("/measure")
    async def measure_for_a_program(request: Request) -> Response:
        return await _answer(request, measure_at_once)

    @router.get("/results.json")
    def results() -> Response:
        kept = (item for item in workspace.items().values() if isinstance(item, Kept))
        return reply({"results": [one.result for one in kept if one.result and not one.removed]})


def _measurements(router: APIRouter, workspace: Workspace, live: LivePhone) -> None:
    def listed() -> dict[str, Any]:
        return {"list": views.list_data(workspace, live.recording())}

    def shown(number: int) -> dict[str, Any]:
        return views.measurement_data(workspace, number) | listed()

    def add(form: FormData) -> dict[str, Any]:
        if (example := text_in(form, "example")) in examples.OPTIONS:
            return shown(bringing.bring_example(workspace, example))
        analyser = analyser_named(name) if (name := text_in(form, "method")) else None
        uploads, options = uploads_in(form), dict[str, str]()
        if "empty" in form and analyser and (empty := tables.empty_table(analyser)):
            uploads, options = [bringing.as_upload(TYPED, empty[0])], empty[1]
        return shown(bringing.bring(workspace, uploads, analyser, options)[0])

    @router.post("/items")
    async def add_item(request: Request) -> Response:
        return await _answer(request, add)

    @router.get("/items")
    def all_items() -> Response:
        return reply(listed())

    @router.get("/items/{number}")
    def one_item(number: int) -> Response:
        if workspace.item(number).removed:  # the browser's Back button may ask for it
            return reply({"item": None} | listed())
        return reply(shown(number))

    @router.post("/items/{number}")
    async def edit(number: int, request: Request) -> Response:
        def work(form: FormData) -> dict[str, Any]:
            workspace.change(number, lambda now: editing.with_data(now, form, workspace))
            return shown(number)

        return await _answer(request, work)

    @router.post("/items/{number}/writing")
    async def write(number: int, request: Request) -> Response:
        def work(form: FormData) -> dict[str, Any]:
            """The result has not changed, so it is not sent again."""
            workspace.change(number, lambda now: editing.with_writing(now, form), " ".join(form))
            outcome = workspace.outcome(number)
            grid = tables.grid_of(workspace.item(number).now, outcome, workspace.folder)
            return {"item": views.item_data(workspace, number, outcome, grid)} | listed()

        return await _answer(request, work)

    @router.post("/items/{number}/undo")
    def undo(number: int) -> Response:
        workspace.undo(number)
        return reply(shown(number))

    @router.post("/items/{number}/redo")
    def redo(number: int) -> Response:
        workspace.redo(number)
        return reply(shown(number))

    @router.delete("/items/{number}")
    def remove(number: int) -> Response:
        workspace.set_removed(number, True)
        return reply(listed())

    @router.post("/items/{number}/restore")
    def restore(number: int) -> Response:
        workspace.set_removed(number, False)
        return reply(shown(number))

    @router.delete("/removed")
    def delete_for_good() -> Response:
        for number, item in workspace.items().items():
            if isinstance(item, Kept) and item.removed:
                workspace.delete(number)
        return reply(listed())


def _taking_away(router: APIRouter, workspace: Workspace) -> None:
    def result_of(number: int) -> Shown:
        if (outcome := workspace.outcome(number)).result is None:
            assert outcome.refusal
            raise outcome.refusal
        return outcome.result

    @router.get("/items/{number}/report.{kind}")
    def report(number: int, kind: str) -> Response:
        result, kept = result_of(number), workspace.item(number)
        grid = tables.grid_of(kept.now, workspace.outcome(number), workspace.folder)
        text = views.student_text(kept.now, grid)
        if kept.simulated:
            title = text.title or view_of(result).title
            text = replace(text, title=f"{title} [{say('simulated')}]")
        return downloads.report(result, kind=kind, text=text)

    @router.get("/items/{number}/figure.{kind}")
    def figure(number: int, kind: str, panel: str | None = None) -> Response:
        return downloads.figure(result_of(number), kind, panel)

    @router.get("/items/{number}/result.json")
    def result(number: int) -> Response:
        return reply(result_of(number).to_dict())

    @router.get("/items/{number}/data")
    def data(number: int) -> Response:
        path = workspace.folder.files_of(workspace.item(number).now)[0].path
        if not path.is_file():
            raise HTTPException(404)
        headers = downloads.attachment(limits.safe_file_name(path.name))
        return Response(path.read_bytes(), 200, headers, "application/octet-stream")


def _from_a_phone(router: APIRouter, workspace: Workspace, live: LivePhone, inbox: Inbox) -> None:
    def start_capture(form: FormData) -> dict[str, Any]:
        method, series = _named_method(form) or default_method(), text_in(form, "adds_to")
        texts = texts_in(form, method.options)
        try:
            address = text_in(form, "address")
            live.start(address, method, texts, int(series) if series.isdecimal() else None)
        except PhygError as error:
            return {"refusal": error_data(error) | {"offers": offers(method, texts, error)}}
        return {}

    @router.post("/live")
    async def start(request: Request) -> Response:
        return await _answer(request, start_capture)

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
