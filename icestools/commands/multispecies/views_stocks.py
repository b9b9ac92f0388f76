"""Biomass, recruitment, and what fleets and predators took."""

import numpy as np

from icestools.commands.multispecies.stored_fits import by_time
from icestools.commands.multispecies.views_shared import Shown, scale
from icestools.core.arrays import Array
from icestools.ecosystem.time_series import decimal_years, last_steps, summarise_years
from icestools.report.chart import Bars, Chart, Line, Panel
from icestools.report.table import Table, amount, label
from icestools.report.views import Block
from icestools.report.views.by_age import RECENT_YEARS


def printed(result: Shown) -> list[Table]:
    tables = [_biomass_table(result, most_years=RECENT_YEARS)]
    if result.description.pairs:
        tables.append(_consumption_table(result))
    return tables


def reported(result: Shown) -> list[Block]:
    description = result.description
    blocks: list[Block] = []
    if description.stocks:
        blocks += [_biomass_chart(result), _biomass_table(result, most_years=len(description.years))]
    catches = _catch_by_fleet(result)
    if catches:
        blocks += [_catch_chart(result, catches), _catch_table(result, catches)]
    if any(eater not in description.fleets for eater, _ in description.pairs):
        blocks.append(_consumption_chart(result))
    if description.pairs:
        blocks.append(_consumption_table(result))
    return blocks


def _recruits(result: Shown) -> dict[str, Array]:
    years, stocks = result.description.years, result.description.renewed or ()
    return {stock: result.figures.array("recruitment", name=stock, year=years) for stock in stocks}


def _consumption(result: Shown, predator: str, prey: str) -> Array:
    return result.figures.array("consumption", name=prey, statistic=predator, year=result.description.years)


def _catch_by_fleet(result: Shown) -> dict[str, Array]:
    catches: dict[str, Array] = {}
    for eater, prey in result.description.pairs:
        if eater in result.description.fleets:
            catches[eater] = catches.get(eater, 0) + _consumption(result, eater, prey)
    return catches


def _biomass_table(result: Shown, most_years: int) -> Table:
    times, stocks = last_steps(result.description.times), result.description.stocks
    recruits = _recruits(result)
    columns = np.column_stack([by_time(result.figures, "biomass", times, name=stocks), *recruits.values()])
    rows = [[label(year), *map(amount, values)] for (year, _), values in zip(times, columns, strict=True)]
    caption = "Biomass after each year's last simulated step"
    if recruits:
        caption += ", and the year's recruits"
    if len(rows) > most_years:
        caption += f" (last {most_years} years)"
    groups = [("", 1), ("Biomass", len(stocks)), ("Recruits", len(recruits))] if recruits else []
    return Table("biomass", caption, headings=["Year", *stocks, *recruits], rows=rows[-most_years:], groups=groups)


def _biomass_chart(result: Shown) -> Chart:
    description, recruits = result.description, _recruits(result)
    years = decimal_years(description.times, description.months)
    panels = []
    for stock in description.stocks:
        biomass = by_time(result.figures, "biomass", description.times, name=stock)
        axis = scale("Biomass", biomass.max())
        panels.append(Panel(stock, "Year", axis.title, [Line(years, biomass / axis.unit)]))
    for stock, numbers in recruits.items():
        axis = scale("Recruits", numbers.max())
        panels.append(Panel(f"Recruits of {stock}", "Year", axis.title, [Bars(description.years, numbers / axis.unit)]))
    caption = "Biomass after each step, over all areas"
    return Chart("biomass", f"{caption}, and the recruits of each year" if recruits else caption, panels)


def _stacked_panel(result: Shown, title: str, quantity: str, taken: dict[str, Array]) -> Panel:
    """An eater has the same colour in every panel."""
    eaters = list(dict.fromkeys(eater for eater, _ in result.description.pairs))
    axis = scale(quantity, np.sum(list(taken.values()), axis=0).max())
    bars = [
        Bars(result.description.years, by_year / axis.unit, label=eater, series=eaters.index(eater))
        for eater, by_year in taken.items()
    ]
    return Panel(title, "Year", axis.title, bars)


def _catch_chart(result: Shown, catches: dict[str, Array]) -> Chart:
    panel = _stacked_panel(result, "Catch by fleet", "Biomass caught", catches)
    return Chart("catch", "The model's catch by fleet, of all stocks", [panel], columns=1, row_height=2.6)


def _catch_table(result: Shown, catches: dict[str, Array]) -> Table:
    by_year = zip(result.description.years, *catches.values(), strict=True)
    rows = [[label(year), *map(amount, by_fleet)] for year, *by_fleet in by_year]
    return Table("catch", "Biomass caught by each fleet, of all stocks", headings=["Year", *catches], rows=rows)


def _consumption_chart(result: Shown) -> Chart:
    pairs = result.description.pairs
    panels = []
    for prey in dict.fromkeys(prey for _, prey in pairs):
        eaten = {eater: _consumption(result, eater, prey) for eater, its_prey in pairs if its_prey == prey}
        panels.append(_stacked_panel(result, prey, "Biomass taken", eaten))
    return Chart("consumption", "What predators and fleets took of each prey", panels)


def _consumption_table(result: Shown) -> Table:
    rows = []
    for predator, prey in result.description.pairs:
        summary = summarise_years(_consumption(result, predator, prey))
        amounts = (summary.mean, summary.lowest, summary.highest, summary.last)
        rows.append([label(predator), label(prey), *map(amount, amounts)])
    headings = ["Eater", "Prey", "Mean", "Lowest", "Highest", str(result.description.years[-1])]
    return Table("consumption", "Biomass eaten or caught in a year", headings=headings, rows=rows)
