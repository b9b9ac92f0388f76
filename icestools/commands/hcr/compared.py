"""The stored figures of a run by operating model and rule, as its tables and charts read them."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.commands.hcr.description import HcrDescription, RuleFacts
from icestools.commands.hcr.operating_rows import figures_of_model
from icestools.core.arrays import Array, Mask
from icestools.report.descriptions import RunData
from icestools.runs.figures import Figures
from icestools.simulation.management.choice import is_precautionary


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelFigures:
    """The figures of one operating model. Its `name` is empty in a run that has no other."""

    name: str
    figures: Figures
    rules: RuleFacts

    @property
    def best(self) -> str | None:
        """The best rule of a grid under this model alone."""
        chosen = (rule for rule in self.rules.names if self.figures.value("best", scenario=rule) == 1)
        return next(chosen, None) if self.name else self.rules.best

    def deciding(self, quantity: str, statistic: str) -> Array:
        """By rule, in the period in which the best one is chosen."""
        return self.figures.array(quantity, scenario=self.rules.names, name=self.rules.choose_by, statistic=statistic)

    def yearly_risk(self, rule: str, years: Sequence[int]) -> Array:
        """P(SSB < Blim), by year."""
        return self.figures.array("ssb", scenario=rule, year=years, statistic="p_below_blim")

    def fails_when_deciding(self) -> Mask:
        """By rule: whether its risk 3 is above the limit in the deciding period."""
        return ~is_precautionary(self.deciding("ssb", "risk3"))

    def fails_in_any(self, years: Sequence[int]) -> Mask:
        """By rule: whether its risk is above the limit in any of the years."""
        risks = self.figures.array("ssb", scenario=self.rules.names, year=years, statistic="p_below_blim")
        return ~is_precautionary(risks.max(axis=1, initial=0))


def operating_models(result: RunData[HcrDescription]) -> list[ModelFigures]:
    """The base model first."""
    rules, models = result.description.rules, result.description.models
    if models is None:
        return [ModelFigures(name="", figures=result.figures, rules=rules)]
    return [
        ModelFigures(name=name, figures=figures_of_model(result.figures, name), rules=rules) for name in models.names
    ]


def best_under_all(description: HcrDescription) -> str | None:
    """None in a run with one operating model."""
    return description.models.best if description.models else None


def featured_rules(description: HcrDescription) -> list[str]:
    """The rules whose risk is given by year: the one that is shown, and the best under all operating models."""
    shown, robust = description.rules.shown, best_under_all(description)
    return [shown] if robust in (None, shown) else [shown, str(robust)]


def has_blim(description: HcrDescription) -> bool:
    return "blim" in description.stock.points
