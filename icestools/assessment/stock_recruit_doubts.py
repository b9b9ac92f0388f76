"""Say which parameters of a fitted curve the pairs do not determine."""

import numpy as np

from icestools.assessment import stock_recruit_search as search
from icestools.core import recruitment
from icestools.core.arrays import Array
from icestools.core.recruitment import ParameterSets

# Half the 95% point of chi-squared with one degree of freedom.
_INTERVAL = 1.920729
_AT_LIMIT = 1e-3
_FLAT = "recruitment that does not depend on SSB"
_PROPORTIONAL = "recruitment in proportion to SSB"


def _limits(samples: search.Samples, model: str) -> list[tuple[str, str, Array]]:
    """The ends of each parameter's range: the parameter, what that end means, and the curve there, up to a factor."""
    ssb, flat = samples.ssb, np.ones_like(samples.ssb)
    match model:
        case "ricker":
            return [("b", f"0 ({_PROPORTIONAL})", ssb)]
        case "bevholt":
            return [("b", f"infinity ({_FLAT})", flat), ("b", f"0 ({_PROPORTIONAL})", ssb)]
        case "segreg":
            return [("b", f"the lowest SSB ({_FLAT})", flat), ("b", f"the highest SSB ({_PROPORTIONAL})", ssb)]
        case "shepherd":
            log_ssb = np.log(ssb) - np.log(ssb).mean()
            c = np.clip(-(log_ssb @ samples.log_survival) / (log_ssb @ log_ssb), *search.EXPONENTS)
            limits = [("b", "0 (recruitment as a power of SSB)", np.exp((1 - c) * log_ssb))]
            limits.append(("b", f"infinity ({_PROPORTIONAL})", ssb))
            for end in search.EXPONENTS:
                curve = recruitment.shepherd(ssb, 1.0, *search.shepherd(samples, (end, end)))
                limits.append(("c", f"its bound of {end:g}", curve))
            return limits
    return []


def unidentified(samples: search.Samples, model: str, best: ParameterSets) -> list[str]:
    """A sentence for each parameter whose 95% profile-likelihood interval reaches an end of its range."""
    at_limit: dict[str, list[str]] = {}
    near_limit: dict[str, list[str]] = {}
    for parameter, meaning, curve in _limits(samples, model):
        cv = np.log(samples.recruits / curve).std()
        loss = len(curve) * np.log(max(cv, 1e-6) / max(best.cv[0], 1e-6))
        if loss < _INTERVAL:
            (at_limit if loss < _AT_LIMIT else near_limit).setdefault(parameter, []).append(meaning)
    title = recruitment.CURVES[model].title
    return [
        f"{title}: {parameter} is not identified. The best fit is at {at_limit[parameter][0]}, so the value given "
        "is an end of the search and no estimate."
        if parameter in at_limit
        else f"{title}: {parameter} is poorly identified. Its 95% likelihood interval reaches "
        f"{' and '.join(near_limit[parameter])}."
        for parameter in sorted(at_limit | near_limit)
    ]
