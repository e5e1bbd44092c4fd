"""`phyg live`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from phyg.cli.declaring import argument, option
from phyg.cli.options import LIVE_METHOD, Coverage, Place, Still
from phyg.cli.output import Output, tell
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix

if TYPE_CHECKING:
    from phyg.acquisition.motion import Motion


def command(
    output: Output,
    place: Place,
    coverage: Coverage,
    still: Still,
    address: str = argument("ADDRESS", "As phyphox shows it."),
    method: str = option(
        "--method",
        "What to measure, with guidance.",
        LIVE_METHOD,
        default="still",
    ),
    length: list[str] | None = option(
        "--length L", "The pendulum's length. Repeat it, or be asked."
    ),
    length_u: str | None = option("--length-u U", "Standard uncertainty of each length."),
    ball: str | None = option("--ball DIAMETER", "The bob is a ball, and the phone lay still."),
    amplitude: float | None = option(
        "--amplitude DEG", "The angle of release, if there is no gyroscope."
    ),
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
    For a pendulum, open "Gyroscope", or "Magnetometer" under a ball.

    \b
    Examples:
      phyg live 192.168.1.23:8080 --duration 60 --plot g.png
      phyg live 192.168.1.23:8080 --method pendulum --length 98.5cm
    """
    from phyg.acquisition.inputs import options_given
    from phyg.acquisition.live.capture import PATIENCE, Capture, check_options
    from phyg.acquisition.live.file import dated_name, require_free
    from phyg.acquisition.live.phone import Phone, Terms
    from phyg.cli.watch import Screen, watch
    from phyg.methods.choice import measure, require_known
    from phyg.methods.guidance import SENSORS

    swinging = {"length": length, "length_u": length_u, "ball": ball, "amplitude": amplitude}
    options = options_given(place.arguments() | coverage.arguments() | still.arguments() | swinging)
    require_known(method, options)
    check_options(duration, samples, patience, existing, clear)
    if save is not None:
        check_suffix(save, (".csv",))
        check_folder(save)
        require_free(save)

    def capture_once(path: Path, options: dict[str, Any], first: bool = True) -> "Motion":
        with Phone(address, _terms=Terms(SENSORS[method])) as phone, ExitStack() as stack:
            capture = Capture(
                phone,
                save=path,
                duration=duration,
                samples=samples,
                existing=existing and first,
                clear=clear,
                patience=patience or PATIENCE,
            )
            stack.callback(capture.discard)
            name = f"{phone.address} ({phone.device.name})" if phone.device.name else phone.address
            tell(say("Connected to {phone}. Saving to {path}", phone=name, path=str(path)))
            if web:
                from phyg.web.live_page import serve_capture

                page = serve_capture(capture, options, open_browser=not output.json, method=method)
                tell(say("Watch it at {url}", url=stack.enter_context(page)))
            screen = Screen()
            if method != "still":
                from phyg.cli.guided import guiding

                ends_itself = duration is None and samples is None
                screen = stack.enter_context(
                    guiding(capture, method, options, ends_itself=ends_itself)
                )
            watch(capture, screen)
        if capture.saved:
            tell(say("Readings saved: {path}", path=str(path)))
        return capture.motion()

    if method != "pendulum":
        output.deliver(measure(method, [capture_once(save or dated_name(), options)], options))
        return

    from phyg.cli.guided import measure_lengths

    output.deliver(measure_lengths(capture_once, save, options))
