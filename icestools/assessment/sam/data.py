"""What SAM is fitted to."""

from dataclasses import dataclass

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Observations:
    """One fleet's catch (thousands) or index.

    Attributes
    ----------
    ages
        None for a biomass index, which has one column.
    values
        By (year, age): above 0, or NaN where missing.
    time
        The share of the year that has passed when an index is taken.
    weights
        Like `values`; NaN where an observation has none.
    """

    name: str
    years: range
    ages: range | None
    values: Array
    time: float = 0.0
    weights: Array | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class SamData:
    """The `fleets`, with the catch first, and the biology by (year, age) over the model's `years` and `ages`.

    Attributes
    ----------
    m, maturity, pf, pm
        Natural mortality per year, the share that is mature, and the shares of F and M before spawning.
    stock_weight, catch_weight
        In kg. Catch weights are NaN outside the years of the catch. A table that is modelled may have NaN anywhere.
    """

    years: range
    ages: range
    fleets: tuple[Observations, ...]
    m: Array
    maturity: Array
    pf: Array
    pm: Array
    stock_weight: Array
    catch_weight: Array
