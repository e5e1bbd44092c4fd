"""A result as an entry of a comparison, whether it is fresh or was saved."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from phyg.errors import InputError
from phyg.gum import Budget
from phyg.gum.coverage import expand
from phyg.methods.common.measurement import UNIT
from phyg.methods.common.result import Result
from phyg.methods.consensus.model import Entry

_SMALLEST_U = 1e-12  # m/s²; below this, a weight would overflow


def entry_of(result: Result, name: str, simulated: bool = False) -> Entry:
    readings, recordings = result.readings, result.recordings
    entry = Entry(
        name=name,
        method=result.method,
        full=result.full,
        basic=result.basic,
        phone=recordings[0].device.name if recordings else None,
        sha256=_joined([recording.sha256 for recording in recordings]),
        simulated=simulated,
        calibrated="calibration_drift" in result.full,
        data=result.to_dict(),
    )
    if readings:
        entry = replace(entry, n=readings.n, s=readings.s, u_a=readings.u_a)
    return _checked(entry)


def entry_of_saved(data: Mapping[str, Any], name: str) -> Entry:
    """From a result's JSON. What `checked_result` has not vouched for may be anything."""
    readings, listed = data.get("readings") or {}, data.get("recordings")
    recordings = [one for one in listed if isinstance(one, dict)] if type(listed) is list else []
    device = recordings[0].get("device") if recordings else None
    words = [device.get(key) for key in ("brand", "model")] if isinstance(device, dict) else []
    entry = Entry(
        name=name,
        method=data["method"],
        full=_saved_budget(data["full"]),
        basic=_saved_budget(data["basic"]) if data.get("basic") else None,
        n=readings.get("n"),
        s=readings.get("s"),
        u_a=readings.get("u_a"),
        phone=" ".join(str(word) for word in words if word) or None,
        sha256=_joined([recording.get("sha256") for recording in recordings]),
        simulated=data.get("simulated") is True,
        calibrated=bool(data.get("calibration")),
        data=data,
    )
    return _checked(entry)


def _saved_budget(data: Mapping[str, Any]) -> Budget:
    dof = data.get("dof") or math.inf
    return Budget(float(data["value"]), float(data["u"]), dof, *expand(dof, None, None), (), UNIT)


def _joined(hashes: Sequence[object]) -> str | None:
    return " ".join(map(str, hashes)) if hashes and all(hashes) else None


def _checked(entry: Entry) -> Entry:
    if entry.full.u < _SMALLEST_U:
        raise InputError(
            "no_uncertainty",
            "{source} states no uncertainty, so it cannot be weighed against the others. "
            "Analyze its recording again, with an offset above zero.",
            source=entry.name,
        )
    if entry.basic and entry.basic.u < _SMALLEST_U:
        entry = replace(entry, basic=replace(entry.basic, u=0.0))
    return replace(entry, simulated=entry.simulated or "simulat" in (entry.phone or "").lower())
