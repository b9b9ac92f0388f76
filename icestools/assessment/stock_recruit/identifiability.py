"""Which parameters of a fitted curve the pairs do not determine."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.stock_recruit import shepherd_search
from icestools.assessment.stock_recruit.samples import Samples
from icestools.core import recruitment
from icestools.core.arrays import Array
from icestools.core.recruitment import ParameterSets

# Losses of log-likelihood. The first is half the 95% point of chi-squared with one degree of freedom.
_INSIDE_INTERVAL = 1.920729
_NO_LOSS = 1e-3
_SMALLEST_CV = 1e-6
_FLAT = "recruitment that does not depend on SSB"
_PROPORTIONAL = "recruitment in proportion to SSB"


@dataclass(frozen=True, eq=False)
class _Limit:
    """An end of a parameter's range: what it means, and the curve there by pair, up to a factor."""

    parameter: str
    meaning: str
    curve: Array


def identifiability_warnings(samples: Samples, model: str, best: ParameterSets) -> list[str]:
    """A sentence for each parameter whose 95% profile-likelihood interval reaches an end of its range.

    `samples` holds the original pairs alone, and `best` their fit. The log-likelihood at an end is lower than the
    maximum by n ln(cv at the end / best cv).
    """
    at_limit: dict[str, list[str]] = {}
    near_limit: dict[str, list[str]] = {}
    for limit in _limits(samples, model):
        cv = np.log(samples.recruits / limit.curve).std()
        loss = len(samples.ssb) * np.log(max(cv, _SMALLEST_CV) / max(best.cv[0], _SMALLEST_CV))
        if loss < _NO_LOSS:
            at_limit.setdefault(limit.parameter, []).append(limit.meaning)
        elif loss < _INSIDE_INTERVAL:
            near_limit.setdefault(limit.parameter, []).append(limit.meaning)

    title, warnings = recruitment.CURVES[model].title, []
    for parameter in sorted(at_limit | near_limit):
        if parameter in at_limit:
            warnings.append(
                f"{title}: {parameter} is not identified. The best fit is at {at_limit[parameter][0]}, so the value "
                "given is an end of the search and no estimate."
            )
        else:
            warnings.append(
                f"{title}: {parameter} is poorly identified. Its 95% likelihood interval reaches "
                f"{' and '.join(near_limit[parameter])}."
            )
    return warnings


def _limits(samples: Samples, model: str) -> list[_Limit]:
    proportional, flat = samples.ssb, np.ones_like(samples.ssb)
    match model:
        case "ricker":
            return [_Limit("b", f"0 ({_PROPORTIONAL})", proportional)]
        case "bevholt":
            return [_Limit("b", f"infinity ({_FLAT})", flat), _Limit("b", f"0 ({_PROPORTIONAL})", proportional)]
        case "segreg":
            return [
                _Limit("b", f"the lowest SSB ({_FLAT})", flat),
                _Limit("b", f"the highest SSB ({_PROPORTIONAL})", proportional),
            ]
        case "shepherd":
            return _shepherd_limits(samples)
    return []


def _shepherd_limits(samples: Samples) -> list[_Limit]:
    # As b goes to 0, R tends to a multiple of S^(1 - c), and the best c is that of a regression on ln S.
    log_ssb = np.log(samples.ssb) - np.log(samples.ssb).mean()
    lowest_c, highest_c = shepherd_search.C_BOUNDS
    c = np.clip(-(log_ssb @ samples.log_survival) / (log_ssb @ log_ssb), lowest_c, highest_c)
    limits = [
        _Limit("b", "0 (recruitment as a power of SSB)", np.exp((1 - c) * log_ssb)),
        _Limit("b", f"infinity ({_PROPORTIONAL})", samples.ssb),
    ]
    for bound in (lowest_c, highest_c):
        shape = shepherd_search.shepherd(samples, c_bounds=(bound, bound))
        curve = recruitment.shepherd(samples.ssb, a=1.0, b=shape.b, c=shape.c)
        limits.append(_Limit("c", f"its bound of {bound:g}", curve))
    return limits
