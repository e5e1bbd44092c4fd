"""The phones of `phyg class --demo`. Like real ones, they run outside the class's process."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, cast, get_args

import numpy as np

from phyg.simulation import Motion
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.sensor import IPHONE_STEP, SimulatedSensor
from phyg.simulation.server import PhoneServer

_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, however many there are
U_LENGTH = 0.002  # m; these groups have balanced their phones to find the centre of mass


def _stated_length(number: int) -> float:
    """From 0.5 to 1.5 m."""
    return round(0.5 + number * _GOLDEN % 1, 3)


def stated_options(number: int) -> dict[str, str]:
    """What a simulated group would type."""
    return {"length": str(_stated_length(number)), "length_u": str(U_LENGTH)}


def _play(phone: SimulatedPhone, method: str) -> None:
    motion = cast("Motion", method if method in get_args(Motion) else "still")
    phone.open_experiment("gyroscope" if motion == "pendulum" else "accelerometer", motion)


def simulated_phone(number: int, g: float) -> SimulatedPhone:
    """One in three is an iPhone. The errors are of the sizes that real phones show."""
    rng = np.random.default_rng(number)
    iphone = number % 3 == 0
    sensor = SimulatedSensor(
        rate_hz=100 if iphone else float(rng.choice([100, 200, 400])),
        noise=float(rng.uniform(0.005, 0.025)),
        offset=(0.0, 0.0, float(rng.normal(0, 0.06 if iphone else 0.14))),
        gain=(1.0, 1.0, float(rng.normal(1, 0.003))),
        step=IPHONE_STEP if iphone else float(rng.choice([0.0012, 0.0024, 0.0048])),
    )
    length = _stated_length(number) + float(rng.normal(0, U_LENGTH))
    return SimulatedPhone(
        sensor, g=g, platform="ios" if iphone else "android", seed=number, length=length
    )


@contextmanager
def simulated_phones(count: int, g: float) -> Iterator[tuple[list[str], Callable[[str], None]]]:
    """Yields their addresses, all on loopback, and a function that has them play a method."""

    def play(method: str) -> None:
        ours.send(method)
        ours.recv()

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(count, g, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        yield ours.recv(), play
    finally:
        ours.close()
        process.join(5)


def _serve(count: int, g: float, pipe: Any) -> None:
    """Until the other end of the pipe closes, as it does even in a crash."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with ExitStack() as stack, suppress(EOFError, OSError):
        phones = [simulated_phone(number, g) for number in range(1, count + 1)]
        pipe.send([stack.enter_context(PhoneServer(phone)).address for phone in phones])
        while method := pipe.recv():
            for phone in phones:
                _play(phone, method)
            pipe.send(None)
