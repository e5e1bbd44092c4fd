"""What the pages accept from the network. docs/reference/limits.md states these limits."""

import os
import re
import time
import unicodedata
import zipfile
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

from phyg.acquisition.limits import check_size
from phyg.errors import InputError
from phyg.live.job import CaptureRequest
from phyg.methods.core.record import Method
from phyg.options import Given

MAX_UPLOAD = 100_000_000  # bytes
MAX_UNPACKED = 300_000_000
MAX_STORED = 5_000_000_000  # all the uploads of a class
MAX_ENTRIES = 200
MAX_ROUNDS = 12
MAX_NAME = 40  # characters
MAX_LIVE_SECONDS = 600
MAX_LIVE_READINGS = 1_000_000
MAX_REPLY = 8_000_000  # bytes from a phone; one buffer of the longest measurement at 500 Hz has 6
_POLL_SECONDS = 0.5  # from poll to poll of one phone, so that the Wi-Fi can carry a class
MAX_FILES = 200  # in one upload; an unpacked export has a handful
MAX_CONNECTIONS = 480  # Windows lets a selector watch 512 sockets
MAX_REQUESTS = 120  # that change something, in a minute, from one address
MAX_ARRIVING = 100  # uploads at one time

_DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *", re.IGNORECASE)  # of Windows
_JOINER = "\u200d"  # holds an emoji together


def capture_request(
    address: str, method: Method, given: Given, new_file: Callable[[], Path], language: str
) -> CaptureRequest:
    """A live measurement for a page, within the limits."""
    ends = {"duration": MAX_LIVE_SECONDS, "samples": MAX_LIVE_READINGS}
    return CaptureRequest(
        address,
        method,
        given,
        new_file,
        language,
        ends,
        keep_trying=MAX_LIVE_SECONDS,
        period=_POLL_SECONDS,
        largest_reply=MAX_REPLY,
    )


class RateLimit:
    """Counts each address's requests over the last minute."""

    def __init__(self) -> None:
        self._times: dict[str, deque[float]] = {}

    def check(self, address: str) -> None:
        now = time.monotonic()
        self._times = {who: times for who, times in self._times.items() if times[-1] > now - 60}
        times = self._times.setdefault(address, deque(maxlen=MAX_REQUESTS))
        if len(times) == MAX_REQUESTS and times[0] > now - 60:
            raise too_busy()
        times.append(now)


def too_busy() -> InputError:
    return InputError("too_many_requests", "There are too many requests. Try again in a minute.")


def upload_too_large() -> InputError:
    return InputError(
        "too_large",
        "The file is larger than {limit:.0f} MB. Export a shorter recording: a minute is enough.",
        limit=MAX_UPLOAD / 1e6,
    )


def upload_size(uploads: Sequence[tuple[str, IO[bytes]]]) -> int:
    """The size of the files that came in one request; refused if over the limit."""
    size = sum(file.seek(0, os.SEEK_END) for _, file in uploads)
    if size > MAX_UPLOAD:
        raise upload_too_large()
    return size


def unpacked_size(path: Path) -> int:
    """The size of a file, or of all that it holds if it is a zip; refused if over the limit."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = max(path.stat().st_size, sum(e.file_size for e in archive.infolist()))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        size = path.stat().st_size if path.is_file() else 0  # reading it will say what is wrong
    check_size(path.name, size, MAX_UNPACKED)
    return size


def clean_name(typed: str) -> str:
    """A name as typed, less what is invisible or would turn the text around it."""
    spaced = " ".join(unicodedata.normalize("NFC", typed[:1000]).split())
    hidden = ("Cc", "Cf", "Cs", "Co")
    name = "".join(c for c in spaced if c == _JOINER or unicodedata.category(c) not in hidden)
    name = name.strip(f" {_JOINER}")
    if not 0 < len(name) <= MAX_NAME:
        raise InputError("name", "Type a name of 1 to {most} characters.", most=MAX_NAME)
    return name


def safe_file_name(sent: str) -> str:
    """The name of an upload, made plain enough for any file system."""
    name = re.sub(r"[^\w .()-]", "_", re.split(r"[/\\]", sent)[-1])[-60:].strip(". ")
    return f"_{name}" if _DEVICE_NAMES.fullmatch(name.split(".")[0]) else name or "upload"
