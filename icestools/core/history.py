"""The past of a stock as yearly totals, and its stock-recruit pairs."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, overlap
from icestools.core.catches import fleets_of, sum_of_products
from icestools.core.stock import AgeTable, Role, Summary, SummaryColumn
from icestools.errors import warn

# Longest wording first: "'000 t" must not be read as plain tonnes.
_UNIT_WORDS = (
    (r"billion|10\^9|\*\*9|1e\+?0?9", 1e9),
    (r"million|10\^6|\*\*6|1e\+?0?6", 1e6),
    (r"thousand|(?<![\d,])'?000|\b1000\b|10\^3|\*\*3|\bkt\b|kiloton", 1e3),
    (r"\btonnes?\b|\btons?\b|\(t\)", 1.0),
)
_TONNES_LABELS = {
    "ssb": "SSB",
    "tsb": "TSB",
    "catch": "Catch, total",
    "landings": "Catch, landed",
    "discards": "Catch, discarded",
}
_THOUSAND = 1000
_OF_SSB = (Role.M, Role.STOCK_WT, Role.MATURITY, Role.PF, Role.PM)


@dataclass(frozen=True, eq=False)
class Pairs:
    """SSB (tonnes) in each spawning year and the recruits (thousands) that it produced."""

    source: str
    years: tuple[int, ...]
    ssb: Array
    recruits: Array

    def without(self, year_classes: Collection[int]) -> "Pairs":
        """The pairs of the other spawning years."""
        kept = [place for place, year in enumerate(self.years) if year not in year_classes]
        years = tuple(self.years[place] for place in kept)
        return Pairs(source=self.source, years=years, ssb=self.ssb[kept], recruits=self.recruits[kept])


@dataclass(frozen=True, eq=False, kw_only=True)
class Limits:
    """The 95% interval of a series, in its years and its unit; NaN in a year that has none."""

    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class History:
    """Series by year under the keys of `Summary`: recruits in thousands, biomass and catch in tonnes."""

    source: str
    years: range
    recruit_age: int
    fbar_ages: range | None
    series: Mapping[str, Array]
    intervals: Mapping[str, Limits] = field(default_factory=dict)
    intervals_are_lower_bound: bool = False

    def recruits_before(self, year: int) -> list[float]:
        """In thousands, from the first year up to the one before `year`."""
        recruits: list[float] = self.series["recruitment"][: max(year - self.years.start, 0)].tolist()
        return recruits

    def pairs(self, lag: int | None = None) -> Pairs:
        """Pair each SSB with the recruits `lag` years later (default: the recruitment age)."""
        lag = self.recruit_age if lag is None else lag
        count = max(len(self.years) - lag, 0)
        ssb, recruits = self.series["ssb"][:count], self.series["recruitment"][lag:]
        known = (ssb > 0) & (recruits > 0)
        years = tuple(int(year) for year in np.array(self.years)[:count][known])
        return Pairs(source=self.source, years=years, ssb=ssb[known], recruits=recruits[known])


def labelled_scale(column: SummaryColumn) -> float | None:
    """The unit that a column's label names, in fish or tonnes."""
    for words, scale in _UNIT_WORDS:
        if re.search(words, column.label.lower()):
            return scale
    return None


def unit_of(summary: Summary, key: str) -> float:
    """Fish or tonnes per unit of a column. Stated scales are often wrong, so a label overrules them."""
    column = summary.columns[key]
    named = labelled_scale(column)
    if named is not None and named != column.scale:
        warn(
            f"{summary.source}: the label {column.label!r} means a scale of {named:.0f}, but the file "
            f"states {column.scale:.0f}. The label is followed."
        )
    return named or column.scale


def from_summary(summary: Summary) -> History:
    """The columns in thousands and tonnes. Those of catch and biomass that hold only zeros are left out."""
    series = {}
    for key, column in summary.columns.items():
        is_mean_f = column.ages is not None
        if is_mean_f:
            series[key] = column.values
        elif key == "recruitment":
            series[key] = column.values * unit_of(summary, key) / _THOUSAND
        elif key == "ssb" or np.nansum(column.values):
            series[key] = column.values * unit_of(summary, key)
    return History(
        source=summary.source,
        years=summary.years,
        recruit_age=summary.recruit_age,
        fbar_ages=summary.columns["f"].ages,
        series=series,
    )


def as_summary(past: History, title: str) -> Summary:
    """The reverse of `from_summary`. Without discards, the catch is all for human consumption."""
    series = dict(past.series)
    if "catch" in series:
        series.setdefault("landings", series["catch"])
    columns = {
        key: SummaryColumn(f"{label} (tonnes)", series[key]) for key, label in _TONNES_LABELS.items() if key in series
    }
    recruits_label = f"Recruits, age {past.recruit_age} (thousands)"
    columns["recruitment"] = SummaryColumn(recruits_label, series["recruitment"], scale=_THOUSAND)
    columns["f"] = SummaryColumn("Mean F, total", series["f"], ages=past.fbar_ages)
    return Summary(source=past.source, title=title, years=past.years, recruit_age=past.recruit_age, columns=columns)


def from_assessment(aligned: Aligned, fbar_ages: range | None) -> History:
    """Totals from N, F and the biology, over the years that have both N and F.

    SSB is at spawning time and total biomass on 1 January, by the equations of `dynamics`. There is an Fbar only
    if the stock has all of `fbar_ages`.
    """
    stock = aligned.stock
    years = overlap(stock.need(Role.N).years, stock.need(Role.F).years)
    n, f, weight = (aligned.values(role, years).T for role in (Role.N, Role.F, Role.STOCK_WT))
    ssb = _ssb(n, f, *(aligned.values(role, years).T for role in _OF_SSB))
    series = {
        "recruitment": n[0],
        "ssb": ssb,
        "tsb": dynamics.biomass(n, weight),
        **_catch_series(aligned, years),
    }
    if fbar_ages is not None and covers(aligned.ages, fbar_ages):
        series["f"] = dynamics.mean_f(f, aligned.ages, fbar_ages)
    source = f"{stock.need(Role.N).source}, {stock.need(Role.F).source} and the other files of the stock"
    return History(source=source, years=years, recruit_age=aligned.ages.start, fbar_ages=fbar_ages, series=series)


def ssb_of_replicates(aligned: Aligned, years: range, *, n: Array, f: Array) -> Array:
    """SSB at spawning (tonnes) by (year, replicate), from the stock's biology and N and F by (year, age, replicate)."""
    biology = (aligned.values(role, years).T[..., None] for role in _OF_SSB)
    return _ssb(n.swapaxes(0, 1), f.swapaxes(0, 1), *biology)


def _ssb(n: Array, f: Array, m: Array, weight: Array, maturity: Array, pf: Array, pm: Array) -> Array:
    def of_spawners(table: Array) -> Array:
        """An age with no mature fish adds nothing, even if its other values are unknown."""
        return np.where(maturity == 0, 0.0, table)

    return dynamics.ssb_at_spawning(
        of_spawners(n),
        of_spawners(weight),
        maturity,
        f=of_spawners(f),
        m=of_spawners(m),
        pf=of_spawners(pf),
        pm=of_spawners(pm),
    )


def _catch_series(aligned: Aligned, years: range) -> dict[str, Array]:
    """Landings and discards as sums of products; the reported total where there are no discards."""
    fleets = fleets_of(aligned.stock)

    def weighed(parts: list[tuple[AgeTable | None, AgeTable | None]]) -> list[Array]:
        return [sum_of_products(n, weight, years) for n, weight in parts if n and weight]

    landings = weighed([(fleet.landings_n, fleet.landings_wt) for fleet in fleets])
    discards = weighed([(fleet.discards_n, fleet.discards_wt or fleet.landings_wt) for fleet in fleets])
    if discards and landings:
        landed, discarded = np.sum(landings, axis=0), np.sum(discards, axis=0)
        return {"catch": landed + discarded, "landings": landed, "discards": discarded}
    reported = aligned.stock.tables.get(Role.CATCH) or aligned.stock.tables.get(Role.LANDINGS)
    if reported:
        return {"catch": reported.at(years)[:, 0]}
    return {"catch": np.sum(landings, axis=0)} if landings else {}
