"""Retrospective analysis and Mohn's rho, for any assessment."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, known_mean, ratio, span
from icestools.core.history import History
from icestools.errors import InputError, warn

# The series of a `History` that are compared.
QUANTITIES = ("recruitment", "ssb", "f")

_USUAL_PEELS = 5
# The shortest peel keeps so many years.
_FEWEST_YEARS = 5
# The ICES rule of thumb for the SSB of a long-lived stock.
_LOWEST_RHO, _HIGHEST_RHO = -0.15, 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class Peel:
    """The assessment as it would have been without its last years. `way_out` is for one that has not converged."""

    history: History
    converged: bool
    iterations: int
    way_out: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Retrospective:
    """`peels[0]` lacks one year, `peels[1]` two, and so on. `rho` is by quantity, and empty without peels."""

    peels: tuple[Peel, ...]
    rho: Mapping[str, float]


def most_peels(years: range) -> int:
    """The most years that can be taken off an assessment of these years."""
    return max(len(years) - _FEWEST_YEARS, 0)


def usual_peels(years: range) -> int:
    """Five peels, or as many as the years allow."""
    return min(_USUAL_PEELS, most_peels(years))


def require_peels(years: range, count: int) -> None:
    """Refuse more peels than these years allow."""
    if count > most_peels(years):
        raise InputError(
            f"retro: expected at most {most_peels(years)} peels of {len(years)} years, found {count}.\nAsk for fewer."
        )


def retrospective(full: History, refit: Callable[[int], Peel | None], count: int | None = None) -> Retrospective:
    """Repeat an assessment without its last year, its last two years, and so on.

    Parameters
    ----------
    full : History
        The assessment of all years.
    refit : function
        Takes a last year, and repeats the assessment on the data up to it, with the same options.
        It returns None if no tuning data are left, which ends the analysis.
    count : int, optional
        The number of peels; by default `usual_peels`.

    Returns
    -------
    Retrospective

    Notes
    -----
    It warns of a peel that did not converge, and of a `mohn_rho` of SSB outside -0.15 to 0.2.
    """
    years = full.years
    if count is None:
        count = usual_peels(years)
    require_peels(years, count)
    peels = []
    for number in range(1, count + 1):
        peel = refit(years[-1] - number)
        if peel is None:
            break
        peels.append(peel)
    return compare_peels(full, peels, count)


def compare_peels(full: History, peels: Sequence[Peel], count: int) -> Retrospective:
    """The result and the warnings of `retrospective`, from those of the `count` peels that had tuning data."""
    if len(peels) < count:
        warn(f"The retrospective stops before peel {len(peels) + 1}, which has no usable tuning data.")
    if not peels:
        return Retrospective(peels=(), rho={})
    _warn_of_unconverged(peels)
    histories = [peel.history for peel in peels]
    rho = {quantity: mohn_rho(full, histories, quantity) for quantity in QUANTITIES}
    warn_of_bias(rho["ssb"], "SSB")
    return Retrospective(peels=tuple(peels), rho=rho)


def mohn_rho(full: History, peels: Sequence[History], quantity: str) -> float:
    """Mohn's rho: how far, on average, the last year's estimate lay above what is now thought of that year.

    Parameters
    ----------
    full : History
        The assessment of all years.
    peels : sequence of History
        The assessments of fewer years.
    quantity : str
        The series to compare, such as "ssb".

    Returns
    -------
    float
        The mean over the peels of X_peel(y) / X_full(y) - 1, where y is the peel's last year.
        A peel is left out if that ratio is not defined.

    Notes
    -----
    Mohn (1999) summed these terms. Their mean is the form that ICES uses, as in `mohn()` of the R package icesAdvice.
    """
    then = [peel.series[quantity][-1] for peel in peels]
    now = [full.series[quantity][full.years.index(peel.years[-1])] for peel in peels]
    return mean_revision(np.array(then), np.array(now))


def mean_revision(then: Array, now: Array) -> float:
    """Mohn's rho from each peel's last estimate, and the full assessment's estimate of the same year."""
    return float(known_mean(ratio(then, now) - 1))


def _warn_of_unconverged(peels: Sequence[Peel]) -> None:
    failed = {number: peel for number, peel in enumerate(peels, 1) if not peel.converged}
    if failed:
        ways_out = dict.fromkeys(peel.way_out for peel in failed.values() if peel.way_out)
        problem = f"Peel {span(failed)} of the retrospective did not converge, so Mohn's rho is not to be trusted."
        warn(" ".join([problem, *ways_out]))


def warn_of_bias(rho: float, what: str) -> None:
    """Warn of a rho outside the rule of thumb. `what` is the measure of the stock."""
    if rho < _LOWEST_RHO or rho > _HIGHEST_RHO:
        direction = "high" if rho > 0 else "low"
        warn(
            f"Mohn's rho of {what} is {rho:.2f}, outside {_LOWEST_RHO} to {_HIGHEST_RHO}: the last year's {what} has "
            f"tended to be too {direction}, and a forecast starts from it."
        )
