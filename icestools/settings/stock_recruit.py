"""The settings of [sr] that the reference points take too: the pairs, and the curves to fit."""

from icestools.core.recruitment import CURVES
from icestools.settings import inputs, stock
from icestools.settings import values as v
from icestools.settings.model import Setting

MODELS = Setting(
    "sr",
    "models",
    v.list_of(v.named(v.choice(*CURVES), "MODEL"), len(CURVES)),
    f"The curves to fit, from {', '.join(CURVES)}.",
    default=list(CURVES),
)
SOURCE = Setting(
    "sr",
    "source",
    v.choice("summary", "numbers"),
    "Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers).",
    otherwise="stock_recruit, else the SUM file, else N",
)
LAG = Setting("sr", "lag", v.integer(0, 50), "Years from spawning to recruitment.", otherwise="the first age")
REMOVE_YEARS = Setting("sr", "remove_years", v.list_of(v.YEAR, 1000), "Year classes (SSB years) left out of the fit.")
BREAK = Setting("sr", "break", v.POSITIVE, "Fix the break of segreg at this SSB, in tonnes.", otherwise="estimated")

# What a command declares to load the pairs.
FOR_PAIRS = (
    SOURCE,
    LAG,
    REMOVE_YEARS,
    *(setting for setting in stock.DATA if setting is not stock.FLEET_FBAR),
    inputs.PF,
    inputs.PM,
)
