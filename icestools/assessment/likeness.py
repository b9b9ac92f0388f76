"""Whether two series of SSB or catch are of one assessment, or at least of one stock."""

from collections.abc import Mapping

import numpy as np

# A summary file may hold SSB to three or four digits, and another last age moves it a little.
_SAME_ASSESSMENT = 0.005
# A benchmark can move the level of SSB far, but seldom further than this.
_SAME_STOCK_FACTOR = 2.0
# Revisions, and sums of products in place of reported totals, move a stock's catches by less than this share.
_SAME_CATCH = 0.1
_FEWEST_SHARED_CATCHES = 3


def is_same_assessment(ssb: Mapping[int, float], other: Mapping[int, float]) -> bool:
    """Whether both, by year, agree within 0.5% in all the years that they share, and share some."""
    ratios = _ratios(ssb, other)
    return bool(ratios) and all(abs(ratio - 1) <= _SAME_ASSESSMENT for ratio in ratios)


def may_be_same_stock(ssb: Mapping[int, float], other: Mapping[int, float]) -> bool:
    """Whether the median ratio over the years that they share is within a factor of 2."""
    ratios = _ratios(ssb, other)
    return bool(ratios) and bool(1 / _SAME_STOCK_FACTOR <= np.median(ratios) <= _SAME_STOCK_FACTOR)


def has_same_catches(catch: Mapping[int, float], other: Mapping[int, float]) -> bool:
    """Whether both, by year, share three years or more, and agree within 10% in most of those."""
    ratios = _ratios(catch, other)
    return len(ratios) >= _FEWEST_SHARED_CATCHES and bool(np.median(np.abs(np.log(ratios))) <= np.log1p(_SAME_CATCH))


def _ratios(one: Mapping[int, float], other: Mapping[int, float]) -> list[float]:
    return [one[year] / other[year] for year in one.keys() & other.keys() if one[year] > 0 and other[year] > 0]
