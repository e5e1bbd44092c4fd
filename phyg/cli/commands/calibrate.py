"""`phyg calibrate`."""

from pathlib import Path

from phyg.acquisition.tables.choices import READING
from phyg.cli.declaring import argument, option, options
from phyg.cli.output import Output, tell, watched
from phyg.methods.core.options import PLACE
from phyg.methods.core.record import EXPORTS
from phyg.methods.resting.options import RESOLUTION
from phyg.options import Given
from phyg.report.language import say
from phyg.saving import check_folder, check_suffix


def command(
    output: Output,
    files: list[Path] = argument("FILE...", EXPORTS),
    save: Path | None = option("--save FILE", "Save it for --calibration: a .json file."),
    overwrite: bool = option("--overwrite", "Let --save replace a different file."),
    given: Given = options(RESOLUTION, *PLACE, *READING),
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
    calibration = calibrate(watched(files), **given)
    try:  # Neither a figure that cannot be written nor a name that is taken loses the other.
        output.deliver(calibration)
    finally:
        if save:
            calibration.save(save, overwrite=overwrite)
            tell(say("Calibration saved: {path}", path=str(save)))
    if not save:
        tell(say("Nothing was saved. To keep this calibration, add --save phone.json."))
