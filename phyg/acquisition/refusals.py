"""Refusals that several readers share."""

from phyg.errors import InputError


def not_a_table(source: str) -> InputError:
    return InputError(
        "not_a_recording",
        '{source} is not a recording: it contains no table of numbers. In phyphox choose "Export '
        'data", then Excel or CSV, and use that file.',
        source=source,
    )


def no_samples(source: str) -> InputError:
    return InputError(
        "no_samples",
        "{source} contains no readings. In phyphox press the play button, wait a minute, pause, "
        "and only then export.",
        source=source,
    )


def corrupt(source: str) -> InputError:
    return InputError(
        "corrupt",
        "{source} cannot be opened: it is incomplete, damaged or locked by a password. "
        "Export it again, and copy the whole file.",
        source=source,
    )


def other_sensor(source: str, heading: str) -> InputError:
    return InputError(
        "other_sensor",
        '{source} is not a recording of the accelerometer: its data have the heading "{heading}". '
        'Record with the phyphox experiment "Acceleration with g", and export all its data.',
        source=source,
        heading=heading[:100],
    )
