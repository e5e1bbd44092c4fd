"""The panels of a calibration: the poses before and after it, and the residuals."""

from phyg.methods.calibration.model import Fit
from phyg.methods.poses.figure import by_pose, levels_panel, series_panel
from phyg.report.language import say
from phyg.report.panels import Mark, Panel, Points, Rule


def panels(fit: Fit) -> list[Panel]:
    survey, g = fit.survey, fit.constants.reference.value
    title = say("In every pose: |S⁻¹·(a − b)| = g")
    poses = [pose.number for pose in survey.used]
    marks: list[Mark] = [Points(poses, fit.residuals, u=fit.u), Rule("y", 0, dashed=True)]
    return [
        series_panel(survey),
        levels_panel(survey, title, g, fit.residuals, say("reference")),
        by_pose(
            survey, "residuals", say("Residuals ± u: expected 0"), say("residual (m/s²)"), marks
        ),
    ]
