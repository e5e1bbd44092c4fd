"""The terminal guides a live phone through poses or a pendulum."""

import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import as_number, as_numbers
from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.acquisition.live.file import dated_name
from phyg.acquisition.motion import Motion
from phyg.cli.output import refuse, tell
from phyg.cli.watch import Screen
from phyg.errors import UsageError
from phyg.methods.choice import measure
from phyg.methods.core.result import Result
from phyg.methods.pendulum.options import PendulumOptions
from phyg.methods.still import progress
from phyg.methods.trials.inputs import missing_distance
from phyg.report.budgets import headline
from phyg.report.document import Block, Paragraph
from phyg.report.language import current_language, say
from phyg.units import LENGTHS
from phyg.web.preview import Preview

_GLANCE = 0.1  # s


@contextmanager
def guiding(
    capture: Capture, method: str, options: Mapping[str, Any], *, ends_itself: bool
) -> Iterator[Screen]:
    """The screen for `watch`. If it `ends_itself`, the capture stops once the steps are done."""
    over = threading.Event()

    def so_far() -> str:
        analysis = preview.shown()
        return headline("g", analysis.result.full).text if analysis else ""

    def blocks(now: Snapshot) -> list[Block]:
        step = preview.step()
        return [
            Paragraph(f"{step.instruction}  {step.brief}"),
            Paragraph(so_far(), "result"),
            *([Paragraph(problem, "warning")] if (problem := progress.trouble(now)) else []),
            Paragraph(say("Press Ctrl-C to finish and see the report."), "note"),
        ]

    def line(_: Snapshot) -> str:
        return f"{preview.step().brief}  {so_far()}".rstrip()

    def stop_when_done() -> None:
        while not over.wait(_GLANCE):
            if ends_itself and preview.step().done:
                capture.stop()

    with Preview(capture, options, current_language(), method=method) as preview:
        threading.Thread(target=stop_when_done, daemon=True).start()
        try:
            yield Screen(blocks, line, lambda: preview.step().instruction)
        finally:
            over.set()


def measure_lengths(
    capture_once: Callable[[Path, dict[str, Any], bool], Motion],
    save: Path | None,
    options: dict[str, Any],
) -> Result:
    """A capture for each length, each in a file of its own, and the result of them all."""
    given = PendulumOptions(
        as_numbers(options.get("length"), LENGTHS),
        as_numbers(options.get("length_u"), LENGTHS),
        amplitude=options.get("amplitude"),
        ball=as_number(options.get("ball"), LENGTHS),
    )
    swings: list[Motion] = []
    lengths: list[float] = []
    for length in _lengths_in_turn(given.lengths):
        path = save or dated_name()
        if save and swings:
            path = save.with_stem(f"{save.stem}-{len(swings) + 1}")
        swings.append(capture_once(path, options | {"length": length}, not swings))
        lengths.append(length)
    if not swings:
        raise missing_distance("length")
    return measure("pendulum", swings, options | {"length": lengths})


def _lengths_in_turn(given: Sequence[float]) -> Iterator[float]:
    """Those of the options, each once the user is ready. At a terminal, more are asked for."""
    for place, length in enumerate(given):
        if (
            place
            and _ask(say("Set the length to {length:g} m, and press Enter.", length=length)) is None
        ):
            return
        yield length
    first = not given
    while len(given) < 2 and sys.stdin.isatty():
        if first:
            text = _ask(say("The length from the pivot to the centre of mass, as 0.994 or 99.4cm:"))
        else:
            text = _ask(say("Change the length and type it, or press Enter for the result:"))
        if not text:
            return
        try:
            (length,) = PendulumOptions(as_numbers(text, LENGTHS)).lengths
        except UsageError as error:
            refuse(error)
        else:
            first = False
            yield length


def _ask(question: str) -> str | None:
    """None if there will be no more answers."""
    tell(question)
    try:
        return input().strip()
    except (EOFError, KeyboardInterrupt, OSError):
        return None
