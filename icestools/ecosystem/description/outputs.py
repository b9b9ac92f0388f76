"""What is asked of a simulation: printers and likelihood components. Area and age `Groups` hold indexes and ages."""

from dataclasses import dataclass

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups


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
    """Indices of the number of `stocks` in `areas`, by `groups` of ages or of lengths."""

    stocks: tuple[str, ...]
    areas: tuple[int, ...]
    groups: Groups | LengthGroups
    fits: tuple[SurveyFit, ...]


@dataclass(frozen=True, eq=False)
class Understocking:
    """Where and when `fleets` are penalised for catch that they cannot take."""

    fleets: tuple[str, ...]
    areas: Groups
    times: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CatchSample:
    """Whose catch is compared with data, and when. `capped` is `overconsumption 1`."""

    fleets: tuple[str, ...]
    stocks: tuple[str, ...]
    areas: Groups
    ages: Groups
    capped: bool
    times: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CatchDistribution:
    """`counts` by (time, area group, age group, length group)."""

    sample: CatchSample
    lengths: LengthGroups
    minimum_probability: float
    counts: Array


@dataclass(frozen=True, eq=False)
class CatchStatistics:
    """The arrays are by (time, area group, age group); `variance` is there for functions 2 and 3."""

    sample: CatchSample
    function: int
    numbers: Array
    mean: Array
    variance: Array | None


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


ComponentData = SurveyIndices | Understocking | CatchDistribution | CatchStatistics | StomachContent


@dataclass(frozen=True, eq=False)
class Component:
    """A term of the likelihood. `name` is unique. The `times` in `data` rise, without repeats."""

    name: str
    weight: float
    data: ComponentData
