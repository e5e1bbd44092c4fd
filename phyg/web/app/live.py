"""The app's live phone: one guided capture at a time, saved as `phyg live` saves it."""

import threading
from functools import partial
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.file import dated_name
from phyg.live.job import CLOSING_SECONDS, CaptureJob, CaptureRequest, live_part
from phyg.methods.core.record import Method
from phyg.options import Given
from phyg.report.language import current_language, say
from phyg.web import limits
from phyg.web.app.workspace import Item, Workspace
from phyg.web.phone_view import job_status, phone_data
from phyg.web.server import error_data


class _AppJob(CaptureJob):
    """Its capture becomes an `item`. In a series, that takes in the item before it."""

    def __init__(self, request: CaptureRequest, workspace: Workspace, adds_to: Item | None) -> None:
        super().__init__(request)
        self._workspace, self._adds_to = workspace, adds_to
        self.item: Item | None = None

    def analyse(self, path: Path, capture: Capture) -> None:
        method, earlier = self.request.method, self._adds_to
        files, options = [WatchedFile(path, path.name)], dict(self.request.given)
        varies = live_part(method).varies
        if earlier and varies and earlier.method is method:
            files = [*earlier.files, *files]
            options[varies.name] = [*earlier.options[varies.name], *options[varies.name]]
        self.item = item = self._workspace.add_files(files)
        item.method, item.options = method, options
        self._workspace.measure(item, method, options)
        if earlier and len(files) > 1:
            item.place, earlier.place = earlier.place, None
            self._workspace.remove(earlier.id)


class LivePhone:
    """Captures go to `folder`."""

    def __init__(self, workspace: Workspace, folder: Path) -> None:
        self._workspace, self._new_file = workspace, partial(dated_name, folder)
        self._lock = threading.Lock()
        self._job: _AppJob | None = None

    def start(self, address: str, method: Method, given: Given, adds_to: Item | None) -> None:
        request = limits.capture_request(address, method, given, self._new_file, current_language())
        with self._lock:
            self.close()
            self._job = _AppJob(request, self._workspace, adds_to)
            self._job.thread.start()

    def stop(self) -> None:
        if job := self._job:
            job.stop()

    def close(self) -> None:
        if job := self._job:
            job.stop()
            job.thread.join(CLOSING_SECONDS)

    def state(self) -> dict[str, Any]:
        """While it runs, the phone as the class shows it. Afterwards, its item or its refusal."""
        if (job := self._job) is None:
            return {"phone": None}
        if job.state != "finished":
            status, analysis = job_status(job, patient=False), job.shown()
            return {"phone": phone_data(job.request.address, status, analysis)}
        was_cancelled = job.stopping and job.preview is None
        return {
            "phone": None,
            "item": job.item and job.item.id,
            "refusal": error_data(job.error) if job.error and not was_cancelled else None,
            "saved": job.item and say("Readings saved: {path}", path=str(job.path)),
        }
