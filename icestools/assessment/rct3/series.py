"""The data of RCT3: recruits and survey indices by year class, and how a stock gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, inclusive, span
from icestools.core.stock import Role, Stock, Survey
from icestools.errors import InputError

# The name of the estimate that is not a survey's.
VPA_MEAN = "VPA mean"

_USUAL_AGES_PAST_RECRUITMENT = 2


@dataclass(frozen=True, eq=False, kw_only=True)
class RecruitSeries:
    """`vpa` recruits by year class, and `indices` by (year class, survey), in any units; NaN is missing.

    `year_classes` are the years of birth, in rising order. `names` are those of the surveys.
    """

    title: str
    source: str
    year_classes: Sequence[int]
    vpa: Array
    indices: Array
    names: Sequence[str]

    @property
    def without_vpa(self) -> list[int]:
        """The year classes that have no VPA value."""
        return [year for year, value in zip(self.year_classes, self.vpa, strict=True) if np.isnan(value)]


@dataclass(frozen=True, kw_only=True)
class SeriesOptions:
    """What to take from a stock.

    Attributes
    ----------
    age : int, optional
        The age of the recruits; by default the first of N.
    survey_ages : range, optional
        The ages to take from the surveys; by default `usual_survey_ages`.
    leave_out : int
        How many of the last VPA values to leave out as uncertain, and so to predict.
    """

    age: int | None = None
    survey_ages: range | None = None
    leave_out: int = 2


@dataclass(frozen=True, eq=False, kw_only=True)
class StockSeries:
    """The series of a stock, with the years of N that were kept and left out, and the survey ages that were found."""

    series: RecruitSeries
    age: int
    vpa_source: str
    vpa_years: range
    years_left_out: range
    survey_ages: Sequence[int]


def distinct_names(names: Sequence[str]) -> list[str]:
    """Survey names that can label results: an empty or a repeated one gets its number."""
    taken = [VPA_MEAN]
    for number, given in enumerate(names, 1):
        name = " ".join(given.split()) or f"Survey {number}"
        while name in taken:
            name = f"{name} ({number})"
        taken.append(name)
    return taken[1:]


def usual_survey_ages(stock: Stock, age: int) -> range:
    """Up to two years past the `age` of recruitment, but not the last age of N: a plus group is no year class."""
    _require_true_age(stock, age)
    return inclusive(0, min(age + _USUAL_AGES_PAST_RECRUITMENT, stock.need(Role.N).age_range[-1] - 1))


def series_from_stock(stock: Stock, surveys: Sequence[Survey], options: SeriesOptions) -> StockSeries:
    """Line up an assessed stock's recruits and its tuning data by year class.

    Parameters
    ----------
    stock : Stock
        With N, in thousands.
    surveys : sequence of Survey
        Those of its tuning fleets that are to be used.
    options : SeriesOptions

    Returns
    -------
    StockSeries

    Notes
    -----
    Each survey and age gives one series of catch per unit effort. A fish of age a in year y is of year class y - a.
    A value of 0 counts as missing. The year classes run on to the youngest that a survey has seen.
    """
    n = stock.need(Role.N)
    age = n.age_range.start if options.age is None else options.age
    _require_true_age(stock, age)
    survey_ages = usual_survey_ages(stock, age) if options.survey_ages is None else options.survey_ages
    columns = [(survey, at_age) for survey in surveys for at_age in survey.catch.ages or () if at_age in survey_ages]
    if not columns:
        found = "; ".join(f"{each.name} with ages {span(each.catch.ages or ()) or 'none'}" for each in stock.surveys)
        raise InputError(
            f"{stock.source}: expected tuning data for ages {span(survey_ages)}, found {found or 'no tuning file'}.\n"
            "List a tuning file in the index, or change survey_ages."
        )

    # A row of N after the last F holds survivors and an assumed recruitment.
    last_year = min(n.years[-1], stock.tables.get(Role.F, n).years[-1])
    vpa_years = inclusive(n.years.start, last_year - options.leave_out)
    if not vpa_years:
        raise InputError(f"leave_out: expected fewer than the years of {n.source} ({span(n.years)}).\nLower it.")
    youngest_surveyed = max(survey.catch.years[-1] - at_age for survey, at_age in columns)
    year_classes = inclusive(vpa_years.start - age, max(last_year - age, youngest_surveyed))

    vpa = np.full(len(year_classes), np.nan)
    vpa[: len(vpa_years)] = n.at(vpa_years, inclusive(age, age))[:, 0]
    indices = np.column_stack([_index_by_year_class(survey, at_age, year_classes) for survey, at_age in columns])
    series = RecruitSeries(
        title=stock.title or stock.source,
        source=stock.source,
        year_classes=list(year_classes),
        vpa=np.where(vpa > 0, vpa, np.nan),
        indices=np.where(indices > 0, indices, np.nan),
        names=distinct_names([f"{survey.name} age {at_age}" for survey, at_age in columns]),
    )
    return StockSeries(
        series=series,
        age=age,
        vpa_source=n.source,
        vpa_years=vpa_years,
        years_left_out=inclusive(vpa_years.stop, last_year),
        survey_ages=sorted({at_age for _, at_age in columns}),
    )


def _require_true_age(stock: Stock, age: int) -> None:
    n = stock.need(Role.N)
    if age not in n.age_range[:-1]:
        raise InputError(f"age: expected one of {span(n.age_range[:-1])}, as in {n.source}, found {age}.\nChange age.")


def _index_by_year_class(survey: Survey, age: int, year_classes: range) -> Array:
    years = range(year_classes.start + age, year_classes.stop + age)
    return survey.catch.holding(survey.index).at(years, inclusive(age, age))[:, 0]
