"""What hangs on the string, and the simple pendulum in a vacuum that has the same period."""

import math
from dataclasses import dataclass
from typing import Literal

from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.gum import Quantity, propagate
from phyg.methods.pendulum.options import PHONE_GYRATION

BobKind = Literal["phone", "ball", "small", "rigid"]

AIR_DENSITY = 1.2  # kg/m³, at 20 °C near sea level
_AIR_VISCOSITY = 1.5e-5  # m²/s, kinematic
_STEEL, _ALUMINIUM = 7850.0, 2700.0  # kg/m³

# A usual phone: 190 g and 150 × 72 × 8.5 mm, swinging edge first.
_PHONE_MASS = 0.19  # kg
_PHONE_VOLUME = 92e-6  # m³
_PHONE_SURFACE = 0.0235  # m² that slide along the air
_PHONE_PUSHES = 9e-6  # m³ of air that its edge pushes ahead
_U_GYRATION = 0.01  # m, of a phone
_SMALL_BOB = 0.025  # m; the diameter taken for a bob that is not described
_ROD_MASS = 0.3  # kg; a metre of aluminium, 12 mm thick
_SMALLEST_PHONE = 0.02  # m; a smaller radius of gyration is not a phone's
_LARGEST_PHONE = 0.1  # m; a larger one is a rigid pendulum's, with no string or hinge

# Relative uncertainties
_U_GIVEN_GYRATION = 0.03  # neither a phone nor a ball with its hook is quite uniform
_U_AIR = {"phone": 0.3, "ball": 0.15, "small": 1.0, "rigid": 1.0}  # for shape, mass and weather
_U_GIVEN_STRING, _U_USUAL_STRING = 0.1, 0.75

_USUAL_STRING = {"phone": 4e-4, "ball": 5e-5, "small": 5e-5, "rigid": 0.0}  # kg/m
# R/d, for a string tied d above the centre of mass: 0 if the phone cannot tilt, 0.6 from its short
# edge, 1.3 from its long edge. Its u is as large as itself.
HINGE = 0.8
# The amplitude falls to 1/e in 100 to 400 s in the public recordings of phones and small bobs, and
# in 900 s for the one heavy bob.
_LIFETIMES = {"phone": 300.0, "ball": 1000.0, "small": 300.0, "rigid": 300.0}
STIFFNESS = 3000.0  # N/m; a laboratory stand gives way sideways about so much


@dataclass(frozen=True, eq=False)
class Bob:
    """The body that swings, with the inputs that correct its length."""

    kind: BobKind
    mass: float  # kg
    diameter: float | None  # m, of a ball of its volume; None for a phone
    gyration: Quantity  # m
    string: Quantity  # kg/m
    air: Quantity  # a factor on the air's correction, 1 ± u
    hinge: Quantity  # R/d, as for HINGE
    support: Quantity  # m; the length that a yielding support adds

    @property
    def inputs(self) -> dict[str, Quantity]:
        names = ("gyration", "string", "air", "hinge", "support")
        return {name: getattr(self, name) for name in names}

    @property
    def lifetime(self) -> float:
        return _LIFETIMES[self.kind]

    @property
    def buoyancy(self) -> float:
        """b: the mass of the displaced air, over the bob's."""
        volume = _PHONE_VOLUME if self.diameter is None else _volume(self.diameter)
        return AIR_DENSITY * volume / self.mass

    def carried_air(self, length: float) -> float:
        """β: the mass of the air that moves along, over the bob's (Stokes, 1851)."""
        omega = math.sqrt(STANDARD_GRAVITY / length)
        layer = math.sqrt(2 * _AIR_VISCOSITY / omega)
        if self.diameter is None:
            volume = _PHONE_PUSHES + _PHONE_SURFACE * layer / 2
        else:
            volume = _volume(self.diameter) * (1 / 2 + 9 * layer / (2 * self.diameter))
        return AIR_DENSITY * volume / self.mass

    def equivalent_length(
        self,
        length: float,
        gyration: float,
        string: float,
        air: float,
        hinge: float,
        support: float,
    ) -> float:
        """The moment of inertia about the pivot over the restoring moment, each per m·L."""
        mu = string * length / self.mass
        inertia = (
            length * (1 + air * self.carried_air(length) + mu / 3)
            + gyration**2 / length
            + hinge * gyration**3 / length**2
        )
        return inertia / (1 - air * self.buoyancy + mu / 2) + support

    def equivalent_of(self, length: float) -> float:
        """`equivalent_length` at the estimates."""
        return self.equivalent_length(length, **{name: x.value for name, x in self.inputs.items()})

    def textbook_length(self, length: float) -> float:
        """The textbook takes a bob for a point, but gives a rigid body the length L + R²/L."""
        return length + self.gyration.value**2 / length if self.kind == "rigid" else length

    def about(self, length: float) -> tuple[Quantity, float]:
        """The equivalent length with the bob's errors, and its derivative by the length."""
        step = 1e-5 * length
        slope = (self.equivalent_of(length + step) - self.equivalent_of(length - step)) / (2 * step)
        return propagate(self.equivalent_length, {"length": length, **self.inputs}), slope


def describe_bob(
    *,
    phone_swings: bool,
    longest: float,
    ball: float | None,
    gyration: float | None,
    mass: float | None,
    string_mass: float | None,
) -> Bob:
    """From what the user gave, and usual values for the rest. `longest` is the longest length."""
    kind: BobKind = "ball" if ball is not None else "small"
    if ball is None and (phone_swings or (gyration or 0) >= _SMALLEST_PHONE):
        kind = "phone"
    diameter = ball
    if ball is None and (gyration or 0) > _LARGEST_PHONE:
        kind, mass = "rigid", mass or _ROD_MASS
        diameter = (6 * mass / _ALUMINIUM / math.pi) ** (1 / 3)
    if kind == "small":
        diameter = _SMALL_BOB if mass is None else (6 * mass / _STEEL / math.pi) ** (1 / 3)
    if mass is None:
        mass = _PHONE_MASS if diameter is None else _STEEL * _volume(diameter)
    radius = _gyration(kind, diameter, gyration)
    string = _USUAL_STRING[kind] if string_mass is None else string_mass / longest
    u_string = _U_USUAL_STRING if string_mass is None else _U_GIVEN_STRING
    hinge = HINGE if radius.value <= _LARGEST_PHONE else 0.0
    return Bob(
        kind=kind,
        mass=mass,
        diameter=diameter,
        gyration=radius,
        string=Quantity(string, u_string * string, unit="kg/m"),
        air=Quantity(1, _U_AIR[kind]),
        hinge=Quantity(hinge, hinge),
        support=Quantity(0, mass * STANDARD_GRAVITY / STIFFNESS, unit="m"),
    )


def _gyration(kind: BobKind, diameter: float | None, given: float | None) -> Quantity:
    if given is not None:
        return Quantity(given, _U_GIVEN_GYRATION * given, unit="m")
    if diameter is None:
        return Quantity(PHONE_GYRATION, _U_GYRATION, unit="m")
    radius = diameter / math.sqrt(10)
    return Quantity(radius, (_U_GIVEN_GYRATION if kind == "ball" else 1) * radius, unit="m")


def _volume(diameter: float) -> float:
    return math.pi * diameter**3 / 6
