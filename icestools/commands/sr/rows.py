"""The rows of results.csv for stock-recruit fits."""

from icestools.assessment.stock_recruit import Bootstrap, Ranking, named_parameters, residuals
from icestools.assessment.stock_recruit.resampling import INTERVAL_PERCENTS
from icestools.core.history import Pairs
from icestools.core.statistics import percentile_name
from icestools.runs.figures import Figures

INTERVAL_STATISTICS = tuple(percentile_name(percent) for percent in INTERVAL_PERCENTS)


def add_fits(figures: Figures, ranking: Ranking, pairs: Pairs) -> None:
    """Each model's fit, and the residuals of all `pairs`, removed years included."""
    for fit in ranking.fits:
        for parameter, values in named_parameters(fit.sets, fit.model).items():
            figures.add(parameter, values[0], name=fit.model)
        figures.add("log_likelihood", fit.log_likelihood, name=fit.model)
        figures.add("aicc", fit.aicc, name=fit.model)
        figures.add("delta_aicc", ranking.delta_aicc[fit.model], name=fit.model)
        figures.add("rho", fit.rho, name=fit.model)
    figures.add("ssb", pairs.ssb, year=pairs.years)
    figures.add("recruitment", pairs.recruits, year=pairs.years)
    figures.add("residual", residuals(pairs, ranking.sets), year=pairs.years, name=ranking.sets.names)


def add_bootstrap(figures: Figures, bootstrap: Bootstrap) -> None:
    for model, share in bootstrap.shares.items():
        figures.add("share", share, name=model)
        for parameter, percentiles in bootstrap.intervals(model).items():
            figures.add(parameter, percentiles, name=model, statistic=INTERVAL_STATISTICS)
