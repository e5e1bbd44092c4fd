"""The report on g from several poses."""

from typing import Any

from phyg.gum import Budget
from phyg.methods.core.measurement import Measurement
from phyg.methods.poses import survey_words
from phyg.methods.poses.model import PosesDetails
from phyg.methods.resting.words import IMPOSSIBLE_AT_REST, SENSOR_COMPONENTS
from phyg.report.budgets import largest_component
from phyg.report.document import Block, Paragraph
from phyg.report.language import say
from phyg.sentences import phrase

NOTICES = {
    **survey_words.POSE_NOTICES,
    "implausible": IMPOSSIBLE_AT_REST,
    "large_offset": phrase(
        "The offset is {offset:.1f} m/s², more than a working sensor has. Check that all poses "
        "come from the same phone, at rest."
    ),
}
COMPONENTS = {**SENSOR_COMPONENTS, "scatter": phrase("scatter of poses")}
_LONGER = phrase(
    "The largest uncertainty comes from the readings of each pose. Let the phone reach room "
    "temperature, and record each pose for longer."
)
_ADVICE = {
    "gain": phrase(
        "The poses remove the offset. The largest uncertainty now comes from the sensor's gain, "
        "which no pose can separate from g. To avoid it, swing the phone ({command.pendulum})."
    ),
    "offset": phrase(
        "The poses remove only part of the offset, and the largest uncertainty comes from the rest "
        "of it. Add poses on the phone's other faces."
    ),
    "scatter": phrase(
        "The largest uncertainty comes from the disagreement between the poses. To reduce it, add "
        "more poses, in all directions."
    ),
    **dict.fromkeys(("repeatability", "drift", "resolution"), _LONGER),
}


def findings(measurement: Measurement[PosesDetails]) -> list[Block]:
    found = measurement.details
    residuals = survey_words.by_pose(found.survey, found.sphere.residuals)
    return [*survey_words.overview(found.survey, residuals), offset_line(found)]


def advice(full: Budget) -> str:
    return _ADVICE[largest_component(full)]


def difference(measurement: Measurement[PosesDetails]) -> str:
    return say(
        "The textbook's answer treats the differences between the poses as random. The full answer "
        "removes the offset that causes them, and adds the sensor's gain error."
    )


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


def offset_line(found: PosesDetails) -> Paragraph:
    text = say(
        "Offset removed: b = ({vector}) m/s², fitted in {count} of 3 directions.",
        vector="; ".join(survey_words.signed(x, 3) for x in found.sphere.offset),
        count=len(found.sphere.axes),
    )
    return Paragraph(text)
