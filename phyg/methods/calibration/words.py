"""The report on a calibration."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from phyg.gum import coverage_factor
from phyg.methods.calibration.constants import CROSS, GAIN, OFFSET, Constants
from phyg.methods.calibration.file import constants_data
from phyg.methods.calibration.model import Fit
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.notices import RECORDING_NOTICES
from phyg.methods.poses import survey_words
from phyg.methods.resting.sensor import BETWEEN_POSES, CROSS_AXIS
from phyg.report import numbers
from phyg.report.cautions import worded
from phyg.report.document import GAP, Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase
from phyg.version import __version__

NOTICES = {
    **RECORDING_NOTICES,
    **survey_words.POSE_NOTICES,
    "poor_fit": phrase(
        "The poses fit poorly, so their uncertainties are multiplied by {factor:.1f}. Unplug the "
        "charger, let the phone reach room temperature, and record again."
    ),
}
_SYMBOLS = ("b_x", "b_y", "b_z", "S_x", "S_y", "S_z", "S_xy", "S_xz", "S_yz")
_NO_CHECK = 0.5  # degrees of freedom


def data(fit: Fit, options: Mapping[str, object]) -> dict[str, Any]:
    residuals, u = survey_words.by_pose(fit.survey, fit.residuals), fit.constants.u
    return {
        **constants_data(fit.constants),
        "phyg": __version__,
        "u": {"offset": u[OFFSET], "gain": u[GAIN], "cross_axis": u[CROSS]},
        "poses": [survey_words.pose_data(pose, residuals) for pose in fit.survey.poses],
        "warnings": worded(fit.notices, NOTICES),
        "recordings": [{"source": r.source, "sha256": r.sha256} for r in fit.survey.recordings],
        "options": options,
    }


def _headline(constants: Constants) -> Paragraph:
    g = numbers.stated(constants.reference.value, constants.reference.u, UNIT)
    return Paragraph(say("Calibration against g = {g}", g=g), "result")


def parameter_table(constants: Constants) -> Table:
    """Each parameter with its standard uncertainty."""
    cells = [numbers.stated(x, u) for x, u in zip(constants.parameters, constants.u, strict=True)]
    rows = [
        [axis, cells[i], cells[3 + i], pair, cells[6 + i]]
        for i, (axis, pair) in enumerate(zip("xyz", ("xy", "xz", "yz"), strict=True))
    ]
    headers = [say("axis"), say("offset ± u (m/s²)"), say("gain ± u")]
    return Table([*headers, say("axes"), say("cross-axis ± u")], rows)


def _caveats(fit: Fit) -> list[Block]:
    relative = say(
        "A g measured with this calibration depends on that reference, so it is not an independent "
        "measurement at that place."
    )
    unchecked = say(
        "These poses are only just enough to find the parameters, so the residuals cannot check "
        "the fit. For a check, add tilted poses until there are ten or more."
    )
    return [Paragraph(relative), *([Paragraph(unchecked)] if fit.dof < _NO_CHECK else [])]


def summary(fit: Fit) -> list[Block]:
    return [
        _headline(fit.constants),
        *survey_words.overview(fit.survey, survey_words.by_pose(fit.survey, fit.residuals)),
        GAP,
        parameter_table(fit.constants),
        GAP,
        *_caveats(fit),
    ]


def details(fit: Fit) -> list[Block]:
    relation = say(
        "The measurands (the quantities to be measured) are the offset b and the gain of each "
        "axis. The sensor reads a when the true value is f. The symmetric matrix S has the gains "
        "on its diagonal, and the cross-axis terms off the diagonal. At rest, |f| is the reference "
        "g in every pose."
    )
    return [
        _headline(fit.constants),
        parameter_table(fit.constants),
        *_caveats(fit),
        Heading(say("Measurand and relation")),
        Paragraph(relation),
        formula("a = S·f + b"),
        formula("|f| = |S⁻¹·(a − b)| = g"),
        *survey_words.readings_section(fit.survey),
        *_residuals(fit),
        *_uncertainties(fit.constants),
    ]


def _residuals(fit: Fit) -> list[Block]:
    g = fit.constants.reference.value
    method = say(
        "Least squares minimises Σ((|f| − g)/u)². Here u combines a pose's own uncertainties with "
        "{between} m/s² (Type B) for the change from pose to pose, and is multiplied by "
        "{scale:.2f} to account for the residuals, which have {dof:.1f} degrees of freedom. Only "
        "tilted poses show the cross-axis terms, so each enters as one more observation, 0 ± "
        "{cross} (Type B).",
        between=BETWEEN_POSES.u,
        scale=fit.scale,
        dof=fit.dof,
        cross=CROSS_AXIS.u,
    )
    rows = [
        [str(pose.number), number(g + r, ".4f"), survey_words.signed(r), numbers.figures(u)]
        for pose, r, u in zip(fit.survey.used, fit.residuals, fit.u, strict=True)
    ]
    headers = [say("pose"), "|f| (m/s²)", say("residual (m/s²)"), "u (m/s²)"]
    return [Heading(say("Fit and residuals")), Paragraph(method), Table(headers, rows)]


def _uncertainties(constants: Constants) -> list[Block]:
    k = coverage_factor(0.95, constants.dof)
    lead = say(
        "The covariance comes from the fit, and from the uncertainty of the reference, which all "
        "gains share. It has ν_eff = {dof} degrees of freedom, so k = {k:.2f} for p = 95 %.",
        dof=numbers.dof(constants.dof),
        k=k,
    )
    values = [
        [
            f"{symbol} ({UNIT})" if symbol[0] == "b" else symbol,
            survey_words.signed(x, 6),
            *map(numbers.figures, (u, k * u)),
        ]
        for symbol, x, u in zip(_SYMBOLS, constants.parameters, constants.u, strict=True)
    ]
    r = constants.covariance / np.outer(constants.u, constants.u)
    rows = [
        [symbol, *(survey_words.signed(x, 2) for x in row)]
        for symbol, row in zip(_SYMBOLS, r, strict=True)
    ]
    return [
        Heading(say("Uncertainties and correlations")),
        Paragraph(lead),
        Table([say("parameter"), say("estimate"), "u", "U"], values),
        Table(["r", *_SYMBOLS], rows),
    ]
