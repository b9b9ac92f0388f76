"""[vpa]: untuned and separable VPA."""

from typing import Any

from icestools.core import limits
from icestools.settings import catch_at_age as s_catches
from icestools.settings import values as v
from icestools.settings.model import Setting

_F = v.number(0, 20, above=True)

RANGES = s_catches.ranges("vpa")
EXACT = Setting(
    "vpa", "exact", v.SWITCH, "Use the catch equation (VPA), not Pope's approximation (cohort analysis).", default=False
)
LAST_F = Setting(
    "vpa",
    "last_f",
    v.table_of(v.AGE, _F, "1 = 0.1, 3 = 0.4"),
    "F in the last year; an age's holds for the older ones.",
    otherwise="the type 10 file",
)
OLDEST_F = Setting("vpa", "oldest_f", _F, "F at the oldest true age, in all years.", otherwise="the type 9 file")
OLDEST_AGES = Setting(
    "vpa", "oldest_ages", v.integer(1, limits.AGES), "Instead, take it from the mean F of so many younger ages."
)
OLDEST_FACTOR = Setting("vpa", "oldest_factor", _F, "What that mean is multiplied by.", default=1)
SEPARABLE = Setting("vpa", "separable", v.SWITCH, "Fit F as a year effect times a selection.", default=False)
REF_AGE = Setting("vpa", "ref_age", v.AGE, "Separable: the age whose selection is 1.")
TERMINAL_F = Setting("vpa", "terminal_f", _F, "Separable: F at that age in the last year.")
TERMINAL_S = Setting("vpa", "terminal_s", _F, "Separable: the selection at the oldest true age.", default=1)
MAXIT = Setting("vpa", "maxit", v.integer(1, 100_000), "Separable: the most sweeps.", default=200)
ALL_SWEEPS = Setting(
    "vpa", "all_sweeps", v.SWITCH, "Separable: make maxit sweeps, even if one does not improve the fit.", default=False
)

SETTINGS: tuple[Setting[Any], ...] = (
    EXACT,
    LAST_F,
    OLDEST_F,
    OLDEST_AGES,
    OLDEST_FACTOR,
    SEPARABLE,
    REF_AGE,
    TERMINAL_F,
    TERMINAL_S,
    MAXIT,
    ALL_SWEEPS,
    *RANGES,
    *s_catches.FOR_CATCHES,
)
