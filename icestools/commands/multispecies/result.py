"""What `icestools.multispecies` returns."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.multispecies.description import MultispeciesDescription
from icestools.commands.multispecies.rows import BY_AGE
from icestools.commands.multispecies.stored_fits import distributions
from icestools.commands.result import Result
from icestools.ecosystem.fit_summaries import percent_of_total
from icestools.ecosystem.likelihood.scoring import weighted_components
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class MultispeciesResult(Result):
    """A run of a Gadget or Bormicon model, in the units of its files. Tables show the best parameter set."""

    @cached_property
    def _description(self) -> MultispeciesDescription:
        return from_plain(MultispeciesDescription, self.about)

    @property
    def biomass(self) -> "pd.DataFrame":
        """Biomass after each step, over all areas: (year, step) x stock."""
        description = self._description
        steps = range(1, len(description.months) + 1)
        table = by_last_label(self.figures, "biomass", year=description.years, step=steps, name=description.stocks)
        return table.rename_axis(columns="stock")

    @property
    def consumption(self) -> "pd.DataFrame":
        """Biomass eaten or caught in the simulated steps of each year: year x (predator or fleet, prey)."""
        import pandas as pd

        years, pairs = self._description.years, self._description.pairs
        by_pair = [
            self.figures.array("consumption", name=prey, statistic=predator, year=years) for predator, prey in pairs
        ]
        index = pd.MultiIndex.from_tuples(pairs, names=["predator", "prey"])
        return pd.DataFrame(by_pair, index=index, columns=pd.Index(years, name="year"), dtype=float).T

    @property
    def catch(self) -> "pd.DataFrame":
        """Biomass caught, of all stocks: year x fleet."""
        by_eater = self.consumption.T.groupby(level="predator", sort=False).sum().T
        return by_eater.loc[:, by_eater.columns.isin(self._description.fleets)].rename_axis(columns="fleet")

    @property
    def recruitment(self) -> "pd.DataFrame":
        """The number of fish that renewal added: year x stock."""
        years, stocks = self._description.years, self._description.renewed or ()
        return by_last_label(self.figures, "recruitment", year=years, name=stocks).rename_axis(columns="stock")

    @property
    def by_age(self) -> "pd.DataFrame":
        """What the standard printers ask for, with numbers over their `scale`: by (stock, year, step, area, age)."""
        return self._rows(BY_AGE, {"name": "stock", "year": "year", "step": "step", "area": "area", "age": "age"})

    @property
    def likelihood(self) -> "pd.DataFrame":
        """The unweighted components and their weighted `total`, of which lower is better: set (from 1) x component."""
        import pandas as pd

        facts = self._description.likelihood
        if not (facts.scenarios and facts.components):
            return pd.DataFrame(index=pd.Index([], name="set", dtype=int), columns=pd.Index([], name="component"))
        return pd.DataFrame(
            self.figures.array("likelihood", scenario=facts.scenarios, name=[*facts.components, None]),
            index=pd.RangeIndex(1, len(facts.scenarios) + 1, name="set"),
            columns=pd.Index([*facts.components, "total"], name="component"),
        )

    @property
    def fits(self) -> "pd.DataFrame":
        """The `observed` and `fitted` values of the likelihood's data: by (component, year, step, cell)."""
        levels = {"name": "component", "year": "year", "step": "step", "statistic": "cell"}
        return self._rows(("observed", "fitted"), levels)

    @property
    def components(self) -> "pd.DataFrame":
        """Each component's `value`, `weight`, their product `weighted`, and its `share` of the total in percent."""
        import pandas as pd

        facts = self._description.likelihood
        names, weights = list(facts.components or ()), list(facts.weights or ())
        values = self.likelihood.loc[self.likelihood.index == facts.best_set, names].to_numpy(dtype=float).ravel()
        weighted = weighted_components(values, weights)
        columns = {"value": values, "weight": weights, "weighted": weighted, "share": percent_of_total(weighted)}
        return pd.DataFrame(columns, index=pd.Index(names, name="component"), dtype=float)

    @property
    def survey_lines(self) -> "pd.DataFrame":
        """`slope` and `intercept` of ln index on ln abundance: by (component, cell)."""
        return self._rows(("slope", "intercept"), {"name": "component", "statistic": "cell"})

    @property
    def length_distributions(self) -> "pd.DataFrame":
        """`observed` and `fitted` percentages of the catch samples: by (component, year, step, middle length)."""
        return distributions(self.figures, self._description.fits or (), "length")

    @property
    def age_distributions(self) -> "pd.DataFrame":
        """The same by (component, year, step, lowest age)."""
        return distributions(self.figures, self._description.fits or (), "age")

    @property
    def stock_shares(self) -> "pd.DataFrame":
        """`observed` and `fitted` percentages of the stocks in the samples: by (component, year, step, stock)."""
        return distributions(self.figures, self._description.fits or (), "stock")

    @property
    def switches(self) -> "pd.DataFrame":
        """After optimising: start, estimate, bounds (NaN if none) and whether it was `estimated`, by switch."""
        facts = self._description.likelihood
        quantities = ("start", "estimate", "lower_bound", "upper_bound")
        table = by_quantity(self.figures, quantities, name=facts.switches or ()).rename_axis("switch")
        return table.assign(estimated=list(facts.is_estimated or ())).sort_index()

    @property
    def best_set(self) -> int | None:
        """The row of `likelihood` that the other tables show; None if no likelihood was asked for."""
        return self._description.likelihood.best_set

    @property
    def converged(self) -> bool | None:
        """Whether the last optimiser converged; None if none was run."""
        return bool(self.figures.value("converged")) if self.figures.has("converged") else None

    def _rows(self, quantities: Sequence[str], levels: Mapping[str, str]) -> "pd.DataFrame":
        """A column for each quantity, for rows that fill no grid. `levels` renames their labels for the index."""
        rows = self.figures.to_frame().reindex(columns=[*levels, "quantity", "value"])
        rows = rows[rows["quantity"].isin(quantities)]
        rows = rows.astype({label: int for label in ("year", "step", "area", "age") if label in levels})
        table = rows.pivot(index=list(levels), columns="quantity", values="value")
        return table.reindex(columns=list(quantities)).rename_axis(index=list(levels.values()), columns=None)
