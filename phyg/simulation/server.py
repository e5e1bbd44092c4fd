"""Serves a simulated phone over HTTP."""

import os
import selectors
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler
from typing import Any, Self

from phyg.errors import InputError
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.protocol import answer


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    timeout = 60
    server: Any

    def do_GET(self) -> None:
        phone: SimulatedPhone = self.server.phone
        reply = answer(phone, self.path)
        if reply is None:
            self.close_connection = True
            return
        self.send_response_only(reply.status)
        self.send_header("Content-Type", reply.kind)
        self.send_header("Content-Length", str(len(reply.body)))
        if reply.filename:
            self.send_header("Content-Disposition", f'attachment; filename="{reply.filename}"')
        if phone.platform == "ios" or phone.app <= (1, 1, 16):
            self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(reply.body)

    def log_message(self, format: str, *args: Any) -> None:
        pass


class PhoneServer:
    """Serves from background threads, from when it is made until it is closed.

    Port 0 takes any free one; `address` is what to give to a `Phone`.
    """

    def __init__(self, phone: SimulatedPhone, host: str = "127.0.0.1", port: int = 0) -> None:
        self.phone = phone
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._listener = socket.create_server((host, port), family=family)
        except (OSError, OverflowError, TypeError, ValueError) as error:
            number = getattr(error, "errno", None)
            raise InputError(
                "cannot_listen",
                "The simulated phone cannot listen on {host}, port {port} ({reason}). Choose "
                "another with {option.port} or {option.host}.",
                host=host,
                port=port,
                reason=os.strerror(number) if number and 0 < number < 1000 else str(error),
            ) from error
        self.port: int = self._listener.getsockname()[1]
        self.address = f"[{host}]:{self.port}" if ":" in host else f"{host}:{self.port}"
        self._connections: set[socket.socket] = set()
        self._alarm, self._bell = socket.socketpair()
        self._thread = threading.Thread(target=self._accept, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._bell.close()
        self._thread.join()
        for connection in self._connections.copy():
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _accept(self) -> None:
        """Unlike `socketserver`, this sleeps until needed and ends at once: a class has forty."""
        self._listener.setblocking(False)
        with self._listener, self._alarm, selectors.DefaultSelector() as selector:
            for each in (self._listener, self._alarm):
                selector.register(each, selectors.EVENT_READ)
            while all(key.fileobj is self._listener for key, _ in selector.select()):
                with suppress(OSError):
                    connection, peer = self._listener.accept()
                    self._connections.add(connection)
                    threading.Thread(
                        target=self._serve, args=(connection, peer), daemon=True
                    ).start()

    def _serve(self, connection: socket.socket, peer: Any) -> None:
        with suppress(OSError), connection:
            _Handler(connection, peer, self)  # type: ignore[arg-type]
        self._connections.discard(connection)
