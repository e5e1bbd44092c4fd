"""`open_app`: the workspace and its server, put together and taken apart in order."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from phyg.errors import InputError
from phyg.report.language import current_language
from phyg.web import network
from phyg.web.app.inbox import Inbox
from phyg.web.app.live import LivePhone
from phyg.web.app.routes import app_routes
from phyg.web.app.workspace import Workspace
from phyg.web.server import error_data, new_app, reply

USUAL_PORT = 8765  # always the same if it is free, since a browser remembers the place by it


@contextmanager
def open_app(port: int | None, inbox_host: str = network.EVERYWHERE) -> Iterator[str]:
    """Yields the page's address, which holds its secret."""
    with ExitStack() as stack:
        ports = [USUAL_PORT, 0] if port is None else [port]
        listener = stack.enter_context(network.listen(network.LOOPBACK, ports))
        port, secret = listener.getsockname()[1], secrets.token_urlsafe(18)
        folder = tempfile.TemporaryDirectory(prefix="phyg-", ignore_cleanup_errors=True)
        workspace = Workspace(Path(stack.enter_context(folder)))
        captures = Path.cwd() if os.access(".", os.W_OK) else Path.home()
        live = stack.enter_context(closing(LivePhone(workspace, captures)))
        inbox = stack.enter_context(closing(Inbox(workspace, inbox_host)))
        app = new_app(current_language(), own_pages=("/",))
        app.include_router(app_routes(workspace, live, inbox, secret))
        app.add_middleware(_OwnPageOnly, port=port)
        stack.enter_context(network.serving(app, listener))
        yield f"{network.origin(network.LOOPBACK, port)}/app/{secret}"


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
            "Only the app's own page may use it. Open the address that phyg printed.",
        )
        await reply({"error": error_data(error)}, 403)(scope, receive, send)
