"""The entries of a model.cfg that say how each fleet observes the stock."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Biomass, Cell, ErrorCorrelation, FleetModel
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.defaults import observed_columns, own_columns
from icestools.core.arrays import Indices, Mask, span
from icestools.formats.sam_config import keys
from icestools.formats.sam_config.entries import Entries, Entry
from icestools.formats.sam_config.support import unknown_code

_CORRELATIONS = {'"ID"': "none", '"AR"': "by distance in age", '"US"': "unstructured"}
_BIOMASSES = {0: "SSB", 2: "fishable biomass", 5: "total biomass"}
_NO_SUCH_AGE = "at ages that the fleet does not have"


def read_fleets(entries: Entries, data: SamData, defaults: Sequence[FleetModel]) -> tuple[FleetModel, ...]:
    """The `defaults`, changed by the entries."""
    own = np.array([own_columns(fleet, data.ages) for fleet in data.fleets])
    is_survey = np.arange(len(own))[:, None] > 0
    has_ages = np.array([[fleet.ages is not None] for fleet in data.fleets])
    biomass = _biomass(entries.get("keyBiomassTreat"), data, [fleet.biomass for fleet in defaults])
    takes_power = np.array([[kind is not Biomass.TOTAL] for kind in biomass])
    correlations = _correlations(entries.get("obsCorStruct"), data)

    def keys_of(name: str, default: list[Indices], usable: Mask, unusable: str) -> Indices:
        if name not in entries:
            return np.array(default)
        return keys.used(entries[name], keys.by_fleet(entries[name], data), usable, unusable)

    q = keys_of("keyLogFpar", [each.q_keys for each in defaults], own & is_survey, f"for the catch or {_NO_SUCH_AGE}")
    power = keys_of(
        "keyQpow",
        [each.power_keys for each in defaults],
        own & is_survey & takes_power,
        f"for the catch, for total biomass or {_NO_SUCH_AGE}",
    )
    sd = keys_of("keyVarObs", [each.sd_keys for each in defaults], own, _NO_SUCH_AGE)
    link = keys_of(
        "predVarObsLink", [each.link_keys for each in defaults], own & has_ages, f"for biomass or {_NO_SUCH_AGE}"
    )
    if entry := entries.get("keyVarObs"):
        for row, fleet in enumerate(data.fleets):
            observed = observed_columns(fleet, data.ages)
            keys.require_keys(entry, sd[row], observed, data.ages, of=f"all that {fleet.name} observes", row=row)
    distances = _distances(entries, data, correlations)
    plus_groups = _plus_groups(entries.get("maxAgePlusGroup"), data, [fleet.plus_group for fleet in defaults])
    as_variances = _as_variances(entries.get("fixVarToWeight"), data)
    return tuple(
        replace(
            default,
            plus_group=plus_groups[row],
            q_keys=q[row],
            power_keys=power[row],
            sd_keys=sd[row],
            link_keys=link[row],
            correlation=correlations[row],
            distance_keys=distances[row],
            weights_are_variances=as_variances[row],
            biomass=biomass[row],
        )
        for row, default in enumerate(defaults)
    )


def read_extra_sd_keys(entry: Entry, data: SamData) -> dict[Cell, int]:
    """keyXtraSd, whose fleets count from 1."""
    rows = entry.matrix(4, "the fleet, year, age and key")
    cells: dict[Cell, int] = {}
    for row, (number, year, age, key) in enumerate(rows.tolist()):
        if not 1 <= number <= len(data.fleets):
            raise entry.error(f"one of the {keys.fleet_count_text(data)}", "The catch is fleet 1.", row=row)
        fleet = data.fleets[number - 1]
        if fleet.ages is None:
            raise entry.error("a fleet by age", f"{fleet.name} is a biomass index. Give it weights instead.", row=row)
        if year not in fleet.years or age not in fleet.ages:
            within = f"a year in {span(fleet.years)} and an age in {span(fleet.ages)}, as {fleet.name} has"
            raise entry.error(within, "Correct the line, or remove it.", row=row)
        cell = Cell(fleet=number - 1, year=year, age=age)
        if cell in cells:
            raise entry.error("each observation once", "Remove the line.", row=row)
        cells[cell] = key
    keys.used(entry, rows[:, 3])
    return {cell: key for cell, key in cells.items() if key != NO_KEY}


def _one_each(entry: Entry, data: SamData) -> list[int]:
    values: list[int] = entry.integers(len(data.fleets), _for_each(data)).tolist()
    return values


def _for_each(data: SamData) -> str:
    return f"a value for each of the {keys.fleet_count_text(data)}"


def _switches(entry: Entry, data: SamData) -> list[bool]:
    """One for each fleet, or a lone one."""
    values = [entry.integer()] if len(entry.words) == 1 else _one_each(entry, data)
    if set(values) - {0, 1}:
        raise entry.error("0 or 1", "Correct the entry.")
    return [value == 1 for value in values]


def _as_variances(entry: Entry | None, data: SamData) -> list[bool]:
    switches = _switches(entry, data) if entry else [False]
    return switches * len(data.fleets) if len(switches) == 1 else switches


def _plus_groups(entry: Entry | None, data: SamData, defaults: list[bool]) -> list[bool]:
    if entry is None:
        return defaults
    given = _switches(entry, data)
    flags = given + defaults[len(given) :]
    for fleet, flag in zip(data.fleets[1:], flags[1:], strict=True):
        if fleet.ages is not None and fleet.ages[-1] == data.ages[-1] and flag != flags[0]:
            raise entry.error(
                f"the same value for the catch and for {fleet.name}, which reaches the last age",
                "Give a value for each fleet, or leave that age out of the survey.",
            )
    return flags


def _biomass(entry: Entry | None, data: SamData, defaults: list[Biomass | None]) -> list[Biomass | None]:
    if entry is None:
        return defaults
    kinds: list[Biomass | None] = []
    for fleet, value in zip(data.fleets, _one_each(entry, data), strict=True):
        if fleet.ages is not None and value != NO_KEY:
            raise entry.error(f"-1 for {fleet.name}, which is by age", "A biomass index has the ages -1 -1.")
        if fleet.ages is None and value not in _BIOMASSES:
            raise unknown_code(entry, _BIOMASSES)
        kinds.append(Biomass(value) if fleet.ages is None else None)
    return kinds


def _correlations(entry: Entry | None, data: SamData) -> list[ErrorCorrelation]:
    if entry is None:
        return [ErrorCorrelation.NONE] * len(data.fleets)
    if set(entry.words) - set(ErrorCorrelation):
        raise unknown_code(entry, _CORRELATIONS)
    if len(entry.words) != len(data.fleets):
        raise entry.error(_for_each(data), "Correct the entry.")
    return [ErrorCorrelation(word) for word in entry.words]


def _distances(entries: Entries, data: SamData, correlations: list[ErrorCorrelation]) -> Indices:
    """keyCorObs. A fleet whose errors go by distance needs a key for each gap between the ages that it observes."""
    usable = np.zeros((len(data.fleets), len(data.ages) - 1), dtype=bool)
    needed = usable.copy()
    for row, fleet in enumerate(data.fleets):
        if correlations[row] is ErrorCorrelation.BY_DISTANCE:
            own, observed = own_columns(fleet, data.ages), np.flatnonzero(observed_columns(fleet, data.ages))
            usable[row] = own[:-1] & own[1:]
            needed[row, observed.min(initial=len(own)) : observed.max(initial=0)] = True
    entry = entries.get("keyCorObs")
    if entry is None:
        if needed.any():
            raise entries["obsCorStruct"].error('keyCorObs beside "AR"', "Add that entry.", found="none")
        return np.full(usable.shape, NO_KEY, dtype=np.intp)
    unusable = 'for a fleet that is not "AR" in obsCorStruct, or outside its ages'
    distances = keys.used(entry, keys.by_fleet(entry, data, gaps=True), usable, unusable)
    for row, fleet in enumerate(data.fleets):
        gaps = f'the gap after each age of {fleet.name}, which is "AR"'
        keys.require_keys(entry, distances[row], needed[row], data.ages[:-1], of=gaps, row=row)
    return distances
