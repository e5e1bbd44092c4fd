"""Where the pages listen, and the address by which phones can reach them."""

import asyncio
import io
import ipaddress
import logging
import os
import re
import socket
import threading
import time
import webbrowser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import psutil
import segno
import uvicorn
from fastapi import FastAPI

from phyg.errors import InputError
from phyg.web import limits

EVERYWHERE, LOOPBACK = "0.0.0.0", "127.0.0.1"

_VIRTUAL = re.compile(
    r"docker|br-|veth|virbr|vmnet|vmware|vbox|virtual|hyper-v|wsl|tun|tap|wg|tailscale|zt|vpn"
    r"|awdl|llw|bluetooth",
    re.IGNORECASE,
)
_WIRELESS = re.compile(r"wl|wi-?fi|wireless|en0$", re.IGNORECASE)


def own_addresses() -> list[str]:
    """The IPv4 addresses of this computer, the likeliest to be on the phones' network first."""
    states, ranked = psutil.net_if_stats(), []
    for name, addresses in psutil.net_if_addrs().items():
        if name in states and not states[name].isup:
            continue
        for address in (a.address for a in addresses if a.family == socket.AF_INET):
            ip = ipaddress.ip_address(address)
            faults = ip.is_link_local, bool(_VIRTUAL.search(name)), not _WIRELESS.match(name)
            if not ip.is_loopback:
                ranked.append((faults, address))
    return [address for _, address in sorted(ranked)]


class _BoundedListener(socket.socket):
    """Hangs up on a connection beyond the limit. One too many would end the server on Windows."""

    def __init__(self, family: socket.AddressFamily) -> None:
        super().__init__(family)
        self._accepted: list[socket.socket] = []

    def accept(self) -> tuple[socket.socket, Any]:
        connection, peer = super().accept()
        self._accepted = [one for one in self._accepted if one.fileno() != -1]
        if len(self._accepted) >= limits.MAX_CONNECTIONS:
            connection.close()
            raise ConnectionAbortedError
        self._accepted.append(connection)
        return connection, peer


def listen(host: str, ports: Sequence[int]) -> socket.socket:
    """A socket on the first of the ports that is free. Port 0 is any free one."""
    for port in ports:
        listener = _BoundedListener(socket.AF_INET6 if ":" in host else socket.AF_INET)
        try:
            if os.name == "posix":  # so that a class can resume at once; Windows needs no telling
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            if host == "::":
                listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0)
            listener.bind((host, port))
            listener.listen(512)
        except (OSError, TypeError, ValueError) as error:
            listener.close()
            reason = getattr(error, "strerror", None) or str(error)
        else:
            return listener
    raise InputError(
        "cannot_listen",
        "phyg cannot listen on {host}, port {port} ({reason}). Choose another {option.port}, or "
        "leave out {option.host}.",
        host=host,
        port=ports[-1],
        reason=reason,
    )


def answers(port: int) -> bool:
    """Whether anything on this computer listens at the port."""
    try:
        socket.create_connection((LOOPBACK, port), timeout=1).close()
    except OSError:
        return False
    return True


def origin(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def qr_code(url: str) -> bytes:
    """As SVG."""
    image = io.BytesIO()
    segno.make_qr(url, error="m").save(image, kind="svg", border=2, light="white", omitsize=True)
    return image.getvalue()


def open_in_browser(url: str) -> None:
    """Without waiting: some systems return only when the browser closes."""
    threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


@contextmanager
def serving(app: FastAPI, listener: socket.socket) -> Iterator[None]:
    """Serve in a thread of its own, so that Ctrl-C stays with the caller."""
    config = uvicorn.Config(
        app,
        log_config=None,
        log_level="error",
        access_log=False,  # the addresses hold the secrets
        proxy_headers=False,  # a header must never choose whose phone is polled
        server_header=False,
        lifespan="off",
        ws="none",
        timeout_graceful_shutdown=5,
    )
    server = uvicorn.Server(config)
    # Requests that are cut off by the end of the class are not worth a traceback.
    log, running = logging.getLogger("uvicorn.error"), lambda _: not server.should_exit
    log.addFilter(running)

    def serve() -> None:
        # Windows' own loop closes the listener for good if a client resets while it is accepted
        # (CPython issue 93821).
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(server.serve([listener]))

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        while thread.is_alive() and not server.started:
            time.sleep(0.01)
        yield
    finally:
        server.should_exit = True
        thread.join(10)
        log.removeFilter(running)
