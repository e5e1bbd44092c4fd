"""`pendulum`: g from a length and a period."""

from collections.abc import Iterable
from typing import Unpack

from phyg.acquisition import inputs
from phyg.acquisition.inputs import Data, Number, Numbers
from phyg.acquisition.motion import load_swings
from phyg.acquisition.tables.choices import Choices, Reading
from phyg.acquisition.tables.timings import Wanted
from phyg.errors import UsageError
from phyg.methods.core.reference import local_reference
from phyg.methods.core.result import Presentation, Result
from phyg.methods.pendulum import figure, words, working
from phyg.methods.pendulum.model import measure_pendulum
from phyg.methods.pendulum.options import PendulumOptions
from phyg.units import LENGTHS, MASSES, TIMES

_PRESENTATION = Presentation(
    words.TITLE,
    words.NOTICES,
    words.summary,
    working.details,
    words.data,
    figure.draw,
    words.advice,
)


def pendulum(
    data: "Data | Iterable[Data]" = (),
    *,
    length: Numbers | None = None,
    length_u: Numbers | None = None,
    gyration: Number | None = None,
    amplitude: float | None = None,
    mass: Number | None = None,
    string_mass: Number | None = None,
    ball: Number | None = None,
    time: Numbers | None = None,
    time_u: float | None = None,
    swings: float | None = None,
    unit: str | None = None,
    coverage: float | None = None,
    k: float | None = None,
    latitude: float | None = None,
    altitude: float | None = None,
    reference: float | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Measure g from the period of a pendulum.

    Lengths are in metres and masses in kilograms, unless they are text with a unit: "99.4cm".

    Parameters
    ----------
    data
        A path, `Recording` or DataFrame, or a list of them: the rotation or acceleration of a
        swinging phone, any trace that repeats with a bob, or a table of lengths and times.
    length, length_u
        From the pivot to the centre of mass, and its standard uncertainty: one for all, or one
        each. Without `length_u` all lengths share 0.015, and several have 0.003 each besides.
    gyration
        The radius of gyration about the centre of mass (0.04 for a phone). Give 0 if `length` is
        already the equivalent length.
    amplitude
        The angle of release in degrees, where no gyroscope measured it.
    mass, string_mass
        Of the bob, and of the whole hanging string at its longest. Usual values unless given.
    ball
        The diameter of a ball that swings past a resting sensor. It is steel unless `mass` says.
    time, time_u, swings
        Times from a stopwatch, the standard uncertainty of each, and the number of full swings
        in each of them or of a table's (1 unless given).
    unit, coverage, k, latitude, altitude, reference
        As for `analyze`.
    """
    options = inputs.options_given(locals())
    local_g = local_reference(latitude, altitude, reference)
    items = inputs.one_or_many(data)
    given = PendulumOptions(
        lengths=inputs.as_numbers(length, LENGTHS),
        lengths_u=inputs.as_numbers(length_u, LENGTHS),
        gyration=inputs.as_number(gyration, LENGTHS),
        amplitude=amplitude,
        mass=inputs.as_number(mass, MASSES),
        string_mass=inputs.as_number(string_mass, MASSES),
        ball=inputs.as_number(ball, LENGTHS),
        times=inputs.as_numbers(time, TIMES),
        time_u=time_u,
        swings=swings,
    )
    if not items and not given.times:
        raise UsageError(
            "trial_count",
            "There is no swing to measure. Name a recording or a table, or give --time.",
        )
    if given.lengths:
        inputs.one_each("length", given.lengths, len(items) + len(given.times))
    choices, wanted = Choices.of(unit, **reading), Wanted(not given.lengths, swings)
    loaded = load_swings(items, choices, wanted, phone_at_rest=ball is not None)
    measurement = measure_pendulum(loaded, given, coverage, k)
    options |= {name: getattr(given, name) for name in ("gyration", "mass", "string_mass", "ball")}
    options |= {
        "length": given.lengths or None,
        "length_u": given.lengths_u or None,
        "time": given.times or None,
    }
    return Result.of(measurement, _PRESENTATION, local_g, inputs.options_given(options))
