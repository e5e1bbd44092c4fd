"""The figure for a calibration: the poses before and after it, and the residuals."""

from phyg.methods.calibration.model import Fit
from phyg.methods.poses.figure import draw_levels, lay_out, pose_axis
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.report.style import BLUE, Figure


def draw(figure: Figure, fit: Fit) -> None:
    title = say("Calibration from {source}", source=caption(fit.survey.source))
    levels, residuals = lay_out(figure, title, fit.survey, "residuals")
    draw_levels(levels, fit.survey, fit.constants.reference.value, fit.residuals, say("reference"))
    levels.set_title(say("In every pose: |S⁻¹·(a − b)| = g"))
    poses = [pose.number for pose in fit.survey.used]
    residuals.errorbar(poses, fit.residuals, fit.u, fmt="o", color=BLUE, capsize=3)
    residuals.axhline(0, color="k", linewidth=0.8, linestyle="--")
    residuals.set_ylabel(say("residual (m/s²)"))
    residuals.set_title(say("Residuals ± u: expected 0"))
    pose_axis(residuals, fit.survey)
