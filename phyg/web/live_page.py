"""The page of `phyg live --web`: one phone, for a demonstration at the front."""

import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from fastapi import Response

from phyg.acquisition.live.capture import Capture
from phyg.report.language import current_language
from phyg.web import network
from phyg.web.phone_view import capture_status, phone_data
from phyg.web.preview import Preview
from phyg.web.server import new_app, page, reply


@contextmanager
def serve_capture(
    capture: Capture,
    analysis_options: Mapping[str, Any],
    *,
    open_browser: bool,
    method: str = "still",
) -> Iterator[str]:
    """Show a capture, which the caller runs, on a free loopback port. Yields the page's URL.

    `analysis_options` are keyword arguments of the method.
    """
    preview = Preview(capture, analysis_options, current_language(), method=method)
    name = capture.phone.device.name or capture.phone.address
    path = f"/live/{secrets.token_urlsafe(9)}"  # other users of this computer cannot guess it
    app = new_app(current_language(), own_pages=("/",))

    @app.get(path)
    def live() -> Response:
        return page("single")

    @app.get(f"{path}/state")
    def state() -> Response:
        return reply(phone_data(name, capture_status(preview), preview.shown()))

    with network.listen(network.LOOPBACK, [0]) as listener, preview, network.serving(app, listener):
        url = network.origin(network.LOOPBACK, listener.getsockname()[1]) + path
        if open_browser:
            network.open_in_browser(url)
        yield url
