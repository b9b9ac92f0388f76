"""The tables of `hcr`."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icestools.commands.hcr.compared import best_under_all, has_blim
from icestools.commands.hcr.description import HcrDescription, RuleFacts
from icestools.report.descriptions import ProjectionFacts, RunData
from icestools.report.table import Cell, Table, amount, fixed, label
from icestools.report.views.fans import biomass_unit, has_units, percent
from icestools.report.views.missed import MISSED, missed_mark, missed_notes
from icestools.simulation.management.choice import is_precautionary
from icestools.simulation.risks import PRECAUTIONARY_RISK

_BEST = "*"
_STEPS = {
    "target": "The rule as it stands",
    "below_trigger": "Below the trigger",
    "increase_limit": "Limit on increase",
    "decrease_limit": "Limit on decrease",
    "poor_recruitment": "Poor recruitment",
    "max_tac": "Highest quota",
    "min_f": "Lowest F",
    "cap_f": "Highest F",
    "held": "No new advice",
}
_RISKS = {"risk1": "Risk 1: mean of the years", "risk2": "Risk 2: at least once", "risk3": "Risk 3: worst year"}


class _Measure(NamedTuple):
    """A figure of a rule and period: its heading, its labels in the results, and how it is shown."""

    heading: str
    quantity: str
    statistic: str
    show: Callable[[float], Cell]

    def cell(self, result: RunData[HcrDescription], rule: str, period: str) -> Cell:
        return self.show(result.figures.value(self.quantity, scenario=rule, name=period, statistic=self.statistic))


def of_shown_rule(rules: RuleFacts) -> str:
    """For a caption. A single rule has no name."""
    return f" of rule {rules.shown}" if rules.shown else ""


def biomass_text(projection: ProjectionFacts, value: float) -> str:
    return f"{value:.10g} t" if has_units(projection) else f"{value:.10g}"


def catch_change(result: RunData[HcrDescription]) -> tuple[str, str]:
    """The word and the statistic for the change of catch: the median, or the mean in runs before 0.3.0."""
    if "median_change" in result.figures.labels("statistic", quantity="catch"):
        return "Median", "median_change"
    return "Mean", "iav"


def risk_cell(risk: float) -> Cell:
    """In percent. A risk just above the limit gets the decimals that show it, since the rule fails by it."""
    cell, decimals = percent(risk), 1
    while not is_precautionary(np.array(risk)) and cell.text == fixed(100 * PRECAUTIONARY_RISK, decimals).text:
        decimals += 1
        cell = fixed(100 * risk, decimals)
    return cell


def _f_cell(f: float) -> Cell:
    return fixed(f, 3)


def _error_cell(share: float) -> Cell:
    return fixed(100 * share, 2)


def _period_headings(rules: RuleFacts) -> list[str]:
    return [f"{name.capitalize() or 'Summary'}\n{years}" for name, years in rules.periods.items()]


def _row_by_period(result: RunData[HcrDescription], measure: _Measure) -> list[Cell]:
    rules = result.description.rules
    return [label(measure.heading), *(measure.cell(result, rules.shown, period) for period in rules.periods)]


def _has_figure(result: RunData[HcrDescription], measure: _Measure) -> bool:
    return any(cell.value is not None for cell in _row_by_period(result, measure))


def performance_table(result: RunData[HcrDescription]) -> Table:
    """Catch, SSB, F, stability and risk of the rule that is shown, by period."""
    description = result.description
    projection, rules, points = description.projection, description.rules, description.stock.points
    unit = biomass_unit(projection)
    measures = [
        _Measure(f"Median catch ({unit})", "catch", "p50", amount),
        _Measure(f"Mean catch ({unit})", "catch", "mean", amount),
        _Measure(f"Median SSB ({unit})", "ssb", "p50", amount),
        _Measure(f"Median realised {projection.f_label}", "f", "p50", _f_cell),
        _Measure("Mean yearly change of catch (%)", "catch", "iav", percent),
    ]
    aav = _Measure("Sum of changes over sum of catches (%)", "catch", "aav", percent)
    if _has_figure(result, aav):  # Runs of 0.1.1 and before have neither.
        measures += [_Measure("Monte Carlo error", "catch", "iav_se", _error_cell), aav]
    median_change = _Measure("Median yearly change of catch (%)", "catch", "median_change", percent)
    if _has_figure(result, median_change):  # Runs before 0.3.0 lack it.
        measures.append(median_change)
    measures += [
        _Measure("Years of closure (%)", "quota", "p_closure", percent),
        _Measure("Chance of any closure (%)", "quota", "p_ever_closure", percent),
    ]
    if has_blim(description):
        for statistic, heading in _RISKS.items():
            measures.append(_Measure(f"{heading} (%)", "ssb", statistic, risk_cell))
            measures.append(_Measure("Monte Carlo error", "ssb", f"{statistic}_se", _error_cell))
        note = f"Risk is the chance of SSB below Blim ({biomass_text(projection, points['blim'])})."
    else:
        note = "Set blim to see the risks."
    return Table(
        key="performance",
        caption=f"Performance{of_shown_rule(rules)}",
        headings=["", *_period_headings(rules)],
        rows=[_row_by_period(result, measure) for measure in measures],
        notes=[*missed_notes(projection.missed, [rules.shown]), ("", note)],
    )


def steps_table(result: RunData[HcrDescription]) -> Table:
    """How often each step of the rule that is shown set the quota. Those that never did are left out."""
    rules = result.description.rules
    steps = dict(_STEPS)
    if rules.is_escapement:
        steps["below_trigger"] = "Closed for the escapement"
    rows = [_row_by_period(result, _Measure(text, "rule", f"set_by_{step}", percent)) for step, text in steps.items()]
    return Table(
        key="steps",
        caption=f"What set the quota{of_shown_rule(rules)} (% of years)",
        headings=["Step", *_period_headings(rules)],
        rows=[row for row in rows if any(cell.value for cell in row)],
    )


def grid_table(result: RunData[HcrDescription]) -> Table:
    """A row for each rule: its performance in the deciding period, and its risk 3 in every period."""
    description = result.description
    rules, projection = description.rules, description.projection
    deciding_years = rules.periods[rules.choose_by]
    has_risk = has_blim(description)
    first_target_f, _ = rules.grid[0]
    name_headings = ["Trigger"] if first_target_f is None else ["Target F", "Trigger"]
    measures = _grid_measures(result)
    risk = _Measure("", "ssb", "risk3", risk_cell)
    risk_error = _Measure(f"Error\n{deciding_years}", "ssb", "risk3_se", _error_cell)

    headings = name_headings + [measure.heading for measure in measures]
    groups = [("", len(name_headings)), (deciding_years, len(measures))]
    if has_risk:
        headings += [*_period_headings(rules), risk_error.heading]
        groups.append(("Risk 3, %", len(rules.periods) + 1))
    rows = []
    for rule, (target_f, trigger) in zip(rules.names, rules.grid, strict=True):
        mark = missed_mark(rule in projection.missed)
        if rule == rules.best:
            mark += _BEST
        if target_f is None:
            row = [Cell(f"{trigger:.10g}", mark=mark)]
        else:
            row = [Cell(f"{target_f:.10g}", mark=mark), amount(trigger)]
        row += [measure.cell(result, rule, rules.choose_by) for measure in measures]
        if has_risk:
            row += [risk.cell(result, rule, period) for period in rules.periods]
            row.append(risk_error.cell(result, rule, rules.choose_by))
        rows.append(row)
    notes = []
    if rules.best:
        notes.append(
            (_BEST, f"The highest median catch with risk 3 at most {PRECAUTIONARY_RISK:.0%}, in {deciding_years}.")
        )
    if projection.missed:
        notes.append((MISSED, "In some simulated years the quota was beyond the stock, or F reached its limit."))
    return Table(
        key="grid",
        caption=f"Catch and risk of each rule ({biomass_unit(projection)})",
        headings=headings,
        rows=rows,
        notes=notes,
        groups=groups,
    )


def shortened(table: Table, result: RunData[HcrDescription], most: int) -> Table:
    """A table with a row for each rule, cut to the `most` leading ones, with the best under all operating models."""
    description, rules = result.description, result.description.rules
    if len(rules.names) <= most:
        return table
    catch = result.figures.array("catch", scenario=rules.names, name=rules.choose_by, statistic="p50")
    risk = np.nan_to_num(result.figures.array("ssb", scenario=rules.names, name=rules.choose_by, statistic="risk3"))
    is_other = np.array([rule != best_under_all(description) for rule in rules.names])
    # The last key counts first.
    leading = np.lexsort((-catch, np.where(is_precautionary(risk), 0, risk), is_other))[:most]
    which = "the highest catches"
    if has_blim(description):
        which += f" with risk 3 at most {PRECAUTIONARY_RISK:.0%}, then the lowest risks"
    note = f"{most} of {len(rules.names)} rules: {which}. The report and results.csv have all."
    rows = [table.rows[place] for place in sorted(leading.tolist())]
    return replace(table, rows=rows, notes=[*table.notes, ("", note)])


def _grid_measures(result: RunData[HcrDescription]) -> list[_Measure]:
    average, change = catch_change(result)
    measures = [_Measure("Median\ncatch", "catch", "p50", amount)]
    if result.description.swings:
        measures.append(_Measure("Mean\ncatch", "catch", "mean", amount))
    return [
        *measures,
        _Measure("Median\nSSB", "ssb", "p50", amount),
        _Measure("Median\nF", "f", "p50", _f_cell),
        _Measure(f"{average} catch\nchange %", "catch", change, percent),
        _Measure("Closed\n%", "quota", "p_closure", percent),
    ]
