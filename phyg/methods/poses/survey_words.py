"""What the reports of `poses` and `calibrate` share: the poses, in words and as data."""

from collections.abc import Mapping
from typing import Any

from phyg.acquisition.recording import Floats
from phyg.methods.poses.faces import nearest_face
from phyg.methods.poses.signal import Pose, Survey
from phyg.report import numbers
from phyg.report.document import GAP, Block, Heading, Paragraph, Table
from phyg.report.language import number, say
from phyg.sentences import phrase

POSE_NOTICES = {
    "pose_held": phrase(
        "Pose {pose} ({source}, {start:.1f}–{end:.1f} s) is left out: the phone was not still, as "
        "if it was held or knocked."
    ),
    "pose_misfit": phrase(
        "Pose {pose} ({source}, {start:.1f}–{end:.1f} s) is left out: it does not fit the others, "
        "as if the phone was moving."
    ),
    "no_pose": phrase("{source} is left out: the phone is never at rest in it."),
    "steps_differ": phrase(
        "The recordings have different steps ({finest:.2g} and {coarsest:.2g} m/s²). If they come "
        "from different phones, the result means nothing."
    ),
    "resolution_unknown": phrase(
        "The sensor's step is unknown, so it is not in the budget. If you know it, give "
        "{option.resolution}."
    ),
}
_LEFT_OUT = {"held": phrase("held"), "misfit": phrase("misfit")}
_MOST_ROWS = 20  # in a terminal


def signed(value: float, decimals: int = 4) -> str:
    """With its sign, unless it rounds to zero."""
    rounded = round(value, decimals)
    return number(rounded, f"+.{decimals}f") if rounded else number(0, f".{decimals}f")


def by_pose(survey: Survey, values: Floats) -> dict[int, float]:
    """Values for the poses that were used, by their numbers."""
    return {pose.number: float(x) for pose, x in zip(survey.used, values, strict=True)}


def overview(survey: Survey, residuals: Mapping[int, float]) -> list[Block]:
    """For the terminal: which way each pose lay, what it read, and how well it fits."""
    phone = survey.device.name
    lead = say(
        "{source}: {used} of {count} poses used.",
        source=f"{survey.source} ({phone})" if phone else survey.source,
        used=len(survey.used),
        count=len(survey.poses),
    )
    rows = []
    for pose in survey.poses[:_MOST_ROWS]:
        face, tilt = nearest_face(pose.direction)
        fit = say(_LEFT_OUT[pose.left_out]) if pose.left_out else signed(residuals[pose.number])
        level = number(pose.level, ".4f")
        rows.append([f"{pose.number} {say(face)}", f"{tilt:.0f}", str(pose.n), level, fit])
    headers = [say("pose"), say("tilt (°)"), "N", "|a| (m/s²)", say("residual (m/s²)")]
    blocks: list[Block] = [Paragraph(lead, "note"), GAP, Table(headers, rows)]
    if len(survey.poses) > _MOST_ROWS:
        blocks.append(Paragraph(say("The other poses are in the report and in the JSON."), "note"))
    return blocks


def readings_section(survey: Survey) -> list[Block]:
    """For a written report: where each pose comes from, and what it reads."""
    where = [
        [
            str(pose.number),
            pose.recording.source,
            say(_LEFT_OUT[pose.left_out]) if pose.left_out else say("in the fit"),
            number(pose.times[0][0], ".1f"),
            number(pose.times[-1][1], ".1f"),
            str(pose.n),
        ]
        for pose in survey.poses
    ]
    read = [
        [
            str(pose.number),
            *(number(x, ".4f") for x in (*pose.vector, pose.level)),
            *(numbers.figures(u) for u in (pose.repeatability, pose.drift, pose.resolution)),
        ]
        for pose in survey.used
    ]
    found = say(
        "Of {total} readings, {n} were used. In the others the phone was turned, knocked or held.",
        total=sum(map(len, survey.recordings)),
        n=sum(pose.n for pose in survey.used),
    )
    how = say(
        "For each pose, |a| is the mean over its readings, minus the bias that noise adds. Its "
        "uncertainties are repeatability, u_1 = s/√N_eff (Type A); drift, u_2, the spread of block "
        "means beyond their noise (Type A); and resolution, u_B = δ/√12 (Type B, rectangular). "
        "N_eff is the equivalent number of independent readings."
    )
    symbols = ("a_x", "a_y", "a_z", "|a|", "u_1", "u_2", "u_B")
    headers = [say("pose"), say("source"), say("state"), say("from (s)"), say("to (s)"), "N"]
    return [
        Heading(say("Readings")),
        Paragraph(found),
        Table(headers, where, labels=3),
        Paragraph(how),
        Table([say("pose"), *(f"{symbol} (m/s²)" for symbol in symbols)], read),
    ]


def pose_data(pose: Pose, residuals: Mapping[int, float]) -> dict[str, Any]:
    return {
        "number": pose.number,
        "source": pose.recording.source,
        "kept": pose.times,
        "n": pose.n,
        "vector": pose.vector,
        "magnitude": pose.level,
        "u": pose.u,
        "residual": residuals.get(pose.number),
        "left_out": pose.left_out,
    }
