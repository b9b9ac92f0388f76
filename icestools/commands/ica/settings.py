"""[ica]: Integrated Catch at Age."""

import re
from typing import Any

from icestools.core import limits
from icestools.settings import catch_at_age as s_catches
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.surveys import FLEET, SURVEY_TIMING

_WEIGHT = v.named(v.number(0, 1e6), "WEIGHT")
_SELECTION = v.number(0, 20, above=True)
_MODEL = v.named(v.choice("absolute", "linear", "power"), "MODEL")
_INDEX = v.named(FLEET, "INDEX")
_WEIGHT_LIST = v.list_of(_WEIGHT, limits.AGES)


def _weights_at_age(value: Any) -> float | tuple[float, ...]:
    return _WEIGHT_LIST.parse(value) if isinstance(value, list) else _WEIGHT.parse(value)


def _weights_from_text(text: str) -> Any:
    return _WEIGHT_LIST.from_text(text) if re.search(r"[,;\[]", text) else _WEIGHT.from_text(text)


def _cell(value: Any) -> tuple[int, int, float]:
    year, age, weight = value
    return v.YEAR.parse(year), v.AGE.parse(age), _WEIGHT.parse(weight)


def _cell_from_text(text: str) -> list[Any]:
    return [_WEIGHT.from_text(part) for part in text.split(":")]


_WEIGHTS_AT_AGE = v.Kind(
    "a weight or a list of them",
    "WEIGHT,...",
    _weights_at_age,
    _weights_from_text,
    annotation="Sequence[float] | float",
)
_CELL = v.Kind(
    "a year, an age and a weight, like [2019, 3, 0.01] in a file or 2019:3:0.01 after a flag",
    "YEAR:AGE:WEIGHT",
    _cell,
    _cell_from_text,
    annotation="Sequence[float]",
)

RANGES = s_catches.ranges("ica")
FLEETS = s_catches.fleet_settings("ica")
RETRO = s_catches.retro("ica")

SEP_YEARS = Setting(
    "ica", "sep_years", v.integer(3, limits.YEARS), "In so many last years, F is a level times a selection.", default=6
)
REF_AGE = Setting(
    "ica", "ref_age", v.AGE, "The age whose selection is 1.", otherwise="the first age + 3, or the oldest allowed"
)
TERMINAL_S = Setting("ica", "terminal_s", _SELECTION, "The selection at the oldest true age.", default=1)
CHANGE_YEAR = Setting(
    "ica", "change_year", v.YEAR, "The last year of the first of two selection patterns.", otherwise="one pattern"
)
GRADUAL = Setting("ica", "gradual", v.SWITCH, "Move to the second pattern year by year, not in a step.", default=False)
TERMINAL_S2 = Setting(
    "ica", "terminal_s2", _SELECTION, "The second pattern's selection at the oldest true age.", otherwise="terminal_s"
)

AGE_WEIGHTS = Setting(
    "ica",
    "age_weights",
    v.table_of(v.AGE, _WEIGHT, "0 = 0.1, 2 = 1"),
    "Weights of the catches by age; an age's holds for the older ones.",
    otherwise="1",
)
YEAR_WEIGHTS = Setting(
    "ica",
    "year_weights",
    v.table_of(v.YEAR, _WEIGHT, "2016 = 0.2"),
    "Weights of the catches in these separable years.",
    otherwise="1",
)
CELL_WEIGHTS = Setting(
    "ica", "cell_weights", v.list_of(_CELL), "Weights of single catches, in place of age weight times year weight."
)

FLEET_OMIT = Setting(
    "ica",
    "fleet_omit",
    v.table_of(FLEET, v.named(v.list_of(v.YEAR, limits.YEARS), "YEAR"), "2 = [2001]"),
    "Leave out these years of a fleet.",
)
FLEET_PLUS = Setting(
    "ica", "fleet_plus", v.list_of(FLEET, limits.FLEETS), "The fleets whose last age in use is a plus group."
)
FLEET_MODEL = Setting(
    "ica",
    "fleet_model",
    v.one_or_table(FLEET, _MODEL, '1 = "power"'),
    "Catchability of the fleets: absolute, linear or power.",
    default="linear",
)
FLEET_WEIGHTS = Setting(
    "ica",
    "fleet_weights",
    v.one_or_table(FLEET, _WEIGHTS_AT_AGE, "1 = [0.3, 1, 1], 2 = 0.5"),
    "Weights of the fleets: one, or one for each age in use.",
    default=1,
)
FLEET_CORRELATION = Setting(
    "ica",
    "fleet_correlation",
    v.one_or_table(FLEET, v.number(0, 1), "1 = 0.4"),
    "Correlation of errors between a fleet's ages. At 1 the fleet counts as one series; at 0 each age does.",
    default=1,
)

SSB_INDICES = Setting("ica", "ssb_indices", v.TABLE_FILE, "Indices of SSB: ICA's file, or a CSV of year and indices.")
SSB_MODEL = Setting(
    "ica",
    "ssb_model",
    v.one_or_table(_INDEX, _MODEL, '1 = "power"'),
    "Their catchability: absolute, linear or power.",
    default="linear",
)
SSB_WEIGHTS = Setting("ica", "ssb_weights", v.one_or_table(_INDEX, _WEIGHT, "1 = 0.6"), "Their weights.", default=1)

SR_WEIGHT = Setting("ica", "sr_weight", _WEIGHT, "The weight of a Beverton-Holt curve; 0 for none.", default=0)
SR_LAG = Setting(
    "ica", "sr_lag", v.integer(0, limits.AGES), "Its years from spawning to recruitment.", otherwise="the first age"
)
REWEIGHT = Setting(
    "ica", "reweight", v.SWITCH, "Weight the indices and the curve by their inverse variances.", default=False
)
MAX_WEIGHT = Setting(
    "ica", "max_weight", v.named(v.number(0, 1e6, above=True), "WEIGHT"), "The highest such weight.", default=1
)

SETTINGS: tuple[Setting[Any], ...] = (
    SEP_YEARS,
    REF_AGE,
    TERMINAL_S,
    CHANGE_YEAR,
    GRADUAL,
    TERMINAL_S2,
    AGE_WEIGHTS,
    YEAR_WEIGHTS,
    CELL_WEIGHTS,
    *FLEETS,
    FLEET_OMIT,
    FLEET_PLUS,
    FLEET_MODEL,
    FLEET_WEIGHTS,
    FLEET_CORRELATION,
    SSB_INDICES,
    SSB_MODEL,
    SSB_WEIGHTS,
    SR_WEIGHT,
    SR_LAG,
    REWEIGHT,
    MAX_WEIGHT,
    RETRO,
    SURVEY_TIMING,
    *RANGES,
    *s_catches.FOR_CATCHES,
)
