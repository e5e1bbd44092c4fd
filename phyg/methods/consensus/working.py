"""The written report on a comparison, with every step in the user's own numbers."""

from phyg.gum import Budget
from phyg.methods.consensus import words
from phyg.methods.consensus.blunders import FEWEST_TO_JUDGE, GROSS, GROSS_FOR_A_SENSOR
from phyg.methods.consensus.model import OUTLIER_SCORE, U_SHARED, Consensus, Standing
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.words import comparison_section
from phyg.methods.trials.options import MOSTLY_SHARED
from phyg.report import numbers
from phyg.report.budgets import conclusion, headline, with_unit
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say


def details(comparison: Consensus) -> list[Block]:
    consensus = words.budget_of(comparison)
    cautions = words.warnings(comparison)
    earlier = [one for one in comparison.rounds if one.outcome.consensus][:-1]
    return [
        *words.rounds_overview(comparison),
        headline("g", consensus),
        Heading(say("Measurand and relation")),
        Paragraph(
            say(
                "The measurand (the quantity to be measured) is g, the local acceleration of free "
                "fall, taken to be the same for all the results. Each result x_i differs from it "
                "by an error c that all phones share, and by its own error e_i. Both are estimated "
                "as zero, so no correction is applied here."
            )
        ),
        formula("x_i = g + c + e_i"),
        *_results(comparison),
        *_agreement(comparison),
        *_consensus(comparison),
        *comparison_section(comparison.reference, consensus),
        *([Heading(say("Warnings"))] if cautions else []),
        *cautions,
        *(
            b
            for one in earlier
            for b in (
                Heading(words.round_name(one.number, one.method)),
                *words.summary(one.outcome),
            )
        ),
    ]


def _quantity(value: float) -> str:
    return f"{numbers.figures(value, 3)} {UNIT}"


def _results(comparison: Consensus) -> list[Block]:
    def row(standing: Standing) -> list[str]:
        entry = standing.entry
        return [
            entry.name,
            words.remarks(standing),
            "" if entry.n is None else str(entry.n),
            "" if entry.s is None else numbers.figures(entry.s),
            words.pair(entry.basic),
            words.pair(entry.full),
        ]

    budgets = [with_unit(header, UNIT) for header in (say("textbook: g ± u"), say("full: g ± u"))]
    headers = [say("name"), say("note"), "N", f"s ({UNIT})", *budgets]
    return [
        Heading(say("Results")),
        Paragraph(
            say(
                "Each result's own report shows how its budget was found. For a phone at rest, the "
                "textbook's answer includes only repeatability and resolution."
            )
        ),
        Table(headers, [row(standing) for standing in comparison.standings], labels=2),
        *(_left_out(comparison) or [Paragraph(say("Nothing was left out."))]),
    ]


def _left_out(comparison: Consensus) -> list[Paragraph]:
    """The refusals, and the results that do not count, with the rule that set any aside."""
    paragraphs = words.refusals(comparison)
    if names := [one.entry.name for one in comparison.standings if not one.counts]:
        paragraphs.append(Paragraph(say("These do not count: {names}.", names=", ".join(names))))
    if any(standing.set_aside for standing in comparison.standings):
        rule = say(
            "A mistake is not part of an uncertainty (GUM 3.4.7). If there are {fewest} results or "
            "more, one is set aside if it differs from the median by more than {limit:g} times the "
            "uncertainty of that difference, or {for_a_sensor:g} times for an accelerometer. Local "
            "g is not used for this.",
            fewest=FEWEST_TO_JUDGE,
            limit=GROSS,
            for_a_sensor=GROSS_FOR_A_SENSOR,
        )
        paragraphs.append(Paragraph(rule))
    return paragraphs


def _agreement(comparison: Consensus) -> list[Block]:
    if comparison.between_s is None:
        return []
    return [
        Heading(say("Repeatability and reproducibility")),
        *map(Paragraph, words.spreads(comparison)),
        Paragraph(
            say(
                "The values within a phone are root mean squares over the phones. The one between "
                "phones is the experimental standard deviation of the x_i. If a budget covers all "
                "of each result's error, the Birge ratio R is near 1 or below it. Here m is the "
                "mean weighted by 1/u²."
            )
        ),
        formula("χ² = Σ((x_i − m)/u_i)²,  ν = n − 1,  R = √(χ²/ν)"),
        words.agreement_table(comparison),
        *map(Paragraph, words.why_not(comparison)),
    ]


def _consensus(comparison: Consensus) -> list[Block]:
    consensus, mean = words.budget_of(comparison), comparison.by_full
    assert mean
    rows = [
        [
            standing.entry.name,
            number(standing.entry.full.value, ".5f"),
            numbers.figures(standing.entry.full.u, 3),
            numbers.dof(standing.entry.full.dof),
            number(standing.weight, ".4f"),
            "" if standing.score is None else number(standing.score, "z.1f"),
        ]
        for standing in comparison.counted
    ]
    headers = [say("name"), f"x_i ({UNIT})", f"u_i ({UNIT})", "ν", "w_i", "d_i"]
    shared = consensus["shared"].u
    return [
        Heading(say("Consensus")),
        Paragraph(
            say(
                "This is a random-effects mean (Paule and Mandel). u_i comes from the full budget. "
                "τ is the scatter that those budgets do not explain: it is zero if χ² is at most "
                "n − 1, and otherwise just large enough to bring χ² down to that."
            )
        ),
        formula(f"τ = {_quantity(mean.tau)},  w_i ∝ 1/(u_i² + τ²),  Σw_i = 1"),
        Table(headers, rows),
        Paragraph(
            say(
                "d_i is the distance from the median, in units of u_i or of 1.48 times the median "
                "absolute deviation, whichever is larger. A result with |d_i| above {limit:g} is "
                "flagged as an outlier, and kept.",
                limit=OUTLIER_SCORE,
            )
        ),
        formula(f"g = Σw_i·x_i = {number(consensus.value, '.5f')} {UNIT}"),
        Paragraph(say("The results' own budgets, Type B, taken as uncorrelated:")),
        formula(f"u = √(Σw_i²·u_i²) = {_quantity(consensus['stated'].u)}"),
        Paragraph(say("Excess scatter, Type A:")),
        formula(f"u = τ·√(Σw_i²) = {_quantity(consensus['excess'].u)}"),
        Paragraph(
            say(
                "The shared error, Type B, is fully correlated between phones, so averaging does "
                "not reduce it. Its size is the error that thousands of phones at rest have in "
                "common. It is multiplied by the weight of the results that come from an "
                "accelerometer:"
            )
        ),
        formula(
            f"u = {number(U_SHARED)} × {number(shared / U_SHARED, '.3f')} = {_quantity(shared)}"
        ),
        *_common(consensus),
        *conclusion(consensus, words.COMPONENTS),
    ]


def _common(consensus: Budget) -> list[Block]:
    if "common" not in consensus:
        return []
    text = say(
        "Errors of the method, Type B. Groups that time a motion share its corrections, and "
        "{part:.0f} % of the error of a length. Here s_i is the shared part of each row of a "
        "budget:",
        part=100 * MOSTLY_SHARED,
    )
    working = f"u = √Σ[(Σw_i·s_i)² − Σw_i²·s_i²] = {_quantity(consensus['common'].u)}"
    return [Paragraph(text), formula(working)]
