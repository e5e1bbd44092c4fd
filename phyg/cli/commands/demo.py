"""`phyg demo`."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from phyg.cli.declaring import in_units, option, options
from phyg.cli.output import Output, tell
from phyg.coverage_options import COVERAGE
from phyg.methods.core.catalogue import default_method
from phyg.methods.core.options import PLACE
from phyg.options import Given
from phyg.report.language import current_language, say
from phyg.units import TIME

_METHOD = default_method()
_SPEED = 8.0
_PLOT = Path("phyg-demo.png")


def command(
    output: Output,
    duration: float = option(
        "--duration S", "Simulated time.", in_units(TIME, 0.001, 1e7), default=30
    ),
    given: Given = options(*_METHOD.own_options, *COVERAGE, *PLACE),
) -> None:
    """Try phyg on a simulated phone. You need no equipment.

    It runs phyg live with a phone that it simulates. The figure is saved as phyg-demo.png unless
    --plot names another file.

    \b
    Example:
      phyg demo --latitude 45.5 --report g.html
    """
    from phyg.cli.watch import TerminalJob
    from phyg.live.job import CaptureRequest
    from phyg.methods.core.reference import local_reference
    from phyg.methods.core.result import measure
    from phyg.simulation.phone import DEFAULT_G, Fault, SimulatedPhone
    from phyg.simulation.sensor import SimulatedSensor
    from phyg.simulation.server import PhoneServer

    if not given.among(PLACE):
        given["reference"] = DEFAULT_G
    local = local_reference(given)
    g = local.value if local else DEFAULT_G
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
    with tempfile.TemporaryDirectory() as folder, PhoneServer(simulated) as server:
        path, ends = Path(folder, "simulated.csv"), {"duration": duration}
        request = CaptureRequest(
            server.address, _METHOD, given, lambda: path, current_language(), ends
        )
        result = measure(_METHOD, [TerminalJob(request, lambda *_: None).watch()], given)
    replace(output, plot=output.plot or _plot_path()).deliver(result)
    tell(say("That was a simulation. For a real phone, see: phyg live --help"))


def _plot_path() -> Path:
    """In the current folder if it can be written to."""
    return _PLOT if os.access(".", os.W_OK) else tempfile.mkdtemp(prefix="phyg-") / _PLOT
