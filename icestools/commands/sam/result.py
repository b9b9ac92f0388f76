"""What `icestools.sam` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.assessment.retrospective import QUANTITIES
from icestools.commands.sam.description import SamDescription
from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_SERIES = ("recruitment", "ssb", "tsb", "catch", "f")
# Statistics, by the name of their column.
_PARAMETER_COLUMNS = {"estimate": None, "se": "se", "natural": "natural", "low": "low", "high": "high"}


class SamResult(AssessmentResult):
    """A stock assessed by the state-space model SAM, with its diagnostics. It is an input for the other commands."""

    @cached_property
    def _description(self) -> SamDescription:
        return from_plain(SamDescription, self.about)

    @property
    def summary(self) -> "pd.DataFrame":
        """By year: recruitment (thousands), ssb, tsb, the estimated catch (tonnes), and Fbar as f.

        Each has its 95% limits beside it, as in ssb_low and ssb_high.
        """
        import pandas as pd

        years = self._facts.years
        columns = {
            f"{quantity}_{limit}" if limit else quantity: self.figures.array(quantity, statistic=limit, year=years)
            for quantity in _SERIES
            for limit in (None, "low", "high")
        }
        return pd.DataFrame(columns, index=pd.Index(list(years), name="year"))

    @property
    def n(self) -> "pd.DataFrame":
        """Stock numbers on 1 January (thousands), year x age."""
        return by_last_label(self.figures, "n", year=self._facts.years, age=self._facts.ages)

    @property
    def parameters(self) -> "pd.DataFrame":
        """By SAM's name: its meaning and scope, the estimate with its se, and the natural value with 95% limits."""
        import pandas as pd

        facts = self._description.parameters
        names = [each.name for each in facts]
        figures = {
            column: self.figures.array("parameter", name=names, statistic=statistic)
            for column, statistic in _PARAMETER_COLUMNS.items()
        }
        columns = {
            "meaning": [each.meaning for each in facts],
            "scope": [each.scope for each in facts],
            **figures,
            "at_bound": [each.at_bound for each in facts],
        }
        return pd.DataFrame(columns, index=pd.Index(names, name="parameter"))

    @property
    def residuals(self) -> "pd.DataFrame":
        """A row for each observation: fleet, year, age, observed, predicted, and log_residual, the log of their ratio.

        one_step_ahead is there only if the run had `residuals=True`. A biomass index has no age.
        """
        import numpy as np
        import pandas as pd

        tables = []
        for fleet in self._description.fleets:
            ages = fleet.ages or [None]
            table = by_quantity(
                self.figures, ("observed", "predicted", "residual"), name=[fleet.name], year=fleet.years, age=ages
            )
            tables.append(table.dropna(subset="observed").reset_index().astype({"age": "Int64"}))
        rows = pd.concat(tables, ignore_index=True).rename(columns={"name": "fleet", "residual": "one_step_ahead"})
        return rows.assign(log_residual=np.log(rows["observed"] / rows["predicted"]))

    @property
    def leave_out(self) -> "pd.DataFrame":
        """By (the survey left out, year): recruitment (thousands), ssb (tonnes) and Fbar as f. Empty if not run."""
        left_out = self._description.left_out
        table = by_quantity(self.figures, QUANTITIES, scenario=list(left_out), year=self._facts.years)
        return table.rename(index=dict(left_out), level="scenario").rename_axis(index={"scenario": "without"})

    @property
    def converged(self) -> bool:
        """Whether the optimiser reached a minimum."""
        return bool(self.figures.value("converged"))

    @property
    def objective(self) -> float:
        """Minus the log likelihood at the estimates."""
        return self.figures.value("objective")

    @property
    def aic(self) -> float:
        """Twice the sum of the objective and the number of parameters. It compares fits to the same observations."""
        return self.figures.value("aic")
