"""The equilibrium simulation: every target F for many years, on the same random series."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.recruitment import ParameterSets
from icestools.core.rules import hockey_stick
from icestools.reference_points.pools import BIOLOGY, FISHERY, Pools
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import autocorrelated
from icestools.simulation.tables import Resampled, yearly_values

POOLED_YEARS = 50
# Each replicate runs at every target F, so few of them fill a block. A change alters what a seed gives.
REPLICATES_A_BLOCK = 100
QUANTITIES = ("recruitment", "ssb", "catch", "landings", "f")


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The replicates cycle through `sets`, and `rho` has the autocorrelation of each.

    `trim` is the lowest and highest log error of recruitment, in s.d. `f_cv` is the s.d. of the innovations of
    the advice error, and `f_phi` its autocorrelation. A `trigger` of 0 is none.
    """

    pools: Pools
    sets: ParameterSets
    rho: Array
    lag: int
    start_recruits: float
    years: int
    trim: tuple[float, float]
    f_cv: float = 0.0
    f_phi: float = 0.0
    ssb_cv: float = 0.0
    trigger: float = 0.0


def simulate(model: Equilibrium, targets: Array, block: Block) -> dict[str, Array]:
    """QUANTITIES by (target F, pooled year, replicate). Inside, arrays are by (age, target F, replicate)."""
    pools, rows = model.pools, block.numbers % len(model.sets)
    sets = model.sets.take(rows)
    z = {name: block.stream(name).normal(model.years) for name in ("recruitment", "advice", "ssb")}
    recruit_errors = np.exp(sets.cv * np.clip(autocorrelated(z["recruitment"], model.rho[rows]), *model.trim))
    advice_errors = np.exp(model.f_cv / np.sqrt(1 - model.f_phi**2) * autocorrelated(z["advice"], model.f_phi))
    ssb_errors = np.exp(model.ssb_cv * z["ssb"])
    tables = {name: Resampled(getattr(pools, name), "biology years") for name in BIOLOGY}
    tables |= {name: Resampled(getattr(pools, name), "selection years") for name in FISHERY}
    pf, pm, target = pools.pf[:, None, None], pools.pm[:, None, None], targets[:, None]
    fished_first, dies_first = bool(pf.any()), bool(pf.any() or pm.any())
    kept = {name: np.empty((len(targets), POOLED_YEARS, block.size)) for name in QUANTITIES}
    parents: deque[Array] = deque(maxlen=max(model.lag, 1))

    def spawners(f: Array) -> Array:
        early = dynamics.before_spawning(f, now["m"], pf, pm) if dies_first else None
        return dynamics.spawning_biomass(numbers, now["stock_weight"], now["maturity"], early)

    for t, drawn in zip(range(model.lag, model.years), yearly_values(tables, block), strict=False):
        now = {name: values[:, None] for name, values in drawn.items()}
        if not parents:
            f = target * now["selection"]
            numbers = model.start_recruits * dynamics.numbers_per_recruit(f + now["m"], pools.plus_group)
        level = target * advice_errors[t]
        if model.trigger:
            # The advice cannot wait for this year's F, so its SSB is that under last year's.
            ssb = spawners(f)
            level = hockey_stick(ssb * ssb_errors[t], level, model.trigger)
        f = level * now["selection"]
        if fished_first or not model.trigger:
            ssb = spawners(f)
        if model.lag == 0 and parents:
            numbers[0] = sets.median(ssb) * recruit_errors[t]
            ssb = spawners(f) if now["maturity"][0].any() else ssb
        parents.extend([ssb] * (1 if parents else max(model.lag, 1)))
        z_total = f + now["m"]
        if (place := t - model.years + POOLED_YEARS) >= 0:
            caught = dynamics.catch_numbers(numbers, f, z_total)
            landings = dynamics.biomass(caught, now["landed_share"] * now["landings_weight"])
            found = (numbers[0], ssb, dynamics.biomass(caught, now["catch_weight"]), landings, level)
            for name, values in zip(QUANTITIES, found, strict=True):
                kept[name][:, place] = values
        recruits = sets.median(parents[0]) * recruit_errors[min(t + 1, model.years - 1)] if model.lag else 0.0
        numbers = dynamics.next_numbers(numbers, z_total, recruits, pools.plus_group)
    return kept
