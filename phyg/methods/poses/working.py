"""The written report on g from several poses."""

import math

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.poses import survey_words
from phyg.methods.poses.faces import nearest_face
from phyg.methods.poses.model import PosesDetails
from phyg.methods.poses.words import offset_line
from phyg.methods.resting.words import ORIGINS, resolution_working, textbook_result
from phyg.report import numbers
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say


def observations(measurement: Measurement[PosesDetails]) -> list[Block]:
    lead = say(
        "The measurand (the quantity to be measured) is g, the local acceleration of free fall. In "
        "each pose the phone lay at rest, and |a| is the mean length of the N vectors that its "
        "accelerometer read."
    )
    rows = [
        [
            f"{pose.number} {say(nearest_face(pose.direction)[0])}",
            str(pose.n),
            number(pose.level, ".5f"),
        ]
        for pose in measurement.details.survey.used
    ]
    return [Paragraph(lead), Table([say("pose"), "N", f"|a| ({UNIT})"], rows)]


def textbook(measurement: Measurement[PosesDetails]) -> list[Block]:
    poses, answer = measurement.details.survey.used, measurement.textbook
    assert answer
    n, u_a = len(poses), answer["repeatability"].u
    (s,) = numbers.operands(lambda s: s / math.sqrt(n), u_a * math.sqrt(n), digits=2)
    lead = say(
        "The mean of the n = {n} poses is {mean:.5f} m/s², and their experimental standard "
        "deviation is s = {s} m/s². The uncertainty of the mean is of Type A (found from the "
        "scatter of the poses):",
        n=n,
        mean=answer.value,
        s=s,
    )
    step = max(pose.step or 0.0 for pose in poses)
    return [
        Paragraph(lead),
        formula(f"u_A = s/√n = {s}/√{n} = {numbers.figures(u_a)} {UNIT}"),
        *(resolution_working(step) if step else []),
        *textbook_result(answer),
    ]


def details(measurement: Measurement[PosesDetails]) -> list[Block]:
    relation = say(
        "In every pose an accelerometer at rest reads a vector of length g plus its offset b, so "
        "the readings lie on a sphere about b. The sensor's gain error is estimated as zero, but "
        "is uncertain."
    )
    return [
        Paragraph(relation),
        formula(say("g = |a − b|/(1 + gain error)")),
        *survey_words.readings_section(measurement.details.survey),
        *_fit(measurement.details),
    ]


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
        offset_line(found),
        Table([say("pose"), "|a − b| (m/s²)", "w", say("residual (m/s²)")], rows),
        formula(f"g = Σ w·|a − b| = {number(sphere.g, '.5f')} {UNIT}"),
    ]


def terms(measurement: Measurement[PosesDetails]) -> dict[str, list[Block]]:
    found = measurement.details
    full, sphere, errors = measurement.full, found.sphere, found.errors
    row = full["scatter"]

    def working(name: str, text: str) -> Paragraph:
        return formula(f"u = {text} = {numbers.figures(full[name].u)} {UNIT}")

    def three(value: float | None) -> str:
        return numbers.figures(value or 0.0, 3)

    if row.type == "A":
        scatter = say(
            "Scatter of poses, Type A: the residuals have a standard deviation of {s} m/s². τ is "
            "the part of it that the poses' own uncertainties do not explain.",
            s=three(sphere.s),
        )
    else:
        scatter = say(
            "Scatter of poses, Type B: the residuals show nothing beyond τ, the usual change of a "
            "sensor from one pose to the next."
        )
    offset = say(
        "Offset, Type B ({origin}). A fraction |Σ w·n| of the part that is not fitted affects g, "
        "where n is the direction of a pose. Its second-order effect is added.",
        origin=say(ORIGINS[errors.offset.origin]),
    )
    gain = say(
        "Gain, Type B ({origin}). The axes may share it, so averaging does not reduce it. The "
        "first factor exceeds 1 only if the poses are all on one side.",
        origin=say(ORIGINS[errors.gain.origin]),
    )
    left = f"{number(sphere.left, '.4f')} × {three(errors.offset.u)}"
    relative = f"{number(sphere.gain_factor, '.2f')} × {numbers.percent(errors.gain.u)}"
    own = Paragraph(say("Repeatability, drift and resolution each give √Σ(w·u)², over the poses."))
    largest_own = max(
        ("repeatability", "drift", "resolution"), key=lambda n: n in full and full[n].u
    )
    spread = f"τ·√Σw² = {three(row.u_input)} × {three(row.sensitivity)}"
    return {
        largest_own: [own],
        "scatter": [Paragraph(scatter), working("scatter", spread)],
        "offset": [
            Paragraph(offset),
            working("offset", f"√(({left})² + {three(found.curvature)}²)"),
        ],
        "gain": [Paragraph(gain), working("gain", f"{relative} × {number(full.value, '.3f')}")],
    }
