"""From the history of a stock to prediction inputs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, overlap, ratio, span
from icestools.core.prediction import Prediction
from icestools.core.stock import Role, Stock
from icestools.errors import InputError, warn
from icestools.forecast.catch_parts import (
    CatchPart,
    catch_parts,
    catch_shares,
    fleets_from_parts,
    undivided_catch,
    with_mean_discard_share,
)
from icestools.forecast.means import Period, last_years, mean_by_age, recent_mean, require_complete, without_unseen


@dataclass(frozen=True, kw_only=True)
class Averaging:
    """The years that each input is averaged over: a number of years before the forecast, or a range of years.

    Attributes
    ----------
    selection_years
        For F at age.
    weight_years, biology_years
        For all weights, and for M and maturity, unless they have years of their own.
    m_years, maturity_years, stock_weight_years, catch_weight_years
        A table's own years. `catch_weight_years` is for landings and discards alike.
    discard_weight_years
        For the weights of discards alone.
    spawning_years
        For the shares of F and M before spawning.
    discard_years
        For the share of F that is discarded, which is then averaged by itself: see `with_mean_discard_share`.
    rescale_f
        Scales the mean F at age to the Fbar of the year before the forecast.
    """

    selection_years: Period = 3
    weight_years: Period = 3
    biology_years: Period = 3
    m_years: Period | None = None
    maturity_years: Period | None = None
    stock_weight_years: Period | None = None
    catch_weight_years: Period | None = None
    discard_weight_years: Period | None = None
    spawning_years: Period = 1
    discard_years: Period | None = None
    rescale_f: bool = False

    def period(self, role: Role) -> Period:
        """The years of one table of weights or biology."""
        catch_weight_years = self.catch_weight_years or self.weight_years
        return {
            Role.M: self.m_years or self.biology_years,
            Role.MATURITY: self.maturity_years or self.biology_years,
            Role.PF: self.spawning_years,
            Role.PM: self.spawning_years,
            Role.STOCK_WT: self.stock_weight_years or self.weight_years,
            Role.LANDINGS_WT: catch_weight_years,
            Role.DISCARDS_WT: self.discard_weight_years or catch_weight_years,
        }[role]


def from_history(aligned: Aligned, first_year: int, fbar_ages: range, options: Averaging) -> Prediction:
    """Prediction inputs from the last years of an assessed stock.

    Parameters
    ----------
    aligned
        The stock with its N (thousands) and F (per year), on the ages to forecast.
    first_year
        The first forecast year. A number of years counts back from the year before it.
    fbar_ages
        The reference ages of Fbar.
    options
        The years of each mean.

    Returns
    -------
    Inputs of one year, which hold for all. They have no recruits yet: see `recruits`.

    Notes
    -----
    As in the MFDP manual: F, weights, M and maturity are plain means, and the shares of F and M before spawning are
    by default the last year's. Each year's F is split by `catch_shares` before it is averaged, and rescaling
    multiplies all parts by the last year's Fbar over the mean Fbar. The starting numbers are N of `first_year`, or
    else the survivors N exp(-F - M) of the year before.
    """
    stock = aligned.stock

    def mean(role: Role) -> Array:
        return recent_mean(aligned, role, options.period(role), before=first_year)

    numbers, numbers_basis = _starting_numbers(aligned, first_year)
    parts = catch_parts(aligned) or [undivided_catch(stock)]
    selection, selection_basis = _mean_selection(aligned, parts, options, first_year=first_year, fbar_ages=fbar_ages)
    weights = [
        _mean_weight(aligned, part, options, first_year=first_year, selection=part_selection, is_whole=len(parts) == 1)
        for part, part_selection in zip(parts, selection, strict=True)
    ]
    return Prediction(
        title=stock.title,
        first_year=first_year,
        ages=aligned.ages,
        plus_group=aligned.plus_group,
        fbar_ages=fbar_ages,
        numbers=numbers,
        m=mean(Role.M),
        maturity=mean(Role.MATURITY),
        pf=mean(Role.PF),
        pm=mean(Role.PM),
        stock_weight=mean(Role.STOCK_WT),
        fleets=fleets_from_parts(parts, selection=selection, weights=weights, fbar_ages=fbar_ages),
        basis={
            "numbers": numbers_basis,
            "selection": selection_basis,
            "weights": _weights_basis(stock, parts, options, first_year),
            "biology": _biology_basis(stock, options, first_year),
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


def _mean_selection(
    aligned: Aligned, parts: Sequence[CatchPart], options: Averaging, *, first_year: int, fbar_ages: range
) -> tuple[Array, str]:
    """Partial F by (part, 1, age), and in words how it was made."""
    ages, table = aligned.ages, aligned.stock.need(Role.F)
    years = last_years(table, options.selection_years, before=first_year)
    f = aligned.values(Role.F, years)
    mean_f = mean_by_age(f, source=table.source, years=years, ages=ages)[0]
    selection, split = _split_f(aligned, parts, f, years=years, discard_years=options.discard_years, before=first_year)
    basis = f"mean F at age of {span(years)}{split}"
    if not options.rescale_f:
        return selection[:, None], f"{basis}, not rescaled"
    is_recent = isinstance(options.selection_years, int)
    last_year = years[-1:] if is_recent else last_years(table, 1, before=first_year)
    if covers(ages, fbar_ages):
        last_f = aligned.values(Role.F, last_year)
        require_complete(last_f, source=table.source, years=last_year, ages=ages)
        last_fbar, mean_fbar = dynamics.mean_f(last_f[0], ages, fbar_ages), dynamics.mean_f(mean_f, ages, fbar_ages)
        selection = selection * ratio(last_fbar, mean_fbar, otherwise=1.0)
    return selection[:, None], f"{basis}, scaled to the Fbar of {span(last_year)}"


def _split_f(
    aligned: Aligned, parts: Sequence[CatchPart], f: Array, *, years: range, discard_years: Period | None, before: int
) -> tuple[Array, str]:
    """F by (year, age) as the mean F by (part, age), and a phrase on how it was split."""
    has_fleets = len({part.fleet for part in parts}) > 1
    discards = [part for part in parts if part.discarded]
    if not discards or discard_years is None:
        # Split each year first, then average: the two do not commute.
        selection = known_mean(f * catch_shares(aligned, parts, years), axis=1)
        return selection, ", split by catch numbers" if has_fleets or selection[1:].any() else ""
    share_years = last_years(discards[0].numbers, discard_years, before=before)
    phrase = f", with the mean share discarded in {span(share_years)}"
    if has_fleets:
        selection = known_mean(f * catch_shares(aligned, parts, years), axis=1)
        phrase = f", split between fleets by catch numbers{phrase}"
    else:  # All F is this fleet's, so the catches of `years` are not needed.
        selection = np.array([known_mean(f), np.zeros(len(aligned.ages))])
    return with_mean_discard_share(aligned, parts, selection, share_years), phrase


def _weight_years(part: CatchPart, options: Averaging, first_year: int) -> range:
    period = options.period(Role.DISCARDS_WT if part.discarded else Role.LANDINGS_WT)
    return last_years(part.weight, period, before=first_year)


def _mean_weight(
    aligned: Aligned, part: CatchPart, options: Averaging, *, first_year: int, selection: Array, is_whole: bool
) -> Array:
    """One part's weights in kg, as one row by age."""
    years = _weight_years(part, options, first_year)
    weight = aligned.averaged(part.weight, years, by=None if is_whole else part.numbers)
    # An age that this part does not catch needs no weight.
    weight = np.where(selection > 0, weight, np.nan_to_num(weight))
    numbers = None if is_whole else aligned.summed(part.numbers, years)
    return mean_by_age(
        without_unseen(weight), source=part.weight.source, years=years, ages=aligned.ages, numbers=numbers
    )


def _years_of(stock: Stock, role: Role, options: Averaging, first_year: int) -> range:
    return last_years(stock.need(role), options.period(role), before=first_year)


def _weights_basis(stock: Stock, parts: Sequence[CatchPart], options: Averaging, first_year: int) -> str:
    years = {"stock": _years_of(stock, Role.STOCK_WT, options, first_year)}
    for part in parts:
        name = "discards" if part.discarded else "landings" if any(other.discarded for other in parts) else "catch"
        years.setdefault(name, _weight_years(part, options, first_year))
    if len(set(years.values())) == 1:
        return f"mean of {span(years['stock'])}"
    return "mean of " + ", ".join(f"{span(of_table)} for the {name}" for name, of_table in years.items())


def _biology_basis(stock: Stock, options: Averaging, first_year: int) -> str:
    m, maturity, spawning = (_years_of(stock, role, options, first_year) for role in (Role.M, Role.MATURITY, Role.PF))
    if m == maturity:
        basis = f"M and maturity: mean of {span(m)}"
    else:
        basis = f"M: mean of {span(m)}; maturity: mean of {span(maturity)}"
    return f"{basis}; F and M before spawning: {'as in' if len(spawning) == 1 else 'mean of'} {span(spawning)}"
