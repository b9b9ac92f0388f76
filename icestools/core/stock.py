"""The history of a stock, whichever files it came from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from icestools.core.arrays import Array, overlap, ratio, within
from icestools.errors import InputError


class Role(StrEnum):
    """What a table holds. The value is the name that messages use."""

    CATCH = "total catch"
    CATCH_N = "catch numbers"
    CATCH_WT = "catch weights"
    STOCK_WT = "stock weights"
    M = "natural mortality"
    MATURITY = "maturity"
    PF = "proportion of F before spawning"
    PM = "proportion of M before spawning"
    F = "fishing mortality"
    N = "stock numbers"
    DISCARDS = "total discards"
    DISCARDS_N = "discard numbers"
    DISCARDS_WT = "discard weights"
    LANDINGS = "total landings"
    LANDINGS_N = "landings numbers"
    LANDINGS_WT = "landings weights"
    LANDED_SHARE = "landed share of the catch"
    F_OLDEST_AGE = "F at the oldest age"
    F_LAST_YEAR = "F in the last year"

    @property
    def key(self) -> str:
        """The keyword in Python, such as catch_n."""
        return self.name.lower()


TOTALS = (Role.CATCH, Role.LANDINGS, Role.DISCARDS)
NUMBERS = (Role.N, Role.CATCH_N, Role.LANDINGS_N, Role.DISCARDS_N)
PROPORTIONS = (Role.MATURITY, Role.PF, Role.PM, Role.LANDED_SHARE)
WEIGHTS = (Role.CATCH_WT, Role.STOCK_WT, Role.LANDINGS_WT, Role.DISCARDS_WT)
# What fleet files take the place of.
FISHERY = (
    Role.CATCH_N,
    Role.CATCH_WT,
    Role.LANDINGS_N,
    Role.LANDINGS_WT,
    Role.DISCARDS_N,
    Role.DISCARDS_WT,
    Role.LANDED_SHARE,
)
# A maturity that is smoothed, or is spawning output over weight, passes 1 a little. A percentage is far above this.
LARGEST_MATURITY = 1.05


def largest_proportion(role: Role) -> float:
    """The highest value that a table among `PROPORTIONS` may hold."""
    return LARGEST_MATURITY if role is Role.MATURITY else 1.0


@dataclass(frozen=True, eq=False)
class AgeTable:
    """Values by (year, age); NaN is missing. Yearly totals have no ages and one column.

    A table that is `every_year` or `every_age` also holds outside its own labels.
    """

    source: str
    years: range
    ages: range | None
    values: Array
    every_year: bool = False
    every_age: bool = False

    @classmethod
    def constant(cls, source: str, value: float) -> "AgeTable":
        """One value for all years and ages."""
        return cls(source, years=range(1), ages=range(1), values=np.array([[value]]), every_year=True, every_age=True)

    @property
    def age_range(self) -> range:
        """The labels of the columns, also for yearly totals."""
        return range(1) if self.ages is None else self.ages

    def at(self, years: range, ages: range | None = None) -> Array:
        """The values aligned by label to other years and ages, missing where there are none."""
        ages = self.age_range if ages is None else ages
        out = np.full((len(years), len(ages)), np.nan)
        rows = years if self.every_year else overlap(years, self.years)
        columns = ages if self.every_age else overlap(ages, self.age_range)
        if rows and columns:
            out[within(rows, years), within(columns, ages)] = self.values[
                slice(1) if self.every_year else within(rows, self.years),
                slice(1) if self.every_age else within(columns, self.age_range),
            ]
        return out

    def holding(self, values: Array) -> "AgeTable":
        """A table with these labels and other values."""
        return replace(self, values=values, every_year=False, every_age=False)


@dataclass(frozen=True, eq=False)
class FleetHistory:
    """One fleet's catch at age (thousands) and mean weights (kg). Without discards, the total is landed."""

    name: str
    total_n: AgeTable
    landings_n: AgeTable
    landings_wt: AgeTable | None
    discards_n: AgeTable | None = None
    discards_wt: AgeTable | None = None


@dataclass(frozen=True, eq=False)
class Survey:
    """A tuning series: `catch` by (year, age) as written, with `effort` by year.

    `start` and `end` are fractions of the year, or NaN where the data do not say. A biomass index has no ages.
    """

    name: str
    catch: AgeTable
    effort: Array
    start: float
    end: float

    @property
    def index(self) -> Array:
        """Catch per unit of effort, by (year, age)."""
        return ratio(self.catch.values, self.effort[:, None])

    @property
    def has_timing(self) -> bool:
        """Whether both `start` and `end` are known."""
        return not (math.isnan(self.start) or math.isnan(self.end))


def is_within_year(start: float, end: float) -> bool:
    """Whether a period runs forward from 0 to 1, as far as it is known."""
    known = [share for share in (0, start, end, 1) if not math.isnan(share)]
    return known == sorted(known)


@dataclass(frozen=True, eq=False)
class SummaryColumn:
    """A series as written, with its label and its stated scale or age range."""

    label: str
    values: Array
    scale: float = 1.0
    ages: range | None = None


@dataclass(frozen=True, eq=False)
class Summary:
    """Yearly totals of an assessment.

    Keys: recruitment, ssb, tsb, catch, landings, discards, bycatch, f, f_landings, f_discards, f_bycatch.
    """

    source: str
    title: str
    years: range
    recruit_age: int
    columns: Mapping[str, SummaryColumn]


@dataclass(frozen=True, eq=False)
class Stock:
    """Numbers in thousands, weights in kg, totals in tonnes. Each table keeps its own years and ages."""

    title: str
    source: str
    tables: Mapping[Role, AgeTable] = field(default_factory=dict)
    fleets: tuple[FleetHistory, ...] = ()
    surveys: tuple[Survey, ...] = ()
    summary: Summary | None = None

    def need(self, role: Role) -> AgeTable:
        """The table, or an error that says how to give it."""
        if role not in self.tables:
            shortcut = ""
            if role in (Role.PF, Role.PM):
                shortcut = (
                    "\nThe slots are harvest.spwn and m.spwn, both 0 for spawning on 1 January. A forecast also takes "
                    "them as --pf and --pm."
                )
            raise InputError(
                f"{self.source}: expected a file of {role}, found none.\n"
                "Add it to the index or the folder, or fill its slot of an FLStock; `icestools check` shows what was "
                f"read. In Python, it is the table {role.key} of Stock.from_frames.{shortcut}"
            )
        return self.tables[role]
