"""How the assessment in the loop fared under the rule that is shown: its error and its failed fits."""

import numpy as np

from icestools.commands.hcr.compared import ModelFigures, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.tables import of_shown_rule
from icestools.report.chart import Band, Chart, Level, Line, Mark, Panel
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Table, fixed, label, whole
from icestools.report.views import Block
from icestools.report.views.fans import percent

_ERROR = {"assessment_bias": "Bias", "assessment_cv": "Log s.d.", "assessment_rho": "Autocorrelation"}
# The band's reach on each side, in s.d. of the log error.
_BAND_SDS = 2


def fit_blocks(result: RunData[HcrDescription]) -> list[Block]:
    """The shortcut has none."""
    if not result.figures.has("failed_fits"):
        return []
    models, of_rule = operating_models(result), of_shown_rule(result.description.rules)
    return [_chart(models, of_rule), _table(models, of_rule)]


def _chart(models: list[ModelFigures], of_rule: str) -> Chart:
    rule = models[0].rules.shown
    years = [int(year) for year in models[0].figures.labels("year", quantity="failed_fits", scenario=rule)]
    ratios: list[Mark] = []
    failures: list[Mark] = []
    for series, model in enumerate(models):
        ratio = 1 + model.figures.array("assessment_bias", scenario=rule, year=years)
        if series == 0:
            spread = np.exp(_BAND_SDS * model.figures.array("assessment_cv", scenario=rule, year=years))
            ratios.append(Band(years, ratio / spread, ratio * spread, label=f"{model.name} ±{_BAND_SDS} s.d.".strip()))
        ratios.append(Line(years, ratio, label=model.name or "Geometric mean", series=series))
        share = model.figures.array("failed_fits", scenario=rule, year=years, statistic="share")
        failures.append(Line(years, 100 * share, label=model.name, series=series))
    x_label = "Year of the assessment"
    panels = [
        Panel("Estimated over true SSB", x_label, "Ratio", marks=[*ratios, Level(1, "No error")], from_zero=False),
    ]
    caption = (
        f"The assessments{of_rule}: the geometric mean of the estimated over the true SSB on 1 January, "
        f"with {_BAND_SDS} s.d. of its log on each side"
    )
    if any(model.figures.value("failed_fits", scenario=rule, statistic="count") for model in models):
        panels.append(Panel("Failed fits", x_label, "Simulations (%)", marks=failures))
    else:
        caption += ". No fit failed"
    return Chart(key="assessment", caption=caption, panels=panels, one_legend=True, row_height=2.55)


def _table(models: list[ModelFigures], of_rule: str) -> Table:
    def row(model: ModelFigures) -> list[Cell]:
        rule = model.rules.shown
        count, share = model.figures.array("failed_fits", scenario=rule, statistic=("count", "share")).tolist()
        error = [fixed(model.figures.value(quantity, scenario=rule), 3) for quantity in _ERROR]
        return [label(model.name or "As given"), *error, whole(count), percent(share)]

    return Table(
        key="assessment",
        caption=f"The error of the assessments{of_rule}, over all years",
        headings=["Operating model", *_ERROR.values(), "Failed fits", "Failed, %"],
        rows=[row(model) for model in models],
        notes=[("", f"The shortcut takes the first three as {', '.join(_ERROR)}.")],
    )
