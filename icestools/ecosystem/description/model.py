"""The whole model: time, areas, and all that lives or fishes in them."""

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.marked import Marked, Switches
from icestools.ecosystem.description.outputs import Component, Printer
from icestools.ecosystem.description.stocks import Stock, Suitability
from icestools.frozen import frozen


@frozen
class World:
    """`times` are the simulated (year, step), with steps from 1; `months` by step; `temperature` by (time, area)."""

    times: tuple[tuple[int, int], ...]
    months: tuple[float, ...]
    area_numbers: tuple[int, ...]
    sizes: Array
    temperature: Array


@frozen
class OtherFood:
    """`density` by (time, area). `lengths` has one group."""

    name: str
    areas: tuple[int, ...]
    lengths: Lengths
    density: Array


@frozen
class Fleet:
    """`amount` by (time, area). A linear fleet has a `multiplier`, a total fleet none. `lengths` has one group."""

    name: str
    areas: tuple[int, ...]
    lengths: Lengths
    suitabilities: tuple[Suitability, ...]
    amount: Array
    multiplier: Marked | None


@frozen
class Model:
    """No two stocks, foods or fleets share a name."""

    world: World
    stocks: tuple[Stock, ...]
    foods: tuple[OtherFood, ...]
    fleets: tuple[Fleet, ...]
    switches: Switches
    printers: tuple[Printer, ...] = ()
    components: tuple[Component, ...] = ()
