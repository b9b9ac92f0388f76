"""The settings of [hcr] for the data that an assessment in the loop is given."""

from typing import Any

from icestools.settings import values as v
from icestools.settings.model import Setting

SURVEY_ERROR_FACTOR = Setting(
    "hcr",
    "survey_error_factor",
    v.number(0, 10),
    "With a refit: multiplies the fitted s.d. of the simulated log indices.",
    default=1,
)
CATCH_ERROR_CV = Setting(
    "hcr",
    "catch_error_cv",
    v.number(0, 2),
    "With a refit: the CV of the simulated catch at age.",
    otherwise="0 for xsa, and the fitted errors for sam",
)

ALL: tuple[Setting[Any], ...] = (SURVEY_ERROR_FACTOR, CATCH_ERROR_CV)
