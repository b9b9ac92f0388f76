"""The tables that only `sam` has."""

from icestools.commands.sam.description import SamDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Subheading, Table, fixed, label, significant, whole
from icestools.wording import listing

_AT_BOUND = "*"
# Beyond these a figure takes an exponent: a limit of a poorly determined parameter can have hundreds of digits.
_SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-4, 1e10


def fit_table(result: RunData[SamDescription]) -> Table:
    figures = result.figures
    converged = bool(figures.value("converged"))
    notes = []
    if not converged:
        notes.append(("", "The fit did not converge: its figures are not estimates, and are not to be used."))
    if at_bound := [each.name for each in result.description.parameters if each.at_bound]:
        notes.append(("", f"At a bound: {listing(at_bound)}."))
    row = [
        label("yes" if converged else "NO"),
        fixed(figures.value("objective"), 3),
        whole(figures.value("parameter_count")),
        fixed(figures.value("aic"), 2),
    ]
    return Table(
        key="fit",
        caption="The fit (the objective is minus the log likelihood)",
        headings=["Converged", "Objective", "Parameters", "AIC"],
        rows=[row],
        notes=notes,
    )


def parameter_table(result: RunData[SamDescription]) -> Table:
    parameters = result.description.parameters
    rows: list[list[Cell] | Subheading] = []
    meaning = None
    for each in parameters:
        if each.meaning != meaning:
            meaning = each.meaning
            rows.append(Subheading(meaning))
        estimate, se, *natural = result.figures.array(
            "parameter", name=each.name, statistic=(None, "se", "natural", "low", "high")
        )
        name = Cell(each.name, mark=_AT_BOUND if each.at_bound else "")
        rows.append([name, label(each.scope), fixed(estimate, 3), fixed(se, 3), *map(_natural, natural)])
    notes = [("", "Each heading says what the natural value is. Low and High are its 95% interval.")]
    if any(each.at_bound for each in parameters):
        notes.append((_AT_BOUND, "At a bound. It has no s.e., and all other standard errors take it as known."))
    return Table(
        key="parameters",
        caption="Parameters, under SAM's names",
        headings=["Parameter", "Applies to", "Estimate", "S.e.", "Value", "Low", "High"],
        groups=[("", 2), ("As fitted", 2), ("Natural scale", 3)],
        rows=rows,
        notes=notes,
    )


def _natural(value: float) -> Cell:
    if 0 < abs(value) < _SMALLEST_PLAIN or abs(value) > _LARGEST_PLAIN:
        return Cell(f"{value:.2e}", float(value))
    return significant(value, 3)
