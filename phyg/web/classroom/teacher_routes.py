"""What the teacher's secret allows."""

from dataclasses import dataclass

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool

from phyg.methods.consensus import spreadsheet
from phyg.methods.core.catalogue import method_named, methods
from phyg.report.language import say
from phyg.web import limits, network
from phyg.web.classroom.board_view import board_data
from phyg.web.classroom.room import Room
from phyg.web.downloads import attachment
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
        return say("Only this computer can open it. Check the Wi-Fi, and {option.host}.")


def teacher_page() -> Response:
    """It holds no secret and no data; its script finds the secret in the address."""
    offered = [method_data(one, of_a_student(one)) for one in methods().values()]
    return page("teacher", methods=offered, longestName=limits.MAX_NAME)


def teacher_routes(room: Room, invitation: Invitation) -> APIRouter:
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
        return reply(board_data(room, anonymous, entry, round) | joining)

    @router.get("/qr.svg")
    def qr_code() -> Response:
        return Response(network.qr_code(invitation.join_url), media_type="image/svg+xml")

    @router.get("/results.json")
    def results() -> Response:
        return reply(room.compare().to_dict())

    @router.get("/table.{kind}")
    def table(kind: str) -> Response:
        if kind not in _TABLES:
            raise HTTPException(404)
        headers = attachment(f"phyg-class.{kind}")
        return Response(spreadsheet.render(room.compare(), kind), 200, headers, _TABLES[kind])

    @router.post("/rounds")
    async def start_round(request: Request) -> Response:
        async with form_of(request) as form:
            method = method_named(text_in(form, "method"))
        await run_in_threadpool(room.start_round, method)
        return reply({"round": room.round})

    @router.post("/entries/{number}/accept")
    def accept_shorter(number: int) -> Response:
        room.accept_held(room.entry(number))
        return reply({})

    @router.post("/start")
    def start() -> Response:
        room.start_all()
        return reply({})

    @router.post("/stop")
    def stop() -> Response:
        room.stop_all()
        return reply({})

    @router.post("/phones")
    async def add_phone(request: Request) -> Response:
        async with form_of(request) as form:
            name, address = text_in(form, "name"), text_in(form, "address")
            options = texts_in(form, of_a_student(room.method))
        entry = await run_in_threadpool(room.connect, name, None, address, options)
        return reply({"id": entry.id})

    @router.post("/entries/{number}/name")
    async def rename(number: int, request: Request) -> Response:
        async with form_of(request) as form:
            name = text_in(form, "name")
        await run_in_threadpool(room.rename, room.entry(number), name)
        return reply({})

    @router.delete("/entries/{number}")
    def remove(number: int) -> Response:
        room.remove(room.entry(number))
        return reply({})

    return router
