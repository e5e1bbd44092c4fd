"""`phyg demo`."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from phyg.cli.declaring import option
from phyg.cli.options import Coverage, Place, Still
from phyg.cli.output import Output, tell
from phyg.report.language import say

_SECONDS = 30.0
_SPEED = 8.0
_PLOT = Path("phyg-demo.png")


def command(
    output: Output,
    place: Place,
    coverage: Coverage,
    still: Still,
    duration: float | None = option("--duration S", "Simulated time. Default: 30."),
) -> None:
    """Try phyg on a simulated phone; needs nothing.

    It is phyg live, against a phone that this command serves to itself. The figure goes to
    phyg-demo.png unless --plot names another file.

    \b
    Example:
      phyg demo --latitude 45.5 --report g.html
    """
    from phyg import analyze
    from phyg.acquisition.live.capture import Capture, check_options
    from phyg.acquisition.live.phone import Phone
    from phyg.cli.watch import watch
    from phyg.methods.core.reference import local_reference
    from phyg.simulation.phone import DEFAULT_G, Fault, SimulatedPhone
    from phyg.simulation.sensor import SimulatedSensor
    from phyg.simulation.server import PhoneServer

    duration = _SECONDS if duration is None else duration
    check_options(duration)
    local = local_reference(place.latitude, place.altitude, place.reference)
    g = local.value if local else DEFAULT_G
    place = place if local else replace(place, reference=g)
    options = place.arguments() | coverage.arguments() | still.arguments()
    sensor = SimulatedSensor(rate_hz=200, noise=0.015, offset=(0.03, -0.05, 0.06))
    simulated = SimulatedPhone(sensor, g=g, faults=[Fault("knock", 12.2)], speed=_SPEED)
    tell(
        say(
            "These data are simulated, at {speed:g} times real speed. The true g is {g:.4f} m/s², "
            "and the sensor reads {offset:.2f} m/s² too high.",
            speed=_SPEED,
            g=g,
            offset=sensor.offset[2],
        )
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        PhoneServer(simulated) as server,
        Phone(server.address) as phone,
    ):
        recording = watch(Capture(phone, save=Path(folder, "simulated.csv"), duration=duration))
    result = analyze(recording, **options)
    replace(output, plot=output.plot or _plot_path()).deliver(result)
    tell(say("That was a simulation. For a real phone, see: phyg live --help"))


def _plot_path() -> Path:
    """In the current folder if it can be written to."""
    return _PLOT if os.access(".", os.W_OK) else tempfile.mkdtemp(prefix="phyg-") / _PLOT
