"""What `icestools.hcr` returns."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.hcr import operating_rows
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.operating_settings import BASE
from icestools.commands.shared.simulation_result import SimulationResult
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

# The columns of `performance`, each with its quantity and statistic in results.csv.
_PERFORMANCE = {
    "catch_median": ("catch", "p50"),
    "catch_mean": ("catch", "mean"),
    "reported_catch_median": ("reported_catch", "p50"),
    "ssb_median": ("ssb", "p50"),
    "ssb_mean": ("ssb", "mean"),
    "f_median": ("f", "p50"),
    "f_mean": ("f", "mean"),
    "iav": ("catch", "iav"),
    "iav_se": ("catch", "iav_se"),
    "aav": ("catch", "aav"),
    "median_change": ("catch", "median_change"),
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


class HcrResult(SimulationResult):
    """The catch and risk of harvest rules.

    Every table's index starts with the `rule`: its name in the grid, like "0.3 / 140000", or "" for a single rule.
    Biomass is in tonnes and recruitment in thousands, except that a Prost deck keeps its own units. A deck's summary
    years are the period "summary".
    """

    _scenario_level = "rule"

    @cached_property
    def _description(self) -> HcrDescription:
        return from_plain(HcrDescription, self.about)

    @property
    def _scenarios(self) -> Sequence[str]:
        return self._description.rules.names

    @property
    def _years(self) -> range:
        return self._description.projection.years

    @property
    def best_rule(self) -> str | None:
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
    def quota(self) -> "pd.DataFrame":
        """By rule and year, from the second: the mean, s.d. and percentiles of the quota, in tonnes."""
        return self._statistics("quota")

    @property
    def assessment(self) -> "pd.DataFrame":
        """By rule and year of a refit: its bias and log s.d., and the counts of failed fits and capped interim Fs."""
        columns = {name: (name, "") for name in ("assessment_bias", "assessment_cv")}
        columns |= {name: (name, "count") for name in ("failed_fits", "interim_capped")}
        return self._columns(columns, "year", self._years)

    @property
    def best_under_all(self) -> str | None:
        """Of the rules of a grid that are precautionary under all operating models, that with the highest catch."""
        return self._description.models.best if self._description.models else None

    @property
    def model_verdicts(self) -> "pd.DataFrame":
        """By rule: whether it is precautionary under each operating model. It is empty without Blim."""
        import pandas as pd

        verdicts = {
            name: by_quantity(result.figures, ["precautionary"], scenario=self._scenarios).get("precautionary")
            for name, result in self._by_model().items()
            if result.figures.has("precautionary")
        }
        return pd.DataFrame(verdicts).astype(bool).rename_axis(index="rule", columns="model")

    @property
    def model_performance(self) -> "pd.DataFrame":
        """By operating model, rule and period: the columns of `performance`."""
        return self._of_each_model("performance")

    @property
    def model_summary(self) -> "pd.DataFrame":
        """By operating model, rule and year: the columns of `summary`."""
        return self._of_each_model("summary")

    @property
    def model_risks(self) -> "pd.DataFrame":
        """By operating model, rule and year: the columns of `risks`."""
        return self._of_each_model("risks")

    def _of_each_model(self, table: str) -> "pd.DataFrame":
        import pandas as pd

        tables: dict[str, pd.DataFrame] = {name: getattr(result, table) for name, result in self._by_model().items()}
        return pd.concat(tables, names=["model"])

    def _by_model(self) -> dict[str, "HcrResult"]:
        models = self._description.models
        if models is None:
            return {BASE: self}
        return {
            name: replace(self, figures=operating_rows.figures_of_model(self.figures, name)) for name in models.names
        }

    def _by_period(self, columns: dict[str, tuple[str, str]]) -> "pd.DataFrame":
        periods = list(self._description.rules.periods)
        table = self._columns(columns, "name", periods).rename_axis(index={"name": "period"})
        return table if "summary" in periods else table.rename(index={"": "summary"}, level="period")
