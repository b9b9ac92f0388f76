"""The check that pairs from a file were made with the lag at which they are simulated."""

import numpy as np

from icestools.core.history import History, Pairs
from icestools.errors import warn

# Pairs are the stock's own if so many of their recruitments agree with its history, up to the rounding of a table.
_FEWEST_MATCHES = 4
_ROUNDING = 0.005


def warn_of_other_lag(pairs: Pairs, history: History, lag: int) -> None:
    """A file of pairs does not state its lag, but the stock's own recruitments give it away."""

    def agree_at(trial_lag: int) -> bool:
        own = history.pairs(trial_lag)
        years, in_given, in_own = np.intersect1d(pairs.years, own.years, return_indices=True)
        is_close = np.allclose(pairs.recruits[in_given], own.recruits[in_own], rtol=_ROUNDING, atol=0)
        return len(years) >= _FEWEST_MATCHES and is_close

    if agree_at(lag):
        return
    found = next(filter(agree_at, range(len(history.years))), None)
    if found is not None:
        warn(
            f"{pairs.source}: the pairs have a lag of {found} from spawning to recruitment, but the simulation one of "
            f"{lag}. Give --lag {found}, or pairs with a lag of {lag}."
        )
