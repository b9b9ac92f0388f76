"""The RECRUIT block: AGEPRO's twenty models as the engine's parts."""

import math
from collections.abc import Callable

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

# In the models with an error term, a draw below this many of the file's units is drawn again.
LEAST = 0.001
AUTOCORRELATED = (10, 11, 12, 13)
REDRAWN = (5, 6, 7, 8, *AUTOCORRELATED, 16, 17, 18, 19)

_COUNT = whole("the number of values", 1, 1_000_000)
_VALUES = Field("recruitments")
_ALPHA, _VARIANCE = Field("alpha"), Field("the variance")
_LOG_MEAN = Field("the mean of the logarithm", -100, 100)


def read_recruits(block: Block, general: General) -> Recruits:
    unit, ssb_unit = block.fields(positive("the recruitment unit"), positive("the SSB unit"), spare=1)
    numbers = tuple(int(number) for number in block.row(general.models, whole("model numbers", 1, 21)))
    if 9 in numbers:
        raise block.error(
            "a model that AGEPRO still has",
            "9, which is withdrawn",
            "Use several models 3, with probabilities that differ by year.",
        )
    chances = np.array([block.shares(general.models, "model probabilities", "the first model") for _ in general.years])
    # Fish of age 0 recruit in their own year, so the engine has a step for the year after the last.
    chances = np.pad(chances, ((0, int(general.ages[0] == 0)), (0, 0)), mode="edge")
    models = []
    for place, number in enumerate(numbers):
        own = Block(f"{block.keyword}, model {number}", block.cursor)
        if number == 20:
            models.append(_series(own, general, (chances[:, place] > 0) | (len(numbers) == 1)))
        else:
            models.append(_predicted(own, number, general) if 16 <= number <= 19 else _READERS[number](own, number))
    return Recruits(numbers, Mixture(tuple(models), chances), unit, ssb_unit)


def _markov(block: Block, number: int) -> Recruitment:
    count, states = block.integers(whole("the number of levels", 1, 1000), whole("the number of SSB states", 1, 1000))
    levels, cuts = block.row(count, _VALUES), block.row(states, Field("SSB cut points"))
    return Markov(levels, cuts, np.array([block.shares(count, "probabilities", "the last level") for _ in cuts]))


def _observed(block: Block, number: int, count: int) -> Empirical:
    values = block.row(count, _VALUES)
    if number in (2, 4):
        return Empirical(values / block.row(count, positive("SSBs")), interpolate=True, per_spawner=True)
    hinge = block.fields(Field("the hinge SSB"))[0] if number == 21 else 0.0
    return Empirical(values, interpolate=number != 3, hinge=hinge)


def _empirical(block: Block, number: int) -> Recruitment:
    return _observed(block, number, block.integers(_COUNT)[0])


def _two_stage(block: Block, number: int) -> Recruitment:
    low, high = (_observed(block, number, count) for count in block.integers(_COUNT, _COUNT))
    return TwoStage(low, high, block.fields(Field("the SSB cut point"))[0])


def _curve(block: Block, number: int) -> ParameterSets:
    if number in (5, 10):
        alpha, beta, variance = block.fields(_ALPHA, Field("beta"), _VARIANCE)
        if beta == 0:
            return ParameterSets.single("geomean", alpha, cv=math.sqrt(variance))
        return ParameterSets.single("bevholt", alpha / beta, 1 / beta, cv=math.sqrt(variance))
    if number in (6, 11):
        alpha, beta, variance = block.fields(_ALPHA, signed("beta"), _VARIANCE)
        if beta < 0:
            block.warn("beta is negative, so recruitment per SSB grows without limit. The curve has exp(-beta SSB).")
        return ParameterSets.single("ricker", alpha, beta, cv=math.sqrt(variance))
    if number in (7, 12):
        alpha, beta, k, variance = block.fields(_ALPHA, Field("beta"), positive("k"), _VARIANCE)
        return ParameterSets.single("shepherd", alpha, k, beta, math.sqrt(variance))
    mean, spread = block.fields(_LOG_MEAN, Field("the standard deviation") if number == 8 else _VARIANCE)
    return ParameterSets.single("geomean", math.exp(mean), cv=spread if number == 8 else math.sqrt(spread))


def _about_curve(block: Block, number: int) -> Recruitment:
    sets, rho, residual = _curve(block, number), 0.0, 0.0
    if number in AUTOCORRELATED:
        rho, residual = block.fields(Field("the autocorrelation", -1, 1), Field("the last log residual", -100, 100))
    return AboutCurve(sets, rho, residual, LEAST)


def _predicted(block: Block, number: int, general: General) -> Recruitment:
    given, variance, intercept = block.fields(
        whole("the number of predictors", 0, 1000), _VARIANCE, signed("the intercept")
    )
    mean = np.full(len(general.years), intercept)
    if count := int(given):
        slopes = block.row(count, signed("coefficients"))
        mean += (slopes[:, None] * block.rows(count, len(mean), signed("predictor values by year"))).sum(axis=0)
    return Predicted(np.append(mean, mean[-1]), math.sqrt(variance), number in (17, 19), number in (16, 17), LEAST)


def _series(block: Block, general: General, is_picked: Mask) -> Recruitment:
    given = block.row(block.integers(_COUNT)[0], _VALUES)
    # From age 1, the last year's recruits never enter the stock.
    needed = general.years if general.ages[0] == 0 else general.years[:-1]
    if lacking := [year for t, year in enumerate(needed) if t >= len(given) and is_picked[t]]:
        block.warn(f"there is no value for {span(lacking)}, so recruitment is 0 then.")
    return Series(np.pad(given, (0, max(len(is_picked) - len(given), 0))))


_READERS: dict[int, Callable[[Block, int], Recruitment]] = {
    1: _markov,
    **dict.fromkeys((2, 3, 14, 21), _empirical),
    **dict.fromkeys((4, 15), _two_stage),
    **dict.fromkeys((5, 6, 7, 8, *AUTOCORRELATED), _about_curve),
}
