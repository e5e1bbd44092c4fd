"""What the class code allows: to join, to send a recording, and to see one's own result."""

import asyncio
import io
import re
import secrets
from collections.abc import Awaitable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData

from phyg.acquisition.tables.typed import typed_numbers
from phyg.digits import as_text
from phyg.errors import PhygError
from phyg.methods.core.catalogue import methods
from phyg.methods.core.record import Method
from phyg.options import Option
from phyg.report.language import current_language, explain
from phyg.web import limits
from phyg.web.classroom import captures, identity, sending
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room
from phyg.web.classroom.sending import Sending
from phyg.web.classroom.standings import Recent
from phyg.web.classroom.student_view import offered_method, student_data
from phyg.web.classroom.tries import attempt_at
from phyg.web.forms import attached_in, of_a_student, texts_in
from phyg.web.grid import GridData, grid_data
from phyg.web.offers import offers
from phyg.web.server import (
    UPLOAD_FORM,
    Upload,
    error_data,
    form_of,
    matches,
    no_file,
    page,
    reply,
    text_in,
    uploads_in,
)
from phyg.web.uploads import UploadStore

_DOWNLOADS = ("report.html", "histogram.png", "figure.png")
_LARGEST_TABLE = 200_000  # bytes; a larger file is a recording, which nobody corrects by hand


def _token(request: Request) -> str | None:
    """A link cannot send a header, so its token is in the address."""
    token = request.headers.get("x-phyg-token", request.query_params.get("token"))
    if token is not None and not re.fullmatch(r"[A-Za-z0-9_-]{16,64}", token):
        raise HTTPException(400)
    return token


Token = Annotated[str | None, Depends(_token)]


def _address(request: Request) -> str:
    """Where the connection comes from. Nothing that a student sends can change it."""
    if request.client is None:
        raise HTTPException(400)
    return request.client.host.removeprefix("::ffff:")


def _times_file(typed: str, option: Option | None) -> Upload:
    """Stopwatch times become a table, so that they are kept and read as any other."""
    with_units = re.findall(r"[\d.,]*\d\s*[^\W\d]+", typed)
    if option and with_units and len(with_units) == len(re.findall(r"[\d.,]*\d", typed)):
        times = option.read(with_units)
    else:
        times = typed_numbers([typed])
    return "times.csv", io.BytesIO("\n".join(["t (s)", *map(as_text, times), ""]).encode())


def _number_in(form: FormData, field: str) -> int | None:
    if not (text := text_in(form, field)):
        return None
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise HTTPException(400)
    return int(text)


async def _offering(
    request: Request,
    method: Method,
    texts: Mapping[str, str],
    work: Awaitable[Response],
    files: Sequence[Upload] = (),
) -> Response:
    """With a refusal, a page gets what its user probably meant, and any table to correct."""
    try:
        return await work
    except PhygError as error:
        if "x-phyg-page" not in request.headers:
            raise
        grid = await run_in_threadpool(_grid_of, files, method, texts)
        return reply(
            {"refusal": {**error_data(error), "offers": offers(method, texts, error), "grid": grid}}
        )


def _grid_of(files: Sequence[Upload], method: Method, texts: Mapping[str, str]) -> GridData | None:
    """A file that was refused is not in the class's folder."""
    if len(files) != 1 or method.table is None or limits.upload_size(files) > _LARGEST_TABLE:
        return None
    with TemporaryDirectory() as name, suppress(PhygError):
        store = UploadStore(Path(name))
        return grid_data(store.add(files, store.new_place())[0], method, texts)
    return None


def student_routes(room: Room) -> APIRouter:
    rate, recent = limits.RateLimit(), Recent()
    # Uploads wait for their turn in threads of their own, never in those that serve the pages.
    waiting_room = ThreadPoolExecutor(limits.MAX_ARRIVING)
    arriving = asyncio.Semaphore(limits.MAX_ARRIVING)

    async def admit(code: str, request: Request) -> None:
        if not matches(code.lower(), room.folder.code):
            raise HTTPException(404)
        if request.method == "POST":
            rate.check(_address(request))

    def own(entry: Participant | None, token: str | None, shown: int | None = None) -> Response:
        return reply(student_data(room, recent, entry, token, shown))

    def required(token: str | None) -> Participant:
        if (entry := identity.entry_of(room, token)) is None:
            raise HTTPException(404)
        return entry

    router = APIRouter(prefix="/join/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def join() -> Response:
        return page(
            "student",
            token=secrets.token_urlsafe(18),
            methods=[offered_method(one) for one in methods().values()],
            longestName=limits.MAX_NAME,
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    @router.get("/me")
    def me(token: Token, round: int | None = None) -> Response:
        return own(identity.entry_of(room, token), token, round)

    @router.get("/rounds/{number}/{name}")
    async def download(number: int, name: str, request: Request, token: Token) -> Response:
        listing = room.listing(required(token).id)
        if not ((kept := listing.counted(number)) and name in _DOWNLOADS):
            raise HTTPException(404)
        rate.check(_address(request))
        task = room.analyses.task(room.method_of(number).name, kept, current_language())
        analyst = room.analyses.analyst
        body, media = await run_in_threadpool(analyst.download, task, name, listing.name)
        return Response(body, media_type=media)

    @router.post("/upload")
    async def upload(request: Request, token: Token) -> Response:
        if arriving.locked():
            raise limits.too_busy()
        async with arriving, form_of(request, limits.MAX_UPLOAD + UPLOAD_FORM) as form:
            number = room.require_open(_number_in(form, "round"))
            method, times = room.method_of(number), text_in(form, "times").strip()
            files = uploads_in(form)
            if times and not files and method.table:
                files = [_times_file(times, method.table.time)]
            if not files:
                raise no_file()
            options = of_a_student(method)  # other fields are passed over
            texts, attached = texts_in(form, options), attached_in(form, options)
            sent = Sending(number, files, texts, attached, _number_in(form, "corrects"))

            def receive() -> Response:
                return own(sending.upload(room, text_in(form, "name"), token, sent), token, number)

            in_turn = asyncio.get_running_loop().run_in_executor(
                waiting_room, copy_context().run, receive
            )
            return await _offering(request, method, texts, in_turn, files)

    @router.post("/phone")
    async def use_this_phone(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            number = room.require_open(_number_in(form, "round"))
            method = room.method_of(number)
            texts = texts_in(form, of_a_student(method))

        def connect() -> Response:
            address = _address(request)  # with no port, so only phyphox's own are tried
            entry = captures.connect(room, text_in(form, "name"), token, address, texts, number)
            return own(entry, token, number)

        return await _offering(request, method, texts, run_in_threadpool(connect))

    @router.post("/stop")
    def stop(token: Token) -> Response:
        if entry := identity.entry_of(room, token):
            entry.stop()
        return own(entry, token)

    @router.post("/name")
    async def correct_name(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            name = text_in(form, "name")
        await run_in_threadpool(identity.correct_name, room, name, token)
        return reply({})

    @router.post("/earlier")
    async def ask_for_earlier_entry(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            name = text_in(form, "name")
        await run_in_threadpool(identity.ask_for, room, name, token)
        return reply({})

    @router.get("/tries/{place}/grid")
    def grid(place: int, token: Token) -> Response:
        attempt = attempt_at(room.listing(required(token).id), place)
        file, *more = attempt.data_in(room.folder.path)
        if more or limits.unpacked_size(file.path) > _LARGEST_TABLE:
            return reply({"grid": None})
        return reply({"grid": grid_data(file, room.method_of(attempt.round), attempt.options)})

    @router.post("/tries/{place}/correct")
    async def correct(place: int, request: Request, token: Token) -> Response:
        entry = required(token)
        method = room.method_of(attempt_at(room.listing(entry.id), place).round)
        async with form_of(request) as form:
            texts = texts_in(form, of_a_student(method))

        def corrected() -> Response:
            sending.correct(room, entry, place, texts)
            return reply({})

        return await _offering(request, method, texts, run_in_threadpool(corrected))

    @router.post("/tries/{place}/{choice}")
    def choose(place: int, choice: Literal["use", "leave"], token: Token) -> Response:
        sending.use(room, required(token), place, choice == "use")
        return reply({})

    return router
