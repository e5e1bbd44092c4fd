"""The working of the textbook's answer, as far as it is the same for a pendulum and a drop."""

import math
from collections.abc import Sequence

from phyg.gum import Budget
from phyg.methods.core.measurement import UNIT
from phyg.methods.trials.textbook import Series, Straight, Textbook
from phyg.report import numbers
from phyg.report.budgets import standard_result
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

COMPONENTS = {"resolution": phrase("resolution"), "slope": phrase("slope")}

_SIDE_BY_SIDE = 6  # repeats in a row of the table
_MOST_ROWS = 15  # the data must leave room on their page
_MOST_IN_A_LIST = 60


def six(value: float) -> str:
    """Enough digits to carry a calculation."""
    return number(value, ".6g")


def as_read(values: Sequence[float]) -> list[str]:
    """With the same number of decimals, and no more than a calculation needs."""
    places = next((n for n in range(5) if all(abs(round(x, n) - x) < 1e-9 for x in values)), 5)
    return [number(value, f".{places}f") for value in values]


def columns(headers: Sequence[str], *values: Sequence[float]) -> list[Block]:
    """A table of numbers, in which each column has one number of decimals."""
    rows = [list(row) for row in zip(*map(as_read, values), strict=True)]
    return shortened(Table(headers, rows, labels=0))


def shortened(table: Table) -> list[Block]:
    """A long table keeps its two ends."""
    if len(table.rows) <= _MOST_ROWS:
        return [table]
    half = _MOST_ROWS // 2
    rows = [*table.rows[:half], ["…"] * len(table.headers), *table.rows[-half:]]
    note = say("The table has {count} rows, and all were used.", count=len(table.rows))
    return [Table(table.headers, rows, table.labels), Paragraph(note, "note")]


def times_taken(series: Sequence[Series], distance: str) -> list[Block]:
    """A row for each distance, with its repeats side by side."""
    distances = as_read([one.distance for one in series])
    written = iter(as_read([time for one in series for time in one.times]))
    times = [[next(written) for _ in one.times] for one in series]
    most = max(map(len, times))
    if len(series) == 1 and most > _SIDE_BY_SIDE:
        listed = _listed(times[0], _MOST_IN_A_LIST)
        return [Paragraph(f"{distance} = {distances[0]} m. t (s): {listed}")]
    if most > _SIDE_BY_SIDE:
        rows = [[d, _listed(t, 2 * _SIDE_BY_SIDE)] for d, t in zip(distances, times, strict=True)]
        return shortened(Table([f"{distance} (m)", "t (s)"], rows, labels=2))
    headers = [f"t{'₁₂₃₄₅₆'[i] * (most > 1)} (s)" for i in range(most)]
    rows = [[d, *t, *[""] * (most - len(t))] for d, t in zip(distances, times, strict=True)]
    return shortened(Table([f"{distance} (m)", *headers], rows, labels=0))


def _listed(texts: Sequence[str], most: int) -> str:
    return "; ".join([*texts[:most], "…"] if len(texts) > most else texts)


def mean_time(one: Series, time: str = "t") -> list[Block]:
    """From the repeats at one distance to their mean and its u."""
    errors, n = one.time_errors, len(one.times)
    blocks: list[Block] = []
    if "scatter" in errors:
        s = numbers.figures(one.s, 3)
        lead = say(
            "The mean of the {n} times is {time} = {mean} s, and their experimental standard "
            "deviation is s = {s} s.",
            n=n,
            time=time,
            mean=six(one.mean),
            s=s,
        )
        u = numbers.figures(errors["scatter"].u, 3)
        blocks += [Paragraph(lead), formula(f"u_A = s/√n = {s}/√{n} = {u} s")]
    else:
        blocks.append(formula(f"{time} = {six(one.mean)} s"))
    if one.step:
        u = numbers.figures(errors["resolution"].u, 3)
        working = f"u_B = δ/√12 = {number(one.step, '.3g')}/√12 = {u} s"
        blocks.append(formula(say("resolution of the timer: {working}", working=working)))
    parts = [f"{numbers.figures(error.u, 3)}²" for error in errors.values()]
    root = f"√({' + '.join(parts)}) = " if len(parts) > 1 else ""
    return [*blocks, formula(f"u({time}) = {root}{numbers.figures(one.u_mean, 3)} s")]


def propagation(one: Series, answer: Budget, distance: str, time: str = "t") -> list[Block]:
    """From the distance's u and the time's to the result."""
    u_distance, u_time = (numbers.figures(u, 3) for u in (one.u_distance, one.u_mean))
    own = say("as given: {working}", working=f"u({distance}) = {u_distance} m")
    if one.distance_u is None:
        working = f"u({distance}) = δ/√12 = {number(one.distance_step, 'g')}/√12 = {u_distance} m"
        own = say("resolution of the tape measure: {working}", working=working)
    law = f"u = g·√((u({distance})/{distance})² + (2u({time})/{time})²)"
    terms = f"({u_distance}/{six(one.distance)})² + (2 × {u_time}/{six(one.mean)})²"
    total = f"{number(answer.value, '.4g')} × √({terms}) = {numbers.figures(answer.u)} {UNIT}"
    return [formula(own), formula(f"{law} = {total}"), standard_result(answer)]


def line_sums(line: Straight, x: str, y: str, unit: str) -> list[Block]:
    """The slope p of y = p·x + q, and its u. `x` and `y` are the symbols of the two."""
    p, n = f"{six(line.slope.value)} {unit}", len(line.x)
    u = f"{numbers.figures(line.slope.u, 3)} {unit}"
    if n == 2:
        rise, run = (f"({six(each[1])} − {six(each[0])})" for each in (line.y, line.x))
        lead = say(
            "Two points leave no residuals. So u(p) follows from each point's s/√n and "
            "resolutions, by the law of propagation."
        )
        return [formula(f"p = {rise}/{run} = {p}"), Paragraph(lead), formula(f"u(p) = {u}")]
    middle = sum(line.x) / n
    spread = math.fsum((each - middle) ** 2 for each in line.x)
    lead = say(
        "The least-squares line through the {n} points is y = p·x + q, with x = {x} and y = {y}. "
        "Δx and Δy are the differences from the means, and s is the standard deviation of the "
        "residuals.",
        n=n,
        x=x,
        y=y,
    )
    s = numbers.figures(line.s, 3)
    return [
        Paragraph(lead),
        formula(f"p = ΣΔx·Δy/ΣΔx² = {six(line.slope.value * spread)}/{six(spread)} = {p}"),
        formula(f"q = {number(line.intercept, '.4g')}, s = √(Σ(y − p·x − q)²/({n} − 2)) = {s}"),
        formula(f"u(p) = s/√ΣΔx² = {s}/√{six(spread)} = {u}"),
    ]


def from_the_slope(line: Straight, answer: Budget, law: str) -> list[Block]:
    """`law` gives g, with `{p}` in the place of the slope."""
    p, g = six(line.slope.value), number(answer.value, ".4f")
    total = f"{g} × {numbers.figures(line.slope.u, 3)}/{p} = {numbers.figures(answer.u)} {UNIT}"
    return [
        formula(f"g = {law.format(p='p')} = {law.format(p=p)} = {g} {UNIT}"),
        formula(f"u = g·u(p)/p = {total}"),
        standard_result(answer),
    ]


def no_answer(textbook: Textbook) -> list[Block]:
    text = say(
        "The {count} distances are too close together to give a line with a positive slope, so the "
        "textbook's answer cannot be calculated.",
        count=len(textbook.series),
    )
    return [Paragraph(text)]
