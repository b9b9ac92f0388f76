"""The tables that only `ica` has."""

from icestools.assessment.ica.result import STOCK_RECRUIT
from icestools.commands.ica.description import CATCH, IcaDescription
from icestools.core.arrays import span
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Subheading, Table, amount, label, significant, whole
from icestools.report.views.by_age import rate, table_by_age, year_by_age

LOWER_BOUND = (
    "Standard errors and intervals are lower bounds: they take the weights, M, terminal_s and the VPA years as known."
)
_STATISTICS = (None, "log_se", "low", "high")
_HEADINGS = ("Estimate", "S.e. of log", "Low", "High")
_INTERVAL_NOTE = ("", f"Low and High are the 95% interval. {LOWER_BOUND}")


def fit_table(result: RunData[IcaDescription]) -> Table:
    figures = result.figures
    converged = bool(figures.value("converged"))
    counts = [whole(figures.value(quantity)) for quantity in ("observation_count", "parameter_count")]
    notes = [] if converged else [("", "The fit did not converge: its figures are not estimates.")]
    return Table(
        key="fit",
        caption="The fit",
        headings=["Converged", "Weighted sum of squares", "Observations", "Parameters"],
        rows=[[label("yes" if converged else "NO"), significant(figures.value("sum_of_squares")), *counts]],
        notes=notes,
    )


def separable_table(result: RunData[IcaDescription]) -> Table:
    figures, description = result.figures, result.description
    rows: list[list[Cell] | Subheading] = [Subheading("F at the reference age")]
    for year in description.separable_years:
        rows.append([label(year), *map(rate, figures.array("f_level", year=year, statistic=_STATISTICS))])
    for pattern in description.patterns:
        rows.append(Subheading(f"Selection in {pattern.scope}"))
        for age in description.assessment.true_ages:
            values = figures.array("selection", name=pattern.name, age=age, statistic=_STATISTICS)
            rows.append([label(f"Age {age}"), *map(rate, values)])
    return Table(
        key="separable",
        caption="The separable model (a selection without an s.e. is fixed)",
        headings=["Year or age", *_HEADINGS],
        rows=rows,
        notes=[_INTERVAL_NOTE],
    )


def index_table(result: RunData[IcaDescription]) -> Table:
    figures = result.figures
    columns = {"log_q": ("Log q", "S.e."), "power": ("Power", "S.e.")}
    estimated = [quantity for quantity in columns if figures.has(quantity)]
    rows: list[list[Cell] | Subheading] = []
    for index in result.description.indices:
        rows.append(Subheading(f"{index.name}, {span(index.years)}, {index.model}"))
        for age in index.ages or [None]:
            plus = "+" if index.ages and index.plus_group and age == index.ages[-1] else ""
            row = [
                label("SSB" if age is None else f"{age}{plus}"),
                whole(figures.value("points", name=index.name, age=age)),
                rate(figures.value("weight", name=index.name, age=age)),
            ]
            for quantity in estimated:
                row += map(rate, figures.array(quantity, name=index.name, age=age, statistic=(None, "se")))
            rows.append(row)
    return Table(
        key="catchability",
        caption="The indices: their weights in the sum of squares, and their catchability",
        headings=["Age", "Points", "Weight", *(heading for quantity in estimated for heading in columns[quantity])],
        rows=rows,
    )


def curve_tables(result: RunData[IcaDescription]) -> list[Table]:
    """The parameters of the stock-recruit curve; nothing without one."""
    if result.description.curve is None:
        return []
    rows = []
    for quantity, name in (("sr_a", "a (thousands)"), ("sr_b", "b (tonnes)")):
        value, log_se, low, high = result.figures.array(quantity, statistic=_STATISTICS)
        rows.append([label(name), amount(value), rate(log_se), amount(low), amount(high)])
    weight = result.figures.value("weight", name=STOCK_RECRUIT)
    caption = f"The stock-recruit curve R = a SSB / (b + SSB), with the weight {weight:.3g}"
    return [Table(key="curve", caption=caption, headings=["Parameter", *_HEADINGS], rows=rows)]


def catch_table(result: RunData[IcaDescription], quantity: str, caption: str) -> Table:
    """The residuals or the weights of the catches in the separable years."""
    years, ages = result.description.separable_years, result.description.assessment.true_ages
    data = year_by_age(result.figures, quantity, years=years, ages=ages, name=CATCH)
    return table_by_age(data, key=f"catch_{quantity}s", caption=caption)
