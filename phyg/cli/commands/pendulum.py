"""`phyg pendulum`."""

from typing import Annotated

from phyg.cli.options import Coverage, Files, Place, Unit, number_option
from phyg.cli.output import Output, watched


def command(
    files: Files,
    length: Annotated[
        list[float],
        number_option(
            "--length",
            metavar="L",
            help="From the pivot to the centre of mass, in m. Once, or once for each file.",
        ),
    ],
    output: Output,
    place: Place,
    coverage: Coverage,
    length_u: Annotated[
        list[float] | None,
        number_option(
            "--length-u", metavar="U", help="Standard uncertainty of L, in m. Default: 0.003."
        ),
    ] = None,
    gyration: Annotated[
        float | None,
        number_option(
            "--gyration",
            metavar="R",
            help="The phone's radius of gyration, in m; 0 if L is the equivalent length. "
            "Default: 0.04.",
        ),
    ] = None,
    amplitude: Annotated[
        float | None,
        number_option(
            "--amplitude", metavar="DEG", help="The angle of release, if there is no gyroscope."
        ),
    ] = None,
    unit: Unit = None,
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
        unit=unit,
        **place.arguments(),
        **coverage.arguments(),
    )
    output.deliver(result)
