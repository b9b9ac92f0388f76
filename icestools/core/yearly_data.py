"""The data of a stock without ages: totals by year, and catch numbers at length."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields

from icestools.core.arrays import span
from icestools.errors import InputError

ByYear = Mapping[int, float]
ByLength = Mapping[float, float]


@dataclass(frozen=True, kw_only=True)
class YearlyData:
    """Series by year. Each keeps only the years that have a value (NaN is none), oldest first.

    A mapping cannot hold a year twice, so it is for the reader to refuse a repeated year.

    Attributes
    ----------
    index
        A biomass index, in any unit.
    catch, landings, discards
        In tonnes, as given; see `total_catch`.
    advice, advice_landings
        The catch that was advised for the year, and the landings in it, in tonnes.
    lmean
        The mean length of the catch from Lc up, in place of length frequencies.
    """

    index: ByYear = field(default_factory=dict)
    catch: ByYear = field(default_factory=dict)
    landings: ByYear = field(default_factory=dict)
    discards: ByYear = field(default_factory=dict)
    advice: ByYear = field(default_factory=dict)
    advice_landings: ByYear = field(default_factory=dict)
    lmean: ByYear = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            given = sorted(getattr(self, name).items())
            known = {int(year): float(value) for year, value in given if not math.isnan(value)}
            if wrong := [year for year, value in known.items() if not 0 <= value < math.inf]:
                raise InputError(
                    f"{name}: expected values of 0 or more, found {known[wrong[0]]:g} in {span(wrong)}.\n"
                    "Leave a cell empty where there is no value."
                )
            object.__setattr__(self, name, known)

    @property
    def total_catch(self) -> dict[int, float]:
        """Tonnes by year: `catch` where it is given, else landings plus any discards."""
        added = {year: landed + self.discards.get(year, 0.0) for year, landed in self.landings.items()}
        return dict(sorted({**added, **self.catch}.items()))


@dataclass(frozen=True)
class LengthFrequencies:
    """Catch `numbers` by year and then by length, both in rising order. Lengths are as written, in any unit.

    Classes without fish (0 or NaN) are left out, and so are years without any.
    """

    numbers: Mapping[int, ByLength]

    def __post_init__(self) -> None:
        kept = {}
        for year, classes in sorted(self.numbers.items()):
            with_fish = {float(length): float(n) for length, n in classes.items() if n != 0 and not math.isnan(n)}
            for length, number in with_fish.items():
                if not (0 <= length < math.inf and 0 < number < math.inf):
                    raise InputError(
                        f"lengths: expected lengths and numbers of 0 or more, found {number:g} fish of length "
                        f"{length:g} in {year}.\nLeave a cell empty where there is no value."
                    )
            if with_fish:
                kept[int(year)] = dict(sorted(with_fish.items()))
        object.__setattr__(self, "numbers", kept)

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, float, float]]) -> "LengthFrequencies":
        """Add up rows of (year, length, numbers), whatever their order, category or fleet."""
        parts: dict[int, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for year, length, number in rows:
            if not math.isnan(number):
                parts[year][length].append(number)
        return cls({year: {length: math.fsum(n) for length, n in classes.items()} for year, classes in parts.items()})

    @property
    def years(self) -> tuple[int, ...]:
        """The years with fish."""
        return tuple(self.numbers)

    @property
    def longest(self) -> float:
        """The length of the longest fish."""
        return max(max(classes) for classes in self.numbers.values())
