"""The `phyg` command: gathers the commands, and turns refusals into a message and a status."""

import os
import pkgutil
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import pairwise
from keyword import iskeyword

import click

from phyg.cli import commands, startup, windows
from phyg.cli.declaring import command_from
from phyg.cli.helping import App, translated
from phyg.cli.measuring import command_for
from phyg.cli.output import refuse, tell
from phyg.cli.system_language import system_language
from phyg.errors import PhygError, UsageError
from phyg.methods.core.catalogue import glossary, methods
from phyg.report.audiences import Terminal
from phyg.report.language import addressing, languages, say, speaking
from phyg.version import __version__

_HELP = """Measure g and its uncertainty with a phone running phyphox.

\b
Examples:
  phyg demo
  phyg analyze "Raw Data.csv" --latitude 45.5 --plot g.png
"""


def command_names() -> list[str]:
    """Each method has a command, and so has each file in commands/."""
    files = [module.name.removesuffix("_") for module in pkgutil.iter_modules(commands.__path__)]
    return [*(method.command for method in methods().values()), *files]


def _command(name: str) -> click.Command:
    """A command's module may give click's context `SETTINGS`."""
    for method in methods().values():
        if method.command == name:
            return command_for(method)
    module = import_module(f"{commands.__name__}.{name}{'_' if iskeyword(name) else ''}")
    return command_from(name, module.command, getattr(module, "SETTINGS", {}))


def build(names: Iterable[str] = ()) -> click.Group:
    """The app, with these commands, or with all."""
    app = App(
        help=translated(_HELP),
        callback=_help_if_alone,
        invoke_without_command=True,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    click.version_option(__version__, message="phyg %(version)s", help=say("Show the version."))(
        app
    )
    for name in names or command_names():
        app.add_command(_command(name))
    known, text = "|".join(languages()), say("Language. Default: the system's.")
    for command in (app, *app.commands.values()):  # `main` applies --lang, before any parsing
        command.params.append(
            click.Option(["--lang"], metavar=known, help=text, expose_value=False)
        )
    return app


def _help_if_alone() -> None:
    context = click.get_current_context()
    if context.invoked_subcommand is None:
        print(context.get_help())


def _language(arguments: Sequence[str]) -> str:
    """Found before parsing, so that mistakes in the other options are reported in it."""
    words = [part for word in arguments for part in word.split("=", 1)]
    chosen = [value for name, value in pairwise(words) if name == "--lang"]
    return chosen[-1].lower() if chosen else system_language()


def _will_compute(arguments: Sequence[str]) -> bool:
    """Help and the version must appear at once, without numpy."""
    asks_for_help = not {"-h", "--help"}.isdisjoint(arguments)
    return bool(arguments) and arguments[0] in command_names() and not asks_for_help


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:  # the process is ours
        arguments = sys.argv[1:]
        startup.sweep_seldom()
        if _will_compute(arguments):
            startup.defer_tools_of_numpy()
    try:
        with speaking(_language(arguments)), addressing(Terminal(glossary())):
            try:
                _run(arguments)
            except SystemExit as ending:
                if ending.code in (1, 2) and (hint := windows.quote_hint(arguments)):
                    tell(hint)
                raise
    except UsageError as error:  # the language itself
        refuse(error)
        sys.exit(2)


def _run(arguments: Sequence[str]) -> None:
    named = [name for name in command_names() if name in arguments[:1]]
    if sys.platform == "win32" and (hint := windows.comma_hint(arguments)):
        tell(hint)
    try:
        # click expands wildcards on Windows only if it reads the arguments itself.
        own = list(arguments) == sys.argv[1:]
        app = build(named)
        sys.exit(
            app(None if own else list(arguments), prog_name="phyg", standalone_mode=False) or 0
        )
    except click.Abort:  # Ctrl-C
        sys.exit(130)
    except PhygError as error:
        refuse(error)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except MemoryError:
        tell(say("phyg: there is not enough memory. Close other programs, or use a shorter file."))
        sys.exit(1)
    except BrokenPipeError:  # the reader of a pipe has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
