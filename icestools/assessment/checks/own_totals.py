"""Checks of the tables that were taken from another program, against that program's own totals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.morphs import Morphs
from icestools.core import dynamics
from icestools.core.arrays import Array, ratio, span_where
from icestools.core.stock import LARGEST_MATURITY, Role

_TOLERANCE = 0.01
# Spawning output in kg comes near the weight of a female at some age.
_LOWEST_PEAK_MATURITY = 0.8
# Totals are written to six digits.
_ROUNDING = 1e-4


@dataclass(frozen=True, eq=False, kw_only=True)
class OwnTotals:
    """By year, in tonnes: SSB (or the program's unit of spawning output), biomass, and dead and retained catch."""

    years: range
    ssb: Array
    tsb: Array
    dead: Array
    retained: Array


def totals_not_reproduced(tables: Mapping[Role, Array], own: OwnTotals) -> Iterator[str]:
    """Each total that the tables by (year, age) miss by over 1% in some year, as words for a list."""
    n, f, m, weight = (tables[role].T for role in (Role.N, Role.F, Role.M, Role.STOCK_WT))
    maturity, pf, pm, catch_weight = (tables[role].T for role in (Role.MATURITY, Role.PF, Role.PM, Role.CATCH_WT))
    # The numbers that a year leaves show an M that changes with time where the program lists only one.
    survivors = dynamics.survivors(n, f + m).sum(axis=0)
    comparisons = (
        ("SSB (SpawnBio)", dynamics.ssb_at_spawning(n, weight, maturity, f=f, m=m, pf=pf, pm=pm), own.ssb),
        ("biomass (Bio_all)", dynamics.biomass(n, weight), own.tsb),
        ("the catch (dead(B))", dynamics.biomass(tables[Role.CATCH_N].T, catch_weight), own.dead),
        (
            "the catch that N, F and M give",
            dynamics.biomass(dynamics.catch_numbers(n, f, f + m), catch_weight),
            own.dead,
        ),
        ("the survivors (the next year's N)", survivors[:-1], n[1:, 1:].sum(axis=0)),
    )
    for name, ours, theirs in comparisons:
        error = np.abs(ratio(ours - theirs, np.where(theirs > 0, theirs, ours), otherwise=0.0))
        if (error > _TOLERANCE).any():
            yield f"{name} by up to {error.max():.1%} in {span_where(own.years[: len(error)], error > _TOLERANCE)}"


def discards_as_landings(own: OwnTotals) -> Iterator[str]:
    """Dead fish that were not retained."""
    discarded = ratio(own.dead - own.retained, own.dead, otherwise=0.0)
    if (discarded > _ROUNDING).any():
        yield (
            f"the model has discards in {span_where(own.years, discarded > _ROUNDING)}, {discarded[-1]:.1%} of the "
            f"dead catch in {own.years[-1]}. All dead catch counts as landings here, so give targets as total catch."
        )


def output_that_is_no_biomass(morphs: Morphs, merged: Mapping[Role, Array]) -> Iterator[str]:
    """A spawning output that is not the mature share of the weight on 1 January."""
    maturity = merged[Role.MATURITY]
    peak = ratio(morphs.fecundity, morphs.stock_weight, otherwise=0.0).max()
    if _LOWEST_PEAK_MATURITY <= peak <= LARGEST_MATURITY and maturity.max() <= LARGEST_MATURITY:
        return
    sentence = (
        f"a female's spawning output (Fecund) peaks at {peak:.3g} times her weight on 1 January, so it is in eggs, or "
        "from other weights. SSB is the report's SpawnBio, whatever its unit: give the reference points in that unit."
    )
    if maturity.max() > LARGEST_MATURITY:
        sentence += " That output replaces the stock weights that it exceeds, so do not use the total biomass."
    yield sentence
