"""A dropped phone, by integrating its motion from the hand to the cushion."""

import math
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats, Recording, Sensor
from phyg.simulation.hand import Orientation, handling
from phyg.simulation.sensor import SimulatedSensor

_STEP = 2e-4  # s
_SOUND_SPEED = 343.2  # m/s
_PUSH = 0.15  # s that a throw takes
_AFTER = 0.8  # s recorded after the first contact


@dataclass(frozen=True)
class SimulatedDrop:
    """A fall through `height` metres, after `hold` seconds in a hand.

    The hand trembles by `tremor` m/s², may `throw` the phone (m/s, upward), and lets go over
    `release` seconds. Drag is g at `terminal_speed`. The cushion is a damped spring that would
    return the phone in `contact` seconds. The sensor is a first-order filter of `lag` seconds,
    and saturates at `limit`. `spin` is the centripetal acceleration that it feels in flight.
    """

    height: float = 1.0
    hold: float = 1.5
    tremor: float = 0.1
    throw: float = 0.0
    release: float = 0.065
    terminal_speed: float = 16.0
    contact: float = 0.05
    cushion_damping: float = 0.25
    lag: float = 0.0
    limit: float = 157.0
    spin: float = 0.0
    orientation: Orientation = (0.0, 0.0, 0.0)


def simulate_drop(
    drop: SimulatedDrop,
    sensor: SimulatedSensor,
    g: float,
    *,
    kind: Sensor = "accelerometer",
    seed: int = 0,
) -> Recording:
    """A recording where the true value is `g`. The readings fall at random among the events."""
    from scipy.signal import lfilter
    from scipy.spatial.transform import Rotation

    rng = np.random.default_rng(seed)
    upward, grip = _forces(drop, g, rng)
    fine = np.arange(upward.size, dtype=float) * _STEP
    if drop.lag:
        keep = math.exp(-_STEP / drop.lag)
        upward = g + lfilter([1 - keep], [1, -keep], upward - g)
    time = sensor.times(fine[-1] - 1 / sensor.rate_hz) + rng.uniform(0, 1 / sensor.rate_hz)
    held = np.interp(time, fine, grip)
    felt = held[:, np.newaxis] * handling(time, drop.tremor, rng)
    felt[:, 0] += drop.spin * (1 - held) * (time < fine[-1] - _AFTER)
    felt[:, 2] = np.interp(time, fine, upward) - (g if kind == "linear_acceleration" else 0)
    felt = Rotation.from_rotvec(drop.orientation).apply(felt).clip(-drop.limit, drop.limit)
    return Recording(time, sensor.measure(time, felt, rng), sensor=kind, source="simulated")


def _forces(drop: SimulatedDrop, g: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The upward force per unit mass of hand, air and cushion, and how firmly the hand holds."""
    longest = drop.hold + drop.release + 2 * math.sqrt(2 * drop.height / g) + abs(drop.throw)
    time = np.arange(0, longest + _AFTER, _STEP)
    letting_go = np.clip((time - drop.hold) / max(drop.release, 1e-9), 0, 1)
    grip = (1 + np.cos(np.pi * letting_go)) / 2
    tremor = handling(time, drop.tremor, rng)[:, 0]
    pushing = (time > drop.hold - _PUSH) & (time <= drop.hold)
    hand = grip * (g + tremor + pushing * drop.throw / _PUSH)

    # While it is held, the phone stays about its place: the tremor has no net velocity.
    start = int(max(0.0, drop.hold - _PUSH) / _STEP)
    wander = np.cumsum(tremor[: start + 1]) * _STEP
    z, v, landed = drop.height, float(wander[-1] - wander.mean()), math.inf
    stiffness, forces = math.pi / drop.contact, hand[:start].tolist()
    for t, force in zip(time[start:].tolist(), hand[start:].tolist(), strict=True):
        force -= g * v * abs(v) / drop.terminal_speed**2
        if z < 0:
            landed = min(landed, t)
            # Hunt and Crossley's damping, which starts from nothing as a cushion's does.
            force += max(0.0, -z * stiffness**2 * (1 - drop.cushion_damping * v))
        if t > landed + _AFTER:
            break
        forces.append(force)
        v += (force - g) * _STEP
        z += v * _STEP
    return np.array(forces), grip[: len(forces)]


def simulate_stopwatch(
    height: float, g: float, microphone: float, *, terminal_speed: float = math.inf
) -> float:
    """The time between the sounds of a ball's release and landing, at a microphone so high."""
    fall = math.sqrt(2 * height / g)
    if math.isfinite(terminal_speed):  # the exact solution for drag that goes with v²
        fall = terminal_speed / g * math.acosh(math.exp(g * height / terminal_speed**2))
    return fall + (microphone - abs(height - microphone)) / _SOUND_SPEED


def simulate_track(
    height: float,
    g: float,
    rate_hz: float,
    seconds: float,
    *,
    hold: float = 0.0,
    restitution: float = 0.0,
    terminal_speed: float = math.inf,
) -> tuple[Floats, Floats]:
    """The times of a video's frames, and the height of a ball that is held, falls and bounces."""
    z, v, heights = height, 0.0, []
    fine = np.arange(0, seconds, _STEP)
    for t in fine.tolist():
        heights.append(z)
        if t >= hold:
            push = (-g - g * v * abs(v) / terminal_speed**2) * _STEP
            z, v = z + (v + push / 2) * _STEP, v + push
        if z < 0:
            z, v = 0.0, -restitution * v
    time = np.arange(0, seconds - _STEP, 1 / rate_hz, dtype=float)
    return time, np.interp(time, fine, heights)
