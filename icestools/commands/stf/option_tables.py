"""The classic forecast tables: the interim years, the management options, and one option by age."""

from collections.abc import Sequence

import numpy as np

from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.marks import marked_scenario, other_interim_notes, status_quo_missed
from icestools.commands.stf.risks import RISK_MARK, median_notes, risk_cell, risk_notes, simulation_count
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Subheading, Table, amount, fixed, label, total_cells
from icestools.report.views.fishery import Column, catch_columns
from icestools.report.views.inputs import age_labels, inputs_of
from icestools.report.views.missed import MISSED, missed_mark, missed_notes
from icestools.wording import plural

_STOCK_COLUMNS = (Column("Biomass", "tsb"), Column("SSB", "ssb"))
AMOUNTS_BY_AGE = {
    "catch_n": "Catch\nnumbers",
    "catch": "Yield",
    "n": "Stock\nnumbers",
    "tsb": "Biomass",
    "spawners_january": "Spawners\n1 Jan",
    "ssb_january": "SSB\n1 Jan",
    "spawners": "Spawners\nspawning",
    "ssb": "SSB\nspawning",
}


def _rate(value: float) -> Cell:
    return fixed(value, 4)


def _year_columns(description: StfDescription) -> list[Column]:
    return [
        *_STOCK_COLUMNS,
        Column("Fmult", "fmult", show=_rate),
        Column(f"Fbar\n{description.prediction.fbar}", "f", show=_rate),
        *catch_columns(description.prediction),
    ]


def _with_figures(result: RunData[StfDescription], columns: Sequence[Column], year: int) -> list[Column]:
    """Files of other programs lack some columns."""
    kept = []
    for column in columns:
        values = result.figures.array(
            column.quantity, scenario=result.description.scenarios, year=year, name=column.fleet
        )
        if not np.isnan(values).all():
            kept.append(column)
    return kept


def _cells(result: RunData[StfDescription], columns: list[Column], scenario: str, year: int) -> list[Cell]:
    return [
        column.show(result.figures.value(column.quantity, scenario=scenario, year=year, name=column.fleet))
        for column in columns
    ]


def interim_table(result: RunData[StfDescription]) -> Table:
    description = result.description
    years, scenario = description.interim_years, description.status_quo
    columns = _with_figures(result, _year_columns(description), years[0])
    rows = [
        [Cell(str(year), mark=missed_mark(status_quo_missed(result, year))), *_cells(result, columns, scenario, year)]
        for year in years
    ]
    is_marked = any(row[0].mark for row in rows)
    return Table(
        key="interim",
        caption=f"Interim {plural('year', len(years))} (tonnes)",
        headings=["Year", *(column.heading for column in columns)],
        rows=rows,
        notes=(missed_notes(description.missed, [scenario]) if is_marked else []) + median_notes(description),
    )


def options_table(result: RunData[StfDescription]) -> Table:
    description = result.description
    year, final = description.advice_year, description.final_year
    columns = _with_figures(result, _year_columns(description), year)
    final_columns = _with_figures(result, _STOCK_COLUMNS, final)
    rows = [
        [
            marked_scenario(result, scenario),
            *_cells(result, columns, scenario, year),
            *_cells(result, final_columns, scenario, final),
        ]
        for scenario in description.options
    ]
    final_headings = [column.heading for column in final_columns]
    if description.risk_basis:
        final_headings.append(f"% prob.\n< Blim{RISK_MARK}")
        for row, scenario in zip(rows, description.options, strict=True):
            row.append(risk_cell(result, scenario, final))
    return Table(
        key="options",
        caption=f"Management options for {year} (tonnes)",
        headings=["Option", *(column.heading for column in columns), *final_headings],
        rows=rows,
        notes=[
            *missed_notes(description.missed, description.options),
            *other_interim_notes(result, description.options),
            *risk_notes(description, final),
            *median_notes(description),
        ],
        groups=[("", 1), (str(year), len(columns)), (str(final), len(final_headings))],
    )


def by_age_table(result: RunData[StfDescription]) -> Table:
    """The status quo option in detail."""
    description = result.description
    notes = missed_notes(description.missed, [description.status_quo])
    if simulation_count(description):
        notes.append(("", "From the medians at each age, so the totals are not quite the medians of the other tables."))
    return Table(
        key="by_age",
        caption="Status quo option by age (thousands and tonnes)",
        headings=["Age", "F", *AMOUNTS_BY_AGE.values()],
        rows=[row for year in description.years for row in _rows_by_age(result, year)],
        notes=notes,
    )


def _rows_by_age(result: RunData[StfDescription], year: int) -> list[list[Cell] | Subheading]:
    figures, prediction, scenario = result.figures, result.description.prediction, result.description.status_quo
    heading = f"{year}, F multiplier {figures.value('fmult', scenario=scenario, year=year):.4f}"
    if status_quo_missed(result, year):
        heading += f" {MISSED}"
    ages = inputs_of(prediction).ages
    f = figures.array("f", scenario=scenario, year=year, age=ages)
    columns = [figures.array(quantity, scenario=scenario, year=year, age=ages) for quantity in AMOUNTS_BY_AGE]
    rows: list[list[Cell] | Subheading] = [Subheading(heading)]
    for place, age in enumerate(age_labels(prediction)):
        rows.append([label(age), _rate(f[place]), *(amount(column[place]) for column in columns)])
    rows.append([label("Total"), label(""), *total_cells(columns)])
    return rows
