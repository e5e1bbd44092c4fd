"""The address of a phone, as people type it."""

import ipaddress
import re
from dataclasses import dataclass

from phyg.errors import UsageError

USUAL_PORTS = (8080, 80, 8081)  # Android, iOS, and the newer app when 8080 is taken

_FORM = re.compile(
    r"(?:\[(?P<six>[^\]]+)\]|(?P<host>[^:/?#]+))"
    r"(?::(?P<port>[0-9]{0,5}))?(?:(?:/(?!/.)|[?#]).*)?"
)
_NAME = re.compile(r"(?:[a-z0-9_][a-z0-9_-]{0,62}\.)*[a-z_][a-z0-9_-]{0,62}\.?")


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def url(self) -> str:
        return f"http://{self}".replace("%", "%25")


def candidates(typed: str) -> list[Address]:
    """The addresses to try, in order: one if a port is given, else one for each usual port."""
    text = re.sub(r"^https?:/*", "", typed.strip().strip("<>\"'"), flags=re.IGNORECASE)
    host, port = _ipv6(text.rstrip("/")), None
    if host is None and (parts := _FORM.fullmatch(text)):
        host = _ipv6(parts["six"]) if parts["six"] else _ipv4_or_name(parts["host"].lower())
        port = int(parts["port"]) if parts["port"] else None
    if host is None or not (port is None or 0 < port < 65536):
        raise UsageError(
            "address",
            "{address!r} is not an address. Type the one that phyphox shows at the bottom of the "
            "screen when remote access is on, like 192.168.1.23:8080.",
            address=typed[:100],
        )
    return [Address(host, each) for each in (USUAL_PORTS if port is None else (port,))]


def _ipv6(text: str) -> str | None:
    text = text.replace("%25", "%")
    try:
        address = ipaddress.IPv6Address(text)
    except ValueError:
        return None
    return str(address) if re.fullmatch(r"[\w.-]*", address.scope_id or "", re.ASCII) else None


def _ipv4_or_name(text: str) -> str | None:
    """Left to the system, 192.168.1 and 192.168.1.023 would each reach some other machine."""
    if re.fullmatch(r"[0-9]{1,3}([.,][0-9]{1,3}){3}", text):
        numbers = [int(part) for part in re.split("[.,]", text)]
        return ".".join(map(str, numbers)) if max(numbers) < 256 else None
    try:
        name = text.encode("idna").decode()
    except UnicodeError:
        return None
    return name if _NAME.fullmatch(name) else None
