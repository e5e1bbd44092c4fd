"""`phyg calibrate`."""

from pathlib import Path
from typing import Annotated

from phyg.cli.declaring import Option
from phyg.cli.options import Files, Resolution, Unit, number_option
from phyg.cli.output import Output, tell, watched
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix


def command(
    files: Files,
    output: Output,
    save: Annotated[
        Path | None,
        Option("--save", metavar="FILE", help="Save it for --calibration: a .json file."),
    ] = None,
    overwrite: Annotated[
        bool, Option("--overwrite", help="Let --save replace a different file.")
    ] = False,
    latitude: Annotated[
        float | None,
        number_option("--latitude", metavar="DEG", help="Calibrate against local g here."),
    ] = None,
    altitude: Annotated[
        float | None,
        number_option("--altitude", metavar="M", help="Height above the sea. Default: 0."),
    ] = None,
    reference: Annotated[
        float | None,
        number_option("--reference", metavar="G", help="Use this g, in m/s^2, instead."),
    ] = None,
    resolution: Resolution = None,
    unit: Unit = None,
) -> None:
    """The offset and gain of each axis of one phone, saved for --calibration.

    Record "Acceleration with g" with the phone at rest on each of its six faces, ten seconds
    each, in one recording or several. Give --latitude or --reference.

    \b
    Example:
      phyg calibrate six-faces.csv --latitude 45.5 --save phone.json
      phyg analyze "Raw Data.csv" --calibration phone.json
    """
    from phyg import calibrate
    from phyg.methods.calibration.file import SUFFIXES

    if save:
        check_suffix(save, SUFFIXES)
        check_folder(save)
    calibration = calibrate(
        watched(files),
        latitude=latitude,
        altitude=altitude,
        reference=reference,
        unit=unit,
        resolution=resolution,
    )
    try:  # Neither a figure that cannot be written nor a name that is taken loses the other.
        output.deliver(calibration)
    finally:
        if save:
            calibration.save(save, overwrite=overwrite)
            tell(say("Calibration saved: {path}", path=str(save)))
    if not save:
        tell(say("Nothing was saved. To keep this calibration, add --save phone.json."))
