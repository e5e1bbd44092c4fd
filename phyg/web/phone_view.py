"""One phone as the pages show it: its state in words, its result, and the data of its charts."""

import time
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from phyg.errors import PhygError
from phyg.gum import Budget
from phyg.live.analysis import Analysis
from phyg.live.job import CaptureJob
from phyg.live.preview import Preview
from phyg.live.progress import trouble
from phyg.methods.core.highlights import Fact, KeyFigure
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.procedure import Step
from phyg.methods.core.result import advice_of
from phyg.methods.core.words import verdict
from phyg.report import numbers
from phyg.report.language import explain, number, say
from phyg.sentences import phrase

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
    "asking": phrase("needs a value"),
}
_LONG_RESTLESS = 5.0  # s of readings
_LONG_WAIT = 45.0  # s, more than it takes to change apps
_WRONG_EXPERIMENT = ("without_g", "other_sensor", "small_buffer")
_TRACE_SECONDS = 10.0  # five swings of a metre's pendulum
_TRACE_POINTS = 400  # about one for each pixel of a phone's screen
_TRACE_LABELS = {"gyroscope": "ω (rad/s)", "magnetic_field": "B (µT)"}


@dataclass(frozen=True)
class Status:
    """`state` is a key of STATES. A capture under way has a `step`."""

    state: str
    message: str | None = None
    refused: bool = False
    step: Step | None = None
    brief: str = ""  # for the board, if not the name of the state


def _capture_status(preview: Preview) -> Status:
    now, error = preview.capture.snapshot(), preview.error
    state = {"starting": "waiting", "finished": "done"}.get(now.state, now.state)
    if preview.live.ends_itself:  # until it is done, a refusal only says that it is not
        return Status(state, trouble(now), False, preview.step())
    if state == "measuring" and now.still is False:
        state = "moving"
    if error and now.seconds > _LONG_RESTLESS and error.code != "empty_window":
        return Status(state, explain(error), True, preview.step())
    return Status(state, trouble(now), False, preview.step())


def job_status(job: CaptureJob, *, patient: bool = True) -> Status:
    """A `patient` page leaves the user time to change apps before it says that nothing answers."""
    preview, error = job.preview, job.error
    if job.stopping or job.state == "analysing":
        return Status("reading")
    if preview:
        return _capture_status(preview)
    if error and (error.code != "unreachable" or not patient):
        return Status(
            "wrong" if error.code in _WRONG_EXPERIMENT else "waiting", explain(error), True
        )
    if time.monotonic() - job.began < _LONG_WAIT:
        return Status("waiting")
    hint = say(
        "The phone has not answered yet. It answers only while phyphox is showing, with remote "
        "access on. If it still does not, the Wi-Fi blocks connections between devices: upload an "
        "export instead."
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


def trace_data(job: CaptureJob) -> dict[str, Any]:
    """The last seconds of each axis, for a motion. A phone at rest shows its histogram."""
    preview = job.preview
    if preview is None or not preview.live.ends_itself or preview.live.meanwhile:
        return {}
    try:
        recording = preview.capture.recording()
    except PhygError:  # no reading has come yet
        return {}
    recent = np.flatnonzero(recording.time > recording.time[-1] - _TRACE_SECONDS)
    shown = recent[:: 1 + len(recent) // _TRACE_POINTS]
    trace = {
        "time": recording.time[shown].round(3).tolist(),
        "axes": recording.values[shown].reshape(len(shown), -1).T.round(4).tolist(),
        "label": _TRACE_LABELS.get(preview.capture.sensor, "a (m/s²)"),
        "seconds": _TRACE_SECONDS,
    }
    return {"trace": trace}


def interval(budget: Budget) -> dict[str, Any]:
    return {"value": budget.value, "U": budget.U, "text": stated(budget)}


def stated(budget: Budget) -> str:
    """Every ± on the pages is an expanded uncertainty, as the bars of the forest plot are."""
    return numbers.stated(budget.value, budget.U, UNIT)


def coverage(budget: Budget) -> str:
    return say("{p} coverage (k = {k:.2f})", p=numbers.probability(budget.p), k=budget.k)


def result_data(analysis: Analysis) -> dict[str, Any]:
    result, figure = analysis.result, analysis.highlights.figure
    notes = [coverage(result.full), *([say("simulated")] if analysis.entry.simulated else [])]
    reference = result.reference
    agreement = [verdict(reference, result.full, result.textbook).text] if reference else []
    return {
        "method": result.method,
        "full": stated(result.full),
        "coverage": " · ".join(notes),
        "words": " ".join([*agreement, advice_of(result)]),
        "warnings": [warning["message"] for warning in result.warnings],
        "second": say(figure.label) if figure else "",
        "basic": figure_text(figure) if figure else "",
        "facts": " · ".join(map(fact_text, figure.facts if figure else ())),
        **_spread_data(analysis),
    }


def figure_text(figure: KeyFigure) -> str:
    if figure.u is None:
        return f"{number(figure.value, '+z.3f')} {figure.unit}"
    return numbers.stated(figure.value, figure.u, figure.unit)


def fact_text(fact: Fact) -> str:
    value = numbers.figures(fact.value, fact.digits) if fact.digits else number(fact.value, ".9g")
    return f"{fact.symbol} = {value} {fact.unit}".rstrip().replace(" ", "\N{NO-BREAK SPACE}")


def _spread_data(analysis: Analysis) -> dict[str, Any]:
    spread, readings = analysis.highlights.spread, analysis.result.readings
    if spread is None or readings is None:
        return {}
    sizes, u_a = zip(*spread.falling, strict=True)
    return {
        "n": readings.n,
        "mean": readings.mean,
        "s": readings.s,
        "u_full": analysis.result.full.u,
        "histogram": {
            "centres": [(low + high) / 2 for low, high in pairwise(spread.edges)],
            "counts": spread.counts,
            "width": spread.edges[1] - spread.edges[0],
        },
        "falling": {"sizes": sizes, "u_a": u_a},
    }
