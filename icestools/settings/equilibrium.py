"""The settings of [eqsim] that the reference points take too: the model of an equilibrium simulation."""

from dataclasses import replace
from typing import Any

from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.simulation import seed_setting, simulations_setting
from icestools.settings.uncertainty import RHO

_SD = v.number(0, 5)
_BOUNDS = v.list_of(v.number(-100, 100), 2)


def _trim(value: Any) -> tuple[float, float]:
    """The low and the high bound. One number stands for both."""
    bounds = _BOUNDS.parse(value)
    v.require(len(bounds) > 0)
    if len(bounds) == 1:
        return -abs(bounds[0]), abs(bounds[0])
    low, high = sorted(bounds)
    v.require(low <= 0 <= high)
    return low, high


SIMULATIONS = simulations_setting("eqsim", 1000)
SEED = seed_setting("eqsim")
YEARS = Setting("eqsim", "years", v.integer(100, 5000), "Years to simulate; the last 50 are pooled.", default=200)
F_SCAN = Setting("eqsim", "f_scan", v.GRID, "The target Fs.", otherwise="0:1:0.025, lengthened up to 4 if need be")
SR_SETS = Setting(
    "eqsim", "sr_sets", v.TABLE_FILE, "Parameter sets, as sr writes them.", otherwise="a bootstrap of the models"
)
BIO_YEARS = Setting(
    "eqsim", "bio_years", v.YEARS, "The years to draw M, maturity and weights from.", otherwise="the last 5"
)
BIO_CONST = Setting("eqsim", "bio_const", v.SWITCH, "Use their mean instead.", default=False)
SEL_YEARS = Setting(
    "eqsim", "sel_years", v.YEARS, "The years to draw selection and discarding from.", otherwise="the last 5"
)
SEL_CONST = Setting("eqsim", "sel_const", v.SWITCH, "Use their mean instead.", default=False)
F_CV = Setting("eqsim", "f_cv", _SD, "The s.d. of the innovations of the log advice error.", default=0.212)
F_PHI = Setting("eqsim", "f_phi", v.number(-0.999, 0.999), "Its autocorrelation.", default=0.423)
SSB_CV = Setting("eqsim", "ssb_cv", _SD, "The s.d. of the log error on the SSB that the rule sees.", default=0)
PROCESS_ERROR = Setting("eqsim", "process_error", v.SWITCH, "Whether recruitment varies about its curve.", default=True)
RECRUIT_RHO = Setting("eqsim", "recruit_rho", RHO, "The autocorrelation of that variation.", default="estimate")
RECRUIT_TRIM = Setting(
    "eqsim",
    "recruit_trim",
    v.Kind(
        "a number of s.d., or a high and a low one like [3, -3]",
        "SD|HIGH,LOW",
        _trim,
        _BOUNDS.from_text,
        annotation="Sequence[float] | float | str",
    ),
    "Where it is cut off, in s.d.",
    default=3,
)
SPAWNING_F = Setting(
    "eqsim",
    "spawning_f",
    v.choice("same_year", "last_year"),
    "The F and M that act before spawning: the same year's, or last year's as in msy.",
    default="same_year",
)

USUAL_MODELS = ["ricker", "segreg", "bevholt"]
# What a command declares to build an equilibrium model.
FOR_EQUILIBRIUM: tuple[Setting[Any], ...] = (
    SIMULATIONS,
    SEED,
    YEARS,
    F_SCAN,
    SR_SETS,
    BIO_YEARS,
    BIO_CONST,
    SEL_YEARS,
    SEL_CONST,
    F_CV,
    F_PHI,
    SSB_CV,
    PROCESS_ERROR,
    RECRUIT_RHO,
    RECRUIT_TRIM,
    SPAWNING_F,
    replace(s_pairs.MODELS, default=USUAL_MODELS),
    s_pairs.BREAK,
    s_pairs.WEIGHTING,
    *s_pairs.FOR_PAIRS,
    *(replace(setting, has_flag=False) for setting in (s_stock.FLEET_FBAR, s_inputs.FIRST_YEAR)),
)
