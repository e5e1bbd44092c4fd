"""What the three lab commands share: their warnings, and the frame of their JSON."""

from phyg.gum import Budget
from phyg.report import numbers
from phyg.report.document import Paragraph
from phyg.report.language import phrase, say
from phyg.report.notices import TABLE_NOTICES

MOST_ROWS = 100  # of readings, in a report

NOTICES = {
    **TABLE_NOTICES,
    "constant_not_column": phrase(
        "{option} {number} is taken as that number for every point. For the column, write "
        '{option} "#{number}".'
    ),
    "no_scatter": phrase(
        "The readings are all equal, which does not make them exact. Give the division of the "
        "instrument with --division."
    ),
    "outlier": phrase(
        "Reading {number}, {value:.12g}, is improbably far from the others (Grubbs's test, 1 %). "
        "It is kept; check that it was written down correctly."
    ),
    "correlated_readings": phrase(
        "Each reading resembles the one before (r = {r:.2f}). If they are in the order in which "
        "they were taken, s/√n is too small: use --series."
    ),
    "chi2_large": phrase(
        "The points scatter more than their uncertainties allow (χ² = {chi2:.3g}, ν = {dof}). "
        "Look for a curve or a wrong point in the residuals; if there is none, use --rescale."
    ),
    "chi2_small": phrase(
        "The points scatter less than their uncertainties imply (χ² = {chi2:.3g}, ν = {dof}). "
        "These may be too large, or include an error that all points share."
    ),
    "exact_y": phrase("Y is taken as exact, because only X has an uncertainty. See --uy."),
    "perfect_line": phrase(
        "The points lie exactly on the line, which does not make it exact. Give their "
        "uncertainty with --uy."
    ),
    "extrapolated": phrase(
        "{x:.12g} lies outside the measured range, where the line may not hold."
    ),
    "unused_input": phrase("No formula uses the input {name}."),
    "equal_readings": phrase(
        "The readings of {name} are all equal, which does not make them exact. Give its division."
    ),
    "second_order": phrase(
        "Second-order terms change u({output}) from {u} to {u_second_order}. Include them with "
        "second_order = true, or use --monte-carlo."
    ),
    "nonlinear": phrase(
        "The formula of {output} is far from linear within the uncertainties, so its u cannot be "
        "trusted. Use --monte-carlo."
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
