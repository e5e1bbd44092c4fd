"""`Phone`: a client for the remote access of phyphox."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import Any, Self, TypeVar
from urllib.parse import quote

from phyg.acquisition.live import replies
from phyg.acquisition.live.address import Address, candidates
from phyg.acquisition.live.experiment import (
    AT_REST,
    USUAL_BUFFERS,
    WITHOUT_G_BUFFERS,
    Experiment,
    experiment_from,
    guess_experiment,
)
from phyg.acquisition.live.replies import Batch, Malformed, Status, Timeline
from phyg.acquisition.live.transport import Transport, reply_too_large, unreachable
from phyg.acquisition.recording import Device
from phyg.errors import InputError
from phyg.keywords import checks_keywords

T = TypeVar("T")

_SEARCH_SECONDS = 2.6  # for all the ports together
_SMALL_REPLY = (4_000_000, 3.0, 6.0)  # bytes, seconds of silence, seconds in all
_POLL_REPLY = (200_000_000, 5.0, 300.0)  # it may be the first after a long loss of contact
_WHOLE_REPLY = (200_000_000, 30.0, 300.0)  # two hours at 500 Hz


@dataclass(frozen=True)
class Terms:
    """The `sensors` that will do, and the bytes that one reply may have."""

    sensors: tuple[str, ...] = AT_REST
    largest_reply: int = _WHOLE_REPLY[0]


_USUAL_TERMS = Terms()
_BYTES_A_VALUE = 8  # hardly any reply has fewer; each value takes four times that when it is parsed


class Link:
    """The protocol, spoken to one address. Internal: `Phone` is its public face."""

    def __init__(self, address: Address, terms: Terms = _USUAL_TERMS) -> None:
        self.transport, self._terms = Transport(address), terms

    def experiment(self) -> Experiment:
        if found := self._ask_if_known(
            "/config", partial(experiment_from, sensors=self._terms.sensors)
        ):
            return found

        def guess(reply: Any) -> Experiment:
            replies.status_from(reply)
            return guess_experiment(replies.mapping(reply.get("buffer")))

        return self._ask("/get?" + "&".join((*USUAL_BUFFERS, *WITHOUT_G_BUFFERS)), guess)

    def device(self) -> Device:
        """Android lists every camera too, which can take too long. A capture can do without."""
        try:
            return self._ask_if_known("/meta", replies.device_in) or Device()
        except InputError:
            return Device()

    def timeline(self) -> Timeline | None:
        """None for an app too old to tell."""
        return self._ask_aside("/time", replies.timeline_from)

    def control(self, command: str) -> None:
        accepted = self._ask(f"/control?cmd={command}", lambda r: replies.mapping(r).get("result"))
        if accepted is not True:
            raise InputError(
                "control_refused",
                'The phone refused the command "{command}". Press its button in phyphox instead.',
                command=command,
            )

    def latest(self, buffer: str) -> Batch:
        """The last value of one buffer. iOS answers only if a buffer is named."""
        return self._ask(f"/get?{quote(buffer, '')}", lambda r: replies.batch_from(r, [buffer]))

    def rows(self, experiment: Experiment, after: float | None) -> Batch:
        """The rows whose time is above `after`, which must be positive; all of them for None."""
        buffers = experiment.buffers
        try:
            return self._columns(buffers, buffers[0], after)
        except InputError as error:
            if error.code != "reply_too_large" or self._terms == _USUAL_TERMS:
                raise
        # The app can be given no last time, so a backlog is parted by its buffers.
        parts = [self._columns([name], buffers[0], after) for name in buffers]
        if any(part.missing or part.whole != parts[0].whole for part in parts):
            raise unreachable(self.transport.address)  # it changed meanwhile, so ask again
        return replies.joined(parts)

    def _columns(self, buffers: Sequence[str], clock: str, after: float | None) -> Batch:
        wanted = "full" if after is None else f"{after:.12f}%7C{quote(clock, '')}"
        return self._ask(
            "/get?" + "&".join(f"{quote(name, '')}={wanted}" for name in buffers),
            lambda reply: replies.batch_from(reply, buffers, timed=len(buffers) > 1),
            _WHOLE_REPLY if after is None else _POLL_REPLY,
        )

    def learn_pipe(self, experiment: Experiment) -> None:
        """Find out whether the app takes %7C for "|", with a query that selects nothing."""
        for literal in (False, False, True):  # twice, so as not to be misled by a lost packet
            self.transport.literal_pipe = literal
            try:
                self.rows(experiment, after=1e9)
            except InputError:
                if literal:
                    raise
            else:
                return

    def _ask(
        self, target: str, parse: Callable[[Any], T], bounds: tuple[int, float, float] | None = None
    ) -> T:
        return self._understood(*self._get(target, bounds or _SMALL_REPLY), parse)

    def _get(self, target: str, bounds: tuple[int, float, float]) -> tuple[int, bytes]:
        largest = self._terms.largest_reply
        status, body = self.transport.get(target, min(bounds[0], largest), *bounds[1:])
        if body.count(b",") > largest / _BYTES_A_VALUE:
            raise reply_too_large(self.transport.address, largest)
        return status, body

    def _ask_if_known(self, target: str, parse: Callable[[Any], T]) -> T | None:
        """An old app has no such page, or serves its web interface in its place."""
        status, body = self._get(target, _SMALL_REPLY)
        if status in (404, 501) or (status == 200 and body.lstrip()[:1] in (b"", b"<")):
            return None
        return self._understood(status, body, parse)

    def _ask_aside(self, target: str, parse: Callable[[Any], T]) -> T | None:
        """For what a capture can do without: a reply that makes no sense counts as none."""
        try:
            return self._ask_if_known(target, parse)
        except InputError as error:
            if error.code == "unreachable":
                raise
            return None

    def _understood(self, status: int, body: bytes, parse: Callable[[Any], T]) -> T:
        try:
            if status != 200:
                raise Malformed
            return parse(replies.decode(body))
        except Malformed as error:
            raise InputError(
                "not_phyphox",
                "Something answers at {address}, but it is not phyphox. Check that the address and "
                "the port are the same as on the phone's screen.",
                address=str(self.transport.address),
            ) from error


@checks_keywords
class Phone:
    """A phone that runs phyphox with remote access on.

    `address` is as phyphox shows it; without a port, 8080, 80 and 8081 are tried. Making a `Phone`
    connects to it, and raises `InputError` within a few seconds if it does not answer or if its
    open experiment does not record the acceleration with g. Its methods raise `InputError` if the
    phone no longer answers.

    Attributes
    ----------
    address
        The host and port that answered.
    device
        Its brand, model and the accelerometer's resolution, where the app tells them.

    Examples
    --------
    >>> with phyg.Phone("192.168.1.23:8080") as phone:
    ...     phone.stop()
    """

    def __init__(self, address: str, *, _terms: Terms = _USUAL_TERMS) -> None:
        self._link, self._experiment = _search(address, _terms)
        self.address = str(self._link.transport.address)
        try:
            self._link.learn_pipe(self._experiment)
            self.device = self._link.device()
        except InputError:
            self.close()
            raise

    @property
    def experiment(self) -> str | None:
        """The title of the open experiment; None if the app is too old to tell."""
        return self._experiment.title

    def is_measuring(self) -> bool:
        """Returns whether phyphox is recording now."""
        return self._status().measuring

    def start(self) -> None:
        """Press play. Android obeys up to 0.4 s later."""
        self._link.control("start")

    def stop(self) -> None:
        """Press pause."""
        self._link.control("stop")

    def clear(self) -> None:
        """Stop the measurement and delete its data on the phone."""
        self._link.control("clear")

    def close(self) -> None:
        """Close the connection. The phone is left as it is."""
        self._link.transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Phone({self.address!r})"

    def _status(self) -> Status:
        return self._link.latest(self._experiment.buffers[0]).status


def _search(typed: str, terms: Terms) -> tuple[Link, Experiment]:
    addresses = candidates(typed)
    refusal = unreachable(addresses[0] if len(addresses) == 1 else addresses[0].host)
    deadline = time.monotonic() + _SEARCH_SECONDS
    for tried, address in enumerate(addresses):
        link, share = Link(address, terms), (deadline - time.monotonic()) / (len(addresses) - tried)
        try:
            return link, _within(share, link.experiment)
        except TimeoutError:
            link.transport.close()
        except InputError as error:
            link.transport.close()
            if error.code not in ("unreachable", "not_phyphox", "reply_too_large"):
                raise
            if error.code != "unreachable":
                refusal = error
    raise refusal


def _within(seconds: float, work: Callable[[], T]) -> T:
    """In a thread of its own, because looking up a host name has no time limit."""
    outcome: Future[T] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    return outcome.result(seconds)
