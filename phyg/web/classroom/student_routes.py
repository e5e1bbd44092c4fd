"""What the class code allows: to join, to send a recording, and to see one's own result."""

import asyncio
import io
import re
import secrets
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool

from phyg.acquisition.tables.lab_columns import typed_numbers
from phyg.digits import as_text
from phyg.methods.consensus.words import round_name
from phyg.methods.core.catalogue import methods
from phyg.options import Option
from phyg.report.language import current_language, explain
from phyg.web import limits
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.participant_view import entry_data
from phyg.web.classroom.room import Room
from phyg.web.forms import attached_in, method_data, of_a_student, texts_in
from phyg.web.server import (
    UPLOAD_FORM,
    Upload,
    form_of,
    matches,
    no_file,
    page,
    reply,
    text_in,
    uploads_in,
)

_DOWNLOADS = ("report.html", "histogram.png", "figure.png")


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


def student_routes(room: Room) -> APIRouter:
    rate = limits.RateLimit()
    # Uploads wait for their turn in threads of their own, never in those that serve the pages.
    waiting_room = ThreadPoolExecutor(limits.MAX_ARRIVING)
    arriving = asyncio.Semaphore(limits.MAX_ARRIVING)

    async def admit(code: str, request: Request) -> None:
        if not matches(code.lower(), room.folder.code):
            raise HTTPException(404)
        if request.method == "POST":
            rate.check(_address(request))

    def own(entry: Participant | None) -> Response:
        name, used = round_name(room.round, room.method.name), [one.name for one in room.rounds]
        present = {"number": room.round, "method": used[-1], "methods": used, "name": name}
        return reply({"entry": entry_data(room, entry) if entry else None, "round": present})

    router = APIRouter(prefix="/join/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def join() -> Response:
        return page(
            "student",
            token=secrets.token_urlsafe(18),
            methods=[method_data(one, of_a_student(one)) for one in methods().values()],
            longestName=limits.MAX_NAME,
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    @router.get("/me")
    def me(token: Token) -> Response:
        return own(room.entry_of(token))

    @router.get("/rounds/{number}/{name}")
    async def download(number: int, name: str, request: Request, token: Token) -> Response:
        entry = room.entry_of(token)
        kept = entry.results.get(number) if entry else None
        if not (entry and kept and name in _DOWNLOADS):
            raise HTTPException(404)
        rate.check(_address(request))
        task = room.task(kept.attempt, current_language())
        body, media = await run_in_threadpool(room.analyst.download, task, name, entry.name)
        return Response(body, media_type=media)

    @router.post("/upload")
    async def upload(request: Request, token: Token) -> Response:
        if arriving.locked():
            raise limits.too_busy()
        async with arriving, form_of(request, limits.MAX_UPLOAD + UPLOAD_FORM) as form:
            name, times = text_in(form, "name"), text_in(form, "times").strip()
            files = uploads_in(form)
            if times and not files and room.method.table:
                files = [_times_file(times, room.method.table.time)]
            if not files:
                raise no_file()
            options = of_a_student(room.method)  # other fields are passed over
            given = texts_in(form, options), attached_in(form, options)
            entry = await asyncio.get_running_loop().run_in_executor(
                waiting_room, room.upload, name, token, files, *given
            )
        return own(entry)

    @router.post("/phone")
    async def use_this_phone(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            name, options = text_in(form, "name"), texts_in(form, of_a_student(room.method))
        # With no port, only phyphox's own are tried.
        return own(await run_in_threadpool(room.connect, name, token, _address(request), options))

    @router.post("/stop")
    def stop(token: Token) -> Response:
        if entry := room.entry_of(token):
            entry.stop()
        return own(entry)

    return router
