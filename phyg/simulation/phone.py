"""A simulated phone running phyphox: its sensor, its buttons, and what can go wrong."""

import heapq
import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Literal

import numpy as np

from phyg.acquisition.recording import Device, Floats, Recording, Sensor
from phyg.simulation import Motion
from phyg.simulation.sensor import SimulatedSensor, Vector, resting
from phyg.simulation.signals import Buffers, Playback, at_rest, replayed, swinging, turned_over

Platform = Literal["android", "ios"]
FaultName = Literal["wifi", "lock", "pause", "clear", "switch", "knock", "nulls"]

Experiment = Sensor | Literal["magnetic_field"]

DEFAULT_G = 9.806
FAULT_SECONDS = 3.0
LATEST_APP = (1, 2, 0)
_IOS_SCALE = -9.81  # Core Motion's g, as the app converts it
_MOST_READINGS = 10_000_000  # then the measurement stops, to spare the computer's memory
_STALE = 0.02  # s; the first samples after a start were taken this long before it


@dataclass(frozen=True)
class Fault:
    """Something that goes wrong `at` seconds after the first start.

    For three seconds: `wifi` loses the connection while the phone measures on; `lock` stops the
    measurement too; `pause` pauses it; `nulls` spoils one reading in ten. At once: `clear` is the
    bin, `switch` opens the gyroscope, and `knock` is a knock on the table.
    """

    name: FaultName
    at: float = 3.0


class SimulatedPhone:
    """The app's state. Nothing runs by itself: each look at it first catches up with `clock`.

    It plays `sensor` in a `motion` where the true value is `g`, or else `replay`, `speed` times
    as fast as real time. `length` is that of its pendulum.

    `app` is the version of phyphox, and `capacity` the length of its buffers
    (0 is unlimited). With a `start_delay`, a start begins a timed run's countdown.
    """

    def __init__(
        self,
        sensor: SimulatedSensor | None = None,
        *,
        g: float = DEFAULT_G,
        platform: Platform = "android",
        seed: int = 0,
        up: Vector = (0.0, 0.0, 1.0),
        replay: Recording | None = None,
        experiment: Experiment = "accelerometer",
        motion: Motion = "still",
        length: float = 1.0,
        faults: Sequence[Fault] = (),
        speed: float = 1.0,
        app: tuple[int, int, int] = LATEST_APP,
        capacity: int = 0,
        start_delay: float = 0.0,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.sensor = sensor or SimulatedSensor()
        self.g, self.platform, self.replay, self.app = g, platform, replay, app
        self.experiment: Experiment = replay.sensor if replay else experiment
        self._motion, self._length = motion, length
        self.start_delay = start_delay
        self.commands: list[str] = []  # those received over the network
        self.online, self.locked, self.measuring = True, False, False
        self.just_cleared = False
        self.start_due: float | None = None
        self.rng = np.random.default_rng([seed, 0])
        self._seed, self._up, self._capacity, self._faults = seed, up, capacity, list(faults)
        self._clock, self._speed, self._zero = clock, speed, clock()
        self._epoch = time.time()
        self.now = 0.0
        self._lock = threading.RLock()
        self._agenda: list[tuple[float, int, Callable[[], None]]] = []
        self._numbers = count(1)
        self._new_session()
        self._reset()

    @property
    def device(self) -> Device:
        """A replay is the phone that recorded it. Any other says that it is simulated."""
        if self.replay:
            return self.replay.device
        if self.platform == "ios":
            return Device("Apple", "iPhone, simulated")
        return Device("phyg", "simulated Android", "simulated", self.sensor.step or None)

    @contextmanager
    def present(self) -> Iterator[None]:
        """Bring the phone up to date, and hold it there."""
        with self._lock:
            now = (self._clock() - self._zero) * self._speed
            while self._agenda and self._agenda[0][0] <= now:
                due, _, action = heapq.heappop(self._agenda)
                self._run_to(due)
                action()
            self._run_to(now)
            yield

    def readings(self) -> Floats:
        """Everything in the buffers now: rows of t, x, y and z."""
        with self.present():
            return self.buffers.rows[:, :4].copy()

    def press_play(self) -> None:
        with self.present():
            self._start()

    def press_pause(self) -> None:
        with self.present():
            self._stop()

    def press_bin(self) -> None:
        with self.present():
            self._clear()

    def open_experiment(
        self, experiment: Experiment, motion: Motion = "still", length: float | None = None
    ) -> None:
        with self.present():
            self._motion, self._length = motion, length or self._length
            self._open(experiment)

    def lock_screen(self) -> None:
        with self.present():
            self._lock_screen()

    def unlock_screen(self) -> None:
        with self.present():
            self._unlock_screen()

    def obey(self, command: Literal["start", "stop", "clear"]) -> None:
        """A command from the network. Android gets round to a start or a stop a little later."""
        self.commands.append(command)
        lag = 0.0 if self.platform == "ios" else 0.04 if self.measuring else 0.2
        if command == "clear":
            self._clear()
        elif command == "stop":
            self._later(lag, partial(self._obey_stop, self.start_due))
        elif self.start_due is not None and self.platform == "ios":
            self.start_due = None
        elif not self.measuring:
            self.start_due = due = self.now + lag + self.start_delay
            self._later(due - self.now, lambda: self._start() if self.start_due == due else None)

    def _obey_stop(self, earlier_start: float | None) -> None:
        """Commands keep their order: a stop does not cancel a start that was sent after it."""
        later_start = None if self.start_due == earlier_start else self.start_due
        self._stop()
        self.start_due = later_start

    def _later(self, seconds: float, action: Callable[[], None]) -> None:
        heapq.heappush(self._agenda, (self.now + seconds, next(self._numbers), action))

    def _new_session(self) -> None:
        number = int(self.rng.integers(1 << 24))
        self.session = str(number) if self.platform == "ios" else f"{number:06x}"

    def _reset(self) -> None:
        self.buffers = Buffers(self._capacity)
        self.events: list[tuple[str, float, float]] = []  # name, experiment and system time
        self._elapsed, self._spoil_until, self._knock_at = 0.0, -math.inf, math.inf
        self._stale, self._started_at = 0, 0.0
        self._recorded_pauses = list(self.replay.pauses) if self.replay else []
        if self.replay:
            self._playback = Playback(replayed(self.replay), float(self.replay.time[0]))
        else:
            self._playback = Playback(self._signal((self._seed, next(self._numbers))))

    def _signal(self, seed: tuple[int, int]) -> Iterator[Floats]:
        if self._motion == "pendulum":
            return swinging(self.sensor, self.g, self._length, self.experiment, seed)
        felt = self.g if self.experiment in ("accelerometer", "gravity") else 0.0
        if self._motion == "poses":
            return turned_over(self.sensor, felt, seed)
        return at_rest(self.sensor, felt, self._up, seed)

    def _log(self, event: str, at: float) -> None:
        self.events.append((event, at, round(self._epoch + self.now, 3)))

    def _start(self) -> None:
        self.start_due = None
        if self.measuring or self.locked or self._playback.ended:
            return
        self.measuring, self._stale, self._started_at = True, 2, self._elapsed
        self._log("START", self._elapsed)
        for fault in self._faults:
            self._schedule(fault)
        self._faults = []

    def _stop(self) -> None:
        self.start_due = None
        if self.measuring:
            self.measuring = False
            self._log("PAUSE", self._elapsed)

    def _clear(self) -> None:
        self._stop()
        self._reset()
        self.just_cleared = True

    def _open(self, experiment: Experiment) -> None:
        self._stop()
        self.experiment, self.replay = experiment, None
        self._new_session()
        self._reset()

    def _lock_screen(self) -> None:
        self._stop()
        self.locked = True

    def _unlock_screen(self) -> None:
        self.locked = False
        if self.platform == "ios":
            self._new_session()

    def _schedule(self, fault: Fault) -> None:
        def setting(name: str, value: Callable[[], object]) -> Callable[[], None]:
            return lambda: setattr(self, name, value())

        steps: dict[FaultName, tuple[Callable[[], None], ...]] = {
            "wifi": (setting("online", lambda: False), setting("online", lambda: True)),
            "lock": (self._lock_screen, self._unlock_screen),
            "pause": (self._stop, self._start),
            "clear": (self._clear,),
            "switch": (lambda: self._open("gyroscope"),),
            "knock": (setting("_knock_at", lambda: self._elapsed),),
            "nulls": (setting("_spoil_until", lambda: self._elapsed + FAULT_SECONDS),),
        }
        for number, action in enumerate(steps[fault.name]):
            self._later(fault.at + number * FAULT_SECONDS, action)

    def _run_to(self, now: float) -> None:
        passed, self.now = max(now - self.now, 0.0), max(now, self.now)
        if not self.measuring:
            return
        longest = math.inf if self.replay else _MOST_READINGS / self.sensor.rate_hz
        self._elapsed = min(self._elapsed + passed, longest)
        rows = self._playback.until(self._elapsed)
        if len(rows):
            rows = self._disturbed(rows)
            self.buffers.append(rows if self.replay else self._as_the_system_gives(rows))
            while self._recorded_pauses and self._recorded_pauses[0] <= rows[-1, 0]:
                at = self._recorded_pauses.pop(0)
                self._log("PAUSE", at)
                self._log("START", at)
        if self._playback.ended or self._elapsed == longest:
            self._stop()

    def _disturbed(self, rows: Floats) -> Floats:
        time = rows[:, 0]
        ringing = (time >= self._knock_at) & (time < self._knock_at + 0.5)
        if ringing.any():
            since = np.concatenate([[0.0], time[ringing] - self._knock_at])
            rows[ringing, 1:] += resting(since, 0.0, self._up, taps=[0.0])[1:]
        if self._spoil_until > time[0]:
            rows[(time < self._spoil_until) & (self.rng.random(time.size) < 0.1), 3] = np.nan
        return rows

    def _as_the_system_gives(self, rows: Floats) -> Floats:
        """Single precision, and times from before the start: Android clamps them, iOS does not."""
        stale = min(self._stale, len(rows))
        if self.platform == "ios":
            rows[:stale, 0] = self._started_at - _STALE * (self._stale - np.arange(stale)) / 2
            rows[:, 1:] = (rows[:, 1:] / _IOS_SCALE).astype(np.float32).astype(float) * _IOS_SCALE
        else:
            rows[:stale, 0] = self._started_at
            rows[:, 1:] = rows[:, 1:].astype(np.float32)
        self._stale -= stale
        return rows
