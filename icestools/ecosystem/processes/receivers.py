"""Fish that have left a stock, by maturation or transition, are shared among the stocks that receive them."""

from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Receivers, Stock
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.state import State


def lowest_length(state: State, names: Sequence[str]) -> float:
    """The lower edge of the shortest length group of these stocks."""
    return min(float(state.stocks[name].lengths.edges[0]) for name in names)


def shares_of_ratios(ratios: Array) -> Array:
    """The `ratios` (set, stock) over their sum. They are NaN, which breaks the set, if one is negative or all are 0."""
    totals = ratios.sum(axis=1, keepdims=True)
    is_valid = (totals > 0) & (ratios >= 0).all(axis=1, keepdims=True)
    return np.asarray(ratios / np.where(is_valid, totals, np.nan))


class Delivery:
    """Hands on a stock's fish in transit. `what` names them if some are lost."""

    def __init__(self, state: State, giver: Stock, ratios: Receivers | Sequence[tuple[str, float]], what: str) -> None:
        self._state = state
        self._giver = giver
        self._ratios = ratios
        self._what = what
        self._shares_at = when_changed([ratios.ratios] if isinstance(ratios, Receivers) else [], self._shares)
        for name, _ in self._shares_at(0):
            state.require_convertible(giver.lengths, name)

    def __call__(self, ages: range) -> None:
        """Add the fish, if any have left, to the receivers at these ages."""
        state = self._state
        fish = state.in_transit.pop(self._giver.name, None)
        if fish is None:
            return
        for name, share in self._shares_at(state.time):
            state.add(name, fish * share, ages=ages, lengths=self._giver.lengths, what=self._what)

    def _shares(self, time: int) -> Sequence[tuple[str, Array | float]]:
        if not isinstance(self._ratios, Receivers):
            return self._ratios
        shares = shares_of_ratios(self._ratios.ratios.at(self._state.sets, time))
        return list(zip(self._ratios.stocks, shares.T[:, :, None, None, None], strict=True))
