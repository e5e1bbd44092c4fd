"""What the class code allows: to join, to send a recording, and to see one's own result."""

import asyncio
import io
import re
import secrets
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData

from phyg.acquisition.stored.class_index import ATTEMPT_OPTIONS
from phyg.acquisition.tables.lab_columns import typed_numbers
from phyg.methods.consensus.words import round_name
from phyg.report.language import explain
from phyg.web import limits
from phyg.web.classroom.room import Room
from phyg.web.classroom.seat import Seat
from phyg.web.classroom.seat_view import seat_data
from phyg.web.forms import options_in
from phyg.web.server import UPLOAD_FORM, form_of, matches, no_file, page, reply, text_in, uploads_in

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


def attempt_options(form: FormData) -> dict[str, float]:
    """The length and the like. A class takes no other options, and passes over other fields."""
    given = options_in(form, others=set(form) - set(ATTEMPT_OPTIONS))
    return {name: value[-1] if isinstance(value, list) else value for name, value in given.items()}


def _times_file(typed: str) -> tuple[str, IO[bytes]]:
    """Stopwatch times become a table, so that they are kept and read as any other."""
    times = (format(time, f".{max(0, -time.place)}f") for time in typed_numbers([typed]))
    return "times.csv", io.BytesIO("\n".join(["t (s)", *times, ""]).encode())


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

    def own(seat: Seat | None) -> Response:
        present = {"number": room.round, "method": room.method, "methods": room.rounds}
        present["name"] = round_name(room.round, room.method)
        return reply({"entry": seat_data(room, seat) if seat else None, "round": present})

    router = APIRouter(prefix="/join/{code}", dependencies=[Depends(admit)])

    @router.get("")
    def join() -> Response:
        return page(
            "student",
            token=secrets.token_urlsafe(18),
            longestName=limits.MAX_NAME,
            largestUpload=limits.MAX_UPLOAD,
            tooLarge=explain(limits.upload_too_large()),
        )

    @router.get("/me")
    def me(token: Token) -> Response:
        return own(room.seat_of(token))

    @router.get("/rounds/{number}/{name}")
    async def download(number: int, name: str, request: Request, token: Token) -> Response:
        seat = room.seat_of(token)
        kept = seat.results.get(number) if seat else None
        if not (seat and kept and name in _DOWNLOADS):
            raise HTTPException(404)
        rate.check(_address(request))
        paths = [room.folder.path / file for file in kept.attempt.files]
        task = room.rounds[number - 1], paths, kept.attempt.options, name, seat.name
        body, media = await run_in_threadpool(room.analyst.download, *task)
        return Response(body, media_type=media)

    @router.post("/upload")
    async def upload(request: Request, token: Token) -> Response:
        if arriving.locked():
            raise limits.too_busy()
        async with arriving, form_of(request, limits.MAX_UPLOAD + UPLOAD_FORM) as form:
            name, times = text_in(form, "name"), text_in(form, "times").strip()
            files = uploads_in(form)
            if times and not files and room.method == "pendulum":
                files = [_times_file(times)]
            if not files:
                raise no_file()
            seat = await asyncio.get_running_loop().run_in_executor(
                waiting_room, room.upload, name, token, files, attempt_options(form)
            )
        return own(seat)

    @router.post("/phone")
    async def use_this_phone(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            name, options = text_in(form, "name"), attempt_options(form)
        # With no port, only phyphox's own are tried.
        return own(await run_in_threadpool(room.connect, name, token, _address(request), options))

    @router.post("/stop")
    def stop(token: Token) -> Response:
        if seat := room.seat_of(token):
            room.stop(seat)
        return own(seat)

    return router
