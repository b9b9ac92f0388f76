"""The tables that turn N and F into what an index sees."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.catch_data import CatchData
from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array
from icestools.core.stock import Role


@dataclass(frozen=True, eq=False, kw_only=True)
class Biology:
    """Each table is by (age, year, 1), to go with N (thousands) and F by (age, year, trial). Weights are in kg."""

    m: Array
    weight: Array
    maturity: Array
    pf: Array
    pm: Array

    def in_years(self, columns: slice) -> "Biology":
        """A part of the years."""
        return Biology(**{name: table[:, columns] for name, table in vars(self).items()})

    def ssb(self, n: Array, f: Array) -> Array:
        """In tonnes, at spawning. An age with no mature fish adds nothing, even if its other values are unknown."""
        weight, pf, pm = (np.where(self.maturity == 0, 0.0, table) for table in (self.weight, self.pf, self.pm))
        return dynamics.ssb_at_spawning(n, weight, self.maturity, f=f, m=self.m, pf=pf, pm=pm)


def biology_of(data: CatchData) -> Biology:
    """For the years of the catches and the year after, which takes the last year's values where it has none."""
    catches = data.catches
    aligned = Aligned(data.stock, catches.ages, plus_group=True)

    def table(role: Role) -> Array:
        values = aligned.values(role, range(catches.years.start, catches.years.stop + 1))
        values[-1] = np.where(np.isnan(values[-1]), values[-2], values[-1])
        return values.T[..., None]

    return Biology(
        m=table(Role.M),
        weight=table(Role.STOCK_WT),
        maturity=table(Role.MATURITY),
        pf=table(Role.PF),
        pm=table(Role.PM),
    )
