"""The uncertainty of a saved fit."""

from collections.abc import Mapping

import numpy as np

from icestools.assessment.sam.configuration import FCorrelation
from icestools.assessment.sam.process import f_step_covariance
from icestools.core.arrays import Array
from icestools.core.stock import Role
from icestools.core.uncertainty import (
    LARGEST_LOG,
    STANDARD_ERRORS_TO_LIMIT,
    Interval,
    LatentTable,
    LogNormalStates,
    ProcessError,
    Uncertainty,
    by_age,
    is_covariance,
)
from icestools.errors import warn
from icestools.formats.sam_fit.elements import FIT_AGAIN, SavedFit
from icestools.formats.sam_fit.layout import Layout

_SERIES = {"recruitment": "logR", "ssb": "logssb", "tsb": "logtsb", "f": "logfbar", "catch": "logCatch"}
_SAME_LOG = 1e-4


def read_uncertainty(fit: SavedFit, layout: Layout, latent: Mapping[Role, LatentTable]) -> Uncertainty | None:
    """None, with a warning, if the fit has no usable covariance."""
    states = _last_states(fit, layout)
    if states is None:
        warn(
            f"{fit.source}: the SAM fit has no valid covariance of its last N and F (sdrep$covY), so only its point "
            "estimates are used and a forecast is not stochastic. Fit it again until it converges, and save all of it."
        )
        return None
    return Uncertainty(
        estimates=states,
        intervals=_intervals(fit, layout),
        process=_process_error(fit, layout),
        latent_tables={role: table.from_year(states.years.start) for role, table in latent.items()},
    )


def _last_states(fit: SavedFit, layout: Layout) -> LogNormalStates | None:
    """Of the last year and, if the fit has them, of the year before."""
    count = len(layout.ages) + layout.f_state_count
    means: list[Array] = []
    covariances: list[Array] = []
    for suffix in ("Y", "Ym1")[: len(layout.years)]:
        covariance = fit.optional(f"sdrep$cov{suffix}")
        if covariance.size != count**2 or not is_covariance(covariance.reshape(count, count)):
            break
        means.insert(0, fit.logs(f"sdrep$est{suffix}", count))
        covariances.insert(0, covariance.reshape(count, count))
    if not means:
        return None
    tabled = np.vstack([fit.logs("pl$logN"), fit.logs("pl$logF")]).T[-len(means) :]
    if np.abs(tabled - means).max() > _SAME_LOG:
        warn(
            f"{fit.source}: the last N and F in the SAM fit's sdrep differ from those in its pl. As in SAM, a "
            "stochastic forecast starts from sdrep, and all else uses pl. If you edited one of them, edit both."
        )
    return LogNormalStates(
        years=layout.years[-len(means) :],
        ages=layout.ages,
        f_states=layout.f_states,
        mean=np.array(means),
        covariance=np.array(covariances),
    )


def _process_error(fit: SavedFit, layout: Layout) -> ProcessError:
    ages = len(layout.ages)
    log_n_sd = fit.keyed("pl$logSdLogN", "conf$keyVarLogN", fit.whole_numbers("conf$keyVarLogN", ages))
    youngest_ages = [layout.f_states.index(state) for state in range(layout.f_state_count)]
    log_f_sd = fit.keyed("pl$logSdLogFsta", "conf$keyVarF", fit.whole_numbers("conf$keyVarF", ages)[youngest_ages])
    correlation = FCorrelation(fit.code("conf$corFlag"))
    rho = 0.0 if correlation is FCorrelation.NONE else float(np.tanh(fit.logs("pl$itrans_rho").ravel()[0]))
    by_state = f_step_covariance(np.exp(log_f_sd), correlation, rho)
    if not is_covariance(by_state):
        raise fit.error("pl$logSdLogFsta and itrans_rho", "a covariance", "impossible values", FIT_AGAIN)
    return ProcessError(
        n_sd=np.exp(log_n_sd), f_covariance=by_age(by_age(by_state, layout.f_states).T, layout.f_states)
    )


def reported_logs(fit: SavedFit, key: str, element: str = "value") -> Array:
    """The log of a yearly series from the first year on, or with `element` sd its s.e. Empty if the fit has none."""
    names, values = fit.get("sdrep$value").names, fit.optional(f"sdrep${element}")
    if len(values) != len(names):
        return np.empty(0)
    return values[[place for place, name in enumerate(names) if name == _SERIES[key]]]


def _intervals(fit: SavedFit, layout: Layout) -> dict[str, Interval]:
    intervals = {}
    for key in _SERIES:
        logs, log_se = reported_logs(fit, key), reported_logs(fit, key, "sd")
        if not 0 < len(logs) == len(log_se) <= len(layout.years):
            continue
        known = (np.abs(logs) < LARGEST_LOG / 2) & (log_se >= 0) & (log_se < LARGEST_LOG / 2 / STANDARD_ERRORS_TO_LIMIT)
        logs, log_se = np.where(known, logs, np.nan), np.where(known, log_se, np.nan)
        intervals[key] = Interval(
            years=layout.years[: len(logs)],
            low=np.exp(logs - STANDARD_ERRORS_TO_LIMIT * log_se),
            high=np.exp(logs + STANDARD_ERRORS_TO_LIMIT * log_se),
            log_se=log_se,
        )
    return intervals
