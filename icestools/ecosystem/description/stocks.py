"""A stock and what it does."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array, Indices, Mask
from icestools.ecosystem.description.entrants import NormalInitial, NormalRenewal
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.switches import Basis, Parameter

Groups = tuple[tuple[int, ...], ...]


class Spreading(Protocol):
    """How a mean growth is spread over jumps of 0, 1, ... length groups."""

    @property
    def power(self) -> float:
        """The b of weight = a x length^b."""

    @property
    def jumps(self) -> int:
        """The number of possible jumps: one more than the longest."""

    def shares(self, mean: Array) -> Array:
        """The share of the fish that makes each jump, by (jump, ...), for a `mean` (...) in length groups."""


@dataclass(frozen=True, eq=False)
class GivenGrowth:
    """Function 2: increments by (time, area, growth group)."""

    length: Array
    weight: Array


@dataclass(frozen=True, eq=False)
class GrowthEffects:
    """The factors of growth function 5: by simulated year, by step, and by area of the world."""

    year: Parameter
    step: Parameter
    area: Parameter


@dataclass(frozen=True, eq=False)
class GrowthFunction:
    """Functions 1, 3, 4 and 5, with the parameters p of length and q of weight.

    All but 1 have `reference_weights` at the growth groups' midpoints, and 5 has `effects`. Function 3 is also known
    as `weightvb`. A fish gains its group's mean weight increment, more or less as it jumps further than the mean.
    """

    number: int
    p: Parameter
    q: Parameter
    reference_weights: Array | None = None
    effects: GrowthEffects | None = None


@dataclass(frozen=True, eq=False)
class LengthVonBertalanffy:
    """Von Bertalanffy growth in length, or `lengthvbsimple`. `parameters` holds L infinity, k (a year), a and b.

    A fish gains the weight that the curve a x length^b adds between the length that it leaves and the one it reaches.
    """

    parameters: Parameter


@dataclass(frozen=True, eq=False)
class BetaBinomial:
    """Jumps of 0 to `longest_jump` length groups. `beta` is a single value; the smaller, the wider the spread.

    With growth functions 3 to 5, the power of weight on length is their p7.
    """

    beta: Parameter
    longest_jump: int

    @property
    def jumps(self) -> int:
        """The number of possible jumps: one more than the longest."""
        return self.longest_jump + 1


@dataclass(frozen=True, eq=False)
class Growth:
    """The mean growth of each growth group, and how the fish are spread around it.

    A number or biomass up to `negligible` is none: growth empties such a cell, and maturation makes none.
    """

    mean: GivenGrowth | GrowthFunction | LengthVonBertalanffy
    spreading: Spreading | BetaBinomial
    negligible: float = 0.0


class Selection(Enum):
    """Suitability curves that are held within [0, 1], unlike the numbered functions."""

    CONSTANT = "constant"
    EXPONENTIAL = "exponential"
    EXPONENTIAL_L50 = "exponentiall50"
    ANDERSEN = "andersen"
    ANDERSEN_FLEET = "andersenfleet"


@dataclass(frozen=True, eq=False)
class Suitability:
    """A `Selection` or function 1, 2 or 3 with its `parameters`, which may vary with time.

    Function 0 is a `matrix` (predator group, prey group) times one parameter.
    """

    prey: str
    function: int | Selection
    parameters: Parameter
    matrix: Array | None = None


@dataclass(frozen=True, eq=False)
class Predation:
    """How a stock eats. `max_consumption` holds m0 to m3; `half_feeding` is a biomass per unit of area."""

    suitabilities: tuple[Suitability, ...]
    max_consumption: Parameter
    half_feeding: Parameter


@dataclass(frozen=True, eq=False)
class NormalLengths:
    """Normal distributions of initial length, by (area, age); the s.d. is `factor` x `sd`."""

    mean: Basis
    sd: Basis
    factor: Parameter


@dataclass(frozen=True, eq=False)
class LengthMultiple:
    """A factor on the initial numbers: 1 + exp(-z) (option 1) or z^2 (2), with `z` by (area, length group)."""

    option: int
    z: Basis


@dataclass(frozen=True, eq=False)
class Initial:
    """`age_multiple` by age, `distribution` by (area, age), `numbers` and `weights` by (area, age, length group)."""

    ages: range
    lengths: LengthGroups
    age_multiple: Parameter
    distribution: Parameter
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
    parameters: Parameter
    shares: Array | None = None
    weights: Array | None = None


@dataclass(frozen=True, eq=False)
class Renewal:
    """All recruits of a stock, in their own length groups. `source` names them in messages."""

    source: str
    lengths: LengthGroups
    recruits: tuple[Recruits, ...]


@dataclass(frozen=True, eq=False)
class MigrationTerm:
    """Adds `coefficient` x `variable` to the entry of `Migration.matrices` at `entry` (matrix, to, from)."""

    entry: tuple[int, int, int]
    variable: Parameter
    coefficient: Parameter


@dataclass(frozen=True, eq=False)
class Migration:
    """`matrices` by (matrix, to, from). `schedule` has, by time with migration, a matrix for each row of `ages`."""

    source: str
    ages: Groups
    schedule: dict[int, tuple[int, ...]]
    matrices: Array
    terms: tuple[MigrationTerm, ...]


@dataclass(frozen=True, eq=False)
class Receivers:
    """The `stocks` that share fish which leave another. `ratios` is by stock, and is divided by its sum."""

    stocks: tuple[str, ...]
    ratios: Parameter


@dataclass(frozen=True, eq=False)
class Maturation:
    """Types 1 and 3 have their coefficients in `parameters`; type 2 has there a length for each of `steps`.

    `ratios` gives each mature stock's name and its share of the maturing fish, or is `Receivers`.
    With `within_receivers`, no fish matures below the lowest age or length of the mature stocks. Type 3 with this
    condition is also known as `continuous`.
    """

    kind: int
    ratios: tuple[tuple[str, float], ...] | Receivers
    parameters: Parameter
    min_age: int = 0
    steps: tuple[int, ...] = ()
    within_receivers: bool = False

    @property
    def targets(self) -> tuple[str, ...]:
        """The names of the mature stocks."""
        return self.ratios.stocks if isinstance(self.ratios, Receivers) else tuple(name for name, _ in self.ratios)


@dataclass(frozen=True)
class Transition:
    """On this step of each year, the oldest age moves to `target`: the name of one stock, or `Receivers`.

    With `short_fish_stay`, the groups below the lowest length of the receiving stocks stay behind.
    """

    step: int
    target: str | Receivers
    short_fish_stay: bool = False

    @property
    def targets(self) -> tuple[str, ...]:
        """The names of the receiving stocks."""
        return self.target.stocks if isinstance(self.target, Receivers) else (self.target,)


@dataclass(frozen=True, eq=False)
class Spawning:
    """The arrays are by age; `mortality` and `weight_loss` are single values."""

    areas: tuple[int, ...]
    steps: Array
    ratios: Array
    mortality: Parameter
    mortality_pattern: Array
    weight_loss: Parameter
    weight_loss_pattern: Array


@dataclass(frozen=True, eq=False)
class Stock:
    """A stock, or a part of one such as its immature fish. A process that it lacks is None.

    `band_lower` and `band_upper`, the lengths that an age can have, and `natural_mortality` (a year) are by age.
    The stock grows and eats by `growth_groups`, and is eaten by `prey_lengths`.
    """

    name: str
    areas: tuple[int, ...]
    ages: range
    lengths: LengthGroups
    band_lower: Array
    band_upper: Array
    growth_groups: LengthGroups
    natural_mortality: Parameter
    initial: Initial | NormalInitial
    growth: Growth | None = None
    prey_lengths: LengthGroups | None = None
    predation: Predation | None = None
    migration: Migration | None = None
    maturation: Maturation | None = None
    transition: Transition | None = None
    renewal: Renewal | NormalRenewal | None = None
    spawning: Spawning | None = None

    @cached_property
    def band(self) -> Mask:
        """By (age, length group): whether that age can have that length."""
        return length_band(self.lengths, self.band_lower, self.band_upper)

    @cached_property
    def top_groups(self) -> Indices:
        """By age, the last length group of its band."""
        return np.asarray(len(self.lengths) - 1 - self.band[:, ::-1].argmax(axis=1))


def length_band(lengths: LengthGroups, lower: Array, upper: Array) -> Mask:
    """By (age, length group): whether the group's midpoint lies between that age's `lower` and `upper` length."""
    return (lengths.midpoints >= lower[:, None]) & (lengths.midpoints <= upper[:, None])
