"""The tables by year that the result of every stochastic projection has."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from icestools.commands.result import Result
from icestools.runs.frames import by_last_label, by_quantity

if TYPE_CHECKING:
    import pandas as pd

_SUMMARY = ("recruitment", "ssb", "tsb", "catch", "reported_catch", "landings", "discards", "f", "quota", "f_intended")
# The columns of `risks`, each with its quantity and statistic in results.csv.
_RISKS = {
    "p_below_blim": ("ssb", "p_below_blim"),
    "p_below_bpa": ("ssb", "p_below_bpa"),
    "p_above_threshold": ("ssb", "p_above_threshold"),
    "p_above_flim": ("f", "p_above_flim"),
}


class SimulationResult(Result):
    """A stock simulated over some years. The tables are by scenario and year."""

    # What the index of a table calls the scenario.
    _scenario_level: ClassVar[str] = "scenario"

    @property
    def _scenarios(self) -> Sequence[str]:
        raise NotImplementedError

    @property
    def _years(self) -> range:
        raise NotImplementedError

    @property
    def summary(self) -> "pd.DataFrame":
        """By year: the medians of recruitment, biomass, catches and any quota (tonnes), and F (per year)."""
        table = by_quantity(self.figures, _SUMMARY, scenario=self._scenarios, year=self._years, statistic="p50")
        return table.rename_axis(index={"scenario": self._scenario_level})

    @property
    def ssb(self) -> "pd.DataFrame":
        """By year: the mean, s.d. and percentiles of the true SSB, in tonnes."""
        return self._statistics("ssb")

    @property
    def catch(self) -> "pd.DataFrame":
        """By year: the mean, s.d. and percentiles of the catch, in tonnes."""
        return self._statistics("catch")

    @property
    def f(self) -> "pd.DataFrame":
        """By year: the mean, s.d. and percentiles of the true Fbar, or of an AGEPRO file's total F, per year."""
        return self._statistics("f")

    @property
    def recruitment(self) -> "pd.DataFrame":
        """By year: the mean, s.d. and percentiles of the recruits, in thousands; for an AGEPRO file in fish."""
        return self._statistics("recruitment")

    @property
    def risks(self) -> "pd.DataFrame":
        """By year: the share of the simulations past each reference point, or above an AGEPRO file's SSB threshold."""
        return self._columns(_RISKS, "year", self._years)

    def _statistics(self, quantity: str) -> "pd.DataFrame":
        # SSB and F also have risks, but the yearly catch has only what all quantities have.
        names = self.figures.labels("statistic", quantity="catch", year=self._years[0])
        table = by_last_label(self.figures, quantity, scenario=self._scenarios, year=self._years, statistic=names)
        return table.rename_axis(index={"scenario": self._scenario_level})

    def _columns(
        self, columns: Mapping[str, tuple[str, str]], label: str, values: Sequence[str] | range
    ) -> "pd.DataFrame":
        """By scenario and by the `values` of another label. A column that the run lacks is left out."""
        import pandas as pd

        scenarios = self._scenarios
        cells = {
            column: self.figures.array(quantity, scenario=scenarios, **{label: values}, statistic=statistic).ravel()
            for column, (quantity, statistic) in columns.items()
            if self.figures.has(quantity)
        }
        index = pd.MultiIndex.from_product([scenarios, values], names=[self._scenario_level, label])
        return pd.DataFrame(cells, index=index, dtype=float).dropna(axis="columns", how="all").dropna(how="all")
