"""The fleets and parameters of a SAM model, as its tables name them."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Configuration, ErrorCorrelation, FleetModel
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.sam.meanings import kind_and_key, meaning, natural_value
from icestools.commands.sam.description import ObservedFleet, ParameterFacts
from icestools.core.arrays import Indices, span
from icestools.core.stock import Role
from icestools.runs.figures import Figures
from icestools.wording import plural

# The attribute of a FleetModel that holds the keys, by kind of parameter.
_FLEET_KEYS = {"logFpar": "q_keys", "logQpow": "power_keys", "logSdLogObs": "sd_keys", "predVarObs": "link_keys"}
_FIELD_MEANS = {"meanLogSW": Role.STOCK_WT, "meanLogCW": Role.CATCH_WT, "meanLogitMO": Role.MATURITY}
_FIELD_SDS = {"logSdLogSW": Role.STOCK_WT, "logSdLogCW": Role.CATCH_WT}
_FIELD_LINKS = ("years of one age", "years of one cohort", "years of the last age")


def observed_fleets(model: Configuration, data: SamData) -> list[ObservedFleet]:
    return [
        ObservedFleet(name=fleet.name, years=fleet.years, ages=fleet.ages, plus_group=own.plus_group)
        for fleet, own in zip(data.fleets, model.fleets, strict=True)
    ]


def parameter_facts(
    model: Configuration, data: SamData, names: Iterable[str], at_bound: Collection[str]
) -> list[ParameterFacts]:
    return [
        ParameterFacts(
            name=name, meaning=_meaning(name, model), scope=_scope(name, model, data), at_bound=name in at_bound
        )
        for name in names
    ]


def add_natural_scale(figures: Figures, estimates: Mapping[str, float], errors: Mapping[str, float]) -> None:
    """Add each parameter on its natural scale, with limits if it is among the standard `errors`."""
    for name, estimate in estimates.items():
        natural = natural_value(name, estimate, errors.get(name, math.nan))
        figures.add("parameter", natural, name=name, statistic=("natural", "low", "high"))


def _meaning(name: str, model: Configuration) -> str:
    kind, key = kind_and_key(name)
    if kind == "logSdLogObs":
        linked = {bool(link != NO_KEY) for fleet in model.fleets for link in fleet.link_keys[fleet.sd_keys == key]}
        if linked == {True}:
            return "Factor of the variance that follows the mean"
        if True in linked:
            return f"{meaning(name)}; factor of the variance where that follows the mean"
    return meaning(name)


def _scope(name: str, model: Configuration, data: SamData) -> str:
    """The fleets, ages or years to which a parameter applies; nothing if that is all of them."""
    kind, key = kind_and_key(name)
    if kind in _FLEET_KEYS:
        keys = [_keys_in_use(kind, own, fleet) for own, fleet in zip(model.fleets, data.fleets, strict=True)]
        return _fleets_with(key, keys, model.ages, data.fleets)
    if kind in _FIELD_MEANS:
        return _ages(_ages_with(key, model.fields[_FIELD_MEANS[kind]].mean_keys, model.ages))
    if kind in _FIELD_SDS and (sd_keys := model.fields[_FIELD_SDS[kind]].sd_keys) is not None:
        return _ages(_ages_with(key, sd_keys, model.ages))
    if kind.startswith("logPhi"):
        return _FIELD_LINKS[key]
    match kind:
        case "logSdLogFsta":
            return _ages(_ages_of_f_sd(key, model))
        case "logSdLogN":
            return _ages(_ages_with(key, model.n_sd_keys, model.ages))
        case "transfIRARdist":
            return _neighbours_with(key, model, data.fleets)
        case "sigmaObsParUS":
            return _pairs_of_ages(model, data.fleets)[key]
        case "rec_pars":
            breaks = model.recruitment_breaks or ()
            return span(year for year in data.years if sum(each < year for each in breaks) == key)
        case "logScale":
            scaled = {year: _ages_with(key, keys, model.ages) for year, keys in model.scale_keys.items()}
            return _cells([(year, age) for year, ages in scaled.items() for age in ages])
        case "logXtraSd":
            return _cells_with_extra_sd(key, model, data.fleets)
    return ""


def _keys_in_use(kind: str, model: FleetModel, fleet: Observations) -> Indices:
    """A fleet all of whose variances are given has no use for the key of its s.d."""
    keys: Indices = getattr(model, _FLEET_KEYS[kind])
    variances = fleet.weights if model.weights_are_variances else None
    if kind == "logSdLogObs" and variances is not None and np.isfinite(variances[np.isfinite(fleet.values)]).all():
        return np.full_like(keys, NO_KEY)
    return keys


def _ages(ages: Collection[int]) -> str:
    return f"{plural('age', len(ages))} {span(ages)}" if ages else ""


def _cells(cells: Sequence[tuple[int, int]]) -> str:
    return f"{span(year for year, _ in cells)}, {_ages({age for _, age in cells})}" if cells else ""


def _ages_with(key: int, keys: Indices, ages: range) -> list[int]:
    return [age for age, own in zip(ages, keys.tolist(), strict=False) if own == key]


def _ages_of_f_sd(key: int, model: Configuration) -> list[int]:
    """An F state takes the key of its youngest age."""
    states = model.f_states.tolist()
    return [
        age
        for age, state in zip(model.ages, states, strict=True)
        if state != NO_KEY and model.f_sd_keys[states.index(state)] == key
    ]


def _fleets_with(key: int, keys: Sequence[Indices], ages: range, fleets: Sequence[Observations]) -> str:
    parts = []
    for fleet, own_keys in zip(fleets, keys, strict=True):
        if fleet.ages is None:
            if own_keys[0] == key:
                parts.append(fleet.name)
        elif own_ages := [age for age in _ages_with(key, own_keys, ages) if age in fleet.ages]:
            parts.append(f"{fleet.name}, {_ages(own_ages)}")
    return "; ".join(parts)


def _neighbours_with(key: int, model: Configuration, fleets: Sequence[Observations]) -> str:
    parts = []
    for fleet, own in zip(fleets, model.fleets, strict=True):
        if fleet.ages is None or own.correlation is not ErrorCorrelation.BY_DISTANCE:
            continue
        if younger := [age for age in _ages_with(key, own.distance_keys, model.ages) if age in fleet.ages[:-1]]:
            parts.append(f"{fleet.name}, {_ages({*younger, *(age + 1 for age in younger)})}")
    return "; ".join(parts)


def _pairs_of_ages(model: Configuration, fleets: Sequence[Observations]) -> list[str]:
    """The terms below the diagonal of each unstructured correlation matrix, row by row."""
    return [
        f"{fleet.name}, ages {younger} and {older}"
        for fleet, own in zip(fleets, model.fleets, strict=True)
        if fleet.ages is not None and own.correlation is ErrorCorrelation.UNSTRUCTURED
        for older in fleet.ages
        for younger in range(fleet.ages.start, older)
    ]


def _cells_with_extra_sd(key: int, model: Configuration, fleets: Sequence[Observations]) -> str:
    by_fleet: dict[str, list[tuple[int, int]]] = {}
    for cell, own in model.extra_sd_keys.items():
        if own == key:
            by_fleet.setdefault(fleets[cell.fleet].name, []).append((cell.year, cell.age))
    return "; ".join(f"{name}, {_cells(cells)}" for name, cells in by_fleet.items())
