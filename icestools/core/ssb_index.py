"""An index of spawning stock biomass, such as an egg or larval survey."""

from dataclasses import dataclass

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class SsbIndex:
    """`values` by year, in any unit; NaN, 0 or less is missing. It has no timing: it sees the stock at spawning."""

    name: str
    source: str
    years: range
    values: Array
