"""Several assessments of one stock side by side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from icestools.core.arrays import span
from icestools.report.chart import Band, Chart, Line, Mark, Panel
from icestools.report.descriptions import StockHistory
from icestools.report.table import Cell, Table, fixed, label, whole
from icestools.report.views.series import TITLES, series_unit, top_under_runaway
from icestools.runs.figures import Figures
from icestools.wording import listing

_TITLES = {**TITLES, "catch": "Catch"}
# More bands would hide each other and the lines, so then only the first is drawn.
_MOST_BANDS = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class ComparedFit:
    """`name` tells the run from the others.

    Fits to the same observations have the same number as `data_set`; one without a likelihood has None.
    `aic_difference` is NaN where there is nothing to compare with.
    """

    name: str
    run_id: str
    method: str
    history: StockHistory
    figures: Figures
    converged: bool
    data_set: int | None
    aic_difference: float


def overlay_chart(fits: Sequence[ComparedFit]) -> Chart:
    panels = [_panel(quantity, fits) for quantity in _TITLES if any(quantity in fit.history.series for fit in fits)]
    caption = "The assessments compared. The catch is a model's estimate where it makes one"
    if banded := _banded(fits):
        caption += f". Shading is the 95% interval of {listing([fit.name for fit in banded])}"
    return Chart("comparison", caption, panels, one_legend=True)


def _banded(fits: Sequence[ComparedFit]) -> list[ComparedFit]:
    with_intervals = [fit for fit in fits if fit.history.intervals]
    return with_intervals if len(with_intervals) <= _MOST_BANDS else with_intervals[:1]


def _panel(quantity: str, fits: Sequence[ComparedFit]) -> Panel:
    series = {fit: fit.history.series[quantity] for fit in fits if quantity in fit.history.series}
    sound = [values for fit, values in series.items() if fit.converged] or list(series.values())
    unit = series_unit(quantity, sound)
    top = top_under_runaway(sound, list(series.values()), unit.divisor)
    marks: list[Mark] = []
    for place, fit in enumerate(fits):
        history = fit.history
        if fit in series:
            marks.append(Line(history.years, series[fit] / unit.divisor, _legend(fit, fits), place))
        if fit in _banded(fits) and (limits := (history.intervals or {}).get(quantity)):
            marks.append(Band(history.years, limits.low / unit.divisor, limits.high / unit.divisor, series=place))
    return Panel(_title(quantity, fits), "Year", f"{_TITLES[quantity]} ({unit.name})", marks, top=top)


def _ages(history: StockHistory) -> dict[str, str]:
    """What a series is of, by the quantities for which that can differ between runs."""
    return {"f": f"ages {history.fbar}", "recruitment": f"age {history.recruit_age}"}


def _ages_differ(quantity: str, fits: Sequence[ComparedFit]) -> bool:
    return len({_ages(fit.history).get(quantity) for fit in fits}) > 1


def _title(quantity: str, fits: Sequence[ComparedFit]) -> str:
    ages = "the ages differ" if _ages_differ(quantity, fits) else _ages(fits[0].history).get(quantity)
    return f"{_TITLES[quantity]} ({ages})" if ages else _TITLES[quantity]


def _legend(fit: ComparedFit, fits: Sequence[ComparedFit]) -> str:
    remarks = [
        f"{TITLES[quantity]} {ages}" for quantity, ages in _ages(fit.history).items() if _ages_differ(quantity, fits)
    ]
    if not fit.converged:
        remarks.append("not converged")
    return f"{fit.name} ({', '.join(remarks)})" if remarks else fit.name


def comparison_table(fits: Sequence[ComparedFit]) -> Table:
    """The columns of the likelihood are there only if a fit has one."""
    headings = ["Run", "Method", "Years", "Converged"]
    rows = [
        [label(fit.name), label(fit.method), label(span(fit.history.years)), label("yes" if fit.converged else "NO")]
        for fit in fits
    ]
    notes = [("", f"{fit.name} is run {fit.run_id}.") for fit in fits]
    if any(fit.data_set is not None for fit in fits):
        headings += ["Data\nset", "Objective", "Parameters", "AIC", "AIC\ndifference"]
        rows = [[*row, *_likelihood_cells(fit)] for row, fit in zip(rows, fits, strict=True)]
        rule = (
            "AIC is compared only between fits to the same observations, which have the same data set. The difference "
            "is from the lowest AIC among them. It is blank for a fit that did not converge, has no likelihood, or "
            "shares its data with no other converged fit."
        )
        notes.insert(0, ("", rule))
    return Table(key="comparison", caption="The fits compared", headings=headings, rows=rows, notes=notes)


def _likelihood_cells(fit: ComparedFit) -> list[Cell]:
    def value(quantity: str) -> float:
        return fit.figures.value(quantity) if fit.figures.has(quantity) else math.nan

    return [
        whole(fit.data_set),
        fixed(value("objective"), 2),
        whole(value("parameter_count")),
        fixed(value("aic"), 2),
        fixed(fit.aic_difference, 2),
    ]
