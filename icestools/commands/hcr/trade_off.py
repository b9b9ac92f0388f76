"""What a higher catch costs in risk and in stability, over the rules and the operating models."""

import numpy as np

from icestools.commands.hcr.compared import ModelFigures, best_under_all, has_blim, operating_models
from icestools.commands.hcr.description import HcrDescription, RuleFacts
from icestools.commands.hcr.tables import catch_change
from icestools.core.arrays import Array
from icestools.report.chart import Chart, Line, Mark, Panel, Points, Ring
from icestools.report.descriptions import RunData
from icestools.report.views.fans import axis_unit, evenly_spread, risk_limit
from icestools.simulation.risks import PRECAUTIONARY_RISK

# More names than this cover each other, and more points than this need to be small.
_MOST_NAMED, _MOST_LARGE = 6, 150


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
    if 1 < len(_paths(rules)) < len(rules.names):
        caption += ". Lines join the rules of one trigger, and names are target F / trigger"
    if has_blim(description):
        limit = risk_limit(vertical=True)
        panels.insert(0, panel("Catch and risk", "Risk 3: worst yearly P(SSB < Blim) (%)", ("ssb", "risk3"), limit))
        caption += f". Open points have a risk 3 above {PRECAUTIONARY_RISK:.0%}"
    return Chart(key="trade_off", caption=caption, panels=panels, one_legend=True, row_height=3.0)


def _marks(description: HcrDescription, models: list[ModelFigures], x: Array, y: Array) -> list[Mark]:
    """`x` and `y` are by (model, rule)."""
    rules, paths = description.rules, _paths(description.rules)
    if len(paths) == len(models) == 1:
        named = [paths[0][place] for place in evenly_spread(len(paths[0]), _MOST_NAMED)]
    else:  # The lines start in a crowd, and part only towards their ends.
        named = [paths[0][-1], paths[-1][-1]]
    marks: list[Mark] = []
    for series, model in enumerate(models):
        marks += [Line(x[series, path], y[series, path], faint=True) for path in paths if len(path) > 1]
        fails = model.fails_when_deciding() if has_blim(description) else np.zeros(len(rules.names), dtype=bool)
        for hollow in (False, True):
            chosen = np.flatnonzero(fails == hollow)
            points = Points(
                x[series, chosen],
                y[series, chosen],
                label=model.name,
                series=series,
                texts=[rules.names[rule] if series == 0 and rule in named else "" for rule in chosen.tolist()],
                small=x.size > _MOST_LARGE,
                hollow=hollow,
            )
            if chosen.size:
                marks.append(points)
    if rules.best is not None:
        best = rules.names.index(rules.best)
        label = f"Best under {models[0].name}" if len(models) > 1 else "Best rule"
        marks.append(Ring([x[0, best]], [y[0, best]], label=f"{label}: {rules.best}"))
    if (robust := best_under_all(description)) is not None:
        best = rules.names.index(robust)
        marks.append(Ring(x[:, best], y[:, best], label=f"Best under all: {robust}", series=1))
    return marks


def _paths(rules: RuleFacts) -> list[list[int]]:
    """The places of the rules of each trigger, by rising target F; or of all rules, if only the trigger varies."""
    target_fs, triggers = np.array(rules.grid, dtype=float).T
    if len(np.unique(target_fs)) == 1:
        return [np.argsort(triggers).tolist()]
    rising = np.argsort(target_fs)
    return [rising[triggers[rising] == trigger].tolist() for trigger in np.unique(triggers)]
