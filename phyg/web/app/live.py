"""The app's live phone: one guided capture at a time.

A capture is a measurement of the workspace from its first reading on, with its options. So a
kill loses neither. If it belongs to a series, it joins that once it has given a result.
"""

import threading
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import WatchedFile, unique_name
from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.file import dated_name
from phyg.acquisition.stored.app_folder import Version
from phyg.live.job import CLOSING_SECONDS, CaptureJob, CaptureRequest
from phyg.methods.core.record import Method
from phyg.options import Option
from phyg.report.language import current_language
from phyg.web import limits
from phyg.web.app.bringing import first_version
from phyg.web.app.workspace import Workspace
from phyg.web.phone_view import job_status, phone_data, trace_data
from phyg.web.server import error_data


def can_add_to(version: Version, method: Method) -> Option | None:
    """The option that another capture would vary, if each file has a value of it."""
    varies = method.live.varies if method.live and version.method == method.name else None
    values = version.options.get(varies.name, "") if varies else ""
    return varies if values and len(values.split(";")) in (1, len(version.files)) else None


class _AppJob(CaptureJob):
    """`item` is the measurement that holds its capture: one of its own, or the `series`."""

    def __init__(
        self,
        request: CaptureRequest,
        workspace: Workspace,
        texts: Mapping[str, str],
        series: int | None,
    ) -> None:
        super().__init__(request)
        self._workspace, self._texts, self._series = workspace, texts, series
        self.item: int | None = None

    def on_connected(self, capture: Capture) -> None:
        assert self.path
        file = self._workspace.folder.stored(WatchedFile(self.path, self.path.name))
        if self.item and self._workspace.item(self.item).now.files == (file,):
            return  # the last try left nothing, and this one has its place
        self._forget_if_empty()
        version = first_version(self._workspace, [file], self.request.method)
        self.item = self._workspace.add_unmeasured(replace(version, options=self._texts))

    def analyse(self, path: Path, capture: Capture) -> None:
        assert self.item
        workspace, own = self._workspace, self.item
        if workspace.outcome(own).result and self._series in workspace.items():
            assert self._series
            series, added = workspace.item(self._series), workspace.item(own).now
            if not series.removed and (varies := can_add_to(series.now, self.request.method)):
                workspace.change(self._series, lambda now: _joined(now, added, varies))
                self.item = self._series
                workspace.delete(own)

    def on_end(self) -> None:
        self._forget_if_empty()

    def _forget_if_empty(self) -> None:
        """A capture without readings leaves no file."""
        if self.item is None or self.item not in self._workspace.items():
            return
        file = self._workspace.folder.files_of(self._workspace.item(self.item).now)[-1]
        if not file.path.exists():
            self._workspace.delete(self.item)
            self.item = None


def _joined(series: Version, capture: Version, varies: Option) -> Version:
    values = [value.strip() for value in series.options[varies.name].split(";")]
    values *= len(series.files) // len(values)
    options = {**series.options, **capture.options}
    options[varies.name] = "; ".join([*values, capture.options[varies.name]])
    (file,) = capture.files
    named = replace(file, name=unique_name(file.name, [one.name for one in series.files]))
    return replace(series, files=(*series.files, named), options=options)


class LivePhone:
    """The capture that is under way, or was the last."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._lock = workspace, threading.Lock()
        self._job: _AppJob | None = None

    def start(
        self, address: str, method: Method, texts: Mapping[str, str], series: int | None
    ) -> None:
        workspace = self._workspace
        texts = texts if series else {**workspace.place(), **texts}
        given = method.read(texts)
        request = limits.capture_request(address, method, given, self._new_file, current_language())
        with self._lock:
            self.close()
            self._job = _AppJob(request, workspace, texts, series)
            self._job.thread.start()

    def stop(self) -> None:
        if job := self._job:
            job.stop()

    def close(self) -> None:
        if job := self._job:
            job.stop()
            job.thread.join(CLOSING_SECONDS)

    @property
    def is_running(self) -> bool:
        return self._job is not None and self._job.state != "finished"

    def recording(self) -> int | None:
        """The measurement whose file is still growing."""
        return self._job.item if self._job and self.is_running else None

    def state(self) -> dict[str, Any]:
        """While it runs, the phone as the class shows it. Afterwards, its item or its refusal."""
        if (job := self._job) is None:
            return {"phone": None}
        if job.state != "finished":
            status, analysis = job_status(job, patient=False), job.shown()
            return {"phone": phone_data(job.request.address, status, analysis) | trace_data(job)}
        was_cancelled = job.stopping and job.preview is None
        refusal = error_data(job.error) if job.error and not was_cancelled else None
        return {"phone": None, "item": job.item, "refusal": refusal}

    def _new_file(self) -> Path:
        return dated_name(self._workspace.folder.store.new_place("live"))
