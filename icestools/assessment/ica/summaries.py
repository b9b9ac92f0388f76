"""What follows at once from a fit of ICA, for its tables and charts."""

import numpy as np

from icestools.assessment.ica.curve import curve_recruits
from icestools.assessment.ica.result import Compared, CurveFit
from icestools.core.arrays import Array
from icestools.core.uncertainty import LARGEST_LOG, STANDARD_ERRORS_TO_LIMIT


def log_normal_limits(values: Array | float, log_se: Array | float) -> tuple[Array, Array]:
    """The low and high limits of about 95%, from the s.e. of the logarithm. Limits too wide to hold are NaN."""
    reach = STANDARD_ERRORS_TO_LIMIT * np.asarray(log_se)
    factor = np.exp(np.where(reach < LARGEST_LOG, reach, np.nan))
    return values / factor, values * factor


def point_count(compared: Compared) -> int:
    """How many observations were fitted."""
    return int(np.isfinite(compared.observed).sum())


def recruits_on_curve(curve: CurveFit, ssb: Array) -> Array:
    """Thousands, at each SSB (tonnes)."""
    return curve_recruits(ssb, np.log(curve.a), np.log(curve.b))
