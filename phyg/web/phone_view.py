"""One phone as the pages show it: its state in words, its result, and the data of its charts."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from phyg.gum import Budget
from phyg.methods.common.measurement import UNIT
from phyg.methods.common.words import verdict
from phyg.methods.still.progress import trouble
from phyg.methods.still.words import advice, parts
from phyg.report import numbers
from phyg.report.language import explain, phrase, say
from phyg.web.analysis import Analysis, at_rest
from phyg.web.preview import Preview

STATES = {
    "idle": phrase("stopped"),
    "waiting": phrase("waiting"),
    "measuring": phrase("measuring"),
    "moving": phrase("moving"),
    "paused": phrase("paused"),
    "lost": phrase("no answer"),
    "reading": phrase("analysing"),
    "done": phrase("done"),
    "refused": phrase("refused"),
}
_LONG_RESTLESS = 5.0  # s of readings


@dataclass(frozen=True)
class Status:
    """`state` is a key of STATES. `received` counts the readings of a capture under way."""

    state: str
    message: str | None = None
    refused: bool = False
    received: int | None = None


def capture_status(preview: Preview) -> Status:
    now, error = preview.capture.snapshot(), preview.error
    state = {"starting": "waiting", "finished": "done"}.get(now.state, now.state)
    if state == "measuring" and now.still is False:
        state = "moving"
    if error and now.seconds > _LONG_RESTLESS and error.code != "empty_window":
        return Status(state, explain(error), True, now.n)
    return Status(state, trouble(now), False, now.n)


def phone_data(name: str, status: Status, analysis: Analysis | None) -> dict[str, Any]:
    return {
        "name": name,
        "state": status.state,
        "status": say(STATES[status.state]),
        "message": status.message,
        "refused": status.refused,
        "result": _result_data(analysis) if analysis else None,
    }


def interval(budget: Budget) -> dict[str, Any]:
    return {"value": budget.value, "U": budget.U, "text": stated(budget)}


def stated(budget: Budget) -> str:
    """Every ± on the pages is an expanded uncertainty, as the bars of the forest plot are."""
    return numbers.stated(budget.value, budget.U, UNIT)


def coverage(budget: Budget) -> str:
    return say("{p} coverage (k = {k:.2f})", p=numbers.probability(budget.p), k=budget.k)


def _result_data(analysis: Analysis) -> dict[str, Any]:
    result, edges = analysis.result, analysis.edges
    readings, basic, _ = parts(at_rest(result))
    facts = [
        f"N = {readings.n}",
        f"s = {numbers.figures(readings.s)} {UNIT}",
        f"u_A = {numbers.figures(readings.u_a)} {UNIT}",
    ]
    notes = [coverage(result.full), *([say("simulated")] if analysis.entry.simulated else [])]
    agreement = [verdict(result.reference, result.full, basic).text] if result.reference else []
    sizes, u_a = zip(*analysis.falling, strict=True)
    return {
        "full": stated(result.full),
        "coverage": " · ".join(notes),
        "basic": stated(basic),
        "facts": " · ".join(fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in facts),
        "words": " ".join([*agreement, advice(at_rest(result))]),
        "warnings": [warning["message"] for warning in result.warnings],
        "n": readings.n,
        "mean": readings.mean,
        "s": readings.s,
        "u_full": result.full.u,
        "histogram": {
            "centres": [(low + high) / 2 for low, high in pairwise(edges)],
            "counts": analysis.counts,
            "width": edges[1] - edges[0],
        },
        "falling": {"sizes": sizes, "u_a": u_a},
    }
