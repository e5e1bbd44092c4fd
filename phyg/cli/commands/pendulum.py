"""`phyg pendulum`."""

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
    files: list[Path] | None = argument(
        "[FILE]...", "Recordings of a swinging phone, traces of a bob, or a table of times."
    ),
    length: list[str] | None = option(
        "--length L",
        "From the pivot to the centre of mass, as 0.994 or 99.4cm. Once, or once for each file.",
    ),
    length_u: list[str] | None = option(
        "--length-u U", "Standard uncertainty of L. Default: 15mm, which several lengths remove."
    ),
    gyration: str | None = option(
        "--gyration R", "The radius of gyration; 0 if L is the equivalent length. A phone's: 4cm."
    ),
    amplitude: float | None = option(
        "--amplitude DEG", "The angle of release, if there is no gyroscope."
    ),
    mass: str | None = option("--mass KG", "The bob's mass, as 0.19 or 190g."),
    string_mass: str | None = option(
        "--string-mass KG", "The mass of the whole hanging string, at its longest."
    ),
    ball: str | None = option("--ball DIAMETER", "The bob is a ball, and the phone lay still."),
    time: list[float] | None = option("--time S", "A time from a stopwatch. Repeat it."),
    time_u: float | None = option("--time-u U", "Standard uncertainty of each time, in s."),
    swings: float | None = option("--swings N", "The full swings in each time. Default: 1."),
) -> None:
    """g from the period and the length of a pendulum.

    Hang the phone from a string, record "Gyroscope" in phyphox, and let it swing from 10 degrees
    for a minute. Or time any bob with a stopwatch. With several lengths, an error that they share
    drops out.

    \b
    Examples:
      phyg pendulum swing.zip --length 98.5cm --plot g.png
      phyg pendulum a.zip b.zip c.zip --length 0.6 --length 1 --length 1.4
      phyg pendulum times.csv --swings 10
      phyg pendulum magnetometer.zip --length 2.003 --ball 40mm --amplitude 4
    """
    from phyg import pendulum

    with naming_other_command("pendulum", files or [], reading):
        result = pendulum(
            watched(files or []),
            length=length,
            length_u=length_u,
            gyration=gyration,
            amplitude=amplitude,
            mass=mass,
            string_mass=string_mass,
            ball=ball,
            time=time,
            time_u=time_u,
            swings=swings,
            **reading.arguments(),
            **place.arguments(),
            **coverage.arguments(),
        )
    output.deliver(result)
