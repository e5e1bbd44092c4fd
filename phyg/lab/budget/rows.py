"""The mean of a formula over rows of readings, not the formula of their means (GUM 4.1.4)."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from phyg import gum
from phyg.acquisition.recording import Floats
from phyg.errors import InputError, Notice
from phyg.gum import Budget, Quantity, type_a
from phyg.lab.budget.reader import Model, Output
from phyg.lab.units import Unit

Compute = Callable[[Mapping[str, Any]], Any]

Known = dict[str, tuple[Quantity | float, Unit]]

_ROWS_AT_A_TIME = 64  # so that a batch of Monte Carlo trials stays within tens of megabytes
_FEWEST_ROWS = 4  # fewer can vary together by chance
_MUCH_SMALLER = 3  # rows that agree so many times better than their columns suggest are paired


def corrected(output: Output) -> Compute:
    def compute(values: Mapping[str, Any]) -> Any:
        y = output.formula.evaluate(values) * output.turn_factor
        for correction in output.corrections.values():
            y = y + correction.evaluate(values)
        for factor in output.factors.values():
            y = y * factor.evaluate(values)
        return y

    return compute


def leaves(model: Model, output: Output) -> list[str]:
    """The inputs behind an output, and the means over rows, through any other outputs."""
    found = []
    for name in output.names:
        if name in model.outputs and not model.outputs[name].per_row:
            found += leaves(model, model.outputs[name])
        elif name in model.inputs or name in model.outputs:
            found.append(name)
    return list(dict.fromkeys(found))


def readings_of(model: Model, output: Output) -> dict[str, Floats]:
    inputs = {name: model.inputs[name] for name in leaves(model, output) if name in model.inputs}
    return {name: np.array(x.readings) for name, x in inputs.items() if x.readings}


def _through(model: Model, output: Output, compute: Compute, values: Mapping[str, Any]) -> Any:
    """`compute` in SI, with the outputs that it uses worked out from the same values."""
    steps = {
        name: _through(model, model.outputs[name], corrected(model.outputs[name]), values)
        for name in output.names
        if name in model.outputs and name not in values
    }
    return compute({**values, **steps})


def each_row(model: Model, output: Output, compute: Compute, known: Known) -> Floats:
    """The output for each row, with everything else at its estimate."""
    readings = readings_of(model, output)
    values = {
        name: known[name][1].to_si(
            readings.get(name, getattr(known[name][0], "value", known[name][0]))
        )
        for name in leaves(model, output)
    }
    return np.asarray(output.unit.from_si(_through(model, output, compute, values)))


def mean_over_rows(name: str, model: Model, compute: Compute, known: Known) -> Quantity:
    """The rows' scatter is Type A. Any other uncertainty of a column is shared by its rows."""
    output = model.outputs[name]
    readings = readings_of(model, output)
    counts = {values.size for values in readings.values()}
    if len(counts) != 1:
        raise InputError(
            "not_simultaneous",
            "per_row needs the same number of readings for each input, but these have: {counts}. "
            "Complete the rows, or leave per_row out.",
            counts=", ".join(f"{x} {values.size}" for x, values in readings.items()) or "0",
        )
    (count,), rows = counts, each_row(model, output, compute, known)
    if not np.isfinite(rows).all():
        raise InputError(
            "undefined",
            "The function has no finite real value for set {number} of the readings. Check them.",
            number=int(np.argmin(np.isfinite(rows))) + 1,
        )
    scatter = type_a.mean(rows)
    shared = {  # a column's readings have every part of it in common, but their scatter
        x: model.inputs[x].total(without=x) if x in readings else known[x][0]
        for x in leaves(model, output)
    }

    def mean(*arguments: Any) -> Any:
        (error, *values), total = arguments, 0.0
        for start in range(0, count, _ROWS_AT_A_TIME):
            in_si = {}
            for x, value in zip(shared, values, strict=True):
                own = readings[x][start : start + _ROWS_AT_A_TIME] if x in readings else 0.0
                in_si[x] = known[x][1].to_si(np.asarray(value)[..., np.newaxis] + own)
            total += _through(model, output, compute, in_si).sum(axis=-1)
        return output.unit.from_si(total / count) + error

    error = Quantity(0, scatter.u, scatter.dof, unit=output.unit.symbol, type="A")
    result: Quantity = gum.propagate(
        mean, {f"{name}.rows": error, **shared}, unit=output.unit.symbol
    )
    return result


def notice_if_rows_differ(name: str, model: Model, result: Budget, known: Known) -> list[Notice]:
    """Where columns vary together, the formula of their means can be far from the rows' mean."""
    output = model.outputs[name]
    counts = [values.size for values in readings_of(model, output).values()]
    if output.per_row or len(counts) < 2 or len(set(counts)) > 1 or counts[0] < 3:
        return []
    rows = each_row(model, output, corrected(output), known)
    if not np.isfinite(rows).all():
        return []
    found = type_a.independent(rows)
    from_columns = np.linalg.norm([row.u for row in result.components if row.type == "A"])
    paired = (
        counts[0] >= _FEWEST_ROWS
        and not result.correlations
        and _MUCH_SMALLER * found.u < from_columns
    )
    if paired or abs(found.mean - result.value) > max(found.u, 1e-9 * abs(found.mean)):
        figures: dict[str, float | str] = {
            "output": name,
            "mean": found.mean,
            "u": found.u,
            "unit": result.unit,
        }
        return [Notice("mean_of_rows", figures)]
    return []
