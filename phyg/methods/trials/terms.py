"""How each row of a budget was evaluated, for the rows that a pendulum and a drop share."""

import operator
from collections.abc import Mapping

from phyg.gum import Budget
from phyg.methods.core.measurement import UNIT
from phyg.methods.trials.line import U_CLOCK, Line
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, formula
from phyg.report.language import say

Term = tuple[str, float | None]  # a sentence, and the u of the input if it has a single one


def worked(full: Budget, terms: Mapping[str, Term]) -> dict[str, list[Block]]:
    """Each row's sentence, and its line of working."""
    blocks: dict[str, list[Block]] = {}
    for row in full.components:
        sentence, size = terms[row.name]
        working = f"√Σ(c·u(x))² = {numbers.short(row.u, 3, UNIT)}"
        if size := size or row.u_input:
            factors = " × ".join(numbers.operands(operator.mul, row.u / size, size))
            working = f"|∂g/∂x|·u(x) = {factors} = {numbers.short(row.u, 3, UNIT)}"
        blocks[row.name] = [Paragraph(sentence), formula(working)]
    return blocks


def shared_terms(line: Line) -> dict[str, Term]:
    s = numbers.figures(line.timing.u)
    if line.timing.dof > line.timing.evidence and line.timer and line.timer.scatter:
        scatter = say(
            "Scatter, Type A: a single time varies by s = {s} s. The data give only ν = {dof:.1f}, "
            "so they are combined with this timer's usual scatter, {usual:g} s.",
            s=s,
            dof=line.timing.evidence,
            usual=line.timer.scatter,
        )
    else:
        scatter = say(
            "Scatter, Type A: in addition to its known uncertainties, a single time varies by s = "
            "{s} s, with ν = {dof}. A mean of n times varies by s/√n.",
            s=s,
            dof=numbers.dof(line.timing.dof),
        )
    if line.scatter:
        extra = say(
            "Scatter, Type A: each point is given a further u = {u} mm, which brings χ² down to ν.",
            u=numbers.figures(1000 * line.scatter),
        )
        scatter = f"{scatter} {extra}" if line.timing.from_data else extra
    tape = say(
        "Each distance's own error: u = {u} mm, from the residuals of the line and the usual size "
        "of this error.",
        u=numbers.figures(1000 * line.tape.u),
    )
    reaction = say(
        "Reaction, Type B: a person may always start or stop the stopwatch early or late, by u = "
        "{u} s. Repeating does not reduce that.",
        u=numbers.figures(line.bias),
    )
    return {
        "scatter": (scatter, None if line.scatter else line.timing.u),
        "tape": (tape, line.tape.u),
        "reaction": (reaction, line.bias),
        "clock": clock_term(),
    }


def clock_term() -> Term:
    return say(
        "Clock, Type B: the uncertainty of its rate is taken as u = {u:g} %.", u=100 * U_CLOCK
    ), U_CLOCK


def distance_term(line: Line, sentence: str) -> Term:
    """`sentence` states the u of the distances."""
    if line.x.size == 1:
        return sentence, line.distance_u[0]
    if not line.allowed:
        return sentence, None
    shared = say(
        "An error that all the distances share is included, with u = {u} mm. Fitting a line "
        "reduces its effect.",
        u=numbers.figures(1000 * line.allowed),
    )
    return f"{sentence} {shared}", line.allowed if line.allowed < min(line.distance_u) else None
