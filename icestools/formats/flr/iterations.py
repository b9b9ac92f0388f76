"""The iterations of an FLStock as its uncertainty."""

from collections.abc import Mapping

import numpy as np

from icestools.core.replicate_intervals import intervals_of
from icestools.core.stock import TOTALS, Role
from icestools.core.uncertainty import Replicates, StoredReplicates, Uncertainty
from icestools.errors import warn
from icestools.formats.flr.quant import Quant


def uncertainty_of(quants: Mapping[Role, Quant], fbar_ages: range | None, source: str) -> Uncertainty | None:
    """On the years and ages of N. None without N and F, or with fewer than two whole iterations by age."""
    n = quants.get(Role.N)
    if n is None or n.ages is None or Role.F not in quants:
        return None
    tables = {role: quant.at(n.years, n.ages) for role, quant in quants.items() if role not in TOTALS}
    count = max(values.shape[-1] for values in tables.values())
    for role in (Role.N, Role.F):
        tables[role] = np.broadcast_to(tables[role], (len(n.years), len(n.ages), count))
    # A fit that failed leaves NA where the other iterations have values.
    is_whole = np.ones(count, dtype=bool)
    for role in (Role.N, Role.F):
        is_missing = np.isnan(tables[role])
        is_whole &= ~(is_missing & ~is_missing.all(axis=-1, keepdims=True)).any(axis=(0, 1))
    if not is_whole.all():
        warn(
            f"{source}: {count - is_whole.sum()} of the {count} iterations lack some N or F. Simulations and "
            "intervals leave them out."
        )
    if is_whole.sum() < 2:
        return None
    varying = {role: values[..., is_whole] for role, values in tables.items() if values.shape[-1] > 1}
    all_tables = Replicates(years=n.years, ages=n.ages, tables=tables | varying)
    return Uncertainty(
        estimates=StoredReplicates(stored=Replicates(years=n.years, ages=n.ages, tables=varying)),
        intervals=intervals_of(all_tables, fbar_ages),
    )
