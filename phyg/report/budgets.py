"""A budget in words and tables. `names` gives the phrase for each component's name."""

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace

from phyg.gum import Budget, Component, welch_satterthwaite
from phyg.gum.budget import z_score
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.report.numbers import beside, short
from phyg.report.panels import Bars, Panel
from phyg.report.style import BLUE, ORANGE
from phyg.report.terminal import printable
from phyg.sentences import phrase

DISTRIBUTIONS = {
    "normal": phrase("normal"),
    "rectangular": phrase("rectangular"),
    "triangular": phrase("triangular"),
    "trapezoidal": phrase("trapezoidal"),
    "u-shaped": phrase("U-shaped"),
}

SMALL_SHARE = 0.01  # of the variance; such a term changes u by less than half a percent
_SMALL_TERMS = "small terms"
_LONGEST_LABEL = 24


def label(name: str, names: Mapping[str, str]) -> str:
    if name == _SMALL_TERMS:
        return say("terms under {share:g} %", share=100 * SMALL_SHARE)
    return say(names[name]) if name in names else name


def small_terms(budget: Budget) -> list[Component]:
    """The rows that hardly matter."""
    correlated = {name for *pair, _ in budget.correlations for name in pair}
    rows = (row for row in budget.components if row.name not in correlated)
    return [row for row in rows if budget.share(row) < SMALL_SHARE]


def folded(budget: Budget) -> Budget:
    """The same budget, with the largest row first, and the `small_terms` together in the last."""
    small = small_terms(budget)
    rows = sorted(budget.components, key=lambda row: -row.u)
    if len(small) > 1:
        dof = welch_satterthwaite([(row.u, row.dof) for row in small])
        kind = max(small, key=lambda row: row.u).type
        together = Component(_SMALL_TERMS, kind, math.hypot(*(row.u for row in small)), dof)
        rows = [*(row for row in rows if row not in small), together]
    return replace(budget, components=tuple(rows))


def budget_panel(budgets: Mapping[str, Budget], names: Mapping[str, str]) -> Panel:
    """Each component's u as a bar. With several budgets, the keys are their legend."""
    rows = list(dict.fromkeys(c.name for b in [*budgets.values()][::-1] for c in b.components))
    bars = [
        Bars(
            [rows.index(row.name) for row in budget.components],
            [row.u for row in budget.components],
            [numbers.figures(row.u) for row in budget.components],
            legend,
            colour,
        )
        for (legend, budget), colour in zip(
            budgets.items(), (ORANGE, BLUE)[-len(budgets) :], strict=True
        )
    ]
    sizes = [size for some in bars for size in some.sizes if size] or [1.0]
    far_apart = len(budgets) > 1  # on a linear scale the smaller budget would not show
    labels = [printable(label(name, names)) for name in rows]
    return Panel(
        "budget",
        say("Budget: u² = Σ uᵢ²"),
        with_unit("u", next(iter(budgets.values())).unit),
        "",
        bars,
        x_range=(min(sizes) / 4, 5 * max(sizes)) if far_apart else (0, 1.2 * max(sizes)),
        log="x" if far_apart else "",
        rows=[t if len(t) <= _LONGEST_LABEL else t[: _LONGEST_LABEL - 1] + "…" for t in labels],
    )


def with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit})" if unit else header


def headline(symbol: str, budget: Budget) -> Paragraph:
    """The result with its expanded uncertainty."""
    text = say(
        "{symbol} = {result}, with {p} coverage (k = {k:.2f})",
        symbol=symbol,
        result=numbers.stated(budget.value, budget.U, budget.unit),
        p=numbers.probability(budget.p),
        k=budget.k,
    )
    return Paragraph(text, "result")


def budget_table(budget: Budget, names: Mapping[str, str], *, inputs: bool = False) -> Table:
    """A row for each component. With `inputs`, also each input's estimate, u and sensitivity."""

    def cells(row: Component) -> list[str]:
        if not inputs:
            return [
                label(row.name, names),
                "" if row.name == _SMALL_TERMS else row.type,
                *_contribution(budget, row),
            ]
        return [
            with_unit(row.name, row.unit),
            row.type,
            say(DISTRIBUTIONS[row.distribution]),
            beside(row.estimate, row.u_input or 0) if row.estimate else "0",
            short(row.u_input or 0, 2),
            short(row.sensitivity or 0),
            short(row.u, 2),
            numbers.share(budget.share(row)),
            numbers.dof(row.dof),
        ]

    rows = [cells(row) for row in budget.components]
    if not inputs:
        headers = [say("component"), say("type"), with_unit("u", budget.unit), "ν", say("share")]
        return Table(headers, rows, labels=2)
    headers = [say("input"), say("type"), say("distribution"), say("estimate"), "u", "c"]
    headers += [with_unit("|c|·u", budget.unit), say("share"), "ν"]
    for name, share in _extra_terms(budget).items():
        rows.append([name, *[""] * 6, numbers.share(share), ""])
    return Table(headers, rows, labels=3)


def side_by_side(budgets: Mapping[str, Budget], names: Mapping[str, str], corner: str) -> Table:
    """Several budgets under their titles, with their totals. The last has every component."""
    components = list(budgets.values())[-1].components
    headers = [corner, say("type")]
    rows = [[label(row.name, names), row.type] for row in components]
    rows += [[name, ""] for name in ("u_c, ν_eff", "u_c/g", "U, k")]
    for title, budget in budgets.items():
        headers += [title, "ν", say("share")]
        columns = [
            _contribution(budget, budget[row.name]) if row.name in budget else ["", "", ""]
            for row in components
        ]
        columns += [
            [numbers.uncertainty(budget.u), numbers.dof(budget.dof), ""],
            [numbers.percent(budget.relative_u), "", ""],
            [numbers.uncertainty(budget.U), number(budget.k, ".2f"), ""],
        ]
        rows = [row + cells for row, cells in zip(rows, columns, strict=True)]
    return Table(headers, rows, labels=2)


def _contribution(budget: Budget, row: Component) -> list[str]:
    return [numbers.figures(row.u), numbers.dof(row.dof), numbers.share(budget.share(row))]


def _extra_terms(budget: Budget) -> dict[str, float]:
    """The shares of the variance that belong to no single input."""
    terms = {say("covariances"): budget.covariance_share} if budget.correlations else {}
    if budget.order > 1 and budget.u:
        first = sum(map(budget.share, budget.components)) + budget.covariance_share
        terms[say("2nd order")] = 1 - first
    return terms


def totals(budget: Budget) -> Paragraph:
    """u_c, relative u, ν_eff, k and U on one line."""
    return Paragraph(
        f"u_c = {numbers.uncertainty(budget.u, budget.unit)} "
        f"({numbers.percent(budget.relative_u)}), "
        f"ν_eff = {numbers.dof(budget.dof)}, k = {number(budget.k, '.2f')}, "
        f"U = {numbers.uncertainty(budget.U, budget.unit)}"
    )


def combination(
    budget: Budget, *, inputs: bool = False, on_u: Sequence[str] = (), on_dof: Sequence[str] = ()
) -> list[Block]:
    """From the components to U, with the user's own numbers.

    With `inputs`, the law of propagation is spelt out. The remarks follow u_c and ν_eff.
    """
    sizes = [row.u for row in budget.components]
    extra = [share * budget.u * budget.u for share in _extra_terms(budget).values()]

    def root_of(*parts: float) -> float:
        squares = sum(part * part for part in parts[: len(sizes)])
        return math.sqrt(squares + sum(parts[len(sizes) :]))

    written = numbers.operands(root_of, *sizes, *extra)
    terms = " + ".join(f"{size}²" for size in written[: len(sizes)])
    for term in written[len(sizes) :]:
        terms += f" − {term[1:]}" if term.startswith("-") else f" + {term}"
    law = "Σ(c·u)²"
    if budget.correlations:
        law += " + 2ΣΣ c·c′·u·u′·r"
    if budget.order > 1:
        law += " + ΣΣ(½f_ij² + f_i·f_ijj)·u_i²·u_j²"
    root = f"√[{law}] = √({terms})" if inputs else f"√({terms})"
    if budget.correlations:
        freedom = phrase(
            "effective degrees of freedom ν_eff = 1/Σ(share²/ν) = {dof} (Welch-Satterthwaite; a "
            "share includes half of its covariance terms, and simultaneous readings count as one)"
        )
    else:
        freedom = phrase(
            "effective degrees of freedom ν_eff = u_c⁴/Σ(u⁴/ν) = {dof} (Welch-Satterthwaite)"
        )
    u_c, k = short(budget.u), number(budget.k, ".2f")
    digits = numbers.digits_before_rounding(budget.U)
    product = " × ".join(numbers.operands(operator.mul, budget.k, budget.u, digits=digits))
    U = f"{product} = {short(budget.U, digits)} ≈ {numbers.uncertainty(budget.U, budget.unit)}"
    p = numbers.probability(budget.p)
    lines = [
        say(
            "combined standard uncertainty {working}", working=f"u_c = {root} = {u_c} {budget.unit}"
        ),
        say("relative uncertainty: {relative}", relative=numbers.percent(budget.relative_u)),
        *on_u,
        say(freedom, dof=numbers.dof(budget.dof)),
        *on_dof,
        say("coverage factor k = {k} for p = {p} (Student's t)", k=k, p=p),
        say("expanded uncertainty {working}", working=f"U = k·u_c = {U}"),
    ]
    return [formula(line.rstrip()) for line in lines]


def conclusion(budget: Budget, names: Mapping[str, str]) -> list[Block]:
    """How a report on g ends: the table, its sum, and the result."""
    return [budget_table(budget, names), *combination(budget), standard_result(budget)]


def standard_result(budget: Budget) -> Paragraph:
    result = numbers.stated(budget.value, budget.u, budget.unit)
    return Paragraph(say("With its standard uncertainty, g = {result}.", result=result))


def largest_component(budget: Budget) -> str:
    return max(budget.components, key=lambda row: row.u).name


def contribution(row: Component, unit: str) -> str:
    """|c|·u(x), worked out."""
    factors = numbers.operands(operator.mul, abs(row.sensitivity or 0), row.u_input or 0)
    return f"|c|·u(x) = {' × '.join(factors)} = {short(row.u, 3, unit)}"


def z_working(symbol: str, result: Budget, reference: float, u: float) -> Paragraph:
    def z(value: float, reference: float, u_c: float, u: float) -> float:
        return (value - reference) / math.hypot(u_c, u)

    value, other, u_c, u_ref = numbers.operands(z, result.value, reference, result.u, u, digits=2)
    other = f"({other})" if reference < 0 else other
    return formula(
        f"z = ({symbol} − {symbol}_ref)/√(u_c² + u_ref²) = ({value} − {other})/√({u_c}² + {u_ref}²)"
        f" = {numbers.figures(z_score(result, reference, u))}"
    )
