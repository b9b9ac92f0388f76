"""An assessment in the loop at work: the stages observe, assess and forecast, for one block of simulations."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.errors import InputError
from icestools.simulation.blocks import Block
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.management.assessed.emergent_error import log_error
from icestools.simulation.management.assessed.failures import BrokenContractError, warn_of_exception
from icestools.simulation.management.assessed.forecasting import Forecaster
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.observing import Observer, joined
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.management.record import Recorder
from icestools.simulation.management.system import System
from icestools.simulation.management.true_stock import TrueStock, TrueYear

# Is shown each year's data, and the estimates that the forecast starts from.
Watcher = Callable[[AssessmentData, Estimates], None]


class Refitter:
    """A system's `Refitting` in one block. Years come in order, and the stages in theirs.

    The truth reaches only `observe`, and the record of the error. Between two fits, and where a fit fails, the
    estimates are the last ones, carried forward by the manager's own forecast.
    """

    def __init__(
        self, system: System, block: Block, stock: TrueStock, recorder: Recorder, watcher: Watcher | None = None
    ) -> None:
        assert system.refitting is not None
        assert isinstance(system.first_fishing, tuple)
        self._refitting = system.refitting
        self._first_year, self._size = system.population.years.start, block.size
        self._stock, self._recorder, self._watcher = stock, recorder, watcher
        self._observer = Observer(system.refitting, system.hidden, block)
        self._fit = system.refitting.method.fitter()
        self._forecaster = Forecaster(
            refitting=system.refitting,
            population=system.population,
            first_target=system.first_fishing[0],
            beyond_f=system.assessment.beyond_f,
        )
        self._carried: Estimates | None = None

    def observe(self, year: TrueYear) -> None:
        """Sample this year's catch and surveys."""
        tables = self._stock.tables(year.t)
        self._truth = SampledYear(
            year=self._first_year + year.t,
            numbers=year.numbers,
            f=np.broadcast_to(year.f, year.numbers.shape),
            m=tables["m"],
            maturity=tables["maturity"],
            stock_weight=tables["stock_weight"],
            catch_weight=tables.catch_weight,
        )
        self._observer.sample(self._truth)

    def assess(self, *, is_advice_year: bool) -> None:
        """Fit the method to the data so far, if there is advice to give."""
        self._data = self._observer.data()
        if self._carried is None:
            self._estimates = self._first_fit()
        else:
            self._estimates = self._later_fit(self._carried) if is_advice_year else self._carried
        if self._watcher:
            self._watcher(self._data, self._estimates)

    def forecast(self, *, allowed: Array, last_quota: Array) -> PerceivedStock:
        """The stock in the quota year, if this year's catch is the tonnes `allowed`."""
        estimates, truth = self._estimates, self._truth
        outlook = self._forecaster.outlook(self._data, estimates, allowed=allowed, last_quota=last_quota)
        stock = outlook.stock
        survivors = stock.numbers.copy()
        survivors[0] = np.nan
        self._carried = Estimates(
            n=joined(estimates.n, [survivors]),
            f=joined(estimates.f, [stock.current_f]),
            failed=np.zeros(self._size, dtype=bool),
        )
        self._recorder.add(
            truth.year - self._first_year,
            assessment_error=log_error(stock.current_numbers, truth.numbers, truth.stock_weight, truth.maturity),
            fit_failed=estimates.failed,
            interim_capped=outlook.is_interim_capped,
        )
        return replace(stock, keeps_quota=estimates.failed) if self._refitting.failed_fit == "hold" else stock

    def _first_fit(self) -> Estimates:
        """That to the real data, which has nothing to fall back on."""
        with np.errstate(all="ignore"):  # The result is checked.
            estimates = self._widened(self._fit(self._data))
        if self._has_failed(estimates).any():
            raise InputError(
                f"assessment: expected {self._refitting.method.name} to fit the input's own data; found a failed fit, "
                "or missing or negative estimates of the last N, the recent F or the recruits of recruit_years.\n"
                "Mend that assessment first."
            )
        return estimates

    def _later_fit(self, carried: Estimates) -> Estimates:
        try:
            with np.errstate(all="ignore"):
                estimates = self._widened(self._fit(self._data))
        except BrokenContractError:
            raise
        except Exception as error:  # One bad data set must not end an evaluation of hours.
            warn_of_exception(self._refitting.method.name, error)
            return replace(carried, failed=np.ones(self._size, dtype=bool))
        failed = self._has_failed(estimates)
        return Estimates(
            n=np.where(failed, carried.n, estimates.n), f=np.where(failed, carried.f, estimates.f), failed=failed
        )

    def _widened(self, estimates: Estimates) -> Estimates:
        """With a column for each simulation, also where all have the same data."""
        return Estimates(
            n=np.broadcast_to(estimates.n, (*estimates.n.shape[:2], self._size)),
            f=np.broadcast_to(estimates.f, (*estimates.f.shape[:2], self._size)),
            failed=np.broadcast_to(estimates.failed, self._size),
        )

    def _has_failed(self, estimates: Estimates) -> Mask:
        """Flagged, or without a value that the forecast needs."""
        rows = self._forecaster.selection_rows(self._data)
        needed = np.concatenate([estimates.n[-1, 1:], estimates.f[-1], *estimates.f[rows]])
        recruits = estimates.n[:, 0]
        is_sound = (np.isfinite(needed) & (needed >= 0)).all(axis=0)
        mean_recruits = self._forecaster.mean_recruits(self._data, recruits)
        has_recruits = np.isfinite(mean_recruits) & ~np.isinf(recruits).any(axis=0)
        failed: Mask = estimates.failed | ~is_sound | ~has_recruits
        return failed
