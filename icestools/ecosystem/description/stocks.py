"""A stock and what it does."""

from dataclasses import dataclass
from typing import Protocol

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.marked import Basis, Marked

Groups = tuple[tuple[int, ...], ...]


class Spreading(Protocol):
    """How a mean growth is spread over jumps of 0, 1, ... length groups. `power` is that of weight on length."""

    @property
    def power(self) -> float: ...

    @property
    def jumps(self) -> int: ...

    def shares(self, mean: Array) -> Array:
        """By (jump, ...), for a `mean` (...) in length groups."""


@dataclass(frozen=True, eq=False)
class GivenGrowth:
    """Function 2: increments by (time, area, growth group)."""

    length: Array
    weight: Array


@dataclass(frozen=True, eq=False)
class GrowthFunction:
    """Functions 1, 3, 4 and 5, with the parameters p of length and q of weight.

    All but 1 have `reference` weights at the growth groups' midpoints. 5 has `effects` by simulated year, by step
    and by area of the world.
    """

    number: int
    p: Marked
    q: Marked
    reference: Array | None = None
    effects: tuple[Marked, Marked, Marked] | None = None


@dataclass(frozen=True, eq=False)
class Growth:
    mean: GivenGrowth | GrowthFunction
    spreading: Spreading


@dataclass(frozen=True, eq=False)
class Suitability:
    """Function 1, 2 or 3 with its `parameters`; or function 0, a `matrix` (predator group, prey group) times one."""

    prey: str
    function: int
    parameters: Marked
    matrix: Array | None = None


@dataclass(frozen=True, eq=False)
class Appetite:
    suitabilities: tuple[Suitability, ...]
    max_consumption: Marked
    half_feeding: Marked


@dataclass(frozen=True, eq=False)
class NormalLengths:
    """By (area, age); the s.d. is `factor` x `sd`."""

    mean: Basis
    sd: Basis
    factor: Marked


@dataclass(frozen=True, eq=False)
class LengthMultiple:
    """`z` is by (area, length group)."""

    option: int
    z: Basis


@dataclass(frozen=True, eq=False)
class Initial:
    """`age_multiple` by age, `distribution` by (area, age), `numbers` and `weights` by (area, age, length group)."""

    ages: range
    lengths: Lengths
    age_multiple: Marked
    distribution: Marked
    shape: NormalLengths | LengthMultiple | None
    numbers: Array
    weights: Array


@dataclass(frozen=True, eq=False)
class Recruits:
    """Either `parameters` (N,) with `shares` and `weights` by group of the renewal's lengths, or
    (N, mean, sd, alpha, beta) without. `area` is one of the world's in which the stock lives.
    """

    time: int
    area: int
    age: int
    parameters: Marked
    shares: Array | None = None
    weights: Array | None = None


@dataclass(frozen=True, eq=False)
class Renewal:
    source: str
    lengths: Lengths
    recruits: tuple[Recruits, ...]


@dataclass(frozen=True, eq=False)
class MigrationTerm:
    """Adds `coefficient` x `variable` to the entry of `Migration.matrices` at `place`."""

    place: tuple[int, int, int]
    variable: Marked
    coefficient: Marked


@dataclass(frozen=True, eq=False)
class Migration:
    """`matrices` by (matrix, to, from). `schedule` has, by time with migration, a matrix for each row of `ages`."""

    source: str
    ages: Groups
    schedule: dict[int, tuple[int, ...]]
    matrices: Array
    terms: tuple[MigrationTerm, ...]


@dataclass(frozen=True, eq=False)
class Maturation:
    """Types 1 and 3 have their coefficients in `parameters`; type 2 has there a length for each of `steps`."""

    kind: int
    ratios: tuple[tuple[str, float], ...]
    parameters: Marked
    min_age: int = 0
    steps: tuple[int, ...] = ()


@dataclass(frozen=True)
class Transition:
    step: int
    target: str


@dataclass(frozen=True, eq=False)
class Spawning:
    """The arrays are by age; `mortality` and `weight_loss` are single values."""

    areas: tuple[int, ...]
    steps: Array
    ratios: Array
    mortality: Marked
    mortality_pattern: Array
    weight_loss: Marked
    weight_loss_pattern: Array


@dataclass(frozen=True, eq=False)
class Stock:
    """`lower`, `upper` (the length band) and `mortality` are by age. `groups` are those of growth and eating."""

    name: str
    areas: tuple[int, ...]
    ages: range
    lengths: Lengths
    lower: Array
    upper: Array
    groups: Lengths
    mortality: Marked
    initial: Initial
    growth: Growth | None = None
    prey_lengths: Lengths | None = None
    appetite: Appetite | None = None
    migration: Migration | None = None
    maturation: Maturation | None = None
    transition: Transition | None = None
    renewal: Renewal | None = None
    spawning: Spawning | None = None
