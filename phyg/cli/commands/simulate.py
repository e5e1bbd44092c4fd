"""`phyg simulate`."""

import re
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

import click

from phyg.acquisition.tables.choices import UNIT
from phyg.cli.declaring import in_units, option, options
from phyg.cli.interrupts import terminate_as_interrupt
from phyg.cli.output import tell
from phyg.errors import UsageError
from phyg.options import Given
from phyg.report.data import to_json
from phyg.report.language import say
from phyg.simulation import Motion
from phyg.units import ACCELERATION, FREQUENCY, LENGTH, NUMBER, TIME

if TYPE_CHECKING:
    from phyg.simulation.phone import Fault


_MOTIONS = click.Choice(get_args(Motion))
_FAULT_SPACING = 5.0  # s, between faults that are given no time
_SETUPS: dict[str, dict[str, Any]] = {
    "without-g": {"experiment": "linear_acceleration"},
    "gyroscope": {"experiment": "gyroscope"},
    "old-app": {"app": (1, 1, 5)},
    "short-buffer": {"capacity": 500},
}


def command(
    platform: Literal["android", "ios"] = option(
        "--platform",
        "The operating system to imitate.",
        click.Choice(["android", "ios"], case_sensitive=False),
        default="android",
    ),
    host: str = option("--host H", "The address to listen on.", default="127.0.0.1"),
    port: int = option(
        "--port P",
        "The port. With 0, any free port is used.",
        click.IntRange(0, 65535),
        default=8080,
    ),
    g: float | None = option(
        "--g G", "The true g. Default: 9.806.", in_units(ACCELERATION, 0, 100)
    ),
    method: Motion = option(
        "--method",
        "The motion to simulate.",
        _MOTIONS,
        default="still",
    ),
    length: float = option(
        "--length L", "The length of the pendulum, in m.", in_units(LENGTH, 0.2, 20), default=1.0
    ),
    ball: bool = option("--ball", "The phone lies under a steel ball of 40 mm, which swings."),
    bias: float | None = option(
        "--bias A", "The sensor's offset, in m/s^2. Default: 0.", in_units(ACCELERATION, -5, 5)
    ),
    noise: float | None = option(
        "--noise S",
        "The standard deviation of the noise. Default: 0.02.",
        in_units(ACCELERATION, 0, 5),
    ),
    rate: float | None = option(
        "--rate HZ", "Readings per second. Default: 100.", in_units(FREQUENCY, 1, 2000)
    ),
    seed: int = option("--seed N", "The seed of the random noise.", click.IntRange(0), default=0),
    replay: Path | None = option("--replay FILE", "Play a recording instead."),
    speed: float | None = option(
        "--speed X", "Run X times as fast as real time.", in_units(NUMBER, 0.01, 1000)
    ),
    fault: list[str] | None = option("--fault NAME[@S]", "Switch on a fault. Can be repeated."),
    measuring: bool = option("--measuring", "Press play at once, without being asked."),
    duration: float | None = option(
        "--duration S", "Stop after this time. Default: stop at Ctrl-C.", in_units(TIME, 0, 1e7)
    ),
    json: bool = option("--json", "Print the address as JSON."),
    given: Given = options(UNIT),
) -> None:
    """Start a simulated phone, to practise with phyg live.

    \b
    Faults that happen S seconds after the measurement starts:
      wifi, lock, pause, nulls (3 s each); clear, switch, knock
    Faults that are there from the beginning:
      without-g, gyroscope, old-app, short-buffer

    \b
    Example:
      phyg simulate --platform ios --fault lock@10
    """
    from phyg import read
    from phyg.simulation.phone import DEFAULT_G, SimulatedPhone
    from phyg.simulation.sensor import IPHONE_STEP, SimulatedSensor
    from phyg.simulation.server import PhoneServer

    if replay and (method != "still" or ball):
        raise UsageError(
            "replay_options",
            "A replayed recording already has its own motion. Leave out --method and --ball.",
        )
    if replay and any(value is not None for value in (g, bias, noise, rate)):
        raise UsageError(
            "replay_options",
            "A replayed recording already has its own readings. Leave out --g, --bias, --noise and "
            "--rate.",
        )
    usual = SimulatedSensor()
    sensor = SimulatedSensor(
        rate_hz=rate or usual.rate_hz,
        noise=usual.noise if noise is None else noise,
        offset=(0.0, 0.0, bias or 0.0),
        step=IPHONE_STEP if platform == "ios" else usual.step,
    )
    faults, setup = _faults(fault or [])
    if ball or method == "pendulum":
        method = "pendulum"
        setup.setdefault("experiment", "magnetic_field" if ball else "gyroscope")
    phone = SimulatedPhone(
        sensor,
        g=DEFAULT_G if g is None else g,
        platform=platform,
        seed=seed,
        motion=method,
        length=length,
        replay=read(replay, **given) if replay else None,
        faults=faults,
        speed=speed or 1.0,
        **setup,
    )
    with (
        suppress(KeyboardInterrupt),
        terminate_as_interrupt(),
        PhoneServer(phone, host, port) as on,
    ):
        if measuring:
            phone.press_play()
        url, truth = f"http://{on.address}", None if replay else phone.g
        served = {"format": "phyg.simulator/1", "url": url, "platform": platform, "g": truth}
        print(to_json(served) if json else url, flush=True)
        if replay:
            tell(say("A simulated phone is replaying {path}.", path=str(replay)))
        else:
            tell(say("A simulated phone lies where g = {g:g} m/s².", g=phone.g))
        more = "" if method == "still" else f" --method {method}"
        if method == "pendulum":
            more += f" --length {length:g} --ball 40mm" if ball else f" --length {length:g}"
        tell(say("In another terminal, run: phyg live {address}", address=on.address + more))
        end = None if duration is None else time.monotonic() + duration
        while end is None or time.monotonic() < end:
            time.sleep(0.1)


def _faults(typed: list[str]) -> tuple[list["Fault"], dict[str, Any]]:
    """Those that strike later, and the phone's arguments for those that are there at once."""
    from phyg.simulation.phone import Fault, FaultName

    events: dict[str, FaultName] = {name: name for name in get_args(FaultName)}
    faults: list[Fault] = []
    setup: dict[str, Any] = {}
    for text in typed:
        name, timed, seconds = text.strip().lower().partition("@")
        if name in _SETUPS and not timed:
            setup |= _SETUPS[name]
        elif name in events and (not timed or re.fullmatch(r"[0-9]{1,7}([.,][0-9]+)?", seconds)):
            usual = (faults[-1].at if faults else 0) + _FAULT_SPACING
            faults.append(Fault(events[name], TIME.parse(seconds) if timed else usual))
        else:
            raise UsageError(
                "fault",
                "There is no fault {fault!r}. Choose one of {events}, with a time in seconds if "
                "you wish (wifi@10), or one of {setups}.",
                fault=text,
                events=", ".join(events),
                setups=", ".join(_SETUPS),
            )
    return faults, setup
