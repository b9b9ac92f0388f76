"""Which tuning data XSA can use.

A cell is one survey's index above 0, in one year at one true age. A series is one survey at one true age.
Surveys, years and ages are counted from 0, and series are numbered survey x true ages + age.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.options import XsaOptions
from icestools.core.arrays import Array, Indices, Mask, span_where
from icestools.core.stock import Survey

_FEWEST_POINTS_FOR_Q = 2
_FEWEST_POINTS_FOR_POWER = 5
# A survey at an instant is taken to last this share of a year, as in FLXSA.
_INSTANT = 1e-5


@dataclass(frozen=True, eq=False, kw_only=True)
class Cells:
    """Arrays by cell. `start` and `duration` are the survey's, as shares of the year.

    In a block, the last four have a last axis of simulations.
    """

    survey: Indices
    year: Indices
    age: Indices
    series: Indices
    taper: Array
    log_index: Array
    start: Array
    duration: Array


@dataclass(frozen=True, eq=False)
class Note:
    """A sentence on what had to be left out of a survey, or changed."""

    survey: Survey
    text: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Tuning:
    """The cells that are used, and what is known of each series before the fit. Arrays are by (survey, true age).

    `points` counts the years with an index and a time weight, and `weight` is the sum of those weights, or NaN for a
    series that is not used. `q_series` is the number of the series whose catchability applies. `taper` is by year.
    """

    surveys: Sequence[Survey]
    cells: Cells
    taper: Array
    is_used: Mask
    is_power: Mask
    points: Indices
    weight: Array
    q_series: Indices
    notes: Sequence[Note]


def index_table(catches: Catches, surveys: Sequence[Survey]) -> Array:
    """The indices by (survey, year, true age) of the catches; NaN where there is none."""
    return np.array([survey.catch.holding(survey.index).at(catches.years, catches.true_ages) for survey in surveys])


def prepare_tuning(
    catches: Catches, surveys: Sequence[Survey], options: XsaOptions, index: Array | None = None
) -> Tuning:
    """Find the usable cells of the surveys, and decide each series' model of catchability.

    Data outside the years and true ages of the catches are dropped. A series needs time weights that add up to more
    than 1, and 2 points at the age that gives its catchability. The power model needs more than 2, and 5 points;
    with fewer, catchability is constant. An `index`, laid out as the `index_table`, replaces the surveys' own.
    """
    ages = catches.true_ages
    index = index_table(catches, surveys) if index is None else index.copy()
    if options.window:
        index[:, : -options.window] = np.nan
    is_observed = index > 0
    taper = options.taper(catches.years)
    points = (is_observed & (taper[:, None] > 0)).sum(axis=1)
    weight = (is_observed * taper[:, None]).sum(axis=1)

    # A survey that starts above qage has its catchability flat from its own first age.
    flat_from = np.maximum(options.qage - ages.start, is_observed.any(axis=1).argmax(axis=1))
    q_age = np.minimum(np.arange(len(ages)), flat_from[:, None])
    has_enough = (np.take_along_axis(points, q_age, axis=1) >= _FEWEST_POINTS_FOR_Q) & (weight > 1)
    is_used = has_enough & np.take_along_axis(has_enough, q_age, axis=1)
    wants_power = is_used & np.isin(ages, options.power_ages(ages))
    is_power = wants_power & (points >= _FEWEST_POINTS_FOR_POWER) & (weight > 2)

    too_few = {
        "has too few weighted years for a catchability and its s.e., and is left out": (points > 0) & ~has_enough,
        "has too few years for the power model, so its catchability is constant": wants_power & ~is_power,
    }
    without_q = {"takes its catchability from an age that is left out, and is left out too": has_enough & ~is_used}
    notes = [
        Note(survey, f"{survey.name} starts above qage, so its catchability is that of age {ages[place]}.")
        for survey, place in zip(surveys, flat_from, strict=True)
        if ages[place] > options.qage
    ]
    notes += _notes_on_series(surveys, ages, too_few)
    notes += _notes_on_series(surveys, ages, without_q)
    return Tuning(
        surveys=surveys,
        cells=_cells(surveys, np.where(is_used[:, None], index, np.nan), taper),
        taper=taper,
        is_used=is_used,
        is_power=is_power,
        points=points,
        weight=np.where(is_used, weight, np.nan),
        q_series=q_age + len(ages) * np.arange(len(surveys))[:, None],
        notes=notes,
    )


def weighted_cells_of_block(cells: Cells, index: Array) -> Cells:
    """The cells that have a time weight, holding the `index` by (survey, year, true age, simulation).

    The others have residuals, but do not move the fit.
    """
    kept = cells.taper > 0
    survey, year, age = cells.survey[kept], cells.year[kept], cells.age[kept]
    return Cells(
        survey=survey,
        year=year,
        age=age,
        series=cells.series[kept],
        taper=cells.taper[kept, None],
        log_index=np.log(index[survey, year, age]),
        start=cells.start[kept, None],
        duration=cells.duration[kept, None],
    )


def _cells(surveys: Sequence[Survey], index: Array, taper: Array) -> Cells:
    """`index` is by (survey, year, true age)."""
    survey, year, age = np.nonzero(index > 0)
    return Cells(
        survey=survey,
        year=year,
        age=age,
        series=survey * index.shape[2] + age,
        taper=taper[year],
        log_index=np.log(index[survey, year, age]),
        start=np.array([each.start for each in surveys])[survey],
        duration=np.array([survey_duration(each) for each in surveys])[survey],
    )


def survey_duration(survey: Survey) -> float:
    """As a share of the year."""
    if survey.start == survey.end > 0:
        return _INSTANT
    return survey.end - survey.start


def _notes_on_series(surveys: Sequence[Survey], ages: range, series_by_problem: dict[str, Mask]) -> Iterator[Note]:
    for place, survey in enumerate(surveys):
        for problem, concerned in series_by_problem.items():
            if concerned[place].any():
                yield Note(survey, f"{survey.name}: age {span_where(ages, concerned[place])} {problem}.")
