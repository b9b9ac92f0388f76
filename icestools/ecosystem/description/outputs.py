"""What is asked of a simulation: printers and likelihood components. Area and age `Groups` hold indexes and ages."""

from dataclasses import dataclass
from typing import Literal

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups

# How numbers of fish are compared. A multinomial raises the model's shares to a floor, which falls with the number of
# fish in the sample or, "by cells", with the number of its cells.
DistributionFunction = Literal["multinomial", "multinomial by cells", "sum of squares"]


@dataclass(frozen=True, eq=False)
class Printer:
    """`kind` is the block's keyword in lower case, and decides which fields count.

    A plain list of areas or ages is one group for each. `stocks` also holds a printer's preys, and `lengths` their
    groups. `files` are plain names: two for "stockprinter", else one.
    """

    kind: str
    areas: Groups
    times: frozenset[int] = frozenset()
    files: tuple[str, ...] = ()
    stocks: tuple[str, ...] = ()
    predators: tuple[str, ...] = ()
    ages: Groups = ()
    lengths: LengthGroups | None = None
    predator_lengths: LengthGroups | None = None
    scale: float = 1.0


@dataclass(frozen=True, eq=False)
class SurveyFit:
    """`indices` by (time of `times`, group). A slope or intercept of None is estimated."""

    slope: float | None
    intercept: float | None
    times: tuple[int, ...]
    indices: Array


@dataclass(frozen=True, eq=False)
class SurveyIndices:
    """Indices of the number of `stocks` in `areas`, by `groups` of ages or of lengths.

    With `area_groups`, each of these is counted on its own, and a fit's groups are (area group, group) in a row.
    `by_midpoint` is as in `CatchSample`. An index or an abundance up to `negligible` is 0, and a fit of fewer than
    `fewest_times` scores 0.
    """

    stocks: tuple[str, ...]
    areas: tuple[int, ...]
    groups: Groups | LengthGroups
    fits: tuple[SurveyFit, ...]
    area_groups: Groups = ()
    of_biomass: bool = False
    by_midpoint: bool = False
    negligible: float = 0.0
    fewest_times: int = 0


@dataclass(frozen=True, eq=False)
class Understocking:
    """Where and when `fleets` are penalised for catch that they cannot take."""

    fleets: tuple[str, ...]
    areas: Groups
    times: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class StockShortfall:
    """Understocking as the stocks see it: what was asked of them beyond the cap, in each area and step, to `power`."""

    power: float


@dataclass(frozen=True, eq=False)
class BoundsPenalty:
    """A penalty on switches outside their bounds. It is always 0, because the bounds are enforced."""


@dataclass(frozen=True, eq=False)
class CatchSample:
    """Whose catch is compared with data, and when. `capped` is `overconsumption 1`.

    A fleet's catch in an area, age and prey group is 0 if it is below `negligible` fish. With `by_midpoint`, the edges
    of the data's length groups may cut the model's, which then go where their midpoints lie.
    """

    fleets: tuple[str, ...]
    stocks: tuple[str, ...]
    areas: Groups
    ages: Groups
    capped: bool
    times: tuple[int, ...]
    negligible: float = 0.0
    by_midpoint: bool = False


@dataclass(frozen=True, eq=False)
class CatchDistribution:
    """`counts` by (time, area group, age group, length group)."""

    sample: CatchSample
    lengths: LengthGroups
    minimum_probability: float
    counts: Array
    function: DistributionFunction = "multinomial"


@dataclass(frozen=True, eq=False)
class StockDistribution:
    """`counts` by (time, area group, age group, length group, stock of the sample)."""

    sample: CatchSample
    lengths: LengthGroups
    minimum_probability: float
    counts: Array
    function: DistributionFunction


@dataclass(frozen=True, eq=False)
class CatchStatistics:
    """The arrays are by (time, area group, age group); `variance` is there for functions 2 and 3.

    With `skips_zeros`, a mean of 0 in the data or in the model is taken as missing.
    """

    sample: CatchSample
    function: int
    numbers: Array
    mean: Array
    variance: Array | None
    skips_zeros: bool = True


@dataclass(frozen=True, eq=False)
class StomachPrey:
    """Preys that stomach data count together. `digestion` holds the coefficients d0 to d4."""

    names: tuple[str, ...]
    lengths: LengthGroups
    digestion: Array


@dataclass(frozen=True, eq=False)
class StomachContent:
    """`amounts` and `sd` by (time, area group, predator group, the preys' groups in a row); `stomachs` lacks the
    last axis. Function 1 has neither `stomachs` nor `sd`.
    """

    function: int
    predators: tuple[str, ...]
    predator_lengths: LengthGroups
    preys: tuple[StomachPrey, ...]
    areas: Groups
    times: tuple[int, ...]
    amounts: Array
    stomachs: Array | None
    sd: Array | None


ComponentData = (
    SurveyIndices
    | Understocking
    | StockShortfall
    | BoundsPenalty
    | CatchDistribution
    | StockDistribution
    | CatchStatistics
    | StomachContent
)


@dataclass(frozen=True)
class GroupLabels:
    """What a deck calls the groups of a component. Groups without labels are named by what they hold."""

    areas: tuple[str, ...] = ()
    ages: tuple[str, ...] = ()
    lengths: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Component:
    """A term of the likelihood. `name` is unique. The `times` in `data` rise, without repeats."""

    name: str
    weight: float
    data: ComponentData
    labels: GroupLabels = GroupLabels()
