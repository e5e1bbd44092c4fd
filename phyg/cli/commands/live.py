"""`phyg live`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from phyg.acquisition.live.options import CAPTURE, DURATION, EXISTING, SAMPLES
from phyg.cli.declaring import argument, option, options
from phyg.cli.output import Output, tell
from phyg.cli.series import values_in_turn
from phyg.coverage_options import COVERAGE
from phyg.methods.core.catalogue import method_named, methods
from phyg.methods.core.options import PLACE
from phyg.options import Given
from phyg.report.language import current_language, say
from phyg.saving import check_folder, check_suffix

if TYPE_CHECKING:
    from phyg.acquisition.live.capture import Capture
    from phyg.acquisition.motion import Motion
    from phyg.cli.watch import TerminalJob

_LIVE = {name: method.live for name, method in methods().items() if method.live}
_DEFAULT = next(iter(_LIVE))
_OF_ANY_METHOD = {one.name: one for live in _LIVE.values() for one in live.options}.values()


def command(
    output: Output,
    address: str = argument("ADDRESS", "The address that phyphox shows."),
    name: str = option(
        "--method",
        "What to measure. phyg guides you through it.",
        click.Choice([*_LIVE]),
        default=_DEFAULT,
    ),
    save: Path | None = option("--save FILE", "A new .csv file. Default: a name with the date."),
    web: bool = option("--web", "Also show it in the browser, for a projector."),
    ends: Given = options(*CAPTURE),
    given: Given = options(*_OF_ANY_METHOD, *COVERAGE, *PLACE),
) -> None:
    """g from a phone on Wi-Fi, while it measures.

    In phyphox open "Acceleration with g", choose "Allow remote access" in its menu ("Enable
    remote access" on an iPhone), and lay the phone on a table.
    For a pendulum, open "Gyroscope", or "Magnetometer" under a ball.

    \b
    Examples:
      phyg live 192.168.1.23:8080 --duration 60 --plot g.png
      phyg live 192.168.1.23:8080 --method pendulum --length 98.5cm
    """
    from phyg.acquisition.live.file import dated_name, require_free
    from phyg.cli.watch import TerminalJob
    from phyg.live.job import CaptureRequest, live_part
    from phyg.methods.core.result import measure

    method = method_named(name)
    method.refuse_others(list(given))
    if save is not None:
        check_suffix(save, (".csv",))
        check_folder(save)
        require_free(save)
    motions: list[Motion] = []

    def capture_once(given: Given) -> None:
        later = save.with_stem(f"{save.stem}-{len(motions) + 1}") if save and motions else None
        path = later or save or dated_name()

        def connected(job: "TerminalJob", capture: "Capture") -> None:
            phone = capture.phone
            shown = f"{phone.address} ({phone.device.name})" if phone.device.name else phone.address
            tell(say("Connected to {phone}. Saving to {path}", phone=shown, path=str(path)))
            if web:
                from phyg.web.live_page import serve_capture

                page = serve_capture(job, phone.device.name or phone.address, not output.json)
                tell(say("Watch it at {url}", url=stack.enter_context(page)))

        limits = {**ends, EXISTING.name: ends.has(EXISTING) and not motions}
        unlimited = not ends.among((DURATION, SAMPLES))
        request = CaptureRequest(
            address, method, given, lambda: path, current_language(), limits, unlimited
        )
        job = TerminalJob(request, connected)
        with ExitStack() as stack:
            motions.append(job.watch())
        if job.capture and job.capture.saved:
            tell(say("Readings saved: {path}", path=str(path)))

    if varies := live_part(method).varies:
        values = []
        for value in values_in_turn(varies, given.numbers(varies)):
            values.append(value)
            capture_once(Given(given, **{varies.name: [value]}))
        if not values:
            raise varies.missing()
        given[varies.name] = values
    else:
        capture_once(given)
    output.deliver(measure(method, motions, given))
