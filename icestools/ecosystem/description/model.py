"""The whole model: time, areas, and all that lives or fishes in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.outputs import Component, Printer
from icestools.ecosystem.description.stocks import Stock, Suitability
from icestools.ecosystem.description.switches import Parameter, Switches

MONTHS_A_YEAR = 12


@dataclass(frozen=True, eq=False)
class World:
    """`times` are the simulated (year, step), with steps from 1; `months` by step; `temperature` by (time, area)."""

    times: tuple[tuple[int, int], ...]
    months: tuple[float, ...]
    area_numbers: tuple[int, ...]
    sizes: Array
    temperature: Array


@dataclass(frozen=True, eq=False)
class OtherFood:
    """Prey that is never depleted. `density` is biomass per unit of area, by (time, area); `lengths` has one group."""

    name: str
    areas: tuple[int, ...]
    lengths: LengthGroups
    density: Array


class FleetAmount(Enum):
    """What a fleet's amount measures: the catch in a step of a total or a number fleet, or a linear fleet's effort."""

    BIOMASS = "biomass"
    NUMBER = "number"
    EFFORT_A_MONTH = "effort a month"
    EFFORT_A_YEAR = "effort a year"


@dataclass(frozen=True, eq=False)
class Fleet:
    """A fleet that takes `amount` (time, area) x `multiplier` of what `measure` names. `lengths` has one group.

    Without a `measure`, the amount is effort a month if there is a multiplier, and biomass if there is none.
    A total or number fleet takes nothing in an area with less suitable prey than `least_prey`.
    """

    name: str
    areas: tuple[int, ...]
    lengths: LengthGroups
    suitabilities: tuple[Suitability, ...]
    amount: Array | Parameter
    multiplier: Parameter | None
    measure: FleetAmount | None = None
    least_prey: float = 0

    @property
    def amount_is(self) -> FleetAmount:
        """The `measure`, or what stands for it."""
        return self.measure or (FleetAmount.BIOMASS if self.multiplier is None else FleetAmount.EFFORT_A_MONTH)


@dataclass(frozen=True, eq=False)
class Model:
    """No two stocks, foods or fleets share a name."""

    world: World
    stocks: tuple[Stock, ...]
    foods: tuple[OtherFood, ...]
    fleets: tuple[Fleet, ...]
    switches: Switches
    printers: tuple[Printer, ...] = ()
    components: tuple[Component, ...] = ()


def count_cells(world: World, stocks: Sequence[Stock]) -> int:
    """The size of a simulation's state: areas x ages x length groups, over all stocks."""
    return len(world.sizes) * sum(len(stock.ages) * len(stock.lengths) for stock in stocks)
