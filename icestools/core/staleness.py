"""What is left of an assessment's uncertainty once some of its tables have been changed."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from icestools.core.stock import AgeTable, Role
from icestools.core.uncertainty import StoredReplicates, Uncertainty
from icestools.errors import warn

# Besides N and F, the tables that go into a series.
_TABLES_OF_SERIES = {
    "ssb": (Role.STOCK_WT, Role.MATURITY, Role.M, Role.PF, Role.PM),
    "tsb": (Role.STOCK_WT,),
    "catch": (Role.CATCH_WT, Role.M),
}
_SERIES_NAMES = {"ssb": "SSB", "tsb": "total biomass", "catch": "the catch"}
# What a table loses on its way through R's write.csv, with room to spare.
_SAME_VALUE = 1e-9


def is_same_table(old: AgeTable | None, new: AgeTable) -> bool:
    """Whether `new` gives the values of `old`, and no others."""
    if old is None:
        return False
    if not (new.every_year or new.years == old.years) or not (new.every_age or new.ages == old.ages):
        return False
    return bool(np.allclose(new.at(old.years, old.age_range), old.values, rtol=_SAME_VALUE, atol=0, equal_nan=True))


def drop_all(cause: str, way_out: str) -> None:
    """Say that none of the uncertainty is used."""
    warn(
        f"{cause}, so the assessment's uncertainty no longer applies and is left out: there are no intervals, and no "
        f"forecast draws from it. To keep it, {way_out}."
    )


def after_change(uncertainty: Uncertainty | None, changed: Collection[Role], cause: str) -> Uncertainty | None:
    """The part that does not rest on the `changed` tables, with a warning of the rest. `cause` starts that warning.

    Nothing is left after a change of N or F. Any other table loses its own errors, and the intervals made from it.
    """
    if uncertainty is None:
        return None
    if Role.N in changed or Role.F in changed:
        drop_all(cause, "use the assessment's own N and F")
        return None
    estimates = uncertainty.estimates
    drawn = list(uncertainty.latent_tables)
    if isinstance(estimates, StoredReplicates):
        drawn += estimates.stored.tables
        tables = {role: values for role, values in estimates.stored.tables.items() if role not in changed}
        estimates = StoredReplicates(stored=replace(estimates.stored, tables=tables))
    stale = [key for key in uncertainty.intervals if any(role in changed for role in _TABLES_OF_SERIES.get(key, ()))]
    lost = [f"the errors of {role}" for role in drawn if role in changed]
    lost += [f"the interval of {_SERIES_NAMES[key]}" for key in stale]
    if not lost:
        return uncertainty
    warn(f"{cause}, so part of the assessment's uncertainty is left out: {', '.join(lost)}. That of N and F is kept.")
    return replace(
        uncertainty,
        estimates=estimates,
        intervals={key: interval for key, interval in uncertainty.intervals.items() if key not in stale},
        latent_tables={role: table for role, table in uncertainty.latent_tables.items() if role not in changed},
    )
