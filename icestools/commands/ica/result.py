"""What `icestools.ica` returns."""

import io
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.assessment.ica.result import STOCK_RECRUIT
from icestools.commands.ica.description import CATCH, COVARIANCE_FILE, IcaDescription
from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.runs.figures import Labels
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_COMPARED = ("observed", "predicted", "residual")
# Statistics, by the name of their column.
_ESTIMATE_COLUMNS = {"estimate": None, "log_se": "log_se", "low": "low", "high": "high"}


class IcaResult(AssessmentResult):
    """A stock assessed by Integrated Catch at Age, with its diagnostics. It is an input for the other commands.

    All standard errors and limits are lower bounds: they take the weights, M, `terminal_s` and the VPA years as known.
    """

    @cached_property
    def _description(self) -> IcaDescription:
        return from_plain(IcaDescription, self.about)

    def _estimates(self, quantity: str, **labels: Labels) -> "pd.DataFrame":
        import pandas as pd

        columns = {
            column: by_quantity(self.figures, [quantity], statistic=statistic, **labels)[quantity]
            for column, statistic in _ESTIMATE_COLUMNS.items()
        }
        return pd.DataFrame(columns).reindex(columns["estimate"].index)

    @property
    def summary(self) -> "pd.DataFrame":
        """By year: recruitment (thousands), ssb, tsb, catch, any landings and discards (tonnes), and Fbar as f.

        In the separable years there are 95% limits too, as in ssb_low and ssb_high.
        """
        table = super().summary
        for quantity in self._description.stock.known_history().intervals or ():
            for limit in ("low", "high"):
                table[f"{quantity}_{limit}"] = self.figures.array(quantity, statistic=limit, year=table.index.tolist())
        return table

    @property
    def n(self) -> "pd.DataFrame":
        """Stock numbers on 1 January (thousands), year x age.

        The last row holds the survivors, and recruits only if an index estimates them.
        """
        return super().n

    @property
    def f_level(self) -> "pd.DataFrame":
        """By separable year: the estimate of F at the reference age, the s.e. of its log, and 95% limits."""
        return self._estimates("f_level", year=self._description.separable_years)

    @property
    def selection(self) -> "pd.DataFrame":
        """By (pattern 1 or 2, age): the estimate, the s.e. of its log, and 95% limits. A fixed one has no s.e."""
        numbers = {pattern.name: number for number, pattern in enumerate(self._description.patterns, 1)}
        table = self._estimates("selection", name=list(numbers), age=self._facts.true_ages)
        return table.rename(index=numbers, level="name").rename_axis(index={"name": "pattern"})

    @property
    def catchability(self) -> "pd.DataFrame":
        """A row for each index and age: its model, points and weight, and log_q and power with their s.e.

        An SSB index has no age.
        """
        import pandas as pd

        rows = []
        for index in self._description.indices:
            for age in index.ages or [None]:
                row: dict[str, object] = {"name": index.name, "age": age, "model": index.model}
                for quantity in ("points", "weight"):
                    row[quantity] = self.figures.value(quantity, name=index.name, age=age)
                for quantity in filter(self.figures.has, ("log_q", "power")):
                    estimate, se = self.figures.array(quantity, name=index.name, age=age, statistic=(None, "se"))
                    row |= {quantity: estimate, f"{quantity}_se": se}
                rows.append(row)
        return pd.DataFrame(rows).astype({"age": "Int64"})

    @property
    def residuals(self) -> "pd.DataFrame":
        """A row for each observation: name, year, age, observed, predicted, and the log of their ratio as residual.

        The names are catch, those of the indices, and stock-recruit, whose year is that of spawning.
        """
        import pandas as pd

        description = self._description
        series = [(CATCH, description.separable_years, self._facts.true_ages or None)]
        series += [(index.name, index.years, index.ages) for index in description.indices]
        if description.curve:
            series.append((STOCK_RECRUIT, self._facts.years, None))
        tables = [
            by_quantity(self.figures, _COMPARED, name=[name], year=years, age=ages or [None])
            .dropna(subset="residual")
            .reset_index()
            .astype({"age": "Int64"})
            for name, years, ages in series
        ]
        return pd.concat(tables, ignore_index=True)

    @property
    def stock_recruit(self) -> "pd.DataFrame":
        """For a (thousands) and b (tonnes) of R = a SSB / (b + SSB): as in `f_level`. Empty without a curve."""
        import pandas as pd

        names = ["a", "b"] if self._description.curve else []
        rows = [self.figures.array(f"sr_{name}", statistic=list(_ESTIMATE_COLUMNS.values())) for name in names]
        return pd.DataFrame(rows, index=pd.Index(names, name="parameter"), columns=list(_ESTIMATE_COLUMNS))

    @property
    def parameters(self) -> "pd.DataFrame":
        """By name, in ICA's order: the estimate as it is fitted, a log except for a power, and its se."""
        import pandas as pd

        names = list(self._description.parameters)
        values = self.figures.array("parameter", name=names, statistic=(None, "se"))
        return pd.DataFrame(values, index=pd.Index(names, name="parameter"), columns=["estimate", "se"])

    @property
    def covariance(self) -> "pd.DataFrame":
        """Of the `parameters`. It is empty if the data do not determine them all."""
        import pandas as pd

        if COVARIANCE_FILE not in self.files:
            return pd.DataFrame()
        names = pd.Index(self._description.parameters, name="parameter")
        table = pd.read_csv(io.BytesIO(self.files[COVARIANCE_FILE]))
        return pd.DataFrame(table.iloc[:, -len(names) :].to_numpy(), index=names, columns=names)

    @property
    def converged(self) -> bool:
        """Whether the fit came to rest, with every parameter determined."""
        return bool(self.figures.value("converged"))

    @property
    def sum_of_squares(self) -> float:
        """The weighted sum of all squared residuals."""
        return self.figures.value("sum_of_squares")
