"""`phyg drop`."""

from pathlib import Path

from phyg.cli.declaring import argument, option
from phyg.cli.options import Coverage, Place, RecordingOptions
from phyg.cli.other_command import naming_other_command
from phyg.cli.output import Output, watched


def command(
    output: Output,
    place: Place,
    reading: RecordingOptions,
    coverage: Coverage,
    height: list[str] | None = option(
        "--height H", "The distance fallen, as 1.2 or 120cm. Once, or once for each file or fall."
    ),
    files: list[Path] | None = argument(
        "[FILE]...", "Acceleration or the acoustic stopwatch from phyphox, or a table of times."
    ),
    height_u: list[str] | None = option(
        "--height-u U", "Standard uncertainty of H, in m. Default: 0.01."
    ),
    time: list[float] | None = option("--time S", "A fall time from a stopwatch. Repeat it."),
    time_u: float | None = option(
        "--time-u U", "Standard uncertainty of the stopwatch's delay, in s. Default: 0.002."
    ),
    delay: bool = option(
        "--delay", "Fit a delay of the timer, instead of an error of the heights."
    ),
    microphone: str | None = option(
        "--microphone Z", "Height of the stopwatch above the landing, in m."
    ),
) -> None:
    """g from the time and the height of a fall.

    Record "Acceleration with g" in phyphox, hold the phone still, and drop it onto something
    soft. Or time a falling ball with the "Acoustic Stopwatch".

    \b
    Examples:
      phyg drop fall.zip --height 1.20 --height-u 0.005 --plot g.png
      phyg drop --time 0.449 --time 0.447 --height 1 --microphone 0
      phyg drop times.csv --delay
    """
    from phyg import drop

    with naming_other_command("drop", files or [], reading):
        result = drop(
            watched(files or []),
            height=height,
            height_u=height_u,
            time=time,
            time_u=time_u,
            microphone=microphone,
            delay=delay,
            **reading.arguments(),
            **place.arguments(),
            **coverage.arguments(),
        )
    output.deliver(result)
