"""The warnings of ICA: of options without effect, and of a fit that is not to be trusted."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.ica.result import IcaFit, IndexFit
from icestools.core.arrays import known_mean, span, span_where
from icestools.core.stock import Survey
from icestools.wording import listing

WAY_OUT = "Try other values of sep_years or terminal_s, or more weight on the indices."

# With this s.e. of a logarithm, the interval reaches a factor of 7 to each side.
_LARGEST_LOG_SE = 1.0
# With this one a factor of 400: the value is no estimate at all.
_LARGEST_LOG_SE_OF_PARAMETER = 3.0
# An error that comes back with this share in every round adds up to over three times its size.
_LARGEST_FEEDBACK = 0.7
# Catches and an absolute index that differ by such a factor throughout are not in the same unit.
_LARGEST_ABSOLUTE_BIAS = 3
# A fishery that takes under 0.1% of the fish of its reference age leaves no trace by which to count them.
_SMALLEST_CREDIBLE_F = 1e-3


def option_findings(options: IcaOptions, catches: Catches, surveys: Sequence[Survey]) -> Iterator[str]:
    """Weights and omissions that meet no data."""
    years, ages = options.separable_years(catches.years), catches.true_ages
    only = f"only the catches of {span(years)} at ages {span(ages)} are weighted"
    if idle_years := [year for year in options.year_weights if year not in years]:
        yield f"year_weights has no effect in {span(idle_years)}: {only}."
    if idle_ages := [age for age in options.age_weights if age > ages[-1]]:
        yield f"age_weights has no effect at age {span(idle_ages)}: {only}."
    cells = [f"age {age} in {year}" for year, age in options.cell_weights if year not in years or age not in ages]
    if cells:
        yield f"cell_weights has no effect at {listing(cells)}: {only}."
    for survey in surveys:
        own_years = survey.catch.years
        if idle_years := [year for year in options.fleet_omit.get(survey.name, ()) if year not in own_years]:
            yield f"fleet_omit has no effect in {span(idle_years)}: {survey.name} has the years {span(own_years)}."


def is_tuned(fit: IcaFit) -> bool:
    """Whether an index with a weight has a value in the separable years or after. Earlier ones do not pull on them."""
    return any(
        index.weight > 0 and np.isfinite(index.observed[np.array(index.years) >= fit.separable.years.start]).any()
        for index in fit.indices
    )


def fit_findings(fit: IcaFit) -> Iterator[str]:
    """All that a user should know before relying on the fit."""
    yield from _of_data(fit)
    if not fit.settled:
        cause = f"it was still moving after {fit.rounds} rounds"
        if fit.undetermined:
            cause = f"{listing(fit.undetermined)} ran past all bounds"
        yield f"ICA did not converge: {cause}. Do not use these figures. {WAY_OUT}"
    elif fit.undetermined:
        yield (
            f"The data do not determine {listing(fit.undetermined)}. What rests on that is arbitrary, and there are no "
            "standard errors. Look for catches of 0 or weights of 0 there; change sep_years, first_age or last_age, or "
            "add an index."
        )
    else:
        yield from _of_estimates(fit)
        yield from _of_powers(fit)
    # In the wrong unit, such an index is often the reason why a fit fails.
    yield from _of_absolute_indices(fit)
    if fit.curve and fit.at_bound:
        is_level = fit.curve.b < np.nanmax(fit.curve.ssb)
        end, shape = ("0", "level") if is_level else ("infinity", "a straight line through the origin")
        yield (
            f"b of the stock-recruit curve runs to {end}, so the curve is {shape} and b is no estimate. "
            "The recruits are still drawn toward it; set sr_weight to 0 to leave it out."
        )


def _label(index: IndexFit) -> str:
    return index.name if index.age is None else f"{index.name} at age {index.age}"


def _of_data(fit: IcaFit) -> Iterator[str]:
    years = fit.separable.years
    if not is_tuned(fit):
        yield (
            f"No index with a weight has a value in the separable years {span(years)}, so the last year's F rests on "
            "the catches alone. Add an index, or raise sep_years."
        )
    no_catch = np.isnan(fit.catch.observed).all(axis=1)
    if no_catch.any():
        yield (
            f"There are no catches in {span_where(years, no_catch)}. A separable year without any counts as unsampled, "
            "not as unfished, and its F is estimated from the other data. Check the catches, or change sep_years."
        )
    never_caught = np.isnan(fit.catch.observed).all(axis=0)
    if never_caught.any():
        yield (
            f"There are no catches at age {span_where(fit.catch.ages, never_caught)} in {span(years)}. They count as "
            "unsampled, not as unfished, and the model still takes fish of that age. Change first_age or last_age."
        )
    if left_out := [f"{_label(index)} in {span(index.left_out)}" for index in fit.indices if index.left_out]:
        yield (
            f"Left out of the fit: {listing(left_out)}. The assessment has no such fish then, for want of catches, "
            "weights or maturity. Check those, or cut the index with fleet_years or fleet_ages."
        )


def _of_estimates(fit: IcaFit) -> Iterator[str]:
    years = fit.separable.years
    ssb_se, f_se = fit.intervals["ssb"].log_se[-1], fit.intervals["f"].log_se[-1]
    if fit.f_level.max() < _SMALLEST_CREDIBLE_F:
        yield (
            f"F at ref_age is below {_SMALLEST_CREDIBLE_F} throughout {span(years)}: the fit makes the stock so large "
            f"that the catches leave no trace. Do not use these figures. {WAY_OUT}"
        )
    elif ssb_se > _LARGEST_LOG_SE or f_se > _LARGEST_LOG_SE:
        yield (
            f"The data hardly determine the stock in {years[-1]}: the s.e. of ln SSB is {ssb_se:.2g}, and that of "
            f"ln Fbar {f_se:.2g}. {WAY_OUT}"
        )
    elif fit.feedback > _LARGEST_FEEDBACK:
        yield (
            f"The VPA of the years before {years.start} passes {fit.feedback:.0%} of a change in the stock back to the "
            "fit. The standard errors take those years as known, and may be several times too small. Raise sep_years."
        )
    elif vague := _vague_parameters(fit):
        yield (
            f"The data hardly determine {listing(vague)}: the s.e. is above {_LARGEST_LOG_SE_OF_PARAMETER:g}. "
            "Give those catches more weight, or add an index of those fish."
        )


def _vague_parameters(fit: IcaFit) -> list[str]:
    """Among those of F and N."""
    errors = fit.parameter_se[: fit.separable.parameter_count]
    return [fit.parameter_names[place] for place in np.flatnonzero(errors > _LARGEST_LOG_SE_OF_PARAMETER)]


def _of_powers(fit: IcaFit) -> Iterator[str]:
    weighted = [index for index in fit.indices if index.weight > 0]
    if falling := [_label(index) for index in weighted if index.power is not None and index.power <= 0]:
        yield (
            f"The power K is not above 0 for {listing(falling)}: the fit reads a high index as a small stock. "
            "Use the linear model, or leave the index out."
        )


def _of_absolute_indices(fit: IcaFit) -> Iterator[str]:
    absolute = [index for index in fit.indices if index.weight > 0 and index.model is IndexModel.ABSOLUTE]
    limit = math.log(_LARGEST_ABSOLUTE_BIAS)
    biased = [_label(index) for index in absolute if abs(known_mean(index.residuals)) > limit]
    if biased:
        yield (
            f"As an absolute index, {listing(biased)} differs from the stock by more than a factor of "
            f"{_LARGEST_ABSOLUTE_BIAS} on average. It must be in thousands of fish, or in tonnes of SSB; else use the "
            "linear model."
        )
