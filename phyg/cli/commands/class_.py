"""`phyg class`."""

import gc
import io
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

import click

from phyg.cli.declaring import option, options
from phyg.cli.interrupts import until_interrupted
from phyg.cli.output import tell
from phyg.coverage_options import COVERAGE
from phyg.methods.core.catalogue import method_named
from phyg.methods.core.options import PLACE
from phyg.methods.core.record import Method
from phyg.options import Given
from phyg.report import terminal
from phyg.report.data import to_json
from phyg.report.document import GAP
from phyg.report.language import say

if TYPE_CHECKING:
    from phyg.web.classroom.teacher_routes import Invitation

_MOST_SIMULATED = 40


def command(
    folder: Path | None = option(
        "--folder DIR",
        "The folder where the class is saved, so that you can resume it. Default: class- and "
        "today's date.",
    ),
    method: Method | None = option(
        "--method NAME",
        "The method of the first round. Default: still.",
        method_named,
    ),
    host: str | None = option("--host H", "Listen on this address only. Default: on all."),
    port: int | None = option(
        "--port P",
        "The port. With 0, any free port is used. Default: 8000.",
        click.IntRange(0, 65535),
    ),
    demo: int | None = option(
        "--demo N", "Add N simulated phones.", click.IntRange(1, _MOST_SIMULATED)
    ),
    json: bool = option("--json", "Do not open a browser; print the addresses as JSON."),
    given: Given = options(*COVERAGE, *PLACE),
) -> None:
    """A whole class measures g together, on a page that you project.

    Students scan its QR code. It needs a shared Wi-Fi, but no internet. Press Ctrl-C to stop it.

    \b
    Examples:
      phyg class --latitude 45.5 --folder 4B
      phyg class --demo 30
    """
    from phyg.methods.consensus.words import summary
    from phyg.simulation.phone import DEFAULT_G
    from phyg.web import network
    from phyg.web.classroom.lesson import open_class
    from phyg.web.classroom.standings import comparison_of

    folder = folder or Path(time.strftime("class-demo-%Y-%m-%d" if demo else "class-%Y-%m-%d"))
    if demo and not given.among(PLACE):
        given["reference"] = DEFAULT_G  # what the simulated phones feel
    with open_class(folder, host or network.EVERYWHERE, port, given, demo or 0, method) as opened:
        room, invitation = opened
        gc.freeze()  # a sweep of all the libraries' objects would hold up the page
        with until_interrupted():
            if json:
                addresses = {"join_url": invitation.join_url, "teacher_url": invitation.teacher_url}
                print(to_json({**addresses, "folder": str(folder.absolute())}), flush=True)
            else:
                _invite(invitation)
                network.open_in_browser(invitation.teacher_url)
            tell(say("The class is kept in {folder}. Press Ctrl-C to end it.", folder=str(folder)))
    if not json and (comparison := comparison_of(room, for_a_report=True)).consensus:
        terminal.show([GAP, *summary(comparison)], sys.stdout)
        tell(say('For a plot or a report: phyg compare "{folder}"', folder=str(folder)))


def _invite(invitation: "Invitation") -> None:
    _print_qr_code(invitation.join_url)
    lines = [say("Students join at: {url}", url=invitation.join_url)]
    lines += [say("On another network: {url}", url=url) for url in invitation.others]
    lines += filter(None, [invitation.note()])
    lines.append(say("Your page (do not share this address): {url}", url=invitation.teacher_url))
    for line in lines:
        print(terminal.for_encoding(line, sys.stdout.encoding or "utf-8"), flush=True)


def _print_qr_code(url: str) -> None:
    """In set colours, or the code would be inverted in a light terminal."""
    import segno
    from rich.console import Console

    drawing = io.StringIO()
    segno.make_qr(url).terminal(drawing, border=2, compact=True)
    if "█▀▄".encode(sys.stdout.encoding or "utf-8", "ignore"):
        Console().print(drawing.getvalue(), style="bright_white on black", highlight=False)
