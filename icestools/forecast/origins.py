"""Which of a forecast's numbers were predicted, given or only filled in. A simulation gives each its own error."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from icestools.core.prediction import Prediction
from icestools.forecast.recruits import KnownNumbers

# A spreadsheet may have rounded the number.
_SAME_NUMBER = 1e-3


@dataclass(frozen=True, eq=False, kw_only=True)
class Origins:
    """By year class. Any other is an estimate of the assessment.

    Attributes
    ----------
    predicted_se
        The s.e. of the log of those that RCT3 predicted.
    filled_in
        Those that have the mean recruitment, with the share of it that survives to the first year.
    replaced
        Those whose number is the user's or RCT3's.
    """

    predicted_se: Mapping[int, float] = field(default_factory=dict)
    filled_in: Mapping[int, float] = field(default_factory=dict)
    replaced: frozenset[int] = frozenset()

    def unchanged(self, then: Mapping[int, float], now: Mapping[int, float]) -> "Origins":
        """Only the year classes that still have the number that they had `then`. Any other number is the user's."""
        kept = {key for key in then.keys() & now.keys() if math.isclose(then[key], now[key], rel_tol=_SAME_NUMBER)}
        edited = {key for key in then.keys() & now.keys() if key not in kept and not math.isnan(now[key])}
        return Origins(
            predicted_se={key: se for key, se in self.predicted_se.items() if key in kept},
            filled_in={key: share for key, share in self.filled_in.items() if key in kept},
            replaced=frozenset((self.predicted_se.keys() & kept) | edited),
        )

    def under(self, year_classes: Mapping[int, float], log_se: Mapping[int, float]) -> "Origins":
        """After these year classes have been replaced. Those of them in `log_se` are predictions."""
        kept = {key: se for key, se in self.predicted_se.items() if key not in year_classes}
        return Origins(
            predicted_se=kept | {key: se for key, se in log_se.items() if key in year_classes},
            filled_in={key: share for key, share in self.filled_in.items() if key not in year_classes},
            replaced=self.replaced | frozenset(year_classes),
        )


def by_year_class(inputs: Prediction, known: KnownNumbers | None = None) -> dict[int, float]:
    """The `known` recruits and starting numbers, or else those of the inputs, in thousands."""
    if known is None:
        numbers = dict(zip(inputs.ages, inputs.numbers.tolist(), strict=True))
        known = KnownNumbers(recruits=inputs.recruits, numbers=numbers)
    at_start = {inputs.first_year - age: number for age, number in known.numbers.items()}
    coming = {year - inputs.ages.start: number for year, number in known.recruits.items() if year >= inputs.first_year}
    return at_start | coming
