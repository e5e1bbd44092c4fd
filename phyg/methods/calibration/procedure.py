"""`calibrate`: the offsets and gains of one phone, for `analyze` to apply."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Unpack

from phyg.acquisition.inputs import Data, Number, as_recordings
from phyg.acquisition.tables.choices import READING, Choices, Reading
from phyg.errors import UsageError
from phyg.keywords import checks_keywords
from phyg.methods.calibration import figure, file, words
from phyg.methods.calibration.constants import Constants
from phyg.methods.calibration.model import Fit, fit_calibration
from phyg.methods.core.catalogue import glossary
from phyg.methods.core.options import PLACE
from phyg.methods.core.reference import local_reference
from phyg.methods.core.words import sources_of
from phyg.methods.resting.options import RESOLUTION
from phyg.options import Glossary, one_or_many, read_options
from phyg.report.cautions import warning_lines, warning_section, worded
from phyg.report.document import View
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.report.shown import Shown
from phyg.report.sources import read_data, read_lines

OPTIONS = (*PLACE, RESOLUTION, *READING)


@dataclass(frozen=True, eq=False, repr=False)
class Calibration(Shown):
    """What `calibrate` returns. An axis reads gain · truth + offset."""

    _fit: Fit
    _options: Mapping[str, object]

    @property
    def offset(self) -> tuple[float, ...]:
        """Of x, y and z, in m/s²."""
        return tuple(self._fit.constants.offset.tolist())

    @property
    def gain(self) -> tuple[float, ...]:
        """Of x, y and z; 1 for an ideal sensor."""
        return tuple(self._fit.constants.gain.tolist())

    @checks_keywords
    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write the .json file that `analyze` takes. Only `overwrite` replaces a different one.

        Returns nothing. Raises `InputError` if the file exists or cannot be written, and
        `UsageError` for another ending.

        >>> phyg.calibrate("data/simulated-poses.csv", latitude=45).save("phone.json")
        """
        file.save(self._fit.constants, Path(path), overwrite)

    def _glossary(self) -> Glossary:
        return glossary()

    def _view(self) -> View:
        fit, warnings = self._fit, worded(self._fit.notices, words.NOTICES)
        sources = sources_of(fit.survey.recordings)
        return View(
            title=say("Calibration of an accelerometer"),
            summary=lambda: [*words.summary(fit), *read_lines(sources), *warning_lines(warnings)],
            details=lambda: [*words.details(fit), *warning_section(warnings)],
            data=lambda: words.data(fit, self._options) | {"read": read_data(sources)},
            all_panels=lambda: figure.panels(fit),
            caption=say("Calibration from {source}", source=caption(fit.survey.source)),
            sources=sources,
            options=self._options,
            warnings=warnings,
        )

    def __repr__(self) -> str:
        return f"<Calibration from {self._fit.survey.source!r}>"


@checks_keywords
def calibrate(
    data: "Data | Iterable[Data]",
    *,
    latitude: Number | None = None,
    altitude: Number | None = None,
    reference: Number | None = None,
    unit: str | None = None,
    resolution: Number | None = None,
    **reading: Unpack[Reading],
) -> Calibration:
    """Fit the offset and gain of each axis, from six poses of one phone or more.

    `data` is one recording, as `analyze` takes it, or a list of them. The place, or `reference`,
    gives the g that the poses must read. The other parameters are those of `analyze`.

    Returns
    -------
    A `Calibration`, which `analyze` takes.

    Raises
    ------
    InputError
        If the data cannot be read, or if their poses do not fix every offset and gain.
    UsageError
        If neither a place nor `reference` is given, or if an argument makes no sense.

    Examples
    --------
    >>> calibration = phyg.calibrate("data/simulated-poses.csv", latitude=45)
    >>> result = phyg.analyze("data/simulated-rest.csv", calibration=calibration)
    >>> round(result.g.value, 1)
    9.8
    """
    place = {"latitude": latitude, "altitude": altitude, "reference": reference}
    given = read_options(OPTIONS, {**place, "unit": unit, "resolution": resolution, **reading})
    local_g = local_reference(given)
    if local_g is None:
        raise UsageError(
            "no_reference",
            "A gain can only be found by comparison with a known g. Give the place with "
            "{option.latitude}, or g itself with {option.reference}.",
        )
    today = datetime.date.today().isoformat()
    recordings = as_recordings(one_or_many(data), Choices.of(given))
    fit = fit_calibration(recordings, local_g, today, given.number(RESOLUTION))
    return Calibration(fit, dict(given))


def as_constants(calibration: str | PathLike[str] | Calibration) -> Constants:
    if isinstance(calibration, Calibration):
        return calibration._fit.constants
    if not isinstance(calibration, str | PathLike):
        raise UsageError(
            "not_a_calibration",
            "An object of type {kind} is not a calibration. Give the path of a saved one, or what "
            "phyg.calibrate returned.",
            kind=type(calibration).__name__,
        )
    return file.load(Path(calibration))
