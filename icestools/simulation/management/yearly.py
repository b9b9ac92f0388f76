"""What happened under one rule in each year, over all simulations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from icestools.core import bounds
from icestools.core.arrays import Array
from icestools.core.statistics import PERCENTILES, share_of
from icestools.simulation.blocks import Runner
from icestools.simulation.management.decision import Step
from icestools.simulation.management.performance import YearlyTotals
from icestools.simulation.risks import yearly_risks
from icestools.simulation.statistics import describe_each

# Landings and discards are recorded only for a fishery that discards.
TRUE_QUANTITIES = ("recruitment", "ssb", "tsb", "catch", "reported_catch", "landings", "discards", "f")
DECIDED_QUANTITIES = ("quota", "f_intended")


class Overrun(NamedTuple):
    """How often the quota could not be fished as planned.

    `share` is that of the simulations, by managed year. `years` counts the cases in all simulations together, and
    `simulations` those with any.
    """

    share: Array
    years: int
    simulations: int


@dataclass(frozen=True, eq=False, kw_only=True)
class YearlyStatistics:
    """Arrays by year. Those about the rule's decisions start a year later, after the interim year.

    Attributes
    ----------
    true : mapping
        By quantity, then by statistic ("mean", "sd", "p05" and so on): the true stock and its fishery.
        Biomass is in tonnes and recruitment in thousands.
    p_ssb_below : mapping
        The chance that the true SSB is below "blim" and "bpa", for those that were given.
    p_above_flim : Array or None
        The chance that the true Fbar is above Flim, if that was given.
    decided : mapping
        Like `true`, for the quota and the Fbar that it was meant to give.
    p_increase_limited, p_decrease_limited, p_below_trigger : Array
        The chance that a change limit acted, and that the estimated SSB was below the trigger at the latest advice.
    beyond_stock, at_max_f : Overrun
        The quota was larger than the fish to take it from; F was held at its limit.
    interim_out_of_reach, p_interim_out_of_reach : int, float
        The number and the share of the simulations that could not take the catch of the interim year.
    """

    true: Mapping[str, Mapping[str, Array]]
    p_ssb_below: Mapping[str, Array]
    p_above_flim: Array | None
    decided: Mapping[str, Mapping[str, Array]]
    p_increase_limited: Array
    p_decrease_limited: Array
    p_below_trigger: Array
    beyond_stock: Overrun
    at_max_f: Overrun
    interim_out_of_reach: int
    p_interim_out_of_reach: float


def yearly_statistics(
    totals: YearlyTotals, points: Mapping[str, float], runner: Runner | None = None
) -> YearlyStatistics:
    """Sum up totals by (year, simulation), whose first year is the interim year, over the simulations.

    `points` may hold "blim" and "bpa" in tonnes, and "flim". The workers of a `runner` may help.
    """
    flim = points.get("flim")
    managed = {quantity: values[1:] for quantity, values in totals.items()}
    interim_out_of_reach = totals["at_max_f"][0]
    true = {name: totals[name] for name in TRUE_QUANTITIES if name in totals}
    decided = {name: managed[name] for name in DECIDED_QUANTITIES}
    statistics = describe_each(true | decided, PERCENTILES, runner=runner)
    return YearlyStatistics(
        true={name: statistics[name] for name in true},
        p_ssb_below=yearly_risks(totals["ssb"], points),
        p_above_flim=None if flim is None else share_of(bounds.f_above(totals["f"], totals["f_intended"], flim)),
        decided={name: statistics[name] for name in decided},
        p_increase_limited=share_of(managed["label"] == Step.INCREASE_LIMIT.value),
        p_decrease_limited=share_of(managed["label"] == Step.DECREASE_LIMIT.value),
        p_below_trigger=share_of(managed["below_trigger"]),
        beyond_stock=_overrun(managed["beyond_stock"]),
        at_max_f=_overrun(managed["at_max_f"]),
        interim_out_of_reach=int(np.count_nonzero(interim_out_of_reach)),
        p_interim_out_of_reach=float(interim_out_of_reach.mean()),
    )


def _overrun(happened: NDArray[Any]) -> Overrun:
    return Overrun(
        share=share_of(happened),
        years=int(np.count_nonzero(happened)),
        simulations=int(np.count_nonzero(happened.any(axis=0))),
    )
