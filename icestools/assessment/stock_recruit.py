"""Stock-recruit curves by maximum likelihood, with ln R normal about the log of the curve; and their bootstrap."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from icestools.assessment.stock_recruit_doubts import unidentified
from icestools.assessment.stock_recruit_search import SEARCHES, Samples
from icestools.core.arrays import Array, Indices, ratio
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, suggestion

# A smaller s.d. is rounding error.
_NO_SCATTER = 1e-9
_BLOCK = 500
_BAND_DRAWS = 10_000
_FEWEST_NEIGHBOURS = 3


@dataclass(frozen=True, eq=False)
class Fit:
    """`sets` holds one set. `residuals` are ln(observed / fitted), by pair. A perfect fit's likelihood is inf."""

    model: str
    sets: ParameterSets
    log_likelihood: float
    aicc: float
    residuals: Array
    rho: float
    doubts: tuple[str, ...]


def fit(pairs: Pairs, model: str, fixed_break: float | None = None) -> Fit:
    """The global maximum of the likelihood. `fixed_break` acts on segreg only."""
    _require_fittable(pairs, model, fixed_break)
    count = len(pairs.years)
    samples = Samples(pairs.ssb, pairs.recruits, np.ones((1, count)))
    sets = _fit_samples(samples, model, fixed_break)
    cv, errors = float(sets.cv[0]), residuals(pairs, sets)[:, 0]
    doubts = [] if _is_fixed(model, fixed_break) else unidentified(samples, model, sets)
    if _is_fixed(model, fixed_break) and not pairs.ssb.min() / 10 < sets.b[0] < pairs.ssb.max():
        doubts.append(
            f"The fixed break, {sets.b[0]:.6g} t, is above or far below the observed SSB ({pairs.ssb.min():.6g} to "
            f"{pairs.ssb.max():.6g} t). Is it in other units?"
        )
    if not cv:
        doubts.append(f"{CURVES[model].title} passes through every pair, so cv is 0 and the likelihood has no maximum.")
    if len(_neighbours(pairs.years)) < _FEWEST_NEIGHBOURS:
        doubts.append("Too few pairs are of neighbouring years to estimate an autocorrelation; rho is set to 0.")
    log_likelihood = float(_log_likelihood(sets.cv, count)[0]) if cv else np.inf
    aicc = _penalty(model, fixed_break, count) - 2 * log_likelihood
    return Fit(model, sets, log_likelihood, aicc, errors, float(autocorrelation(errors, pairs.years)), tuple(doubts))


def bootstrap(
    pairs: Pairs, models: Sequence[str], count: int, seed: int, fixed_break: float | None = None
) -> ParameterSets:
    """`count` times: draw pairs with replacement, fit every model, and keep the fit with the lowest AICc."""
    return best_of(refits(pairs, models, count, seed, fixed_break), len(pairs.years), fixed_break)


def refits(
    pairs: Pairs, models: Sequence[str], count: int, seed: int, fixed_break: float | None = None
) -> dict[str, ParameterSets]:
    """Each model's fits to the same `count` resamples."""
    if not models:
        raise InputError(f"models: expected at least one, found none.\nChoose from: {', '.join(CURVES)}.")
    for model in models:
        _require_fittable(pairs, model, fixed_break)
    size, generator = len(pairs.years), np.random.default_rng(seed)
    blocks = {model: [ParameterSets.single(model, 1.0).take(np.arange(0))] for model in models}
    for start in range(0, count, _BLOCK):
        counts = _balanced_counts(generator, size, min(_BLOCK, count - start))
        samples = Samples(pairs.ssb, pairs.recruits, counts.astype(float))
        for model, parts in blocks.items():
            parts.append(_fit_samples(samples, model, fixed_break))
    return {model: joined(parts) for model, parts in blocks.items()}


def _balanced_counts(generator: np.random.Generator, size: int, count: int) -> Indices:
    """How often each pair is in each resample. Over all resamples every pair is drawn equally often,
    which lowers the bootstrap's own noise in what follows from it.
    """
    drawn = generator.permutation(np.tile(np.arange(size), count)).reshape(count, size)
    return np.bincount((drawn + size * np.arange(count)[:, None]).ravel(), minlength=count * size).reshape(count, size)


def best_of(fits: Mapping[str, ParameterSets], size: int, fixed_break: float | None = None) -> ParameterSets:
    """For each resample of `size` pairs, the fit with the lowest AICc."""
    # Ties go to the first, so the order must not be the user's.
    models = [model for model in CURVES if model in fits]
    every, count = joined([fits[model] for model in models]), len(fits[models[0]])
    penalties = np.array([[_penalty(model, fixed_break, size)] for model in models])
    aicc = penalties - 2 * _log_likelihood(np.maximum(every.cv, _NO_SCATTER), size).reshape(len(models), count)
    best = (aicc <= aicc.min(axis=0) + 1e-9).argmax(axis=0)
    return every.take(best * count + np.arange(count))


def predictive_quantiles(sets: ParameterSets, ssb: Array, levels: Sequence[float]) -> Array:
    """Quantiles of recruitment over the sets and their scatter, by (level, SSB)."""
    draws = max(_BAND_DRAWS, len(sets))
    # Evenly spaced quantiles in a fixed order: a smooth band that needs no seed.
    normal = np.array([*map(NormalDist().inv_cdf, ((np.arange(draws) + 0.5) / draws).tolist())])
    drawn = sets.take(np.arange(draws) % len(sets))
    factors = np.exp(drawn.cv * np.random.default_rng(0).permutation(normal))
    return np.quantile(drawn.median(ssb[:, None]) * factors, levels, axis=1)


def residuals(pairs: Pairs, sets: ParameterSets) -> Array:
    """ln(observed / median recruits), by (pair, set)."""
    median = np.maximum(sets.median(pairs.ssb[:, None]), np.finfo(float).tiny)
    errors: Array = np.log(pairs.recruits[:, None]) - np.log(median)
    return errors


def autocorrelation(residuals: Array, years: Sequence[int]) -> Array:
    """Pearson's correlation between neighbouring years, along axis 0; no pair is formed across a gap.

    It is 0 where there is nothing to estimate it from: under three such pairs, or no scatter.
    """
    earlier = np.array(_neighbours(years), dtype=np.intp)
    if len(earlier) < _FEWEST_NEIGHBOURS:
        return np.zeros(residuals.shape[1:])
    first, second = (part - part.mean(axis=0) for part in (residuals[earlier], residuals[earlier + 1]))
    spread = first.std(axis=0) * second.std(axis=0)
    return np.clip(ratio((first * second).mean(axis=0), np.where(spread > _NO_SCATTER**2, spread, 0), 0.0), -1, 1)


def joined(parts: Sequence[ParameterSets]) -> ParameterSets:
    columns = zip(*((part.model, part.a, part.b, part.c, part.cv) for part in parts), strict=True)
    return ParameterSets(*map(np.concatenate, columns))


def _neighbours(years: Sequence[int]) -> list[int]:
    return [place for place in range(len(years) - 1) if years[place + 1] == years[place] + 1]


def _is_fixed(model: str, fixed_break: float | None) -> bool:
    return model == "segreg" and fixed_break is not None


def _estimated(model: str, fixed_break: float | None) -> int:
    """The number of parameters, cv included."""
    return CURVES[model].parameters + 1 - _is_fixed(model, fixed_break)


def _penalty(model: str, fixed_break: float | None, count: int) -> float:
    estimated = _estimated(model, fixed_break)
    return 2 * estimated * count / (count - estimated - 1)


def _log_likelihood(cv: Array, count: int) -> Array:
    values: Array = -count / 2 * (np.log(2 * np.pi * cv**2) + 1)
    return values


def _fit_samples(samples: Samples, model: str, fixed_break: float | None) -> ParameterSets:
    rows = len(samples.counts)
    shape = (np.full(rows, fixed_break, dtype=float),) if _is_fixed(model, fixed_break) else SEARCHES[model](samples)
    # A pair that was not drawn counts for nothing, but the curve could underflow at its SSB.
    ssb = np.minimum(samples.ssb, samples.ends[1][:, None])
    errors = np.log(samples.recruits / CURVES[model](ssb, 1.0, *(values[:, None] for values in shape)))
    log_a = (samples.weights * errors).sum(axis=1)
    cv = np.sqrt((samples.weights * (errors - log_a[:, None]) ** 2).sum(axis=1))
    b, c = (*shape, np.full(rows, np.nan), np.full(rows, np.nan))[:2]
    return ParameterSets(
        np.full(rows, list(CURVES).index(model)), np.exp(log_a), b, c, np.where(cv < _NO_SCATTER, 0, cv)
    )


def _require_fittable(pairs: Pairs, model: str, fixed_break: float | None) -> None:
    if model not in CURVES:
        raise InputError(f"Expected a stock-recruit model, found {model!r}.\n{suggestion(model, list(CURVES))}")
    values = np.concatenate([pairs.ssb, pairs.recruits])
    if not (np.isfinite(values) & (values > 0)).all():
        raise InputError(f"{pairs.source}: expected SSB and recruits above 0, found others.\nLeave those years out.")
    estimated = _estimated(model, fixed_break)
    # AICc is not defined for fewer.
    if len(pairs.years) < estimated + 2:
        raise InputError(
            f"{pairs.source}: expected at least {estimated + 2} stock-recruit pairs to fit {model}, found "
            f"{len(pairs.years)}.\nGive more years, or choose models with fewer parameters (geomean needs 4 pairs)."
        )
    levels = 1 + int((np.diff(np.log(np.sort(pairs.ssb))) > 1e-9).sum())
    if levels < estimated - 1:
        raise InputError(
            f"{pairs.source}: expected at least {estimated - 1} different values of SSB to fit {model}, found "
            f"{levels}.\nCheck the SSB, or choose the model geomean."
        )
    if (
        model == "ricker"
        and np.polyfit(pairs.ssb / pairs.ssb.max() - 1, np.log(pairs.recruits / pairs.ssb), 1)[0] < -50
    ):
        raise InputError(
            f"{pairs.source}: expected enough range in SSB to fit ricker, found only {pairs.ssb.min():.6g} to "
            f"{pairs.ssb.max():.6g} t.\nCheck the SSB, or choose the model geomean."
        )
