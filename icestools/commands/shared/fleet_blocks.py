"""The fleets of the standard forecast and per-recruit files."""

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.formats.standard_results import FleetBlock


def fleet_blocks(
    inputs: Prediction, year: int, multipliers: Array, landings: Array, discards: Array
) -> tuple[FleetBlock, ...]:
    """The fleets of a standard results file, from arrays by (fleet, scenario)."""
    rates = inputs.rates(year)
    return tuple(
        FleetBlock(
            fleet.name,
            float(dynamics.mean_f(rates.landings_selection[v], inputs.ages, fleet.fbar_ages)[0]),
            float(dynamics.mean_f(rates.discards_selection[v], inputs.ages, fleet.fbar_ages)[0]),
            fleet.fbar_ages,
            multipliers[v],
            landings[v],
            discards[v],
        )
        for v, fleet in enumerate(inputs.fleets)
    )
