"""The rows of results.csv."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.commands.multispecies.likelihood import Scored
from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood.scoring import ComponentFit
from icestools.ecosystem.model_run import ModelRun
from icestools.ecosystem.printing import Printout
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
    for fit in simulated.fits:
        _add_fit(figures, fit)


class _RowsByAge(NamedTuple):
    quantity: str
    stock: str
    year: int
    step: int
    area: float


def _add_standard_printers(figures: Figures, model: Model, printouts: Sequence[Printout]) -> None:
    by_age: dict[_RowsByAge, Array] = {}
    # Reversed, so that where printers overlap the first decides the scale.
    for printout in reversed(printouts):
        if printout.printer.kind != "stockstdprinter":
            continue
        stock = printout.printer.stocks[0]
        for (year, step), table in zip(printout.times, printout.tables, strict=True):
            for quantity in BY_AGE:
                by_area = table[..., printout.columns.index(quantity)]
                for area, values in zip(printout.axes["area"], by_area, strict=True):
                    by_age[_RowsByAge(quantity=quantity, stock=stock, year=year, step=step, area=area)] = values
    ages = {stock.name: stock.ages for stock in model.stocks}
    for key, values in by_age.items():
        figures.add(
            key.quantity, values, name=key.stock, year=key.year, step=key.step, area=key.area, age=ages[key.stock]
        )


def _add_series(figures: Figures, model: Model, series: TimeSeries) -> None:
    stocks = [stock.name for stock in model.stocks]
    for (year, step), biomass in zip(model.world.times, series.biomass, strict=True):
        figures.add("biomass", biomass, name=stocks, year=year, step=step)
    for (predator, prey), by_year in zip(series.pairs, series.consumption.T, strict=True):
        figures.add("consumption", by_year, name=prey, statistic=predator, year=series.years)


def _add_fit(figures: Figures, fit: ComponentFit) -> None:
    for (year, step), observed, fitted in zip(fit.times, fit.observed, fit.fitted, strict=True):
        with_data = np.flatnonzero(~np.isnan(observed))
        cells = [fit.cells[index] for index in with_data]
        figures.add("observed", observed[with_data], name=fit.name, year=year, step=step, statistic=cells)
        figures.add("fitted", fitted[with_data], name=fit.name, year=year, step=step, statistic=cells)
