"""The pieces of JSON that all commands share. Keys never change with the language."""

import json
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from phyg.gum import Budget


def budget_data(budget: "Budget") -> dict[str, Any]:
    """A budget, unrounded except for `text`."""
    from phyg.report.numbers import stated

    return {
        "value": budget.value,
        "u": budget.u,
        "relative_u": budget.relative_u,
        "dof": budget.dof,
        "k": budget.k,
        "p": budget.p,
        "U": budget.U,
        "text": stated(budget.value, budget.u, budget.unit, mark="."),
        "components": [
            {
                "name": row.name,
                "type": row.type,
                "u": row.u,
                "dof": row.dof,
                "share": budget.share(row),
                "distribution": row.distribution,
                "estimate": row.estimate,
                "u_input": row.u_input,
                "sensitivity": row.sensitivity,
                "unit": row.unit,
            }
            for row in budget.components
        ],
    }


def plain(value: Any) -> Any:
    """The same data in JSON's own types, with None for what is infinite or undefined."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(data: Mapping[str, Any]) -> str:
    """Strict JSON on one line, in ASCII, so that no console can garble it."""
    return json.dumps(plain(data), allow_nan=False)
