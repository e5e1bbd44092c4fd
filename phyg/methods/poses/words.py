"""The report on g from several poses."""

from typing import Any

from phyg.gum import Budget
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.poses import survey_words
from phyg.methods.poses.model import PosesDetails
from phyg.methods.resting.words import ORIGINS, SENSOR_COMPONENTS
from phyg.report import numbers
from phyg.report.budgets import conclusion, largest_component
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

NOTICES = {
    **survey_words.POSE_NOTICES,
    "large_offset": phrase(
        "The offset comes out at {offset:.1f} m/s², more than a working sensor has. Check that "
        "all poses are of one phone, at rest."
    ),
}
COMPONENTS = {**SENSOR_COMPONENTS, "scatter": phrase("scatter of poses")}
_LONGER = phrase(
    "g is limited by the readings of each pose. Let the phone reach room temperature, and "
    "record each pose for longer."
)
_ADVICE = {
    "gain": phrase(
        "The poses remove the offset; g is now limited by the sensor's gain, which no pose can "
        "tell from g. Swinging the phone avoids it ({command.pendulum})."
    ),
    "offset": phrase(
        "The poses remove only part of the offset, and the rest limits g. Add poses on the "
        "phone's other faces."
    ),
    "scatter": phrase(
        "g is limited by how far the poses disagree. More poses, all round, average that down."
    ),
    **dict.fromkeys(("repeatability", "drift", "resolution"), _LONGER),
}


def findings(measurement: Measurement[PosesDetails]) -> list[Block]:
    found = measurement.details
    residuals = survey_words.by_pose(found.survey, found.sphere.residuals)
    return [*survey_words.overview(found.survey, residuals), _offset(found)]


def advice(full: Budget) -> str:
    return _ADVICE[largest_component(full)]


def data(measurement: Measurement[PosesDetails]) -> dict[str, Any]:
    survey, sphere = measurement.details.survey, measurement.details.sphere
    residuals, weights = (
        survey_words.by_pose(survey, sphere.residuals),
        survey_words.by_pose(survey, sphere.weights),
    )
    return {
        "poses": [
            {**survey_words.pose_data(pose, residuals), "weight": weights.get(pose.number)}
            for pose in survey.poses
        ],
        "offset": {"vector": sphere.offset, "directions": len(sphere.axes), "left": sphere.left},
    }


def details(measurement: Measurement[PosesDetails]) -> list[Block]:
    found = measurement.details
    full = measurement.full
    relation = say(
        "The measurand is g, the local acceleration of free fall. In every pose an accelerometer "
        "at rest reads a vector of that length plus its offset b, so the readings lie on a sphere "
        "about b. The sensor's gain error is estimated as zero, but is uncertain."
    )
    return [
        Heading(say("Measurand and relation")),
        Paragraph(relation),
        formula(say("g = |a − b|/(1 + gain error)")),
        *survey_words.readings_section(found.survey),
        *_fit(found),
        Heading(say("Full budget: what is known about g")),
        *_inputs(measurement),
        Paragraph(say("The components are taken as uncorrelated.")),
        *conclusion(full, COMPONENTS),
    ]


def _offset(found: PosesDetails) -> Paragraph:
    text = say(
        "Offset removed: b = ({vector}) m/s², fitted in {count} of 3 directions.",
        vector="; ".join(survey_words.signed(x, 3) for x in found.sphere.offset),
        count=len(found.sphere.axes),
    )
    return Paragraph(text)


def _fit(found: PosesDetails) -> list[Block]:
    sphere = found.sphere
    rows = [
        [str(pose.number), number(sphere.g + r, ".4f"), number(w, ".4f"), survey_words.signed(r)]
        for pose, w, r in zip(found.survey.used, sphere.weights, sphere.residuals, strict=True)
    ]
    lead = say(
        "Least squares gives the offset b along each direction in which the poses differ, and "
        "g as a weighted mean. Each weight w is the sensitivity of g to that pose."
    )
    return [
        Heading(say("Correction for the offset")),
        Paragraph(lead),
        _offset(found),
        Table([say("pose"), "|a − b| (m/s²)", "w", say("residual (m/s²)")], rows),
        formula(f"g = Σ w·|a − b| = {number(sphere.g, '.5f')} {UNIT}"),
    ]


def _inputs(measurement: Measurement[PosesDetails]) -> list[Block]:
    found = measurement.details
    full, sphere, errors = measurement.full, found.sphere, found.errors
    row = full["scatter"]

    def working(name: str, text: str) -> Paragraph:
        return formula(f"u = {text} = {numbers.figures(full[name].u)} {UNIT}")

    def three(value: float | None) -> str:
        return numbers.figures(value or 0.0, 3)

    if row.type == "A":
        scatter = say(
            "Scatter of poses, Type A: the residuals have a standard deviation of {s} m/s², of "
            "which the poses' own uncertainties leave τ unexplained.",
            s=three(sphere.s),
        )
    else:
        scatter = say(
            "Scatter of poses, Type B: the residuals show nothing beyond τ, the usual change of a "
            "sensor from one pose to the next."
        )
    offset = say(
        "Offset, Type B ({origin}). Of the part that is not fitted, the fraction |Σ w·n| reaches "
        "g, where n is the direction of a pose. Its second-order effect is added.",
        origin=say(ORIGINS[errors.offset.origin]),
    )
    gain = say(
        "Gain, Type B ({origin}). The axes may share it, so it does not average down. The first "
        "factor exceeds 1 only if the poses lie to one side.",
        origin=say(ORIGINS[errors.gain.origin]),
    )
    left = f"{number(sphere.left, '.4f')} × {three(errors.offset.u)}"
    relative = f"{number(sphere.gain_factor, '.2f')} × {numbers.percent(errors.gain.u)}"
    return [
        Paragraph(say("Repeatability, drift and resolution each give √Σ(w·u)², over the poses.")),
        Paragraph(scatter),
        working("scatter", f"τ·√Σw² = {three(row.u_input)} × {three(row.sensitivity)}"),
        Paragraph(offset),
        working("offset", f"√(({left})² + {three(found.curvature)}²)"),
        Paragraph(gain),
        working("gain", f"{relative} × {number(full.value, '.3f')}"),
    ]
