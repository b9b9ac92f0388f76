"""The settings of [sr] that the reference points take too: the pairs, and the curves to fit."""

from typing import Any

from icestools.core.recruitment import CURVES
from icestools.settings import inputs, stock
from icestools.settings import values as v
from icestools.settings.model import Former, Setting

_MOST_REMOVED = 1000


def _year_or_range(value: Any) -> range:
    if isinstance(value, list):
        return v.YEARS.parse(value)
    year = v.YEAR.parse(value)
    return range(year, year + 1)


def _year_or_range_from_text(text: str) -> int | list[int]:
    years: list[int] = v.YEARS.from_text(text)
    return years[0] if len(set(years)) == 1 else years


_YEARS_AND_RANGES = v.list_of(
    v.Kind(
        'a year or a range like "1979-1990"',
        "YEAR[-YEAR]",
        _year_or_range,
        _year_or_range_from_text,
        annotation="int | str",
    ),
    _MOST_REMOVED,
)


def _listed_years(value: Any) -> tuple[int, ...]:
    return tuple(sorted(set().union(*_YEARS_AND_RANGES.parse(value))))


_YEAR_LIST = v.Kind(
    _YEARS_AND_RANGES.expected,
    _YEARS_AND_RANGES.metavar,
    _listed_years,
    _YEARS_AND_RANGES.from_text,
    annotation="Iterable[int | str] | int | str",
)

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
YEAR_CLASSES = Setting(
    "sr",
    "year_classes",
    v.YEARS,
    "Cut the series to these year classes (SSB years), for the curves and the autocorrelation.",
    otherwise="all",
)
REMOVE_YEARS = Setting(
    "sr", "remove_years", _YEAR_LIST, "Year classes (SSB years) left out of the fit, but not of the autocorrelation."
)
BREAK = Setting("sr", "break", v.POSITIVE, "Fix the break of segreg at this SSB, in tonnes.", otherwise="estimated")
WEIGHTING = Setting(
    "sr",
    "weighting",
    v.choice("likelihood", "aicc"),
    "Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc.",
    default="likelihood",
    former=Former(value="aicc", before=(0, 3, 0)),
)

# What a command declares to load the pairs.
FOR_PAIRS = (
    SOURCE,
    LAG,
    YEAR_CLASSES,
    REMOVE_YEARS,
    *(setting for setting in stock.DATA if setting is not stock.FLEET_FBAR),
    inputs.PF,
    inputs.PM,
)
