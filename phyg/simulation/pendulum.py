"""A bob on a string, by integrating Lagrange's equations for the string and the bob."""

import math
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats, Recording, Sensor
from phyg.simulation.hand import Orientation, handling
from phyg.simulation.sensor import SimulatedSensor

_LIFT, _HOLD = 1.0, 1.0  # s: the hand draws the bob aside, then holds it
_STOP = 12.0  # 1/s: how hard the hand that catches it brakes
_KNOT = 0.3  # 1/s: how fast the knot damps the bob's rocking on the string


@dataclass(frozen=True)
class SimulatedPendulum:
    """A bob of this `mass`, whose centre is `length` below the pivot, on a stiff heavy string.

    `gyration` is about the centre. The string is tied `hinge` metres above it; if that is None,
    the bob cannot tilt on the string. `displaced` and `carried` are the masses of the air that
    buoys it and that moves along. `friction` (1/s) goes with θ̇ and `drag` with θ̇².

    The sensor sits `sensor_place` metres below and beside the centre. The hand lets go from
    `amplitude` degrees over `release` seconds. `twist` is the amplitude, in radians, of a slow
    turning about the string.
    """

    length: float = 1.0
    gyration: float = 0.045
    amplitude: float = 10.0
    friction: float = 0.01
    drag: float = 0.01
    mass: float = 0.19
    string_density: float = 4e-4
    displaced: float = 1.1e-4
    carried: float = 5.5e-5
    hinge: float | None = None
    release: float = 0.06
    twist: float = 0.0
    twist_period: float = 11.0
    sensor_place: tuple[float, float] = (0.0, 0.0)
    orientation: Orientation = (0.0, 0.0, 0.0)

    @property
    def arms(self) -> tuple[float, float]:
        """From the pivot to the knot, and from the knot to the centre."""
        return self.length - (self.hinge or 0.0), self.hinge or 0.0


STEEL_BALL = SimulatedPendulum(  # of 40 mm, on a thread
    gyration=0.01265,
    amplitude=4.0,
    friction=0.002,
    drag=0.005,
    mass=0.263,
    string_density=5e-5,
    displaced=4e-5,
    carried=3.4e-5,
    hinge=0.02,
)


def simulate_pendulum(
    pendulum: SimulatedPendulum,
    sensor: SimulatedSensor,
    seconds: float,
    g: float,
    *,
    kind: Sensor = "gyroscope",
    handled: bool = True,
    seed: int = 0,
) -> Recording:
    """What a swinging phone records. If `handled`, it has a launch and a catch."""
    from scipy.spatial.transform import Rotation

    rng = np.random.default_rng(seed)
    time = sensor.times(seconds)
    let_go, caught = (_LIFT + _HOLD, seconds - 2.0) if handled else (-pendulum.release, math.inf)
    angles, rates, changes = _motion(pendulum, time, g, let_go, caught)

    # Axes that turn with the phone: x along the arc, y the axis of the swing, z up the phone.
    zero = np.zeros(time.size)
    beat = 2 * np.pi / pendulum.twist_period
    twist = pendulum.twist * np.sin(beat * time)
    if kind == "gyroscope":
        felt = np.column_stack([zero, -rates[1], pendulum.twist * beat * np.cos(beat * time)])
    else:
        # As complex numbers x + iz: the knot's acceleration, and the sensor's about the knot.
        string, below = pendulum.arms
        arm = below + pendulum.sensor_place[0] + 1j * pendulum.sensor_place[1]
        turning = changes + 1j * rates**2
        plane = string * turning[0] * np.exp(1j * (angles[0] - angles[1])) + arm * turning[1]
        if kind == "accelerometer":
            plane += 1j * g * np.exp(-1j * angles[1])
        felt = np.column_stack([plane.real, zero, plane.imag])
    felt = Rotation.from_rotvec(np.column_stack([zero, zero, -twist])).apply(felt)
    felt = Rotation.from_rotvec(pendulum.orientation).apply(felt)
    in_hand = (time < let_go) | (time > caught)
    felt += in_hand[:, np.newaxis] * handling(time, 0.3, rng)
    return Recording(time, sensor.measure(time, felt, rng), sensor=kind, source="simulated")


def simulate_magnetometer(
    pendulum: SimulatedPendulum,
    sensor: SimulatedSensor,
    seconds: float,
    g: float,
    *,
    place: tuple[float, float] = (0.06, 0.01),
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """The times and the field in µT, at a `place` so far below and beside a magnetised ball."""
    earth, strength = np.array([12.0, 18.0, -40.0]), 20.0  # µT; the ball's is that straight below
    time = sensor.times(seconds)
    (angle, _), _, _ = _motion(pendulum, time, g, _LIFT + _HOLD, math.inf)
    up_string = np.column_stack([-np.sin(angle), 0 * angle, np.cos(angle)])
    away = np.array([place[1], 0.005, -pendulum.length - place[0]]) + pendulum.length * up_string
    distance = np.linalg.norm(away, axis=1, keepdims=True)
    along = (up_string * away).sum(axis=1, keepdims=True) / distance**2
    field = strength / 2 * (place[0] / distance) ** 3 * (3 * along * away - up_string)
    return time, sensor.measure(time, earth + field, np.random.default_rng(seed))


def simulate_count(pendulum: SimulatedPendulum, cycles: int, g: float) -> float:
    """The time of so many swings, from one passage through the lowest point."""
    about = 2 * math.pi * math.sqrt(pendulum.length / g)
    time = np.linspace(0, 1.2 * (cycles + 1) * about, 50 * cycles)
    (angle, _), _, _ = _motion(pendulum, time, g, -pendulum.release, math.inf)
    before = np.flatnonzero((angle[:-1] > 0) & (angle[1:] <= 0))
    passages = time[before] + time[1] * angle[before] / (angle[before] - angle[before + 1])
    return float(passages[cycles] - passages[0])


def _motion(
    pendulum: SimulatedPendulum, time: Floats, g: float, let_go: float, caught: float
) -> tuple[Floats, Floats, Floats]:
    """The angles of the string and of the bob, their rates and their accelerations."""
    from scipy.integrate import odeint

    p, start = pendulum, math.radians(pendulum.amplitude)
    string, below = p.arms
    moving, weight, string_mass = (
        p.mass + p.carried,
        (p.mass - p.displaced) * g,
        p.string_density * string,
    )
    # Kinetic energy ½·A·θ̇² + ½·B·φ̇² + C·θ̇·φ̇·cos(θ − φ); potential energy −P·cos θ − Q·cos φ.
    A = (moving + string_mass / 3) * string**2
    B = moving * below**2 + p.mass * p.gyration**2
    C = moving * string * below
    P, Q = (weight + string_mass * g / 2) * string, weight * below

    def accelerations(
        t: float, theta: float, phi: float, v: float, w: float
    ) -> tuple[float, float]:
        grip = min(1.0, max(0.0, 1 - (t - let_go) / p.release)) if p.release else 0.0
        brake = p.friction + p.drag * abs(v) + _STOP * min(1.0, max(0.0, (t - caught) / 0.1))
        on_string = P * (grip * math.sin(start) - math.sin(theta))
        if p.hinge is None:
            together = on_string / (A + B) - brake * v
            return together, together
        coupling, skew, knot = (
            C * math.cos(theta - phi),
            C * math.sin(theta - phi),
            _KNOT * B * (w - v),
        )
        on_string += knot - skew * w**2
        on_bob = Q * (grip * math.sin(start) - math.sin(phi)) - knot + skew * v**2
        determinant = A * B - coupling**2
        return (
            (B * on_string - coupling * on_bob) / determinant - brake * v,
            (A * on_bob - coupling * on_string) / determinant - brake * w,
        )

    drawn = np.pi * np.clip(time / _LIFT, 0, 1) if let_go > 0 else np.full(time.size, np.pi)
    angles = np.tile(start * (1 - np.cos(drawn)) / 2, (2, 1))
    rates = np.tile(start * np.pi / _LIFT * np.sin(drawn) / 2, (2, 1))
    changes = np.tile(start * (np.pi / _LIFT) ** 2 * np.cos(drawn) / 2 * (drawn < np.pi), (2, 1))
    free = time > let_go
    path = odeint(
        lambda state, t: (state[2], state[3], *accelerations(t, *state.tolist())),
        [start, start, 0.0, 0.0],
        [let_go, *time[free]],
        rtol=1e-8,
        atol=1e-10,
    )[1:]
    angles[:, free], rates[:, free] = path.T[:2], path.T[2:]
    states = np.column_stack([time[free], path]).tolist()
    changes[:, free] = np.array([accelerations(*state) for state in states]).reshape(-1, 2).T
    return angles, rates, changes
