"""[hcr]: the harvest rule and its evaluation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from icestools.commands.hcr import assessment_settings as s_assessment
from icestools.commands.hcr.operating_settings import operating_model_setting
from icestools.core import limits
from icestools.settings import carried as s_carried
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty
from icestools.settings import values as v
from icestools.settings.model import Detail, Setting
from icestools.settings.simulation import seed_setting, simulations_setting
from icestools.settings.uncertainty import CV

RULES = ("ices", "hockey", "constant_f", "constant_catch", "escapement", "python")


class DensityTable(NamedTuple):
    """One [[hcr.density]] table. Each parameter is one number, or one for each age."""

    function: str
    ages: range
    parameters: dict[str, tuple[float, ...]]


_F = v.number(0, 100)
_SD = v.number(0, 5)
_BIAS = v.number(-1, 100, above=True)
_COUNT = v.integer(1, limits.FORECAST_YEARS)
_NUMBERS = v.list_of(v.number(-limits.LARGEST_VALUE), limits.AGES + 1)


def _parse_density(value: Any) -> DensityTable:
    if not isinstance(value, Mapping) or "function" not in value or "ages" not in value:
        raise Detail("each needs a function and its ages")
    parameters = {key: _NUMBERS.parse(item) for key, item in value.items() if key not in ("function", "ages")}
    return DensityTable(
        function=v.TEXT.parse(value["function"]), ages=v.coerce(v.AGES, value["ages"]), parameters=parameters
    )


# In Python a function may stand in for the name, which is then stored as "python".
_RULE = replace(v.choice(*RULES), metavar="RULE", annotation="str | Callable[..., Any]")
# The text is kept as typed, because Prost's file names repeat it.
_GRID = replace(v.GRID, metavar="NUMBER|FROM:TO:STEP", parse=lambda value: v.coerce(v.GRID, value), from_text=str)
_CATCH = v.number_or_table(
    v.AMOUNT, by=v.YEAR, expected="tonnes, or a table by year like { 1999 = 90000 }", metavar="NUMBER|YEAR=NUMBER,..."
)
_DENSITY_TABLE = v.Kind(
    expected="a table with a function, ages and parameters",
    metavar="",
    parse=_parse_density,
    annotation="Mapping[str, Any]",
)


YEARS = Setting(
    "hcr", "years", v.integer(2, limits.FORECAST_YEARS), "Years to simulate, the interim year included.", default=31
)
SIMULATIONS = simulations_setting("hcr", default=None, otherwise="2000, or 100 for a Prost deck", short="-i")
SEED = seed_setting("hcr", short="-r")
PERIODS = Setting(
    "hcr",
    "periods",
    v.table_of(v.named(v.TEXT, "NAME"), v.YEARS, "short = [1999, 2003]"),
    "Periods to summarise.",
    otherwise="short: years 1-5 of the rule, medium: 6-15, long: the rest",
)
CHOOSE_BY = Setting(
    "hcr",
    "choose_by",
    v.named(v.TEXT, "PERIOD"),
    "The period whose catch and risk pick the best rule of a grid.",
    otherwise="the last",
)

RULE = Setting("hcr", "rule", _RULE, f"{', '.join(RULES[:-1])}.", default="ices")
TARGET_F = Setting(
    "hcr",
    "target_f",
    _GRID,
    "The rule's Fbar, or a grid of them; for a Prost deck, FaboveBpa.",
    otherwise="fmsy",
    short="-f",
)
TRIGGER = Setting(
    "hcr", "trigger", _GRID, "The SSB below which the rule changes, in tonnes; or a grid.", otherwise="btrigger"
)
CLOSURE_SSB = Setting(
    "hcr", "closure_ssb", v.AMOUNT, "hockey: the SSB at which F has fallen to floor_f, in tonnes.", default=0
)
FLOOR_F = Setting("hcr", "floor_f", _F, "hockey: the F at and below closure_ssb.", default=0)
LOOKAHEAD = Setting(
    "hcr", "lookahead", v.integer(0, 50), "Set the quota to the mean catch of so many years at the rule's F.", default=0
)
CATCH = Setting(
    "hcr", "catch", _CATCH, "constant_catch: the quota in tonnes; by year, each holds until the next.", otherwise="tac"
)
ESCAPEMENT = Setting(
    "hcr", "escapement", v.AMOUNT, "escapement: the SSB to leave for the year after, in tonnes.", otherwise="bpa"
)
CAP_F = Setting("hcr", "cap_f", _F, "The highest Fbar that the rule may intend.")
MIN_F = Setting("hcr", "min_f", _F, "The lowest Fbar that it may intend above the trigger.")
MAX_TAC = Setting("hcr", "max_tac", v.AMOUNT, "The highest quota, in tonnes.")
LOW_RECRUITS = Setting("hcr", "low_recruits", v.AMOUNT, "Cut F when mean recruitment is below this, in thousands.")
LOW_YEARS = Setting("hcr", "low_years", _COUNT, "The years of that mean.", default=3)
LOW_FACTOR = Setting("hcr", "low_factor", v.number(0, 1), "What F is then multiplied by.", default=0.5)
MAX_INCREASE = Setting("hcr", "max_increase", v.AMOUNT, "The largest rise of the quota, in percent.")
MAX_DECREASE = Setting("hcr", "max_decrease", v.number(0, 100), "Its largest fall, in percent.")
MAX_INCREASE_TONNES = Setting("hcr", "max_increase_tonnes", v.AMOUNT, "Its largest rise, in tonnes.")
MAX_DECREASE_TONNES = Setting("hcr", "max_decrease_tonnes", v.AMOUNT, "Its largest fall, in tonnes.")
LIMIT_WHEN = Setting(
    "hcr",
    "limit_when",
    v.named(v.choice("always", "above", "stays_above", "forecast_above"), "WHEN"),
    "When those limits hold: always; or with SSB above the trigger now (above), last year too "
    "(stays_above), or throughout the forecast (forecast_above).",
    default="above",
)
BANKING = Setting(
    "hcr", "banking", v.number(0, 100), "The percentage of the quota that is banked or borrowed.", default=0
)
BANKING_SCHEME = Setting(
    "hcr",
    "banking_scheme",
    v.named(v.choice("bank", "borrow", "alternate", "random"), "SCHEME"),
    "bank, borrow, alternate or random.",
    default="alternate",
)
ADVICE_INTERVAL = Setting("hcr", "advice_interval", _COUNT, "Years between new quotas.", default=1)
FIRST_QUOTA = Setting(
    "hcr", "first_quota", v.AMOUNT, "The quota of the year after the interim year, if it is known, in tonnes."
)

ASSESSMENT_BIAS = Setting("hcr", "assessment_bias", _BIAS, "The share by which the stock is overestimated.", default=0)
ASSESSMENT_CV = Setting("hcr", "assessment_cv", _SD, "The s.d. of the log error on the whole stock.", default=0.2)
ASSESSMENT_RHO = Setting("hcr", "assessment_rho", v.number(-0.999, 0.999), "Its autocorrelation.", default=0.5)
ASSESSMENT_NUMBERS_CV = Setting(
    "hcr", "assessment_numbers_cv", CV, "A further normal error on the numbers at each age.", default=0
)
ASSESSMENT_COVARIANCE = Setting(
    "hcr", "assessment_covariance", v.MATRIX_FILE, "Instead, an additive one with this covariance, in thousands."
)
ASSESSMENT_F_CV = Setting("hcr", "assessment_f_cv", CV, "A normal error on the estimated F at each age.", default=0)
ASSESSMENT_RECRUITS_CV = Setting(
    "hcr", "assessment_recruits_cv", _SD, "A normal error on the year classes on their way.", default=0
)
TRUNCATION = Setting(
    "hcr", "truncation", v.number(0, 100), "Normal errors are drawn again beyond so many s.d.", default=2
)
FORECAST_BIOLOGY = Setting(
    "hcr",
    "forecast_biology",
    v.choice("mean", "true"),
    "The weights, M and maturity that the manager forecasts with.",
    default="mean",
)
IMPLEMENTATION_BIAS = Setting(
    "hcr", "implementation_bias", _BIAS, "The share by which the quota is overfished.", default=0
)
IMPLEMENTATION_CV = Setting("hcr", "implementation_cv", _SD, "The s.d. of the log error on the catch.", default=0)
IMPLEMENTATION_AGE_CV = Setting(
    "hcr", "implementation_age_cv", CV, "Take the planned numbers at age, with this normal error, not tonnes."
)
MAX_F = replace(s_forecast.MAX_F, section="hcr", help="The highest Fbar that the fishery can reach.", default=2)
DENSITY = Setting("hcr", "density", v.list_of(_DENSITY_TABLE, most=6), "Density dependence.", has_flag=False)
GENERATORS = Setting(
    "hcr", "generators", v.FILE, "A Prost recruitment file, instead of the recruitment of [uncertainty]."
)
OPERATING_MODEL = operating_model_setting(
    (
        *(ASSESSMENT_BIAS, ASSESSMENT_CV, ASSESSMENT_RHO, ASSESSMENT_NUMBERS_CV, ASSESSMENT_F_CV),
        *(ASSESSMENT_RECRUITS_CV, IMPLEMENTATION_BIAS, IMPLEMENTATION_CV, IMPLEMENTATION_AGE_CV),
        *(MAX_F, DENSITY),
    )
)

TRAJECTORIES = Setting(
    "hcr",
    "trajectories",
    v.SWITCH,
    "Write Prost's files with a line for each simulation.",
    otherwise="for a Prost deck only",
)
DETAIL = Setting("hcr", "detail", v.SWITCH, "Also write Prost's out.csv, by age.", default=False, short="-o")
LARGE_INCREASE = Setting(
    "hcr", "large_increase", v.AMOUNT, "summary.csv counts quota rises above this, in percent.", default=20
)
LARGE_DECREASE = Setting("hcr", "large_decrease", v.number(0, 100), "And falls above this.", default=20)
VERBOSE = Setting(
    "hcr", "verbose", v.SWITCH, "Prost: say how many years of each table are read.", default=False, short="-v"
)
SOCKET = Setting(
    "hcr",
    "socket",
    v.named(v.integer(1, 65535), "PORT"),
    "Prost: run in step with a program that connects to this port of 127.0.0.1.",
    short="-s",
)

ALL: tuple[Setting[Any], ...] = (
    YEARS,
    SIMULATIONS,
    SEED,
    PERIODS,
    CHOOSE_BY,
    RULE,
    TARGET_F,
    TRIGGER,
    CLOSURE_SSB,
    FLOOR_F,
    LOOKAHEAD,
    CATCH,
    ESCAPEMENT,
    CAP_F,
    MIN_F,
    MAX_TAC,
    LOW_RECRUITS,
    LOW_YEARS,
    LOW_FACTOR,
    MAX_INCREASE,
    MAX_DECREASE,
    MAX_INCREASE_TONNES,
    MAX_DECREASE_TONNES,
    LIMIT_WHEN,
    BANKING,
    BANKING_SCHEME,
    ADVICE_INTERVAL,
    FIRST_QUOTA,
    *s_assessment.ALL,
    ASSESSMENT_BIAS,
    ASSESSMENT_CV,
    ASSESSMENT_RHO,
    ASSESSMENT_NUMBERS_CV,
    ASSESSMENT_COVARIANCE,
    ASSESSMENT_F_CV,
    ASSESSMENT_RECRUITS_CV,
    TRUNCATION,
    FORECAST_BIOLOGY,
    IMPLEMENTATION_BIAS,
    IMPLEMENTATION_CV,
    IMPLEMENTATION_AGE_CV,
    MAX_F,
    DENSITY,
    GENERATORS,
    OPERATING_MODEL,
    TRAJECTORIES,
    DETAIL,
    LARGE_INCREASE,
    LARGE_DECREASE,
    VERBOSE,
    SOCKET,
)

SETTINGS: tuple[Setting[Any], ...] = (
    replace(s_forecast.YEARS, has_flag=False),
    *ALL,
    s_forecast.INTERIM,
    *s_carried.WITHOUT_FLAGS,
    *uncertainty.FOR_PROJECTIONS,
    *s_carried.FROM_SR,
    *s_inputs.FOR_PREDICTION,
    *s_stock.POINTS,
    s_stock.POINTS_NOTE,
)
