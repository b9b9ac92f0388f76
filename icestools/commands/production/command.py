"""`icestools production`."""

import numpy as np

from icestools.assessment.production import USUAL_PROPORTIONS, ProductionFit, assess_production, production_curve
from icestools.commands.base import Command, Run
from icestools.commands.production import loading, rows, views
from icestools.commands.production.assumptions import MODEL_TITLES, assumptions
from icestools.commands.production.description import ProductionCurve, ProductionDescription
from icestools.commands.production.result import ProductionResult
from icestools.commands.production.settings import BOOTSTRAPS, SEED, SETTINGS, YEARS
from icestools.core.statistics import percentile_name
from icestools.report.run_views import Views
from icestools.runs.files import is_in_memory
from icestools.settings import stock as s_stock
from icestools.settings.simulation import seed_of

_CURVE_POINTS = 81


def _run(run: Run) -> ProductionDescription:
    settings = run.settings
    data = loading.load_data(run.path, settings)
    options = loading.model_options(settings, data)
    scenarios = loading.scenarios(settings, data)
    bootstraps = settings[BOOTSTRAPS]
    seed = seed_of(settings, SEED) if bootstraps else 0
    percents = loading.percents(settings) if bootstraps else []
    result = assess_production(
        data,
        options,
        bootstraps=bootstraps,
        seed=seed,
        scenarios=scenarios,
        years=settings[YEARS] if scenarios else YEARS.default,
        proportions=USUAL_PROPORTIONS if options.is_production else (),
        peels=loading.peels(settings, data, options),
    )

    fit = result.fit
    rows.add_fit(run.figures, fit)
    if result.bootstrap:
        rows.add_bootstrap(run.figures, fit, result.bootstrap, percents)
    for projection in result.projections:
        rows.add_projection(run.figures, fit, projection, percents)
    proportions = rows.add_sensitivity(run.figures, result.sensitivity)
    peel_names = rows.add_retrospective(run.figures, fit, result.retrospective) if result.retrospective else []

    name = settings.get(s_stock.NAME) or ("data from Python" if is_in_memory(run.path) else run.path.name)
    return ProductionDescription(
        title=f"{MODEL_TITLES[options.model]}: {name}",
        assumptions=assumptions(result, seed),
        model=options.model,
        estimates_proportion=options.initial_proportion is None,
        period=data.period_name,
        periods=data.periods,
        stock=rows.stock_quantity(fit),
        is_from_weights=data.is_from_weights,
        series=[series.name for series in fit.series],
        effort_series=[series.name for series in data.series if series.effort is not None],
        statistics=[percentile_name(percent) for percent in percents] if result.bootstrap else [],
        options=[scenario.label for scenario in scenarios],
        projected=result.projections[0].periods if scenarios else range(0),
        proportions=proportions,
        peels=peel_names,
        curve=_curve(fit) if options.is_production else None,
    )


def _curve(fit: ProductionFit) -> ProductionCurve:
    stock = np.linspace(0, fit.estimates["k"], _CURVE_POINTS)
    return ProductionCurve(stock=stock, production=production_curve(fit, stock))


COMMAND = Command(
    name="production",
    help="Fit a production or depletion model to catches and catch rates, with bootstrap intervals and projections. "
    "INPUT is a CSV file or workbook of year (or week, month ...), catch, and columns named index, cpue or effort.",
    examples=(
        "production --option catch=250 --option fbar=fmsy",
        "production data.csv --model fox --error gamma --initial-proportion 0.9",
    ),
    example_data="namibian_hake",
    default_input=loading.DEFAULT_INPUT,
    settings=SETTINGS,
    run=_run,
    views=Views(
        description=ProductionDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX
    ),
    result=ProductionResult,
)
