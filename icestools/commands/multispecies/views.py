"""What `multispecies` shows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.commands.multispecies.description import FitFacts, MultispeciesDescription
from icestools.core.arrays import Array
from icestools.ecosystem.likelihood.scoring import best_sets, weighted_components
from icestools.ecosystem.time_series import decimal_years, last_steps, summarise_years
from icestools.report.chart import Bars, Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table, amount, label, significant
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions
from icestools.runs.figures import Labels

_Result = RunData[MultispeciesDescription]

_MOST_SETS = 20
_MOST_PANELS = 8


def main(result: _Result) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description), _biomass_table(result)]
    if result.description.pairs:
        blocks.append(_consumption_table(result))
    blocks += _likelihood_tables(result)
    if result.description.files:
        blocks.append(Statements("Files", [", ".join(result.description.files)]))
    return blocks


def full(result: _Result) -> list[Block]:
    blocks: list[Block] = [assumptions(result.description)]
    if result.description.stocks:
        blocks += [_biomass_chart(result), _biomass_table(result)]
    if result.description.pairs:
        blocks += [_consumption_chart(result), _consumption_table(result)]
    blocks += _likelihood_tables(result)
    for number, fit in enumerate(result.description.fits or (), 1):
        if fit.times:
            blocks.append(_fit_chart(result, fit, number))
    return blocks


def _by_time(result: _Result, quantity: str, times: Sequence[tuple[int, int]], **labels: Labels) -> Array:
    return np.array([result.figures.array(quantity, year=year, step=step, **labels) for year, step in times])


def _consumption(result: _Result, predator: str, prey: str) -> Array:
    return result.figures.array("consumption", name=prey, statistic=predator, year=result.description.years)


def _biomass_table(result: _Result) -> Table:
    times, stocks = last_steps(result.description.times), result.description.stocks
    biomass = _by_time(result, "biomass", times, name=stocks)
    rows = [[label(year), *map(amount, by_stock)] for (year, _), by_stock in zip(times, biomass, strict=True)]
    return Table("biomass", "Biomass after each year's last simulated step", headings=["Year", *stocks], rows=rows)


def _consumption_table(result: _Result) -> Table:
    rows = []
    for predator, prey in result.description.pairs:
        summary = summarise_years(_consumption(result, predator, prey))
        amounts = (summary.mean, summary.lowest, summary.highest, summary.last)
        rows.append([label(predator), label(prey), *map(amount, amounts)])
    headings = ["Eater", "Prey", "Mean", "Lowest", "Highest", str(result.description.years[-1])]
    return Table("consumption", "Biomass eaten or caught in a year", headings=headings, rows=rows)


def _likelihood_tables(result: _Result) -> list[Table]:
    facts = result.description.likelihood
    if not (facts.scenarios and facts.best_set and facts.components and facts.weights):
        return []
    components = result.figures.array("likelihood", scenario=facts.scenarios, name=facts.components)
    totals = result.figures.array("likelihood", scenario=facts.scenarios)
    best = facts.best_set - 1
    tables = []
    if len(totals) > 1:
        tables.append(_sets_table(facts.components, components, totals))
    tables.append(_components_table(facts.components, components[best], weights=facts.weights, total=totals[best]))
    if facts.switches and facts.is_estimated:
        tables.append(_estimates_table(result, facts.switches, facts.is_estimated))
    return tables


def _sets_table(names: Sequence[str], components: Array, totals: Array) -> Table:
    rows = [
        [label(index + 1), *(significant(value, 8) for value in components[index]), significant(totals[index], 8)]
        for index in best_sets(totals, _MOST_SETS)
    ]
    which = f"the best {_MOST_SETS} parameter sets" if len(totals) > _MOST_SETS else "each parameter set"
    return Table("sets", f"Unweighted components and total of {which}", headings=["Set", *names, "Total"], rows=rows)


def _components_table(names: Sequence[str], values: Array, *, weights: Sequence[float], total: float) -> Table:
    columns = zip(names, values, weights, weighted_components(values, weights), strict=True)
    rows = [
        [label(name), significant(value, 8), label(f"{weight:g}"), significant(weighted, 8)]
        for name, value, weight, weighted in columns
    ]
    rows.append([label("Total"), label(""), label(""), significant(total, 8)])
    headings = ["Component", "Value", "Weight", "Weighted"]
    return Table("likelihood", "Likelihood (lower is better)", headings=headings, rows=rows)


def _estimates_table(result: _Result, switches: Sequence[int], is_estimated: Sequence[bool]) -> Table:
    quantities = ("start", "estimate", "lower_bound", "upper_bound")
    rows = []
    for switch, estimated in sorted(zip(switches, is_estimated, strict=True)):
        values = [significant(result.figures.value(quantity, name=switch), 6) for quantity in quantities]
        rows.append([label(switch), *values, label("" if estimated else "fixed")])
    headings = ["Switch", "Start", "Estimate", "Lower bound", "Upper bound", "Note"]
    return Table("estimates", "Estimates", headings=headings, rows=rows)


class _Axis(NamedTuple):
    unit: float
    title: str


def _axis(title: str, largest: float) -> _Axis:
    """A unit that keeps the numbers on an axis short."""
    if not largest >= 1e5:
        return _Axis(unit=1.0, title=title)
    power = 3 * int(np.log10(largest) // 3)
    unit_name = {3: "thousands", 6: "millions"}.get(power, f"units of 1e{power}")
    return _Axis(unit=10.0**power, title=f"{title} ({unit_name})")


def _biomass_chart(result: _Result) -> Chart:
    description = result.description
    years = decimal_years(description.times, description.months)
    panels = []
    for stock in description.stocks:
        biomass = _by_time(result, "biomass", description.times, name=stock)
        axis = _axis("Biomass", biomass.max())
        panels.append(Panel(stock, "Year", axis.title, [Line(years, biomass / axis.unit)]))
    return Chart("biomass", "Biomass after each step, over all areas", panels)


def _consumption_chart(result: _Result) -> Chart:
    pairs, years = result.description.pairs, result.description.years
    predators = list(dict.fromkeys(predator for predator, _ in pairs))
    panels = []
    for prey in dict.fromkeys(prey for _, prey in pairs):
        eaten = {predator: _consumption(result, predator, prey) for predator in predators if (predator, prey) in pairs}
        tallest_stack = np.sum(list(eaten.values()), axis=0).max()
        axis = _axis("Biomass taken", tallest_stack)
        bars = [
            Bars(years, by_year / axis.unit, label=predator, series=predators.index(predator))
            for predator, by_year in eaten.items()
        ]
        panels.append(Panel(prey, "Year", axis.title, bars))
    return Chart("consumption", "What predators and fleets took of each prey", panels)


def _fit_chart(result: _Result, fit: FitFacts, number: int) -> Chart:
    observed = _by_time(result, "observed", fit.times, name=fit.name, statistic=fit.cells)
    fitted = _by_time(result, "fitted", fit.times, name=fit.name, statistic=fit.cells)
    largest = np.nanmax([observed, fitted], initial=0)
    axis = _axis(fit.quantity, largest)
    observed, fitted = observed / axis.unit, fitted / axis.unit
    marks: list[Mark]
    panels = []
    if len(fit.cells) <= _MOST_PANELS:
        years = decimal_years(fit.times, result.description.months)
        for cell, data, model in zip(fit.cells, observed.T, fitted.T, strict=True):
            has_data = ~np.isnan(data)
            marks = [
                Points(years, data, label="Data", series=1),
                Line(years[has_data], model[has_data], label="Model", series=0),
            ]
            panels.append(Panel(cell, "Year", axis.title, marks))
    else:
        diagonal = [0, largest / axis.unit]
        marks = [Points(fitted.ravel(), observed.ravel()), Line(diagonal, diagonal, label="Data = model", faint=True)]
        panels.append(Panel("", f"Model: {axis.title.lower()}", f"Data: {axis.title.lower()}", marks))
    return Chart(f"fit_{number}", f"Fit to {fit.name}", panels)
