"""The .rdat export: one named list for R's dget, in fish and tonnes, at full precision."""

import math
from collections.abc import Iterable, Mapping

from icestools.compat.agepro.contents import PERCENTS, THRESHOLDS, Case, Outcome
from icestools.formats.text.numbers import exact
from icestools.simulation.statistics import percentile_name

_ELEMENTS = {
    "recruitment": "recruits",
    "ssb": "ssb",
    "tsb": "jan1bio",
    "mean_biomass": "meanbio",
    "catch": "totalcatch",
    "landings": "landings",
    "discards": "discards",
    "f": "fmult",
}
_THRESHOLDS = dict(zip(("ssb", "jan1bio", "meanbio", "fmort"), THRESHOLDS, strict=True))
_PERCENTILES = {f"pct{percent}": percentile_name(percent) for percent in PERCENTS}
_STATISTICS = {"average": "mean", "sdev": "sd", **_PERCENTILES}
_HARVEST = ("FMult", "Landings", "TotalCatch")
_REBUILT = {"ssb": "spawning stock biomass", "tsb": "jan1 biomass", "mean_biomass": "mean biomass"}


def _value(value: str | float) -> str:
    if isinstance(value, str):
        # Escapes keep any title as text, in any locale, and never as code.
        text = value.replace("\\", "\\\\").replace("'", "\\'").encode("utf-8", "replace").decode()
        return "'" + "".join(char if " " <= char <= "~" else f"\\U{{{ord(char):x}}}" for char in text) + "'"
    return exact(value) if math.isfinite(value) else "NA_real_"


def _vector(values: Iterable[str | float]) -> str:
    return f"c({', '.join(map(_value, values))})"


def _list(**members: str | float) -> str:
    return "list(\n" + ",\n".join(f"    {name} = {_value(value)}" for name, value in members.items()) + ")"


def _frame(columns: Mapping[str, Iterable[str | float]], rows: Iterable[object]) -> str:
    members = ",\n".join(f"    {name} = {_vector(values)}" for name, values in columns.items())
    return f"structure(list(\n{members}),\nrow.names = {_vector(map(str, rows))},\nclass = 'data.frame')"


def _described(case: Case, outcome: Outcome) -> dict[str, str]:
    general = case.general
    asked = {
        "discards": general.discards,
        "refpoint": case.thresholds is not None,
        "rebuild": case.rebuild,
        "pstar": case.pstar,
    }
    return {
        "metadata": _list(
            model=f"AGEPRO Version 4.25 layout, written by {outcome.run_id}",
            descr=case.title,
            rundate=outcome.when,
            inputfile=str(case.path),
            bootfile=case.bootstrap_name,
        ),
        "genparms": _list(
            startyear=general.years[0],
            endyear=general.years[-1],
            nyears=len(general.years),
            minage=general.ages[0],
            maxage=general.ages[-1],
            nages=len(general.ages),
            nrecmodel=general.models,
            nfleet=general.fleets,
            nsims=general.simulations,
            nboot=case.bootstraps,
            nrealcomp=outcome.feasible if any(case.harvest.codes) else 0,
            nrealreq=case.count,
            randseed=general.seed,
        ),
        "runopt": _list(**{name: "Yes" if is_on else "No" for name, is_on in asked.items()}),
    }


def write_rdat(case: Case, outcome: Outcome) -> str:
    years, elements = case.general.years, _described(case, outcome)
    fleets = dict(zip(case.population.fleets, outcome.harvest.values.T, strict=True))
    elements["harvestscenario"] = _frame({"Type": [_HARVEST[code] for code in case.harvest.codes], **fleets}, years)
    for quantity, statistics in outcome.statistics.items():
        elements[_ELEMENTS[quantity]] = _frame({name: statistics[key] for name, key in _STATISTICS.items()}, years)
    for t, year in enumerate(years if outcome.numbers else ()):
        columns = {name: outcome.numbers[key][t] for name, key in _PERCENTILES.items()}
        elements[f"stock{year}"] = _frame(columns, (f"age{age}" for age in case.general.ages))
    if case.thresholds is not None:
        elements["threshold"] = _list(**{name: case.thresholds.get(key, 0) for name, key in _THRESHOLDS.items()})
        off = [math.nan] * len(years)
        elements["threshprob"] = _frame({name: outcome.above.get(key, off) for name, key in _THRESHOLDS.items()}, years)
    if goal := case.rebuild:
        f = math.nan if outcome.rebuild_f is None else outcome.rebuild_f
        kind = _REBUILT[goal.quantity]
        elements["rebuild"] = _list(year=goal.year, type=kind, value=goal.target, percent=goal.percent, frebuild=f)
    if pstar := case.pstar:
        count = len(pstar.levels)
        elements["pstarget"] = _list(year=pstar.year, overfish=pstar.overfishing, nlevel=count)
        elements["pstar"] = _frame({"pslevel": pstar.levels, "tac": outcome.pstar_catches}, range(1, count + 1))
    return "list(\n\n" + ",\n\n".join(f"{name} = {text}" for name, text in elements.items()) + "\n\n)\n"
