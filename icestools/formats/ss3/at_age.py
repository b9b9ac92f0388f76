"""The tables at age of a Report.sso, by morph: a sex, growth pattern, settlement and platoon."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from icestools.assessment.morphs import Morphs, f_from_catch, mean_by_numbers
from icestools.core import limits
from icestools.core.arrays import Array, span
from icestools.errors import InputError
from icestools.formats.ss3.report import Report, Table

_FEMALE = 1
_MONTHS = 12
# What tells morphs apart in the table of M of older reports.
_TRAITS = ("bio_pattern", "sex", "settlement")

# What a row is about, such as its fleet and morph; and the rows of each such key by year.
Key = tuple[int, ...]
Rows = dict[Key, dict[int, Array]]


@dataclass(frozen=True, eq=False)
class Layout:
    """The years, the ages, and for the number of each morph its bio pattern, sex and settlement."""

    years: range
    ages: range
    morphs: dict[int, dict[str, int]]

    @property
    def sexes(self) -> int:
        return len({traits["sex"] for traits in self.morphs.values()})

    def rows(self, table: Table, *columns: str) -> Rows:
        """A table without years holds from year 0 on."""
        years = table.integers("yr") if "yr" in table.columns else [0] * len(table.rows)
        keys = zip(*map(table.integers, columns), strict=True)
        found: Rows = defaultdict(dict)
        for key, year, values in zip(keys, years, table.at_age(self.ages), strict=True):
            if year in found[key] and not np.array_equal(found[key][year], values):
                raise _error(table, f"one row for each {', '.join(columns)} and year", f"two for {year}")
            found[key][year] = values
        return dict(found)

    def each_year(self, rows: dict[int, Array], table: Table) -> Array:
        """By (year, age), where every year must have its row."""
        if lacking := set(self.years) - set(rows):
            raise _error(table, f"rows for {span(self.years)}", f"some missing in {span(lacking)}")
        return np.array([rows[year] for year in self.years])

    def carried_on(self, rows: dict[int, Array] | None, table: Table, what: str) -> Array:
        """By (year, age), where a year without a row takes the latest earlier one."""
        if not rows or min(rows) > self.years.start:
            raise _error(table, f"{what} from {self.years.start} on", "none for that year")
        listed = sorted(rows)
        return np.array([rows[listed[place - 1]] for place in np.searchsorted(listed, self.years, side="right")])

    def by_fleet(self, table: Table) -> dict[int, dict[int, Array]]:
        """By morph and fleet, then (year, age). A fleet takes nothing in a year for which it has no row."""
        rows = self.rows(table.where("era", "TIME"), "morph", "fleet")
        limits.require_within(len({fleet for _, fleet in rows}), limits.FLEETS, f"fleets in {table.name}")
        found: dict[int, dict[int, Array]] = {morph: {} for morph in self.morphs}
        nothing = np.zeros(len(self.ages))
        for (morph, fleet), by_year in rows.items():
            if morph not in found:
                raise _error(table, "the morphs of NUMBERS_AT_AGE", f"morph {morph}")
            found[morph][fleet] = np.array([by_year.get(year, nothing) for year in self.years])
        for morph, fleets in found.items():
            if not fleets:
                raise _error(table, f"rows for morph {morph}", "none")
        return found


def _error(table: Table, expected: str, found: str) -> InputError:
    return table.header.error(f"{expected} in {table.name}", "Give the whole report, as it was written.", found)


def read_morphs(report: Report, years: range) -> tuple[Morphs, Layout]:
    """The tables of the assessed `years`."""
    numbers = report.table("NUMBERS_AT_AGE", "area").where("era", "TIME").where("beg/mid", "B")
    traits = zip(numbers.integers("morph"), *map(numbers.integers, _TRAITS), strict=True)
    layout = Layout(years, numbers.ages(), {morph: dict(zip(_TRAITS, rest, strict=True)) for morph, *rest in traits})
    if not layout.morphs:
        raise _error(numbers, f"rows for {span(years)}", "none")
    cells = len(layout.morphs) * len(years) * len(layout.ages)
    limits.require_within(cells, limits.FORECAST_CELLS, f"morphs x years x ages in {report.path}", "Check the file.")
    n = np.array([layout.each_year(rows, numbers) for rows in layout.rows(numbers, "morph").values()])
    m = _natural_mortality(report, layout)
    selex = report.table("AGE_SELEX", "factor")
    catch_n, catch_weight = _catch(report, selex, layout)
    morphs = Morphs(
        n=n,
        f=_fishing_mortality(report, layout, catch=catch_n, n=n, m=m),
        m=m,
        stock_weight=_stock_weight(report, layout),
        fecundity=_fecundity(selex, layout),
        catch_n=catch_n,
        catch_weight=catch_weight,
        spawning_time=_spawning_time(report),
    )
    return morphs, layout


def _natural_mortality(report: Report, layout: Layout) -> Array:
    table = report.table("Natural_Mortality", "area|bio_pattern").where("beg/mid", "B")
    columns = ("morph",) if "morph" in table.columns else _TRAITS
    rows = layout.rows(table, *columns)
    by_morph = []
    for morph, traits in layout.morphs.items():
        key = tuple((traits | {"morph": morph})[column] for column in columns)
        by_morph.append(layout.carried_on(rows.get(key), table, f"M of morph {morph}"))
    return np.array(by_morph)


def _fishing_mortality(report: Report, layout: Layout, *, catch: Array, n: Array, m: Array) -> Array:
    table = report.optional_table("F_AT_AGE", "area")
    if table is None:
        return f_from_catch(catch, n, m)
    return np.array([np.sum(list(fleets.values()), axis=0) for fleets in layout.by_fleet(table).values()])


def _catch(report: Report, selex: Table, layout: Layout) -> tuple[Array, Array]:
    """The numbers of all fleets, and their mean weight."""
    weight_rows = layout.rows(selex.where("factor", "bodywt"), "morph", "fleet")
    numbers, weights = [], []
    for morph, fleets in layout.by_fleet(report.table("CATCH_AT_AGE", "area").where("type", "dead")).items():
        caught = np.array(list(fleets.values()))
        weight = [
            layout.carried_on(weight_rows.get((morph, fleet)), selex, f"bodywt of fleet {fleet}") for fleet in fleets
        ]
        numbers.append(caught.sum(axis=0))
        weights.append(mean_by_numbers(np.array(weight), caught))
    return np.array(numbers), np.array(weights)


def _stock_weight(report: Report, layout: Layout) -> Array:
    """A row of zeros is a year in which growth was not worked out again."""
    table = report.table("MEAN_BODY_WT(Begin)", "morph")
    rows = layout.rows(table, "morph")
    by_morph = []
    for morph in layout.morphs:
        filled = {year: values for year, values in rows.get((morph,), {}).items() if values.any()}
        by_morph.append(layout.carried_on(filled, table, f"weights of morph {morph}"))
    return np.array(by_morph)


def _fecundity(selex: Table, layout: Layout) -> Array:
    rows = layout.rows(selex.where("factor", "Fecund"), "morph")
    fecundity = np.zeros((len(layout.morphs), len(layout.years), len(layout.ages)))
    for place, (morph, traits) in enumerate(layout.morphs.items()):
        if traits["sex"] == _FEMALE:
            fecundity[place] = layout.carried_on(rows.get((morph,)), selex, f"Fecund of morph {morph}")
    # Age 0 comes from this year's spawning, whatever its row says.
    fecundity[..., 0] = 0
    return fecundity


def _spawning_time(report: Report) -> float:
    """As a fraction of the year. The oldest reports do not say, and the check of SSB then shows a later one."""
    month = report.stated("Spawn_month") or 1
    if not 1 <= month <= _MONTHS + 1:
        raise InputError(f"{report.path}: expected a Spawn_month from 1 to 13, found {month:g}.\nCheck the file.")
    return (month - 1) / _MONTHS
