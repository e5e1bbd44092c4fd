"""What the three lab commands share: their warnings, and the frame of their JSON."""

from collections.abc import Sequence

import numpy as np

from phyg.digits import place_of
from phyg.gum import Budget
from phyg.lab.typeset import equation
from phyg.lab.variable import Variable
from phyg.report import numbers
from phyg.report.document import Block, Paragraph, Table
from phyg.report.language import say
from phyg.report.notices import TABLE_NOTICES
from phyg.report.numbers import Cells
from phyg.sentences import phrase

MOST_ROWS = 100  # of readings, in a report
_COMPUTED_DIGITS = 5  # of a computed column's largest number: one more than most readings have

NOTICES = {
    **TABLE_NOTICES,
    "series_not_converted": phrase(
        "The Series is named {name}, but its numbers are taken in {unit}, as they are. To convert "
        "them, give the DataFrame and {option.column}."
    ),
    "constant_not_column": phrase(
        "{option} {number} is taken as that number for every point. For the column, write "
        '{option} "#{number}".'
    ),
    "u_carried": phrase(
        "{u} is taken as the uncertainty of {of}, and is propagated through {formula}."
    ),
    "u_of_formula": phrase(
        "{option} is taken as the uncertainty of {formula} itself. To propagate a column's "
        "uncertainty through the formula, give it with that column's unit, or write its cells as "
        "2.1 ± 0.1."
    ),
    "pure_number": phrase("{part} is calculated from the number in {unit}, without its unit."),
    "radians_assumed": phrase(
        "{part} is calculated in radians. If the column is in degrees, write (deg) in its header."
    ),
    "angle_in_radians": phrase(
        "{name} has no unit, so {part} takes it in radians. If it is in degrees, write deg after "
        "its value."
    ),
    "natural_logarithm": phrase("log is the natural logarithm. For base 10, write log10."),
    "comma_in_input": phrase(
        "The comma in {name} = {text} is taken as a decimal mark. If it marks thousands, leave it "
        "out."
    ),
    "blank_in_input": phrase(
        "{name} = {text} is taken as two readings. If it is one number, remove the space."
    ),
    "celsius_in_formula": phrase(
        "{part} is calculated in °C, not from absolute zero. For kelvins, add 273.15 in the "
        "formula."
    ),
    "temperature_converted": phrase(
        "The readings are converted from {old} to {new} as temperatures, not as differences."
    ),
    "turns_converted": phrase(
        "{old} is converted to {new} with 1 Hz = 1 turn per second = 2π rad/s = 60 rpm."
    ),
    "turns_ambiguous": phrase(
        "A turn is 2π rad, and {unit} does not say whether turns or radians are counted. Here rpm "
        "is treated as an angular speed in rad/s, and Hz as 1/s. Check the factor 2π, or convert "
        "in a separate step."
    ),
    "results_disagree": phrase(
        "The results differ by more than their uncertainties allow (χ² = {chi2:.3g}, ν = {dof}), "
        "so the u of their weighted mean is too small. Look for a mistake in one of them."
    ),
    "curved": phrase(
        "The residuals follow a curve (a term in X² is {t:.1f} times its uncertainty), so a line "
        "does not describe the points. Try a formula that straightens them, as in {option.y:T^2}."
    ),
    "mean_of_rows": phrase(
        "{output} is calculated from the means of readings that vary together. If it is calculated "
        "row by row, its mean is {mean} (GUM 4.1.4). If each row is a separate measurement, report "
        "that mean. In a model file, per_row = true does so."
    ),
    "no_scatter": phrase(
        "The readings are all equal, but that does not mean that they are exact. Give the division "
        "of the instrument with {option.division}."
    ),
    "outlier": phrase(
        "Reading {number}, {value:.12g}, is unusually far from the others (Grubbs's test, 1 %). It "
        "is kept; check that it was written down correctly."
    ),
    "correlated_readings": phrase(
        "Each reading is correlated with the one before (r = {r:.2f}). If they are in the order in "
        "which they were taken, s/√n is too small: use {option.series}."
    ),
    "chi2_large": phrase(
        "The points scatter more than their uncertainties allow (χ² = {chi2:.3g}, ν = {dof}). "
        "Look for a curve or a wrong point in the residuals; if there is none, use "
        "{option.rescale}."
    ),
    "chi2_small": phrase(
        "The points scatter less than their uncertainties imply (χ² = {chi2:.3g}, ν = {dof}). The "
        "uncertainties may be too large, or include an error that all points share."
    ),
    "exact_y": phrase("Y is taken as exact, because only X has an uncertainty. See {option.uy}."),
    "perfect_line": phrase(
        "The points lie exactly on the line, but that does not mean that the line is exact. Give "
        "their uncertainty with {option.uy}."
    ),
    "extrapolated": phrase(
        "{x:.12g} lies outside the measured range, where the line may not be valid."
    ),
    "unused_input": phrase("No formula uses the input {name}."),
    "equal_readings": phrase(
        "The readings of {name} are all equal, but that does not mean that they are exact. Give "
        "the instrument's division."
    ),
    "second_order": phrase(
        "Second-order terms change u({output}) from {u} to {u_second_order}. Use "
        "{option.monte_carlo}, or write second_order = true in a model file."
    ),
    "nonlinear": phrase(
        "The formula of {output} is far from linear within the uncertainties, so its u cannot be "
        "trusted. Use {option.monte_carlo}."
    ),
    "correlated_dof": phrase(
        "ν_eff of {output} is approximate: the GUM has no formula for correlated inputs with "
        "finite degrees of freedom."
    ),
    "no_variance": phrase(
        "With ν = {dof:.3g}, the t distribution of {name} has no standard deviation. Use the Monte "
        "Carlo interval of {output}, not its mean or u."
    ),
    "undefined_trials": phrase(
        "Monte Carlo trials left out because {output} has no real value in them: {count}."
    ),
}


def standard(symbol: str, budget: Budget) -> Paragraph:
    """The result with its standard uncertainty."""
    stated = numbers.stated(budget.value, budget.u, budget.unit)
    text = say("{symbol} = {result}, standard uncertainty", symbol=symbol, result=stated)
    return Paragraph(text if budget.u else f"{symbol} = {stated}", "result")


def definition(symbol: str, x: Variable) -> list[Block]:
    """The formula of a computed column."""
    if x.formula is None:
        return []

    lead = say("Calculated for each row, in the units of the table:")
    return [
        Paragraph(lead),
        Paragraph(f"{symbol} = {x.name}", "formula", equation(symbol, x.formula)),
    ]


def variable_column(header: str, x: Variable) -> Cells:
    """Readings keep the digits that were typed."""
    place = x.place
    if place is None:
        place = numbers.place_for(float(np.abs(x.values).max()), _COMPUTED_DIGITS)
    return numbers.column(header, x.unit, x.values, place)


def uncertainty_column(header: str, x: Variable) -> Cells:
    assert x.u is not None
    smallest = min((u for u in x.u.tolist() if u), default=0.0)
    place = max(numbers.place_for(smallest, 2), min(map(place_of, x.u.tolist())))
    return numbers.column(header, x.unit, x.u, place)


def operand_columns(*variables: Variable) -> list[Cells]:
    """The readings behind the computed columns, unless they are shown anyway."""
    shown = {x.name for x in variables}
    operands = {one.name: one for x in variables for one in x.operands if one.name not in shown}
    return [variable_column(name, one) for name, one in operands.items()]


def numbered_table(columns: Sequence[Cells]) -> Table:
    rows = zip(*(cells for _, cells in columns), strict=True)
    headers = ["i", *(header for header, _ in columns)]
    return Table(headers, [[str(i), *row] for i, row in enumerate(rows, start=1)])
