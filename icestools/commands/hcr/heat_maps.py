"""Catch and risk of a grid of rules, as heat maps over target F and trigger."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.commands.hcr.compared import ModelFigures, best_under_all, has_blim, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.core.arrays import Array
from icestools.report.chart import Cells, Chart, Frame, Hatching, Mark, Panel
from icestools.report.descriptions import RunData
from icestools.report.table import fixed, significant
from icestools.report.views.fans import axis_unit
from icestools.simulation.risks import PRECAUTIONARY_RISK

_LIMIT = f"{PRECAUTIONARY_RISK:.0%}"
# In percent. Every map of risk has the same colours, which are spent where the choice is made.
_RISK_ENDS = (0, 20)
_MOST_COLUMNS_SIDE_BY_SIDE = 9
# In inches: a panel's title and axis, a row of cells, and the most that lets two panels share a page.
_MARGIN, _ROW, _HIGHEST_PANEL = 1.15, 0.24, 4.0


class _Axis(NamedTuple):
    """`places` gives the column, or the row, of each rule."""

    label: str
    names: list[str]
    places: list[int]


def heat_maps(result: RunData[HcrDescription]) -> list[Chart]:
    """One for each operating model."""
    return [_heat_map(result.description, model) for model in operating_models(result)]


def _heat_map(description: HcrDescription, model: ModelFigures) -> Chart:
    rules = description.rules
    x, y = _axes(description)
    verdicts = _verdict_marks(description, model, x, y) if has_blim(description) else []

    def panel(title: str, cells: Cells) -> Panel:
        return Panel(title=title, x_label=x.label, y_label=y.label, marks=[cells, *verdicts])

    catch = model.deciding("catch", "p50")
    divisor, unit = axis_unit(description.projection, catch)
    catches = _on_grid(catch / divisor, x, y)
    panels = [panel(f"Median catch ({unit})", Cells(catches, _catch_texts(catches), x.names, y.names))]
    if has_blim(description):
        risks = _on_grid(100 * model.deciding("ssb", "risk3"), x, y)
        texts = [[_risk_text(risk) for risk in row] for row in risks.tolist()]
        panels.append(panel("Risk 3 (%)", Cells(risks, texts, x.names, y.names, ends=_RISK_ENDS, series=1)))
    return Chart(
        key="heat_map",
        caption=_caption(description, model),
        panels=panels,
        columns=1 if len(x.names) > _MOST_COLUMNS_SIDE_BY_SIDE else None,
        one_legend=True,
        heading=f"Operating model {model.name}, {rules.periods[rules.choose_by]}" if model.name else "",
        row_height=min(_MARGIN + _ROW * max(len(y.names), 2), _HIGHEST_PANEL),
    )


def _caption(description: HcrDescription, model: ModelFigures) -> str:
    years = description.rules.periods[description.rules.choose_by]
    where = f"in {years}, under operating model {model.name}" if model.name else f"in {years}"
    if not has_blim(description):
        return f"Median catch of each rule {where}. Set blim to see the risks"
    caption = f"Median catch and risk 3, the worst yearly P(SSB < Blim), of each rule {where}"
    if model.best is None:
        return f"{caption}. No rule keeps risk 3 at or below {_LIMIT}"
    return f"{caption}. The best rule has the highest catch with risk 3 at most {_LIMIT}"


def _axes(description: HcrDescription) -> tuple[_Axis, _Axis]:
    """Target F across and the trigger up; the trigger across, if it alone varies."""
    target_fs, triggers = np.array(description.rules.grid, dtype=float).T
    divisor, unit = axis_unit(description.projection, triggers)
    trigger = _axis(f"Trigger ({unit})", triggers / divisor)
    if np.isnan(target_fs).any():
        return trigger, _Axis("", [""], [0] * len(triggers))
    target_f = _axis("Target F", target_fs)
    return (target_f, trigger) if len(target_f.names) > 1 else (trigger, target_f)


def _axis(label: str, by_rule: Array) -> _Axis:
    values, places = np.unique(by_rule, return_inverse=True)
    return _Axis(label, [f"{value:.10g}" for value in values], places.tolist())


def _on_grid(by_rule: Array, x: _Axis, y: _Axis) -> Array:
    grid = np.full((len(y.names), len(x.names)), np.nan)
    grid[y.places, x.places] = by_rule
    return grid


def _catch_texts(catches: Array) -> list[list[str]]:
    """All with the decimals that give the largest three digits."""
    decimals = len(significant(float(np.nanmax(catches, initial=0)), 3).text.partition(".")[2])
    return [[fixed(catch, decimals).text for catch in row] for row in catches.tolist()]


def _risk_text(percent: float) -> str:
    """Short, but a risk that is not 0, 100 or the limit never shows as one of them."""
    limit = 100 * PRECAUTIONARY_RISK
    text = fixed(percent, 1 if 0 < percent < 9.95 else 0).text
    if text == "0.0":
        return "<0.1"
    if text == "100" and percent < 100:
        return ">99"
    return f">{limit:g}" if text == f"{limit:.1f}" and percent > limit else text


def _verdict_marks(description: HcrDescription, model: ModelFigures, x: _Axis, y: _Axis) -> list[Mark]:
    """Hatching on the rules that are not precautionary, and frames on the best."""
    rules = description.rules

    def places(chosen: Sequence[int]) -> tuple[list[int], list[int]]:
        return [x.places[rule] for rule in chosen], [y.places[rule] for rule in chosen]

    fails = model.fails_when_deciding()
    fails_elsewhere = model.fails_in_any(description.projection.years[1:]) & ~fails
    flagged = {
        f"Risk above {_LIMIT} in {rules.periods[rules.choose_by]}": fails,
        f"Risk above {_LIMIT} in other years only": fails_elsewhere,
    }
    marks: list[Mark] = [
        Hatching(*places(np.flatnonzero(is_flagged).tolist()), label=label, series=series)
        for series, (label, is_flagged) in enumerate(flagged.items())
        if is_flagged.any()
    ]
    best = {
        "Best under this model" if model.name else "Best rule": model.best,
        "Best under all models": best_under_all(description),
    }
    for series, (label, rule) in enumerate(best.items()):
        if rule is not None:
            marks.append(Frame(*places([rules.names.index(rule)]), label=label, series=series))
    return marks
