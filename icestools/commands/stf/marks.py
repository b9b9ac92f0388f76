"""The marks that the tables of a forecast share: a missed target, and interim targets of a scenario's own."""

from collections.abc import Sequence
from dataclasses import replace

from icestools.commands.stf.description import StfDescription
from icestools.forecast.changes import differs
from icestools.report.descriptions import RunData
from icestools.report.table import Cell
from icestools.report.views.missed import scenario_cell

_OTHER_INTERIM = "+"


def status_quo_missed(result: RunData[StfDescription], year: int) -> bool:
    return result.figures.value("target_missed", scenario=result.description.status_quo, year=year) == 1


def marked_scenario(result: RunData[StfDescription], scenario: str, text: str | None = None) -> Cell:
    cell = scenario_cell(result.description.missed, scenario, text)
    if _has_other_interim(result, scenario):
        return replace(cell, mark=cell.mark + _OTHER_INTERIM)
    return cell


def other_interim_notes(result: RunData[StfDescription], scenarios: Sequence[str]) -> list[tuple[str, str]]:
    if any(_has_other_interim(result, scenario) for scenario in scenarios):
        return [(_OTHER_INTERIM, "This scenario has its own targets before the advice year.")]
    return []


def _has_other_interim(result: RunData[StfDescription], scenario: str) -> bool:
    """Whether the scenario's interim catches are not those that the tables of interim years show."""
    scenarios = [scenario, result.description.status_quo]
    catch, status_quo = result.figures.array("catch", scenario=scenarios, year=result.description.interim_years)
    return differs(catch, status_quo)
