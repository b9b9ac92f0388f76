"""What `icestools.hcr` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.hcr.description import HcrDescription
from icestools.commands.result import Result
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_YEARLY_QUANTITIES = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f", "quota", "f_intended")
_STATISTICS = ("mean", "sd", "p05", "p25", "p50", "p75", "p95")
# The columns of `performance`, each with its quantity and statistic in results.csv.
_PERFORMANCE = {
    "catch_median": ("catch", "p50"),
    "catch_mean": ("catch", "mean"),
    "ssb_median": ("ssb", "p50"),
    "ssb_mean": ("ssb", "mean"),
    "f_median": ("f", "p50"),
    "f_mean": ("f", "mean"),
    "iav": ("catch", "iav"),
    "iav_se": ("catch", "iav_se"),
    "aav": ("catch", "aav"),
    "p_closure": ("quota", "p_closure"),
    "p_closure_se": ("quota", "p_closure_se"),
    "p_ever_closure": ("quota", "p_ever_closure"),
    "p_ever_closure_se": ("quota", "p_ever_closure_se"),
    "risk1": ("ssb", "risk1"),
    "risk1_se": ("ssb", "risk1_se"),
    "risk2": ("ssb", "risk2"),
    "risk2_se": ("ssb", "risk2_se"),
    "risk3": ("ssb", "risk3"),
    "risk3_se": ("ssb", "risk3_se"),
}
_YEARLY_RISKS = {
    "p_below_blim": ("ssb", "p_below_blim"),
    "p_below_bpa": ("ssb", "p_below_bpa"),
    "p_above_flim": ("f", "p_above_flim"),
}


class HcrResult(Result):
    """The catch and risk of harvest rules.

    Every table's index starts with the `rule`: its name in the grid, like "0.3 / 140000", or "" for a single rule.
    Biomass is in tonnes and recruitment in thousands, except that a Prost deck keeps its own units. A deck's summary
    years are the period "summary".
    """

    @cached_property
    def _description(self) -> HcrDescription:
        return from_plain(HcrDescription, self.about)

    @property
    def best(self) -> str | None:
        """The rule of a grid with the highest median catch among those with risk 3 at most 5%, if there is one."""
        return self._description.rules.best

    @property
    def rules(self) -> "pd.DataFrame":
        """By rule: its target F (per year) and trigger (tonnes), and whether it is the best."""
        import pandas as pd

        rules = self._description.rules
        index = pd.Index(rules.names, name="rule")
        table = pd.DataFrame(list(rules.grid), index=index, columns=["target_f", "trigger"], dtype=float)
        return table.assign(best=[name == rules.best for name in rules.names])

    @property
    def performance(self) -> "pd.DataFrame":
        """By rule and period: catch and SSB (tonnes), F, and as shares the change of catch, closures and risks."""
        return self._by_period(_PERFORMANCE)

    @property
    def set_by(self) -> "pd.DataFrame":
        """By rule and period: the share of the years in which each step of the rule set the quota."""
        statistics = [name for name in self.figures.labels("statistic", quantity="rule") if name.startswith("set_by_")]
        return self._by_period({name.removeprefix("set_by_"): ("rule", name) for name in statistics})

    @property
    def summary(self) -> "pd.DataFrame":
        """By rule and year: the medians of recruitment (thousands), biomass, catch and quota (tonnes), and F."""
        rules, years = self._description.rules.names, self._description.projection.years
        table = by_quantity(self.figures, _YEARLY_QUANTITIES, scenario=rules, year=years, statistic="p50")
        return table.rename_axis(index={"scenario": "rule"})

    @property
    def risk(self) -> "pd.DataFrame":
        """By rule and year: the chance that SSB is below Blim and Bpa, and F above Flim, for the points given."""
        return self._columns(_YEARLY_RISKS, "year", self._description.projection.years)

    @property
    def ssb(self) -> "pd.DataFrame":
        """By rule and year: the mean, s.d. and percentiles of the true SSB, in tonnes."""
        return self._statistics("ssb")

    @property
    def catch(self) -> "pd.DataFrame":
        """By rule and year: the mean, s.d. and percentiles of the catch, in tonnes."""
        return self._statistics("catch")

    @property
    def f(self) -> "pd.DataFrame":
        """By rule and year: the mean, s.d. and percentiles of the true Fbar, per year."""
        return self._statistics("f")

    @property
    def recruitment(self) -> "pd.DataFrame":
        """By rule and year: the mean, s.d. and percentiles of the recruits, in thousands."""
        return self._statistics("recruitment")

    @property
    def quota(self) -> "pd.DataFrame":
        """By rule and year, from the second: the mean, s.d. and percentiles of the quota, in tonnes."""
        return self._statistics("quota")

    def _statistics(self, quantity: str) -> "pd.DataFrame":
        rules, years = self._description.rules.names, self._description.projection.years
        table = by_last_label(self.figures, quantity, scenario=rules, year=years, statistic=_STATISTICS)
        return table.rename_axis(index={"scenario": "rule"})

    def _by_period(self, columns: dict[str, tuple[str, str]]) -> "pd.DataFrame":
        periods = list(self._description.rules.periods)
        table = self._columns(columns, "name", periods).rename_axis(index={"name": "period"})
        return table if "summary" in periods else table.rename(index={"": "summary"}, level="period")

    def _columns(self, columns: dict[str, tuple[str, str]], label: str, values: list[str] | range) -> "pd.DataFrame":
        """By rule and by the `values` of another label. A column that the run lacks is left out."""
        import pandas as pd

        rules = self._description.rules.names
        cells = {
            column: self.figures.array(quantity, scenario=rules, **{label: values}, statistic=statistic).ravel()
            for column, (quantity, statistic) in columns.items()
        }
        index = pd.MultiIndex.from_product([rules, values], names=["rule", label])
        return pd.DataFrame(cells, index=index, dtype=float).dropna(axis="columns", how="all").dropna(how="all")
