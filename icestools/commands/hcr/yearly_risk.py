"""The chance of SSB below Blim in each year, for the featured rules under each operating model."""

from dataclasses import replace

from icestools.commands.hcr.compared import featured_rules, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.tables import biomass_text, risk_cell
from icestools.report.chart import Chart, Line, Mark, Panel
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Table, label
from icestools.report.views.fans import risk_limit
from icestools.simulation.management.choice import is_precautionary
from icestools.simulation.risks import PRECAUTIONARY_RISK

_ABOVE = "x"
_INTERIM = "i"


def risk_chart(result: RunData[HcrDescription]) -> Chart:
    """A panel for each rule, and a line for each operating model."""
    description, models = result.description, operating_models(result)
    years = description.projection.years
    panels = []
    for rule in featured_rules(description):
        marks: list[Mark] = [Line(years, 100 * model.yearly_risk(rule, years), label=model.name) for model in models]
        panels.append(Panel(_title(rule), "Year", "P(SSB < Blim) (%)", marks=[*marks, risk_limit()]))
    return Chart(
        key="risk", caption=_caption(description), panels=panels, one_legend=True, one_scale=True, row_height=2.55
    )


def risk_table(result: RunData[HcrDescription]) -> Table:
    """A column for each rule and operating model."""
    description, models = result.description, operating_models(result)
    years, rules = description.projection.years, featured_rules(description)
    columns = []
    for rule in rules:
        for model in models:
            risks = model.yearly_risk(rule, years)
            is_above = ~is_precautionary(risks)
            is_above[0] = False  # No rule set the first year's fishing.
            columns.append([_cell(risk, above) for risk, above in zip(risks.tolist(), is_above, strict=True)])
    year_cells = [Cell(str(years.start), mark=_INTERIM), *map(label, years[1:])]
    notes = [(_INTERIM, "The interim year, which no rule governs.")]
    if any(cell.mark for column in columns for cell in column):
        notes.append((_ABOVE, f"Above {PRECAUTIONARY_RISK:.0%}."))
    return Table(
        key="risk",
        caption=f"{_caption(description)}, in %",
        headings=["Year", *(model.name or "Risk" for _ in rules for model in models)],
        rows=[list(row) for row in zip(year_cells, *columns, strict=True)],
        notes=notes,
        groups=[("", 1), *((_title(rule), len(models)) for rule in rules)] if any(rules) else (),
    )


def _cell(risk: float, is_above: bool) -> Cell:
    return replace(risk_cell(risk), mark=_ABOVE if is_above else "")


def _title(rule: str) -> str:
    return f"Rule {rule}" if rule else ""


def _caption(description: HcrDescription) -> str:
    if description.models and len(set(description.models.blims)) > 1:
        return "The chance of SSB below each operating model's own Blim in each year"
    blim = biomass_text(description.projection, description.stock.points["blim"])
    return f"The chance of SSB below Blim ({blim}) in each year"
