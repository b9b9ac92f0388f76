"""The yearly totals of simulations that run in blocks, and their statistics."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.core.statistics import PercentileRule, describe, interpolated
from icestools.simulation.blocks import Block, Runner

# Roughly what it takes to describe one value.
_SECONDS_A_VALUE = 3e-8


def describe_each(
    totals: Mapping[str, Array],
    percents: Sequence[float],
    rule: PercentileRule = interpolated,
    runner: Runner | None = None,
) -> dict[str, dict[str, Array]]:
    """`describe` for each quantity. The workers of a local `runner` help; to a cluster the totals are not sent."""
    summing_up = partial(describe, percents=percents, rule=rule)
    if runner is None or not runner.is_local:
        return {name: summing_up(values) for name, values in totals.items()}
    seconds = _SECONDS_A_VALUE * max((values.size for values in totals.values()), default=0)
    return dict(zip(totals, runner.map(summing_up, list(totals.values()), "Summing up", seconds), strict=True))


def require_room(count: int, values_each: int, statistics: int = 0) -> None:
    """Refuse a run whose yearly totals would not fit in memory, or so many `statistics` of each in the results."""
    limits.require_within(
        count * values_each,
        limits.KEPT_VALUES,
        "yearly totals to keep (simulations x years x scenarios x quantities)",
        "Ask for fewer simulations, years or scenarios.",
    )
    rows = values_each * statistics
    limits.require_within(rows, limits.RESULT_ROWS, "rows of results", "Ask for fewer scenarios or years.")


class Totals:
    """The yearly totals of `count` simulations, by name and (..., simulation), filled block by block."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.arrays: dict[str, Array] = {}

    def take(self, block: Block, parts: dict[str, Array]) -> None:
        """Move a block's totals in. `parts` is left empty, so that their memory is free for the next block."""
        for name in list(parts):
            part = parts.pop(name)
            if name not in self.arrays:
                self.arrays[name] = np.empty((*part.shape[:-1], self.count), part.dtype)
            self.arrays[name][..., block.place] = part
