"""`phyg live`."""

from contextlib import ExitStack
from pathlib import Path

from phyg.cli.declaring import argument, option
from phyg.cli.options import Coverage, Place, Still
from phyg.cli.output import Output, tell
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix


def command(
    output: Output,
    place: Place,
    coverage: Coverage,
    still: Still,
    address: str = argument("ADDRESS", "As phyphox shows it."),
    duration: float | None = option("--duration S", "End after this time. Default: at Ctrl-C."),
    samples: int | None = option("--samples N", "End at this many readings."),
    save: Path | None = option("--save FILE", "A new .csv. Default: a dated name."),
    existing: bool = option("--existing", "Add the readings already on the phone."),
    clear: bool = option("--clear", "First delete the readings on the phone."),
    patience: float | None = option(
        "--patience S", "End after this long with no reading. Default: 300."
    ),
    web: bool = option("--web", "Also show it in the browser, for a projector."),
) -> None:
    """g from a phone on Wi-Fi, as it measures.

    In phyphox open "Acceleration with g", choose "Allow remote access" in its menu ("Enable
    remote access" on an iPhone), and lay the phone on a table.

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
