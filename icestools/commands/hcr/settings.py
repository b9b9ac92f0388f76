"""[hcr]: the harvest rule and its evaluation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from icestools.core import limits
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
_CATCH_BY_YEAR = v.table_of(v.YEAR, v.AMOUNT, "1999 = 90000")
_NUMBERS = v.list_of(v.number(-limits.LARGEST_VALUE), limits.AGES + 1)


def _parse_catch(value: Any) -> float | dict[int, float]:
    return _CATCH_BY_YEAR.parse(value) if isinstance(value, dict) else v.AMOUNT.parse(value)


def _catch_from_text(text: str) -> Any:
    return _CATCH_BY_YEAR.from_text(text) if "=" in text else v.AMOUNT.from_text(text)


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
_CATCH = v.Kind(
    expected="tonnes, or a table by year like { 1999 = 90000 }",
    metavar="NUMBER|YEAR=NUMBER,...",
    parse=_parse_catch,
    from_text=_catch_from_text,
    annotation="Mapping[int, float] | float | str",
)
_DENSITY_TABLE = v.Kind(
    expected="a table with a function, ages and parameters",
    metavar="",
    parse=_parse_density,
    annotation="Mapping[str, Any]",
)


def _hcr(key: str, kind: v.Kind[v.T], help: str, default: Any = None, **more: Any) -> Setting[v.T]:
    return Setting(section="hcr", key=key, kind=kind, help=help, default=default, **more)


YEARS = _hcr("years", v.integer(2, limits.FORECAST_YEARS), "Years to simulate, the interim year included.", 31)
SIMULATIONS = simulations_setting("hcr", None, "2000, or 100 for a Prost deck", "-i")
SEED = seed_setting("hcr", "-r")
PERIODS = _hcr(
    "periods",
    v.table_of(v.named(v.TEXT, "NAME"), v.YEARS, "short = [1999, 2003]"),
    "Periods to summarise.",
    otherwise="short: years 1-5 of the rule, medium: 6-15, long: the rest",
)
CHOOSE_BY = _hcr(
    "choose_by",
    v.named(v.TEXT, "PERIOD"),
    "The period whose catch and risk pick the best rule of a grid.",
    otherwise="the last",
)

RULE = _hcr("rule", _RULE, f"{', '.join(RULES[:-1])}.", "ices")
TARGET_F = _hcr(
    "target_f",
    _GRID,
    "The rule's Fbar, or a grid of them; for a Prost deck, FaboveBpa.",
    otherwise="fmsy",
    short="-f",
)
TRIGGER = _hcr("trigger", _GRID, "The SSB below which the rule changes, in tonnes; or a grid.", otherwise="btrigger")
CLOSURE_SSB = _hcr("closure_ssb", v.AMOUNT, "hockey: the SSB at which F has fallen to floor_f, in tonnes.", 0)
FLOOR_F = _hcr("floor_f", _F, "hockey: the F at and below closure_ssb.", 0)
LOOKAHEAD = _hcr("lookahead", v.integer(0, 50), "Set the quota to the mean catch of so many years at the rule's F.", 0)
CATCH = _hcr(
    "catch", _CATCH, "constant_catch: the quota in tonnes; by year, each holds until the next.", otherwise="tac"
)
ESCAPEMENT = _hcr(
    "escapement", v.AMOUNT, "escapement: the SSB to leave for the year after, in tonnes.", otherwise="bpa"
)
CAP_F = _hcr("cap_f", _F, "The highest Fbar that the rule may intend.")
MIN_F = _hcr("min_f", _F, "The lowest Fbar that it may intend above the trigger.")
MAX_TAC = _hcr("max_tac", v.AMOUNT, "The highest quota, in tonnes.")
LOW_RECRUITS = _hcr("low_recruits", v.AMOUNT, "Cut F when mean recruitment is below this, in thousands.")
LOW_YEARS = _hcr("low_years", _COUNT, "The years of that mean.", 3)
LOW_FACTOR = _hcr("low_factor", v.number(0, 1), "What F is then multiplied by.", 0.5)
MAX_INCREASE = _hcr("max_increase", v.AMOUNT, "The largest rise of the quota, in percent.")
MAX_DECREASE = _hcr("max_decrease", v.number(0, 100), "Its largest fall, in percent.")
MAX_INCREASE_TONNES = _hcr("max_increase_tonnes", v.AMOUNT, "Its largest rise, in tonnes.")
MAX_DECREASE_TONNES = _hcr("max_decrease_tonnes", v.AMOUNT, "Its largest fall, in tonnes.")
LIMIT_WHEN = _hcr(
    "limit_when",
    v.named(v.choice("always", "above", "stays_above", "forecast_above"), "WHEN"),
    "When those limits hold: always; or with SSB above the trigger now (above), last year too "
    "(stays_above), or throughout the forecast (forecast_above).",
    "above",
)
BANKING = _hcr("banking", v.number(0, 100), "The percentage of the quota that is banked or borrowed.", 0)
BANKING_SCHEME = _hcr(
    "banking_scheme",
    v.named(v.choice("bank", "borrow", "alternate", "random"), "SCHEME"),
    "bank, borrow, alternate or random.",
    "alternate",
)
ADVICE_INTERVAL = _hcr("advice_interval", _COUNT, "Years between new quotas.", 1)

ASSESSMENT_BIAS = _hcr("assessment_bias", _BIAS, "The share by which the stock is overestimated.", 0)
ASSESSMENT_CV = _hcr("assessment_cv", _SD, "The s.d. of the log error on the whole stock.", 0.2)
ASSESSMENT_RHO = _hcr("assessment_rho", v.number(-0.999, 0.999), "Its autocorrelation.", 0.5)
ASSESSMENT_NUMBERS_CV = _hcr("assessment_numbers_cv", CV, "A further normal error on the numbers at each age.", 0)
ASSESSMENT_COVARIANCE = _hcr(
    "assessment_covariance", v.MATRIX_FILE, "Instead, an additive one with this covariance, in thousands."
)
ASSESSMENT_F_CV = _hcr("assessment_f_cv", CV, "A normal error on the estimated F at each age.", 0)
ASSESSMENT_RECRUITS_CV = _hcr("assessment_recruits_cv", _SD, "A normal error on the year classes on their way.", 0)
TRUNCATION = _hcr("truncation", v.number(0, 100), "Normal errors are drawn again beyond so many s.d.", 2)
FORECAST_BIOLOGY = _hcr(
    "forecast_biology", v.choice("mean", "true"), "The weights, M and maturity that the manager forecasts with.", "mean"
)
IMPLEMENTATION_BIAS = _hcr("implementation_bias", _BIAS, "The share by which the quota is overfished.", 0)
IMPLEMENTATION_CV = _hcr("implementation_cv", _SD, "The s.d. of the log error on the catch.", 0)
IMPLEMENTATION_AGE_CV = _hcr(
    "implementation_age_cv", CV, "Take the planned numbers at age, with this normal error, not tonnes."
)
MAX_F = replace(s_forecast.MAX_F, section="hcr", help="The highest Fbar that the fishery can reach.", default=2)
DENSITY = _hcr("density", v.list_of(_DENSITY_TABLE, most=6), "Density dependence.", has_flag=False)
GENERATORS = _hcr("generators", v.FILE, "A Prost recruitment file, instead of the recruitment of [uncertainty].")

TRAJECTORIES = _hcr(
    "trajectories", v.SWITCH, "Write Prost's files with a line for each simulation.", otherwise="for a Prost deck only"
)
DETAIL = _hcr("detail", v.SWITCH, "Also write Prost's out.csv, by age.", False, short="-o")
LARGE_INCREASE = _hcr("large_increase", v.AMOUNT, "summary.csv counts quota rises above this, in percent.", 20)
LARGE_DECREASE = _hcr("large_decrease", v.number(0, 100), "And falls above this.", 20)
VERBOSE = _hcr("verbose", v.SWITCH, "Prost: say how many years of each table are read.", False, short="-v")
SOCKET = _hcr(
    "socket",
    v.named(v.integer(1, 65535), "PORT"),
    "Prost: run in step with a program that connects to this port of 127.0.0.1.",
    short="-s",
)

ALL = tuple(item for item in list(globals().values()) if isinstance(item, Setting))

SETTINGS: tuple[Setting[Any], ...] = (
    replace(s_forecast.YEARS, has_flag=False),
    *ALL,
    s_forecast.INTERIM,
    *uncertainty.ALL,
    *s_inputs.FOR_PREDICTION,
    *s_stock.POINTS,
    s_stock.POINTS_NOTE,
)
