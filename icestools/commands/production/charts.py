"""The charts of `production`."""

import numpy as np

from icestools.commands.production.description import WITH_INTERVAL, ProductionCurve
from icestools.commands.production.tables import Data, is_sound, period_titles
from icestools.core.arrays import Array
from icestools.report.chart import Band, Bars, Chart, Level, Line, Mark, Panel, Points, Ring
from icestools.report.views.by_age import in_pages
from icestools.report.views.fans import evenly_spread
from icestools.report.views.retrospective import peel_marks
from icestools.report.views.series import BLACK, top_under_runaway

_INTERVAL = "90% interval"
_PANELS_ON_PAGE = 6
# More labels would cover the path of a phase plot.
_LABELLED_PERIODS = 7


def _estimate(result: Data, quantity: str, periods: range, *, label: str, scenario: str = "") -> list[Mark]:
    """The best fit, within its interval if it has one. The past is black, and a projection coloured."""
    best, low, high = result.figures.array(quantity, scenario=scenario, statistic=WITH_INTERVAL, year=periods)
    series = 0 if scenario else BLACK
    marks: list[Mark] = [Line(periods, best, label, series, solid=True)]
    if np.isfinite(high).any():
        marks.append(Band(periods, low, high, _INTERVAL, series))
    return marks


def _axis_label(result: Data, quantity: str) -> str:
    about = result.description
    if quantity == about.stock:
        return f"{about.stock_title} ({about.unit})"
    return f"Catch / {about.stock_title.lower()}" if quantity == "f" else period_titles(about)[quantity]


def _msy_levels(result: Data, quantity: str) -> list[Mark]:
    if not result.description.curve:
        return []
    if quantity in ("b_over_bmsy", "f_over_fmsy"):
        return [Level(1, "At MSY")]
    point = {"tsb": "bmsy", "f": "fmsy", "catch": "msy"}[quantity]
    return [Level(result.figures.value(point), "At MSY")]


def stock_chart(result: Data) -> Chart:
    about = result.description
    catch: list[Mark] = [Bars(about.periods, result.figures.array("catch", year=about.periods))]
    panels = [Panel("Catch", about.period_title, "Catch", catch + _msy_levels(result, "catch"))]
    for quantity, title in period_titles(about).items():
        if about.curve and quantity == "f":
            continue  # F / FMSY has the same shape.
        marks = _estimate(result, quantity, about.stock_periods, label="Best fit") + _msy_levels(result, quantity)
        panels.append(Panel(title, about.period_title, _axis_label(result, quantity), marks))
    caption = "Catch, stock and harvest rate" + (", relative to MSY" if about.curve else "")
    return Chart("production_stock", caption, panels, one_legend=True)


def fit_charts(result: Data) -> list[Chart]:
    about = result.description
    panels = []
    for name in about.series:
        marks: list[Mark] = [
            Points(about.periods, result.figures.array("observed", name=name, year=about.periods), "Observed", BLACK),
            Line(about.periods, result.figures.array("fitted", name=name, year=about.periods), "Fitted", series=0),
        ]
        y_label = "Catch rate" if name in about.effort_series else "Index"
        panels.append(Panel(about.series_title(name), about.period_title, y_label, marks))
    caption = "Each series, observed and fitted"
    return [Chart("production_fit", caption, page, one_legend=True) for page in in_pages(panels, _PANELS_ON_PAGE)]


def residual_charts(result: Data) -> list[Chart]:
    about = result.description
    panels = []
    for name in about.series:
        residuals = result.figures.array("residual", name=name, year=about.periods)
        fitted = result.figures.array("fitted", name=name, year=about.periods)
        by_value: list[Mark] = [Points(fitted, residuals), Level(0, "")]
        title = about.series_title(name)
        panels += [
            Panel(f"{title}, by {about.period}", about.period_title, "Residual", [Bars(about.periods, residuals)]),
            Panel(f"{title}, by fitted value", "Fitted value", "Residual", by_value, from_zero=False),
        ]
    caption = "Residuals. A run of one sign, or a spread that changes with the fitted value, speaks against the model"
    return [Chart("production_residuals", caption, page) for page in in_pages(panels, _PANELS_ON_PAGE)]


def _path(periods: range, x: Array, y: Array, label: str) -> list[Mark]:
    """Points joined in the order of time, some with their period, and the last one ringed."""
    labelled = evenly_spread(len(periods), _LABELLED_PERIODS)
    texts = [str(period) if place in labelled else "" for place, period in enumerate(periods)]
    return [
        Line(x, y, faint=True),
        Points(x, y, label, BLACK, texts=texts, small=True),
        Ring(x[-1:], y[-1:], str(periods[-1])),
    ]


def curve_chart(result: Data, curve: ProductionCurve) -> Chart:
    periods, figures = result.description.periods, result.figures
    marks: list[Mark] = [
        Line(curve.stock, curve.production, "Production", series=0),
        *_path(periods, figures.array("tsb", year=periods), figures.array("catch", year=periods), "Catch"),
        Level(figures.value("bmsy"), "BMSY", vertical=True),
    ]
    panel = Panel("Production curve", _axis_label(result, "tsb"), "Production and catch", marks)
    return Chart(
        "production_curve", "The production curve, and the catches. A catch above the curve lowers the stock", [panel]
    )


def phase_chart(result: Data) -> Chart:
    about = result.description
    stock, f = (result.figures.array(quantity, year=about.periods) for quantity in ("b_over_bmsy", "f_over_fmsy"))
    marks = [*_path(about.periods, stock, f, "Best fit"), Level(1, "FMSY"), Level(1, "BMSY", vertical=True)]
    caption = "Phase plot. At the upper left the stock is below BMSY, and fished above FMSY"
    return Chart("production_phase", caption, [Panel("Phase plot", "B / BMSY", "F / FMSY", marks)])


def projection_charts(result: Data) -> list[Chart]:
    about = result.description
    panels = []
    for option in about.options:
        for quantity, title in ((about.stock, about.stock_title), ("catch", "Catch")):
            past = result.figures.array(quantity, year=about.stock_periods)
            marks = [
                Line(about.stock_periods, past, "Past", BLACK, solid=True),
                *_estimate(result, quantity, about.projected, label="Projection of the best fit", scenario=option),
                *_msy_levels(result, quantity),
            ]
            y_label = "Catch" if quantity == "catch" else _axis_label(result, quantity)
            panels.append(Panel(f"{title}, {option}", about.period_title, y_label, marks))
    pages = in_pages(panels, _PANELS_ON_PAGE)
    return [Chart("production_projections", "Projections", page, one_legend=True) for page in pages]


def sensitivity_chart(result: Data) -> Chart:
    scenarios, figures = result.description.proportions, result.figures
    proportions = figures.array("initial_proportion", scenario=scenarios)
    is_doubtful = np.array([not is_sound(result, scenario) for scenario in scenarios])
    panels = []
    for quantity, title in (("msy", "MSY"), ("log_likelihood", "Log-likelihood")):
        values = figures.array(quantity, scenario=scenarios)
        # A fit at a bound can have an MSY of any size, which would flatten the others.
        sound = np.where(is_doubtful, np.nan, values)
        marks: list[Mark] = [
            Line(proportions, sound, series=0),
            Points(proportions, sound, "Other fits", series=0),
            Ring([figures.value("initial_proportion")], [figures.value(quantity)], "This run"),
        ]
        panels.append(Panel(title, "Initial proportion", title, marks, from_zero=quantity == "msy"))
    caption = "MSY against the initial proportion. The data cannot tell apart fits of nearly the same likelihood"
    if is_doubtful.any():
        caption += ". Those marked in the table are left out"
    return Chart("production_sensitivity", caption, panels, one_legend=True)


def retrospective_chart(result: Data) -> Chart:
    about, figures = result.description, result.figures
    periods, panels = about.stock_periods, []
    for quantity, title in period_titles(about).items():
        full = figures.array(quantity, year=periods)
        peels = figures.array(quantity, scenario=about.peels, year=periods)
        marks = _estimate(result, quantity, periods, label="All data") + peel_marks(periods, peels, about.peels)
        rho = figures.value(quantity, statistic="mohn_rho")
        top = top_under_runaway([full], list(peels), divisor=1)
        y_label = _axis_label(result, quantity)
        panels.append(Panel(f"{title} (Mohn's rho {rho:z.2f})", about.period_title, y_label, marks, top=top))
    caption = "Retrospective analysis. Each thin line is a peel, and ends in a point"
    return Chart("retrospective", caption, panels, one_legend=True)
