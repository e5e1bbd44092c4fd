"""What the teacher's secret allows."""

from dataclasses import dataclass
from typing import Literal

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool

from phyg.errors import InputError
from phyg.methods.consensus import spreadsheet
from phyg.methods.core.catalogue import method_named, methods
from phyg.report.language import say
from phyg.web import downloads, limits, network
from phyg.web.classroom import controls, identity, sending
from phyg.web.classroom.board_view import board_data
from phyg.web.classroom.room import Room
from phyg.web.classroom.standings import Recent, comparison_of
from phyg.web.forms import method_data, of_a_student, texts_in
from phyg.web.server import form_of, matches, page, reply, text_in

_TABLES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Invitation:
    """`others` are join addresses on this computer's other networks."""

    join_url: str
    teacher_url: str
    others: tuple[str, ...] = ()
    reachable: bool = True

    def note(self) -> str | None:
        if self.reachable:
            return None
        return say(
            "Only this computer can open the students' page. Check the Wi-Fi, and {option.host}."
        )


def teacher_page() -> Response:
    """It holds no secret and no data; its script finds the secret in the address."""
    offered = [method_data(one, of_a_student(one)) for one in methods().values()]
    return page("teacher", methods=offered, longestName=limits.MAX_NAME)


def teacher_routes(room: Room, invitation: Invitation) -> APIRouter:
    recent = Recent()

    async def admit(secret: str) -> None:
        if not matches(secret, room.folder.secret):
            raise HTTPException(404)

    router = APIRouter(prefix="/teacher/{secret}", dependencies=[Depends(admit)])
    router.add_api_route("", teacher_page)

    @router.get("/state")
    def state(
        anonymous: bool = False, entry: int | None = None, round: int | None = None
    ) -> Response:
        joining = {"join_url": invitation.join_url, "join_note": invitation.note()}
        return reply(board_data(room, recent, anonymous, entry, round) | joining)

    @router.get("/qr.svg")
    def qr_code() -> Response:
        return Response(network.qr_code(invitation.join_url), media_type="image/svg+xml")

    @router.get("/results.json")
    def results() -> Response:
        return reply(comparison_of(room).to_dict())

    @router.get("/table.{kind}")
    def table(kind: str) -> Response:
        if kind not in _TABLES:
            raise HTTPException(404)
        headers = downloads.attachment(f"phyg-class.{kind}")
        content = spreadsheet.render(comparison_of(room), kind)
        return Response(content, 200, headers, _TABLES[kind])

    @router.get("/report.html")
    def report() -> Response:
        if not (comparison := comparison_of(room, for_a_report=True)).consensus:
            raise InputError("nothing_to_compare", "There is no result yet, and so no report.")
        return downloads.report(comparison)

    @router.post("/rounds")
    async def start_round(request: Request) -> Response:
        async with form_of(request) as form:
            method = method_named(text_in(form, "method"))
        await run_in_threadpool(controls.start_round, room, method)
        return reply({"round": room.round})

    @router.post("/rounds/{number}/{choice}")
    def reopen(number: int, choice: Literal["reopen", "close"]) -> Response:
        controls.reopen(room, number, choice == "reopen")
        return reply({})

    @router.post("/undo")
    def undo() -> Response:
        controls.undo(room)
        return reply({})

    @router.post("/redo")
    def redo() -> Response:
        controls.redo(room)
        return reply({})

    @router.post("/start")
    def start() -> Response:
        controls.start_all(room)
        return reply({})

    @router.post("/stop")
    def stop() -> Response:
        controls.stop_all(room)
        return reply({})

    @router.post("/phones")
    async def add_phone(request: Request, round: int | None = None) -> Response:
        number = room.require_open(round)
        async with form_of(request) as form:
            name, address = text_in(form, "name"), text_in(form, "address")
            options = texts_in(form, of_a_student(room.method_of(number)))
        entry = await run_in_threadpool(controls.add_phone, room, name, address, options, number)
        return reply({"id": entry.id})

    @router.post("/entries/{number}/name")
    async def rename(number: int, request: Request) -> Response:
        async with form_of(request) as form:
            name = text_in(form, "name")
        await run_in_threadpool(identity.rename, room, number, name, "rename")
        return reply({})

    @router.delete("/entries/{number}")
    def remove(number: int) -> Response:
        controls.remove(room, number)
        return reply({})

    @router.post("/entries/{number}/rounds/{round}/{choice}")
    def rule(number: int, round: int, choice: Literal["use", "leave"]) -> Response:
        controls.rule(room, number, round, choice == "use")
        return reply({})

    @router.post("/entries/{number}/tries/{place}/{choice}")
    def choose_try(number: int, place: int, choice: Literal["use", "leave"]) -> Response:
        sending.use(room, room.entry(number), place, choice == "use", "tries")
        return reply({})

    @router.post("/entries/{number}/accept")
    def accept_shorter(number: int) -> Response:
        listing = room.listing(number)
        for held in listing.parts(room.round, "held"):
            sending.use(room, room.entry(number), listing.attempts.index(held), True, "tries")
        return reply({})

    @router.post("/entries/{number}/merge/{into}")
    def merge(number: int, into: int) -> Response:
        controls.merge(room, number, into)
        return reply({})

    @router.post("/entries/{number}/refuse")
    def refuse(number: int) -> Response:
        controls.refuse(room, number)
        return reply({})

    return router
