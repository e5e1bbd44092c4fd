"""A phone at rest: its warnings, its JSON, and the words that all its reports share."""

from typing import Any

from phyg.gum import Budget
from phyg.methods.calibration.file import constants_data
from phyg.methods.core.measurement import UNIT, Measurement, Readings
from phyg.methods.resting.words import IMPOSSIBLE_AT_REST
from phyg.methods.still.model import StillDetails
from phyg.report import numbers
from phyg.report.budgets import largest_component
from phyg.report.document import Block, Paragraph
from phyg.report.language import say
from phyg.sentences import phrase

NOTICES = {
    "implausible": IMPOSSIBLE_AT_REST,
    "short": phrase("Only {n} readings were used. Record for a minute or so."),
    "drift": phrase("The level drifts by {range:.2g} m/s², which s/√N does not see."),
    "correlated": phrase("Readings are correlated: {n} count as {n_eff:.0f} independent ones."),
    "noise_below_step": phrase("The noise is under one step of the sensor, so s means little."),
    "not_normal": phrase(
        "The histogram is far from normal (skewness {skewness:.1f}, excess kurtosis "
        "{kurtosis:.1f}). Look for vibration or a jump in the plot."
    ),
    "oscillating": phrase(
        "The phone is oscillating, by {amplitude:.2g} m/s², in the readings taken as rest. Lay "
        "it on something firm, away from motors."
    ),
    "several_poses": phrase(
        "The phone rested in {poses} poses; the longest is used. To use them all, choose "
        "{command.poses}."
    ),
    "mostly_accelerating": phrase(
        "For much of the time |a| is steady at another level, so which level is rest is "
        "uncertain. Check the plot, and choose with {option.start} and {option.end}."
    ),
    "not_still": phrase(
        "In {percent:.0f} % of the chosen readings the phone was not at rest in one pose, "
        "so the interval may not hold g."
    ),
    "resolution_unknown": phrase(
        "The sensor's step is unknown, so it is not in the budget. If you know it, give "
        "{option.resolution}."
    ),
    "magnitude_only": phrase(
        "There is one column, taken as |a|. If it is a single axis, any tilt lowers the result."
    ),
    "other_phone": phrase(
        "The calibration was made for {calibrated}, but this recording comes from {phone}, so the "
        "interval may not hold g. Calibrate this phone."
    ),
    "other_step": phrase(
        "The calibrated phone had a step of {calibrated:.2g} m/s², and this one has {step:.2g}. If "
        "it is another phone, the interval may not hold g."
    ),
    "calibration_misses": phrase(
        "The result lies {difference:.2f} m/s² from the calibration's reference, more than g "
        "varies on Earth. The calibration is out of date, or another phone's. Calibrate again."
    ),
}
REASONS = {
    "knock": phrase("tap or knock"),
    "handling": phrase("movement"),
    "acceleration": phrase("steady acceleration"),
    "other_pose": phrase("another pose"),
    "not_selected": phrase("outside the chosen time"),
}
STEP_SOURCES = {
    "option": phrase("as given"),
    "readings": phrase("from the readings"),
    "metadata": phrase("from the metadata"),
}
_LIMITED_BY_CALIBRATION = phrase(
    "g is limited by the calibration, so calibrate again with more poses, this one among them."
)
_CALIBRATED_ADVICE = {
    "offset": _LIMITED_BY_CALIBRATION,
    "gain": _LIMITED_BY_CALIBRATION,
    "calibration_drift": phrase(
        "g is limited by how far the sensor may have drifted since its calibration, which "
        "{command.pendulum} avoids."
    ),
}
_ADVICE = {
    "offset": phrase(
        "g is limited by the sensor's offset, which averaging cannot remove. To do better, use "
        "{command.poses} or {command.pendulum}."
    ),
    "gain": phrase(
        "g is limited by the sensor's gain, which averaging cannot remove. Swinging the phone "
        "avoids it ({command.pendulum})."
    ),
    "drift": phrase(
        "g is limited by drift, so let the phone reach room temperature, off the charger, and "
        "record again."
    ),
    "repeatability": phrase(
        "g is limited by their scatter, so record for longer, on a firmer support."
    ),
    "resolution": phrase(
        "g is limited by the sensor's step, which {command.pendulum} does not depend on."
    ),
}


def parts(measurement: Measurement[StillDetails]) -> tuple[Readings, Budget, StillDetails]:
    """What a resting measurement always has, though other methods may not."""
    assert measurement.readings and measurement.basic
    return measurement.readings, measurement.basic, measurement.details


def advice(full: Budget) -> str:
    """What limits the result, and what would improve it."""
    sentences = _ADVICE | (_CALIBRATED_ADVICE if "calibration_drift" in full else {})
    return sentences[largest_component(full)]


def difference(measurement: Measurement[StillDetails]) -> str:
    if measurement.details.calibration:
        return say(
            "The textbook's answer says only how steady the uncorrected reading is, and the full "
            "one applies the calibration."
        )
    return say(
        "The textbook's answer says only how steady the reading is, and the full one adds the "
        "sensor's own errors."
    )


def provenance(measurement: Measurement[StillDetails]) -> list[Block]:
    """For a calibrated result, the line that says what it is relative to."""
    applied = measurement.details.calibration
    if applied is None:
        return []
    reference = applied.constants.reference
    text = say(
        "The calibration of {date} corrects the reading by {correction:+.4f} m/s². This g is "
        "relative to its reference, {reference}, so it is no independent measurement at that "
        "place.",
        date=applied.constants.date,
        correction=applied.correction,
        reference=numbers.stated(reference.value, reference.u, UNIT),
    )
    if abs(measurement.full.covariance_share) < 0.01:
        return [Paragraph(text)]
    correlated = say(
        "Offset and gain are correlated (r = {r:.2f}), so the shares do not add up to 100 %.",
        r=applied.r,
    )
    return [Paragraph(f"{text} {correlated}")]


def data(measurement: Measurement[StillDetails]) -> dict[str, Any]:
    """The JSON keys of a resting measurement. Each correction was added to the mean of |a|."""
    still = measurement.details
    corrections, calibration = {"norm_bias": -still.norm_bias}, None
    if applied := still.calibration:
        corrections["calibration"] = applied.correction
        stored = constants_data(applied.constants)
        calibration = {key: stored[key] for key in ("date", "phone", "reference")}
        calibration["r_offset_gain"] = applied.r
    return {"corrections": corrections, "calibration": calibration}
