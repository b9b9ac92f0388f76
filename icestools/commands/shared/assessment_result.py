"""The tables that the result of every assessment by age has."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.assessment.retrospective import QUANTITIES
from icestools.commands.result import Result
from icestools.report.assessment_facts import AssessmentFacts
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_SUMMARY = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")


class AssessmentResult(Result):
    """An assessed stock. It is an input for a forecast and the other commands."""

    @cached_property
    def _facts(self) -> AssessmentFacts:
        return from_plain(AssessmentFacts, self.about)

    @property
    def summary(self) -> "pd.DataFrame":
        """By year: recruitment (thousands), ssb, tsb, catch, any landings and discards (tonnes), and Fbar as f."""
        return by_quantity(self.figures, _SUMMARY, year=self._facts.years)

    @property
    def n(self) -> "pd.DataFrame":
        """Stock numbers on 1 January (thousands), year x age. The last row holds the survivors, and no recruits."""
        years = self._facts.years
        return by_last_label(self.figures, "n", year=range(years.start, years.stop + 1), age=self._facts.ages)

    @property
    def f(self) -> "pd.DataFrame":
        """Fishing mortality (per year), year x age."""
        return by_last_label(self.figures, "f", year=self._facts.years, age=self._facts.ages)

    @property
    def retrospective(self) -> "pd.DataFrame":
        """By (peel, year): recruitment (thousands), ssb (tonnes) and Fbar as f. Peel k lacks the last k years."""
        peels = self._facts.peels or ()
        table = by_quantity(self.figures, QUANTITIES, scenario=peels, year=self._facts.years)
        numbers = {scenario: number for number, scenario in enumerate(peels, 1)}
        return table.rename(index=numbers, level="scenario").rename_axis(index={"scenario": "peel"})

    @property
    def mohn_rho(self) -> "pd.Series[float]":
        """Mohn's rho of recruitment, ssb and f, as a proportion. It is empty without a retrospective."""
        import pandas as pd

        quantities = QUANTITIES if self._facts.peels else ()
        rho = [self.figures.value(quantity, statistic="mohn_rho") for quantity in quantities]
        return pd.Series(rho, index=pd.Index(quantities, name="quantity"), name="mohn_rho", dtype=float)
