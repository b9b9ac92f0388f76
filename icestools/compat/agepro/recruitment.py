"""The RECRUIT block: AGEPRO's twenty models, made of the parts of `simulation.recruitment`."""

import math

import numpy as np

from icestools.compat.agepro.block import Block, Field, positive, signed, whole
from icestools.compat.agepro.contents import General, Recruits
from icestools.core.arrays import Mask, span
from icestools.core.recruitment import ParameterSets
from icestools.simulation.recruitment import (
    AboutCurve,
    Empirical,
    Markov,
    Mixture,
    Predicted,
    Recruitment,
    Series,
    TwoStage,
)

# AGEPRO's numbers of its models.
_MARKOV = 1
_EMPIRICAL = (2, 3, 14, 21)
_TWO_STAGE = (4, 15)
_BEVERTON_HOLT = (5, 10)
_RICKER = (6, 11)
_SHEPHERD = (7, 12)
_LOGNORMAL = (8, 13)
_WITHDRAWN = 9
_PREDICTED = (16, 17, 18, 19)
FIXED_SERIES = 20
PER_SPAWNER = (2, 4)
AUTOCORRELATED = (10, 11, 12, 13)
# In these models, a draw below LEAST of the file's units is drawn again.
REDRAWN = (*_BEVERTON_HOLT, *_RICKER, *_SHEPHERD, *_LOGNORMAL, *_PREDICTED)
LEAST = 0.001

_COUNT = whole("the number of values", 1, 1_000_000)
_VALUES = Field("recruitments")
_ALPHA = Field("alpha")
_VARIANCE = Field("the variance")
_LOG_MEAN = Field("the mean of the logarithm", -100, 100)


def read_recruits(block: Block, general: General) -> Recruits:
    """The models, and their probabilities by year."""
    unit, ssb_unit = block.fields(positive("the recruitment unit"), positive("the SSB unit"), spare=1)
    numbers = tuple(int(number) for number in block.row(general.models, whole("model numbers", 1, 21)))
    if _WITHDRAWN in numbers:
        raise block.error(
            "a model that AGEPRO still has",
            "9, which is withdrawn",
            "Use several models 3, with probabilities that differ by year.",
        )
    probabilities = np.array(
        [block.shares(general.models, "model probabilities", "the first model") for _ in general.years]
    )
    if general.ages[0] == 0:
        # Fish of age 0 recruit in their own year, so our model has a step for the year after the last.
        probabilities = np.vstack([probabilities, probabilities[-1]])
    models = []
    for place, number in enumerate(numbers):
        may_be_picked = (probabilities[:, place] > 0) | (general.models == 1)
        model_block = Block(f"{block.keyword}, model {number}", block.cursor)
        models.append(_read_model(model_block, number, general, may_be_picked))
    return Recruits(numbers=numbers, mixture=Mixture(tuple(models), probabilities), unit=unit, ssb_unit=ssb_unit)


def _read_model(block: Block, number: int, general: General, may_be_picked: Mask) -> Recruitment:
    if number == _MARKOV:
        return _markov(block)
    if number in _EMPIRICAL:
        return _empirical(block, number, count=block.integer(_COUNT))
    if number in _TWO_STAGE:
        return _two_stage(block, number)
    if number in _PREDICTED:
        return _predicted(block, number, general)
    if number == FIXED_SERIES:
        return _series(block, general, may_be_picked)
    return _about_curve(block, number)


def _markov(block: Block) -> Recruitment:
    count, states = block.integers(whole("the number of levels", 1, 1000), whole("the number of SSB states", 1, 1000))
    levels = block.row(count, _VALUES)
    cuts = block.row(states, Field("SSB cut points"))
    probabilities = np.array([block.shares(count, "probabilities", "the last level") for _ in range(states)])
    return Markov(levels=levels, cuts=cuts, probabilities=probabilities)


def _empirical(block: Block, number: int, count: int) -> Empirical:
    recruits = block.row(count, _VALUES)
    if number in PER_SPAWNER:
        ssb = block.row(count, positive("SSBs"))
        return Empirical(recruits / ssb, interpolate=True, per_spawner=True)
    hinge = block.number(Field("the hinge SSB")) if number == 21 else 0.0
    return Empirical(recruits, interpolate=number != 3, hinge=hinge)


def _two_stage(block: Block, number: int) -> Recruitment:
    low_count, high_count = block.integers(_COUNT, _COUNT)
    low = _empirical(block, number, low_count)
    high = _empirical(block, number, high_count)
    return TwoStage(low=low, high=high, cut=block.number(Field("the SSB cut point")))


def _curve(block: Block, number: int) -> ParameterSets:
    if number in _BEVERTON_HOLT:
        # AGEPRO's alpha S / (beta + S) is our a S / (1 + b S), with a = alpha / beta and b = 1 / beta.
        alpha, beta, variance = block.fields(_ALPHA, Field("beta"), _VARIANCE)
        if beta == 0:
            return ParameterSets.single("geomean", a=alpha, cv=math.sqrt(variance))
        return ParameterSets.single("bevholt", a=alpha / beta, b=1 / beta, cv=math.sqrt(variance))
    if number in _RICKER:
        alpha, beta, variance = block.fields(_ALPHA, signed("beta"), _VARIANCE)
        if beta < 0:
            block.warn("beta is negative, so recruitment per SSB grows without limit. The curve has exp(-beta SSB).")
        return ParameterSets.single("ricker", a=alpha, b=beta, cv=math.sqrt(variance))
    if number in _SHEPHERD:
        alpha, beta, k, variance = block.fields(_ALPHA, Field("beta"), positive("k"), _VARIANCE)
        return ParameterSets.single("shepherd", a=alpha, b=k, c=beta, cv=math.sqrt(variance))
    if number == 8:
        log_mean, sd = block.fields(_LOG_MEAN, Field("the standard deviation"))
        return ParameterSets.single("geomean", a=math.exp(log_mean), cv=sd)
    log_mean, variance = block.fields(_LOG_MEAN, _VARIANCE)
    return ParameterSets.single("geomean", a=math.exp(log_mean), cv=math.sqrt(variance))


def _about_curve(block: Block, number: int) -> Recruitment:
    curve = _curve(block, number)
    rho, residual = 0.0, 0.0
    if number in AUTOCORRELATED:
        rho, residual = block.fields(Field("the autocorrelation", -1, 1), Field("the last log residual", -100, 100))
    return AboutCurve(curve, rho=rho, last_residual=residual, least=LEAST)


def _predicted(block: Block, number: int, general: General) -> Recruitment:
    count, variance, intercept = block.fields(
        whole("the number of predictors", 0, 1000), _VARIANCE, signed("the intercept")
    )
    mean = np.full(len(general.years), intercept)
    if count:
        slopes = block.row(int(count), signed("coefficients"))
        predictors = block.rows(int(count), len(general.years), signed("predictor values by year"))
        mean += (slopes[:, None] * predictors).sum(axis=0)
    return Predicted(
        mean=np.append(mean, mean[-1]),  # With a step for the year after the last.
        sd=math.sqrt(variance),
        logarithmic=number in (17, 19),
        per_spawner=number in (16, 17),
        least=LEAST,
    )


def _series(block: Block, general: General, may_be_picked: Mask) -> Recruitment:
    given = block.row(block.integer(_COUNT), _VALUES)
    # From age 1, the last year's recruits never enter the stock.
    needed = general.years if general.ages[0] == 0 else general.years[:-1]
    lacking = [year for t, year in enumerate(needed) if t >= len(given) and may_be_picked[t]]
    if lacking:
        block.warn(f"there is no value for {span(lacking)}, so recruitment is 0 then.")
    if len(given) > len(general.years):
        block.warn(f"there are {len(given)} values for {len(general.years)} years; the last ones are not used.")
    zeros = np.zeros(max(len(may_be_picked) - len(given), 0))
    return Series(np.concatenate([given, zeros]))
