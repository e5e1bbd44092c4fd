"""A calibration as a file: versioned JSON (docs/reference/files.md)."""

import datetime
import json
import math
import os
import re
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from phyg.acquisition.recording import Device, Floats
from phyg.errors import InputError
from phyg.methods.calibration.constants import CROSS, PARAMETERS, Constants, is_plausible
from phyg.methods.core.reference import Reference
from phyg.saving import check_suffix, write_whole

SUFFIXES = (".json",)

_VERSION = 1
_LONGEST = 10_000_000  # bytes; a calibration takes a few thousand


def constants_data(constants: Constants) -> dict[str, Any]:
    """What the file holds."""
    device = constants.device
    return {
        "format": f"phyg.calibration/{_VERSION}",
        "date": constants.date,
        "phone": {"brand": device.brand, "model": device.model, "step": constants.step},
        "unit": "m/s^2",
        "reference": asdict(constants.reference),
        "offset": constants.offset.tolist(),
        "gain": constants.gain.tolist(),
        "cross_axis": constants.parameters[CROSS].tolist(),
        "covariance": constants.covariance.tolist(),
        "dof": constants.dof,
    }


def save(constants: Constants, path: Path, overwrite: bool) -> None:
    """A file that holds this very calibration is left as it is, with its date."""
    check_suffix(path, SUFFIXES)
    data = constants_data(constants)
    if os.path.lexists(path) and not overwrite:
        if _holds(path, data):
            return
        raise InputError(
            "exists",
            "{path} exists, and contains something else. Choose another name, or replace it with "
            "{option.overwrite}.",
            path=str(path),
        )
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    write_whole({path: f"{{\n{lines}\n}}\n".replace("], [", "],\n    [").encode()})


def _holds(path: Path, data: Mapping[str, Any]) -> bool:
    try:
        return {**constants_data(load(path)), "date": data["date"]} == data
    except InputError:
        return False


def load(path: Path) -> Constants:
    data = _read(path)
    version = re.fullmatch(r"phyg\.calibration/([1-9][0-9]{0,8})", str(data.get("format")))
    if not version:
        raise _not_a_calibration(path)
    if int(version[1]) > _VERSION:
        raise InputError(
            "calibration_version",
            "{path} is a calibration of version {version}, and this phyg reads up to version "
            "{known}. Update phyg, or calibrate again.",
            path=str(path),
            version=version[1],
            known=_VERSION,
        )
    try:
        return _constants(data)
    except KeyError as fault:
        raise InputError(
            "calibration_damaged",
            'The calibration in {path} is damaged: "{key}" is missing or impossible. Make it '
            "again with {command.calibrate}.",
            path=str(path),
            key=fault.args[0],
        ) from None


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = json.loads(file.read(_LONGEST))  # which knows UTF-16 and byte-order marks
    except OSError as error:
        raise InputError(
            "calibration_unreadable",
            "The calibration {path} cannot be read ({reason}). Check its name, or make it with "
            "{command.calibrate}.",
            path=str(path),
            reason=error.strerror or str(error),
        ) from error
    except (ValueError, RecursionError):
        raise _not_a_calibration(path) from None
    if not isinstance(data, dict):
        raise _not_a_calibration(path)
    return data


def _not_a_calibration(path: Path) -> InputError:
    return InputError(
        "not_a_calibration",
        "{path} is not a complete calibration. Give a file that was saved by {command.calibrate}.",
        path=str(path),
    )


def _constants(data: Mapping[str, Any]) -> Constants:
    """Raises KeyError with the key that is at fault."""
    _require("unit", data["unit"] == "m/s^2")
    parameters = np.concatenate([_array(data, key, 3) for key in ("offset", "gain", "cross_axis")])
    _require("offset, gain, cross_axis", is_plausible(parameters))
    covariance = _array(data, "covariance", len(PARAMETERS), len(PARAMETERS))
    _require("covariance", _is_covariance(covariance))
    phone, place = _section(data, "phone"), _section(data, "reference")
    names = [phone["brand"], phone["model"]]
    _require("phone", all(name is None or isinstance(name, str) for name in names))
    try:
        date = datetime.date.fromisoformat(data["date"]).isoformat()
    except (TypeError, ValueError):
        raise KeyError("date") from None
    reference = Reference(
        _number(place, "value", 9, 11),
        _number(place, "u", 0, 1),
        _optional(place, "latitude", -90, 90),
        _optional(place, "altitude", -500, 12_000),
    )
    dof, step = _number(data, "dof", 1, math.inf), _optional(phone, "step", 1e-9, 20)
    return Constants(parameters, covariance, dof, reference, Device(*names), step, date)


def _require(key: str, condition: bool) -> None:
    if not condition:
        raise KeyError(key)


def _section(data: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    _require(key, isinstance(data[key], dict))
    return dict(data[key])


def _array(data: Mapping[str, Any], key: str, *shape: int) -> Floats:
    try:
        cells = np.array(data[key], dtype=object)
    except ValueError:
        raise KeyError(key) from None
    _require(key, cells.shape == shape)
    _require(key, all(type(x) in (int, float) and abs(x) < 1e12 for x in cells.flat))
    return cells.astype(float)


def _number(data: Mapping[str, Any], key: str, low: float, high: float) -> float:
    value = float(_array(data, key))
    _require(key, low <= value <= high)
    return value


def _optional(data: Mapping[str, Any], key: str, low: float, high: float) -> float | None:
    return None if data[key] is None else _number(data, key, low, high)


def _is_covariance(matrix: Floats) -> bool:
    rounding = 1e-9 * np.abs(matrix).max()
    symmetric = np.abs(matrix - matrix.T).max() <= rounding
    return bool(
        symmetric and matrix.diagonal().min() > 0 and np.linalg.eigvalsh(matrix)[0] >= -rounding
    )
