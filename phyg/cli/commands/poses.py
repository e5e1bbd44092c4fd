"""`phyg poses`."""

from pathlib import Path

from phyg.cli.options import FILES, GAIN, OFFSET, RESOLUTION, Coverage, Place, RecordingOptions
from phyg.cli.other_command import naming_other_command
from phyg.cli.output import Output, watched


def command(
    output: Output,
    place: Place,
    reading: RecordingOptions,
    coverage: Coverage,
    files: list[Path] = FILES,
    resolution: float | None = RESOLUTION,
    offset: float | None = OFFSET,
    gain: float | None = GAIN,
) -> None:
    """g from one phone at rest in several poses, so that its offset cancels.

    Record "Acceleration with g" with the phone face up, then face down, ten seconds each, in one
    recording or two. More poses, on its edges, are better.

    \b
    Example:
      phyg poses up.csv down.csv --latitude 45.5 --plot poses.png
    """
    from phyg import poses

    options = place.arguments() | coverage.arguments()
    options |= {"resolution": resolution, "offset": offset, "gain": gain, **reading.arguments()}
    with naming_other_command("poses", files, reading):
        result = poses(watched(files), **options)
    output.deliver(result)
