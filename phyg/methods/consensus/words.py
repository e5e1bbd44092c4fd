"""A comparison in sentences and tables, for the terminal, the report and the teacher's page."""

from phyg.gum import Budget
from phyg.gum.rounding import round_pair
from phyg.methods.consensus.model import Consensus, Standing
from phyg.methods.core.catalogue import methods
from phyg.methods.core.measurement import UNIT
from phyg.methods.core.words import answers, legend, verdict
from phyg.report import numbers
from phyg.report.cautions import worded
from phyg.report.document import GAP, Block, Heading, Paragraph, Table
from phyg.report.language import explain, number, say
from phyg.sentences import phrase

COMPONENTS = {
    "stated": phrase("the results' own budgets"),
    "excess": phrase("excess scatter"),
    "shared": phrase("error shared by all phones"),
    "common": phrase("errors of the method"),
}
NOTICES = {
    "outlier": phrase(
        "{name} is an outlier, {score:.1f} standard deviations from the median. Check how it was "
        "measured."
    ),
    "set_aside": phrase(
        "{name} is set aside, and does not count: only a mistake can put a result so far from the "
        "others."
    ),
    "left_out": phrase("{name} was left out by the teacher, and does not count."),
    "too_wide": phrase(
        "The interval is ± {percent:.0f} % of g. That is too wide to test anything."
    ),
    "copy": phrase("{name} is the same recording as {original}, so it counts only once."),
    "calibrated": phrase(
        "{name} is based on a calibration against a known g, so it is not an independent "
        "measurement, and it pulls the consensus towards that value."
    ),
    "unknown_method": phrase(
        "{name} was measured by a method that this phyg does not have. The errors that it shares "
        "with others are left out, so the interval may be too narrow. Update phyg."
    ),
    "simulated": phrase("Simulated results: {n} of {total}."),
    "lengths_share_error": phrase(
        "The results change with the length, as if every length were wrong by {millimetres:+.0f} "
        "mm. The interval takes that into account. Check where the centre of mass is."
    ),
    "one_result": phrase("There is only one result, so nothing is known about reproducibility."),
    "too_close": phrase(
        "The results agree far better than results from different phones usually do. If they come "
        "from the same phone, they share its offset, and the consensus interval is too narrow."
    ),
    "excess": phrase(
        "The results scatter more than their full budgets allow. The consensus includes the extra "
        "scatter, τ = {tau:.2g} m/s²."
    ),
}
_NAME_WIDTH = 24


def budget_of(comparison: Consensus) -> Budget:
    """Only a class in which no result counts has no consensus, and it gets no report."""
    assert comparison.consensus
    return comparison.consensus


def summary(comparison: Consensus) -> list[Block]:
    consensus, reference = budget_of(comparison), comparison.reference
    blocks: list[Block] = [
        *rounds_overview(comparison),
        *answers(consensus),
        *([GAP, verdict(reference, consensus)] if reference else []),
        GAP,
        Paragraph(
            say(
                "Random-effects consensus; results counted: {n}. Values are in m/s².",
                n=len(comparison.counted),
            ),
            "note",
        ),
        _short_table(comparison),
    ]
    if comparison.between_s is not None:
        blocks += [GAP, agreement_table(comparison), legend(), GAP]
    blocks += [Paragraph(sentence) for sentence in (*spreads(comparison), *why_not(comparison))]
    return [*blocks, *warnings(comparison), *refusals(comparison)]


def round_name(place: int, method: str) -> str:
    label = methods()[method].label if method in methods() else method
    return say("Round {number}: {method}", number=place, method=label)


def rounds_overview(comparison: Consensus) -> list[Block]:
    """Every round's consensus, and the heading of the last, which is shown in full."""
    if len(comparison.rounds) < 2:
        return []
    reference, rows = comparison.reference, []
    for one in comparison.rounds:
        found = one.outcome.consensus
        interval = numbers.stated(found.value, found.U) if found else ""
        z = [numbers.figures(reference.z(found)) if found else ""] if reference else []
        rows.append(
            [round_name(one.number, one.method), str(len(one.outcome.counted)), interval, *z]
        )
    headers = ["", say("results"), f"g ± U ({UNIT})", *(["z"] if reference else [])]
    shown = next(one for one in reversed(comparison.rounds) if one.outcome.consensus)
    return [Table(headers, rows), GAP, Heading(round_name(shown.number, shown.method))]


def _short_table(comparison: Consensus) -> Table:
    def row(standing: Standing) -> list[str]:
        entry = standing.entry
        name = entry.name
        if len(name) > _NAME_WIDTH:  # files tend to differ at the end, by a date or a number
            name = f"{name[: _NAME_WIDTH - 10]}…{name[-9:]}"
        return [
            f"{name} !" if standing.outlier or not standing.counts else name,
            "" if entry.n is None else str(entry.n),
            pair(entry.basic),
            pair(entry.full),
            numbers.share(standing.weight),
        ]

    headers = [say("name"), "N", say("textbook: g ± u"), say("full: g ± u"), say("weight")]
    rows = [row(standing) for standing in comparison.standings]
    filled = [i for i in range(len(headers)) if any(cells[i] for cells in rows)]
    return Table([headers[i] for i in filled], [[cells[i] for i in filled] for cells in rows])


def pair(budget: Budget | None) -> str:
    """`9.81 ± 0.15`."""
    if budget is None:
        return ""
    how = numbers.current_rounding()
    if not budget.u:
        return number(budget.value, ".6f")
    return " ± ".join(
        number(part, "f")
        for part in round_pair(budget.value, budget.u, how.digits, round_up=how.up)
    )


def agreement_table(comparison: Consensus) -> Table:
    """χ² and the Birge ratio by each budget."""
    means = ((say("textbook"), comparison.by_basic), (say("full"), comparison.by_full))
    rows = [
        [
            name,
            numbers.figures(mean.chi2, 3),
            str(mean.dof),
            numbers.figures(mean.birge),
            f"< {number(0.001)}" if mean.p_value < 0.001 else number(mean.p_value, ".3f"),
        ]
        for name, mean in means
        if mean and mean.dof
    ]
    return Table([say("budget"), "χ²", "ν", say("Birge ratio"), say("p-value")], rows)


def spreads(comparison: Consensus) -> list[str]:
    """Repeatability against reproducibility."""
    within, u_a, between = comparison.within_s, comparison.within_u_a, comparison.between_s
    sentences = []
    if within is not None and u_a is not None:
        sentences.append(
            say(
                "Within a phone (repeatability): s = {s} m/s², and s/√N = {u_a} m/s².",
                s=numbers.figures(within),
                u_a=numbers.figures(u_a),
            )
        )
    if between is not None:
        sentences.append(
            say("Between phones (reproducibility): s = {s} m/s².", s=numbers.figures(between))
        )
    return sentences


def why_not(comparison: Consensus) -> list[str]:
    """What a mean weighted by u_A would claim, and why it must not be believed."""
    naive = comparison.by_u_a
    if naive is None:
        return []
    claim = numbers.stated(naive.value, naive.u, UNIT)
    if naive.p_value > 0.01:
        sentence = phrase(
            "A mean weighted by u_A would give {claim}. These results do agree within s/√N (Birge "
            "ratio {birge}), but s/√N says nothing about the sensors' offsets."
        )
    else:
        sentence = phrase(
            "A mean weighted by u_A would give {claim}, which is wrong. The results differ {birge} "
            "times more than s/√N allows, and the steadiest phone, which may not be the most "
            "accurate, would get {share} of the weight."
        )
    share = numbers.share(max(naive.weights))
    return [say(sentence, claim=claim, birge=numbers.figures(naive.birge), share=share)]


def warnings(comparison: Consensus) -> list[Paragraph]:
    sentences = [warning["message"] for warning in worded(comparison.notices, NOTICES)]
    usual = comparison.without_outliers
    if usual and any(standing.outlier for standing in comparison.counted):
        sentences.append(
            say(
                "Without the outliers, the consensus would be {result}, at the same coverage.",
                result=numbers.stated(usual.value, usual.U, UNIT),
            )
        )
    return [Paragraph(sentence, "warning") for sentence in sentences]


def refusals(comparison: Consensus) -> list[Paragraph]:
    return [
        Paragraph(say("{name} is left out. {why}", name=r.name, why=explain(r.error)), "warning")
        for r in comparison.refused
    ]


def remarks(standing: Standing) -> str:
    """What a table notes beside a result."""
    notes = [say("outlier")] if standing.outlier else []
    if standing.set_aside:
        notes.append(say("set aside"))
    if standing.left_out:
        notes.append(say("left out"))
    if standing.copy_of is not None:
        notes.append(say("copy of {name}", name=standing.copy_of))
    if standing.entry.simulated:
        notes.append(say("simulated"))
    return "; ".join(notes)
