"""The options of ICA."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.core.arrays import Array, span
from icestools.errors import InputError

FEWEST_SEPARABLE_YEARS = 3
# The first age, the reference age, the oldest true age and the plus group.
_FEWEST_AGES = 4
_USUAL_AGES_TO_REFERENCE = 3


class IndexModel(StrEnum):
    """How an index U depends on the abundance X behind it: U = X, U = q X, or U = q X^K."""

    ABSOLUTE = "absolute"
    LINEAR = "linear"
    POWER = "power"


@dataclass(frozen=True, kw_only=True)
class IcaOptions:
    """The options of ICA. Fleets and SSB indices go by their exact names.

    Attributes
    ----------
    sep_years : int
        How many of the last years are separable.
    ref_age : int, optional
        The age whose selection is 1; by default the first age + 3, or the oldest that is allowed.
    terminal_s : float
        The selection at the oldest true age.
    change_year : int, optional
        The last year of the first selection pattern, if there are two.
    gradual : bool
        Go over to the second pattern in equal steps up to the last year, and not at once.
    terminal_s2 : float, optional
        `terminal_s` of the second pattern; by default that of the first.
    age_weights, year_weights : mapping
        A catch has the product of the two as its weight. That of an age holds for the older ages too. The rest is 1.
    cell_weights : mapping
        By (year, age): weights in place of that product.
    fleet_omit : mapping
        Years of a fleet to leave out.
    fleet_plus : sequence
        The fleets whose last age stands for all older fish too.
    fleet_model, ssb_model : mapping
        Linear where not given.
    fleet_weights, ssb_weights : mapping
        For a fleet, one weight for each of its ages. 1 where not given.
    fleet_correlation : mapping
        Between the errors of a fleet's ages, from 0 to 1. At 1, the default, the fleet counts as one series.
    sr_weight : float
        The weight of the recruits' residuals about a Beverton-Holt curve; 0 for no curve.
    sr_lag : int, optional
        The years from spawning to recruitment; by default the first age.
    reweight, max_weight : bool, float
        Weight the indices and the curve by the inverse of their variance, relative to that of the catches, up to
        `max_weight`. Their given weights and correlations are then not used.
    retro : int, optional
        The peels of the retrospective; by default 5, or as many as the years allow.
    """

    sep_years: int = 6
    ref_age: int | None = None
    terminal_s: float = 1
    change_year: int | None = None
    gradual: bool = False
    terminal_s2: float | None = None
    age_weights: Mapping[int, float] = field(default_factory=dict)
    year_weights: Mapping[int, float] = field(default_factory=dict)
    cell_weights: Mapping[tuple[int, int], float] = field(default_factory=dict)
    fleet_omit: Mapping[str, Sequence[int]] = field(default_factory=dict)
    fleet_plus: Sequence[str] = ()
    fleet_model: Mapping[str, IndexModel] = field(default_factory=dict)
    fleet_weights: Mapping[str, Sequence[float]] = field(default_factory=dict)
    fleet_correlation: Mapping[str, float] = field(default_factory=dict)
    ssb_model: Mapping[str, IndexModel] = field(default_factory=dict)
    ssb_weights: Mapping[str, float] = field(default_factory=dict)
    sr_weight: float = 0
    sr_lag: int | None = None
    reweight: bool = False
    max_weight: float = 1
    retro: int | None = None

    def __post_init__(self) -> None:
        for name in ("terminal_s", "terminal_s2", "max_weight"):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{name}: expected a number above 0, found {value:g}.\nCorrect the setting.")
        for name in ("age_weights", "year_weights", "cell_weights", "ssb_weights"):
            _require_weights(name, getattr(self, name).values())
        _require_weights("fleet_weights", (weight for weights in self.fleet_weights.values() for weight in weights))
        _require_weights("sr_weight", [self.sr_weight])
        for fleet, correlation in self.fleet_correlation.items():
            if not 0 <= correlation <= 1:
                raise InputError(
                    f"fleet_correlation: expected 0 to 1 for {fleet}, found {correlation:g}.\n"
                    "Give 0 if its ages err independently, and 1 if they err together."
                )
        if self.change_year is None and (self.gradual or self.terminal_s2 is not None):
            raise InputError(
                f"{'gradual' if self.gradual else 'terminal_s2'}: expected a change_year with it, found none.\n"
                "Give the last year of the first selection pattern, or leave the setting out."
            )

    def reference_age(self, ages: range) -> int:
        """`ref_age`, or its default for these ages, of which the last is the plus group."""
        return min(ages.start + _USUAL_AGES_TO_REFERENCE, ages[-3]) if self.ref_age is None else self.ref_age

    def lag(self, ages: range) -> int:
        """`sr_lag`, or its default for these ages."""
        return ages.start if self.sr_lag is None else self.sr_lag

    def separable_years(self, years: range) -> range:
        """The last `sep_years` of these years."""
        return years[-self.sep_years :]

    def second_share(self, years: range) -> Array:
        """For each of the separable `years`, the share g of the second pattern in the selection.

        After the `change_year` c it is 1, or (y - c + 1) / (Y - c + 1) if `gradual`, where Y is the last year.
        """
        if self.change_year is None:
            return np.zeros(len(years))
        since = np.array(years) - self.change_year
        share = (since + 1) / (since[-1] + 1) if self.gradual else 1.0
        return np.where(since > 0, share, 0.0)

    def catch_weights(self, years: range, ages: range) -> Array:
        """The weight of each catch, by (year, age)."""
        by_age = np.ones(len(ages))
        for age, weight in sorted(self.age_weights.items()):
            by_age[np.array(ages) >= age] = weight
        weights = np.outer([self.year_weights.get(year, 1.0) for year in years], by_age)
        for (year, age), weight in self.cell_weights.items():
            if year in years and age in ages:
                weights[years.index(year), ages.index(age)] = weight
        return weights

    def for_peel(self, last_year: int) -> "IcaOptions":
        """These options for data that end in `last_year`. A second pattern that has no year left is dropped."""
        if self.change_year is not None and self.change_year >= last_year:
            return replace(self, change_year=None, gradual=False, terminal_s2=None)
        return self

    def require_possible(self, catches: Catches) -> None:
        """Refuse the options that do not go with the years and ages of these catches."""
        years, ages = catches.years, catches.ages
        if len(ages) < _FEWEST_AGES:
            raise InputError(
                f"Expected at least {_FEWEST_AGES} ages, so that ref_age lies between the first and the oldest true "
                f"age; found {span(ages)}.\nCorrect first_age or last_age."
            )
        if not FEWEST_SEPARABLE_YEARS <= self.sep_years <= len(years):
            raise InputError(
                f"sep_years: expected {FEWEST_SEPARABLE_YEARS} to {len(years)}, for the catches of {span(years)}; "
                f"found {self.sep_years}.\nGive the number of last years in which the selection was steady."
            )
        if self.reference_age(ages) not in ages[1:-2]:
            raise InputError(
                f"ref_age: expected an age of {span(ages[1:-2])}, between the first and the oldest true age; found "
                f"{self.ref_age}.\nChoose a well-fished age."
            )
        possible_changes = self.separable_years(years)[:-1]
        if self.change_year is not None and self.change_year not in possible_changes:
            raise InputError(
                f"change_year: expected a year of {span(possible_changes)}, so that each pattern has a separable "
                f"year; found {self.change_year}.\nCorrect it, or sep_years."
            )
        if self.sr_weight > 0 and self.lag(ages) not in range(len(years)):
            raise InputError(
                f"sr_lag: expected 0 to {len(years) - 1} years, found {self.lag(ages)}.\n"
                "Give the years from spawning to recruitment at the first age."
            )


def _require_weights(setting: str, weights: Iterable[float]) -> None:
    for weight in weights:
        if not 0 <= weight < math.inf:
            raise InputError(f"{setting}: expected a weight of 0 or more, found {weight:g}.\nCorrect the setting.")
