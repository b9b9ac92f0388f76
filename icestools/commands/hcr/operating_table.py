"""The table of rules by operating models."""

from dataclasses import replace

from icestools.commands.hcr import operating_rows as rows
from icestools.commands.hcr.description import HcrDescription, ModelFacts
from icestools.commands.hcr.tables import risk_cell
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Table, amount, label
from icestools.runs.figures import Figures
from icestools.simulation.risks import PRECAUTIONARY_RISK

_BEST, _UNSAFE = "*", "x"


def model_tables(result: RunData[HcrDescription]) -> list[Table]:
    """A row for each rule, with its risk and catch under each model. A run with one model has no such table."""
    models, rules, figures = result.description.models, result.description.rules, result.figures
    if models is None:
        return []
    has_risk = figures.has(rows.PRECAUTIONARY_UNDER_ALL)
    headings, groups = ["Rule"], [("", 1)]
    body = [[Cell(rule or "As given", mark=_BEST if rule == models.best else "")] for rule in rules.names]
    if has_risk:
        headings, groups = ["Rule", "Precautionary\nunder all"], [("", 2)]
        for row, rule in zip(body, rules.names, strict=True):
            row.append(label("yes" if figures.value(rows.PRECAUTIONARY_UNDER_ALL, scenario=rule) else "no"))
    for model in models.names:
        cells = [_cells(figures, model, rule, rules.choose_by, has_risk=has_risk) for rule in rules.names]
        headings += cells[0]
        groups.append((model, len(cells[0])))
        for row, by_heading in zip(body, cells, strict=True):
            row += by_heading.values()
    notes = [("", f"Catch is the median of the true catch in {rules.periods[rules.choose_by]}, in tonnes.")]
    notes += _risk_notes(models, body) if has_risk else [("", "Set blim to see the risks.")]
    caption = "The rules under each operating model"
    return [Table(key="operating_models", caption=caption, headings=headings, rows=body, notes=notes, groups=groups)]


def _cells(figures: Figures, model: str, rule: str, period: str, *, has_risk: bool) -> dict[str, Cell]:
    def value(quantity: str, **labels: str) -> float:
        return figures.value(rows.PREFIX + quantity, area=model, scenario=rule, **labels)

    cells = {}
    if has_risk:
        risk = risk_cell(value(rows.HIGHEST_RISK))
        cells["Risk %"] = replace(risk, mark="" if value("precautionary") else _UNSAFE)
    cells["Catch"] = amount(value("catch", name=period, statistic="p50"))
    if figures.has(f"{rows.PREFIX}reported_catch"):
        reported = amount(value("reported_catch", name=period, statistic="p50"))
        if reported.value is not None:
            cells["Reported"] = reported
    return cells


def _risk_notes(models: ModelFacts, body: list[list[Cell]]) -> list[tuple[str, str]]:
    usual = models.blims[0]
    own = [f"; {blim:.10g} t in {name}" for name, blim in zip(models.names, models.blims, strict=True) if blim != usual]
    notes = [("", f"Risk is the chance of SSB below Blim ({usual:.10g} t{''.join(own)}) in the rule's worst year.")]
    if any(cell.mark == _UNSAFE for row in body for cell in row):
        notes.append((_UNSAFE, f"Above {PRECAUTIONARY_RISK:.0%}, which is not precautionary."))
    if models.best:
        notes.append((_BEST, "The highest catch under the base model, of the rules that are precautionary under all."))
    return notes
