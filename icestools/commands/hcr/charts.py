"""The charts of `hcr`."""

import numpy as np

from icestools.commands.hcr.compared import has_blim
from icestools.commands.hcr.description import HcrDescription, RuleShape
from icestools.commands.hcr.tables import biomass_text, of_shown_rule
from icestools.core.arrays import Array
from icestools.report.chart import Chart, Line, Mark, Panel, Points, Ring
from icestools.report.descriptions import RunData
from icestools.report.views.axes import ssb_levels
from icestools.report.views.fans import axis_unit, biomass_unit, evenly_spread, fan_panels, risk_limit

_MOST_LINES = 8
# The series that is drawn as a solid black line.
_BLACK = 6


def grid_chart(result: RunData[HcrDescription]) -> Chart:
    """Catch and risk against the target F, with a line for each trigger; or against the trigger, if only it varies."""
    description = result.description
    rules, projection = description.rules, description.projection
    target_fs, triggers = np.array(rules.grid, dtype=float).T
    if len(set(target_fs.tolist())) > 1 and not np.isnan(target_fs).any():
        x_label, x, series = "Target F (per year)", target_fs, triggers
    else:
        x_label, x, series = f"Trigger ({biomass_unit(projection)})", triggers, np.zeros_like(triggers)

    catch = result.figures.array("catch", scenario=rules.names, name=rules.choose_by, statistic="p50")
    divisor, unit = axis_unit(projection, catch)
    marks = _grid_marks(description, x, catch / divisor, series)
    panels = [Panel(title="Median catch", x_label=x_label, y_label=f"Catch ({unit})", marks=marks)]
    if has_blim(description):
        risk = result.figures.array("ssb", scenario=rules.names, name=rules.choose_by, statistic="risk3")
        marks = [*_grid_marks(description, x, 100 * risk, series), risk_limit()]
        panels.append(Panel(title="Risk 3", x_label=x_label, y_label="Worst yearly P(SSB < Blim) (%)", marks=marks))
    return Chart(key="grid", caption=f"Catch and risk of the rules in {rules.periods[rules.choose_by]}", panels=panels)


def _grid_marks(description: HcrDescription, x: Array, y: Array, series: Array) -> list[Mark]:
    """A line through the rules of each trigger in `series`, and a ring on the best rule. The arrays are by rule."""
    triggers = np.unique(series)
    triggers = triggers[evenly_spread(len(triggers), _MOST_LINES)]
    marks: list[Mark] = []
    for trigger in triggers:
        on_line = np.flatnonzero(series == trigger)
        on_line = on_line[np.argsort(x[on_line])]
        name = f"Trigger {biomass_text(description.projection, trigger)}" if len(triggers) > 1 else ""
        marks.append(Line(x[on_line], y[on_line], label=name))
    rules = description.rules
    if rules.best:
        best = rules.names.index(rules.best)
        marks.append(Ring([x[best]], [y[best]], label="Best"))
    return marks


def rule_chart(description: HcrDescription) -> Chart:
    """The rule that is shown: its curve of F on SSB, or else what it led to in the single simulations."""
    of_rule = of_shown_rule(description.rules) or " of the rule"
    if description.rules.shape is None:
        caption = f"The outcome{of_rule} in each year of the single simulations"
        return Chart(key="rule", caption=caption, panels=_outcome_panels(description))
    panel = _shape_panel(description, description.rules.shape)
    return Chart(key="rule", caption=f"The shape{of_rule}, before any limits", panels=[panel])


def _shape_panel(description: HcrDescription, shape: RuleShape) -> Panel:
    divisor, unit = axis_unit(description.projection, shape.ssb)
    return Panel(
        title="",
        x_label=f"Estimated SSB ({unit})",
        y_label=f"Intended {description.projection.f_label} (per year)",
        marks=[Line(shape.ssb / divisor, shape.f), *ssb_levels(description.stock, divisor, vertical=True)],
    )


def _outcome_panels(description: HcrDescription) -> list[Panel]:
    projection = description.projection
    # No rule set the first year's fishing.
    managed = {quantity: runs[:, 1:].ravel() for quantity, runs in description.rules.single_runs.items()}
    ssb_divisor, ssb_unit = axis_unit(projection, managed["ssb"])
    catch_divisor, catch_unit = axis_unit(projection, managed["catch"])
    levels = ssb_levels(description.stock, ssb_divisor, vertical=True)
    by_label = {
        f"Catch ({catch_unit})": managed["catch"] / catch_divisor,
        f"{projection.f_label} (per year)": managed["f"],
    }
    ssb = managed["ssb"] / ssb_divisor
    return [
        Panel(title="", x_label=f"SSB ({ssb_unit})", y_label=y_label, marks=[Points(ssb, y), *levels])
        for y_label, y in by_label.items()
    ]


def fan_chart(result: RunData[HcrDescription]) -> Chart:
    """SSB, catch, F and recruitment over the years, under the rule that is shown."""
    description, rules = result.description, result.description.rules
    past = _past(description)
    panels = fan_panels(
        result.figures,
        description.projection,
        description.stock,
        scenario=rules.shown,
        single_runs={quantity: list(runs) for quantity, runs in rules.single_runs.items()},
        past=past,
    )
    caption = f"Medians with 50% and 90% intervals{of_shown_rule(rules)}, and single simulations in grey"
    if past:
        caption += ", after the assessment's history"
    return Chart(key="fan", caption=caption, panels=panels)


def _past(description: HcrDescription) -> dict[str, Line]:
    """The assessment's series up to the first simulated year, by quantity. Those for other ages are left out."""
    history, inputs = description.stock.history, description.prediction.inputs
    if history is None or inputs is None:
        return {}
    is_comparable = {
        "ssb": True,
        "catch": True,
        "f": history.fbar in ("", description.prediction.fbar),
        "recruitment": history.recruit_age == inputs.ages.start,
    }
    years = range(history.years.start, min(history.years.stop, description.projection.years.start + 1))
    return {
        quantity: Line(years, values[: len(years)], label="Assessment", series=_BLACK, thin=True)
        for quantity, values in history.series.items()
        if years and is_comparable.get(quantity)
    }
