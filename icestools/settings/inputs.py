"""[inputs]: from the history of a stock to prediction inputs."""

from icestools.core import limits
from icestools.settings import stock
from icestools.settings import values as v
from icestools.settings.model import Setting

_COUNT = v.integer(1, limits.YEARS)
_SHARE = v.number(0, 1)
# The catch is divided by 1 less such a share.
_SHARE_BELOW_ONE = v.number(0, 0.999)
# A larger rho is a percentage.
_LARGEST_RHO = 5

_PERIOD: v.Kind[int | range] = v.Kind(
    f"a number of years from 1 to {limits.YEARS}, or {v.YEARS.expected}",
    "N|FIRST-LAST",
    lambda value: v.YEARS.parse(value) if isinstance(value, list) else _COUNT.parse(value),
    lambda text: _COUNT.from_text(text) if text.strip().isdecimal() else v.YEARS.from_text(text),
    annotation="Sequence[int] | int | str",
)


def _number_or(word: str, number: v.Kind[float]) -> v.Kind[float | str]:
    return v.Kind(
        f"{number.expected}, or {word}",
        f"NUMBER|{word}",
        lambda value: word if value == word else number.parse(value),
        lambda text: word if text.strip().lower() == word else number.from_text(text),
        words=(word,),
        annotation="float | str",
    )


def _own_years(key: str, table: str, otherwise: str) -> Setting[int | range]:
    return Setting("inputs", key, _PERIOD, f"Years to average {table} over.", otherwise=otherwise)


SELECTION_YEARS = Setting(
    "inputs", "selection_years", _PERIOD, "Years to average F at age over: how many, or which.", default=3
)
WEIGHT_YEARS = Setting("inputs", "weight_years", _PERIOD, "Years to average weights over.", default=3)
BIOLOGY_YEARS = Setting("inputs", "biology_years", _PERIOD, "Years to average M and maturity over.", default=3)
M_YEARS = _own_years("m_years", "M", "biology_years")
MATURITY_YEARS = _own_years("maturity_years", "maturity", "biology_years")
STOCK_WEIGHT_YEARS = _own_years("stock_weight_years", "stock weights", "weight_years")
CATCH_WEIGHT_YEARS = _own_years("catch_weight_years", "catch, landings and discard weights", "weight_years")
DISCARD_WEIGHT_YEARS = _own_years("discard_weight_years", "discard weights", "catch_weight_years")
SPAWNING_YEARS = _own_years("spawning_years", "the shares of F and M before spawning", "the last year")
DISCARD_YEARS = Setting(
    "inputs",
    "discard_years",
    _PERIOD,
    "Years to average the discarded share of the catch numbers over, as FLR does.",
    otherwise="each year's F is split before it is averaged",
)
RESCALE_F = Setting("inputs", "rescale_f", v.SWITCH, "Scale the mean F at age to the last year's Fbar.", default=False)
FIRST_YEAR = Setting(
    "inputs",
    "first_year",
    v.YEAR,
    "The first forecast year.",
    otherwise="the year after the last with both F and catches",
)
PF = Setting("inputs", "pf", _SHARE, "The share of F before spawning, at all ages.", otherwise="from the input")
PM = Setting("inputs", "pm", _SHARE, "The share of M before spawning, at all ages.", otherwise="from the input")
RECRUITS = Setting(
    "inputs",
    "recruits",
    v.table_of(v.YEAR, v.AMOUNT, "1998 = 8640000"),
    "Recruits by year, in thousands.",
    otherwise="mean_recruits",
)
MEAN_RECRUITS = Setting(
    "inputs",
    "mean_recruits",
    v.AMOUNT,
    "Recruits of the other years, in thousands.",
    otherwise="the geometric mean over recruit_years",
)
RECRUIT_YEARS = Setting(
    "inputs",
    "recruit_years",
    v.YEARS,
    "Years of that geometric mean, or of the recruits that stf resamples.",
    otherwise="all before the forecast; the last ten of a simulated SAM fit",
)
NUMBERS = Setting(
    "inputs",
    "numbers",
    v.table_of(v.AGE, v.AMOUNT, "1 = 1861600"),
    "Starting numbers to replace, by age, in thousands.",
)
RCT3 = Setting(
    "inputs", "rct3", v.TABLE_FILE, "Take recruits from a folder that rct3 wrote, or from its predictions file."
)
_YEAR_CLASS = v.integer(-limits.AGES, 9999)
PREDICTED_SE = Setting(
    "inputs",
    "predicted_se",
    v.table_of(_YEAR_CLASS, v.AMOUNT, "2021 = 0.25"),
    "Written with inputs.csv: the log s.e. of the year classes that RCT3 predicted.",
    has_flag=False,
)
FILLED_IN = Setting(
    "inputs",
    "filled_in",
    v.table_of(_YEAR_CLASS, _SHARE, "2022 = 1"),
    "Written with inputs.csv: the year classes that have mean_recruits, and the share that survives to the start.",
    has_flag=False,
)
MARKED_NUMBERS = Setting(
    "inputs",
    "marked_numbers",
    v.table_of(_YEAR_CLASS, v.AMOUNT, "2022 = 8640000"),
    "Written with inputs.csv: the thousands of those year classes. One with another number counts as given.",
    has_flag=False,
)
PAST_SSB = Setting(
    "inputs",
    "past_ssb",
    v.table_of(v.YEAR, v.AMOUNT, "2022 = 95000"),
    "Written with inputs.csv: the last years' SSB in tonnes, from which a simulation's first recruits come.",
    has_flag=False,
)
LAST_RECRUITS = Setting(
    "inputs",
    "last_recruits",
    _number_or("mean", v.AMOUNT),
    "Replace the recruits of the year before the forecast: thousands, or mean for mean_recruits.",
)
MOHN_RHO = Setting(
    "inputs",
    "mohn_rho",
    _number_or("retrospective", v.number(-1, _LARGEST_RHO, above=True)),
    "Divide N by 1 + this Mohn's rho: a fraction, or retrospective for the rho of SSB in the run folder.",
)
MOHN_RHO_YEAR = Setting(
    "inputs",
    "mohn_rho_year",
    v.YEAR,
    "The year of that N: the first forecast year, or the one before.",
    otherwise="the later of the two that has an F",
)
DISCARD_RATE = Setting(
    "inputs",
    "discard_rate",
    _SHARE_BELOW_ONE,
    "Discards as a share of the total catch by weight, if the assessment has only landings.",
)
DISCARD_SURVIVAL = Setting(
    "inputs",
    "discard_survival",
    _SHARE_BELOW_ONE,
    "The share of discards that survives. Discards in the assessment are taken as the dead ones.",
)
AVERAGE_YEARS = Setting(
    "inputs",
    "average_years",
    v.YEARS,
    "In the simulated forecast of a SAM fit: the years to average weights, M and maturity over.",
    otherwise="the fit's last five",
)
FIXED_SELECTION_YEARS = Setting(
    "inputs", "fixed_selection_years", v.YEARS, "In that forecast: fix the selection at the mean of these years."
)

AVERAGING = (
    SELECTION_YEARS,
    WEIGHT_YEARS,
    BIOLOGY_YEARS,
    M_YEARS,
    MATURITY_YEARS,
    STOCK_WEIGHT_YEARS,
    CATCH_WEIGHT_YEARS,
    DISCARD_WEIGHT_YEARS,
    SPAWNING_YEARS,
    DISCARD_YEARS,
    RESCALE_F,
    FIRST_YEAR,
    PF,
    PM,
)
POPULATION = (
    RECRUITS,
    MEAN_RECRUITS,
    RECRUIT_YEARS,
    NUMBERS,
    RCT3,
    LAST_RECRUITS,
    MOHN_RHO,
    MOHN_RHO_YEAR,
    PREDICTED_SE,
    FILLED_IN,
    MARKED_NUMBERS,
    PAST_SSB,
)
# Only the short-term forecast counts these.
DISCARDING = (DISCARD_RATE, DISCARD_SURVIVAL)
STATE_SPACE = (AVERAGE_YEARS, FIXED_SELECTION_YEARS)
ALL = (*AVERAGING, *POPULATION, *DISCARDING, *STATE_SPACE)

# What a command declares to load prediction inputs: without, and with, starting numbers and recruits.
FOR_BIOLOGY = (*stock.DATA, *AVERAGING)
FOR_PREDICTION = (*FOR_BIOLOGY, *POPULATION)
