"""`open_class`: the folder, the room and the server, put together and taken apart in order."""

import ipaddress
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from phyg.methods.core.catalogue import default_method
from phyg.methods.core.record import Method
from phyg.options import Given
from phyg.report.language import current_language
from phyg.simulation.classroom import simulated_phones
from phyg.simulation.phone import DEFAULT_G
from phyg.web import network
from phyg.web.classroom import captures, controls
from phyg.web.classroom.demo import arriving
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.room import Room
from phyg.web.classroom.student_routes import student_routes
from phyg.web.classroom.teacher_routes import Invitation, teacher_page, teacher_routes
from phyg.web.server import new_app

USUAL_PORT = 8000


@contextmanager
def open_class(
    path: Path,
    host: str,
    port: int | None,
    given: Given,
    demo: int = 0,
    method: Method | None = None,
) -> Iterator[tuple[Room, Invitation]]:
    """Unless a port is chosen, a resumed class takes its old one, so its addresses still hold.

    It goes on with its last round, unless `method` asks for another.
    """
    with ExitStack() as stack:
        folder = stack.enter_context(closing(ClassFolder(path)))
        wishes = [folder.port, USUAL_PORT if port is None else None]
        listener = stack.enter_context(
            network.listen(host, [port] if port else [*filter(None, wishes), 0])
        )
        invitation = _invitation(folder, *listener.getsockname()[:2])
        folder.port = listener.getsockname()[1]
        room = Room(folder, given, current_language(), method or default_method())
        g = room.reference.value if room.reference else DEFAULT_G
        phones = stack.enter_context(simulated_phones(demo, g)) if demo else None
        stack.callback(room.analyses.analyst.close)
        stack.callback(captures.end_all, room)
        room.read_results()
        room.save()
        if method and method is not room.method:
            controls.start_round(room, method)
        captures.resume(room)

        app = new_app(room.language, own_pages=("/teacher/", "/board"))
        app.include_router(student_routes(room))
        app.include_router(teacher_routes(room, invitation))
        app.add_api_route("/board", teacher_page)
        stack.enter_context(network.serving(app, listener))
        if phones:
            stack.enter_context(arriving(room, *phones))
        yield room, invitation


def _invitation(folder: ClassFolder, host: str, port: int) -> Invitation:
    here, hosts = host, [host]
    if ipaddress.ip_address(host).is_unspecified:
        here = "::1" if ":" in host else "127.0.0.1"
        hosts = network.own_addresses() or [here]
    join_url, *others = (f"{network.origin(each, port)}/join/{folder.code}" for each in hosts)
    teacher_url = f"{network.origin(here, port)}/teacher/{folder.secret}"
    reachable = not ipaddress.ip_address(hosts[0]).is_loopback
    return Invitation(join_url, teacher_url, tuple(others), reachable)
