"""The bootstrap of stock-recruit curves, which gives the parameter sets of a simulation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.stock_recruit.fitting import aicc_penalty, fit_samples, log_likelihood, require_fittable
from icestools.assessment.stock_recruit.samples import Samples
from icestools.assessment.stock_recruit.scatter import NO_SCATTER
from icestools.assessment.stock_recruit.sets import joined, model_shares, named_parameters
from icestools.core.arrays import Array, Indices
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError

INTERVAL_PERCENTS = (5, 50, 95)
# Resamples that are drawn and fitted together. A change alters what a seed gives.
_BLOCK = 500
_TIE = 1e-9
# By weighting, the fit that a resample keeps.
WEIGHTINGS = {"likelihood": "highest likelihood", "aicc": "lowest AICc"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Bootstrap:
    """`refits` has each model's fit to every resample, and `sets` the best of those fits for each resample."""

    refits: Mapping[str, ParameterSets]
    sets: ParameterSets

    @property
    def shares(self) -> dict[str, float]:
        """By model, the part of the resamples in which it is the best."""
        return model_shares(self.sets, self.refits)

    def intervals(self, model: str) -> dict[str, Array]:
        """By parameter, its INTERVAL_PERCENTS percentiles.

        They are over all resamples: those that a model wins are not a fair sample of its fits.
        """
        parameters = named_parameters(self.refits[model], model)
        return {name: np.percentile(values, INTERVAL_PERCENTS) for name, values in parameters.items()}


def bootstrap_models(
    pairs: Pairs,
    models: Sequence[str],
    count: int,
    seed: int,
    fixed_break: float | None = None,
    weighting: str = "likelihood",
) -> Bootstrap:
    """Draw the pairs with replacement, fit every model, and keep the best fit; `count` times.

    Parameters
    ----------
    pairs
        SSB in tonnes and recruits in thousands.
    models
        Keys of `core.recruitment.CURVES`. All are fitted to the same resamples.
    count
        The number of resamples, at least 1.
    seed
        The seed of the resampling.
    fixed_break
        The break of segreg in tonnes, if it is not to be estimated.
    weighting
        A key of WEIGHTINGS: what makes a fit the best.

    Returns
    -------
    Bootstrap

    Notes
    -----
    This is the model averaging of `eqsr_fit()` in the R package msy, which keeps the highest likelihood. AICc
    agrees with that only among models with equally many parameters, and so not where the break is fixed.
    """
    if weighting not in WEIGHTINGS:
        raise InputError(f"Expected a weighting, found {weighting!r}.\nChoose from: {', '.join(WEIGHTINGS)}.")
    require_models(models)
    for model in models:
        require_fittable(pairs, model, fixed_break)
    size, rng = len(pairs.years), np.random.default_rng(seed)
    blocks: dict[str, list[ParameterSets]] = {model: [] for model in models}
    for start in range(0, count, _BLOCK):
        counts = balanced_counts(rng, size, min(_BLOCK, count - start))
        samples = Samples(ssb=pairs.ssb, recruits=pairs.recruits, counts=counts.astype(float))
        for model, parts in blocks.items():
            parts.append(fit_samples(samples, model, fixed_break))
    refits = {model: joined(parts) for model, parts in blocks.items()}
    sets = best_by_aicc(refits, size, fixed_break) if weighting == "aicc" else best_by_likelihood(refits, size)
    return Bootstrap(refits=refits, sets=sets)


def bootstrap(
    pairs: Pairs,
    models: Sequence[str],
    count: int,
    seed: int,
    fixed_break: float | None = None,
    weighting: str = "likelihood",
) -> ParameterSets:
    """The parameter sets of `bootstrap_models`."""
    return bootstrap_models(pairs, models, count=count, seed=seed, fixed_break=fixed_break, weighting=weighting).sets


def require_models(models: Sequence[str]) -> None:
    """Refuse an empty list of models."""
    if not models:
        raise InputError(f"models: expected at least one, found none.\nChoose from: {', '.join(CURVES)}.")


def balanced_counts(rng: np.random.Generator, size: int, count: int) -> Indices:
    """How often each of `size` pairs is in each of `count` resamples, by (resample, pair).

    Over all resamples every pair is drawn equally often, which lowers the bootstrap's own noise.
    """
    resamples = rng.permutation(np.tile(np.arange(size), count)).reshape(count, size)
    return np.array([np.bincount(resample, minlength=size) for resample in resamples])


def best_by_likelihood(refits: Mapping[str, ParameterSets], size: int) -> ParameterSets:
    """For each resample of `size` pairs, the model's fit that has the highest likelihood."""
    return _best_fits(refits, size, penalties=dict.fromkeys(refits, 0.0))


def best_by_aicc(refits: Mapping[str, ParameterSets], size: int, fixed_break: float | None = None) -> ParameterSets:
    """For each resample of `size` pairs, the model's fit that has the lowest AICc."""
    return _best_fits(refits, size, penalties={model: aicc_penalty(model, fixed_break, size) for model in refits})


def _best_fits(refits: Mapping[str, ParameterSets], size: int, penalties: Mapping[str, float]) -> ParameterSets:
    """The fits with the lowest -2 ln L plus the model's penalty."""
    # Ties go to the first, so the order must not be the user's.
    models = [model for model in CURVES if model in refits]
    cv = np.array([refits[model].cv for model in models])
    scores = np.array([[penalties[model]] for model in models]) - 2 * log_likelihood(np.maximum(cv, NO_SCATTER), size)
    winners = (scores <= scores.min(axis=0) + _TIE).argmax(axis=0)
    count = len(winners)
    return joined([refits[model] for model in models]).take(winners * count + np.arange(count))
