"""Stock-recruit curves for each replicate of an assessment's history."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.assessment.stock_recruit.comparison import StockRecruitOptions
from icestools.assessment.stock_recruit.fitting import fit_samples
from icestools.assessment.stock_recruit.resampling import balanced_counts, best_by_aicc, best_by_likelihood
from icestools.assessment.stock_recruit.samples import Samples
from icestools.assessment.stock_recruit.sets import joined
from icestools.core.history import Pairs
from icestools.core.recruitment import ParameterSets


def fit_replicates(replicates: Sequence[Pairs], options: StockRecruitOptions, seed: int = 0) -> ParameterSets:
    """Fit the models to each replicate's pairs, and keep the best.

    Parameters
    ----------
    replicates
        SSB in tonnes and recruits in thousands, for the same year classes in each.
    options
        With no `bootstraps`, each replicate gets one set, the fit to its pairs. Otherwise the resamples are shared out
        evenly, at least one for each replicate, so that the sets hold the error of the fit as well as of the history.
    seed
        The seed of the resampling.

    Returns
    -------
    Equally many sets for each replicate, those of the first replicate first.
    """
    size = len(replicates[0].years)
    counts = np.ones((len(replicates), 1, size))
    if options.bootstraps:
        each = math.ceil(options.bootstraps / len(replicates))
        drawn = balanced_counts(np.random.default_rng(seed), size, each * len(replicates))
        counts = drawn.astype(float).reshape(len(replicates), each, size)
    samples = [
        Samples(ssb=pairs.ssb, recruits=pairs.recruits, counts=own)
        for pairs, own in zip(replicates, counts, strict=True)
    ]
    fits = {
        model: joined([fit_samples(sample, model, options.fixed_break) for sample in samples])
        for model in options.models
    }
    if options.weighting == "aicc":
        return best_by_aicc(fits, size, options.fixed_break)
    return best_by_likelihood(fits, size)
