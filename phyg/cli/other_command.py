"""A refusal names the command that would take the data."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from phyg.cli.options import RecordingOptions
from phyg.errors import ABOUT_THE_FILE, InputError, PhygError


@contextmanager
def naming_other_command(
    method: str, files: Sequence[Path], reading: RecordingOptions
) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if files and error.code not in ABOUT_THE_FILE:
            _raise_with_hint(error, method, files, reading)
        raise


def _raise_with_hint(
    error: InputError, method: str, files: Sequence[Path], reading: RecordingOptions
) -> None:
    from phyg.acquisition.tables.choices import Choices
    from phyg.methods.choice import METHODS
    from phyg.methods.core.recognise import recognise

    guess = None
    with suppress(PhygError):
        guess = recognise(files, Choices.of(**reading.arguments()))
    if guess and guess.method and guess.seen and guess.method != method:
        raise InputError(
            error.code,
            "{refusal} {seen} For that, use phyg {command}.",
            refusal=error,
            seen=guess.seen,
            command=METHODS[guess.method].command,
        ) from None
