"""`phyg pendulum`."""

from pathlib import Path

from phyg.cli.declaring import option
from phyg.cli.options import FILES, Coverage, Place, RecordingOptions
from phyg.cli.output import Output, watched


def command(
    output: Output,
    place: Place,
    reading: RecordingOptions,
    coverage: Coverage,
    files: list[Path] = FILES,
    length: list[float] = option(
        "--length L",
        "From the pivot to the centre of mass, in m. Once, or once for each file.",
        required=True,
    ),
    length_u: list[float] | None = option(
        "--length-u U", "Standard uncertainty of L, in m. Default: 0.003."
    ),
    gyration: float | None = option(
        "--gyration R",
        "The phone's radius of gyration, in m; 0 if L is the equivalent length. Default: 0.04.",
    ),
    amplitude: float | None = option(
        "--amplitude DEG", "The angle of release, if there is no gyroscope."
    ),
) -> None:
    """g from the period and the length of a pendulum.

    Hang the phone from a string, record "Gyroscope" in phyphox, and let it swing from 10 degrees
    for a minute. With several lengths, an error that they share drops out.

    \b
    Examples:
      phyg pendulum swing.zip --length 0.985 --length-u 0.002 --plot g.png
      phyg pendulum short.zip long.zip --length 0.6 --length 1.4
    """
    from phyg import pendulum

    result = pendulum(
        watched(files),
        length=length,
        length_u=length_u,
        gyration=gyration,
        amplitude=amplitude,
        **reading.arguments(),
        **place.arguments(),
        **coverage.arguments(),
    )
    output.deliver(result)
