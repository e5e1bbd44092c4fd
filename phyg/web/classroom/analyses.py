"""The analysis of each attempt of a class. Each is made once, and then kept."""

from collections.abc import Hashable
from pathlib import Path

from phyg.acquisition.stored.class_index import Attempt
from phyg.errors import InputError, PhygError, without_frames
from phyg.live.analysis import Analysis
from phyg.options import Given
from phyg.web.classroom.analyst import Analyst, Task

_Key = tuple[tuple[str, ...], Hashable, Hashable]


class Analyses:
    """A store of analyses and refusals, by files and options. Any thread may call it."""

    def __init__(self, folder: Path, given: Given, language: str) -> None:
        self.analyst = Analyst()
        self._folder, self._given, self._language = folder, given, language
        self._outcomes: dict[_Key, Analysis | InputError] = {}

    def task(self, method: str, attempt: Attempt, language: str) -> Task:
        options = {**attempt.options_in(self._folder), **self._given}
        return Task(method, attempt.data_in(self._folder), options, language)

    def of(self, method: str, attempt: Attempt) -> Analysis:
        """It waits for the analysis if there is none yet, and raises a refusal."""
        outcome = self._outcomes.get(_key(attempt))
        if isinstance(outcome, InputError):
            raise without_frames(outcome)
        return outcome or self._made(method, attempt)

    def anew(self, method: str, attempt: Attempt) -> Analysis:
        """For files that have grown, so that any series with them is out of date too."""
        for key in self._outcomes.copy():
            if set(attempt.files) < set(key[0]):
                self._outcomes.pop(key, None)
        return self._made(method, attempt)

    def _made(self, method: str, attempt: Attempt) -> Analysis:
        try:
            analysis = self.analyst.analyze(self.task(method, attempt, self._language))
        except PhygError as error:
            self._outcomes[_key(attempt)] = without_frames(error)
            raise
        self.keep(attempt, analysis)
        return analysis

    def keep(self, attempt: Attempt, analysis: Analysis) -> None:
        self._outcomes[_key(attempt)] = analysis

    def known(self, attempt: Attempt | None) -> Analysis | None:
        """It never waits."""
        outcome = self._outcomes.get(_key(attempt)) if attempt else None
        return outcome if isinstance(outcome, Analysis) else None


def _key(attempt: Attempt) -> _Key:
    return attempt.files, frozenset(attempt.options.items()), frozenset(attempt.attached.items())
