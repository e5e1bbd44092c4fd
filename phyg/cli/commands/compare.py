"""`phyg compare`."""

from pathlib import Path

from phyg.acquisition.tables.choices import READING
from phyg.cli.declaring import argument, option, options
from phyg.cli.output import Output, tell
from phyg.coverage_options import COVERAGE
from phyg.errors import InputError, UsageError
from phyg.methods.core.options import PLACE
from phyg.options import Given
from phyg.report.language import current_language, say
from phyg.saving import check_folder, check_suffix


def command(
    output: Output,
    files: list[Path] = argument(
        "FILE...", "Recordings, results saved with --json, or folders of them."
    ),
    table: Path | None = option("--table FILE", "Write the table: .csv or .xlsx."),
    round: int | None = option("--round N", "For a class folder, use only this round."),
    keep_outliers: bool = option(
        "--keep-outliers", "Keep every result, even one that is very far from the others."
    ),
    given: Given = options(*COVERAGE, *PLACE, *READING),
) -> None:
    """Combine many results into a consensus, and compare repeatability with reproducibility.

    A file that cannot be measured is listed, and the others are still used.

    \b
    Example:
      phyg compare recordings --latitude 45.5 --plot forest.png --table class.xlsx
    """
    from phyg import compare
    from phyg.methods.consensus.spreadsheet import SUFFIXES

    if table:
        check_suffix(table, SUFFIXES)
        check_folder(table)
        _spare_recordings(table)
    comparison = compare(files, round=round, keep_outliers=keep_outliers, **given)
    if output.json:
        for refusal in comparison.refused:
            tell(say("{name} is left out. {why}", name=refusal.name, why=refusal.error))
    try:
        output.deliver(comparison)
    finally:
        if table:
            comparison.table(table, lang=current_language())
            tell(say("Table saved: {path}", path=str(table)))


def _spare_recordings(table: Path) -> None:
    """`--table *.csv` would otherwise write over the first recording."""
    from phyg.acquisition.files import read, require_export

    try:
        require_export(read(table))
    except InputError:
        return
    raise UsageError(
        "overwrite",
        "{path} is a recording, and the table would replace it. Give the table another name.",
        path=str(table),
    )
