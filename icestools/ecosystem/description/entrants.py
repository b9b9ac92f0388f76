"""Initial fish and recruits as tables of normal length distributions, with any value a formula."""

from dataclasses import dataclass

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.switches import Parameter


@dataclass(frozen=True, eq=False)
class PowerLawWeight:
    """A fish of length l weighs `alpha` x l^`beta`. Both have the shape of the table that holds them."""

    alpha: Parameter
    beta: Parameter


@dataclass(frozen=True, eq=False)
class ConditionWeight:
    """A fish weighs `condition`, which has the shape of its table, x `reference_weights` by its length group."""

    condition: Parameter
    reference_weights: Array


@dataclass(frozen=True, eq=False)
class NormalInitial:
    """|`age_factor` x `area_factor`| x 10,000 fish around a `mean` length, with the s.d. `sd_factor` x `sd`.

    `sd_factor` is a single value; the others and `weight` are by (area of the stock, age of `ages`).
    """

    ages: range
    lengths: LengthGroups
    age_factor: Parameter
    area_factor: Parameter
    mean: Parameter
    sd: Parameter
    sd_factor: Parameter
    weight: PowerLawWeight | ConditionWeight


@dataclass(frozen=True, eq=False)
class NormalRenewal:
    """Rows of `number` x 10,000 recruits around a `mean` length. Rows of the same time, area and age add up.

    All but `source`, which names them in messages, and `lengths` are by row. `areas` are the world's.
    """

    source: str
    lengths: LengthGroups
    times: tuple[int, ...]
    areas: tuple[int, ...]
    ages: tuple[int, ...]
    number: Parameter
    mean: Parameter
    sd: Parameter
    weight: PowerLawWeight | ConditionWeight
