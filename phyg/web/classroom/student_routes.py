"""What the class code allows: to join, to send a recording, and to see one's own result."""

import asyncio
import re
import secrets
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from phyg.errors import InputError
from phyg.report.language import explain
from phyg.web import limits
from phyg.web.classroom.room import Room, Seat
from phyg.web.classroom.seat_view import seat_data
from phyg.web.server import form_of, matches, page, reply, text_in

_FORM_WRAPPING = 10_000  # bytes of a form that are not the file


def _token(request: Request) -> str | None:
    token = request.headers.get("x-phyg-token")
    if token is not None and not re.fullmatch(r"[A-Za-z0-9_-]{16,64}", token):
        raise HTTPException(400)
    return token


Token = Annotated[str | None, Depends(_token)]


def _address(request: Request) -> str:
    """Where the connection comes from. Nothing that a student sends can change it."""
    if request.client is None:
        raise HTTPException(400)
    return request.client.host.removeprefix("::ffff:")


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
        return reply({"entry": seat_data(seat) if seat else None})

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

    @router.post("/upload")
    async def upload(request: Request, token: Token) -> Response:
        if arriving.locked():
            raise limits.too_busy()
        async with arriving, form_of(request, limits.MAX_UPLOAD + _FORM_WRAPPING) as form:
            name, file = text_in(form, "name"), form.get("file")
            if not isinstance(file, UploadFile):
                raise InputError(
                    "no_file", "No file arrived. Choose the export, and send it again."
                )
            seat = await asyncio.get_running_loop().run_in_executor(
                waiting_room, room.upload, name, token, file.filename or "", file.file
            )
        return own(seat)

    @router.post("/phone")
    async def use_this_phone(request: Request, token: Token) -> Response:
        async with form_of(request) as form:
            name = text_in(form, "name")
        # With no port, only phyphox's own are tried.
        return own(await run_in_threadpool(room.connect, name, token, _address(request)))

    @router.post("/stop")
    def stop(token: Token) -> Response:
        if seat := room.seat_of(token):
            room.stop(seat)
        return own(seat)

    return router
