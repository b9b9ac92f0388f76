"""The tuning data as a list of cells, and the estimates of abundance that they give."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.regression import Calibration, calibrate
from icestools.assessment.taper import time_weights
from icestools.core import dynamics
from icestools.core.arrays import Array, Indices, Mask, ratio, span_where
from icestools.core.stock import Survey

_POWER_POINTS = 5
# A survey at an instant is taken to last this long, as in FLXSA.
_INSTANT = 1e-5


@dataclass(frozen=True)
class Control:
    """The settings, under FLXSA's names. `window` limits the tuning data to the last so many years."""

    rage: int = 0
    qage: int = 10
    tsrange: int = 20
    tspower: float = 3
    min_nse: float = 0.3
    shk_f: bool = True
    fse: float = 0.5
    shk_yrs: int = 5
    shk_ages: int = 5
    shk_n: bool = True
    exact: bool = False
    tol: float = 1e-16
    maxit: int = 5000
    window: int | None = None

    def taper(self, years: range) -> Array:
        return time_weights(years[-1] - np.array(years, dtype=float), self.tsrange, self.tspower)


@dataclass(frozen=True, eq=False)
class Estimates:
    """By cell: the `residual` (log estimate less log N) and its `se`. By series: `log_q` and its `q_se`,
    and the `power` model's lines once it is in use.
    """

    residual: Array
    se: Array
    log_q: Array
    q_se: Array
    power: Calibration | None


class Tuning:
    """A cell is one survey's index above 0 in one year at one true age; a series is one survey at one age.

    Series are numbered survey x true ages + age. `notes` say what had to be left out or changed, and of which survey.
    """

    def __init__(self, data: Catches, surveys: Sequence[Survey], control: Control) -> None:
        ages, self.notes = data.ages[:-1], list[tuple[Survey, str]]()
        self.shape, self.count = (len(surveys), len(ages)), len(surveys) * len(ages)
        index = np.array([ratio(s.catch.at(data.years, ages), _effort(s, data.years)[:, None]) for s in surveys])
        if control.window:
            index[:, : -control.window] = np.nan
        taper = control.taper(data.years)
        points = ((index > 0) & (taper[:, None] > 0)).sum(axis=1)
        weight = ((index > 0) * taper[:, None]).sum(axis=1)
        q_place = self._q_places(surveys, ages, control.qage, np.asarray((index > 0).any(axis=1)))
        used = (np.take_along_axis(points, q_place, axis=1) >= 2) & (weight > 1)
        young = np.array(ages) <= control.rage
        power = used & young & (points >= _POWER_POINTS) & (weight > 2)
        for survey, lost, plain in zip(surveys, (points > 0) & ~used, used & young & ~power, strict=True):
            self._note(
                survey, ages, lost, "has too few weighted years for a catchability and its s.e., and is left out"
            )
            self._note(survey, ages, plain, "has too few years for the power model, so its catchability is constant")
        self.survey, self.year, self.age = np.nonzero((index > 0) & used[:, None])
        self.series = self.survey * len(ages) + self.age
        self.used, self.is_power, self.points = used.ravel(), power.ravel(), points.ravel()
        self.q_series: Indices = (q_place + len(ages) * np.arange(len(surveys))[:, None]).ravel()
        self.taper, self._weight = taper[self.year], np.where(used, weight, np.nan).ravel()
        self._log_index = np.log(index[self.survey, self.year, self.age])
        self._start = np.array([survey.start for survey in surveys])[self.survey]
        self._length = np.array([s.end - s.start or _INSTANT * (s.start > 0) for s in surveys])[self.survey]
        self._power_cells = np.flatnonzero(self.is_power[self.series])
        # An age whose q is borrowed from one that is itself left out has no q.
        self._drop(~self.used[self.q_series][self.series], surveys, ages)

    def _drop(self, cells: Mask, surveys: Sequence[Survey], ages: range) -> None:
        if not cells.any():
            return
        lost = np.isin(np.arange(self.count), self.series[cells])
        for survey, own in zip(surveys, lost.reshape(self.shape), strict=True):
            self._note(survey, ages, own, "takes its catchability from an age that is left out, and is left out too")
        self.used = self.used & ~lost
        for name in ("survey", "year", "age", "series", "taper", "_log_index", "_start", "_length"):
            setattr(self, name, getattr(self, name)[~cells])
        self._power_cells = np.flatnonzero(self.is_power[self.series])

    def _note(self, survey: Survey, ages: range, chosen: Mask, what: str) -> None:
        if chosen.any():
            self.notes.append((survey, f"{survey.name}: age {span_where(ages, chosen)} {what}."))

    def _q_places(self, surveys: Sequence[Survey], ages: range, qage: int, present: Mask) -> Indices:
        """By (survey, age): the age whose catchability is used. A survey that starts above qage uses its first."""
        flat = np.maximum(qage - ages.start, present.argmax(axis=1))
        for survey, place in zip(surveys, flat, strict=True):
            if ages[place] > qage:
                note = f"{survey.name} starts above qage, so its catchability is that of age {ages[place]}."
                self.notes.append((survey, note))
        places: Indices = np.minimum(np.arange(len(ages)), flat[:, None])
        return places

    def total(self, values: Array) -> Array:
        return np.bincount(self.series, self.taper * values, self.count).astype(float)

    def estimate(self, log_n: Array, z: Array, with_power: bool) -> Estimates:
        """`log_n` and `z` are by cell."""
        at_new_year = self._log_index + self._start * z - np.log(dynamics.mean_numbers(np.ones(1), self._length * z))
        log_q = (self.total(at_new_year - log_n) / self._weight)[self.q_series]
        residual = at_new_year - log_q[self.series] - log_n
        q_se = np.sqrt(self.total(residual**2) / (self._weight - 1))
        se, power = (q_se * np.sqrt(1 + 1 / self._weight))[self.series], None
        if with_power and (cells := self._power_cells).size:
            power = calibrate(self.series[cells], self.count, self.taper[cells], at_new_year[cells], log_n[cells])
            predicted, error = power.predict(self.series[cells], at_new_year[cells])
            # An index that does not move with the stock says nothing about it.
            residual[cells], se[cells] = np.nan_to_num(predicted - log_n[cells]), np.nan_to_num(error, nan=1e9)
        return Estimates(residual, se, log_q, q_se, power)


def _effort(survey: Survey, years: range) -> Array:
    return survey.catch.holding(np.repeat(survey.effort[:, None], survey.catch.values.shape[1], 1)).at(years)[:, 0]
