"""The settings of [hcr] for an assessment in the loop."""

from dataclasses import replace
from typing import Any

from icestools.core import limits
from icestools.settings import values as v
from icestools.settings.model import Setting

SHORTCUT = "shortcut"

# In Python a function may stand in for the name, which is then stored as "python".
_METHOD = replace(v.choice(SHORTCUT, "xsa", "sam", "python"), metavar="METHOD", annotation="str | Callable[..., Any]")

ASSESSMENT = Setting(
    "hcr",
    "assessment",
    _METHOD,
    "shortcut: the truth with errors. xsa or sam: refit the INPUT run to simulated data for each advice.",
    default=SHORTCUT,
)
SURVEY_ERROR_FACTOR = Setting(
    "hcr",
    "survey_error_factor",
    v.number(0, 10),
    "For a refit: multiplies the fitted s.d. of the simulated log indices.",
    default=1,
)
CATCH_ERROR_CV = Setting(
    "hcr",
    "catch_error_cv",
    v.number(0, 5),
    "For a refit: the CV of the simulated catch at age.",
    otherwise="as fitted by sam; 0 for xsa",
)
FORECAST_INTERIM = Setting(
    "hcr",
    "forecast_interim",
    v.choice("quota", "status_quo"),
    "After a refit: how the manager takes the year of the assessment to be fished.",
    default="quota",
)
FAILED_FIT = Setting(
    "hcr",
    "failed_fit",
    v.choice("carry", "hold"),
    "If a refit fails: carry the last estimates forward, or hold the quota.",
    default="carry",
)
WRITE_DATA = Setting(
    "hcr", "write_data", v.YEAR, "Write the data of one simulation's refit in this year, as an INPUT for xsa or sam."
)
WRITE_SIMULATION = Setting("hcr", "write_simulation", v.integer(1, limits.SIMULATIONS), "That simulation.", default=1)

ALL: tuple[Setting[Any], ...] = (
    ASSESSMENT,
    SURVEY_ERROR_FACTOR,
    CATCH_ERROR_CV,
    FORECAST_INTERIM,
    FAILED_FIT,
    WRITE_DATA,
    WRITE_SIMULATION,
)
