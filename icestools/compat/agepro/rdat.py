"""The .rdat export: one named list for R's dget, in fish and tonnes, at full precision."""

import math
from collections.abc import Iterable, Mapping

from icestools.compat.agepro.contents import PERCENTS, THRESHOLDS, Case, Outcome, Stamp
from icestools.core.statistics import percentile_name
from icestools.formats.text.numbers import exact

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


def _about_the_run(case: Case, outcome: Outcome, stamp: Stamp) -> dict[str, str]:
    general = case.general
    asked = {
        "discards": general.discards,
        "refpoint": case.thresholds is not None,
        "rebuild": case.rebuild is not None,
        "pstar": case.pstar is not None,
    }
    return {
        "metadata": _list(
            model=f"AGEPRO Version 4.25 layout, written by {stamp.run_id}",
            descr=case.title,
            rundate=stamp.time,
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
            nrealcomp=case.count - outcome.counts.infeasible if any(case.harvest.is_quota) else 0,
            nrealreq=case.count,
            randseed=general.seed,
        ),
        "runopt": _list(**{name: "Yes" if is_on else "No" for name, is_on in asked.items()}),
    }


def _thresholds(case: Case, outcome: Outcome) -> dict[str, str]:
    if case.thresholds is None:
        return {}
    years = case.general.years
    switched_off = [math.nan] * len(years)
    shares = {name: outcome.shares.above.get(key, switched_off) for name, key in _THRESHOLDS.items()}
    return {
        "threshold": _list(**{name: case.thresholds.get(key, 0) for name, key in _THRESHOLDS.items()}),
        "threshprob": _frame(shares, years),
    }


def _search(case: Case, outcome: Outcome) -> dict[str, str]:
    if case.rebuild:
        goal, f = case.rebuild, outcome.plan.rebuild_f
        rebuild = _list(
            year=goal.year,
            type=_REBUILT[goal.quantity],
            value=goal.target,
            percent=goal.percent,
            frebuild=math.nan if f is None else f,
        )
        return {"rebuild": rebuild}
    if case.pstar:
        levels = case.pstar.levels
        quotas = [outcome.plan.pstar_quotas[level] for level in levels]
        return {
            "pstarget": _list(year=case.pstar.year, overfish=case.pstar.overfishing_f, nlevel=len(levels)),
            "pstar": _frame({"pslevel": levels, "tac": quotas}, range(1, len(levels) + 1)),
        }
    return {}


def write_rdat(case: Case, outcome: Outcome, stamp: Stamp) -> str:
    """The text of the file."""
    years = case.general.years
    elements = _about_the_run(case, outcome, stamp)
    fleets = dict(zip(case.population.fleets, outcome.listed_harvest.values.T, strict=True))
    elements["harvestscenario"] = _frame({"Type": [_HARVEST[code] for code in case.harvest.codes], **fleets}, years)
    for quantity, statistics in outcome.statistics.items():
        elements[_ELEMENTS[quantity]] = _frame({name: statistics[key] for name, key in _STATISTICS.items()}, years)
    if outcome.numbers:
        for t, year in enumerate(years):
            columns = {name: outcome.numbers[key][t] for name, key in _PERCENTILES.items()}
            elements[f"stock{year}"] = _frame(columns, [f"age{age}" for age in case.general.ages])
    elements |= _thresholds(case, outcome)
    elements |= _search(case, outcome)
    return "list(\n\n" + ",\n\n".join(f"{name} = {text}" for name, text in elements.items()) + "\n\n)\n"
