"""What is asked of a simulation: printers and likelihood components. Area and age `Groups` hold places and ages."""

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import Groups
from icestools.frozen import frozen


@frozen
class Printer:
    """`kind` is the block's keyword in lower case, and decides which fields count.

    A plain list of areas or ages is one group for each. `stocks` also holds a printer's preys, and `lengths` their
    groups. `files` are plain names: two for "stockprinter", else one.
    """

    kind: str
    times: frozenset[int]
    files: tuple[str, ...]
    areas: Groups
    stocks: tuple[str, ...] = ()
    predators: tuple[str, ...] = ()
    ages: Groups = ()
    lengths: Lengths | None = None
    predator_lengths: Lengths | None = None
    scale: float = 1.0


@frozen
class SurveyFit:
    """`indices` by (time of `times`, group). A slope or intercept of None is estimated."""

    slope: float | None
    intercept: float | None
    times: tuple[int, ...]
    indices: Array


@frozen
class SurveyIndices:
    stocks: tuple[str, ...]
    areas: tuple[int, ...]
    groups: Groups | Lengths
    fits: tuple[SurveyFit, ...]


@frozen
class Understocking:
    fleets: tuple[str, ...]
    areas: Groups
    times: tuple[int, ...]


@frozen
class CatchSample:
    """Whose catch is compared with data, and when. `capped` is `overconsumption 1`."""

    fleets: tuple[str, ...]
    stocks: tuple[str, ...]
    areas: Groups
    ages: Groups
    capped: bool
    times: tuple[int, ...]


@frozen
class CatchDistribution:
    """`counts` by (time, area group, age group, length group)."""

    sample: CatchSample
    lengths: Lengths
    minimum_probability: float
    counts: Array


@frozen
class CatchStatistics:
    """The arrays are by (time, area group, age group); `variance` is there for functions 2 and 3."""

    sample: CatchSample
    function: int
    numbers: Array
    mean: Array
    variance: Array | None


@frozen
class StomachPrey:
    names: tuple[str, ...]
    lengths: Lengths
    digestion: Array


@frozen
class StomachContent:
    """`amounts` and `sd` by (time, area group, predator group, the preys' groups in a row); `stomachs` lacks the
    last axis. Function 1 has neither `stomachs` nor `sd`.
    """

    function: int
    predators: tuple[str, ...]
    predator_lengths: Lengths
    preys: tuple[StomachPrey, ...]
    areas: Groups
    times: tuple[int, ...]
    amounts: Array
    stomachs: Array | None
    sd: Array | None


@frozen
class Component:
    """`name` is unique. The `times` in `data` rise, without repeats."""

    name: str
    weight: float
    data: SurveyIndices | Understocking | CatchDistribution | CatchStatistics | StomachContent
