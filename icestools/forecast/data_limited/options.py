"""The choices of a category 3 advice, and what each rule takes by default."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from icestools.core import limits
from icestools.errors import InputError


class RuleDefaults(NamedTuple):
    """The years in index A and index B (0: no trend), the cap in percent, and the years that an advice holds for."""

    recent_years: int
    earlier_years: int
    cap: tuple[float, float]
    years: int


RULES = {
    "rfb": RuleDefaults(recent_years=2, earlier_years=3, cap=(-30, 20), years=2),
    "chr": RuleDefaults(recent_years=1, earlier_years=0, cap=(-30, 20), years=1),
    "rb": RuleDefaults(recent_years=2, earlier_years=3, cap=(-30, 20), years=2),
    "2over3": RuleDefaults(recent_years=2, earlier_years=3, cap=(-20, 20), years=2),
    "1over2": RuleDefaults(recent_years=1, earlier_years=2, cap=(-80, 80), years=1),
}
LC_METHODS = ("pool", "mean")

_POSITIVE = ("trigger_factor", "lc", "length_step", "lref", "linf", "mk", "k", "harvest_rate", "harvest_factor")
_COUNTS_OF_YEARS = ("years", "catch_years", "recent_years", "earlier_years")
_PERCENTAGES = ("trigger_percentile", "discard_rate", "discard_survival")
_LISTS_OF_YEARS = ("trigger_years", "lc_years", "harvest_years", "discard_years")


@dataclass(frozen=True, kw_only=True)
class DataLimitedOptions:
    """None leaves a choice to the rule or the data. A rule passes over the options that it has no use for.

    Attributes
    ----------
    rule
        One of `RULES`. None is refused, with advice on how to choose.
    first_year, years
        The first advice year, and how many there are.
    previous_advice
        Tonnes advised for the year before `first_year`. It wins over the data's.
    catch_years
        The reference catch is the mean of this many last catches, in place of the previous advice.
    recent_years, earlier_years
        Calendar years in index A and in index B.
    itrigger, trigger_percentile, trigger_factor, trigger_years
        Itrigger itself; or a percentile of the index, or a multiple of its lowest value, in these years.
    lc, lc_years, lc_method, length_step
        Length at first capture; or its years, one of `LC_METHODS`, and the width of the classes that it is found in.
    include_lc
        Whether Lmean counts the fish of length Lc.
    lref, linf, mk, k
        The reference length and the asymptotic length, in the unit of the lengths; M/k; von Bertalanffy k (per year).
    harvest_rate, harvest_years, harvest_factor
        The target, in tonnes per unit of the index; or the years whose mean it is, and a factor on that mean.
    multiplier, cap, buffer
        m; the largest fall and rise in percent, as (-30, 20); whether to take 20% off last.
    discard_rate, discard_years, discard_survival
        Percent of the catch, or the years whose mean it is; the percent of discards that survive.
    """

    rule: str | None
    first_year: int | None = None
    years: int | None = None
    previous_advice: float | None = None
    catch_years: int | None = None
    recent_years: int | None = None
    earlier_years: int | None = None
    itrigger: float | None = None
    trigger_percentile: float | None = None
    trigger_factor: float = 1.4
    trigger_years: Sequence[int] | None = None
    lc: float | None = None
    lc_years: Sequence[int] | None = None
    lc_method: str = "pool"
    length_step: float | None = None
    include_lc: bool = True
    lref: float | None = None
    linf: float | None = None
    mk: float = 1.5
    k: float | None = None
    harvest_rate: float | None = None
    harvest_years: Sequence[int] | None = None
    harvest_factor: float = 1.0
    multiplier: float | None = None
    cap: Sequence[float] | None = None
    buffer: bool = False
    discard_rate: float | None = None
    discard_years: Sequence[int] | None = None
    discard_survival: float = 0.0

    def __post_init__(self) -> None:
        self._check_choices()
        self._check_numbers()
        self._check_years()

    @property
    def defaults(self) -> RuleDefaults:
        """What the rule takes where these options are silent."""
        return RULES[str(self.rule)]

    @property
    def years_in_index_a(self) -> int:
        """`recent_years`, or the rule's."""
        return self.recent_years or self.defaults.recent_years

    @property
    def years_in_index_b(self) -> int:
        """`earlier_years`, or the rule's."""
        return self.earlier_years or self.defaults.earlier_years

    def _check_choices(self) -> None:
        if self.rule is None:
            raise InputError(
                "rule: expected an advice rule, found none.\nWith lengths, choose rfb if the growth rate k is under "
                "0.32, and chr if it is from 0.32 to under 0.45. Choose rb without lengths, and 1over2 for a "
                "short-lived stock. 2over3 is superseded."
            )
        for name, known in (("rule", list(RULES)), ("lc_method", list(LC_METHODS))):
            if (choice := getattr(self, name)) not in known:
                raise InputError(f"{name}: {choice!r} is not known.\nChoose from: {', '.join(known)}.")

    def _check_numbers(self) -> None:
        for name in (*_POSITIVE, "multiplier"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise InputError(f"{name}: expected a number above 0, found {value:g}.")
        for name in ("previous_advice", "itrigger"):
            if (value := getattr(self, name)) is not None and not 0 <= value < math.inf:
                raise InputError(f"{name}: expected a number of 0 or more, found {value:g}.")
        for name in _PERCENTAGES:
            if (value := getattr(self, name)) is not None and not 0 <= value <= 100:
                raise InputError(f"{name}: expected a percentage from 0 to 100, found {value:g}.")
        if self.cap is not None and not (len(self.cap) == 2 and -100 <= self.cap[0] <= 0 <= self.cap[1]):
            raise InputError(
                "cap: expected a fall from -100 to 0 and then a rise of 0 or more, in percent, found "
                f"[{', '.join(f'{side:g}' for side in self.cap)}].\nWrite it as [-30, 20]."
            )

    def _check_years(self) -> None:
        for name in _COUNTS_OF_YEARS:
            if (count := getattr(self, name)) is not None and not 1 <= count <= limits.FORECAST_YEARS:
                raise InputError(
                    f"{name}: expected a number of years from 1 to {limits.FORECAST_YEARS}, found {count}."
                )
        for name in _LISTS_OF_YEARS:
            if (years := getattr(self, name)) is not None and not 1 <= len(years) <= limits.YEARS:
                raise InputError(f"{name}: expected from 1 to {limits.YEARS} years, found {len(years)}.")
