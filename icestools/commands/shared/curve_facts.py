"""The part of a description from which stock-recruit curves are drawn."""

import numpy as np

from icestools.assessment.stock_recruit import predictive_band
from icestools.core.history import Pairs
from icestools.core.recruitment import ParameterSets
from icestools.report.views.stock_recruit import CurveFacts, CurveLines

_AXIS_POINTS = 121
_AXIS_MARGIN = 1.05


def curve_facts(*, pairs: Pairs, fitted_pairs: Pairs, fits: ParameterSets | None, sets: ParameterSets) -> CurveFacts:
    """A line for each of `fits`, and the band of `sets`, over the SSB of all the pairs."""
    ssb = np.linspace(0, _AXIS_MARGIN * pairs.ssb.max(), _AXIS_POINTS)
    band = predictive_band(sets, ssb)
    by_model = {}
    if fits is not None:
        by_model = dict(zip(fits.names, fits.median(ssb[:, None]).T, strict=True))
    return CurveFacts(
        removed_years=sorted(set(pairs.years) - set(fitted_pairs.years)),
        lines=CurveLines(ssb=ssb, low=band.low, median=band.median, high=band.high, fits=by_model),
    )
