"""One phone as the pages show it: its state in words, its result, and the data of its charts."""

import time
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from phyg.gum import Budget
from phyg.methods.consensus.model import Entry
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.result import advice_of
from phyg.methods.core.words import verdict
from phyg.methods.guidance import Step
from phyg.methods.still.progress import trouble
from phyg.methods.still.words import parts
from phyg.report import numbers
from phyg.report.language import explain, number, phrase, say
from phyg.web.analysis import Analysis, at_rest
from phyg.web.preview import Preview
from phyg.web.visit import Visit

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
    "wrong": phrase("wrong experiment"),
    "length": phrase("length?"),
}
_LONG_RESTLESS = 5.0  # s of readings
_LONG_WAIT = 45.0  # s, more than it takes to change apps
_WRONG_EXPERIMENT = ("without_g", "other_sensor", "small_buffer")


@dataclass(frozen=True)
class Status:
    """`state` is a key of STATES. A capture under way has a `step`."""

    state: str
    message: str | None = None
    refused: bool = False
    step: Step | None = None


def capture_status(preview: Preview) -> Status:
    now, error = preview.capture.snapshot(), preview.error
    state = {"starting": "waiting", "finished": "done"}.get(now.state, now.state)
    if preview.method != "still":  # until it is done, a refusal only says that it is not
        return Status(state, trouble(now), False, preview.step())
    if state == "measuring" and now.still is False:
        state = "moving"
    if error and now.seconds > _LONG_RESTLESS and error.code != "empty_window":
        return Status(state, explain(error), True, preview.step())
    return Status(state, trouble(now), False, preview.step())


def visit_status(visit: Visit, *, patient: bool = True) -> Status:
    """A `patient` page leaves the user time to change apps before it says that nothing answers."""
    preview, error = visit.preview, visit.error
    if visit.stopping:
        return Status("reading")
    if preview:
        return capture_status(preview)
    if error and (error.code != "unreachable" or not patient):
        return Status(
            "wrong" if error.code in _WRONG_EXPERIMENT else "waiting", explain(error), True
        )
    if time.monotonic() - visit.began < _LONG_WAIT:
        return Status("waiting")
    hint = say(
        "The phone has not answered yet. It answers only while phyphox is showing, with remote "
        "access on. If it still does not, the Wi-Fi keeps devices apart: upload an export instead."
    )
    return Status("waiting", hint)


def phone_data(name: str, status: Status, analysis: Analysis | None) -> dict[str, Any]:
    return {
        "name": name,
        "state": status.state,
        "status": say(STATES[status.state]),
        "message": status.message,
        "refused": status.refused,
        "step": status.step and asdict(status.step),
        "result": result_data(analysis) if analysis else None,
    }


def interval(budget: Budget) -> dict[str, Any]:
    return {"value": budget.value, "U": budget.U, "text": stated(budget)}


def stated(budget: Budget) -> str:
    """Every ± on the pages is an expanded uncertainty, as the bars of the forest plot are."""
    return numbers.stated(budget.value, budget.U, UNIT)


def coverage(budget: Budget) -> str:
    return say("{p} coverage (k = {k:.2f})", p=numbers.probability(budget.p), k=budget.k)


def result_data(analysis: Analysis) -> dict[str, Any]:
    result = analysis.result
    notes = [coverage(result.full), *([say("simulated")] if analysis.entry.simulated else [])]
    agreement = (
        [verdict(result.reference, result.full, result.basic).text] if result.reference else []
    )
    return {
        "method": result.method,
        "full": stated(result.full),
        "coverage": " · ".join(notes),
        "words": " ".join([*agreement, advice_of(result)]),
        "warnings": [warning["message"] for warning in result.warnings],
        **(_rest_data(analysis) if result.method == "still" else _own_figures(analysis.entry)),
    }


def _own_figures(entry: Entry) -> dict[str, str]:
    """What a method finds on its way to g, for the second tile."""
    if entry.method == "poses":
        return {"second": say("This phone's offset"), "basic": offset_text(entry), "facts": ""}
    if entry.method == "drop":
        return {"second": "", "basic": "", "facts": ""}
    swing = entry.data["swings"][-1]
    return {
        "second": say("The period at zero amplitude"),
        "basic": numbers.stated(swing["period_zero"], entry.full.k * swing["period_zero_u"], "s"),
        "facts": f"L = {number(swing['length'], '.3f')} m",
    }


def offset_of(entry: Entry) -> float:
    """Along z: by how much the phone reads too high when it lies face up."""
    return float(entry.data["offset"]["vector"][2])


def offset_text(entry: Entry) -> str:
    return f"{number(offset_of(entry), '+z.3f')} {UNIT}"


def _rest_data(analysis: Analysis) -> dict[str, Any]:
    result, edges = analysis.result, analysis.edges
    readings, basic, _ = parts(at_rest(result))
    facts = [
        f"N = {readings.n}",
        f"s = {numbers.figures(readings.s)} {UNIT}",
        f"u_A = {numbers.figures(readings.u_a)} {UNIT}",
    ]
    sizes, u_a = zip(*analysis.falling, strict=True)
    return {
        "second": say("The steady reading, by the basic budget"),
        "basic": stated(basic),
        "facts": " · ".join(fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in facts),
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
