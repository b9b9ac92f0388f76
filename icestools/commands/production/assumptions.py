"""What a `production` run assumed, in sentences."""

from icestools.assessment.production import ProductionBootstrap, ProductionFit, ProductionOptions, ProductionResult
from icestools.core.arrays import span
from icestools.core.catch_rates import CatchSeries
from icestools.wording import listing, plural

MODEL_TITLES = {
    "schaefer": "Schaefer production model",
    "fox": "Fox production model",
    "pella": "Pella-Tomlinson production model",
    "no_recruitment": "Depletion model without recruitment",
    "constant_recruitment": "Depletion model with constant recruitment",
    "indexed_recruitment": "Depletion model with indexed recruitment",
}
_ERRORS = {"log": "Lognormal", "normal": "Normal", "gamma": "Gamma"}


def assumptions(result: ProductionResult, seed: int) -> list[str]:
    fit = result.fit
    data, options = fit.data, fit.options
    sentences = [*_data(data, options), *_model(options, data.period_name), *_errors(fit)]
    sentences.append(
        f"F is a harvest rate, not an instantaneous one: the catch over the stock at the start of the "
        f"{data.period_name}."
    )
    if result.bootstrap:
        sentences.append(_bootstrap(result.bootstrap, seed))
    if result.projections:
        sentences += _projections(result)
    return sentences


def _data(data: CatchSeries, options: ProductionOptions) -> list[str]:
    names = [one.title for one in data.series]
    periods = f"{plural(data.period_name, len(data.periods))} {span(data.periods)}"
    if data.is_from_weights:
        unit = "Catches are divided by the mean weight, so stocks, yields and catch options are numbers."
    else:
        unit = "Stocks and yields are in the unit of the catch."
    sentences = [f"Fitted to {listing(names)}, with the catches of {periods}.", unit]
    if options.remove_years:
        sentences.append(f"Left out of the series, but not of the catches: {span(options.remove_years)}.")
    return sentences


def _model(options: ProductionOptions, period: str) -> list[str]:
    sentences = []
    if options.shape is not None:
        sentences.append(f"The shape p is fixed at {options.shape:g}.")
    if options.m is not None:
        sentences.append(f"Natural mortality is {options.m:g} per {period}, and the catch is taken at mid-{period}.")
    if options.model == "indexed_recruitment":
        sentences.append("After the data, the index of recruitment is its mean.")
    if options.lag:
        sentences.append(f"Production comes from the stock of {options.lag} {plural(period, options.lag)} before.")
    if options.initial_proportion is None:
        sentences.append("The first stock, as a part of K, is estimated.")
    elif options.has_k:
        sentences.append(f"The first stock is fixed at {100 * options.initial_proportion:g}% of K.")
    when = {0.0: "at the start of", 1.0: "at the end of"}.get(options.timing, f"{100 * options.timing:g}% through")
    sentences.append(f"Each series is proportional to the stock {when} the {period}, with a constant q.")
    return sentences


def _errors(fit: ProductionFit) -> list[str]:
    options = fit.options
    errors = f"{_ERRORS[options.error]} errors"
    if options.error == "normal" and any(series.effort is not None for series in fit.data.series):
        target = "catches" if options.fit_to == "catch" else "catch rates"
        errors += f" (for effort, on the {target})"
    return [f"{errors}. Likelihoods compare fits of the same points under one error model only."]


def _bootstrap(bootstrap: ProductionBootstrap, seed: int) -> str:
    failed = f", less {bootstrap.failed} that did not converge" if bootstrap.failed else ""
    on_bound = f"; {bootstrap.at_bound} ended on a bound of the search" if bootstrap.at_bound else ""
    return (
        f"Intervals are from {bootstrap.count} resamples of the residuals{failed}, seed {seed}{on_bound}. "
        "They hold observation error only, and none of the model or the catches."
    )


def _projections(result: ProductionResult) -> list[str]:
    sentences = ["Projections have no random term. A catch beyond the stock takes what there is."]
    efforts = [series.name for series in result.fit.data.series if series.effort is not None]
    if len(efforts) > 1 and any(projection.scenario.quantity == "effort" for projection in result.projections):
        sentences.append(f"An effort option has the q of {efforts[0]}, and no other fleet fishes.")
    return sentences
