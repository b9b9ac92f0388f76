"""The recruits and starting numbers of a forecast: given, predicted, or the mean of the past."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import covers, inclusive, span
from icestools.core.prediction import Prediction
from icestools.core.stock import Role, Stock
from icestools.errors import InputError, warn


@dataclass(frozen=True, eq=False, kw_only=True)
class KnownNumbers:
    """In thousands: `recruits` by year, and `numbers` by age on 1 January of the first year.

    `basis` says in words where they came from. `log_se` is the s.e. of the log of predicted ones, by year class.
    """

    recruits: Mapping[int, float] = field(default_factory=dict)
    numbers: Mapping[int, float] = field(default_factory=dict)
    basis: str = "given"
    log_se: Mapping[int, float] = field(default_factory=dict)


class MeanRecruits(NamedTuple):
    """A mean in thousands, and the years that it is over."""

    value: float
    years: list[int]


class AssumedRecruits(NamedTuple):
    """The thousands of a year without recruits of its own, if known, and in words where they came from."""

    value: float | None
    basis: str


def with_known_numbers(inputs: Prediction, given: KnownNumbers, predicted: KnownNumbers | None = None) -> Prediction:
    """Lay recruits and starting numbers over those of the inputs.

    Parameters
    ----------
    given
        The user's own. They win over all others.
    predicted
        From `year_classes.place_predictions`. They win over the inputs' recruits, and those over the number that the
        inputs have at the youngest age. A 0 there is missing: a VPA writes that for a year class it cannot estimate.

    Returns
    -------
    The inputs, with an entry "recruits YEAR" in `basis` for each year that has recruits of its own.
    """
    predicted = predicted or KnownNumbers()
    first_year, youngest = inputs.first_year, inputs.ages.start
    given_recruits = _given_recruits(inputs, given)
    overridden = {year - youngest for year in predicted.recruits if year in given_recruits}
    overridden |= {first_year - age for age in predicted.numbers if age in given.numbers}
    if overridden:
        warn(f"The RCT3 prediction of year class {span(overridden)} is not used: recruits or numbers give it.")

    assessed = {first_year: float(inputs.numbers[0])} if inputs.numbers[0] > 0 else {}
    recruits: dict[int, float] = {}
    basis = {"numbers": "as given", **inputs.basis}
    for by_year, origin in (
        (assessed, basis.get(f"recruits {first_year}", basis["numbers"])),
        (inputs.recruits, basis.get("recruits", "")),
        (predicted.recruits, predicted.basis),
        (given_recruits, given.basis),
    ):
        recruits.update(by_year)
        basis.update({f"recruits {year}": origin for year in by_year})
    if inputs.numbers[0] == 0 and first_year not in recruits:
        warn(
            f"N is 0 at age {youngest} ({basis['numbers']}), which is taken as missing. "
            f"If there really are no recruits, give --recruits {first_year}=0."
        )

    numbers = inputs.numbers.copy()
    for age, number in {**predicted.numbers, **given.numbers}.items():
        numbers[age - youngest] = number
    numbers[0] = recruits.get(first_year, np.nan)
    predicted_ages = predicted.numbers.keys() - given.numbers.keys()
    if predicted_ages:
        basis["numbers"] += f", with age {span(predicted_ages)} from the {predicted.basis}"
    given_ages = given.numbers.keys() - {youngest}
    if given_ages:
        basis["numbers"] += f", with age {span(given_ages)} {given.basis}"
    return replace(inputs, numbers=numbers, recruits=recruits, basis=basis)


def _given_recruits(inputs: Prediction, given: KnownNumbers) -> dict[int, float]:
    """Those of the forecast's years. A number at the youngest age is the first year's recruitment."""
    first_year, youngest = inputs.first_year, inputs.ages.start
    too_early = [year for year in given.recruits if year < first_year]
    if too_early:
        warn(
            f"recruits of {span(too_early)} are not used: the forecast starts in {first_year}. "
            f"Use last_recruits for those of {first_year - 1}, and numbers for older fish."
        )
    outside = [age for age in given.numbers if age not in inputs.ages]
    if outside:
        raise InputError(f"numbers: expected ages of {span(inputs.ages)}, found {span(outside)}.\nCorrect the setting.")
    recruits = {year: number for year, number in given.recruits.items() if year >= first_year}
    if youngest in given.numbers:
        if first_year in recruits and recruits[first_year] != given.numbers[youngest]:
            raise InputError(
                f"numbers and recruits give different values for age {youngest} in {first_year}.\nRemove one of them."
            )
        recruits[first_year] = given.numbers[youngest]
    return recruits


def with_mean_recruits(inputs: Prediction, mean: float | None, basis: str) -> Prediction:
    """Give `mean` thousands to the years without recruits of their own, the first year included."""
    numbers = inputs.numbers.copy()
    if np.isnan(numbers[0]) and mean is not None:
        numbers[0] = mean
    return replace(inputs, numbers=numbers, mean_recruits=mean, basis={**inputs.basis, "recruits": basis})


def years_with_recruits(stock: Stock, before: int) -> range:
    """From the first to the last year with fish at the youngest age, before a year. Empty if there is none."""
    n = stock.need(Role.N)
    years = [year for year, recruits in zip(n.years, n.values[:, 0], strict=True) if recruits > 0 and year < before]
    return inclusive(years[0], years[-1]) if years else range(0)


def geometric_mean_recruits(stock: Stock, years: range) -> MeanRecruits:
    """exp(mean(log R)) of the numbers R at the youngest age. A year without any is left out, with a warning."""
    n = stock.need(Role.N)
    recruits = n.at(years)[:, 0]
    used = [year for year, number in zip(years, recruits, strict=True) if number > 0]
    if not used or not covers(n.years, years):
        raise InputError(
            f"recruit_years: expected years with recruits in {n.source} ({span(n.years)}), "
            f"found {span(years) or 'none'}.\nChange recruit_years, or give --mean-recruits."
        )
    if len(used) < len(years):
        warn(f"{n.source}: the geometric mean leaves out {span(set(years) - set(used))}, with no recruits.")
    return MeanRecruits(value=float(np.exp(np.log(recruits[recruits > 0]).mean())), years=used)
