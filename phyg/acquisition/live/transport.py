"""HTTP to one address, with no proxy, no redirect, and a bound on time and size."""

import socket
import threading
from contextlib import suppress
from typing import Any

import requests
import urllib3
from requests.adapters import HTTPAdapter
from urllib3.connection import HTTPConnection

from phyg.acquisition.live.address import Address
from phyg.errors import InputError

_CONNECT_SECONDS = 3.5
_CHUNK = 1 << 16


def unreachable(address: object) -> InputError:
    return InputError(
        "unreachable",
        "No phone answers at {address}. The usual causes: remote access is off (in the experiment, "
        'open the menu and choose "Allow remote access", or "Enable remote access" on an iPhone); '
        "the screen is locked, or phyphox is not on the screen; phone and computer are on "
        "different networks; or the Wi-Fi blocks connections between devices (client isolation), "
        "as in many schools. To avoid that network, turn on the phone's hotspot, connect this "
        "computer to it, and type the new address that phyphox shows.",
        address=str(address),
    )


def reply_too_large(address: Address, limit: int) -> InputError:
    return InputError(
        "reply_too_large",
        "{address} sent more than {limit:g} MB in one reply. Export the data on the phone and use "
        "{command.analyze}, or clear them and measure again.",
        address=str(address),
        limit=limit / 1e6,
    )


class Transport:
    """One request at a time. Without a `requests.Session`, nothing is taken from the
    environment, and no redirect is followed."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self.literal_pipe = False  # Android up to 1.1.11 hangs up on %7C
        self._socket: socket.socket | None = None
        self._lock, self._hung_up = threading.Lock(), False
        transport = self

        class Connection(HTTPConnection):
            def putrequest(self, method: str, url: str, *args: Any, **kwargs: Any) -> None:
                target = url.replace("%7C", "|") if transport.literal_pipe else url
                super().putrequest(method, target, *args, **kwargs)

            def getresponse(self) -> Any:
                transport._socket = self.sock
                return super().getresponse()

        class Pool(urllib3.HTTPConnectionPool):
            ConnectionCls = Connection

        self._adapter = HTTPAdapter(pool_connections=1, pool_maxsize=1)
        self._adapter.poolmanager.pool_classes_by_scheme = {"http": Pool}

    def get(self, target: str, limit: int, silence: float, seconds: float) -> tuple[int, bytes]:
        """The status and body. The phone may be silent for `silence`, and take `seconds` in all."""
        headers = {"Accept-Encoding": "identity"}
        watchdog = threading.Timer(seconds, self.hang_up)
        watchdog.daemon = True
        with self._lock:
            self._hung_up = False
            watchdog.start()
            try:
                request = requests.Request("GET", self.address.url + target, headers).prepare()
                timeout = (_CONNECT_SECONDS, silence)
                with self._adapter.send(request, stream=True, timeout=timeout) as reply:
                    body = self._body(reply, limit)
                if self._hung_up:  # which can pass for the end of a reply
                    raise TimeoutError
                return reply.status_code, body
            except InputError:
                raise
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                raise unreachable(self.address) from error
            finally:
                watchdog.cancel()

    def _body(self, reply: requests.Response, limit: int) -> bytes:
        chunks, size = [], 0
        for chunk in reply.raw.stream(_CHUNK, decode_content=False):
            chunks.append(chunk)
            size += len(chunk)
            if size > limit:
                raise reply_too_large(self.address, limit)
        return b"".join(chunks)

    def hang_up(self) -> None:
        """Fail the request under way, from any thread."""
        self._hung_up = True
        if self._socket is not None:
            with suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self.hang_up()
        self._adapter.close()
