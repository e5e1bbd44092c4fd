"""`Comparison`: a consensus that can show itself."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, cast

from phyg.gum import Budget, Quantity
from phyg.gum.budget import interval_text
from phyg.gum.consensus import WeightedMean
from phyg.gum.quantity import quantity_of
from phyg.keywords import checks_keywords
from phyg.methods.consensus import figure, spreadsheet, words, working
from phyg.methods.consensus.model import Consensus, Round, Standing
from phyg.methods.core.catalogue import glossary
from phyg.methods.core.words import reference_data
from phyg.options import Glossary
from phyg.report.audiences import Report
from phyg.report.cautions import worded
from phyg.report.data import budget_data, plain
from phyg.report.document import Source, View
from phyg.report.language import addressing, explain, say, speaking
from phyg.report.shown import Shown
from phyg.saving import check_suffix, write_whole
from phyg.version import __version__

if TYPE_CHECKING:
    import pandas as pd

COMPARISON_FORMAT = "phyg.comparison/1"


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Consensus, Shown):
    """Results side by side, and their consensus.

    Attributes
    ----------
    g, agrees
        As for a `Result`.
    consensus
        Its `gum.Budget`. `consensus.value` ± `consensus.U` is the interval for g.
    between_s, within_s, refused
        As in the JSON. `to_dict` has the rest.
    """

    @classmethod
    def of(cls, consensus: Consensus, options: Mapping[str, object]) -> Self:
        """Internal: wrap what the method returned."""
        return cls(**vars(replace(consensus, options=options)))

    @cached_property
    def g(self) -> Quantity:
        """The consensus with its standard uncertainty, to calculate with."""
        return quantity_of(words.budget_of(self))

    @property
    def agrees(self) -> bool | None:
        """Whether the consensus agrees with local g. None if no place was given."""
        return self.reference.agrees(words.budget_of(self)) if self.reference else None

    def to_dict(self) -> dict[str, Any]:
        """Returns what `--json` prints, as a dictionary."""
        consensus, naive = self.consensus, self.by_u_a
        data = {
            "format": COMPARISON_FORMAT,
            "phyg": __version__,
            "unit": "m/s^2",
            "results": [self._result_data(standing) for standing in self.standings],
            "consensus": consensus and budget_data(consensus),
            "between_s": self.between_s,
            "within_s": self.within_s,
            "within_u_a": self.within_u_a,
            "tau": self.by_full and self.by_full.tau,
            "agreement": {"basic": _agreement(self.by_basic), "full": _agreement(self.by_full)},
            "weighted_by_u_a": naive and {"value": naive.value, "u": naive.u},
            "without_outliers": self.without_outliers and budget_data(self.without_outliers),
            "reference": consensus and reference_data(self.reference, consensus),
            "refused": [
                {
                    "name": refusal.name,
                    "code": refusal.error.code,
                    "message": explain(refusal.error),
                }
                for refusal in self.refused
            ],
            "warnings": self.warnings,
            "options": self.options,
            "rounds": [self._round_data(one) for one in self.rounds],
        }
        return cast("dict[str, Any]", plain(data))

    def _round_data(self, one: Round) -> dict[str, Any]:
        own = Comparison.of(one.outcome, self.options).to_dict()
        keys = ("consensus", "reference", "results", "refused", "warnings")
        return {"round": one.number, "method": one.method, **{key: own[key] for key in keys}}

    def _result_data(self, standing: Standing) -> dict[str, Any]:
        """The result's own JSON, at this comparison's coverage and beside its reference."""
        entry = standing.entry

        def expanded(key: str, budget: Budget | None) -> dict[str, Any] | None:
            if budget is None:
                return None
            return {**entry.data[key], "k": budget.k, "p": budget.p, "U": budget.U}

        return {
            **entry.data,
            "name": entry.name,
            "basic": expanded("basic", entry.basic),
            "full": expanded("full", entry.full),
            "reference": reference_data(self.reference, entry.full, entry.basic),
            "weight": standing.weight,
            "score": standing.score,
            "outlier": standing.outlier,
            "copy_of": standing.copy_of,
            "set_aside": standing.set_aside,
            "ruling": entry.ruling,
            "in_class": entry.in_class,
            "simulated": entry.simulated,
        }

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns a pandas DataFrame with a row for each result, in m/s²."""
        import pandas as pd

        rows = [spreadsheet.row_of(standing) for standing in self.standings]
        columns = [*spreadsheet.COLUMNS, *spreadsheet.own_columns(self.standings)]
        return pd.DataFrame(rows, columns=columns)

    @checks_keywords
    def table(self, path: str | PathLike[str], *, lang: str = "en") -> None:
        """Write the table for a spreadsheet: .csv or .xlsx.

        Returns nothing. Raises `UsageError` for another ending, and `InputError` if the file cannot
        be written.

        >>> phyg.compare("data/simulated-class").table("class.xlsx")
        """
        with speaking(lang), addressing(Report(glossary())):
            file_format = check_suffix(Path(path), spreadsheet.SUFFIXES)
            write_whole({Path(path): spreadsheet.render(self, file_format)})

    def _glossary(self) -> Glossary:
        return glossary()

    def _view(self) -> View:
        entries = [standing.entry for standing in self.standings]
        return View(
            title=say("g from many phones"),
            summary=lambda: words.summary(self),
            details=lambda: working.details(self),
            data=self.to_dict,
            by_hand=figure.by_hand(self),
            sources=[Source(entry.name, entry.sha256, entry.phone) for entry in entries],
            options=self.options,
            warnings=worded(self.notices, words.NOTICES),
        )

    def __repr__(self) -> str:
        g = interval_text(self.consensus) if self.consensus else None
        return f"<Comparison of {len(self.standings)} results: g = {g}>"


def _agreement(mean: WeightedMean | None) -> dict[str, float] | None:
    if mean is None or not mean.dof:
        return None
    return {"chi2": mean.chi2, "dof": mean.dof, "birge": mean.birge, "p_value": mean.p_value}
