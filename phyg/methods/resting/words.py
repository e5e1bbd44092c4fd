"""The words that the reports on a resting sensor share."""

import math

from phyg.gum import Budget, type_b
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.reference import ON_EARTH
from phyg.report import numbers
from phyg.report.budgets import standard_result
from phyg.report.document import Block, Paragraph, formula
from phyg.report.language import say
from phyg.sentences import phrase

SENSOR_COMPONENTS = {
    "repeatability": phrase("repeatability"),
    "drift": phrase("drift"),
    "resolution": phrase("resolution"),
    "offset": phrase("offset"),
    "gain": phrase("gain"),
    "calibration_drift": phrase("later drift"),
}
ORIGINS = {
    "iphone": phrase("the default for an uncalibrated iPhone"),
    "any_phone": phrase("the default for an uncalibrated phone"),
    "user": phrase("as given"),
    "calibration": phrase("from the covariance of the calibration"),
}

IMPOSSIBLE_AT_REST = phrase(
    "On Earth g lies between {low} and {high} m/s², and this interval is outside that range. The "
    "sensor's error may be larger than usual, or the phone was not at rest, or the unit is wrong.",
    low=ON_EARTH[0],
    high=ON_EARTH[1],
)


def resolution_working(step: float) -> list[Block]:
    lead = say(
        "Resolution, Type B (not found from the scatter), rectangular, with the sensor's step δ:"
    )
    u = numbers.figures(type_b.resolution(step))
    (written,) = numbers.operands(type_b.resolution, step, digits=2)
    return [Paragraph(lead), formula(f"u_B = δ/√12 = {written}/√12 = {u} {UNIT}")]


def textbook_result(textbook: Budget) -> list[Block]:
    """From u_A and u_B to the answer."""
    if len(textbook.components) == 1:
        return [standard_result(textbook)]
    u_a, u_b = numbers.operands(math.hypot, *(row.u for row in textbook.components), digits=2)
    u = numbers.figures(textbook.u)
    return [
        formula(f"u = √(u_A² + u_B²) = √({u_a}² + {u_b}²) = {u} {UNIT}"),
        standard_result(textbook),
    ]
