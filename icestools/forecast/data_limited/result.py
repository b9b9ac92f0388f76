"""A category 3 advice with all that it rests on. Nothing is rounded. What a rule does not use is None or empty."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from icestools.core.yearly_data import ByLength, ByYear


class Component(NamedTuple):
    """A figure, and the years whose data gave it. There are no years if it was given as an option."""

    value: float
    years: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ReferenceCatch:
    """A, in tonnes. The `basis` is "advice" (that for `years`) or "catch" (the mean of those of `years`)."""

    value: float
    years: tuple[int, ...]
    basis: str


@dataclass(frozen=True, kw_only=True)
class Safeguard:
    """b = min(1, index / itrigger).

    `basis` says how Itrigger was found: "given", "percentile", "lognormal" or "lowest". For the last, `iloss` is the
    lowest index and its year.
    """

    index: Component
    itrigger: Component
    basis: str
    iloss: Component | None
    b: float


@dataclass(frozen=True, kw_only=True)
class LengthIndicator:
    """Mean lengths against the reference length, in the unit of the data.

    `lc` is None if Lmean was given by year. `frequencies` has the numbers at length, pooled over Lc's years, in the
    classes that Lc was found in; it is empty if Lc was not found from them.
    """

    lc: Component | None
    lref: float
    lmean: ByYear
    frequencies: ByLength

    @property
    def ratios(self) -> dict[int, float]:
        """Lmean / Lref by year."""
        return {year: length / self.lref for year, length in self.lmean.items()}

    @property
    def pressures(self) -> dict[int, float]:
        """The fishing pressure proxy, Lref / Lmean, by year."""
        return {year: self.lref / length for year, length in self.lmean.items()}

    @property
    def last_year(self) -> int:
        """The last year with lengths."""
        return max(self.lmean)

    @property
    def f(self) -> float:
        """Lmean / Lref in the last year."""
        return self.ratios[self.last_year]


@dataclass(frozen=True, kw_only=True)
class Cap:
    """The stability clause: its `limits` in percent, and whether it `holds` (it is lifted while b < 1).

    `factor` is the multiple of A that the catch was held to, such as 0.7; None if the cap changed nothing.
    """

    limits: tuple[float, float]
    holds: bool
    factor: float | None

    @property
    def applied(self) -> bool:
        """Whether the cap changed the catch."""
        return self.factor is not None


class Step(NamedTuple):
    """A factor on the way from the previous advice to the new one. `name` is a key, and `words` are for a reader."""

    name: str
    words: str
    factor: float


@dataclass(frozen=True, kw_only=True)
class DataLimitedAdvice:
    """The advised `catch`, in tonnes, for each of `years`.

    With discard survival, `reference_catch`, `uncapped` and the harvest rates are in dead catch.

    Attributes
    ----------
    index_a, index_b, r
        The means of the two windows, and their ratio. chr has only index A.
    lengths
        For rfb, whose f is `lengths.f`; and for chr if it has lengths, which at most choose the years of H.
    harvest_rate, harvest_rates
        For chr: the target H, and catch / index by year.
    uncapped
        The catch before the cap. For 1over2 that is also before b.
    buffer
        The factor of the precautionary buffer, if it was taken.
    discard_rate, discard_survival
        In percent. Without a rate there are no `landings` and `discards`.
    previous_advice, advice_change
        The total advice for the year before, and the change from it in percent.
    steps, explanation
        The factors whose product leads from the previous advice (without one, from A) to `catch`; and a sentence or
        two on which of them moved the advice.
    fixed_years
        For next time: the years that Itrigger, Lc and H rest on, by the name of their option.
    """

    rule: str
    years: range
    reference_catch: ReferenceCatch
    index_a: Component
    index_b: Component | None
    r: float | None
    lengths: LengthIndicator | None
    harvest_rate: Component | None
    harvest_rates: ByYear
    safeguard: Safeguard | None
    multiplier: float | None
    uncapped: float
    cap: Cap
    buffer: float | None
    catch: float
    discard_rate: Component | None
    discard_survival: float | None
    landings: float | None
    discards: float | None
    previous_advice: float | None
    advice_change: float | None
    steps: tuple[Step, ...]
    explanation: str
    fixed_years: Mapping[str, tuple[int, ...]]
