"""The rows of results.csv."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from icestools.commands.multispecies.likelihood import Scored
from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.model_run import ModelRun
from icestools.ecosystem.printing import Printout
from icestools.ecosystem.recruitment import yearly_recruits
from icestools.ecosystem.time_series import TimeSeries
from icestools.runs.figures import Figures

# The columns of the standard printer, but for number_caught, which is always 0.
BY_AGE = ("n", "mean_length", "mean_weight", "sd_length", "number_consumed", "biomass_consumed")


def add_likelihoods(figures: Figures, model: Model, scored: Scored) -> None:
    if scored.estimate:
        switches = model.switches.labels
        figures.add("estimate", scored.estimate.values, name=switches)
        figures.add("start", scored.given.values[0], name=switches)
        for quantity, bounds in (("lower_bound", scored.given.lower), ("upper_bound", scored.given.upper)):
            # An infinite bound is a missing one, and no overflow to warn of.
            figures.add(quantity, np.where(np.isinf(bounds), np.nan, bounds), name=switches)
        figures.add("converged", scored.estimate.converged)
    with_total = np.column_stack([scored.likelihoods.components, scored.likelihoods.totals])
    names = [component.name for component in model.components]
    figures.add("likelihood", with_total, scenario=scored.scenarios, name=[*names, None])


def add_simulation(figures: Figures, model: Model, simulated: ModelRun) -> None:
    _add_standard_printers(figures, model, simulated.printouts)
    _add_series(figures, model, simulated.series)


class _Block(NamedTuple):
    """Years in a row that have the same steps."""

    years: list[int]
    steps: list[int]


def _blocks(times: Sequence[tuple[int, int]]) -> list[_Block]:
    """Rising (year, step) as a few grids, since adding rows time by time would take longer than simulating them."""
    blocks: list[_Block] = []
    for year, of_year in groupby(times, key=itemgetter(0)):
        steps = [step for _, step in of_year]
        if blocks and blocks[-1].steps == steps:
            blocks[-1].years.append(year)
        else:
            blocks.append(_Block(years=[year], steps=steps))
    return blocks


def _add_standard_printers(figures: Figures, model: Model, printouts: Sequence[Printout]) -> None:
    # By stock and area, then by time: a table by (age, quantity).
    tables: dict[tuple[str, float], dict[tuple[int, int], Array]] = {}
    for printout in printouts:
        if printout.printer.kind != "stockstdprinter" or not printout.times:
            continue
        values = np.array(printout.tables)[..., [printout.columns.index(quantity) for quantity in BY_AGE]]
        for area, in_area in zip(printout.axes["area"], values.swapaxes(0, 1), strict=True):
            key = (printout.printer.stocks[0], area)
            # Where printers overlap, the first decides the scale.
            tables[key] = dict(zip(printout.times, in_area, strict=True)) | tables.get(key, {})
    ages = {stock.name: stock.ages for stock in model.stocks}
    for (stock, area), by_time in tables.items():
        for years, steps in _blocks(sorted(by_time)):
            block = np.array([[by_time[year, step] for step in steps] for year in years])
            for column, quantity in enumerate(BY_AGE):
                figures.add(
                    quantity, block[..., column], name=stock, year=years, step=steps, area=area, age=ages[stock]
                )


def _add_series(figures: Figures, model: Model, series: TimeSeries) -> None:
    stocks = [stock.name for stock in model.stocks]
    biomass = dict(zip(model.world.times, series.biomass, strict=True))
    for years, steps in _blocks(model.world.times):
        block = [[biomass[year, step] for step in steps] for year in years]
        figures.add("biomass", block, year=years, step=steps, name=stocks)
    for (predator, prey), by_year in zip(series.pairs, series.consumption.T, strict=True):
        figures.add("consumption", by_year, name=prey, statistic=predator, year=series.years)


def add_recruits(figures: Figures, model: Model, simulated: ModelRun, switch_values: Array) -> list[str]:
    """Returns the stocks that get recruits."""
    recruits = yearly_recruits(model, switch_values)
    for stock, by_year in recruits.items():
        figures.add("recruitment", by_year, name=stock, year=simulated.series.years)
    return list(recruits)
