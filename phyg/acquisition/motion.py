"""The data of a pendulum or a drop, from whatever a user gives."""

from collections.abc import Sequence
from dataclasses import replace

from phyg.acquisition.extract import Extract
from phyg.acquisition.inputs import Data, names_of
from phyg.acquisition.recording import Recording, Sensor
from phyg.acquisition.tables.shapes import TableShape
from phyg.options import Given

Motion = Recording | Extract


def load_motion(
    items: Sequence[Data],
    given: Given,
    table: TableShape,
    prefer: Sensor = "accelerometer",
    *,
    phone_at_rest: bool = False,
) -> list[Motion]:
    """With `phone_at_rest`, whatever the phone recorded is a trace of a bob that passes it."""
    from phyg.acquisition.loading import load, request_for  # a recording at rest starts without it

    request = replace(request_for(given, table), prefer=prefer, phone_at_rest=phone_at_rest)
    loaded = []
    for place, item in enumerate(items):
        constants = {
            role: [values[place]] if len(values) == len(items) else values
            for role, values in request.constants.items()
        }
        loaded.append(load(item, replace(request, constants=constants)))
    names = names_of(items, [one.source for one in loaded])
    return [replace(one, source=name) for one, name in zip(loaded, names, strict=True)]
