"""The data of each likelihood component beside the model's values."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.commands.multispecies import views_samples
from icestools.commands.multispecies.description import FitFacts
from icestools.commands.multispecies.stored_fits import stored_fit
from icestools.commands.multispecies.views_shared import Shown, data_and_model, sampling_years, scale
from icestools.report.chart import Chart, Line, Panel, Points
from icestools.report.table import Table, fixed, label
from icestools.report.views import Block
from icestools.report.views.by_age import in_pages

# A component with more cells gets one panel, of data against model.
_MOST_SERIES = 24
_PANELS_ON_PAGE = 15
# More points than this hide each other, and make the picture's file large.
_MOST_POINTS = 5000


def reported(result: Shown) -> list[Block]:
    """The surveys together, then the other components in the deck's order."""
    fits = [fit for fit in result.description.fits or () if fit.times]
    surveys = [fit for fit in fits if fit.kind == "survey indices"]
    blocks: list[Block] = []
    if surveys:
        panels = [panel for fit in surveys for panel in _panels(result, fit, prefix=f"{fit.name}: ")]
        blocks += _charts("surveys", "Survey indices, and the model's prediction of them", panels)
        blocks.append(_survey_table(result, surveys))
    for name in dict.fromkeys(fit.name for fit in fits if fit not in surveys):
        parts = [fit for fit in fits if fit.name == name]
        key = f"fit_{fits.index(parts[0]) + 1}"
        blocks += views_samples.charts(result, parts, key) or _plain_charts(result, parts[0], key)
    return blocks


def _plain_charts(result: Shown, fit: FitFacts, key: str) -> list[Chart]:
    captions = {
        "catch statistics": f"{fit.quantity} at age in {fit.name}",
        "understocking": f"What the fleets could not catch ({fit.name})",
    }
    return _charts(key, captions.get(fit.kind or "", f"Fit to {fit.name}"), _panels(result, fit))


def _charts(key: str, caption: str, panels: Sequence[Panel]) -> list[Chart]:
    columns = 3 if len(panels) > 4 else None
    pages = in_pages(panels, _PANELS_ON_PAGE)
    return [Chart(key, caption, page, columns=columns, one_legend=True, heading=caption) for page in pages]


def _panels(result: Shown, fit: FitFacts, prefix: str = "") -> list[Panel]:
    """None for a component that is 0 throughout, as understocking should be."""
    observed, fitted = stored_fit(result.figures, fit)
    shown = np.flatnonzero(~np.isnan(observed).all(axis=0)).tolist()
    if not np.nan_to_num([observed, fitted]).any():
        return []
    if len(shown) > _MOST_SERIES:
        return [_data_against_model(result, fit)]
    years = sampling_years(result, fit)
    panels = []
    for cell in shown:
        has_data = ~np.isnan(observed[:, cell])
        data, model = observed[has_data, cell], fitted[has_data, cell]
        axis = scale(fit.quantity, np.nanmax([data, model]))
        marks = data_and_model(years[has_data], data / axis.unit, model / axis.unit)
        if fit.kind == "understocking":
            marks = [Line(years[has_data], model / axis.unit)]
        from_zero = fit.kind != "catch statistics"
        panels.append(Panel(f"{prefix}{fit.cells[cell]}", "Year", axis.title, marks, from_zero=from_zero))
    return panels


def _data_against_model(result: Shown, fit: FitFacts) -> Panel:
    observed, fitted = stored_fit(result.figures, fit)
    has_data = ~np.isnan(observed)
    largest = np.nanmax([observed, fitted], initial=0)
    axis, every = scale(fit.quantity, largest), math.ceil(has_data.sum() / _MOST_POINTS)
    diagonal = [0, largest / axis.unit]
    points = Points(fitted[has_data][::every] / axis.unit, observed[has_data][::every] / axis.unit, small=True)
    marks = (points, Line(diagonal, diagonal, label="Data = model", faint=True))
    title = f"{fit.name}: one cell in {every}" if every > 1 else fit.name
    return Panel(title, f"Model: {axis.title.lower()}", f"Data: {axis.title.lower()}", marks)


def _survey_table(result: Shown, surveys: Sequence[FitFacts]) -> Table:
    rows = []
    for fit in surveys:
        counts = (~np.isnan(stored_fit(result.figures, fit).observed)).sum(axis=0)
        slopes = result.figures.array("slope", name=fit.name, statistic=fit.cells)
        intercepts = result.figures.array("intercept", name=fit.name, statistic=fit.cells)
        for cell, count, slope, intercept in zip(fit.cells, counts, slopes, intercepts, strict=True):
            rows.append([label(fit.name), label(cell), fixed(count, 0), fixed(slope, 3), fixed(intercept, 3)])
    caption = "The line of each survey index: ln index = intercept + slope * ln of the model's number or biomass"
    return Table("survey_lines", caption, headings=["Component", "Group", "Times", "Slope", "Intercept"], rows=rows)
