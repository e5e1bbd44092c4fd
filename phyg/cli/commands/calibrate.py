"""`phyg calibrate`."""

from pathlib import Path

from phyg.cli.declaring import option
from phyg.cli.options import FILES, RESOLUTION, Place, RecordingOptions
from phyg.cli.output import Output, tell, watched
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix


def command(
    output: Output,
    place: Place,
    reading: RecordingOptions,
    files: list[Path] = FILES,
    save: Path | None = option("--save FILE", "Save it for --calibration: a .json file."),
    overwrite: bool = option("--overwrite", "Let --save replace a different file."),
    resolution: float | None = RESOLUTION,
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
        watched(files), **reading.arguments(), resolution=resolution, **place.arguments()
    )
    try:  # Neither a figure that cannot be written nor a name that is taken loses the other.
        output.deliver(calibration)
    finally:
        if save:
            calibration.save(save, overwrite=overwrite)
            tell(say("Calibration saved: {path}", path=str(save)))
    if not save:
        tell(say("Nothing was saved. To keep this calibration, add --save phone.json."))
