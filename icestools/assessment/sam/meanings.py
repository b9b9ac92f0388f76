"""What each of SAM's parameters means, and the way from the scale of the fit to that of its meaning."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.field_observations import beta_concentration, inverse_logit
from icestools.core.arrays import Array
from icestools.core.uncertainty import STANDARD_ERRORS_TO_LIMIT


class _Meaning(NamedTuple):
    words: str
    natural: Callable[[Array], Array] = np.exp


class NaturalValue(NamedTuple):
    """An estimate with its 95% limits."""

    value: float
    low: float
    high: float


def _weight_meanings(suffix: str, table: str) -> dict[str, _Meaning]:
    return {
        f"logPhi{suffix}": _Meaning(f"Strength of a link in {table}"),
        f"logSdProcLog{suffix}": _Meaning(f"Process s.d. of log {table}"),
        f"meanLog{suffix}": _Meaning(f"Mean of {table} (kg)"),
        f"logSdLog{suffix}": _Meaning(f"S.d. of observed log {table}"),
    }


_MEANINGS = {
    "logFpar": _Meaning("Catchability"),
    "logQpow": _Meaning("Power on the stock's size"),
    "logSdLogFsta": _Meaning("S.d. of the yearly step of log F"),
    "logSdLogN": _Meaning("Process s.d. of log N"),
    "logSdLogObs": _Meaning("S.d. of log observations"),
    "transfIRARdist": _Meaning("Correlation of the errors of neighbouring ages", lambda x: 0.5 ** np.exp(x)),
    "sigmaObsParUS": _Meaning("Term of the Cholesky factor behind the errors' correlations", np.asarray),
    "rec_pars": _Meaning("Median recruitment (thousands)"),
    "itrans_rho": _Meaning("Correlation of the steps of log F", np.tanh),
    "logScale": _Meaning("True catch over reported catch"),
    # A log variance of ln(1 + sigma mean^(e^b - 1)) is a variance of sigma mean^(e^b + 1).
    "predVarObs": _Meaning("Power of the mean in the variance", lambda x: 1 + np.exp(x)),
    "logXtraSd": _Meaning("Factor on the s.d. of observations"),
    **_weight_meanings("SW", "stock weights"),
    **_weight_meanings("CW", "catch weights"),
    "logPhiMO": _Meaning("Strength of a link in maturity"),
    "logSdProcLogitMO": _Meaning("Process s.d. of logit maturity"),
    "meanLogitMO": _Meaning("Mean of maturity", inverse_logit),
    "logSdMO": _Meaning("Precision of observed maturity", np.vectorize(beta_concentration)),
}


def kind_and_key(name: str) -> tuple[str, int]:
    """logFpar_3 is of the kind logFpar, and has the key 3."""
    kind, _, key = name.rpartition("_")
    return kind, int(key)


def meaning(name: str) -> str:
    """What the `natural_value` of a parameter is, in words."""
    return _MEANINGS[kind_and_key(name)[0]].words


def natural_value(name: str, estimate: float, se: float) -> NaturalValue:
    """A parameter, and the limits at 2 s.e. from it, on the scale of its `meaning`. Without an s.e. those are NaN."""
    natural = _MEANINGS[kind_and_key(name)[0]].natural
    reach = STANDARD_ERRORS_TO_LIMIT * se
    # The s.e. of a parameter that the data hardly determine can put a limit beyond any number.
    with np.errstate(over="ignore", invalid="ignore"):
        values = natural(np.array([estimate, estimate - reach, estimate + reach]))
    value, *limits = values.tolist()
    low, high = (limit if np.isfinite(limit) else np.nan for limit in sorted(limits))
    return NaturalValue(value=value, low=low, high=high)
