"""A fit of SAM as the assessment that other methods build on."""

from dataclasses import replace

from icestools.assessment.result import Assessment
from icestools.assessment.retrospective import Retrospective
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.whole import BASE_YEARS, WholeFit
from icestools.core import history
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, within
from icestools.core.catches import sum_of_products
from icestools.core.history import History
from icestools.core.stock import AgeTable, Role, Stock
from icestools.core.uncertainty import Interval, LogNormalStates, Uncertainty


def as_assessment(stock: Stock, fit: WholeFit, retrospective: Retrospective | None = None) -> Assessment:
    """The stock with the fit's N and F, and with the fitted values of the tables that it models.

    A fit whose parameters cannot be told apart has not converged, whatever its gradient.
    """
    data = fit.data

    def table(role: Role, values: Array, years: range = data.years) -> AgeTable:
        return AgeTable(f"the estimated {role}", years, data.ages, values[within(years, data.years)])

    estimates = {Role.N: table(Role.N, fit.stock.n), Role.F: table(Role.F, fit.stock.f)}
    for role, field in fit.fields.items():
        estimates[role] = table(role, field.values, data.fleets[0].years if role is Role.CATCH_WT else data.years)
    return Assessment(
        stock=replace(stock, tables={**stock.tables, **estimates}),
        history=fit.history("this assessment"),
        retrospective=retrospective,
        uncertainty=_uncertainty(fit),
        converged=fit.converged and not fit.undetermined,
        at_bound=fit.at_bound,
        plus_group=fit.stock.configuration.plus_group,
    )


def observed_catch(data: SamData) -> Array:
    """The catch numbers times their weights, in tonnes, by the years of the catch. NaN in a year without any."""
    catch = data.fleets[0]
    numbers = AgeTable(catch.name, catch.years, catch.ages, catch.values)
    return sum_of_products(numbers, AgeTable(catch.name, data.years, data.ages, data.catch_weight), catch.years)


def with_reported_catch(assessment: Assessment) -> History:
    """The history that other methods build on. Its catch, landings and discards are the data's, not the model's."""
    aligned = Aligned(assessment.stock, assessment.ages, assessment.plus_group)
    return history.from_assessment(aligned, assessment.history.fbar_ages)


def _uncertainty(fit: WholeFit) -> Uncertainty | None:
    stock = fit.stock
    if stock.errors is None:
        return None
    states = LogNormalStates(
        years=fit.data.years[-BASE_YEARS:],
        ages=fit.data.ages,
        f_states=tuple(stock.configuration.f_states.tolist()),
        mean=stock.states[-BASE_YEARS:],
        covariance=stock.errors.state_covariance[-BASE_YEARS:],
    )
    intervals = fit.intervals
    if "catch" in intervals:
        intervals["catch"] = _in_years(intervals["catch"], fit.data.fleets[0].years)
    return Uncertainty(
        estimates=states,
        intervals=intervals,
        process=stock.process,
        latent_tables={role: field.latent.from_year(states.years.start) for role, field in fit.fields.items()},
    )


def _in_years(interval: Interval, years: range) -> Interval:
    rows = within(years, interval.years)
    return Interval(years=years, low=interval.low[rows], high=interval.high[rows], log_se=interval.log_se[rows])
