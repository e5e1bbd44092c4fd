"""Which buffers of the open experiment hold the readings that a method needs."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from phyg.acquisition.live.replies import mapping, objects, text
from phyg.errors import InputError

USUAL_BUFFERS = ("acc_time", "accX", "accY", "accZ")
WITHOUT_G_BUFFERS = ("linX", "lin_accX")

AT_REST = ("accelerometer",)
_SMALLEST_BUFFER = 200  # readings; a smaller one overflows between two polls
_LABELS = (r"(time|t) ?\(s\)", *(rf"(acceleration )?{axis} ?\(m/s(\^2|²)\)" for axis in "xyz"))


@dataclass(frozen=True)
class Experiment:
    """`buffers` are those of t, x, y and z, or of t and |a|. An old app gives no `title`, and
    its buffers are a guess."""

    buffers: tuple[str, ...]
    title: str | None = None
    checksum: str | None = None
    sensor: str = "accelerometer"


def without_g() -> InputError:
    return InputError(
        "without_g",
        "The experiment open on the phone measures acceleration without g. Go back in phyphox, "
        'open "Acceleration with g", and allow remote access again.',
    )


def _no_accelerometer() -> InputError:
    return InputError(
        "other_sensor",
        "The experiment open on the phone does not record the accelerometer's readings. Go back in "
        'phyphox, open "Acceleration with g", and allow remote access again.',
    )


def _no_motion() -> InputError:
    return InputError(
        "other_sensor",
        "The experiment open on the phone cannot record a swing. Go back in phyphox, open "
        '"Gyroscope" (or "Magnetometer", under a ball), and allow remote access again.',
    )


def experiment_from(reply: Any, sensors: Sequence[str] = AT_REST) -> Experiment:
    """From /config. The source decides, not the names: accX is also used without g."""
    config = mapping(reply)
    inputs = [
        (text(entry.get("source")), _outputs(entry)) for entry in objects(config.get("inputs"))
    ]
    wired = [
        (sensor, tuple(outputs[part] for part in parts))
        for sensor in sensors
        for parts in (("t", "x", "y", "z"), ("t", "abs"))
        for source, outputs in inputs
        if source == sensor and all(outputs.get(part) for part in parts)
    ]
    if not wired and sensors != AT_REST:
        raise _no_motion()
    if not wired:
        sources = {source for source, _ in inputs}
        removed = "linear_acceleration" in sources and "accelerometer" not in sources
        raise without_g() if removed else _no_accelerometer()

    sensor, own = wired[0]
    sizes = {text(b.get("name")): b.get("size") for b in objects(config.get("buffers", []))}
    sets = [objects(entry.get("sources", [])) for entry in objects(config.get("export", []))]
    exported = {text(column.get("buffer")) for columns in sets for column in columns}

    def lasting(names: tuple[str, ...]) -> bool:
        """An analysis may drain or cap its inputs, but hardly what it exports."""
        return all(name in exported and not sizes.get(name) for name in names)

    # A copy that an analysis keeps is trusted only if it can have come from nothing else.
    alone = all(source == "accelerometer" for source, _ in inputs)
    copies = [names for columns in sets if alone and (names := _labelled(columns))]
    buffers = next(filter(lasting, [own, *copies]), own)
    limits = [size for name in buffers if isinstance(size := sizes.get(name), float) and size > 0]
    if limits and min(limits) < _SMALLEST_BUFFER:
        raise InputError(
            "small_buffer",
            "The experiment open on the phone keeps only its last {size:g} readings, so most "
            'would be lost. Open "Acceleration with g", and allow remote access again.',
            size=min(limits),
        )
    return Experiment(buffers, text(config.get("title"))[:100], text(config.get("crc32")), sensor)


def guess_experiment(present: Collection[str]) -> Experiment:
    """For an app without /config, from the buffers that it admits to."""
    if all(name in present for name in USUAL_BUFFERS):
        return Experiment(USUAL_BUFFERS)
    raise without_g() if any(name in present for name in WITHOUT_G_BUFFERS) else _no_accelerometer()


def _outputs(entry: dict[str, Any]) -> dict[str, str]:
    pairs = (pair for output in objects(entry.get("outputs", [])) for pair in output.items())
    return {component: text(buffer) for component, buffer in reversed(list(pairs))}


def _labelled(columns: list[dict[str, Any]]) -> tuple[str, ...]:
    """The buffers of an exported set that is headed time, x, y and z; else nothing."""
    names = tuple(
        next((text(c.get("buffer")) for c in columns if _matches(label, c.get("label"))), "")
        for label in _LABELS
    )
    return names if all(names) else ()


def _matches(pattern: str, label: Any) -> bool:
    return bool(re.fullmatch(pattern, text(label).strip(), re.IGNORECASE))
