"""`open_app`: the workspace and its server, put together and taken apart in order."""

import ipaddress
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from phyg.acquisition.stored.app_folder import CLASSES
from phyg.errors import InputError, UsageError
from phyg.report.language import current_language
from phyg.web import network
from phyg.web.app.classes import Classes
from phyg.web.app.folder import WorkFolder
from phyg.web.app.inbox import Inbox
from phyg.web.app.live import LivePhone
from phyg.web.app.routes import app_routes
from phyg.web.app.workspace import Workspace
from phyg.web.server import error_data, new_app, reply

USUAL_PORT = 8765


@contextmanager
def open_app(
    path: Path, port: int | None, host: str, on_quit: Callable[[], None] = lambda: None
) -> Iterator[str]:
    """Yields the page's address, which holds its secret.

    The page is for this computer alone. Phones reach `host`, and only when the user asks for that.
    """
    _check_host(host)
    with ExitStack() as stack:
        folder = stack.enter_context(closing(WorkFolder(path)))
        last = folder.last_address()
        ports = [last.port if last else USUAL_PORT, USUAL_PORT, 0] if port is None else [port]
        listener = stack.enter_context(network.listen(network.LOOPBACK, ports))
        address = folder.publish(listener.getsockname()[1])
        workspace = Workspace(folder, current_language())
        live = stack.enter_context(closing(LivePhone(workspace)))
        inbox = stack.enter_context(closing(Inbox(workspace, host)))
        classes = stack.enter_context(closing(Classes(folder.path / CLASSES, host)))
        app = new_app(current_language(), own_pages=("/",))
        app.include_router(app_routes(address.secret, workspace, live, inbox, classes, on_quit))
        app.add_middleware(_OwnPageOnly, port=address.port)
        stack.enter_context(network.serving(app, listener))
        yield address.url


def _check_host(host: str) -> None:
    """Now, and not when the QR code is first asked for."""
    try:
        ipaddress.ip_address(host)
    except ValueError:
        raise UsageError(
            "cannot_listen",
            "{host!r} is not an IP address. Give one of this computer's, such as 127.0.0.1, or "
            "leave out {option.host}.",
            host=host[:40],
        ) from None


class _OwnPageOnly:
    """Refuses another site's script, and one whose own name has been pointed at this computer."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self._hosts = {
            f"{name}:{port}".removesuffix(":80") for name in (network.LOOPBACK, "localhost")
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        if host in self._hosts and headers.get("origin", f"http://{host}") == f"http://{host}":
            await self._app(scope, receive, send)
            return
        error = InputError(
            "foreign_request",
            "Only the app's own page may use the app. Open the address that phyg printed.",
        )
        await reply({"error": error_data(error)}, 403)(scope, receive, send)
