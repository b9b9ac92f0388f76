"""The joint distribution of a VPA's N and F, from the errors of its survivors."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Catches, with_plus_group
from icestools.assessment.xsa.back_calculation import age_by_age, cohort_of_cells
from icestools.core.arrays import Array
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates

# Beyond this the mean of a lognormal number is over 7 times its median, and a few draws would make up the stock.
LARGEST_SE = 2.0


@dataclass(frozen=True, eq=False, kw_only=True)
class SurvivorErrors:
    """The survivors of each cohort are lognormal and independent. All N and F follow from them and the `catches`.

    Attributes
    ----------
    survivors, log_se
        By cohort, numbered as in `Cohorts`: the median in thousands, and the s.e. of its log.
    exact
        Count back by the catch equation, in place of Pope's approximation.
    """

    catches: Catches
    survivors: Array
    log_se: Array
    exact: bool

    @property
    def years(self) -> range:
        """Those of the catches, and the next, which has no F and no recruits."""
        return range(self.catches.years.start, self.catches.years.stop + 1)

    @property
    def ages(self) -> range:
        """The ages of every replicate."""
        return self.catches.ages

    def draw(self, year: int, generator: "np.random.Generator", count: int) -> Replicates:
        """All years of `count` replicates."""
        return self.replicates(generator.standard_normal((len(self.survivors), count)))

    def replicates(self, deviates: Array) -> Replicates:
        """N and F if the log survivors are off by so many s.e., by (cohort, replicate). Each gives back the catches."""
        survivors = self.survivors[:, None] * np.exp(self.log_se[:, None] * deviates)
        catch, m = self.catches.catch[..., None], self.catches.m[..., None]
        of_cell = cohort_of_cells(len(self.catches.years), len(self.catches.true_ages))
        n, f = age_by_age(survivors[of_cell], catch[:, :-1], m[:, :-1], exact=self.exact)
        catches = Catches(years=self.catches.years, ages=self.ages, catch=catch, m=m)
        whole = with_plus_group(catches, n=n, f=f, plus_m=m[:, -2], survivors=survivors[of_cell[-1]])
        f = np.concatenate([whole.f, np.full_like(whole.f[:1], np.nan)])
        return Replicates(years=self.years, ages=self.ages, tables={Role.N: whole.n, Role.F: f})

    def require_sound(self) -> None:
        """Raises ValueError unless the parts fit together, as those of an edited file may not."""
        shape = (len(self.catches.years), len(self.ages))
        cohorts = (sum(shape) - 2,)
        parts = (
            (self.catches.catch, shape),
            (self.catches.m, shape),
            (self.survivors, cohorts),
            (self.log_se, cohorts),
        )
        if min(shape) < 2 or any(values.shape != own or not (values >= 0).all() for values, own in parts):
            raise ValueError("survivors or catches that are negative, or do not fit the years and ages")
        if self.log_se.max() > LARGEST_SE:
            raise ValueError("a huge s.e. of survivors")
