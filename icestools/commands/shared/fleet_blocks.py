"""The fleets of the standard forecast and per-recruit files."""

from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.forecast.totals import reference_f
from icestools.formats.standard_results import FleetBlock


def fleet_blocks(
    inputs: Prediction, year: int, multipliers: Array, landings: Array, discards: Array
) -> tuple[FleetBlock, ...]:
    """The fleets of a standard results file, from arrays by (fleet, scenario)."""
    blocks = []
    for place, fleet in enumerate(inputs.fleets):
        f = reference_f(inputs, year, place)
        block = FleetBlock(
            name=fleet.name,
            f_landings=f.landings,
            f_discards=f.discards,
            fbar_ages=fleet.fbar_ages,
            multipliers=multipliers[place],
            landings=landings[place],
            discards=discards[place],
        )
        blocks.append(block)
    return tuple(blocks)
