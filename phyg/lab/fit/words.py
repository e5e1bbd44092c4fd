"""The view of a fitted line."""

import math
from typing import Any

from phyg.gum import Budget
from phyg.lab.fit.model import Line
from phyg.lab.variable import Variable
from phyg.lab.words import (
    MOST_ROWS,
    definition,
    numbered_table,
    operand_columns,
    standard,
    uncertainty_column,
    variable_column,
)
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.data import budget_data
from phyg.report.document import GAP, Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.report.numbers import as_typed, beside, short
from phyg.sentences import phrase

_METHODS = {
    "ordinary": phrase("Ordinary least squares on {n} points; u comes from their scatter."),
    "weighted": phrase("Weighted least squares on {n} points, with the uncertainties of Y."),
    "both": phrase("Weighted least squares on {n} points, with the uncertainties of X and Y."),
}


def relation(line: Line) -> str:
    """With the user's names, unless they would be mistaken for p or q."""
    x, y, q = line.x.name, line.y.name, "" if line.origin else " + q"
    if {x, y} & {"p", "q"} or not x.isalnum():
        return f"Y = p·X{q}; X = {x}; Y = {y}"
    return f"{y} = p·{x}{q}"


def summary(line: Line) -> list[Block]:
    fit, p, q = line.fit, line.slope, line.intercept
    method = say(_METHODS[fit.method], n=line.x.values.size)
    sizes = {"p": p} if line.origin else {"p": p, "q": q}
    expanded = say(
        "With {p} coverage (k = {k:.2f}, ν = {dof}): {sizes}",
        p=numbers.probability(p.p),
        k=p.k,
        dof=numbers.dof(p.dof),
        sizes="; ".join(
            f"U({name}) = {numbers.uncertainty(b.U, b.unit)}" for name, b in sizes.items()
        ),
    )
    correlation = "" if line.origin else f"r(p, q) = {_near_one(fit.correlation)}; "
    rescaled = say("u(p) and u(q) are multiplied by √(χ²/ν), to match the scatter.")
    return [
        Paragraph(relation(line)),
        standard(say("slope p"), p),
        *([] if line.origin else [standard(say("intercept q"), q)]),
        Paragraph(expanded),
        *(standard(f"{line.y.name}({as_typed(x)})", y) for x, y in line.predictions),
        GAP,
        Paragraph(method),
        *([Paragraph(rescaled)] if line.rescaled else []),
        Paragraph(correlation + _goodness(line)),
    ]


def _near_one(r: float) -> str:
    """With enough decimals to show how far it is from ±1."""
    decimals = max(3, min(10, 1 - math.floor(math.log10(1 - abs(r))))) if abs(r) < 1 else 3
    return number(r, f"z.{decimals}f")


def _goodness(line: Line) -> str:
    fit = line.fit
    if fit.chi2 is None:
        text = say("s of the residuals = {s}", s=short(fit.s, 2, line.y.unit))
        return text if math.isnan(fit.r_squared) else f"{text}; R² = {_near_one(fit.r_squared)}"
    if fit.p_value is None:
        return say("two points are too few to test the line")
    return say(
        "χ² = {chi2} for ν = {dof}; chance of a larger χ²: {chance} %",
        chi2=short(fit.chi2),
        dof=fit.dof,
        chance=short(100 * fit.p_value, 2) if fit.p_value > 1e-6 else "< " + number(1e-4, ".4f"),
    )


def details(line: Line) -> list[Block]:
    return [
        *summary(line),
        *definition("X", line.x),
        *definition("Y", line.y),
        *(_points(line) if line.x.values.size <= MOST_ROWS else []),
        Heading(say("Working")),
        Paragraph(
            say(
                "The errors of the points are taken as independent, and no correction is applied. "
                "An error that all points share, such as a wrong zero or scale, is not in u(p) "
                "and u(q)."
            )
        ),
        *(_working_through_origin(line) if line.origin else _working(line)),
        *(_predictions(line) if line.predictions else []),
    ]


def _points(line: Line) -> list[Block]:
    fit = line.fit
    columns = operand_columns(line.x, line.y)
    for symbol, variable in (("X", line.x), ("Y", line.y)):
        columns.append(variable_column(f"{symbol} = {variable.name}", variable))
        if variable.u is not None:
            columns.append(uncertainty_column(f"u({symbol})", variable))
    scale = fit.s if fit.u_residuals is None else float(fit.u_residuals.min())
    header = "d = Y − pX" if line.origin else "d = Y − pX − q"
    columns.append(numbers.column(header, line.y.unit, fit.residuals, numbers.place_for(scale, 3)))
    return [Heading(say("Points")), numbered_table(columns)]


def _digits(line: Line) -> int:
    """For the sums: enough to give p and q to the third digit of their uncertainties."""
    sizes = (abs(line.slope.value * line.sums.x), abs(line.sums.y))
    ratios = [1 / line.slope.relative_u if line.slope.u else 1]
    ratios += [size / line.intercept.u for size in sizes if line.intercept.u]
    return min(15, max(6, math.ceil(math.log10(max(1, *ratios))) + 5))


def _working_through_origin(line: Line) -> list[Block]:
    fit, p, sums = line.fit, line.slope, line.sums
    w, scale = "" if fit.chi2 is None else "w", "√(χ²/ν)·" if line.rescaled else ""
    xx, xy = (short(total, _digits(line)) for total in (sums.xx, sums.xy))
    lines = [f"p = Σ{w}XY/Σ{w}X² = {xy}/{xx} = {beside(p.value, p.u, 3)} {p.unit}".rstrip()]
    if fit.chi2 is None:
        lines.append(f"s = √[Σd²/(n − 1)] = {short(fit.s, 3, line.y.unit)}; ν = n − 1 = {fit.dof}")
        lines.append(f"u(p) = s/√ΣX² = {short(p.u, 3, p.unit)}")
    else:
        lines.insert(0, f"w = {'1/[u(Y)² + p²·u(X)²]' if fit.method == 'both' else '1/u(Y)²'}")
        lines.append(f"χ² = Σw·d² = {short(fit.chi2)}; ν = n − 1 = {fit.dof}")
        lines.append(f"u(p) = {scale}√(1/ΣwX²) = {short(p.u, 3, p.unit)}")
    return [*map(formula, lines)]


def _working(line: Line) -> list[Block]:
    fit, p, q = line.fit, line.slope, line.intercept
    sums = line.sums
    W, x, y, Sxx, Sxy = (short(total, _digits(line)) for total in sums)
    slope, intercept = (f"{beside(b.value, b.u, 3)} {b.unit}".rstrip() for b in (p, q))
    u_p, u_q = short(p.u, 3, p.unit), short(q.u, 3, q.unit)
    if fit.chi2 is None:
        lines = [
            f"X̄ = ΣX/n = {x}; Ȳ = ΣY/n = {y}",
            f"Sxx = Σ(X − X̄)² = {Sxx}; Sxy = Σ(X − X̄)(Y − Ȳ) = {Sxy}",
            f"p = Sxy/Sxx = {slope}; q = Ȳ − p·X̄ = {intercept}",
            f"s = √[Σd²/(n − 2)] = {short(fit.s, 3, line.y.unit)}; ν = n − 2 = {fit.dof}",
            f"u(p) = s/√Sxx = {u_p}; u(q) = s·√(1/n + X̄²/Sxx) = {u_q}",
            f"r(p, q) = −X̄·u(p)/u(q) = {_near_one(fit.correlation)}",
        ]
        return [*map(formula, lines)]
    both, scale = fit.method == "both", "√(χ²/ν)·" if line.rescaled else ""
    lines = [
        f"w = {'1/[u(Y)² + p²·u(X)²]' if both else '1/u(Y)²'}; Σw = {W}",
        f"X̄ = ΣwX/Σw = {x}; Ȳ = ΣwY/Σw = {y}",
        f"Sxx = Σw(X − X̄)² = {Sxx}; Sxy = Σw(X − X̄)(Y − Ȳ) = {Sxy}",
        f"p = Sxy/Sxx = {slope}; q = Ȳ − p·X̄ = {intercept}",
        f"χ² = Σw·d² = {short(fit.chi2)}; ν = n − 2 = {fit.dof}",
        f"u(p) = {scale}√(1/Sxx) = {u_p}; u(q) = {scale}√(1/Σw + X̄²/Sxx) = {u_q}",
        f"r(p, q) = −X̄·u(p)/u(q) = {_near_one(fit.correlation)}",
    ]
    adjusted = say(
        "The weights depend on p, so the p that gives the smallest χ² is found numerically. In the "
        "sums below, each point is first moved to its most probable place on the line (York et al. "
        "2004)."
    )
    return [*([Paragraph(adjusted)] if both else []), *map(formula, lines)]


def _predictions(line: Line) -> list[Block]:
    unit = line.y.unit
    headers = [with_unit("X", line.x.unit), *(with_unit(name, unit) for name in ("Y", "u", "U"))]
    rows = [
        [as_typed(x), beside(y.value, y.u), short(y.u, 2), short(y.U, 2)]
        for x, y in line.predictions
    ]
    meaning = say("This is the uncertainty of the line. One new reading would scatter about it.")
    return [
        Heading(say("Predictions")),
        formula(
            "u(Y) = |X|·u(p)" if line.origin else "u(Y)² = X²·u(p)² + u(q)² + 2X·r(p, q)·u(p)·u(q)"
        ),
        Table(headers, rows, labels=0),
        Paragraph(meaning),
    ]


def data(line: Line) -> dict[str, Any]:
    def quantity(budget: Budget) -> dict[str, Any]:
        keys = budget_data(budget) | {"unit": budget.unit}
        return {key: value for key, value in keys.items() if key != "components"}

    def variable(x: Variable) -> dict[str, str]:
        return {"name": x.name, "unit": x.unit}

    fit = line.fit
    return {
        "method": fit.method,
        "x": variable(line.x),
        "y": variable(line.y),
        "n": line.x.values.size,
        "slope": quantity(line.slope),
        "origin": line.origin,
        "intercept": None if line.origin else quantity(line.intercept),
        "correlation": None if line.origin else fit.correlation,
        "dof": fit.dof,
        "chi2": fit.chi2,
        "p_value": fit.p_value,
        "rescaled": line.rescaled,
        "s": fit.s,
        "r_squared": fit.r_squared,
        "residuals": fit.residuals,
        "predictions": [{"x": x, **quantity(y)} for x, y in line.predictions],
    }
