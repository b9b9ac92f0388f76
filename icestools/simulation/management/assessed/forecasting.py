"""The manager's short-term forecast, from an assessment's estimates to 1 January of the quota year.

It is the forecast of `forecast.averaging` and `forecast.recruits`, for a block of simulations at once.
"""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, known_mean, ratio, within
from icestools.core.quotas import Quotas
from icestools.core.stock import Role
from icestools.core.targets import Target
from icestools.forecast.means import Period, without_unseen
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.management.assessed.options import Refitting
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.population import Population
from icestools.simulation.year_tables import YearTables


@dataclass(frozen=True, eq=False, kw_only=True)
class Outlook:
    """The `stock` that the rule is given, and by simulation whether the interim catch was out of its reach."""

    stock: PerceivedStock
    is_interim_capped: Mask


@dataclass(frozen=True, eq=False, kw_only=True)
class Forecaster:
    """The manager's forecast for a `population`, of which it uses only the description.

    `first_target` is that of the first year, and `beyond_f` as in `PerceivedStock`.
    """

    refitting: Refitting
    population: Population
    first_target: Target
    beyond_f: float

    def outlook(self, data: AssessmentData, estimates: Estimates, *, allowed: Array, last_quota: Array) -> Outlook:
        """Carry the estimates through the year after the data, in which a catch of `allowed` tonnes may be taken.

        Notes
        -----
        Selection, weights, M and maturity are means of the last years. A year class without an estimate is the
        geometric mean of the estimated ones. The interim F is the selection times the Fbar that takes the catch, and
        at most `max_f`. Then N(a + 1, y + 1) = N(a, y) exp(-F(a, y) - M(a)).
        """
        year, population = data.years.stop, self.population
        tables = self._mean_tables(data)
        status_quo = self._status_quo_f(data, estimates.f)
        selection = ratio(status_quo, population.fbar(status_quo), 0.0)
        # After a closure the last years show no pattern.
        selection = np.where(selection.any(axis=0), selection, self._usual_selection())

        mean_recruits = self.mean_recruits(data, estimates.n[:, 0])
        numbers = estimates.n[-1].copy()
        numbers[0] = np.where(numbers[0] > 0, numbers[0], self._recruits_in(year, mean_recruits))
        fbar, is_capped = self._interim_fbar(
            year, numbers, tables, selection=selection, status_quo=population.fbar(status_quo), allowed=allowed
        )
        f = fbar * selection
        last_known = max((year + 1, *self.refitting.practice.recruits))
        coming = [self._recruits_in(later, mean_recruits) for later in range(year + 1, last_known + 1)]
        stock = PerceivedStock(
            year=year + 1,
            numbers=dynamics.next_numbers(numbers, f + tables["m"], coming[0], population.plus_group),
            last_quota=last_quota,
            current_numbers=numbers,
            current_f=f,
            recruits=[numbers[0], *coming],
            biology=lambda ahead: tables,
            selection=selection,
            population=population,
            beyond_f=self.beyond_f,
            mean_recruits=mean_recruits,
            estimated_recruits=_estimated_last(estimates.n[:, 0], otherwise=mean_recruits),
        )
        return Outlook(stock=stock, is_interim_capped=is_capped)

    def selection_rows(self, data: AssessmentData) -> slice:
        """The years of the data whose F the forecast uses."""
        return self._rows(data, self.refitting.practice.averaging.selection_years)

    def _rows(self, data: AssessmentData, period: Period) -> slice:
        if isinstance(period, int):
            return slice(-period, None)
        years_on = data.years.stop - self.population.years.start
        start, stop = (year + years_on - data.years.start for year in (period.start, period.stop))
        # Years after the last catches are not in the data, so such a period ends with those.
        return slice(max(min(start, len(data.years) - 1), 0), stop)

    def _mean_tables(self, data: AssessmentData) -> YearTables:
        def recent(table: Array, role: Role) -> Array:
            return table[self._rows(data, self.refitting.practice.averaging.period(role))]

        stock_weight = known_mean(without_unseen(recent(data.stock_weight, Role.STOCK_WT)))
        catch_weight = known_mean(without_unseen(recent(data.catch_weight, Role.LANDINGS_WT)))
        return YearTables(
            {
                "m": known_mean(recent(data.m, Role.M)),
                "maturity": known_mean(recent(data.maturity, Role.MATURITY)),
                "stock_weight": stock_weight,
                "ssb_weight": stock_weight,
                # An age that is never caught needs no weight.
                "landings_weight": np.nan_to_num(catch_weight)[None],
            }
        )

    def _status_quo_f(self, data: AssessmentData, f: Array) -> Array:
        mean: Array = f[self.selection_rows(data)].mean(axis=0)
        if self.refitting.practice.averaging.rescale_f:
            return mean * ratio(self.population.fbar(f[-1]), self.population.fbar(mean), 1.0)
        return mean

    def _usual_selection(self) -> Array:
        f = self.refitting.inputs.fleets[0].selection[-1][:, None]
        return ratio(f, self.population.fbar(f), 0.0)

    def mean_recruits(self, data: AssessmentData, recruits: Array) -> Array:
        """By simulation, from `recruits` by (year, simulation). NaN if the years of the mean have no estimate."""
        practice = self.refitting.practice
        if practice.mean_recruits is not None:
            return np.full(recruits.shape[-1], practice.mean_recruits)
        years = data.years
        if practice.recruit_years:
            years_on = data.years.stop - self.population.years.start
            years = range(max(practice.recruit_years.start, years.start), practice.recruit_years.stop + years_on)
        chosen = recruits[within(years, data.years)]
        mean: Array = np.exp(known_mean(np.log(np.where(chosen > 0, chosen, np.nan))))
        return mean

    def _recruits_in(self, year: int, mean: Array) -> Array:
        known = self.refitting.practice.recruits.get(year)
        return mean if known is None else np.full_like(mean, known)

    def _interim_fbar(
        self, year: int, numbers: Array, tables: YearTables, *, selection: Array, status_quo: Array, allowed: Array
    ) -> tuple[Array, Mask]:
        """With where it was cut to `max_f`."""
        weight, never = tables.catch_weight, np.zeros(status_quo.shape, dtype=bool)
        if year == self.population.years.start:
            target = self.first_target
            if not target.is_quota:
                return target.value * (status_quo if target.kind == "fmult" else np.ones_like(status_quo)), never
            allowed = np.full(status_quo.shape, target.value)
            if target.kind == "landings":
                weight = weight * self._landed_share_of_weight()
        elif self.refitting.practice.interim == "status_quo":
            return status_quo, never
        quotas = Quotas(
            numbers=numbers,
            other_mortality=tables["m"],
            selection=selection[None],
            weighted_selection=(selection * weight)[None],
            quota=allowed[None],
            largest=np.array([[self.population.max_f]]),
        )
        fbar = quotas.multipliers()[0]
        return fbar, fbar >= self.population.max_f

    def _landed_share_of_weight(self) -> Array:
        """By (age, 1), as in the inputs: the assessment has only the total catch."""
        fleet = self.refitting.inputs.fleets[0]
        landed = fleet.landings_selection[0] * fleet.landings_weight[0]
        return ratio(landed, landed + fleet.discards_selection[0] * fleet.discards_weight[0], 0.0)[:, None]


def _estimated_last(recruits: Array, otherwise: Array) -> Array:
    """Recruits by (year, simulation), moved down so that each simulation's latest estimate is in the last row."""
    is_estimated = recruits > 0
    order = np.argsort(is_estimated, axis=0, kind="stable")
    return np.take_along_axis(np.where(is_estimated, recruits, otherwise), order, axis=0)
