"""The .out report, line for line in AGEPRO's layout, since users' scripts read it."""

from collections.abc import Iterable, Iterator

from icestools.compat.agepro.contents import PERCENTS, Case, Outcome
from icestools.simulation.statistics import percentile_name

# The titles of a quantity's means, of its distribution, and of its row in the PERC table.
_TITLES = {
    "recruitment": ("Recruits",) * 3,
    "ssb": ("Spawning Stock Biomass",) * 3,
    "tsb": ("JAN-1 Stock Biomass", "JAN-1 Stock Biomass", "Jan-1 Stock Biomass"),
    "mean_biomass": ("Mean Biomass",) * 3,
    "catch": ("Combined Catch Biomass", "Combined Catch", "Combined Catch Biomass"),
    "landings": ("Landings",) * 3,
    "discards": ("Discards",) * 3,
    "f": ("Total Fishing Mortality", "Total Fishing Mortality", "FMort"),
}
_HARVEST = ("F-Mult", "Landings", "Removals")
_PERCENTS = "".join(f"{f'{percent}%':<11}" for percent in PERCENTS)[:-4]
_NAMES = [percentile_name(percent) for percent in PERCENTS]


def write_report(case: Case, outcome: Outcome) -> str:
    parts = (_head, _harvest, _picked, _quantities, _numbers, _thresholds, _percentile, _pstar)
    return "\n".join(line for part in parts for line in part(case, outcome)) + "\n"


def _cells(values: Iterable[float]) -> str:
    return " ".join(f"{value:10.4f}" for value in values)


def _divisor(case: Case, quantity: str) -> float:
    return {"recruitment": case.scales[1], "f": 1.0}.get(quantity, case.scales[0])


def _head(case: Case, outcome: Outcome) -> Iterator[str]:
    general = case.general
    yield from (f"AGEPRO VERSION 4.25 layout, written by {outcome.run_id}", "", case.title, "")
    yield from (f"Date & Time of Run: {outcome.when}", "", f"Input File Name:    {case.path}", "")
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
    if any(case.harvest.codes):
        yield from ("", f"Number of Feasible Solutions: {outcome.feasible:10d}  of {case.count:10d} Realizations")


def _harvest(case: Case, outcome: Outcome) -> Iterator[str]:
    fleets = case.general.fleets
    names = "".join(f"Fleet-{number:<5}" for number in range(1, fleets + 1)) if fleets > 1 else " Value"
    yield from ("", "Input Harvest Scenario", "", f"Year  Type        {names}", "")
    for year, code, values in zip(case.general.years, outcome.harvest.codes, outcome.harvest.values, strict=True):
        yield f"{year}  {_HARVEST[code]:<9}" + "".join(f"{value:10.{0 if code else 4}f} " for value in values)


def _picked(case: Case, outcome: Outcome) -> Iterator[str]:
    if case.general.models > 1:
        names = "".join(f"Selection-{number} " for number in range(1, case.general.models + 1))
        yield from ("", "Recruitment Selection Distribution", "", f"Year  {names}", "")
        for year, shares in zip(case.general.years, outcome.picked, strict=True):
            yield f"{year}  {_cells(shares)} "


def _quantities(case: Case, outcome: Outcome) -> Iterator[str]:
    for quantity, statistics in outcome.statistics.items():
        title, distribution, _ = _TITLES[quantity]
        divisor, is_recruits = _divisor(case, quantity), quantity == "recruitment"
        unit = f"  {divisor:10.10g}  Fish" if is_recruits else "" if quantity == "f" else f"  x {divisor:10.10g} MT"
        first = "Year Class" if is_recruits else "Year"
        yield from ("", title + unit, "")
        yield f"{first:<{13 if is_recruits else 11}}Average        StdDev"
        for year, mean, sd in zip(case.general.years, statistics["mean"], statistics["sd"], strict=True):
            yield f"{year}    {mean / divisor:{12 if is_recruits else 10}.4f}  {sd / divisor:12.4f}"
        yield from ("", f"{distribution} Distribution", "")
        yield f"{first:<12}{_PERCENTS[:-1]}" if quantity == "ssb" else f"{first:<11}{_PERCENTS}"
        for t, year in enumerate(case.general.years):
            yield f"{year} {_cells(statistics[name][t] / divisor for name in _NAMES)}{'' if is_recruits else ' '}"


def _numbers(case: Case, outcome: Outcome) -> Iterator[str]:
    if not outcome.numbers:
        return
    ages, divisor = case.general.ages, case.scales[2]
    yield from ("", f"JAN-1 Stock Numbers at Age  - {divisor:10.10g}  Fish")
    for t, year in enumerate(case.general.years):
        yield from ("", str(year), "", f"Age        {_PERCENTS}")
        for place, age in enumerate(ages):
            label = f"{age}{'+' * (age == ages[-1])}"
            yield f"{label:<4} {_cells(outcome.numbers[name][t, place] / divisor for name in _NAMES)}"


def _thresholds(case: Case, outcome: Outcome) -> Iterator[str]:
    for quantity, threshold in (case.thresholds or {}).items():
        title = _TITLES[quantity][0 if quantity == "f" else 2]
        shown = f"{threshold:10.4f} " if quantity == "f" else f"{threshold / 1000:10.3f} (1000 MT)"
        yield from ("", f"Probability {title} Exceeds Threshold {shown}", "", "Year    Probability", "")
        for year, share in zip(case.general.years, outcome.above[quantity], strict=True):
            yield f"{year}  {share:10.6f}"
        yield from ("", f"Probability Threshold Exceeded at Least Once = {outcome.ever_above[quantity]:10.4f}")


def _percentile(case: Case, outcome: Outcome) -> Iterator[str]:
    if case.percentile is None:
        return
    name = percentile_name(case.percentile)
    yield from ("", "", "Requested Percentile Report", "", f"Percentile = {case.percentile:8.2f} %", "")
    yield from (" " * 27 + "".join(f"{year:10d} " for year in case.general.years), "")
    for quantity, statistics in outcome.statistics.items():
        yield f"{_TITLES[quantity][2]:<27}{_cells(statistics[name] / _divisor(case, quantity))} "
    if outcome.numbers:
        yield from ("", "Stock Numbers at Age")
        for age, values in zip(case.general.ages, outcome.numbers[name].T, strict=True):
            yield f"Age {age:<23}{_cells(values / case.scales[2])} "


def _pstar(case: Case, outcome: Outcome) -> Iterator[str]:
    if pstar := case.pstar:
        yield from ("", "PStar Summary Report", "")
        yield f"Overfishing F = {pstar.overfishing:10.4f}   Target Year = {pstar.year}"
        yield from ("", "  PStar          TAC", "")
        for level, catch in zip(pstar.levels, outcome.pstar_catches, strict=True):
            yield f"{level:8.4f} {catch:12.0f}"
