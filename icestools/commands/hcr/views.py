"""What `hcr` shows."""

from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Chart, Level, Line, Mark, Panel, Points
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.fans import axis_unit, biomass_unit, fan_panels, has_units, percent, yearly_table
from icestools.report.views.history import ssb_levels
from icestools.report.views.inputs import assumptions, inputs_table
from icestools.report.views.missed import missed_notes, scenario_cell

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
_MOST_LINES = 8


def _of(result: RunData[Description]) -> str:
    return f" of rule {result.about['shown']}" if result.about["shown"] else ""


def _unit(result: RunData[Description]) -> str:
    return f" ({biomass_unit(result.projection)})"


def _biomass(result: RunData[Description], value: float) -> str:
    return f"{value:.10g}{' t' * has_units(result.projection)}"


def _period_headings(result: RunData[Description]) -> list[str]:
    return [f"{name.capitalize() or 'Summary'}\n{years}" for name, years in result.about["periods"].items()]


def _by_period(
    result: RunData[Description], quantity: str, statistic: str, show: Callable[[float], Cell]
) -> list[Cell]:
    at = {"scenario": result.about["shown"], "statistic": statistic}
    return [show(result.figures.value(quantity, name=period, **at)) for period in result.about["periods"]]


def _performance(result: RunData[Description]) -> Table:
    def error(share: float) -> Cell:
        return fixed(100 * share, 2)

    measures: list[tuple[str, str, str, Callable[[float], Cell]]] = [
        (f"Median catch{_unit(result)}", "catch", "p50", amount),
        (f"Mean catch{_unit(result)}", "catch", "mean", amount),
        (f"Median SSB{_unit(result)}", "ssb", "p50", amount),
        (f"Median realised {result.about['f_label']}", "f", "p50", lambda f: fixed(f, 3)),
        ("Mean yearly change of catch (%)", "catch", "iav", percent),
        ("Monte Carlo error", "catch", "iav_se", error),
        ("Sum of changes over sum of catches (%)", "catch", "aav", percent),
        ("Years of closure (%)", "quota", "p_closure", percent),
        ("Chance of any closure (%)", "quota", "p_ever_closure", percent),
    ]
    notes = missed_notes(result.about["missed"], [result.about["shown"]])
    if "blim" in result.about["points"]:
        for number, meaning in enumerate(("mean of the years", "at least once", "worst year"), 1):
            measures.append((f"Risk {number}: {meaning} (%)", "ssb", f"risk{number}", percent))
            measures.append(("Monte Carlo error", "ssb", f"risk{number}_se", error))
        notes.append(
            ("", f"Risk is the chance of SSB below Blim ({_biomass(result, result.about['points']['blim'])}).")
        )
    else:
        notes.append(("", "Set blim to see the risks."))
    if all(cell.value is None for cell in _by_period(result, "catch", "aav", percent)):  # As in runs of 0.1.1.
        measures = [measure for measure in measures if measure[2] not in ("iav_se", "aav")]
    rows = [[label(text), *_by_period(result, quantity, key, show)] for text, quantity, key, show in measures]
    return Table("performance", f"Performance{_of(result)}", ["", *_period_headings(result)], rows, notes)


def _steps(result: RunData[Description]) -> Table:
    steps = _STEPS | ({"below_trigger": "Closed for the escapement"} if result.about.get("is_escapement") else {})
    rows = [[label(text), *_by_period(result, "rule", f"set_by_{key}", percent)] for key, text in steps.items()]
    used = [row for row in rows if any(cell.value for cell in row)]
    caption = f"What set the quota{_of(result)} (% of years)"
    return Table("steps", caption, ["Step", *_period_headings(result)], used)


def _grid(result: RunData[Description]) -> Table:
    about, period = result.about, result.about["choose_by"]
    has_risk, has_f = "blim" in about["points"], about["grid"][0][0] is not None
    catches = {"p50": "Median\ncatch"} | ({"mean": "Mean\ncatch"} if about.get("swings") else {})
    rows = []
    for name, (level, trigger) in zip(about["scenarios"], about["grid"], strict=True):

        def value(quantity: str, statistic: str, when: str = period, rule: str = name) -> float:
            return result.figures.value(quantity, scenario=rule, name=when, statistic=statistic)

        first = scenario_cell(result.about["missed"], name, f"{level if has_f else trigger:.10g}")
        row = [Cell(first.text, mark=first.mark + "*" * (name == about["best"])), *[amount(trigger)] * has_f]
        row += [amount(value("catch", statistic)) for statistic in catches]
        row += [amount(value("ssb", "p50")), fixed(value("f", "p50"), 3)]
        row += [percent(value("catch", "iav")), percent(value("quota", "p_closure"))]
        if has_risk:
            row += [
                *(percent(value("ssb", "risk3", when)) for when in about["periods"]),
                fixed(100 * value("ssb", "risk3_se"), 2),
            ]
        rows.append(row)
    names = [*["Target F"] * has_f, "Trigger"]
    measures = [*catches.values(), "Median\nSSB", "Median\nF", "Catch\nchange %", "Closed\n%"]
    headings, groups = names + measures, [("", len(names)), (about["periods"][period], len(measures))]
    if has_risk:
        headings += [*_period_headings(result), f"Error\n{about['periods'][period]}"]
        groups.append(("Risk 3, %", len(about["periods"]) + 1))
    notes = [("*", f"The highest median catch with risk 3 at most 5%, in {about['periods'][period]}.")] * bool(
        about["best"]
    )
    if about["missed"]:
        notes.append(("!", "In some simulated years the quota was beyond the stock, or F reached its limit."))
    return Table("grid", f"Catch and risk of each rule{_unit(result)}", headings, rows, notes, groups)


def _grid_chart(result: RunData[Description]) -> Chart:
    about, period = result.about, result.about["choose_by"]
    levels, triggers = np.array(about["grid"], dtype=float).T
    by_f = len(set(levels.tolist())) > 1 and not np.isnan(levels).any()
    x, series = (levels, triggers) if by_f else (triggers, np.zeros_like(triggers))
    catch, risk = (
        result.figures.array(quantity, scenario=about["scenarios"], name=period, statistic=statistic)
        for quantity, statistic in (("catch", "p50"), ("ssb", "risk3"))
    )
    divisor, unit = axis_unit(result.projection, catch)
    kinds = np.unique(series)
    kinds = kinds[np.unique(np.linspace(0, len(kinds) - 1, _MOST_LINES).round().astype(int))]

    def marks(values: Array) -> list[Mark]:
        order = np.argsort(x)
        lines: list[Mark] = [
            Line(
                x[order][series[order] == kind],
                values[order][series[order] == kind],
                f"Trigger {_biomass(result, kind)}" * (len(kinds) > 1),
            )
            for kind in kinds
        ]
        best = [about["scenarios"].index(about["best"])] if about["best"] else []
        return lines + [Points(x[best], values[best], "Best", 0)] * bool(best)

    x_label = "Target F (per year)" if by_f else f"Trigger{_unit(result)}"
    panels = [Panel("Median catch", x_label, f"Catch ({unit})", marks(catch / divisor))]
    if "blim" in about["points"]:
        panels.append(Panel("Risk 3", x_label, "Worst yearly P(SSB < Blim) (%)", [*marks(100 * risk), Level(5, "5%")]))
    return Chart("grid", f"Catch and risk of the rules in {about['periods'][period]}", panels)


def _rule_chart(result: RunData[Description]) -> Chart:
    shape = result.about["rule_shape"]
    divisor, unit = axis_unit(result.projection, shape["ssb"])
    marks = [Line(np.array(shape["ssb"]) / divisor, shape["f"]), *ssb_levels(result.stock, divisor, vertical=True)]
    panel = Panel("", f"Estimated SSB ({unit})", f"Intended {result.about['f_label']} (per year)", marks)
    return Chart("rule", f"The shape{_of(result) or ' of the rule'}, before any limits", [panel])


def _outcome_chart(result: RunData[Description]) -> Chart:
    """For a rule that is no curve of F on SSB."""
    about = result.about
    ssb, catch, f = (np.array(about["single_runs"][key], dtype=float)[:, 1:].ravel() for key in ("ssb", "catch", "f"))
    (divisor, unit), (catch_divisor, catch_unit) = (
        axis_unit(result.projection, ssb),
        axis_unit(result.projection, catch),
    )
    panels = [
        Panel("", f"SSB ({unit})", name, [Points(ssb / divisor, y), *ssb_levels(result.stock, divisor, vertical=True)])
        for name, y in ((f"Catch ({catch_unit})", catch / catch_divisor), (f"{about['f_label']} (per year)", f))
    ]
    return Chart("rule", f"The outcome{_of(result) or ' of the rule'} in each year of the single simulations", panels)


def main(result: RunData[Description]) -> list[Table | Statements]:
    grid = [_grid(result)] if len(result.about["scenarios"]) > 1 else []
    return [assumptions(result.description), *grid, _performance(result), _steps(result)]


def full(result: RunData[Description]) -> list[Block]:
    about = result.about
    blocks: list[Block] = [*main(result)]
    if len(about["scenarios"]) > 1:
        blocks.insert(2, _grid_chart(result))
    blocks.append(_rule_chart(result) if "rule_shape" in about else _outcome_chart(result))
    caption = f"Medians with 50% and 90% intervals{_of(result)}, and single simulations in grey"
    blocks += [
        Chart(
            "fan",
            caption,
            fan_panels(result.figures, result.projection, result.stock, about["shown"], about["single_runs"]),
        ),
        yearly_table(result.figures, result.projection, [about["shown"]]),
    ]
    return blocks + ([inputs_table(result.prediction)] if "inputs" in about else [])
