"""Checks of a finished assessment."""

from collections.abc import Iterator

import numpy as np

from icestools.assessment.result import Assessment
from icestools.core.arrays import Array, span_where

_LARGEST_CREDIBLE_F = 5


def assessment_findings(assessment: Assessment, catch: Array, remedy: str) -> Iterator[str]:
    """Estimates that are missing or not to be trusted.

    Parameters
    ----------
    assessment : Assessment
    catch : array by (year, age)
        The catch numbers that were analysed.
    remedy : str
        What the method advises for a cohort that has catches but no estimate of survivors.
    """
    years, ages, f = assessment.years, assessment.ages, assessment.f
    no_ssb = np.isnan(assessment.history.series["ssb"])
    if no_ssb.any():
        yield f"SSB is missing in {span_where(years, no_ssb)}, for want of weights, maturity or spawning shares."
    unexplained = (catch > 0) & ((f == 0) | (assessment.n[: len(years)] == 0))
    if unexplained.any():
        yield (
            f"In {span_where(years, unexplained.any(axis=1))} some fish were caught from a cohort with no estimate of "
            f"survivors; its F is set to 0 and its N is too low. {remedy}"
        )
    too_high = f > _LARGEST_CREDIBLE_F
    if too_high.any():
        yield (
            f"F reaches {f.max():.3g}, and is above {_LARGEST_CREDIBLE_F} in {span_where(years, too_high.any(axis=1))} "
            f"at age {span_where(ages, too_high.any(axis=0))}: those catches are too few to carry a cohort. "
            "Lower last_age."
        )
