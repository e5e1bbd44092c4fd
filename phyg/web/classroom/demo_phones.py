"""The phones of `phyg class --demo`. Like real ones, they run outside the class's process."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, cast

import numpy as np

from phyg.simulation.phone import Motion, SimulatedPhone
from phyg.simulation.sensor import IPHONE_STEP, SimulatedSensor
from phyg.simulation.server import PhoneServer
from phyg.web.visit import GOLDEN

U_LENGTH = 0.002  # m; these groups have balanced their phones to find the centre of mass


def stated_length(number: int) -> float:
    """From 0.5 to 1.5 m."""
    return round(0.5 + number * GOLDEN % 1, 3)


def _play(phone: SimulatedPhone, method: str) -> None:
    phone.open_experiment(
        "gyroscope" if method == "pendulum" else "accelerometer", cast("Motion", method)
    )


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
    length = stated_length(number) + float(rng.normal(0, U_LENGTH))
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
