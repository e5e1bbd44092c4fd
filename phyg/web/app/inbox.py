"""Lets a phone on the network add a file to the workspace, and nothing else, for a while."""

import ipaddress
import secrets
import threading
import time
from contextlib import ExitStack

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from phyg.report.language import current_language
from phyg.web import limits, network
from phyg.web.app.bringing import bring
from phyg.web.app.texts import SEND
from phyg.web.app.workspace import Workspace
from phyg.web.server import UPLOAD_FORM, form_of, matches, new_app, page, reply, uploads_in

_FORGOTTEN = 90.0  # s without a word from the page; a browser slows a hidden tab to one a minute


class Inbox:
    """It listens on `host` from `open` until `close`, or until the page stops asking for it."""

    def __init__(self, workspace: Workspace, host: str) -> None:
        self._workspace, self._host = workspace, host
        self._lock, self._stack = threading.RLock(), ExitStack()
        self.url: str | None = None
        self._arrived: list[int] = []
        self._asked = 0.0

    def open(self) -> None:
        with self._lock:
            self._asked = time.monotonic()
            if self.url:
                return
            listener = self._stack.enter_context(network.listen(self._host, [0]))
            path, self._arrived = f"/send/{secrets.token_urlsafe(12)}", []
            self._stack.enter_context(network.serving(self._app(path), listener))
            everywhere = ipaddress.ip_address(self._host).is_unspecified
            host = next(iter(network.own_addresses()), "127.0.0.1") if everywhere else self._host
            self.url = network.origin(host, listener.getsockname()[1]) + path
            threading.Thread(
                target=self._close_when_forgotten, args=(self.url,), daemon=True
            ).start()

    def close(self) -> None:
        with self._lock:
            self.url = None
            self._stack.close()

    def arrived(self) -> list[int]:
        """The items that have come since it was opened. Asking keeps it open."""
        self._asked = time.monotonic()
        return self._arrived[:]

    def _close_when_forgotten(self, url: str) -> None:
        while self.url == url:
            if time.monotonic() - self._asked > _FORGOTTEN:
                self.close()
            time.sleep(0.2)

    def _app(self, path: str) -> FastAPI:
        app, rate = new_app(current_language(), own_pages=()), limits.RateLimit()

        @app.get("/send/{code}")
        def form_page(code: str) -> Response:
            if not matches(f"/send/{code}", path):
                raise HTTPException(404)
            return page("send", SEND)

        @app.post("/send/{code}")
        async def receive(code: str, request: Request) -> Response:
            if not matches(f"/send/{code}", path):
                raise HTTPException(404)
            rate.check(request.client.host if request.client else "")
            async with form_of(request, limits.MAX_UPLOAD + UPLOAD_FORM) as form:
                self._arrived += await run_in_threadpool(bring, self._workspace, uploads_in(form))
            return reply({})

        return app
