"""What a higher catch costs in risk and in stability, over the rules and the operating models."""

import numpy as np

from icestools.commands.hcr.compared import ModelFigures, best_under_all, has_blim, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.tables import catch_change
from icestools.core.arrays import Array
from icestools.report.chart import Chart, Mark, Panel, Points, Ring
from icestools.report.descriptions import RunData
from icestools.report.views.fans import axis_unit, risk_limit
from icestools.simulation.risks import PRECAUTIONARY_RISK

# More names than this cover each other, and more points than this need to be small.
_MOST_NAMED, _MOST_LARGE = 8, 150


def trade_off_chart(result: RunData[HcrDescription]) -> Chart:
    """A point for each rule and operating model: catch against risk, and against the change of catch."""
    description, models = result.description, operating_models(result)
    rules = description.rules
    catches = np.array([model.deciding("catch", "p50") for model in models])
    divisor, unit = axis_unit(description.projection, catches)

    def panel(title: str, x_label: str, figure: tuple[str, str], *more: Mark) -> Panel:
        shares = np.array([model.deciding(*figure) for model in models])
        marks = _marks(description, models, 100 * shares, catches / divisor)
        return Panel(title, x_label, f"Median catch ({unit})", marks=[*marks, *more], from_zero=False)

    average, statistic = catch_change(result)
    panels = [panel("Catch and stability", f"{average} yearly change of catch (%)", ("catch", statistic))]
    caption = f"Trade-offs in {rules.periods[rules.choose_by]}: a point for each rule"
    if len(models) > 1:
        caption += " and operating model"
    if has_blim(description):
        limit = risk_limit(vertical=True)
        panels.insert(0, panel("Catch and risk", "Risk 3: worst yearly P(SSB < Blim) (%)", ("ssb", "risk3"), limit))
        caption += f". Open points have a risk 3 above {PRECAUTIONARY_RISK:.0%}"
    return Chart(key="trade_off", caption=caption, panels=panels, one_legend=True, row_height=3.0)


def _marks(description: HcrDescription, models: list[ModelFigures], x: Array, y: Array) -> list[Mark]:
    """`x` and `y` are by (model, rule). Only the base model's points are named."""
    rules, robust = description.rules, best_under_all(description)
    named = rules.names if len(rules.names) <= _MOST_NAMED else (rules.best, robust)
    small = x.size > _MOST_LARGE
    marks: list[Mark] = []
    for series, model in enumerate(models):
        fails = model.fails_when_deciding() if has_blim(description) else np.zeros(len(rules.names), dtype=bool)
        texts = np.array([rule if series == 0 and rule in named else "" for rule in rules.names])
        for hollow in (False, True):
            chosen = fails == hollow
            if chosen.any():
                marks.append(
                    Points(
                        x[series, chosen],
                        y[series, chosen],
                        label=model.name,
                        series=series,
                        texts=texts[chosen].tolist(),
                        small=small,
                        hollow=hollow,
                    )
                )
    if rules.best is not None:
        best = rules.names.index(rules.best)
        label = f"Best under {models[0].name}" if len(models) > 1 else "Best rule"
        marks.append(Ring([x[0, best]], [y[0, best]], label=label))
    if robust is not None:
        best = rules.names.index(robust)
        marks.append(Ring(x[:, best], y[:, best], label="Best under all models", series=1))
    return marks
