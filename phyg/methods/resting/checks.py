"""Checks on the recordings of a resting phone."""

import numpy as np

from phyg.acquisition.recording import Recording
from phyg.acquisition.stillness import HIGHEST_AT_REST, LOWEST_AT_REST
from phyg.errors import InputError


def require_accelerometer(recording: Recording) -> None:
    """Refuse the readings of any sensor that does not feel g."""
    if recording.sensor == "linear_acceleration":
        raise InputError(
            "without_g",
            "{source} contains acceleration without g: its magnitude averages {mean:.2f} m/s², not "
            'about 9.8. Record again with the phyphox experiment "Acceleration with g".',
            source=recording.source,
            mean=float(recording.magnitude.mean()),
        )
    if recording.sensor == "gravity":
        raise InputError(
            "gravity_sensor",
            "{source} comes from the Gravity sensor, which the phone computes and scales to a "
            "fixed value: it is not a measurement of g. Record again with the phyphox experiment "
            '"Acceleration with g".',
            source=recording.source,
        )
    if recording.sensor == "gyroscope":
        raise InputError(
            "other_sensor",
            "{source} comes from the gyroscope, which measures rotation, not acceleration. "
            'Record again with the phyphox experiment "Acceleration with g".',
            source=recording.source,
        )
    if len(recording) < 2:
        raise InputError(
            "too_few_readings",
            "{source} has fewer than two readings, so their spread is unknown. "
            "Record for a minute or so.",
            source=recording.source,
        )
    if not LOWEST_AT_REST / 2 < (usual := usual_magnitude(recording)) < 2 * HIGHEST_AT_REST:
        raise implausible_level(recording, usual)


def usual_magnitude(recording: Recording) -> float:
    return float(np.median(recording.magnitude[:: max(1, len(recording) // 20_000)]))


def implausible_level(recording: Recording, usual: float) -> InputError:
    return InputError(
        "implausible",
        "{source} mostly reads {usual:.3g} m/s², but a phone at rest reads about 9.8. Check the "
        'unit, and that the phone lay still while it recorded "Acceleration with g".',
        source=recording.source,
        usual=usual,
    )


def require_axes(recording: Recording) -> None:
    if not recording.has_axes:
        raise InputError(
            "no_axes",
            "{source} has only one column of acceleration, so it does not say which way the phone "
            "lay. Export it with x, y and z.",
            source=recording.source,
        )
