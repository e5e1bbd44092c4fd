"""The app's live phone: one guided capture at a time, saved as `phyg live` saves it."""

import os
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from phyg.acquisition.live.address import candidates
from phyg.acquisition.live.file import dated_name
from phyg.errors import PhygError, UsageError
from phyg.methods.choice import require_known
from phyg.methods.core.reference import local_reference
from phyg.methods.guidance import SENSORS
from phyg.methods.pendulum.options import PendulumOptions
from phyg.methods.trials.inputs import missing_distance
from phyg.report.language import current_language, say, speaking
from phyg.web.app.sitting import Item, Sitting
from phyg.web.app.uploads import as_item
from phyg.web.phone_view import phone_data, visit_status
from phyg.web.server import error_data
from phyg.web.visit import CLOSING_SECONDS, Errand, Visit


class LivePhone:
    """Captures go to `folder`. A pendulum's next length joins the item of the one before."""

    def __init__(self, sitting: Sitting, folder: Path) -> None:
        self._sitting, self._folder = sitting, folder
        self._lock = threading.Lock()
        self._visit: Visit | None = None
        self._item: Item | None = None
        self._error: PhygError | None = None
        self._saved: Path | None = None

    def start(
        self, address: str, method: str, options: Mapping[str, Any], adds_to: Item | None
    ) -> None:
        candidates(address)  # which refuses what is not an address
        require_known(method, options)
        if method not in SENSORS:
            raise UsageError(
                "method", "A drop is too brief to follow live. Record it, and drop the file here."
            )
        if method == "pendulum" and not PendulumOptions(options.get("length", ())).lengths:
            raise missing_distance("length")
        local_reference(*map(options.get, ("latitude", "altitude", "reference")))
        with self._lock:
            self.close()
            self._item, self._error, self._saved = None, None, None
            self._visit = Visit(
                Errand(address, method, options, current_language()),
                lambda: dated_name(self._folder),
                on_result=lambda *_: None,
                on_end=lambda visit, path: self._conclude(visit, path, adds_to),
            )
            self._visit.thread.start()

    def stop(self) -> None:
        if visit := self._visit:
            visit.stop()

    def close(self) -> None:
        if visit := self._visit:
            visit.stop()
            visit.thread.join(CLOSING_SECONDS)

    def state(self) -> dict[str, Any]:
        """While it runs, the phone as the class shows it. Afterwards, its item or its refusal."""
        visit = self._visit
        if visit is None:
            return {
                "phone": None,
                "item": self._item and self._item.id,
                "refusal": self._error and error_data(self._error),
                "saved": self._saved and say("Readings saved: {path}", path=os.fspath(self._saved)),
            }
        preview = visit.preview
        analysis = preview.shown() if preview else None
        return {
            "phone": phone_data(visit.errand.address, visit_status(visit, patient=False), analysis)
        }

    def _conclude(self, visit: Visit, path: Path | None, adds_to: Item | None) -> None:
        errand, self._saved = visit.errand, path
        try:
            if path is None:
                self._error = None if visit.stopping else visit.error
                return
            files, options = [as_item(path, path.name)], dict(errand.options)
            if adds_to and adds_to.method == errand.method == "pendulum":
                files = [*adds_to.files, *files]
                options["length"] = [*adds_to.options["length"], *options["length"]]
            self._item = item = self._sitting.add_files(files)
            item.method, item.options = errand.method, options
            with speaking(errand.language):
                self._sitting.measure(item, errand.method, options)
            if adds_to:
                self._sitting.remove(adds_to.id)
        except PhygError as error:
            self._error = error
        finally:
            self._visit = None
