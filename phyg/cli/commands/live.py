"""`phyg live`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from phyg.cli.declaring import Argument, Option
from phyg.cli.options import Coverage, Place, Still, number_option
from phyg.cli.output import Output, tell
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix


def command(
    address: Annotated[str, Argument(metavar="ADDRESS", help="As phyphox shows it.")],
    *,
    duration: Annotated[
        float | None,
        number_option("--duration", metavar="S", help="End after this time. Default: at Ctrl-C."),
    ] = None,
    samples: Annotated[
        int | None, Option("--samples", metavar="N", help="End at this many readings.")
    ] = None,
    save: Annotated[
        Path | None, Option("--save", metavar="FILE", help="A new .csv. Default: a dated name.")
    ] = None,
    existing: Annotated[
        bool, Option("--existing", help="Add the readings already on the phone.")
    ] = False,
    clear: Annotated[
        bool, Option("--clear", help="First delete the readings on the phone.")
    ] = False,
    patience: Annotated[
        float | None,
        number_option(
            "--patience", metavar="S", help="End after this long with no reading. Default: 300."
        ),
    ] = None,
    web: Annotated[
        bool, Option("--web", help="Also show it in the browser, for a projector.")
    ] = False,
    output: Output,
    place: Place,
    coverage: Coverage,
    still: Still,
) -> None:
    """g from a phone on Wi-Fi, as it measures.

    In phyphox open "Acceleration with g", tick "Allow remote access" in its menu, and lay the
    phone on a table.

    \b
    Example:
      phyg live 192.168.1.23:8080 --duration 60 --plot g.png
    """
    from phyg import analyze
    from phyg.acquisition.live.capture import PATIENCE, Capture, check_options
    from phyg.acquisition.live.file import dated_name, require_free
    from phyg.acquisition.live.phone import Phone
    from phyg.cli.watch import watch

    options = place.arguments() | coverage.arguments() | still.arguments()
    check_options(duration, samples, patience, existing, clear)
    if save is not None:
        check_suffix(save, (".csv",))
        check_folder(save)
        require_free(save)
    with Phone(address) as phone, ExitStack() as stack:
        path = save or dated_name()
        capture = Capture(
            phone,
            save=path,
            duration=duration,
            samples=samples,
            existing=existing,
            clear=clear,
            patience=patience or PATIENCE,
        )
        stack.callback(capture.discard)
        name = f"{phone.address} ({phone.device.name})" if phone.device.name else phone.address
        tell(say("Connected to {phone}. Saving to {path}", phone=name, path=str(path)))
        if web:
            from phyg.web.live_page import serve_capture

            url = stack.enter_context(serve_capture(capture, options, open_browser=not output.json))
            tell(say("Watch it at {url}", url=url))
        recording = watch(capture)
    if capture.saved:
        tell(say("Readings saved: {path}", path=str(path)))

    output.deliver(analyze(recording, **options))
