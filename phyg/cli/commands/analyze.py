"""`phyg analyze`."""

import sys
from pathlib import Path

from phyg.cli.options import FILES, Coverage, Place, RecordingOptions, Still
from phyg.cli.other_command import naming_other_command
from phyg.cli.output import Output, refuse, watched
from phyg.errors import InputError
from phyg.report import terminal
from phyg.report.document import GAP, Heading


def command(
    output: Output,
    place: Place,
    reading: RecordingOptions,
    coverage: Coverage,
    still: Still,
    files: list[Path] = FILES,
) -> None:
    """g from a recording of a phone at rest, one result a file.

    Record "Acceleration with g" in phyphox for a minute, with the phone on a table, and export it.

    \b
    Example:
      phyg analyze "Raw Data.csv" --latitude 45.5 --plot g.png
    """
    from phyg import analyze

    options = place.arguments() | coverage.arguments() | still.arguments()
    several, failed = len(files) > 1, False
    for number, file in enumerate(watched(files), start=1):
        heading = f"[{number}] {file.path}"
        try:
            with naming_other_command("still", [file.path], reading):
                result = analyze(file, **reading.arguments(), **options)
            if several and not output.json:
                terminal.show([GAP, Heading(heading)], sys.stdout)
            (output.numbered(number) if several else output).deliver(result)
        except InputError as error:
            refuse(error, heading if several else "phyg")
            failed = True
    if failed:
        sys.exit(1)
