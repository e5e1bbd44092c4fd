"""`phyg app`."""

import click

from phyg.cli.declaring import option
from phyg.cli.interrupts import until_interrupted
from phyg.cli.output import tell
from phyg.report.data import to_json
from phyg.report.language import say


def command(
    port: int | None = option(
        "--port P", "0 is any free one. Default: 8765.", click.IntRange(0, 65535)
    ),
    json: bool = option("--json", "Open no browser; print the address as JSON."),
) -> None:
    """Open a page that measures g from a file, a table or a live phone.

    It runs on this computer alone, and needs no internet. Ctrl-C ends it.

    \b
    Example:
      phyg app --lang it
    """
    from phyg.web import network
    from phyg.web.app.serving import open_app

    with open_app(port) as url, until_interrupted():
        if json:
            print(to_json({"url": url}), flush=True)
        else:
            print(url, flush=True)
            network.open_in_browser(url)
        tell(say("The app is open at this address. Press Ctrl-C to end it."))
