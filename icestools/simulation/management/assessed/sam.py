"""SAM as the assessment in the loop: each simulation is refitted every year, from its own last solution."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.fitting import fit_sam
from icestools.assessment.sam.result import SamFit, WarmStart
from icestools.core.arrays import within
from icestools.errors import InputError
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.management.assessed.failures import warn_of_exception
from icestools.simulation.management.assessed.sam_data import real_data, simulation_count, simulation_data
from icestools.simulation.management.assessed.sam_sampling import SamSampling


@dataclass(frozen=True, eq=False, kw_only=True)
class SamMethod:
    """The `fit` of the input run gives the real data, the configuration and the first start.

    Weights and maturity that it models are taken at their fitted values: no estimate of N or F depends on them.
    """

    fit: SamFit
    sampling: SamSampling
    name: str = "sam"
    block_size: int = 5
    seconds_a_fit: float = 0.1

    @property
    def data(self) -> AssessmentData:
        """The real data of the input run."""
        return real_data(self.fit.data)

    def fitter(self) -> "SamFitter":
        """A new one for each block."""
        return SamFitter(self.fit)


class SamFitter:
    """Fits the simulations of a block one by one, without standard errors, and keeps each one's last good solution."""

    def __init__(self, first: SamFit) -> None:
        self._first = first
        self._starts = [first.warm_start]

    def __call__(self, data: AssessmentData) -> Estimates:
        """The recruits of the year after the last catch are NaN unless a survey has been made in that year."""
        count, years = simulation_count(data), range(data.years.start, data.years.stop + 1)
        n = np.full((len(years), len(data.ages), count), np.nan)
        f, failed = n[:-1].copy(), np.ones(count, dtype=bool)
        if len(self._starts) == 1:
            # So far all simulations have had the same data, and so the same solution.
            self._starts *= count
        for simulation in range(count):
            own = simulation_data(self._first.data, data, simulation)
            fit = self._refit(own, self._starts[simulation])
            if fit is None:
                continue
            self._starts[simulation], failed[simulation] = fit.warm_start, False
            n[..., simulation] = fit.n[within(years, own.years)]
            f[..., simulation] = fit.f[within(data.years, own.years)]
            if not _is_surveyed(own, years[-1]):
                n[-1, 0, simulation] = np.nan
        return Estimates(n=n, f=f, failed=failed)

    def _refit(self, data: SamData, start: WarmStart) -> SamFit | None:
        """None if the fit fails from `start` and then from the usual start as well."""
        try:
            with np.errstate(all="ignore"):
                fit = fit_sam(data, self._first.configuration, start=start, standard_errors=False)
                is_finite = np.isfinite(fit.n).all() and np.isfinite(fit.f).all()
        except InputError:
            return None
        except Exception as error:  # Left to the loop, it would fail the other simulations of the block too.
            warn_of_exception("sam", error)
            return None
        return fit if fit.converged and is_finite else None


def _is_surveyed(data: SamData, year: int) -> bool:
    return any(year in fleet.years and (fleet.values[fleet.years.index(year)] > 0).any() for fleet in data.fleets)
