"""SAM's data, from a stock."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.catch_data import total_catch
from icestools.assessment.sam.configuration import NO_KEY, Biomass, Configuration
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.sam.fields import YEARS_AHEAD
from icestools.assessment.sam.model_checks import check_model
from icestools.assessment.surveys import require_timing
from icestools.core import limits
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, Mask, covers, filled_weights, inclusive, ratio, span, span_where, within
from icestools.core.catches import fleets_of, zero_outside
from icestools.core.stock import LARGEST_MATURITY, AgeTable, Role, Stock, Survey
from icestools.errors import InputError, warn
from icestools.wording import listing

CATCH_NAME = "catch"
# These must cover all the model's years.
BIOLOGY = (Role.M, Role.MATURITY, Role.PF, Role.PM, Role.STOCK_WT)
_LARGEST = {Role.M: 20, Role.MATURITY: LARGEST_MATURITY, Role.PF: 1, Role.PM: 1}
_FEWEST_YEARS, _FEWEST_AGES = 5, 2


def sam_data(stock: Stock, weights: Mapping[int, AgeTable] | None = None, *, ages: range | None = None) -> SamData:
    """The catch, every survey and the biology of a stock.

    Parameters
    ----------
    weights : mapping, optional
        Of the observations, by fleet. The catch is 0.
    ages : range, optional
        By default those of all fleets; no survey may have others. Older catches are added into the last.

    Notes
    -----
    The model's years run from the first to the last row of any fleet. Observations of 0 or less are missing, since
    SAM takes their logs. `check_data` says whether the rest will do for a model.
    """
    require_timing([survey for survey in stock.surveys if survey.catch.ages is not None])
    caught = total_catch(stock)
    surveys = [_index(survey) for survey in stock.surveys]
    ages = ages or spanning([caught.age_range, *(survey.ages for survey in surveys if survey.ages)])
    years = spanning([caught.years, *(survey.years for survey in surveys)])
    _check_size(caught, years, ages)
    aligned = Aligned(stock, ages, plus_group=True)
    catch_ages = range(max(caught.age_range.start, ages.start), min(caught.age_range.stop, ages.stop))
    catch = aligned.summed(caught, caught.years)[:, within(catch_ages, ages)]
    fleets = [Observations(name=CATCH_NAME, years=caught.years, ages=catch_ages, values=catch), *surveys]
    for place, table in (weights or {}).items():
        fleets[place] = _with_weights(fleets[place], table)

    def biology(role: Role) -> Array:
        return aligned.averaged(stock.need(role), years, by=caught)

    catch_weight = np.full((len(years), len(ages)), np.nan)
    catch_weight[within(caught.years, years)] = aligned.averaged(catch_weights(stock), caught.years, by=caught)
    return SamData(
        years=years,
        ages=ages,
        fleets=tuple(replace(fleet, values=np.where(fleet.values > 0, fleet.values, np.nan)) for fleet in fleets),
        m=biology(Role.M),
        maturity=biology(Role.MATURITY),
        pf=biology(Role.PF),
        pm=biology(Role.PM),
        stock_weight=biology(Role.STOCK_WT),
        catch_weight=catch_weight,
    )


def data_for(configuration: Configuration, data: SamData) -> SamData:
    """The data as this model takes them: without the catches of ages that have no F state.

    Where nothing was caught, a catch weight that is neither known nor modelled is that age's mean, or else 0.
    """
    catch = data.fleets[0]
    unfished = configuration.f_states[within(catch.ages or data.ages, data.ages)] == NO_KEY
    catch = replace(catch, values=np.where(unfished, np.nan, catch.values))
    catch_weight = data.catch_weight.copy()
    if Role.CATCH_WT not in configuration.fields:
        given = catch_weight[within(catch.years, data.years)]
        unweighed = np.isnan(given) & ~_is_caught(catch, data.ages)
        given[unweighed] = np.nan_to_num(filled_weights(given))[unweighed]
    return replace(data, fleets=(catch, *data.fleets[1:]), catch_weight=catch_weight)


def check_data(stock: Stock, data: SamData, configuration: Configuration) -> None:
    """Refuse what the model cannot be fitted to, and warn of observations that it drops. `data` are the stock's."""
    used = data_for(configuration, data)
    for fleet in used.fleets:
        if np.isnan(fleet.values).all():
            way_out = "Check the file." if fleet.name == CATCH_NAME else "Leave it out with the setting fleets."
            raise InputError(f"{fleet.name}: expected values above 0 in {span(fleet.years)}, found none.\n{way_out}")
    tables = (used.m, used.maturity, used.pf, used.pm, used.stock_weight)
    for role, values in zip(BIOLOGY, tables, strict=True):
        _require_values(role, stock.need(role), values, data.years, configuration)
    catch_years = data.fleets[0].years
    catch_weight = used.catch_weight[within(catch_years, data.years)]
    _require_values(Role.CATCH_WT, catch_weights(stock), catch_weight, catch_years, configuration)
    totals = [fleet.biomass is Biomass.TOTAL for fleet in configuration.fleets[1:]]
    require_timing([survey for survey, is_total in zip(stock.surveys, totals, strict=True) if is_total])
    check_model(configuration, used)
    _warn_of_dropped(stock, data, used)


def catch_weights(stock: Stock) -> AgeTable:
    """The stock's own table, or else the mean over the landings and discards of its fleets, weighted by numbers."""
    parts = [
        (numbers, weight)
        for fleet in fleets_of(stock)
        for numbers, weight in (
            (fleet.landings_n, fleet.landings_wt),
            (fleet.discards_n, fleet.discards_wt or fleet.landings_wt),
        )
        if numbers and weight
    ]
    if Role.CATCH_WT in stock.tables or not parts:
        return stock.need(Role.CATCH_WT)
    if len(parts) == 1:
        return parts[0][1]
    caught = total_catch(stock)
    years, ages = caught.years, caught.age_range
    numbers = np.array([zero_outside(table, years, ages) for table, _ in parts])
    tonnes = np.where(numbers > 0, numbers * np.array([table.at(years, ages) for _, table in parts]), 0.0)
    source = " + ".join(dict.fromkeys(table.source for _, table in parts))
    return AgeTable(source, years, ages, ratio(tonnes.sum(axis=0), np.nansum(numbers, axis=0)))


def spanning(ranges: Sequence[range]) -> range:
    """From the first to the last year or age of any."""
    return inclusive(min(each[0] for each in ranges), max(each[-1] for each in ranges))


def _check_size(caught: AgeTable, years: range, ages: range) -> None:
    if len(caught.years) < _FEWEST_YEARS or len(ages) < _FEWEST_AGES:
        raise InputError(
            f"{caught.source}: expected at least {_FEWEST_YEARS} years and {_FEWEST_AGES} ages, found "
            f"{span(caught.years)} and {span(ages)}.\nGive more, or check first_year, last_year and last_age."
        )
    limits.require_within(len(ages), limits.SAM_AGES, "ages in a SAM model", "Set last_age.")
    limits.require_within(len(years), limits.SAM_YEARS, "years in a SAM model", "Set first_year.")


def _index(survey: Survey) -> Observations:
    table = survey.catch
    values = np.where(survey.effort[:, None] > 0, survey.index, np.nan)
    # Only a biomass index that does not use its time may lack one.
    time = (survey.start + survey.end) / 2 if survey.has_timing else 0.0
    return Observations(name=survey.name, years=table.years, ages=table.ages, values=values, time=time)


def _with_weights(fleet: Observations, table: AgeTable) -> Observations:
    if fleet.ages is None:
        has_ages = table.values.shape[1] == 1
    else:
        has_ages = table.every_age or table.ages is None or covers(table.age_range, fleet.ages)
    if not (has_ages and (table.every_year or covers(table.years, fleet.years))):
        columns = f"ages {span(fleet.ages)}" if fleet.ages else "one column"
        raise InputError(
            f"{table.source}: expected weights for {fleet.name}, with {span(fleet.years)} and {columns}; found "
            f"{span(table.years)} and ages {span(table.age_range)}.\n"
            "Check the fleet's number in the setting weights, where the catch is 1. NA stands for no weight."
        )
    weights = replace(table, every_age=table.every_age or table.ages is None).at(fleet.years, fleet.ages)
    is_zero = (weights == 0) & (fleet.values > 0)
    if is_zero.any():
        raise InputError(
            f"{table.source}: expected weights above 0, found 0 in {span_where(fleet.years, is_zero.any(axis=1))}.\n"
            "To leave an observation out, write NA in its own file."
        )
    return replace(fleet, weights=np.where(weights > 0, weights, np.nan))


def _is_caught(catch: Observations, ages: range) -> Mask:
    """By the catch's years and the model's ages."""
    caught = np.zeros((len(catch.years), len(ages)), dtype=bool)
    caught[:, within(catch.ages or ages, ages)] = catch.values > 0
    return caught


def _require_values(role: Role, table: AgeTable, values: Array, years: range, configuration: Configuration) -> None:
    """A table that is modelled may have gaps."""
    ages, is_modelled = configuration.ages, role in configuration.fields
    if is_modelled:
        cells = (len(years) + YEARS_AHEAD) * len(ages)
        limits.require_within(cells, limits.FIELD_CELLS, f"years x ages in the model of {role}", "Take them as given.")
    largest = 1 if is_modelled and role is Role.MATURITY else _LARGEST.get(role, limits.LARGEST_VALUE)
    if (values > largest).any():
        raise InputError(
            f"{table.source}: expected {role} up to {largest:g}, found {np.nanmax(values):g} in "
            f"{span_where(years, (values > largest).any(axis=1))}.\nCorrect the file."
        )
    missing = np.isnan(values)
    if missing.all() or (missing.any() and not is_modelled):
        raise InputError(
            f"{table.source}: expected {role} at ages {span(ages)} in {span(years)}, found none in "
            f"{span_where(years, missing.any(axis=1))} at age {span_where(ages, missing.any(axis=0))}.\n"
            "Fill it in, or cut the data with first_year, last_year, first_age or last_age."
        )


def _warn_of_dropped(stock: Stock, data: SamData, used: SamData) -> None:
    catch, caught = data.fleets[0], total_catch(stock)
    ages = catch.ages or data.ages
    unfished = np.isnan(used.fleets[0].values).all(axis=0)
    lost = unfished & (catch.values > 0).any(axis=0)
    if lost.any():
        warn(f"keyLogFsta gives age {span_where(ages, lost)} no F, so the catches there are left out of the fit.")
    is_zero = (caught.at(catch.years, ages) == 0) & np.isnan(catch.values) & ~unfished
    counts = {CATCH_NAME: int(is_zero.sum())} | {each.name: int((each.index == 0).sum()) for each in stock.surveys}
    if any(counts.values()):
        warn(
            "SAM fits logs, so zeros are dropped as missing: "
            f"{listing([f'{count} in {name}' for name, count in counts.items() if count])}. "
            "Where an age has many, its low values go unseen; leave it out, or use a younger plus group."
        )
