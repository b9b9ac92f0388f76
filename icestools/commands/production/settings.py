"""[production]: the model, its fit, and the projections."""

from dataclasses import replace
from typing import Any

from icestools.assessment.production.options import ERRORS, FIT_TO, LEAST_PROPORTION, MODELS, MOST_PROPORTION
from icestools.core import limits
from icestools.settings import catch_at_age as s_assessment
from icestools.settings import forecast as s_forecast
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.simulation import bootstraps_setting, percentiles_setting, seed_setting

_SECTION = "production"
ESTIMATE = "estimate"

_PROPORTION = v.number(LEAST_PROPORTION, MOST_PROPORTION)
_PROPORTION_OR_ESTIMATE: v.Kind[float | str] = v.Kind(
    f'{_PROPORTION.expected}, or "{ESTIMATE}"',
    f"NUMBER|{ESTIMATE}",
    lambda value: ESTIMATE if value == ESTIMATE else _PROPORTION.parse(value),
    lambda text: ESTIMATE if text.lower() == ESTIMATE else _PROPORTION.from_text(text),
    words=(ESTIMATE,),
    annotation="float | str",
)

MODEL = Setting(
    _SECTION,
    "model",
    v.named(v.choice(*MODELS), "MODEL"),
    "A production model (schaefer, fox, pella) or a depletion model (no_recruitment, constant_recruitment, "
    "indexed_recruitment).",
    default="schaefer",
)
ERROR = Setting(_SECTION, "error", v.choice(*ERRORS), "The distribution of the series' errors.", default="log")
FIT_TARGET = Setting(
    _SECTION, "fit_to", v.choice(*FIT_TO), "What normal errors apply to in an effort series.", default="catch"
)
INITIAL_PROPORTION = Setting(
    _SECTION, "initial_proportion", _PROPORTION_OR_ESTIMATE, "The first stock as a part of K.", default=1
)
SHAPE = Setting(
    _SECTION, "shape", v.number(-1, above=True), "The exponent p of pella: 1 is Schaefer's curve, and 0 is Fox's."
)
M = Setting(_SECTION, "m", v.AMOUNT, "Natural mortality per period of the data, for a depletion model.")
TIMING = Setting(
    _SECTION, "timing", v.number(0, 1), "When the series see the stock: 0 is the period's start, 1 its end.", default=0
)
INDICES = Setting(
    _SECTION,
    "indices",
    v.list_of(v.named(v.TEXT, "COLUMN"), limits.FLEETS),
    "The columns to fit.",
    otherwise="those whose names start with index, cpue or effort",
)
LAG = replace(
    s_pairs.LAG,
    section=_SECTION,
    help="Production comes from the stock of so many periods before.",
    default=0,
    otherwise="",
)
REMOVE_YEARS = replace(
    s_pairs.REMOVE_YEARS, section=_SECTION, help="Periods left out of every series. Their catches stay."
)
BOOTSTRAPS = bootstraps_setting(_SECTION, "Resamples of the residuals, for the intervals; 0 for none.")
SEED = seed_setting(_SECTION)
PERCENTILES = percentiles_setting(_SECTION, "Percentiles besides 5, 50 and 95, in results.csv.")
RETRO = replace(s_assessment.retro(_SECTION), otherwise="5, or as many as the years allow; 0 for a depletion model")
OPTION = replace(
    s_forecast.OPTION,
    section=_SECTION,
    help="A projection under catch=NUMBER, effort=NUMBER, or a harvest rate: fbar=NUMBER or fbar=fmsy. Repeatable.",
)
YEARS = Setting(_SECTION, "years", v.integer(1, limits.FORECAST_YEARS), "Periods to project.", default=10)

SETTINGS: tuple[Setting[Any], ...] = (
    MODEL,
    ERROR,
    FIT_TARGET,
    INITIAL_PROPORTION,
    SHAPE,
    M,
    TIMING,
    LAG,
    INDICES,
    REMOVE_YEARS,
    BOOTSTRAPS,
    SEED,
    PERCENTILES,
    RETRO,
    OPTION,
    YEARS,
    replace(s_stock.NAME, otherwise="the input's file name"),
)
