"""The first year's numbers have a flat prior, so only observations of their own year classes hold them.

A year class that is first seen within the plus group is known only as a difference, if at all. Its numbers can run to
0, and Laplace's approximation then falls without end.
"""

import numpy as np

from icestools.assessment.sam.joint import Model
from icestools.assessment.sam.laplace import Laplace
from icestools.core.arrays import Mask, span

# An s.d. of ln N from which N is lost. Its interval would then span 17 powers of ten.
_LOST_LOG_SD = 10.0


def has_lost_numbers(model: Model, found: Laplace) -> bool:
    """Whether the data have lost their hold on the first year's numbers at some age."""
    variances = np.diag(found.covariance[0])[: len(model.data.ages)]
    return bool(variances.max() > _LOST_LOG_SD**2)


def unseen_year_classes(model: Model) -> str | None:
    """Which of the first year's year classes are never observed by themselves, and the way out. None if all are."""
    years, ages, observed = model.data.years, model.data.ages, _observed(model)
    seen = observed.copy()
    # The plus group is a mixture, so it tells nothing of the one year class that enters it.
    followed = len(ages) - (2 if model.configuration.plus_group else 1)
    for row in reversed(range(len(years) - 1)):
        seen[row, :followed] |= seen[row + 1, 1 : followed + 1]
    unseen = np.flatnonzero(~seen[0]).tolist()
    if not unseen:
        return None
    ways_out = []
    if unseen[0] > 1 and observed[0, unseen[0] - 2 : unseen[0]].all():
        ways_out.append(f"last_age = {ages[unseen[0] - 1]}")
    if (whole_rows := np.flatnonzero(seen.all(axis=1))).size:
        ways_out.append(f"first_year = {years[int(whole_rows[0])]}")
    way_out = f"Try {' or '.join(ways_out)}." if ways_out else "Leave out the ages that are not observed."
    return (
        f"SAM cannot tell the numbers at age {span(ages[place] for place in unseen)} in {years[0]}, the first year: "
        f"no catch or index above 0 shows those fish apart from other year classes.\n{way_out}"
    )


def _observed(model: Model) -> Mask:
    """By (year, age): whether any fleet has an observation there."""
    data = model.data
    observed = np.zeros((len(data.years), len(data.ages)), dtype=bool)
    for fleet, part in zip(data.fleets, model.fleets, strict=True):
        if fleet.ages is not None:
            observed[part.rows, part.columns + fleet.ages.start - data.ages.start] |= part.presence.cells
    return observed
