"""A result as an entry of a comparison, whether it is fresh or was saved."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from phyg.acquisition.stored.class_index import RULINGS
from phyg.errors import InputError
from phyg.gum import Budget
from phyg.gum.coverage import expand
from phyg.methods.consensus.entry import Entry
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.result import Result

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
    readings, recordings = data.get("readings") or {}, _records(data, "recordings")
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
        in_class=data.get("in_class") is True,
        ruling=data["ruling"] if data.get("ruling") in RULINGS else None,
    )
    return _checked(entry)


def _saved_budget(data: Mapping[str, Any]) -> Budget:
    dof = data.get("dof") or math.inf
    return Budget(float(data["value"]), float(data["u"]), dof, *expand(dof, None, None), (), UNIT)


def _records(data: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    listed = data.get(key)
    return [one for one in listed if isinstance(one, dict)] if type(listed) is list else []


def _joined(hashes: Sequence[object]) -> str | None:
    return " ".join(map(str, hashes)) if hashes and all(hashes) else None


def _are_numbers(values: object) -> bool:
    return type(values) is list and all(
        isinstance(x, int | float) and abs(x) < 1e30 for x in values
    )


def _fingerprints(data: Mapping[str, Any]) -> list[list[float]]:
    found = [recording.get("fingerprint", []) for recording in _records(data, "recordings")]
    return [one for one in found if _are_numbers(one) and len(one) > 1]


def _timings(entry: Entry) -> list[tuple[float, float]]:
    if not (entry.record and (keys := entry.record.trial_keys)):
        return []
    trials = _records(entry.data, keys.listed)
    pairs: list[list[Any]] = [[one.get(keys.distance), one.get(keys.time)] for one in trials]
    return [(pair[0], pair[1]) for pair in pairs if _are_numbers(pair)]


def _checked(entry: Entry) -> Entry:
    if entry.full.u < _SMALLEST_U:
        raise InputError(
            "no_uncertainty",
            "{source} states no uncertainty, so it cannot be given a weight among the others. "
            "Analyze its recording again, with an offset above zero.",
            source=entry.name,
        )
    if entry.basic and entry.basic.u < _SMALLEST_U:
        entry = replace(entry, basic=replace(entry.basic, u=0.0))
    rows = {
        str(row.get("name")): float(u)
        for row in _records(entry.data["full"], "components")
        if isinstance(u := row.get("u"), int | float) and 0 < u < 1e6
    }
    entry = replace(
        entry, fingerprints=_fingerprints(entry.data), timings=_timings(entry), rows=rows
    )
    return replace(entry, simulated=entry.simulated or "simulat" in (entry.phone or "").lower())
