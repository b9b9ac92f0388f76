"""The yearly figures of a medium-term scenario, summed up over its years to compare it with others."""

from collections.abc import Mapping
from dataclasses import dataclass

from icestools.core.arrays import Array


@dataclass(frozen=True, kw_only=True)
class ScenarioSummary:
    """The `mean_catch` in tonnes a year, and for each reference point the risk in the last and in the worst year."""

    mean_catch: float
    last_risks: Mapping[str, float]
    worst_risks: Mapping[str, float]


def summarise_scenario(mean_catches: Array, risks: Mapping[str, Array]) -> ScenarioSummary:
    """From the mean catch (tonnes) by year, and the share of simulations below each reference point by year."""
    return ScenarioSummary(
        mean_catch=float(mean_catches.mean()),
        last_risks={point: float(shares[-1]) for point, shares in risks.items()},
        worst_risks={point: float(shares.max()) for point, shares in risks.items()},
    )
