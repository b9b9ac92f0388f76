"""The rows of a forecast's results.csv."""

from dataclasses import asdict

import numpy as np

from icestools.commands.stf.description import RISK
from icestools.core.arrays import Array
from icestools.forecast.short_term import Forecast
from icestools.forecast.totals import Medians, detail_by_age, fishery_totals
from icestools.runs.figures import Figures


def add_rows(figures: Figures, result: Forecast) -> None:
    _add_stock(figures, result)
    _add_fishery(figures, result, fleet=None)
    if result.inputs.has_named_fleets:
        for fleet in range(len(result.inputs.fleets)):
            _add_fishery(figures, result, fleet)
    _add_status_quo_by_age(figures, result)
    _add_changes(figures, result)
    _add_statistics(figures, result)


def _scenario_first(values: Array) -> Array:
    return np.moveaxis(values, -1, 0)


def _add_stock(figures: Figures, result: Forecast) -> None:
    projection = result.projection
    by_year = {
        "recruitment": projection.recruits,
        "ssb": projection.ssb,
        "tsb": projection.tsb,
        "target_missed": result.is_missed.astype(float),
    }
    for quantity, values in by_year.items():
        figures.add(quantity, _scenario_first(values), scenario=result.names, year=result.years)
    ages = result.inputs.ages
    figures.add("n", _scenario_first(projection.numbers), scenario=result.names, year=result.years, age=ages)


def _add_fishery(figures: Figures, result: Forecast, fleet: int | None) -> None:
    """One fleet, or the whole fishery."""
    totals = fishery_totals(result.inputs, result.projection, fleet)
    name = None if fleet is None else result.inputs.fleets[fleet].name
    by_year = {
        "fmult": totals.multiplier,
        "f": totals.fbar,
        "f_landings": totals.fbar_landings,
        "f_discards": totals.fbar_discards,
        "catch": totals.catch,
        "landings": totals.landings,
        "discards": totals.discards,
    }
    if (discarding := result.inputs.discarding).survival:
        by_year["discards_dead"] = discarding.dead(totals.discards)
        by_year["discards_surviving"] = discarding.surviving(totals.discards)
    for quantity, values in by_year.items():
        figures.add(quantity, _scenario_first(values), scenario=result.names, name=name, year=result.years)
    by_age = {"f": totals.f, "landings_n": totals.landings_n, "discards_n": totals.discards_n}
    status_quo, ages = result.management_options.status_quo, result.inputs.ages
    for quantity, values in by_age.items():
        if fleet is None:
            figures.add(quantity, _scenario_first(values), scenario=result.names, year=result.years, age=ages)
        else:
            # Fleets by age would be half of all rows, so they are kept for the status quo alone.
            kept = values[..., result.names.index(status_quo)]
            figures.add(quantity, kept, scenario=status_quo, name=name, year=result.years, age=ages)


def _add_status_quo_by_age(figures: Figures, result: Forecast) -> None:
    status_quo = result.management_options.status_quo
    for year in result.years:
        detail = detail_by_age(result.inputs, result.projection, scenario=result.names.index(status_quo), year=year)
        for quantity, values in asdict(detail).items():
            figures.add(quantity, values, scenario=status_quo, year=year, age=result.inputs.ages)


def _add_changes(figures: Figures, result: Forecast) -> None:
    advice = result.advice
    if advice is None:
        return
    changes = {"ssb_change": advice.ssb_change, "tac_change": advice.tac_change, "advice_change": advice.advice_change}
    for quantity, values in changes.items():
        if values is not None:
            figures.add(quantity, values, scenario=result.names, year=result.years[-2])


def _add_statistics(figures: Figures, result: Forecast) -> None:
    projection, names, years = result.projection, result.names, result.years
    statistics: dict[str, dict[str, Array]] = {"ssb": {}}
    if isinstance(projection, Medians):
        statistics = {quantity: dict(by_name) for quantity, by_name in projection.statistics.items()}
        numbers = _scenario_first(projection.numbers)
        figures.add("n", numbers, scenario=names, year=years, age=result.inputs.ages, statistic="p50")
    if result.risk is not None:
        statistics["ssb"][RISK] = result.risk
    for quantity, by_name in statistics.items():
        for statistic, values in by_name.items():
            figures.add(quantity, _scenario_first(values), scenario=names, year=years, statistic=statistic)
    if result.advice and result.advice_catch_se is not None:
        advised = result.advice.rows[0].name
        figures.add("catch", result.advice_catch_se, scenario=advised, year=years[-2], statistic="mc_se")
