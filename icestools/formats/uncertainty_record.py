"""An `Uncertainty` in the plain values of JSON, as stock.json and uncertainty.json hold it.

The keys are the names of the fields in `core.uncertainty` and the two separable modules of `core`, so those are part
of both formats.
"""

import base64
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.xsa.survivor_errors import SurvivorErrors
from icestools.core import limits
from icestools.core.arrays import Array, covers, inclusive, overlap
from icestools.core.separable import SeparableYears
from icestools.core.separable_estimates import SeparableEstimates
from icestools.core.stock import Role, Stock
from icestools.core.uncertainty import (
    LARGEST_LOG,
    Interval,
    LatentTable,
    LogNormalStates,
    ProcessError,
    Replicates,
    StoredReplicates,
    Uncertainty,
    is_covariance,
)
from icestools.errors import InputError

_DOUBLES = "<f8"
_LATENT_ROLES = (Role.STOCK_WT, Role.CATCH_WT, Role.MATURITY)


@dataclass(frozen=True, eq=False, kw_only=True)
class ReplicatesRecord:
    """There can be millions of values, so a table is the Base64 of its doubles: little-endian, replicates fastest."""

    years: range
    ages: range
    count: int
    tables: Mapping[str, str]


@dataclass(frozen=True, eq=False, kw_only=True)
class UncertaintyRecord:
    """It has `states`, `separable`, `survivors` or `replicates`. Tables are by the key of their role."""

    states: LogNormalStates | None = None
    separable: SeparableEstimates | None = None
    survivors: SurvivorErrors | None = None
    replicates: ReplicatesRecord | None = None
    intervals: Mapping[str, Interval]
    process: ProcessError | None = None
    latent_tables: Mapping[str, LatentTable]


def to_record(uncertainty: Uncertainty) -> UncertaintyRecord:
    estimates = uncertainty.estimates
    if not isinstance(estimates, LogNormalStates | SeparableEstimates | SurvivorErrors | StoredReplicates):
        raise InputError(
            f"Expected uncertainty that a log can hold, found a {type(estimates).__name__}.\n"
            "Give its draws as StoredReplicates."
        )
    return UncertaintyRecord(
        states=estimates if isinstance(estimates, LogNormalStates) else None,
        separable=estimates if isinstance(estimates, SeparableEstimates) else None,
        survivors=estimates if isinstance(estimates, SurvivorErrors) else None,
        replicates=_packed(estimates.stored) if isinstance(estimates, StoredReplicates) else None,
        intervals=uncertainty.intervals,
        process=uncertainty.process,
        latent_tables={role.key: table for role, table in uncertainty.latent_tables.items()},
    )


def from_record(record: UncertaintyRecord) -> Uncertainty:
    """Raises KeyError or ValueError if the parts do not fit together."""
    estimates: LogNormalStates | SeparableEstimates | SurvivorErrors | StoredReplicates
    if record.states:
        _check_states(record.states)
        estimates = record.states
    elif record.separable:
        _check_separable(record.separable)
        estimates = record.separable
    elif record.survivors:
        record.survivors.require_sound()
        estimates = record.survivors
    elif record.replicates:
        estimates = StoredReplicates(stored=_unpacked(record.replicates))
    else:
        raise ValueError("uncertainty without states or replicates")
    age_count = len(estimates.ages)
    for key, interval in record.intervals.items():
        for values in (interval.low, interval.high, interval.log_se):
            _check_amounts(values, (len(interval.years),), f"the interval of {key}")
    if record.process:
        _check_amounts(np.nan_to_num(record.process.n_sd, nan=-1), (age_count,), "the process error of N")
        _check_covariance(record.process.f_covariance, age_count, "the process error of F")
    latent_tables = {Role[key.upper()]: table for key, table in record.latent_tables.items()}
    for role, table in latent_tables.items():
        if role not in _LATENT_ROLES:
            raise ValueError(f"estimated {role}")
        _check_logs(table.mean, (len(table.years), age_count), role)
        _check_covariance(table.covariance, table.mean.size, role)
    return Uncertainty(
        estimates=estimates,
        intervals=record.intervals,
        process=record.process,
        latent_tables=latent_tables,
        is_lower_bound=isinstance(estimates, SurvivorErrors | SeparableEstimates),
    )


def check_fit(uncertainty: Uncertainty, stock: Stock) -> None:
    """Raises ValueError unless the uncertainty is for the ages of the stock's N, and for years that N has."""
    n, estimates = stock.tables.get(Role.N), uncertainty.estimates
    if n is None or n.ages != estimates.ages or not overlap(n.years, estimates.years):
        raise ValueError("uncertainty for other years or ages than those of N")


def _packed(replicates: Replicates) -> ReplicatesRecord:
    return ReplicatesRecord(
        years=replicates.years,
        ages=replicates.ages,
        count=replicates.tables[Role.N].shape[-1],
        tables={
            role.key: base64.b64encode(values.astype(_DOUBLES).tobytes()).decode("ascii")
            for role, values in replicates.tables.items()
        },
    )


def _unpacked(record: ReplicatesRecord) -> Replicates:
    shape = (len(record.years), len(record.ages), record.count)
    if min(shape) < 1 or not {Role.N.key, Role.F.key} <= set(record.tables):
        raise ValueError("no replicates of N and F")
    tables = {}
    for key, text in record.tables.items():
        values = np.frombuffer(base64.b64decode(text, validate=True), _DOUBLES).astype(float).reshape(shape)
        _check_amounts(values, shape, f"the replicates of {key}")
        tables[Role[key.upper()]] = values
    return Replicates(years=record.years, ages=record.ages, tables=tables)


def _check_states(states: LogNormalStates) -> None:
    used = {state for state in states.f_states if state != -1}
    if not states.years or not covers(inclusive(0, limits.AGES), states.ages):
        raise ValueError("states without years, or of impossible ages")
    if not used or used != set(range(len(used))) or len(states.f_states) != len(states.ages):
        raise ValueError("F states that do not fit the ages")
    count = len(states.ages) + len(used)
    _check_logs(states.mean, (len(states.years), count), "the states")
    _check_shape(states.covariance, (len(states.years), count, count), "the states")
    for covariance in states.covariance:
        _check_covariance(covariance, count, "the states")


def _check_separable(estimates: SeparableEstimates) -> None:
    _check_separable_years(estimates.model)
    count = estimates.model.parameter_count
    _check_logs(estimates.mean, (count,), "the parameters")
    _check_covariance(estimates.covariance, count, "the parameters")


def _check_separable_years(model: SeparableYears) -> None:
    if not model.years or not covers(inclusive(0, limits.AGES), model.ages):
        raise ValueError("a separable model without years, or of impossible ages")
    if model.ref_age not in model.ages[:-2]:
        raise ValueError("a reference age that is not below the oldest true age")
    if len(model.terminal_s) not in (1, 2) or not all(0 < s <= limits.LARGEST_VALUE for s in model.terminal_s):
        raise ValueError("an impossible selection at the oldest true age")
    year_count = len(model.years)
    for values, shape, what in (
        (model.second_share, (year_count,), "the share of the second selection"),
        (model.m, (year_count, len(model.ages)), "M"),
        (model.plus_catch, (year_count,), "the catch of the plus group"),
        (np.array(model.first_plus_n), (), "the first plus group"),
    ):
        _check_amounts(np.nan_to_num(values, nan=-1), shape, what)
    if model.second_share.max() > 1:
        raise ValueError("a share of the second selection above 1")


def _check_shape(values: Array, shape: tuple[int, ...], what: str) -> None:
    if values.shape != shape or not values.size:
        raise ValueError(f"values that do not fit the years and ages of {what}")


def _check_amounts(values: Array, shape: tuple[int, ...], what: str) -> None:
    _check_shape(values, shape, what)
    if np.any((values < 0) | (values > limits.LARGEST_VALUE)):
        raise ValueError(f"a negative or huge value in {what}")


def _check_logs(values: Array, shape: tuple[int, ...], what: str) -> None:
    _check_shape(values, shape, what)
    if not np.all(np.abs(values) <= LARGEST_LOG):
        raise ValueError(f"a missing or huge value in {what}")


def _check_covariance(matrix: Array, count: int, what: str) -> None:
    _check_shape(matrix, (count, count), what)
    if count > limits.FIELD_CELLS or not is_covariance(matrix):
        raise ValueError(f"an impossible covariance of {what}")
