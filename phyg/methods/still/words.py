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
    "drift": phrase("The readings drift by {range:.2g} m/s², which s/√N does not include."),
    "correlated": phrase("Readings are correlated: {n} count as {n_eff:.0f} independent ones."),
    "noise_below_step": phrase(
        "The noise is smaller than one step of the sensor, so s is not reliable."
    ),
    "not_normal": phrase(
        "The histogram is far from a normal distribution (skewness {skewness:.1f}, excess kurtosis "
        "{kurtosis:.1f}). Look for vibration or a jump in the plot."
    ),
    "oscillating": phrase(
        "The phone is oscillating, by {amplitude:.2g} m/s², in the readings that were used. Lay it "
        "on something firm, away from motors."
    ),
    "several_poses": phrase(
        "The phone rested in {poses} poses; the longest is used. To use them all, choose "
        "{command.poses}."
    ),
    "mostly_accelerating": phrase(
        "For much of the time |a| is steady at another level, so it is not clear at which level "
        "the phone was at rest. Check the plot, and choose with {option.start} and {option.end}."
    ),
    "not_still": phrase(
        "In {percent:.0f} % of the chosen readings the phone was not at rest in one pose, so the "
        "interval may not contain g."
    ),
    "resolution_unknown": phrase(
        "The sensor's step is unknown, so it is not in the budget. If you know it, give "
        "{option.resolution}."
    ),
    "magnitude_only": phrase(
        "There is only one column, and it is used as |a|. If it is a single axis, any tilt lowers "
        "the result."
    ),
    "other_phone": phrase(
        "The calibration was made for {calibrated}, but this recording comes from {phone}, so the "
        "interval may not contain g. Calibrate this phone."
    ),
    "other_step": phrase(
        "The calibrated phone had a step of {calibrated:.2g} m/s², and this one has {step:.2g}. If "
        "it is another phone, the interval may not contain g."
    ),
    "calibration_misses": phrase(
        "The result lies {difference:.2f} m/s² from the calibration's reference, more than g "
        "varies on Earth. The calibration is out of date, or belongs to another phone. Calibrate "
        "again."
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
    "The largest uncertainty comes from the calibration, so calibrate again with more poses, "
    "including this one."
)
_CALIBRATED_ADVICE = {
    "offset": _LIMITED_BY_CALIBRATION,
    "gain": _LIMITED_BY_CALIBRATION,
    "calibration_drift": phrase(
        "The largest uncertainty comes from the possible drift of the sensor since its "
        "calibration. To avoid it, use {command.pendulum}."
    ),
}
_ADVICE = {
    "offset": phrase(
        "The largest uncertainty comes from the sensor's offset, which averaging cannot remove. To "
        "do better, use {command.poses} or {command.pendulum}."
    ),
    "gain": phrase(
        "The largest uncertainty comes from the sensor's gain, which averaging cannot remove. To "
        "avoid it, swing the phone ({command.pendulum})."
    ),
    "drift": phrase(
        "The largest uncertainty comes from drift. Unplug the charger, let the phone reach room "
        "temperature, and record again."
    ),
    "repeatability": phrase(
        "The largest uncertainty comes from the scatter of the readings, so record for longer, on "
        "a firmer support."
    ),
    "resolution": phrase(
        "The largest uncertainty comes from the sensor's step. To avoid it, use {command.pendulum}."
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
            "The textbook's answer says only how steady the uncorrected reading is. The full "
            "answer applies the calibration."
        )
    return say(
        "The textbook's answer says only how steady the reading is. The full answer adds the "
        "sensor's own errors."
    )


def provenance(measurement: Measurement[StillDetails]) -> list[Block]:
    """For a calibrated result, the line that says what it is relative to."""
    applied = measurement.details.calibration
    if applied is None:
        return []
    reference = applied.constants.reference
    text = say(
        "The calibration of {date} corrects the reading by {correction:+.4f} m/s². This g depends "
        "on the calibration's reference, {reference}, so it is not an independent measurement at "
        "that place.",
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
