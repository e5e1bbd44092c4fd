"""The replies of phyphox's remote access, with the quirks of Android and of iOS."""

import json
import math
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.simulation.bundle import FORMATS, export
from phyg.simulation.export import sensor_headers
from phyg.simulation.phone import SimulatedPhone

_ACCELERATION = ("acc_time", "accX", "accY", "accZ", "acc")
_EXPERIMENTS = {
    "accelerometer": ("Acceleration with g", _ACCELERATION),
    "linear_acceleration": ("Acceleration (without g)", _ACCELERATION),
    "gravity": ("Gravity", ("graT", "graX", "graY", "graZ", "gra")),
    "gyroscope": ("Gyroscope (rotation rate)", ("gyr_time", "gyrX", "gyrY", "gyrZ", "gyr")),
    "magnetic_field": ("Magnetometer", ("mag_time", "magX", "magY", "magZ", "mag")),
}
_COMPONENTS = ("t", "x", "y", "z", "abs")
_SINCE = {"/config": (1, 1, 6), "/meta": (1, 1, 8), "/time": (1, 1, 8)}
_OTHER_SENSORS = (
    *("linear_acceleration", "gravity", "gyroscope", "magnetic_field", "pressure", "light"),
    *("proximity", "temperature", "humidity", "attitude", "custom"),
)
_TRAILING_ZEROS = re.compile(r"\.?0+E")


@dataclass(frozen=True)
class Reply:
    body: bytes = b""
    status: int = 200
    kind: str = "application/json"
    filename: str | None = None


class _JavaException(Exception):
    """A request that the Android app does not expect."""


def answer(phone: SimulatedPhone, target: str) -> Reply | None:
    """The reply to a GET; None if the phone drops the connection."""
    path, _, query = target.partition("?")
    with phone.present():
        old_android = phone.platform == "android" and phone.app <= (1, 1, 11)
        if phone.locked or not phone.online or (old_android and "%7C" in query.upper()):
            return None
        if path not in _PAGES or phone.app < _SINCE.get(path, (0, 0, 0)):
            return Reply(status=404)
        try:
            return _PAGES[path](phone, dict(parse_qsl(query, keep_blank_values=True)))
        except _JavaException:
            return Reply(status=500) if phone.app >= (1, 2, 0) else None


def _json(data: Any) -> Reply:
    return Reply(json.dumps(data, separators=(",", ":")).encode())


def _columns(phone: SimulatedPhone) -> dict[str, int]:
    """Each buffer's column. A replay without axes has only the time and |a|."""
    wired = (0, 4) if phone.replay and not phone.replay.has_axes else range(5)
    return {_EXPERIMENTS[phone.experiment][1][column]: column for column in wired}


def _labels(phone: SimulatedPhone) -> list[str]:
    return sensor_headers(phone.experiment, len(_columns(phone)) == 5)


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _front_page(phone: SimulatedPhone, _: dict[str, str]) -> Reply:
    return Reply(b"A simulated phone, served by phyg simulate.\n", kind="text/plain")


def _get(phone: SimulatedPhone, query: dict[str, str]) -> Reply:
    ios, columns, rows = phone.platform == "ios", _columns(phone), phone.buffers.rows
    if ios and not query:
        return Reply(status=400)
    # iOS reads its buffers while a row is being written, so some lack their last value.
    short = phone.rng.random(5) < 0.3 * (ios and phone.measuring and phone.buffers.fresh)
    phone.buffers.fresh = False
    buffers = [rows[: len(rows) - int(lacking), column] for column, lacking in enumerate(short)]
    everything = phone.just_cleared and not ios
    phone.just_cleared &= not query
    parts = []
    for name, wanted in query.items():
        if name not in columns:
            continue
        values, (text, _, by) = buffers[columns[name]], wanted.partition("|")
        threshold = _number(text)
        if wanted == "full" or (everything and wanted):
            mode = "full"
        elif not wanted or (not ios and threshold is not None and threshold < 0):
            mode, values = "single", values[-1:]
        elif (by and by not in columns) or (threshold is None and not ios):
            if ios:
                return Reply(status=400)
            raise _JavaException
        else:
            mode, reference = "partial", columns[by or name]
            if threshold is not None:
                values = _above(phone, values, buffers[reference], threshold, timed=reference == 0)
        numbers = _ios_numbers(values, mode) if ios else _android_numbers(values)
        parts.append(
            f'"{name}":{{"size":{phone.buffers.capacity},"updateMode":"{mode}",'
            f'"buffer":[{numbers or ("null" if mode == "single" else "")}]}}'
        )
    status = json.dumps(_status(phone), separators=(",", ":"))
    return Reply(f'{{"buffer":{{{",".join(parts)}}},"status":{status}}}'.encode())


def _above(
    phone: SimulatedPhone, values: Floats, reference: Floats, threshold: float, *, timed: bool
) -> Floats:
    """The app first raises the threshold by one unit in its eighth digit."""
    if not 0 <= threshold < math.inf:
        return values[:0]
    if threshold > 1e-300:
        threshold += 10.0 ** math.floor(math.log10(threshold / 1e7))
    span = slice(phone.buffers.skip_to(threshold) if timed else 0, min(values.size, reference.size))
    above = reference[span] > threshold
    return values[span][above if phone.platform == "ios" else above | np.isnan(reference[span])]


def _android_numbers(values: Floats) -> str:
    """Eight digits without trailing zeros: `9.81E0`."""
    text = _TRAILING_ZEROS.sub("E", ("%.7E," * values.size) % tuple(values.tolist()))
    text = text.replace("E+0", "E").replace("E+", "E").replace("E-0", "E-")
    return text.replace("NAN", "null").replace("-INF", "null").replace("INF", "null")[:-1]


def _ios_numbers(values: Floats, mode: str) -> str:
    text = ",".join(map(repr, values.tolist()))
    if np.isfinite(values).all():
        return text
    return f'"{text}"' if mode == "single" else re.sub("nan|-?inf", "null", text)


def _status(phone: SimulatedPhone) -> dict[str, object]:
    timed, android = phone.start_delay > 0, phone.platform == "android"
    left = (phone.start_due or phone.now) - phone.now if timed and android else 0
    return {
        "session": phone.session,
        "measuring": phone.measuring,
        "timedRun": timed and (android or phone.measuring),
        "countDown": round(1000 * left),
    }


def _control(phone: SimulatedPhone, query: dict[str, str]) -> Reply:
    """`set` and `trigger` are answered as the app would, but these experiments have no inputs
    or buttons for them to act on."""
    android = phone.platform == "android"
    match query:
        case {"cmd": "start" | "stop" | "clear" as command}:
            phone.obey(command)
            return _json({"result": True})
        case {"cmd": "set", "buffer": buffer, "value": text}:
            value = _number(text)
            if value is None or math.isnan(value):
                return _json({"result": False})
            if android and buffer not in _columns(phone):
                raise _JavaException
            return _json(
                {"result": buffer in _columns(phone) and (android or math.isfinite(value))}
            )
        case {"cmd": "trigger", "element": element} if element.isdigit():
            if android:
                raise _JavaException
            return _json({"result": True})
    return _json({"result": False})


def _config(phone: SimulatedPhone, _: dict[str, str]) -> Reply:
    title, columns = _EXPERIMENTS[phone.experiment][0], _columns(phone)
    names = sorted(columns, reverse=True) if phone.platform == "ios" else list(columns)
    outputs = [{_COMPONENTS[column]: name} for name, column in columns.items()]
    labelled = zip(_labels(phone), columns, strict=True)
    sources = [{"label": label, "buffer": name} for label, name in labelled]
    return _json(
        {
            "crc32": f"{zlib.crc32(title.encode()):08x}",
            "title": title,
            "localTitle": title,
            "category": "Raw Sensors",
            "localCategory": "Raw Sensors",
            "buffers": [{"name": name, "size": phone.buffers.capacity} for name in names],
            "inputs": [{"source": phone.experiment, "outputs": outputs[1:] + outputs[:1]}],
            "export": [{"set": "Raw Data", "sources": sources}],
        }
    )


def _properties(phone: SimulatedPhone) -> tuple[dict[str, str | None], dict[str, str | None]]:
    """Those of the phone, and those of its accelerometer. None is unknown."""
    device, unknown = phone.device, ("Board", "Manufacturer", "BaseOS", "Codename", "Release")
    general = {
        "version": ".".join(map(str, phone.app)),
        "build": "0",
        "fileFormat": "1.19",
        "deviceModel": device.model,
        "deviceBrand": device.brand,
        **{f"device{name}": None for name in unknown},
        **{
            f"depth{side}{name}": "0" if name == "Sensor" else None
            for side in ("Front", "Back")
            for name in ("Sensor", "Resolution", "Rate")
        },
    }
    if phone.platform == "ios":
        return general, {}
    sensor = {"Name": device.sensor_name, "Vendor": "phyg", "Range": "78.4532"}
    sensor["Resolution"] = repr(device.resolution) if device.resolution else None
    sensor["MinDelay"] = str(round(1e6 / phone.sensor.rate_hz))
    return general, sensor | {"MaxDelay": "1000000", "Power": "0.15", "Version": "1"}


def _meta(phone: SimulatedPhone, _: dict[str, str]) -> Reply:
    general, sensor = _properties(phone)
    if phone.platform == "ios":
        return _json(general)
    known, accelerometer = ({k: v for k, v in part.items() if v} for part in (general, sensor))
    sensors = {"accelerometer": accelerometer, **{name: {} for name in _OTHER_SENSORS}}
    return _json({**known, "camera2api": "[]", "camera2apiFull": "[]", "sensors": sensors})


def _time(phone: SimulatedPhone, _: dict[str, str]) -> Reply:
    keys = ("event", "experimentTime", "systemTime")
    return _json([dict(zip(keys, event, strict=True)) for event in phone.events])


def _export(phone: SimulatedPhone, query: dict[str, str]) -> Reply | None:
    android, chosen = phone.platform == "android", query.get("format", "")
    if not re.fullmatch(r"-?[0-9]{1,9}", chosen):
        if android:
            raise _JavaException
        return _json({"error": "Invalid format."})
    if int(chosen) not in FORMATS:
        # The iOS app crashes here. Hanging up is enough for a rehearsal.
        return _json({"error": "Format out of range."}) if android else None
    general, sensor = _properties(phone)
    properties = general | {f"accelerometer {name}": value for name, value in sensor.items()}
    rows = phone.buffers.rows[:, list(_columns(phone).values())]
    title = _EXPERIMENTS[phone.experiment][0]
    body, kind, name = export(phone, int(chosen), title, _labels(phone), rows, properties)
    return Reply(body, kind=kind, filename=name)


_PAGES: dict[str, Callable[[SimulatedPhone, dict[str, str]], Reply | None]] = {
    "/": _front_page,
    "/get": _get,
    "/control": _control,
    "/config": _config,
    "/meta": _meta,
    "/time": _time,
    "/export": _export,
}
