"""The command of each method, made from its record."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from phyg.cli.declaring import argument, command_from, options
from phyg.cli.output import Output, refuse, watched
from phyg.errors import ABOUT_THE_FILE, InputError, PhygError, UsageError
from phyg.methods.core.command_line import command_line
from phyg.methods.core.record import Method
from phyg.options import Given
from phyg.report import terminal
from phyg.report.document import GAP, Heading
from phyg.report.language import say

if TYPE_CHECKING:
    from phyg.acquisition.inputs import WatchedFile
    from phyg.methods.core.recognise import Guess

_SOUND_G = (6.0, 15.0)  # m/s²; a command that gives any other has misread the table


def command_for(method: Method) -> click.Command:
    usage = "[FILE]..." if method.table and method.table.time else "FILE..."

    def run(
        output: Output,
        files: list[Path] | None = argument(usage, method.files),
        given: Given = options(*method.options),
    ) -> None:
        from phyg.methods.core.result import measure

        data = watched(files or [])
        groups = [[file] for file in data] if method.one_file else [data]
        several, failed = len(groups) > 1, False
        for number, group in enumerate(groups, start=1):
            heading = f"[{number}] {group[0].path}" if several else "phyg"
            try:
                result = measure(method, group, given)
            except PhygError as error:
                _refuse(error, heading, method, group, given)
                if isinstance(error, UsageError):
                    sys.exit(2)
                failed = True
                continue
            if several and not output.json:
                terminal.show([GAP, Heading(heading)], sys.stdout)
            try:
                (output.numbered(number) if several else output).deliver(result)
            except InputError as error:
                refuse(error, heading)
                failed = True
        if failed:
            sys.exit(1)

    return command_from(method.command, run, {}, _help(method))


def _refuse(
    error: PhygError, heading: str, method: Method, files: "Sequence[WatchedFile]", given: Given
) -> None:
    """With what the file holds: another experiment, a table, or several recordings."""
    from phyg.cli.explaining import Refused, name_the_run
    from phyg.methods.core.recognise import other_method
    from phyg.methods.core.result import measure

    guess = other_method(error, method, files, given) if isinstance(error, InputError) else None
    refuse(_naming(error, guess), heading if isinstance(error, InputError) else "phyg")
    if len(files) != 1 or error.code in ABOUT_THE_FILE:
        return

    def attempt(values: Mapping[str, Any]) -> bool:
        return _SOUND_G[0] < measure(method, files, values).full.value < _SOUND_G[1]

    if isinstance(error, InputError):
        name_the_run(files[0], given)
    if method.table and not guess:
        Refused(method, files[0], given, attempt, method.table).explain(error)


def _naming(error: PhygError, guess: "Guess | None") -> PhygError:
    """The refusal, with the command that would take the data."""
    if not (guess and guess.method):
        return error
    return InputError(
        error.code,
        "{refusal} {seen} For that, use phyg {command}.",
        refusal=error,
        seen=guess.seen,
        command=guess.method.command,
    )


def _help(method: Method) -> str:
    lines = [f"  {command_line(method, one.files, one.options)}" for one in method.examples]
    examples = "\n".join(["\b", say("Examples:"), *lines]) if lines else ""
    return "\n\n".join(filter(None, [say(method.summary), say(method.description), examples]))
