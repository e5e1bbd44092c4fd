"""`phyg app`."""

import webbrowser
from _thread import interrupt_main
from pathlib import Path

import click

from phyg.cli.declaring import option
from phyg.cli.interrupts import until_interrupted
from phyg.cli.output import tell
from phyg.report.data import to_json
from phyg.report.language import say


def command(
    folder: Path | None = option(
        "--folder DIR", "Where your work is kept. Default: phyg, in your documents."
    ),
    host: str | None = option(
        "--host H", "Phones can reach this address only, to send a file or join a class."
    ),
    port: int | None = option(
        "--port P",
        "The port. With 0, any free port is used. Default: 8765.",
        click.IntRange(0, 65535),
    ),
    json: bool = option("--json", "Do not open a browser; print the address as JSON."),
) -> None:
    """Open a page that measures g from a file, a table or a live phone.

    It runs only on this computer, needs no internet, and keeps your work. Press Ctrl-C to stop
    it.

    \b
    Examples:
      phyg app --lang it
      phyg app --folder lab-3
    """
    from phyg.web import network
    from phyg.web.app.folder import AlreadyOpenError, usual_folder
    from phyg.web.app.serving import open_app

    path = (folder or usual_folder()).absolute()

    def announce(url: str) -> None:
        print(to_json({"url": url, "folder": str(path)}) if json else url, flush=True)

    try:
        opening = open_app(path, port, host or network.EVERYWHERE, on_quit=interrupt_main)
        with opening as url, until_interrupted():
            announce(url)
            if not json:
                network.open_in_browser(url)
            tell(say("The app is open at this address. Press Ctrl-C to end it."))
            tell(say("Your work is kept in {folder}.", folder=str(path)))
    except AlreadyOpenError as other:
        announce(other.url)
        tell(say("The app is already open for {folder}, at this address.", folder=str(path)))
        if not json:
            webbrowser.open(other.url)
