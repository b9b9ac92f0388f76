"""One stock-recruit curve by maximum likelihood, with ln R normal about the log of the curve."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.stock_recruit.identifiability import identifiability_warnings
from icestools.assessment.stock_recruit.samples import Samples, Shape
from icestools.assessment.stock_recruit.scatter import (
    FEWEST_NEIGHBOURS,
    NO_SCATTER,
    autocorrelation,
    followed_years,
    residuals,
)
from icestools.assessment.stock_recruit.search import SEARCHES, STEEPEST_RICKER
from icestools.core.arrays import Array
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.core.scale import ssb_scale
from icestools.errors import InputError, suggestion

# A fixed break this many times below the lowest SSB is probably in other units.
_FAR_BELOW = 10


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """A fitted curve. `sets` holds its one parameter set.

    `residuals` are ln(observed / fitted) by pair, and `rho` is their autocorrelation. The likelihood of a perfect
    fit is inf. `warnings` say what the pairs leave undetermined; the caller decides whether to raise them.
    """

    model: str
    sets: ParameterSets
    log_likelihood: float
    aicc: float
    residuals: Array
    rho: float
    warnings: tuple[str, ...]


def fit(pairs: Pairs, model: str, fixed_break: float | None = None) -> Fit:
    """Fit a stock-recruit curve at the global maximum of its likelihood.

    Parameters
    ----------
    pairs
        SSB in tonnes and recruits in thousands, all above 0.
    model
        A key of `core.recruitment.CURVES`.
    fixed_break
        The break of segreg in tonnes, if it is not to be estimated. Other models ignore it.

    Returns
    -------
    Fit

    Notes
    -----
    ln R = ln curve(S) + e, with e normal of s.d. cv, as in `eqsr_fit()` of the R package msy. So the curve gives
    the median recruitment. For a given shape (b, c), ln a is the mean residual and cv^2 = RSS / n.
    """
    require_fittable(pairs, model, fixed_break)
    size = len(pairs.years)
    samples = Samples(ssb=pairs.ssb, recruits=pairs.recruits, counts=np.ones((1, size)))
    sets = fit_samples(samples, model, fixed_break)
    errors = residuals(pairs, sets)[:, 0]
    maximum = float(log_likelihood(sets.cv, size)[0]) if sets.cv[0] else np.inf

    if _has_fixed_break(model, fixed_break):
        warnings = _fixed_break_warnings(pairs, float(sets.b[0]))
    else:
        warnings = identifiability_warnings(samples, model, sets)
    if not sets.cv[0]:
        title = CURVES[model].title
        warnings.append(f"{title} passes through every pair, so cv is 0 and the likelihood has no maximum.")
    if len(followed_years(pairs.years)) < FEWEST_NEIGHBOURS:
        warnings.append("Too few pairs are of neighbouring years to estimate an autocorrelation; rho is set to 0.")

    return Fit(
        model=model,
        sets=sets,
        log_likelihood=maximum,
        aicc=aicc_penalty(model, fixed_break, size) - 2 * maximum,
        residuals=errors,
        rho=float(autocorrelation(errors, pairs.years)),
        warnings=tuple(warnings),
    )


def log_likelihood(cv: Array, size: int) -> Array:
    """The maximum log-likelihood of n pairs, -n/2 (ln(2 pi cv^2) + 1), where cv^2 = RSS / n."""
    values: Array = -size / 2 * (np.log(2 * np.pi * cv**2) + 1)
    return values


def aicc_penalty(model: str, fixed_break: float | None, size: int) -> float:
    """What AICc adds to -2 ln L for n pairs: 2 k n / (n - k - 1), where k counts cv but not a fixed break."""
    estimated = _parameter_count(model, fixed_break)
    return 2 * estimated * size / (size - estimated - 1)


def fit_samples(samples: Samples, model: str, fixed_break: float | None) -> ParameterSets:
    """The maximum-likelihood parameters of one model: a set for each of the samples."""
    if _has_fixed_break(model, fixed_break):
        shape = Shape.of_b(np.full(len(samples), fixed_break, dtype=float))
    else:
        shape = SEARCHES[model](samples)
    # A pair that was not drawn counts for nothing, but the curve could underflow at its SSB.
    ssb = np.minimum(samples.ssb, samples.highest_ssb[:, None])
    errors = np.log(samples.recruits / CURVES[model](ssb, 1.0, shape.b[:, None], shape.c[:, None]))
    log_a = (samples.weights * errors).sum(axis=1)
    cv = np.sqrt((samples.weights * (errors - log_a[:, None]) ** 2).sum(axis=1))
    return ParameterSets(
        model=np.full(len(samples), list(CURVES).index(model)),
        a=np.exp(log_a),
        b=shape.b,
        c=shape.c,
        cv=np.where(cv < NO_SCATTER, 0, cv),
    )


def require_fittable(pairs: Pairs, model: str, fixed_break: float | None) -> None:
    """Refuse an unknown model, and pairs that are too few or too alike for it."""
    if model not in CURVES:
        raise InputError(f"Expected a stock-recruit model, found {model!r}.\n{suggestion(model, list(CURVES))}")
    values = np.concatenate([pairs.ssb, pairs.recruits])
    if not (np.isfinite(values) & (values > 0)).all():
        raise InputError(f"{pairs.source}: expected SSB and recruits above 0, found others.\nLeave those years out.")
    estimated = _parameter_count(model, fixed_break)
    # AICc is not defined for fewer.
    if len(pairs.years) < estimated + 2:
        raise InputError(
            f"{pairs.source}: expected at least {estimated + 2} stock-recruit pairs to fit {model}, found "
            f"{len(pairs.years)}.\nGive more years, or choose models with fewer parameters (geomean needs 4 pairs)."
        )
    distinct_ssbs = 1 + np.count_nonzero(np.diff(np.log(np.sort(pairs.ssb))) > 1e-9)
    if distinct_ssbs < estimated - 1:
        raise InputError(
            f"{pairs.source}: expected at least {estimated - 1} different values of SSB to fit {model}, found "
            f"{distinct_ssbs}.\nCheck the SSB, or choose the model geomean."
        )
    if model == "ricker" and _ricker_steepness(pairs) > STEEPEST_RICKER:
        raise InputError(
            f"{pairs.source}: expected enough range in SSB to fit ricker, found only {pairs.ssb.min():.6g} to "
            f"{pairs.ssb.max():.6g} t.\nCheck the SSB, or choose the model geomean."
        )


def _ricker_steepness(pairs: Pairs) -> float:
    """Ricker's b, without its bounds, times the highest SSB."""
    slope, _ = np.polyfit(pairs.ssb / pairs.ssb.max() - 1, np.log(pairs.recruits / pairs.ssb), 1)
    return -float(slope)


def _has_fixed_break(model: str, fixed_break: float | None) -> bool:
    return model == "segreg" and fixed_break is not None


def _parameter_count(model: str, fixed_break: float | None) -> int:
    """The number of estimated parameters, cv included."""
    count = CURVES[model].parameters + 1
    return count - 1 if _has_fixed_break(model, fixed_break) else count


def _fixed_break_warnings(pairs: Pairs, fixed_break: float) -> list[str]:
    lowest, highest = pairs.ssb.min(), pairs.ssb.max()
    fixed = f"The fixed break, {fixed_break:.6g} t,"
    observed = f"the observed SSB ({lowest:.6g} to {highest:.6g} t)"
    if fixed_break <= lowest / _FAR_BELOW or not ssb_scale(pairs.ssb).fits(fixed_break):
        return [f"{fixed} is far from {observed}. Is it in other units? Check that it is in tonnes."]
    if fixed_break >= highest:
        return [
            f"{fixed} is above {observed}, so no pair shows where recruitment levels off. Check break and the years."
        ]
    return []
