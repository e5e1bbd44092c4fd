"""A capture as it goes: a few lines that a terminal redraws, or one line for a log."""

from phyg.acquisition.live.capture import Snapshot
from phyg.acquisition.live.tally import Running
from phyg.live.preview import Preview
from phyg.methods.core.measurement import UNIT
from phyg.report import numbers
from phyg.report.budgets import headline
from phyg.report.document import Block, Paragraph, Sketch
from phyg.report.language import number, say

_BAR = 30  # characters
_STALL = 10.0  # s
_GRACE = 1.0  # s of silence that are not yet worth a word


def screen(now: Snapshot) -> list[Block]:
    blocks: list[Block] = [Paragraph(_counts(now))]
    if running := now.running:
        low, high = (number(edge, ".3f") for edge in (running.edges[0], running.edges[-1]))
        blocks += [
            Paragraph(_estimate(running), "result"),
            Sketch(running.counts, f"|a| {low}", f"{high} {UNIT}"),
        ]
    if now.fraction is not None:
        done = round(_BAR * now.fraction)
        blocks.append(Paragraph(f"[{'#' * done}{'.' * (_BAR - done)}] {_percent(now.fraction)}"))
    if problem := trouble(now):
        blocks.append(Paragraph(problem, "warning"))
    return [*blocks, Paragraph(say("Press Ctrl-C to finish and see the result."), "note")]


def guided_screen(preview: Preview) -> list[Block]:
    """For a method that has steps to go through."""
    step, problem = preview.step(), trouble(preview.capture.snapshot())
    return [
        Paragraph(f"{step.instruction}  {step.brief}"),
        Paragraph(_so_far(preview), "result"),
        *([Paragraph(problem, "warning")] if problem else []),
        Paragraph(say("Press Ctrl-C to finish and see the result."), "note"),
    ]


def guided_line(preview: Preview) -> str:
    return f"{preview.step().brief}  {_so_far(preview)}".rstrip()


def _so_far(preview: Preview) -> str:
    analysis = preview.shown()
    return headline("g", analysis.result.full).text if analysis else ""


def log_line(now: Snapshot) -> str:
    parts = [_counts(now)]
    parts += [_estimate(now.running)] if now.running else []
    parts += [] if now.fraction is None else [_percent(now.fraction)]
    return "; ".join(parts)


def trouble(now: Snapshot) -> str | None:
    """Why no readings are coming, and what to check."""
    if now.state == "lost" and now.silent_for > _GRACE:
        return say(
            "The phone does not answer. phyg keeps trying, and will get the missing readings. "
            "Check that the phone's screen is on, that phyphox is showing with remote access on, "
            "and that the phone is still on this Wi-Fi."
        )
    if now.state == "paused":
        return say("The measurement is paused. Press play in phyphox to continue.")
    if now.state == "starting" and not now.n and now.silent_for > 3 * _GRACE:
        return say("The measurement has not started. Wait for the countdown, or press play.")
    if now.state == "measuring" and now.silent_for > _STALL and now.sensor == "magnetic_field":
        return say(
            "The magnetometer sends no readings, as happens before it is calibrated. Move the "
            "phone in a figure of eight, or choose the raw magnetometer in the menu of phyphox."
        )
    if now.state == "measuring" and now.silent_for > _STALL:
        return say("The phone is measuring, but sends no readings. Press pause, then play.")
    return None


def _counts(now: Snapshot) -> str:
    facts = [f"N = {now.n}", f"{number(now.seconds, '.1f')} s"]
    if now.rate_hz:
        facts.append(f"{numbers.figures(now.rate_hz, 3)} Hz")
    if now.state == "measuring" and now.still is not None:
        facts.append(say("still") if now.still else say("moving"))
    return "; ".join(facts)


def _estimate(running: Running) -> str:
    if running.u_a < 1e-9:  # every reading on the same step of the sensor
        return f"g ≈ {number(running.mean, '.4f')} {UNIT}"
    return f"g ± u_A = {numbers.stated(running.mean, running.u_a, UNIT)}"


def _percent(fraction: float) -> str:
    return f"{int(100 * fraction)} %"
