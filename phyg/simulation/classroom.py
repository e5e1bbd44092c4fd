"""The phones of `phyg class --demo`. Like real ones, they run outside the class's process."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, cast, get_args

import numpy as np

from phyg.simulation import Motion
from phyg.simulation.phone import Experiment, SimulatedPhone
from phyg.simulation.sensor import IPHONE_STEP, SimulatedSensor
from phyg.simulation.server import PhoneServer

_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, however many there are
LENGTHS_EACH = 2
_U_CENTRE = 0.012  # m; a group guesses where its phone's centre of mass is
_U_TAPE = 0.002  # m; and reads the tape anew for each length

Play = Callable[[int, str, int], None]  # has the phone of this number play a method's nth trial


def _stated_length(number: int, trial: int) -> float:
    """First from 0.4 to 0.9 m, and then 0.6 m more."""
    return round(0.4 + 0.5 * (number * _GOLDEN % 1) + 0.6 * trial, 3)


def stated_options(number: int, trial: int) -> dict[str, str]:
    """What a simulated group would type."""
    return {"length": f"{_stated_length(number, trial):.3f}"}


def _play(phone: SimulatedPhone, number: int, method: str, trial: int) -> None:
    rng = np.random.default_rng([number, 1])
    error = rng.normal(0, _U_CENTRE) + rng.normal(0, _U_TAPE, LENGTHS_EACH)[trial]
    motion = cast("Motion", method if method in get_args(Motion) else "still")
    experiment: Experiment = "gyroscope" if motion == "pendulum" else "accelerometer"
    phone.open_experiment(experiment, motion, length=_stated_length(number, trial) + error)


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
    return SimulatedPhone(sensor, g=g, platform="ios" if iphone else "android", seed=number)


@contextmanager
def simulated_phones(count: int, g: float) -> Iterator[tuple[list[str], Play]]:
    """Yields their addresses, all on loopback, and a function that sets one up."""

    def play(number: int, method: str, trial: int) -> None:
        ours.send((number, method, trial))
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
        while True:
            number, method, trial = pipe.recv()
            _play(phones[number - 1], number, method, trial)
            pipe.send(None)
