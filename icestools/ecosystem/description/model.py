"""The whole model: time, areas, and all that lives or fishes in them."""

from dataclasses import dataclass

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.marked import Marked, Switches
from icestools.ecosystem.description.outputs import Component, Printer
from icestools.ecosystem.description.stocks import Stock, Suitability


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
    """`density` by (time, area). `lengths` has one group."""

    name: str
    areas: tuple[int, ...]
    lengths: Lengths
    density: Array


@dataclass(frozen=True, eq=False)
class Fleet:
    """`amount` by (time, area). A linear fleet has a `multiplier`, a total fleet none. `lengths` has one group."""

    name: str
    areas: tuple[int, ...]
    lengths: Lengths
    suitabilities: tuple[Suitability, ...]
    amount: Array
    multiplier: Marked | None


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
