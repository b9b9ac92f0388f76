"""[stf]: the short-term forecast."""

from dataclasses import replace
from typing import Any

from icestools.core import limits
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.simulation import seed_setting, simulations_setting

MULTIPLIERS = Setting("stf", "multipliers", v.GRID, "The grid of F multipliers in the advice year.", default="0:2:0.1")

ADVICE_TABLES = Setting(
    "stf",
    "advice_tables",
    v.SWITCH,
    "Make the two ICES advice tables if any reference point or TAC is set.",
    default=True,
)
BASIS = Setting(
    "stf",
    "basis",
    v.choice("msy", "range"),
    "The advice: the MSY approach alone, or with the FMSY range.",
    default="msy",
)
RULE_SSB = Setting(
    "stf",
    "rule_ssb",
    v.choice("auto", "advice", "interim"),
    "The year whose SSB the MSY rule uses; auto takes the interim year for autumn spawners.",
    default="auto",
)
TARGET_SSB = Setting(
    "stf",
    "target_ssb",
    v.choice("final", "advice"),
    "The year whose SSB the advice table shows and aims at; tables of autumn spawners use the advice year.",
    default="final",
)
TAC_CHANGES = Setting(
    "stf",
    "tac_changes",
    v.list_of(v.number(-100, 10_000), 100),
    "Changes of the TAC to show, in percent.",
    default=[-25, -20, -15, -10, -5, 5, 10, 15, 20, 25],
)
ADVICE_LOWER = Setting("stf", "advice_lower", v.AMOUNT, "Last year's advice at FMSY lower.", otherwise="advice")
ADVICE_UPPER = Setting("stf", "advice_upper", v.AMOUNT, "Last year's advice at FMSY upper.", otherwise="advice")
ROUNDING = Setting("stf", "rounding", v.SWITCH, "Round the advice tables by the ICES rule.", default=True)
MAX_INCREASE = Setting("stf", "max_increase", v.AMOUNT, "The largest rise of the advised catch, in percent.")
MAX_DECREASE = Setting("stf", "max_decrease", v.number(0, 100), "Its largest fall, in percent.")
LIMIT_BASE = Setting(
    "stf", "limit_base", v.choice("tac", "advice"), "What those limits are measured from.", default="tac"
)
LIMIT_WHEN = Setting(
    "stf",
    "limit_when",
    v.named(v.choice("above", "always"), "WHEN"),
    "When they hold: unless SSB is below MSY Btrigger (above), or always.",
    default="above",
)
LIMITED_OPTION = replace(
    s_forecast.OPTION, key="limited_option", help="Another target for the advice year, held within those limits."
)
PREVIOUS = Setting(
    "stf",
    "previous",
    v.RUN,
    "Last year's run of stf or advise. The change in the advised catch is then split into its causes.",
)

SIMULATIONS = replace(
    simulations_setting("stf", 2000),
    kind=v.integer(2, limits.SIMULATIONS),
    help="The number of simulations. If it is given, the iterations of an FLStock are simulated too.",
)
SEED = seed_setting("stf")
RESAMPLE_RECRUITS = Setting(
    "stf",
    "resample_recruits",
    v.SWITCH,
    "Simulate, with recruits drawn from those of recruit_years.",
    otherwise="only for a SAM fit without mean_recruits",
)
SSB_SD = Setting(
    "stf",
    "ssb_sd",
    v.number(0, 2, above=True),
    "The s.d. of log SSB that gives P(SSB < Blim) for a stock without a covariance.",
)

# These say nothing to a forecast from the inputs.csv that a run leaves.
SIMULATING = (s_forecast.STOCHASTIC, SIMULATIONS, SEED, RESAMPLE_RECRUITS, s_uncertainty.F_NOISE, *s_inputs.STATE_SPACE)
LIMITS = (MAX_INCREASE, MAX_DECREASE, LIMIT_BASE, LIMIT_WHEN, LIMITED_OPTION)
ADVICE = (ADVICE_TABLES, BASIS, RULE_SSB, TARGET_SSB, TAC_CHANGES, ADVICE_LOWER, ADVICE_UPPER, ROUNDING)

SETTINGS: tuple[Setting[Any], ...] = (
    s_forecast.YEARS,
    s_forecast.INTERIM,
    MULTIPLIERS,
    s_forecast.GRID_FLEETS,
    s_forecast.OPTION,
    s_forecast.SCENARIO,
    s_forecast.MAX_F,
    *ADVICE,
    *LIMITS,
    PREVIOUS,
    *SIMULATING,
    s_uncertainty.NOISE,
    SSB_SD,
    *s_inputs.FOR_PREDICTION,
    *s_inputs.DISCARDING,
    *s_stock.POINTS,
    s_stock.POINTS_NOTE,
)
