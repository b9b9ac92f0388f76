"""What `icestools.stf` returns."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.result import Result
from icestools.commands.shared.inputs_frame import inputs_frame
from icestools.commands.stf.description import PART, RISK, StfDescription
from icestools.commands.stf.option_tables import AMOUNTS_BY_AGE
from icestools.core.arrays import ratio
from icestools.runs.figures import Labels
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_STOCK = ("recruitment", "ssb", "tsb")
_CATCHES = ("catch", "landings", "discards", "discards_dead", "discards_surviving")
_FISHERY = (*_CATCHES, "fmult", "f", "f_landings", "f_discards")
_CHANGES = ("ssb_change", "tac_change", "advice_change")
_RUNS = ("previous", "current")


class StfResult(Result):
    """A short-term forecast. Its tables are unrounded: biomass and catch in tonnes, numbers in thousands, F per year.

    In `options` and `advice`, `ssb_next` is the SSB of the year after the advice year, the changes are in percent,
    and `target_missed` marks a scenario whose figures are only the nearest to its target. `p_below_blim` is the
    probability, from 0 to 1, that `ssb_next` is below Blim. The figures of a simulated forecast are medians.
    """

    @cached_property
    def _description(self) -> StfDescription:
        return from_plain(StfDescription, self.about)

    @property
    def advice_year(self) -> int:
        """The year that the catch options are for."""
        return self._description.advice_year

    @property
    def options(self) -> "pd.DataFrame":
        """The management options in the advice year, by scenario: catches and SSB in tonnes, and Fbar."""
        return self._in_advice_year(self._description.options)

    @property
    def advice(self) -> "pd.DataFrame":
        """The ICES catch scenarios, as `options`; `is_basis` marks the advice, and an SSB out of reach has NaN."""
        rows = self._description.advice_rows
        table = self._in_advice_year([row.name for row in rows])
        table.loc[[row.name for row in rows if row.is_blank], table.columns.drop("target_missed")] = float("nan")
        table["is_basis"] = table.index.isin([row.name for row in rows if row.is_basis])
        return table

    @property
    def summary(self) -> "pd.DataFrame":
        """By scenario and year: recruits in thousands, biomass and catches in tonnes, and Fbar."""
        quantities = (*_STOCK, *_FISHERY, "target_missed")
        table = by_quantity(self.figures, quantities, scenario=self._description.scenarios, year=self._years)
        return table.astype({"target_missed": bool}) if "target_missed" in table else table

    @property
    def statistics(self) -> "pd.DataFrame":
        """The spread of a simulated forecast, (quantity, scenario, year) x statistic; empty if it is not simulated."""
        import pandas as pd

        names = self.figures.labels("statistic", quantity="recruitment")
        axes: dict[str, Labels] = {"scenario": self._description.scenarios, "year": self._years, "statistic": names}
        tables = {quantity: by_last_label(self.figures, quantity, **axes) for quantity in (*_STOCK, *_FISHERY)}
        return pd.concat(tables, names=["quantity"])

    @property
    def risks(self) -> "pd.DataFrame":
        """By scenario and year: the probability, from 0 to 1, that SSB is below Blim; empty if the run gives none."""
        scenarios = self._description.scenarios
        return by_last_label(self.figures, "ssb", scenario=scenarios, year=self._years, statistic=self._risk_names)

    @property
    def advice_catch_se(self) -> float | None:
        """The Monte Carlo standard error of the advised catch in tonnes; None if that is not simulated."""
        simulation = self._description.simulation
        return simulation.advice_catch_se if simulation else None

    @property
    def _risk_names(self) -> list[str]:
        return [name for name in self.figures.labels("statistic") if name.startswith("p_below_")]

    @property
    def fleets(self) -> "pd.DataFrame":
        """By scenario, fleet and year: catches in tonnes, and Fbar over the fleet's ages; empty if none is named."""
        names = [fleet.name for fleet in self._description.prediction.fleets]
        table = by_quantity(self.figures, _FISHERY, scenario=self._description.scenarios, name=names, year=self._years)
        return table.rename_axis(index={"name": "fleet"})

    @property
    def n(self) -> "pd.DataFrame":
        """Stock numbers on 1 January in thousands, (scenario, year) x age."""
        return by_last_label(self.figures, "n", scenario=self._description.scenarios, year=self._years, age=self._ages)

    @property
    def f(self) -> "pd.DataFrame":
        """Fishing mortality per year, (scenario, year) x age."""
        return by_last_label(self.figures, "f", scenario=self._description.scenarios, year=self._years, age=self._ages)

    @property
    def by_age(self) -> "pd.DataFrame":
        """The status quo scenario by year and age: F, numbers in thousands, and catch and biomass in tonnes."""
        quantities, status_quo = ("f", *AMOUNTS_BY_AGE), self._description.status_quo
        return by_quantity(self.figures, quantities, scenario=status_quo, year=self._years, age=self._ages)

    @property
    def inputs(self) -> "pd.DataFrame":
        """The prediction inputs by year and age, with the columns of inputs.csv: thousands, kg and rates per year."""
        return inputs_frame(self._description.prediction)

    @property
    def advice_change(self) -> "pd.DataFrame":
        """By part: the change from the `previous` advised catch, in tonnes and in percent of it; empty without one."""
        import pandas as pd

        previous = self._description.previous
        table = pd.DataFrame(index=pd.Index(previous.parts if previous else [], name="part"))
        if previous is None:
            return table.reindex(columns=["tonnes", "percent"])
        tonnes = self.figures.array(PART, name=previous.parts, year=self.advice_year)
        before = self.figures.value("previous_advice", year=previous.advice_year)
        return table.assign(tonnes=tonnes, percent=100 * ratio(tonnes, before))

    @property
    def revisions(self) -> "pd.DataFrame":
        """By quantity and year: the `previous` forecast's figure and this run's, in thousands, tonnes or per year."""
        import pandas as pd

        previous = self._description.previous
        rows = [
            (quantity, year, *(self.figures.value(f"{run}_{quantity}", year=year) for run in _RUNS))
            for quantity, years in (previous.compared if previous else {}).items()
            for year in years
        ]
        return pd.DataFrame(rows, columns=["quantity", "year", *_RUNS]).set_index(["quantity", "year"])

    @property
    def revisions_by_age(self) -> "pd.DataFrame":
        """By age, of the `previous` forecast and this one: numbers in thousands, weights in kg, and F over Fbar."""
        import pandas as pd

        previous = self._description.previous
        columns = {}
        if previous:
            for quantity in ("n", "catch_weight", "stock_weight", "selection"):
                for run, advice_year in zip(_RUNS, (previous.advice_year, self.advice_year), strict=True):
                    name, year = f"{run}_{quantity}", previous.numbers_year if quantity == "n" else advice_year
                    if year is not None:
                        columns[name] = self.figures.array(name, year=year, age=self._ages)
        return pd.DataFrame(columns, index=pd.Index(self._ages if previous else [], name="age"))

    @property
    def _years(self) -> range:
        return self._description.years

    @property
    def _ages(self) -> range:
        inputs = self._description.prediction.inputs
        return inputs.ages if inputs else range(0)

    def _in_advice_year(self, scenarios: Sequence[str]) -> "pd.DataFrame":
        import pandas as pd

        description, figures, year = self._description, self.figures, self.advice_year
        table = pd.DataFrame(index=pd.Index(scenarios, name="scenario"))
        for quantity in filter(figures.has, _FISHERY):
            table[quantity] = figures.array(quantity, scenario=scenarios, year=year)
        if len(description.prediction.fleets) > 1:
            for fleet in description.prediction.fleets:
                table[f"catch_{fleet.name}"] = figures.array("catch", scenario=scenarios, name=fleet.name, year=year)
        table["ssb"] = figures.array("ssb", scenario=scenarios, year=year)
        table["ssb_next"] = figures.array("ssb", scenario=scenarios, year=description.final_year)
        for quantity in filter(figures.has, _CHANGES):
            table[quantity] = figures.array(quantity, scenario=scenarios, year=year)
        if description.risk_basis:
            table[RISK] = figures.array("ssb", scenario=scenarios, year=description.final_year, statistic=RISK)
        table["target_missed"] = table.index.isin(list(description.missed))
        return table
