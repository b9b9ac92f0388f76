"""What `multispecies` shows."""

from typing import Any

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Bars, Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table, amount, label, significant
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions

_MOST_SETS = 20
_MOST_PANELS = 8


def _years(result: RunData[Description]) -> list[int]:
    return sorted({year for year, _ in result.about["times"]})


def _decimal_years(result: RunData[Description], times: list[list[int]]) -> Array:
    ends = np.cumsum(result.about["months"]) / 12
    return np.array([year + ends[step - 1] for year, step in times])


def _by_time(result: RunData[Description], quantity: str, times: list[list[int]], **labels: Any) -> Array:
    return np.array([result.figures.array(quantity, year=year, step=step, **labels) for year, step in times])


def _biomass(result: RunData[Description]) -> Table:
    ends, stocks = list(dict(result.about["times"]).items()), result.about["stocks"]
    values = _by_time(result, "biomass", [list(end) for end in ends], name=stocks)
    rows = [[label(year), *map(amount, row)] for (year, _), row in zip(ends, values, strict=True)]
    return Table("biomass", "Biomass after each year's last simulated step", ["Year", *stocks], rows)


def _taken(result: RunData[Description], eater: str, prey: str) -> Array:
    return result.figures.array("consumption", name=prey, statistic=eater, year=_years(result))


def _consumption(result: RunData[Description]) -> list[Table]:
    rows = []
    for eater, prey in result.about["pairs"]:
        taken = _taken(result, eater, prey)
        rows.append([label(eater), label(prey), *map(amount, (taken.mean(), taken.min(), taken.max(), taken[-1]))])
    headings = ["Eater", "Prey", "Mean", "Lowest", "Highest", str(_years(result)[-1])]
    return [Table("consumption", "Biomass eaten or caught in a year", headings, rows)] if rows else []


def _likelihood(result: RunData[Description]) -> list[Table]:
    about, figures = result.about, result.figures
    if "sets" not in about:
        return []
    names, tables = about["components"], []
    values = figures.array("likelihood", scenario=about["sets"], name=[*names, None])
    if len(values) > 1:
        order = np.sort(np.argsort(values[:, -1], kind="stable")[:_MOST_SETS])
        rows = [[label(place + 1), *(significant(value, 8) for value in values[place])] for place in order]
        which = f"the best {_MOST_SETS} parameter sets" if len(values) > _MOST_SETS else "each parameter set"
        tables.append(Table("sets", f"Unweighted components and total of {which}", ["Set", *names, "Total"], rows))
    *parts, total = values[about["best"] - 1]
    rows = [
        [label(name), significant(part, 8), label(f"{weight:g}"), significant(part * weight, 8)]
        for name, part, weight in zip(names, parts, about["weights"], strict=True)
    ]
    rows.append([label("Total"), label(""), label(""), significant(total, 8)])
    tables.append(
        Table("likelihood", "Likelihood (lower is better)", ["Component", "Value", "Weight", "Weighted"], rows)
    )
    if "marks" in about:
        shown = ("start", "estimate", "lower_bound", "upper_bound")
        rows = [
            [label(mark), *(significant(figures.value(q, name=mark), 6) for q in shown), label("" if free else "fixed")]
            for mark, free in sorted(zip(about["marks"], about["free"], strict=True))
        ]
        headings = ["Switch", "Start", "Estimate", "Lower bound", "Upper bound", "Note"]
        tables.append(Table("estimates", "Estimates", headings, rows))
    return tables


def _scaled(largest: float, what: str) -> tuple[float, str]:
    power = 3 * int(np.log10(largest) // 3) if largest >= 1e5 else 0
    words = {3: "thousands", 6: "millions"}
    return 10.0**power, f"{what} ({words.get(power, f'units of 1e{power}')})" if power else what


def _biomass_chart(result: RunData[Description]) -> Chart:
    times, panels = result.about["times"], []
    for name in result.about["stocks"]:
        biomass = _by_time(result, "biomass", times, name=name)
        unit, axis = _scaled(biomass.max(), "Biomass")
        panels.append(Panel(name, "Year", axis, [Line(_decimal_years(result, times), biomass / unit)]))
    return Chart("biomass", "Biomass after each step, over all areas", panels)


def _consumption_charts(result: RunData[Description]) -> list[Chart]:
    pairs, panels = result.about["pairs"], []
    eaters = list(dict.fromkeys(eater for eater, _ in pairs))
    for prey in dict.fromkeys(prey for _, prey in pairs):
        taken = {eater: _taken(result, eater, prey) for eater, eaten in pairs if eaten == prey}
        unit, axis = _scaled(np.sum(list(taken.values()), axis=0).max(), "Biomass taken")
        bars = [Bars(_years(result), values / unit, eater, eaters.index(eater)) for eater, values in taken.items()]
        panels.append(Panel(prey, "Year", axis, bars))
    return [Chart("consumption", "What predators and fleets took of each prey", panels)] if panels else []


def _fit_chart(result: RunData[Description], number: int, fit: dict[str, Any]) -> Chart:
    times, cells, what = fit["times"], fit["cells"], fit["what"]
    observed, fitted = (_by_time(result, q, times, name=fit["name"], statistic=cells) for q in ("observed", "fitted"))
    unit, axis = _scaled(np.nanmax([observed, fitted], initial=0), what)
    observed, fitted, panels = observed / unit, fitted / unit, []
    if len(cells) <= _MOST_PANELS:
        years = _decimal_years(result, times)
        for cell, seen, model in zip(cells, observed.T, fitted.T, strict=True):
            known = ~np.isnan(seen)
            marks: list[Mark] = [Points(years, seen, "Data", 1), Line(years[known], model[known], "Model", 0)]
            panels.append(Panel(cell, "Year", axis, marks))
    else:
        ends = [0, np.nanmax([observed, fitted], initial=0)]
        marks = [Points(fitted.ravel(), observed.ravel()), Line(ends, ends, "Data = model", faint=True)]
        panels.append(Panel("", f"Model: {axis.lower()}", f"Data: {axis.lower()}", marks))
    return Chart(f"fit_{number}", f"Fit to {fit['name']}", panels)


def main(result: RunData[Description]) -> list[Table | Statements]:
    written = [Statements("Files", [", ".join(result.about["files"])])] if result.about.get("files") else []
    return [assumptions(result.description), _biomass(result), *_consumption(result), *_likelihood(result), *written]


def full(result: RunData[Description]) -> list[Block]:
    fits = [_fit_chart(result, n, fit) for n, fit in enumerate(result.about.get("fits", ()), 1) if fit["times"]]
    stocks: list[Block] = [_biomass_chart(result), _biomass(result)] if result.about["stocks"] else []
    return [
        assumptions(result.description),
        *stocks,
        *_consumption_charts(result),
        *_consumption(result),
        *_likelihood(result),
        *fits,
    ]
