"""Year classes that RCT3 predicted, as the recruits and starting numbers of a forecast."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icestools.core import dynamics, scale
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.core.prediction import Prediction
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import warn
from icestools.forecast.recruits import KnownNumbers

# A prediction is shrunk toward the mean, so it lies less far outside the stock's numbers than a real year class may.
_FACTOR_WITH_HISTORY = 5
# VPA values that are further than this from the stock's N, on the log scale, are more than a revision away.
_LARGEST_REVISION = math.log(1.5)
# Another age must fit this many times better to be suggested.
_CLEARLY_BETTER = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class YearClasses:
    """By year class, in thousands at `age`: the predictions, and the VPA values that they were calibrated on.

    Without an age, they are taken to be of the stock's youngest. `log_se` is the s.e. of a log prediction.
    """

    source: str
    age: int | None
    predicted: Mapping[int, float]
    vpa: Mapping[int, float]
    log_se: Mapping[int, float] = field(default_factory=dict)


def place_predictions(
    classes: YearClasses,
    inputs: Prediction,
    *,
    stock: Stock | None = None,
    pairs: Pairs | None = None,
    mean_recruits: float | None = None,
) -> KnownNumbers:
    """Turn predicted year classes into recruits by year and starting numbers by age.

    Parameters
    ----------
    classes
        The predictions. One that has no place in the forecast is left out, with a warning.
    inputs
        The forecast's first year and ages.
    stock
        The assessed history, if there is one, with the F and M that bring older year classes forward.
    pairs, mean_recruits
        What the scale of the predictions is checked against where there is no history.

    Notes
    -----
    Year class c predicted at the youngest age a recruits in the year c + a. If it is older than a in the first year,
    its number then is the prediction times `cohort_survival`.
    """
    youngest = inputs.ages.start
    age = youngest if classes.age is None else classes.age
    recruits, numbers, used = {}, {}, {}
    left_out: dict[str, list[int]] = {}
    for year_class, number in classes.predicted.items():
        if year_class in classes.vpa:
            reason = "it has a VPA value, so its prediction is a hindcast"
        else:
            reason = _why_no_place(inputs, stock, year_class=year_class, age=age)
        if reason:
            left_out.setdefault(reason, []).append(year_class)
            continue
        used[year_class] = number
        starting_age = inputs.first_year - year_class
        if starting_age <= youngest:
            recruits[year_class + youngest] = number
        else:
            numbers[starting_age] = number * cohort_survival(stock, year_class, range(age, starting_age))
    for reason, year_classes in left_out.items():
        warn(f"{classes.source}: year class {span(year_classes)} is left out: {reason}.")
    if not classes.predicted:
        warn(f"{classes.source} holds no prediction.")
    if stock:
        _check_vpa_values(classes, stock.need(Role.N), age)
    usual = _usual_numbers(inputs, age, stock=stock, pairs=pairs, mean_recruits=mean_recruits)
    _check_scale(used, usual, source=classes.source, age=age)
    basis = f"RCT3 estimate, taken to be of age {age}" if classes.age is None else "RCT3 estimate"
    return KnownNumbers(recruits=recruits, numbers=numbers, basis=basis, log_se=classes.log_se)


def cohort_survival(stock: Stock | None, year_class: int, ages: range) -> float:
    """The share of a year class that survives these ages: exp(-sum of F + M). NaN if the stock lacks any of them."""
    if not ages:
        return 1.0
    if stock is None:
        return math.nan
    z = sum(_at_age(stock.need(role), year_class, age) for role in (Role.F, Role.M) for age in ages)
    return float(dynamics.survivors(np.array(1.0), np.array(z)))


def _at_age(table: AgeTable, year_class: int, age: int) -> float:
    year = year_class + age
    return float(table.at(range(year, year + 1), range(age, age + 1))[0, 0])


def _why_no_place(inputs: Prediction, stock: Stock | None, *, year_class: int, age: int) -> str:
    """Why the forecast cannot use a year class that is predicted at `age`; empty if it can."""
    first_year, youngest = inputs.first_year, inputs.ages.start
    starting_age = first_year - year_class
    oldest_true_age = inputs.ages[-1] - 1 if inputs.plus_group else inputs.ages[-1]
    if age == youngest and starting_age <= youngest:
        return ""
    if age < youngest:
        return f"the prediction is for age {age}, and the stock starts at age {youngest}"
    if starting_age < age:
        return f"it reaches age {age} only after the start of {first_year}; predict it at age {youngest}"
    if starting_age > oldest_true_age:
        return f"it has no age of its own in the stock in {first_year}"
    if math.isnan(cohort_survival(stock, year_class, range(age, starting_age))):
        return f"the input lacks the F and M to bring it forward to {first_year}; give it with numbers"
    return ""


def _check_vpa_values(classes: YearClasses, n: AgeTable, age: int) -> None:
    """The VPA column should be the stock's own N at that age, give or take a revision."""
    misfit = {}  # By age: the median absolute log ratio.
    for candidate in n.age_range:
        pairs = [(vpa, _at_age(n, year_class, candidate)) for year_class, vpa in classes.vpa.items()]
        distances = [abs(math.log(vpa / assessed)) for vpa, assessed in pairs if vpa > 0 and assessed > 0]
        if distances:
            misfit[candidate] = statistics.median(distances)
    if age not in misfit:
        return
    best = min(misfit, key=lambda candidate: misfit[candidate])
    if misfit[best] < min(misfit[age] / _CLEARLY_BETTER, _LARGEST_REVISION):
        warn(
            f"{classes.source}: the VPA values are taken as age {age}, but match age {best} of {n.source}. "
            "Set age of rct3."
        )
    elif misfit[age] > _LARGEST_REVISION:
        warn(
            f"{classes.source}: the VPA values differ from age {age} of {n.source} by a factor of about "
            f"{math.exp(misfit[age]):.4g}. Check their units (thousands) and their age."
        )


def _usual_numbers(
    inputs: Prediction, age: int, *, stock: Stock | None, pairs: Pairs | None, mean_recruits: float | None
) -> list[float]:
    """Whatever is known of the stock's numbers at about this age."""
    if stock:
        n = stock.need(Role.N)
        numbers = n.at(n.years, range(age, age + 1))[:, 0].tolist()
    elif pairs and pairs.years and age == inputs.ages.start:
        numbers = pairs.recruits.tolist()
    else:
        place = max(age - inputs.ages.start, 0)
        numbers = [*inputs.numbers[place : place + 2].tolist(), mean_recruits or 0]
    return [number for number in numbers if number > 0]


def _check_scale(predicted: Mapping[int, float], usual: Sequence[float], *, source: str, age: int) -> None:
    factor = _FACTOR_WITH_HISTORY if scale.is_series(usual) else scale.YEAR_CLASS_BEYOND_FEW
    numbers = scale.numbers_scale(usual, f"the stock's numbers at age {age}", factor=factor)
    numbers.check({f"the prediction of {source} for year class {year}": number for year, number in predicted.items()})
