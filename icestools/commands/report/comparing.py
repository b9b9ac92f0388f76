"""The part that opens a report of several assessments of one stock."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from icestools.assessment.likeness import has_same_catches
from icestools.assessment.model_choice import aic_differences, data_sets
from icestools.commands.base import load
from icestools.commands.report.reading import ReadRun
from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.report import document
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.document import Part
from icestools.report.views.comparison import ComparedFit, comparison_table, overlay_chart
from icestools.runs.figures import LABELS
from icestools.runs.files import is_in_memory
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun
from icestools.wording import listing


@dataclass(frozen=True, eq=False, kw_only=True)
class _Fit:
    name: str
    run: StoredRun
    history: StockHistory


def with_comparisons(runs: Sequence[ReadRun], run_id: str) -> list[Part]:
    """The parts of the runs, after a comparison for each stock of which they hold several assessments."""
    every_stock = _by_stock(_fits(runs))
    _warn_of_fits_apart(every_stock)
    stocks = [fits for fits in every_stock if len(fits) > 1]
    # Fits of one stock often have one title.
    names = {fit.run.run_id: fit.name for fits in stocks for fit in fits}
    parts = [
        replace(part, title=document.plain(f"{names[part.run_id]} - {part.title}")) if part.run_id in names else part
        for part in (run.part for run in runs)
    ]
    return [*(_comparison(fits, run_id) for fits in stocks), *parts]


def _fits(runs: Sequence[ReadRun]) -> list[_Fit]:
    """The assessments among the runs, each once."""
    assessments = {
        run.stored.run_id: (run.stored, run.folder)
        for run in runs
        if run.stored and run.folder and issubclass(load(run.stored.command).result, AssessmentResult)
    }
    names = _folder_names([folder for _, folder in assessments.values()])
    fits = []
    for place, (run, folder) in enumerate(assessments.values()):
        # A result from Python, and the current folder, have no name to show.
        name = names[place] if folder.name and not is_in_memory(folder) else f"{run.command} {place + 1}"
        fits.append(_Fit(name=name, run=run, history=from_plain(StockFacts, run.about).known_history()))
    return fits


def _folder_names(folders: Sequence[Path]) -> list[str]:
    """The name of each folder, with as many of its parents as tell it from the others."""
    names = []
    for folder in folders:
        others = [other.parts for other in folders if other != folder]
        depth = 1
        while depth < len(folder.parts) and any(other[-depth:] == folder.parts[-depth:] for other in others):
            depth += 1
        names.append(Path(*folder.parts[-depth:]).as_posix())
    return names


def _by_stock(fits: Sequence[_Fit]) -> list[list[_Fit]]:
    """A stock is known by its catches, since a title may be no more than "Catch in numbers"."""
    stocks: list[list[_Fit]] = []
    for fit in fits:
        for stock in stocks:
            if has_same_catches(_reported_catch(stock[0]), _reported_catch(fit)):
                stock.append(fit)
                break
        else:
            stocks.append([fit])
    return stocks


def _warn_of_fits_apart(stocks: Sequence[Sequence[_Fit]]) -> None:
    """Other stocks are rightly kept apart, so this speaks only of those that have one title."""
    titles = [{_stock_title(fit) for fit in fits} for fits in stocks]
    apart = [
        fits[0].name
        for fits, own in zip(stocks, titles, strict=True)
        if any(own & other for other in titles if other is not own)
    ]
    if apart:
        warn(
            f"{listing(apart)} have one title, but are not overlaid: their reported catches differ, or they share too "
            "few years. Check the catches' units, or tell the stocks apart with --name."
        )


def _stock_title(fit: _Fit) -> str:
    return str(fit.run.about["title"]).partition(": ")[2]


def _reported_catch(fit: _Fit) -> dict[int, float]:
    """A method that estimates the catch stores the reported one beside it."""
    figures, years = fit.run.figures, fit.history.years
    if not figures.has("catch"):
        return {}
    observed, catch = figures.array("catch", statistic=("observed", None), year=years)
    return dict(zip(years, (observed if np.isfinite(observed).any() else catch).tolist(), strict=True))


def _observations(run: StoredRun) -> Array | None:
    """All that a likelihood is of, as rows of year, age and value; None without a likelihood."""
    if not run.figures.has("aic"):
        return None
    rows = []
    for key, value in run.figures.rows.items():
        labels = dict(zip(LABELS, key, strict=True))
        # The reported catch in tonnes, which has no age, is not fitted.
        is_fitted = labels["quantity"] == "observed" or (labels["statistic"] == "observed" and labels["age"])
        if is_fitted and math.isfinite(value):
            rows.append((float(labels["year"] or -1), float(labels["age"] or -1), value))
    return np.array(sorted(rows)) if rows else None


def _comparison(fits: Sequence[_Fit], run_id: str) -> Part:
    figures = [fit.run.figures for fit in fits]
    # A method without iterations stores no such row.
    converged = [not each.has("converged") or each.value("converged") == 1 for each in figures]
    sets = data_sets([_observations(fit.run) for fit in fits])
    aics = [each.value("aic") if each.has("aic") else math.nan for each in figures]
    differences = aic_differences(aics, sets, converged)
    compared = [
        ComparedFit(
            name=fit.name,
            run_id=fit.run.run_id,
            method=fit.run.command,
            history=fit.history,
            figures=fit.run.figures,
            converged=converged[place],
            data_set=sets[place],
            aic_difference=differences[place],
        )
        for place, fit in enumerate(fits)
    ]
    title = f"Comparison of {len(fits)} assessments: {_stock_title(fits[0])}"
    return document.part(title, run_id, [overlay_chart(compared), comparison_table(compared)])
