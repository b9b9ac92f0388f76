"""SAM's data, from a stock."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.catch_data import total_catch
from icestools.assessment.sam.configuration import NO_KEY, Configuration
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.surveys import require_timing
from icestools.core.arrays import inclusive, within
from icestools.core.stock import AgeTable, Role, Stock, Survey

CATCH_NAME = "catch"


def sam_data(stock: Stock, weights: Mapping[int, AgeTable] | None = None) -> SamData:
    """The catch, every survey and the biology of a stock. `weights` are by fleet, where the catch is 0.

    The model's years run from the first to the last row of any fleet, and its ages are those of the fleets by age.
    Observations of 0 or less are missing, since SAM takes their logs. `data_for` checks the biology.
    """
    require_timing([survey for survey in stock.surveys if survey.catch.ages is not None])
    caught = total_catch(stock)
    fleets = [Observations(name=CATCH_NAME, years=caught.years, ages=caught.age_range, values=caught.values)]
    fleets += map(_index, stock.surveys)
    for fleet, table in (weights or {}).items():
        fleets[fleet] = _with_weights(fleets[fleet], table)
    years = _spanning([fleet.years for fleet in fleets])
    ages = _spanning([fleet.ages for fleet in fleets if fleet.ages is not None])
    catch_weight = np.full((len(years), len(ages)), np.nan)
    catch_weight[within(caught.years, years)] = stock.need(Role.CATCH_WT).at(caught.years, ages)
    return SamData(
        years=years,
        ages=ages,
        fleets=tuple(replace(fleet, values=np.where(fleet.values > 0, fleet.values, np.nan)) for fleet in fleets),
        m=stock.need(Role.M).at(years, ages),
        maturity=stock.need(Role.MATURITY).at(years, ages),
        pf=stock.need(Role.PF).at(years, ages),
        pm=stock.need(Role.PM).at(years, ages),
        stock_weight=stock.need(Role.STOCK_WT).at(years, ages),
        catch_weight=catch_weight,
    )


def data_for(configuration: Configuration, data: SamData) -> SamData:
    """The data as this model takes them: without the catches of ages that have no F state."""
    catch = data.fleets[0]
    unfished = configuration.f_states[within(catch.ages or data.ages, data.ages)] == NO_KEY
    return replace(data, fleets=(replace(catch, values=np.where(unfished, np.nan, catch.values)), *data.fleets[1:]))


def _spanning(ranges: Sequence[range]) -> range:
    return inclusive(min(each[0] for each in ranges), max(each[-1] for each in ranges))


def _index(survey: Survey) -> Observations:
    table = survey.catch
    values = np.where(survey.effort[:, None] > 0, survey.index, np.nan)
    time = (survey.start + survey.end) / 2
    return Observations(name=survey.name, years=table.years, ages=table.ages, values=values, time=time)


def _with_weights(fleet: Observations, table: AgeTable) -> Observations:
    return replace(fleet, weights=table.at(fleet.years, fleet.ages))
