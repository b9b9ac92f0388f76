"""Choose, fit and give errors to the recruitment model of a simulation."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.core.arrays import Array, span
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, warn
from icestools.simulation.assessed_history import ReplicatePairs, SetOfReplicate
from icestools.simulation.recruitment import AboutCurve, Empirical, Recruitment, ResampledResiduals
from icestools.simulation.uncertainty import RecruitmentOptions, StoredCurves
from icestools.wording import plural

# With fewer stock-recruit pairs, "auto" fits no curve and estimates no autocorrelation.
ENOUGH_PAIRS = 8
BOOTSTRAPS = 1000
# The s.d. of log recruitment about a mean, where there are too few recruitments to estimate it.
UNKNOWN_CV = 0.5
_FEWEST_FOR_CV = 3


@dataclass(frozen=True, eq=False)
class _Curves:
    sets: ParameterSets
    description: str
    replicates: ReplicatePairs | None = None

    @property
    def choice(self) -> SetOfReplicate | None:
        if self.replicates is None:
            return None
        estimates = self.replicates.estimates
        return SetOfReplicate(estimates=estimates, sets_each=len(self.sets) // estimates.count)

    def by_set(self, statistic: Callable[[Pairs, ParameterSets], Array], pairs: Pairs) -> Array:
        """By (..., set): a statistic of the `pairs` about each curve, as the curve's own replicate has them."""
        if self.replicates is None:
            return statistic(pairs, self.sets)
        each = self.replicates.each(pairs)
        rows = np.arange(len(self.sets)).reshape(len(each), -1)
        return np.concatenate([statistic(own, self.sets.take(at)) for own, at in zip(each, rows, strict=True)], axis=-1)


def choose_model(model: str, pairs: Pairs | None) -> str:
    """The model that a name stands for: "auto" is "segreg" with 8 stock-recruit pairs or more, else "mean"."""
    if model != "auto":
        return model
    return "segreg" if pairs is not None and len(pairs.years) >= ENOUGH_PAIRS else "mean"


def recruitment_model(
    options: RecruitmentOptions,
    *,
    pairs: Pairs | None,
    mean_recruits: float | None,
    seed: int,
    noise: bool = True,
    first_year_class: int | None = None,
    replicates: ReplicatePairs | None = None,
) -> tuple[Recruitment, str]:
    """The model that gives a simulation its recruits.

    Parameters
    ----------
    options
        The curve and its errors.
    pairs
        The stock's past SSB (tonnes) and recruits (thousands), if they are known.
    mean_recruits
        In thousands. Only the model "mean" needs it.
    seed
        For the bootstrap of a fitted curve.
    noise
        False gives the median of the one best curve, or for "resample" the mean of the past recruitments.
    first_year_class
        The year of spawning of the first simulated recruits. By default it follows the last pair.
    replicates
        If given, a curve that is fitted here is fitted to each simulation's own replicate of the pairs.

    Returns
    -------
    The model, and a sentence that says what it is.

    Notes
    -----
    R(y) = curve(SSB) exp(e(y)), so the curve is the median. The error e is either one of the curve's own log
    residuals, or the series e(y) = rho e(y - 1) + sqrt(1 - rho^2) cv z with z standard normal. That series goes on
    from the last observed residual if there are pairs.
    """
    is_uncertain = noise and options.parameter_uncertainty
    series = options.pairs or pairs
    fitted = options.fitted_pairs or series
    model = choose_model(options.model, fitted) if isinstance(options.model, str) else options.model
    if isinstance(model, StoredCurves):
        curves = _stored_curves(model, is_uncertain)
        series, fitted = model.pairs or series, model.pairs or fitted
    elif model == "resample":
        return _past_recruitments(_require_pairs(fitted, "recruitment = resample"), noise)
    elif model == "mean":
        curves = _constant_median(mean_recruits, fitted)
        if options.model == "auto" and noise:
            warn(
                f"With fewer than {ENOUGH_PAIRS} stock-recruit pairs, recruitment stays at its mean at any SSB, "
                "which understates the risk to a low stock. Give --stock-recruit or --sr, or accept this with "
                "--recruitment mean."
            )
    else:
        to_fit = StockRecruitOptions(models=(model,), bootstraps=BOOTSTRAPS) if isinstance(model, str) else model
        if not is_uncertain:
            to_fit = replace(to_fit, bootstraps=0)
        fitted = _require_pairs(fitted, ", ".join(to_fit.models))
        curves = (
            _replicate_curves(fitted, to_fit, seed, replicates) if replicates else _fitted_curves(fitted, to_fit, seed)
        )

    if not noise:
        without_error = replace(curves.sets, cv=np.zeros(len(curves.sets)))
        return AboutCurve(without_error), f"Recruitment: {curves.description}."
    if options.error == "residuals":
        residuals = curves.by_set(stock_recruit.residuals, _require_pairs(fitted, "recruit_error = residuals"))
        sentence = f"Recruitment: {curves.description}, with resampled residuals."
        return ResampledResiduals(curves.sets, residuals, curves.choice), sentence
    return _with_lognormal_errors(curves, series, options, first_year_class)


def _require_pairs(pairs: Pairs | None, purpose: str) -> Pairs:
    if pairs is None or not pairs.years:
        raise InputError(f"{purpose}: expected stock-recruit pairs, found none.\nGive them with --stock-recruit FILE.")
    return pairs


def _past_recruitments(pairs: Pairs, noise: bool) -> tuple[Recruitment, str]:
    if noise:
        return Empirical(pairs.recruits), f"Recruitment: one of the year classes {span(pairs.years)}, at random."
    return Empirical(pairs.recruits.mean(keepdims=True)), f"Recruitment: the mean of {span(pairs.years)}."


def _stored_curves(stored: StoredCurves, is_uncertain: bool) -> _Curves:
    sets = stored.sets if is_uncertain else stored.sets.take(np.array([0]))
    if "geomean" in sets.names:
        warn(
            f"{stored.source}: the geometric mean keeps full recruitment at any SSB, which understates the risk to a "
            "low stock."
        )
    return _Curves(sets, f"{len(sets)} parameter {plural('set', len(sets))} from {stored.source} ({_shares(sets)})")


def _shares(sets: ParameterSets) -> str:
    return ", ".join(f"{name} {count / len(sets):.0%}" for name, count in Counter(sets.names).most_common())


def _constant_median(mean_recruits: float | None, pairs: Pairs | None) -> _Curves:
    if mean_recruits is None:
        raise InputError(
            "Expected a recruitment model, found neither enough stock-recruit pairs nor a mean.\n"
            "Give --mean-recruits NUMBER (thousands), --stock-recruit FILE or --sr FOLDER."
        )
    cv = UNKNOWN_CV
    if pairs is not None and len(pairs.years) >= _FEWEST_FOR_CV:
        cv = float(np.log(pairs.recruits).std())
    return _Curves(ParameterSets.single("geomean", mean_recruits, cv=cv), f"a median of {mean_recruits:.0f} at any SSB")


def _fitted_curves(pairs: Pairs, options: StockRecruitOptions, seed: int) -> _Curves:
    """The bootstrap sets, or without a bootstrap the best fit."""
    fits = stock_recruit.fit_models(pairs, options, seed)
    best = fits.ranking.fits[0]
    if options.weighting == "likelihood":
        best = max(fits.ranking.fits, key=lambda fit: fit.log_likelihood)
    fitted = _fitted_to(pairs, options)
    if fits.bootstrap and len(options.models) > 1:
        return _Curves(fits.sets, f"{options.bootstraps} bootstrap sets ({_shares(fits.sets)}) {fitted}")

    curve = CURVES[best.model]
    values = ", ".join(f"{name} = {getattr(best.sets, name)[0]:.4g}" for name in "abc"[: curve.parameters])
    description = f"{curve.title} ({curve.formula}; {values}) {fitted}"
    if fits.bootstrap:
        return _Curves(fits.sets, f"{description}, in {options.bootstraps} bootstrap sets")
    if len(options.models) > 1:
        description += f", the best of {', '.join(options.models)}"
    return _Curves(best.sets, description)


def _replicate_curves(pairs: Pairs, options: StockRecruitOptions, seed: int, replicates: ReplicatePairs) -> _Curves:
    # The assessment's own pairs show whether the curves can be fitted, and what they leave undetermined.
    stock_recruit.fit_models(pairs, replace(options, bootstraps=0))
    sets = stock_recruit.fit_replicates(replicates.each(pairs), options, seed)
    kind = "bootstrap sets" if options.bootstraps else "curves"
    own = f"each simulation takes one of its own replicate, of {replicates.estimates.count}"
    return _Curves(sets, f"{len(sets)} {kind} ({_shares(sets)}) {_fitted_to(pairs, options)} ({own})", replicates)


def _fitted_to(pairs: Pairs, options: StockRecruitOptions) -> str:
    fixed = "" if options.fixed_break is None else f" with the break fixed at {options.fixed_break:.10g} t"
    return f"fitted to the year classes {span(pairs.years)}{fixed}"


def _with_lognormal_errors(
    curves: _Curves, pairs: Pairs | None, options: RecruitmentOptions, first_year_class: int | None
) -> tuple[Recruitment, str]:
    sets = curves.sets
    if options.cv is not None:
        sets = replace(sets, cv=np.full(len(sets), options.cv))
    sentence = f"Recruitment: {curves.description}, with lognormal errors of s.d. {np.median(sets.cv):.3g}"
    model = AboutCurve(sets, choice=curves.choice)
    has_enough_pairs = pairs is not None and len(pairs.years) >= ENOUGH_PAIRS
    if isinstance(options.rho, str):
        if options.rho == "auto" and not (has_enough_pairs and sets.cv.any()):
            return model, f"{sentence} and no autocorrelation."
        pairs = _require_pairs(pairs, "recruit_rho = estimate")
        rho = curves.by_set(stock_recruit.residual_autocorrelation, pairs)
        sentence += f" and autocorrelation {np.median(rho):.2g} (estimated from {span(pairs.years)})"
    elif options.rho:
        rho = np.full(len(sets), options.rho)
        sentence += f" and autocorrelation {options.rho}"
    else:
        return model, f"{sentence} and no autocorrelation."

    if options.start == "undated":
        first_year_class = None
    if pairs is not None and first_year_class is not None:
        pairs = pairs.without([year for year in pairs.years if year >= first_year_class])
    if options.start == "random" or pairs is None or not pairs.years:
        return replace(model, rho=rho), f"{sentence}."
    last_residual = curves.by_set(stock_recruit.residuals, pairs)[-1]
    years_unseen = 0 if first_year_class is None else first_year_class - pairs.years[-1] - 1
    model = replace(model, rho=rho, last_residual=last_residual, years_unseen=years_unseen)
    return model, f"{sentence}, from the last residual on ({np.median(last_residual):.2f}, of {pairs.years[-1]})."
