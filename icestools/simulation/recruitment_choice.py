"""Choose, fit and give errors to the recruitment model of a simulation."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, warn
from icestools.simulation.recruitment import AboutCurve, Empirical, Recruitment, ResampledResiduals
from icestools.simulation.uncertainty import RecruitmentOptions, StoredCurves
from icestools.wording import plural

# With fewer stock-recruit pairs, "auto" fits no curve.
ENOUGH_PAIRS = 8
BOOTSTRAPS = 1000
# The s.d. of log recruitment about a mean, where there are too few recruitments to estimate it.
UNKNOWN_CV = 0.5
_FEWEST_FOR_CV = 3


@dataclass(frozen=True, eq=False)
class _Curves:
    sets: ParameterSets
    description: str


def choose_model(model: str, pairs: Pairs | None) -> str:
    """The model that a name stands for: "auto" is "segreg" with 8 stock-recruit pairs or more, else "mean"."""
    if model != "auto":
        return model
    return "segreg" if pairs is not None and len(pairs.years) >= ENOUGH_PAIRS else "mean"


def recruitment_model(
    options: RecruitmentOptions, *, pairs: Pairs | None, mean_recruits: float | None, seed: int, noise: bool = True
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
    if isinstance(options.model, StoredCurves):
        curves = _stored_curves(options.model, is_uncertain)
        pairs = options.model.pairs or pairs
    else:
        model = choose_model(options.model, pairs)
        if model == "resample":
            return _past_recruitments(_require_pairs(pairs, "recruitment = resample"), noise)
        if model == "mean":
            curves = _constant_median(mean_recruits, pairs)
            if options.model == "auto" and noise:
                warn(
                    f"With fewer than {ENOUGH_PAIRS} stock-recruit pairs, recruitment stays at its mean at any SSB, "
                    "which understates the risk to a low stock. Give --stock-recruit or --sr, or accept this with "
                    "--recruitment mean."
                )
        else:
            curves = _fitted_curves(_require_pairs(pairs, model), model, is_uncertain=is_uncertain, seed=seed)

    if not noise:
        without_error = replace(curves.sets, cv=np.zeros(len(curves.sets)))
        return AboutCurve(without_error), f"Recruitment: {curves.description}."
    if options.error == "residuals":
        residuals = stock_recruit.residuals(_require_pairs(pairs, "recruit_error = residuals"), curves.sets)
        sentence = f"Recruitment: {curves.description}, with resampled residuals."
        return ResampledResiduals(curves.sets, residuals), sentence
    return _with_lognormal_errors(curves, pairs, options)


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
    shares = ", ".join(f"{name} {count / len(sets):.0%}" for name, count in Counter(sets.names).most_common())
    return _Curves(sets, f"{len(sets)} parameter {plural('set', len(sets))} from {stored.source} ({shares})")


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


def _fitted_curves(pairs: Pairs, model: str, *, is_uncertain: bool, seed: int) -> _Curves:
    fit = stock_recruit.fit(pairs, model)
    for warning in fit.warnings:
        warn(warning)
    curve = CURVES[model]
    values = ", ".join(f"{name} = {getattr(fit.sets, name)[0]:.4g}" for name in "abc"[: curve.parameters])
    description = f"{curve.title} ({curve.formula}; {values}) fitted to the year classes {span(pairs.years)}"
    if not is_uncertain:
        return _Curves(fit.sets, description)
    sets = stock_recruit.bootstrap(pairs, (model,), count=BOOTSTRAPS, seed=seed)
    return _Curves(sets, f"{description}, in {BOOTSTRAPS} bootstrap sets")


def _with_lognormal_errors(
    curves: _Curves, pairs: Pairs | None, options: RecruitmentOptions
) -> tuple[Recruitment, str]:
    sets = curves.sets
    if options.cv is not None:
        sets = replace(sets, cv=np.full(len(sets), options.cv))
    sentence = f"Recruitment: {curves.description}, with lognormal errors of s.d. {np.median(sets.cv):.3g}"
    if not options.rho:
        return AboutCurve(sets), f"{sentence}."
    if options.rho != "estimate" and (pairs is None or not pairs.years):
        return AboutCurve(sets, rho=options.rho), f"{sentence} and autocorrelation {options.rho}."

    pairs = _require_pairs(pairs, "recruit_rho = estimate")
    residuals = stock_recruit.residuals(pairs, sets)
    if options.rho == "estimate":
        rho = stock_recruit.residual_autocorrelation(pairs, sets)
    else:
        rho = np.full(len(sets), options.rho)
    model = AboutCurve(sets, rho=rho, last_residual=residuals[-1])
    return model, f"{sentence} and autocorrelation {np.median(rho):.2g}, from the last residual on."
