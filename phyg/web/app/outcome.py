"""What one version of a measurement gives: a result, or the reason why there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.stored.app_folder import Version
from phyg.acquisition.tables.choices import READING
from phyg.errors import InputError, PhygError, without_frames
from phyg.methods.core.recognise import recognise
from phyg.methods.core.result import IMPOSSIBLE, Result, measure
from phyg.options import Option, read_options
from phyg.report.shown import Shown
from phyg.web.app.folder import WorkFolder
from phyg.web.app.tools import Analyser, Tool, analyser_named


@dataclass(frozen=True)
class Outcome:
    """`seen` is a phrase for what phyg saw in the data, if it was left to choose the method."""

    analyser: Analyser | None
    result: Shown | None = None
    refusal: PhygError | None = None
    seen: str = ""

    @property
    def impossible(self) -> bool:
        """Whether it has a g that the Earth has not, or was refused for that."""
        if isinstance(self.result, Result):
            return any(notice.code == IMPOSSIBLE for notice in self.result.notices)
        return self.refusal is not None and self.refusal.code == IMPOSSIBLE


def outcome_of(version: Version, folder: WorkFolder) -> Outcome:
    files, options = folder.files_of(version), folder.options_of(version)
    analyser, seen = None, ""
    try:
        if version.method:
            analyser = analyser_named(version.method)
        else:
            guess = recognise(files, read_options(READING, _among(options, READING)))
            analyser, seen = guess.certain(), guess.seen
        return Outcome(analyser, result_of(analyser, files, options), seen=seen)
    except PhygError as error:
        is_known = version.method or seen  # otherwise the default was tried, for its refusal
        return Outcome(analyser if is_known else None, refusal=without_frames(error), seen=seen)


def result_of(
    analyser: Analyser, files: Sequence[WatchedFile], options: Mapping[str, Any]
) -> Shown:
    options = _among(options, analyser.options)
    if not isinstance(analyser, Tool):
        return measure(analyser, files, options)
    if len(files) > 1:
        raise InputError(
            "one_recording",
            "A mean or a line needs a single table, but there are {count}. Load them one at a "
            "time.",
            count=len(files),
        )
    return analyser.run(files[0].path, analyser.read(options))


def _among(values: Mapping[str, Any], options: Sequence[Option]) -> dict[str, Any]:
    return {option.name: values[option.name] for option in options if option.name in values}
