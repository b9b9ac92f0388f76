"""The rows of results.csv for a production or depletion model."""

from collections.abc import Sequence

from icestools.assessment.production import ProductionBootstrap, ProductionFit, ProductionRetrospective, Projection
from icestools.core.arrays import Array
from icestools.core.statistics import interpolated, percentile_name
from icestools.runs.figures import Figures, Labels


def stock_quantity(fit: ProductionFit) -> str:
    return "tsb" if fit.options.is_production else "n"


def _quantity(fit: ProductionFit, name: str) -> str:
    """What results.csv calls one of `ProductionFit.by_period`."""
    return stock_quantity(fit) if name == "stock" else name


def _periods_of(fit: ProductionFit, values: Array) -> range:
    """A stock has one value more than the data have periods."""
    first = fit.data.periods.start
    return range(first, first + len(values))


def _add_estimates(figures: Figures, fit: ProductionFit, scenario: str) -> None:
    for quantity, value in fit.estimates.items():
        figures.add(quantity, value, scenario=scenario)
    figures.add("log_likelihood", fit.log_likelihood, scenario=scenario)
    figures.add("converged", fit.converged, scenario=scenario)
    figures.add("at_bound", bool(fit.at_bound), scenario=scenario)


def _add_model(figures: Figures, fit: ProductionFit, scenario: str = "") -> None:
    _add_estimates(figures, fit, scenario)
    for name, values in fit.by_period.items():
        figures.add(_quantity(fit, name), values, scenario=scenario, year=_periods_of(fit, values))


def add_fit(figures: Figures, fit: ProductionFit) -> None:
    periods = fit.data.periods
    _add_model(figures, fit)
    figures.add("catch", fit.data.catch, year=periods)
    for series in fit.series:
        figures.add("q", series.q, name=series.name)
        figures.add("sigma", series.sigma, name=series.name)
        if series.emsy is not None:
            figures.add("emsy", series.emsy, name=series.name)
        figures.add("observed", series.observed, name=series.name, year=periods)
        figures.add("fitted", series.fitted, name=series.name, year=periods)
        figures.add("residual", series.residual, name=series.name, year=periods)


def _add_percentiles(
    figures: Figures, quantity: str, resampled: Array, percents: Sequence[float], **labels: Labels
) -> None:
    statistics = [percentile_name(percent) for percent in percents]
    figures.add(quantity, interpolated(resampled, percents), statistic=statistics, **labels)


def add_bootstrap(
    figures: Figures, fit: ProductionFit, bootstrap: ProductionBootstrap, percents: Sequence[float]
) -> None:
    for quantity, values in bootstrap.estimates.items():
        _add_percentiles(figures, quantity, values, percents)
    for name, values in bootstrap.by_period.items():
        _add_percentiles(figures, _quantity(fit, name), values, percents, year=_periods_of(fit, values))
    for series, estimates in bootstrap.series.items():
        for quantity, values in estimates.items():
            _add_percentiles(figures, quantity, values, percents, name=series)


def add_projection(figures: Figures, fit: ProductionFit, projection: Projection, percents: Sequence[float]) -> None:
    scenario, periods = projection.scenario.label, projection.periods
    for quantity, best, resampled in (
        (stock_quantity(fit), projection.stock, projection.resampled_stock),
        ("catch", projection.catch, projection.resampled_catch),
    ):
        figures.add(quantity, best, scenario=scenario, year=periods)
        if resampled is not None:
            _add_percentiles(figures, quantity, resampled, percents, scenario=scenario, year=periods)
    if projection.collapse is not None:
        figures.add("collapse", projection.collapse, scenario=scenario)
    if projection.collapsed_share is not None:
        figures.add("collapse", projection.collapsed_share, scenario=scenario, statistic="share")


def add_sensitivity(figures: Figures, fits: Sequence[ProductionFit]) -> list[str]:
    """Returns the fits' scenarios."""
    scenarios = [f"initial_proportion={fit.estimates['initial_proportion']:.12g}" for fit in fits]
    for scenario, fit in zip(scenarios, fits, strict=True):
        _add_estimates(figures, fit, scenario)
        figures.add("b_over_bmsy", fit.by_period["b_over_bmsy"][-1], scenario=scenario, year=fit.data.periods.stop)
    return scenarios


def add_retrospective(figures: Figures, fit: ProductionFit, retrospective: ProductionRetrospective) -> list[str]:
    """Returns the peels' scenarios."""
    scenarios = [f"peel {number}" for number in range(1, len(retrospective.peels) + 1)]
    for scenario, peel in zip(scenarios, retrospective.peels, strict=True):
        _add_model(figures, peel, scenario)
    for name, rho in retrospective.rho.items():
        figures.add(_quantity(fit, name), rho, statistic="mohn_rho")
    return scenarios
