"""The stored figures of a run by operating model and rule, as its tables and charts read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.commands.hcr.description import HcrDescription, RuleFacts
from icestools.core.arrays import Array, Mask
from icestools.report.descriptions import RunData
from icestools.runs.figures import Figures
from icestools.simulation.management.choice import is_precautionary


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelFigures:
    """The figures of one operating model. Its `name` is empty in a run that has no other.

    `scenarios` has the label in the results of each rule. `best` is the best rule under this model alone.
    """

    name: str
    scenarios: Mapping[str, str]
    best: str | None
    figures: Figures
    rules: RuleFacts

    def deciding(self, quantity: str, statistic: str) -> Array:
        """By rule, in the period in which the best one is chosen."""
        scenarios = list(self.scenarios.values())
        return self.figures.array(quantity, scenario=scenarios, name=self.rules.choose_by, statistic=statistic)

    def yearly_risk(self, rule: str, years: Sequence[int]) -> Array:
        """P(SSB < Blim), by year."""
        return self.figures.array("ssb", scenario=self.scenarios[rule], year=years, statistic="p_below_blim")

    def fails_when_deciding(self) -> Mask:
        """By rule: whether its risk 3 is above the limit in the deciding period."""
        return ~is_precautionary(self.deciding("ssb", "risk3"))

    def fails_in_any(self, years: Sequence[int]) -> Mask:
        """By rule: whether its risk is above the limit in any of the years."""
        scenarios = list(self.scenarios.values())
        risks = self.figures.array("ssb", scenario=scenarios, year=years, statistic="p_below_blim")
        return ~is_precautionary(risks.max(axis=1, initial=0))


def operating_models(result: RunData[HcrDescription]) -> list[ModelFigures]:
    """The base model first."""
    rules = result.description.rules
    scenarios = {rule: rule for rule in rules.names}
    return [ModelFigures(name="", scenarios=scenarios, best=rules.best, figures=result.figures, rules=rules)]


def best_under_all(description: HcrDescription) -> str | None:
    """None in a run with one operating model."""
    return None


def featured_rules(description: HcrDescription) -> list[str]:
    """The rules whose risk is given by year: the one that is shown, and the best under all operating models."""
    shown, robust = description.rules.shown, best_under_all(description)
    return [shown] if robust in (None, shown) else [shown, str(robust)]


def has_blim(description: HcrDescription) -> bool:
    return "blim" in description.stock.points
