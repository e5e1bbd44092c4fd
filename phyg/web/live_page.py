"""The page of `phyg live --web`: one phone, for a demonstration at the front."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import Response

from phyg.live.job import CaptureJob
from phyg.report.language import current_language
from phyg.web import network
from phyg.web.phone_view import job_status, phone_data
from phyg.web.server import new_app, page, reply


@contextmanager
def serve_capture(job: CaptureJob, name: str, open_browser: bool) -> Iterator[str]:
    """Show a job, which the caller runs, on a free loopback port. Yields the page's URL."""
    path = f"/live/{secrets.token_urlsafe(9)}"  # other users of this computer cannot guess it
    app = new_app(current_language(), own_pages=("/",))

    @app.get(path)
    def live() -> Response:
        return page("single")

    @app.get(f"{path}/state")
    def state() -> Response:
        return reply(phone_data(name, job_status(job), job.shown()))

    with network.listen(network.LOOPBACK, [0]) as listener, network.serving(app, listener):
        url = network.origin(network.LOOPBACK, listener.getsockname()[1]) + path
        if open_browser:
            network.open_in_browser(url)
        yield url
