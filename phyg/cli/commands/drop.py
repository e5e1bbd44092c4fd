"""`phyg drop`."""

from pathlib import Path
from typing import Annotated

from phyg.cli.declaring import Argument
from phyg.cli.options import Coverage, Place, Unit, number_option
from phyg.cli.output import Output, watched


def command(
    height: Annotated[
        list[float],
        number_option(
            "--height",
            metavar="H",
            help="The distance fallen, in m. Once, or once for each file or fall.",
        ),
    ],
    output: Output,
    place: Place,
    coverage: Coverage,
    files: Annotated[
        list[Path] | None,
        Argument(
            metavar="[FILE]...",
            help="Exports from phyphox: acceleration, or the acoustic stopwatch.",
        ),
    ] = None,
    height_u: Annotated[
        list[float] | None,
        number_option(
            "--height-u", metavar="U", help="Standard uncertainty of H, in m. Default: 0.01."
        ),
    ] = None,
    time: Annotated[
        list[float] | None,
        number_option("--time", metavar="S", help="A fall time from a stopwatch. Repeat it."),
    ] = None,
    time_u: Annotated[
        float | None,
        number_option(
            "--time-u",
            metavar="U",
            help="Standard uncertainty of the stopwatch's delay, in s. Default: 0.002.",
        ),
    ] = None,
    microphone: Annotated[
        float | None,
        number_option(
            "--microphone", metavar="Z", help="Height of the stopwatch above the landing, in m."
        ),
    ] = None,
    unit: Unit = None,
) -> None:
    """g from the time and the height of a fall.

    Record "Acceleration with g" in phyphox, hold the phone still, and drop it onto something
    soft. Or time a falling ball with the "Acoustic Stopwatch".

    \b
    Examples:
      phyg drop fall.zip --height 1.20 --height-u 0.005 --plot g.png
      phyg drop --time 0.449 --time 0.447 --height 1 --microphone 0
    """
    from phyg import drop

    result = drop(
        watched(files or []),
        height=height,
        height_u=height_u,
        time=time,
        time_u=time_u,
        microphone=microphone,
        unit=unit,
        **place.arguments(),
        **coverage.arguments(),
    )
    output.deliver(result)
