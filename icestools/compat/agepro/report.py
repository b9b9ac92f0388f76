"""The .out report, line for line in AGEPRO's layout, since users' scripts read it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from icestools.compat.agepro.contents import PERCENTS, Case, Outcome, Stamp
from icestools.core.arrays import Array
from icestools.core.statistics import percentile_name


@dataclass(frozen=True)
class _Titles:
    """What AGEPRO calls a quantity above its means, above its distribution, and in the PERC table."""

    means: str
    distribution: str
    row: str


_TITLES = {
    "recruitment": _Titles("Recruits", "Recruits", "Recruits"),
    "ssb": _Titles("Spawning Stock Biomass", "Spawning Stock Biomass", "Spawning Stock Biomass"),
    "tsb": _Titles("JAN-1 Stock Biomass", "JAN-1 Stock Biomass", "Jan-1 Stock Biomass"),
    "mean_biomass": _Titles("Mean Biomass", "Mean Biomass", "Mean Biomass"),
    "catch": _Titles("Combined Catch Biomass", "Combined Catch", "Combined Catch Biomass"),
    "landings": _Titles("Landings", "Landings", "Landings"),
    "discards": _Titles("Discards", "Discards", "Discards"),
    "f": _Titles("Total Fishing Mortality", "Total Fishing Mortality", "FMort"),
}
_HARVEST = ("F-Mult", "Landings", "Removals")
_PERCENT_HEADINGS = "".join(f"{percent}%".ljust(11) for percent in PERCENTS)[:-4]
_PERCENTILES = [percentile_name(percent) for percent in PERCENTS]


def write_report(case: Case, outcome: Outcome, stamp: Stamp) -> str:
    """The text of the file."""
    lines = [*_head(case, outcome, stamp), *_harvest(case, outcome), *_picked_models(case, outcome)]
    for quantity, statistics in outcome.statistics.items():
        lines += _means(case, quantity, statistics)
        lines += _distribution(case, quantity, statistics)
    for part in (_numbers, _thresholds, _requested_percentile, _pstar):
        lines += part(case, outcome)
    return "\n".join(lines) + "\n"


def _cells(values: Iterable[float]) -> str:
    return " ".join(f"{value:10.4f}" for value in values)


def _divisor(case: Case, quantity: str) -> float:
    if quantity == "f":
        return 1.0
    return case.scales.recruits if quantity == "recruitment" else case.scales.biomass


def _head(case: Case, outcome: Outcome, stamp: Stamp) -> Iterator[str]:
    general = case.general
    yield from (f"AGEPRO VERSION 4.25 layout, written by {stamp.run_id}", "", case.title, "")
    yield from (f"Date & Time of Run: {stamp.time}", "", f"Input File Name:    {case.path}", "")
    for label, count in (
        ("First Age Class:", general.ages[0]),
        ("Number of Age Classes:", len(general.ages)),
        ("Number of Years in Projection:", len(general.years)),
        ("Number of Fleets:", general.fleets),
        ("Number of Recruitment Models:", general.models),
        ("Number of Bootstraps:", case.bootstraps),
        ("Number of Simulations:", general.simulations),
    ):
        yield f"{label:<32}{count:10d}"
    yield from ("", f"Bootstrap File Name:            {case.bootstrap_name}")
    if any(case.harvest.is_quota):
        feasible = case.count - outcome.counts.infeasible
        yield from ("", f"Number of Feasible Solutions: {feasible:10d}  of {case.count:10d} Realizations")


def _harvest(case: Case, outcome: Outcome) -> Iterator[str]:
    fleets, harvest = case.general.fleets, outcome.listed_harvest
    names = "".join(f"Fleet-{number:<5}" for number in range(1, fleets + 1)) if fleets > 1 else " Value"
    yield from ("", "Input Harvest Scenario", "", f"Year  Type        {names}", "")
    for t, year in enumerate(case.general.years):
        decimals = 0 if harvest.is_quota[t] else 4
        values = "".join(f"{value:10.{decimals}f} " for value in harvest.values[t])
        yield f"{year}  {_HARVEST[harvest.codes[t]]:<9}{values}"


def _picked_models(case: Case, outcome: Outcome) -> Iterator[str]:
    if case.general.models == 1:
        return
    names = "".join(f"Selection-{number} " for number in range(1, case.general.models + 1))
    yield from ("", "Recruitment Selection Distribution", "", f"Year  {names}", "")
    for year, shares in zip(case.general.years, outcome.shares.picked, strict=True):
        yield f"{year}  {_cells(shares)} "


def _means(case: Case, quantity: str, statistics: Mapping[str, Array]) -> Iterator[str]:
    title, divisor = _TITLES[quantity].means, _divisor(case, quantity)
    if quantity == "recruitment":
        yield from ("", f"{title}  {divisor:10.10g}  Fish", "", "Year Class   Average        StdDev")
        width = 12
    else:
        unit = "" if quantity == "f" else f"  x {divisor:10.10g} MT"
        yield from ("", f"{title}{unit}", "", "Year       Average        StdDev")
        width = 10
    for year, mean, sd in zip(case.general.years, statistics["mean"], statistics["sd"], strict=True):
        yield f"{year}    {mean / divisor:{width}.4f}  {sd / divisor:12.4f}"


def _distribution(case: Case, quantity: str, statistics: Mapping[str, Array]) -> Iterator[str]:
    if quantity == "recruitment":
        heading, line_end = f"Year Class {_PERCENT_HEADINGS}", ""
    elif quantity == "ssb":  # AGEPRO sets this one a place to the right.
        heading, line_end = f"Year        {_PERCENT_HEADINGS[:-1]}", " "
    else:
        heading, line_end = f"Year       {_PERCENT_HEADINGS}", " "
    yield from ("", f"{_TITLES[quantity].distribution} Distribution", "", heading)
    divisor = _divisor(case, quantity)
    for t, year in enumerate(case.general.years):
        yield f"{year} {_cells(statistics[name][t] / divisor for name in _PERCENTILES)}{line_end}"


def _numbers(case: Case, outcome: Outcome) -> Iterator[str]:
    if not outcome.numbers:
        return
    ages, divisor = case.general.ages, case.scales.numbers
    yield from ("", f"JAN-1 Stock Numbers at Age  - {divisor:10.10g}  Fish")
    for t, year in enumerate(case.general.years):
        yield from ("", str(year), "", f"Age        {_PERCENT_HEADINGS}")
        for place, age in enumerate(ages):
            label = f"{age}+" if age == ages[-1] else str(age)
            yield f"{label:<4} {_cells(outcome.numbers[name][t, place] / divisor for name in _PERCENTILES)}"


def _thresholds(case: Case, outcome: Outcome) -> Iterator[str]:
    for quantity, threshold in (case.thresholds or {}).items():
        if quantity == "f":
            title, shown = _TITLES[quantity].means, f"{threshold:10.4f} "
        else:
            title, shown = _TITLES[quantity].row, f"{threshold / 1000:10.3f} (1000 MT)"
        yield from ("", f"Probability {title} Exceeds Threshold {shown}", "", "Year    Probability", "")
        for year, share in zip(case.general.years, outcome.shares.above[quantity], strict=True):
            yield f"{year}  {share:10.6f}"
        yield from ("", f"Probability Threshold Exceeded at Least Once = {outcome.shares.ever_above[quantity]:10.4f}")


def _requested_percentile(case: Case, outcome: Outcome) -> Iterator[str]:
    if case.percentile is None:
        return
    name = percentile_name(case.percentile)
    yield from ("", "", "Requested Percentile Report", "", f"Percentile = {case.percentile:8.2f} %", "")
    yield from (" " * 27 + "".join(f"{year:10d} " for year in case.general.years), "")
    for quantity, statistics in outcome.statistics.items():
        yield f"{_TITLES[quantity].row:<27}{_cells(statistics[name] / _divisor(case, quantity))} "
    if outcome.numbers:
        yield from ("", "Stock Numbers at Age")
        for age, values in zip(case.general.ages, outcome.numbers[name].T, strict=True):
            yield f"Age {age:<23}{_cells(values / case.scales.numbers)} "


def _pstar(case: Case, outcome: Outcome) -> Iterator[str]:
    if case.pstar is None:
        return
    yield from ("", "PStar Summary Report", "")
    yield f"Overfishing F = {case.pstar.overfishing_f:10.4f}   Target Year = {case.pstar.year}"
    yield from ("", "  PStar          TAC", "")
    for level in case.pstar.levels:
        yield f"{level:8.4f} {outcome.plan.pstar_quotas[level]:12.0f}"
