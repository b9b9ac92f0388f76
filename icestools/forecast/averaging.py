"""From the history of a stock to prediction inputs."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, overlap, ratio, span
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.forecast.catch_parts import catch_parts, catch_shares, fleets_from_parts, undivided_catch
from icestools.forecast.means import last_years, mean_by_age, recent_mean, require_complete, without_unseen


@dataclass(frozen=True, kw_only=True)
class Averaging:
    """How many of the years before the first forecast year each kind of input is averaged over.

    `biology_years` is for M and maturity. `rescale_f` scales the mean F at age to the last year's Fbar.
    """

    selection_years: int = 3
    weight_years: int = 3
    biology_years: int = 3
    rescale_f: bool = False


def from_history(aligned: Aligned, first_year: int, fbar_ages: range, options: Averaging) -> Prediction:
    """Prediction inputs from the last years of an assessed stock.

    Parameters
    ----------
    aligned
        The stock with its N (thousands) and F (per year), on the ages to forecast.
    first_year
        The first forecast year. Only the years before it are averaged.
    fbar_ages
        The reference ages of Fbar.
    options
        The numbers of years.

    Returns
    -------
    Inputs of one year, which hold for all. They have no recruits yet: see `recruits`.

    Notes
    -----
    As in the MFDP manual: F, weights, M and maturity are plain means, and the shares of F and M before spawning are
    the last year's. Each year's F is split by `catch_shares` before it is averaged, and rescaling multiplies all
    parts by the last year's Fbar over the mean Fbar. The starting numbers are N of `first_year`, or else the
    survivors N exp(-F - M) of the year before.
    """
    stock = aligned.stock

    def mean(role: Role, count: int) -> Array:
        return recent_mean(aligned, role, count, before=first_year)

    def years_of(role: Role, count: int) -> str:
        return span(last_years(stock.need(role), count, before=first_year))

    numbers, numbers_basis = _starting_numbers(aligned, first_year)
    f_years = last_years(stock.need(Role.F), options.selection_years, before=first_year)
    fleets = _mean_fleets(aligned, options, f_years=f_years, first_year=first_year, fbar_ages=fbar_ages)
    split = ", split by catch numbers" if len(fleets) > 1 or fleets[0].discards_selection.any() else ""
    scaled = f"scaled to the Fbar of {f_years[-1]}" if options.rescale_f else "not rescaled"
    return Prediction(
        title=stock.title,
        first_year=first_year,
        ages=aligned.ages,
        plus_group=aligned.plus_group,
        fbar_ages=fbar_ages,
        numbers=numbers,
        m=mean(Role.M, options.biology_years),
        maturity=mean(Role.MATURITY, options.biology_years),
        pf=mean(Role.PF, 1),
        pm=mean(Role.PM, 1),
        stock_weight=mean(Role.STOCK_WT, options.weight_years),
        fleets=fleets,
        basis={
            "numbers": numbers_basis,
            "selection": f"mean F at age of {span(f_years)}{split}, {scaled}",
            "weights": f"mean of {years_of(Role.STOCK_WT, options.weight_years)}",
            "biology": f"M and maturity: mean of {years_of(Role.M, options.biology_years)}; "
            f"F and M before spawning: as in {years_of(Role.PF, 1)}",
        },
    )


def _starting_numbers(aligned: Aligned, year: int) -> tuple[Array, str]:
    """The numbers on 1 January of `year`, and in words where they came from."""
    n = aligned.stock.need(Role.N)
    this_year, year_before = range(year, year + 1), range(year - 1, year)
    if year in n.years and (n.at(this_year) > 0).any():
        return aligned.values(Role.N, this_year)[0], f"{n.source} for {year}"
    if year - 1 not in overlap(n.years, aligned.stock.need(Role.F).years):
        raise InputError(
            f"{n.source}: expected numbers for {year}, or N and F for {year - 1}; found N for "
            f"{span(n.years)}.\nSet first_year to a year that the assessment reaches."
        )
    if (n.at(this_year) == 0).any():
        warn(f"{n.source} has no fish in {year}. That is taken as missing, and the survivors of {year - 1} are used.")
    numbers = aligned.values(Role.N, year_before)[0]
    z = aligned.values(Role.F, year_before)[0] + recent_mean(aligned, Role.M, 1, before=year)[0]
    survivors = dynamics.next_numbers(numbers, z, recruits=np.nan, plus_group=aligned.plus_group)
    return survivors, f"survivors of {n.source} for {year - 1}, under that year's F and M"


def _mean_fleets(
    aligned: Aligned, options: Averaging, *, f_years: range, first_year: int, fbar_ages: range
) -> tuple[Fleet, ...]:
    ages, f_source = aligned.ages, aligned.stock.need(Role.F).source
    parts = catch_parts(aligned) or [undivided_catch(aligned.stock)]
    f = aligned.values(Role.F, f_years)
    mean_f = mean_by_age(f, source=f_source, years=f_years, ages=ages)[0]
    # Split each year first, then average: the two do not commute.
    selection = known_mean(f * catch_shares(aligned, parts, f_years), axis=1)[:, None]
    if options.rescale_f and covers(ages, fbar_ages):
        require_complete(f[-1:], source=f_source, years=f_years[-1:], ages=ages)
        last_fbar, mean_fbar = dynamics.mean_f(f[-1], ages, fbar_ages), dynamics.mean_f(mean_f, ages, fbar_ages)
        selection = selection * ratio(last_fbar, mean_fbar, otherwise=1.0)
    weights = []
    for part, part_selection in zip(parts, selection, strict=True):
        years = last_years(part.weight, options.weight_years, before=first_year)
        weight = aligned.averaged(part.weight, years, by=part.numbers if len(parts) > 1 else None)
        # An age that this part does not catch needs no weight.
        weight = np.where(part_selection > 0, weight, np.nan_to_num(weight))
        weights.append(mean_by_age(without_unseen(weight), source=part.weight.source, years=years, ages=ages))
    return fleets_from_parts(parts, selection=selection, weights=weights, fbar_ages=fbar_ages)
