"""[dls]: advice for a category 3 stock."""

from dataclasses import fields
from typing import Any

from icestools.core import limits
from icestools.core.yearly_data import YearlyData
from icestools.forecast.data_limited.options import LC_METHODS, RULES
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.model import Setting

_COLUMNS = tuple(series.name for series in fields(YearlyData))
_YEAR_COUNT = v.integer(1, limits.FORECAST_YEARS)
_PERCENT = v.named(v.number(0, 100), "PERCENT")


def _year_list(value: Any) -> tuple[int, ...]:
    """A list holds single years. Text may also hold ranges, as '2010-2012,2016'."""
    if isinstance(value, str):
        value = [year for years in v.list_of(v.YEARS, limits.YEARS).parse(value.split(",")) for year in years]
    years = v.list_of(v.YEAR, limits.YEARS).parse(value)
    v.require(years and len(set(years)) == len(years))
    return tuple(sorted(years))


def _cap(value: Any) -> tuple[float, float]:
    decrease, increase = value
    return v.number(-100, 0).parse(decrease), v.AMOUNT.parse(increase)


_YEAR_LIST = v.Kind(
    'different years, as a range or a list, like "2010-2014" or "2016,2019"',
    "YEAR,FIRST-LAST,...",
    _year_list,
    annotation="Iterable[int] | int | str",
)
_CAP = v.Kind(
    "the largest fall and rise in percent, like [-30, 20] in a file or --cap=-30,20",
    "FALL,RISE",
    _cap,
    v.list_of(v.AMOUNT).from_text,
    annotation="Sequence[float] | str",
)

RULE = Setting(
    "dls",
    "rule",
    v.choice(*RULES),
    "The rule: rfb with lengths and k under 0.32, chr for k from 0.32 to 0.45, rb without lengths, 1over2 for "
    "short-lived stocks; 2over3 is superseded.",
)
INDEX_FILE = Setting("dls", "index_file", v.TABLE_FILE, "A second table by year, such as the survey's.")
LENGTHS = Setting("dls", "lengths", v.TABLE_FILE, "Catch numbers at length, as a long or a wide table.")
COLUMNS = Setting(
    "dls",
    "columns",
    v.table_of(v.named(v.choice("year", *_COLUMNS), "OURS"), v.named(v.TEXT, "YOURS"), 'index = "Biomass"'),
    f"Your headings for {', '.join(_COLUMNS)}; 2+3+4 adds columns.",
)
FIRST_YEAR = Setting(
    "dls",
    "first_year",
    v.YEAR,
    "The first year of the advice.",
    otherwise="the year after the last advice, or two after the last index",
)
YEARS = Setting(
    "dls", "years", v.integer(1, 10), "For how many years the advice holds.", otherwise="1 for chr and 1over2, else 2"
)
CATCH_YEARS = Setting(
    "dls", "catch_years", _YEAR_COUNT, "Start from the mean of so many last catches.", otherwise="from the last advice"
)
RECENT_YEARS = Setting(
    "dls", "recent_years", _YEAR_COUNT, "How many years make index A.", otherwise="1 for chr and 1over2, else 2"
)
EARLIER_YEARS = Setting(
    "dls", "earlier_years", _YEAR_COUNT, "How many years make index B.", otherwise="2 for 1over2, else 3"
)

ITRIGGER = Setting(
    "dls", "itrigger", v.AMOUNT, "The safeguard's trigger, in the unit of the index.", otherwise="from trigger_years"
)
TRIGGER_PERCENTILE = Setting("dls", "trigger_percentile", _PERCENT, "Take this percentile of the index as Itrigger.")
TRIGGER_FACTOR = Setting("dls", "trigger_factor", v.POSITIVE, "Itrigger over the lowest index.", default=1.4)
TRIGGER_YEARS = Setting("dls", "trigger_years", v.YEARS, "The years that set Itrigger.", otherwise="all")

LC = Setting("dls", "lc", v.POSITIVE, "The length at first capture.", otherwise="from lc_years")
LC_YEARS = Setting("dls", "lc_years", v.YEARS, "The years that set Lc.", otherwise="the last five with lengths")
LC_METHOD = Setting(
    "dls", "lc_method", v.choice(*LC_METHODS), "Pool those years, or average their own Lc.", default="pool"
)
LENGTH_STEP = Setting("dls", "length_step", v.POSITIVE, "Find Lc in length classes of this width.")
INCLUDE_LC = Setting("dls", "include_lc", v.SWITCH, "Count the class Lc in the mean length.", default=True)
LREF = Setting("dls", "lref", v.POSITIVE, "The reference length, L(F=M).", otherwise="from Lc, linf and mk")
LINF = Setting("dls", "linf", v.POSITIVE, "The asymptotic length, in the unit of the lengths.")
MK = Setting("dls", "mk", v.POSITIVE, "Natural mortality over k.", default=1.5)
K = Setting("dls", "k", v.POSITIVE, "The von Bertalanffy growth rate, per year.")

HARVEST_RATE = Setting(
    "dls",
    "harvest_rate",
    v.POSITIVE,
    "The target H of chr, in tonnes per unit of index.",
    otherwise="from harvest_years",
)
HARVEST_YEARS = Setting(
    "dls", "harvest_years", _YEAR_LIST, "The years that set H.", otherwise="those with a mean length of Lref or more"
)
HARVEST_FACTOR = Setting("dls", "harvest_factor", v.POSITIVE, "H over the mean harvest rate of those years.", default=1)

MULTIPLIER = Setting("dls", "multiplier", v.POSITIVE, "The precautionary multiplier m.", otherwise="by rule and k")
CAP = Setting(
    "dls",
    "cap",
    _CAP,
    "The stability clause, in percent; write --cap=-30,20.",
    otherwise="-30,20, but -20,20 for 2over3 and -80,80 for 1over2",
)
BUFFER = Setting("dls", "buffer", v.SWITCH, "Take the precautionary buffer, a fifth, off last.", default=False)

DISCARD_RATE = Setting("dls", "discard_rate", _PERCENT, "Discards in percent of the catch.")
DISCARD_YEARS = Setting("dls", "discard_years", v.YEARS, "Take the discard rate as the mean of these years.")
DISCARD_SURVIVAL = Setting(
    "dls", "discard_survival", _PERCENT, "The percent of discards that survive (chr).", default=0
)

SETTINGS: tuple[Setting[Any], ...] = (
    *(RULE, INDEX_FILE, LENGTHS, COLUMNS),
    *(FIRST_YEAR, YEARS, CATCH_YEARS, RECENT_YEARS, EARLIER_YEARS),
    *(ITRIGGER, TRIGGER_PERCENTILE, TRIGGER_FACTOR, TRIGGER_YEARS),
    *(LC, LC_YEARS, LC_METHOD, LENGTH_STEP, INCLUDE_LC, LREF, LINF, MK, K),
    *(HARVEST_RATE, HARVEST_YEARS, HARVEST_FACTOR),
    *(MULTIPLIER, CAP, BUFFER),
    *(DISCARD_RATE, DISCARD_YEARS, DISCARD_SURVIVAL),
    s_stock.NAME,
    s_stock.ADVICE,
)
