"""The classic forecast tables: the interim years, the management options, and one option by age."""

from dataclasses import replace

import numpy as np

from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Subheading, Table, amount, fixed, label
from icestools.report.views.fishery import Column, catch_columns
from icestools.report.views.inputs import age_labels
from icestools.report.views.missed import MISSED, missed_notes, scenario_cell


def _rate(value: float) -> Cell:
    return fixed(value, 4)


_STOCK = (Column("Biomass", "tsb"), Column("SSB", "ssb"))


def _year_columns(result: RunData[Description]) -> list[Column]:
    fishing = (Column("Fmult", "fmult", show=_rate), Column(f"Fbar\n{result.about['fbar']}", "f", show=_rate))
    return [*_STOCK, *fishing, *catch_columns(result.prediction)]


def _cells(result: RunData[Description], columns: list[Column], scenario: str, year: int) -> list[Cell]:
    value = result.figures.value
    return [c.show(value(c.quantity, scenario=scenario, year=year, name=c.fleet)) for c in columns]


def _known(result: RunData[Description], columns: list[Column], year: int) -> list[Column]:
    """Files of other programs lack some columns."""
    scenarios = result.about["scenarios"]
    array = result.figures.array
    return [c for c in columns if not np.isnan(array(c.quantity, scenario=scenarios, year=year, name=c.fleet)).all()]


def own_interim_mark(result: RunData[Description], scenario: str) -> str:
    about = result.about
    own, usual = result.figures.array("catch", scenario=[scenario, about["status_quo"]], year=about["years"][:-2])
    return "+" * bool((np.abs(own - usual) > 1e-9 * usual).any())


def own_interim_notes(result: RunData[Description], scenarios: list[str]) -> list[tuple[str, str]]:
    marked = any(own_interim_mark(result, scenario) for scenario in scenarios)
    return [("+", "This scenario has its own targets before the advice year.")] * marked


def interim_table(result: RunData[Description]) -> Table | None:
    about = result.about
    years, scenario = about["years"][:-2], about["status_quo"]
    if not years:
        return None
    columns = _known(result, _year_columns(result), years[0])
    missed = [result.figures.value("target_missed", scenario=scenario, year=year) == 1 for year in years]
    rows = [
        [Cell(str(year), mark=MISSED * miss), *_cells(result, columns, scenario, year)]
        for year, miss in zip(years, missed, strict=True)
    ]
    notes = missed_notes(result.about["missed"], [scenario]) if any(missed) else []
    caption = f"Interim year{'s' * (len(years) > 1)} (tonnes)"
    return Table("interim", caption, ["Year", *(c.heading for c in columns)], rows, notes)


def options_table(result: RunData[Description], scenarios: list[str]) -> Table:
    year, final = result.about["years"][-2:]
    columns, last = _known(result, _year_columns(result), year), _known(result, list(_STOCK), final)

    rows = []
    for scenario in scenarios:
        name = scenario_cell(result.about["missed"], scenario)
        name = replace(name, mark=name.mark + own_interim_mark(result, scenario))
        rows.append([name, *_cells(result, columns, scenario, year), *_cells(result, last, scenario, final)])
    notes = missed_notes(result.about["missed"], scenarios) + own_interim_notes(result, scenarios)
    return Table(
        "options",
        f"Management options for {year} (tonnes)",
        ["Option", *(c.heading for c in (*columns, *last))],
        rows,
        notes,
        [("", 1), (str(year), len(columns)), (str(final), len(last))],
    )


def by_age_table(result: RunData[Description]) -> Table:
    """The status quo option in detail."""
    about, scenario = result.about, result.about["status_quo"]
    columns = {
        "f": "F",
        "catch_n": "Catch\nnumbers",
        "catch": "Yield",
        "n": "Stock\nnumbers",
        "tsb": "Biomass",
        "spawners_january": "Spawners\n1 Jan",
        "ssb_january": "SSB\n1 Jan",
        "spawners": "Spawners\nspawning",
        "ssb": "SSB\nspawning",
    }
    rows: list[list[Cell] | Subheading] = []
    for year in about["years"]:
        multiplier = result.figures.value("fmult", scenario=scenario, year=year)
        missed = result.figures.value("target_missed", scenario=scenario, year=year) == 1
        rows.append(Subheading(f"{year}, F multiplier {multiplier:.4f}{f' {MISSED}' * missed}"))
        table = np.array(
            [result.figures.array(q, scenario=scenario, year=year, age=about["inputs"]["ages"]) for q in columns]
        )
        for age, (f, *others) in zip(age_labels(result.prediction), table.T, strict=True):
            rows.append([label(age), _rate(f), *map(amount, others)])
        rows.append([label("Total"), label(""), *map(amount, table[1:].sum(axis=1))])
    return Table(
        "by_age",
        "Status quo option by age (thousands and tonnes)",
        ["Age", *columns.values()],
        rows,
        missed_notes(result.about["missed"], [scenario]),
    )
