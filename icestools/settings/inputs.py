"""[inputs]: from the history of a stock to prediction inputs."""

from icestools.core import limits
from icestools.settings import stock
from icestools.settings import values as v
from icestools.settings.model import Setting

_COUNT = v.integer(1, limits.YEARS)
_SHARE = v.number(0, 1)

SELECTION_YEARS = Setting("inputs", "selection_years", _COUNT, "Years to average F at age over.", default=3)
WEIGHT_YEARS = Setting("inputs", "weight_years", _COUNT, "Years to average weights over.", default=3)
BIOLOGY_YEARS = Setting("inputs", "biology_years", _COUNT, "Years to average M and maturity over.", default=3)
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
    "inputs", "recruit_years", v.YEARS, "Years of that geometric mean.", otherwise="all before the forecast"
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

AVERAGING = (SELECTION_YEARS, WEIGHT_YEARS, BIOLOGY_YEARS, RESCALE_F, FIRST_YEAR, PF, PM)
POPULATION = (RECRUITS, MEAN_RECRUITS, RECRUIT_YEARS, NUMBERS, RCT3)
ALL = (*AVERAGING, *POPULATION)

# What a command declares to load prediction inputs: without, and with, starting numbers and recruits.
FOR_BIOLOGY = (*stock.DATA, *AVERAGING)
FOR_PREDICTION = (*FOR_BIOLOGY, *POPULATION)
