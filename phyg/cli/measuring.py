"""The command of each method, made from its record."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from phyg.cli.declaring import argument, command_from, options
from phyg.cli.output import Output, refuse, watched
from phyg.errors import InputError
from phyg.methods.core.command_line import command_line
from phyg.methods.core.record import Method
from phyg.options import Given
from phyg.report import terminal
from phyg.report.document import GAP, Heading
from phyg.report.language import say

if TYPE_CHECKING:
    from phyg.methods.core.recognise import Guess


def command_for(method: Method) -> click.Command:
    usage = "[FILE]..." if method.table and method.table.time else "FILE..."

    def run(
        output: Output,
        files: list[Path] | None = argument(usage, method.files),
        given: Given = options(*method.options),
    ) -> None:
        from phyg.methods.core.recognise import other_method
        from phyg.methods.core.result import measure

        data = watched(files or [])
        groups = [[file] for file in data] if method.one_file else [data]
        several, failed = len(groups) > 1, False
        for number, group in enumerate(groups, start=1):
            heading = f"[{number}] {group[0].path}" if several else "phyg"
            try:
                try:
                    result = measure(method, group, given)
                except InputError as error:
                    raise _naming(error, other_method(error, method, group, given)) from None
                if several and not output.json:
                    terminal.show([GAP, Heading(heading)], sys.stdout)
                (output.numbered(number) if several else output).deliver(result)
            except InputError as error:
                refuse(error, heading)
                failed = True
        if failed:
            sys.exit(1)

    return command_from(method.command, run, {}, _help(method))


def _naming(error: InputError, guess: "Guess | None") -> InputError:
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
