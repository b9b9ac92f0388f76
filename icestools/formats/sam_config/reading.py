"""A model.cfg as the configuration for some data."""

from dataclasses import replace

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Biomass, Configuration, FCorrelation, FieldModel
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.defaults import default_configuration, own_columns
from icestools.assessment.sam.preparation import data_for
from icestools.core import limits
from icestools.core.arrays import Indices, covers, inclusive, span
from icestools.core.stock import Role
from icestools.errors import InputError
from icestools.formats.sam_config import keys
from icestools.formats.sam_config.entries import Entries, read_entries, warn_of_values_beside_names
from icestools.formats.sam_config.fleets import read_extra_sd_keys, read_fleets
from icestools.formats.sam_config.support import check_support, code
from icestools.formats.text.file import TextFile

# By table: the entries of its switch, of the keys of its mean, and of those of its observations' s.d.
FIELD_ENTRIES = {
    Role.STOCK_WT: ("stockWeightModel", "keyStockWeightMean", "keyStockWeightObsVar"),
    Role.CATCH_WT: ("catchWeightModel", "keyCatchWeightMean", "keyCatchWeightObsVar"),
    Role.MATURITY: ("matureModel", "keyMatureMean", None),
}
RANDOM_WALK, CONSTANT_RECRUITMENT = 0, 3
_RECRUITMENT = {RANDOM_WALK: "a random walk", CONSTANT_RECRUITMENT: "constant between breaks"}
_F_CORRELATIONS = {0: "none", 1: "the same for all ages", 2: "falling with distance"}
_FIELD_CODES = {0: "known", 1: "a process", 2: "a process with a link at the last age"}
_TABLES_OF_BIOMASS = {
    Biomass.SPAWNING: (Role.STOCK_WT, Role.MATURITY),
    Biomass.FISHABLE: (Role.CATCH_WT,),
    Biomass.TOTAL: (Role.STOCK_WT,),
}


def read_configuration(file: TextFile, data: SamData, fbar_ages: range | None = None) -> Configuration:
    """The model that the file gives for these data. An entry that is absent or empty takes SAM's default.

    `fbar_ages`, which must be among those of the data, take the place of the file's fbarRange.
    """
    every_entry = read_entries(file)
    check_support(every_entry)
    warn_of_values_beside_names(every_entry)
    entries = {name: entry for name, entry in every_entry.items() if entry.rows}
    _check_ages(entries, data)
    fbar_ages = fbar_ages or _fbar_ages(entries)
    if fbar_ages is None:
        raise InputError(f"{file.path}: expected the entry fbarRange, found none.\nAdd it, or give --fbar, like 3-6.")
    if not covers(data.ages, fbar_ages):
        raise entries["fbarRange"].error(f"ages within {span(data.ages)}", "Correct them.")
    model = default_configuration(data, fbar_ages)
    model = _with_processes(model, entries, data)
    data = data_for(model, data)
    model = replace(
        model,
        fleets=read_fleets(entries, data, model.fleets),
        recruitment_breaks=_recruitment_breaks(entries, data),
        scale_keys=_scale_keys(entries, data),
        extra_sd_keys=read_extra_sd_keys(entries["keyXtraSd"], data) if "keyXtraSd" in entries else {},
        fields={role: field for role in FIELD_ENTRIES if (field := _field(entries, role, data.ages))},
    )
    _check_biomass_indices(model, entries, data)
    return model


def _check_ages(entries: Entries, data: SamData) -> None:
    for name, age, setting in (("minAge", data.ages[0], "first_age"), ("maxAge", data.ages[-1], "last_age")):
        if name in entries and entries[name].integer() != age:
            raise entries[name].error(
                f"{age}, since the catch and the surveys have the ages {span(data.ages)}",
                f"Correct it, or cut the data with the setting {setting}.",
            )


def stated_fbar(file: TextFile) -> range | None:
    """The ages of the file's fbarRange, if it has one."""
    return _fbar_ages(read_entries(file))


def _fbar_ages(entries: Entries) -> range | None:
    entry = entries.get("fbarRange")
    if entry is None or not entry.rows:
        return None
    ages = inclusive(*entry.integers(2, "the first and the last age of Fbar").tolist())
    if not ages or not covers(inclusive(0, limits.AGES), ages):
        raise entry.error("a first and a later last age", "Correct them.")
    return ages


def _with_processes(model: Configuration, entries: Entries, data: SamData) -> Configuration:
    """With the entries for F and N."""
    ages = data.ages
    if entry := entries.get("keyLogFsta"):
        model = replace(model, f_states=keys.used(entry, keys.catch_row(entry, data)))
        if (model.f_states == NO_KEY).all():
            raise entry.error("an F state for at least one age", "Number the states from 0.", row=0)
    if entry := entries.get("corFlag"):
        model = replace(model, f_correlation=FCorrelation(code(entry, _F_CORRELATIONS)))
    states = model.f_states.tolist()
    youngest = np.array([state != NO_KEY and states.index(state) == place for place, state in enumerate(states)])
    if entry := entries.get("keyVarF"):
        given = keys.catch_row(entry, data)
        keys.used(entry, given, youngest, "at ages that are not the youngest of an F state")
        keys.require_keys(entry, given, youngest, ages, of="the youngest age of each F state")
        model = replace(model, f_sd_keys=given)
    else:
        model = replace(model, f_sd_keys=np.where(youngest, 0, model.f_sd_keys))
    if "keyVarLogN" in entries:
        model = replace(model, n_sd_keys=_keys_for_all_ages(entries, "keyVarLogN", ages))
    return model


def _keys_for_all_ages(entries: Entries, name: str, ages: range) -> Indices:
    entry = entries[name]
    given = keys.used(entry, keys.by_age(entry, ages))
    keys.require_keys(entry, given, np.ones(len(ages), dtype=bool), ages, of="every age")
    return given


def _recruitment_breaks(entries: Entries, data: SamData) -> tuple[int, ...] | None:
    switch, entry = entries.get("stockRecruitmentModelCode"), entries.get("constRecBreaks")
    if switch is None or code(switch, _RECRUITMENT) == RANDOM_WALK:
        if entry:
            entry.line.warn(
                "constRecBreaks has no effect, since recruits follow a random walk. "
                f"Set stockRecruitmentModelCode to {CONSTANT_RECRUITMENT} to use it."
            )
        return None
    if entry is None:
        return ()
    breaks: list[int] = entry.integers().tolist()
    # The first year's recruits have no mean, so each period needs a later year.
    possible = data.years[1:-1]
    if breaks != sorted(set(breaks)) or not all(year in possible for year in breaks):
        raise entry.error(f"rising years within {span(possible)}", "Correct them.")
    return tuple(breaks)


def _scale_keys(entries: Entries, data: SamData) -> dict[int, Indices]:
    count_entry = entries.get("noScaledYears")
    count = count_entry.integer() if count_entry else 0
    if count_entry is None or count == 0:
        if entry := entries.get("keyParScaledYA") or entries.get("keyScaledYears"):
            entry.line.warn(f"{entry.name} has no effect, since noScaledYears is 0. Set that to scale the catches.")
        return {}
    if count < 0 or "keyScaledYears" not in entries or "keyParScaledYA" not in entries:
        raise count_entry.error("0, or a count with keyScaledYears and keyParScaledYA", "Give all three.")
    catch, years_entry, entry = data.fleets[0], entries["keyScaledYears"], entries["keyParScaledYA"]
    years = years_entry.integers(count, f"{count} years, as noScaledYears says").tolist()
    if len(set(years)) < count or not all(year in catch.years for year in years):
        raise years_entry.error(f"different years within those of the catch, {span(catch.years)}", "Correct them.")
    given = entry.matrix(len(data.ages), f"one for each of the ages {span(data.ages)}")
    if len(given) != count:
        raise entry.error(f"{count} lines, as noScaledYears says", "Give one for each year.", found=str(len(given)))
    kept = keys.used(entry, given, own_columns(catch, data.ages), "at ages that the catch does not have")
    return dict(zip(years, kept, strict=True))


def _field(entries: Entries, role: Role, ages: range) -> FieldModel | None:
    switch, mean, sd = FIELD_ENTRIES[role]
    kind = code(entries[switch], _FIELD_CODES) if switch in entries else 0
    if kind == 0:
        return None
    for name in (mean, sd):
        if name and name not in entries:
            raise entries[switch].error(f"the entry {name} as well", "Add it, with a key for each age.", found="none")
    return FieldModel(
        mean_keys=_keys_for_all_ages(entries, mean, ages),
        sd_keys=_keys_for_all_ages(entries, sd, ages) if sd else None,
        links_last_age=kind == 2,
    )


def _check_biomass_indices(model: Configuration, entries: Entries, data: SamData) -> None:
    catch_years = data.fleets[0].years
    for fleet, observations in zip(model.fleets, data.fleets, strict=True):
        if fleet.biomass is None:
            continue
        for role in _TABLES_OF_BIOMASS[fleet.biomass]:
            if role in model.fields:
                raise entries[FIELD_ENTRIES[role][0]].error(
                    f"0, since the biomass index {observations.name} uses the {role}",
                    "Set it to 0, or leave that index out.",
                )
        observed = np.array(observations.years)[~np.isnan(observations.values[:, 0])].tolist()
        outside = [year for year in observed if year not in catch_years]
        if fleet.biomass is Biomass.FISHABLE and outside:
            raise entries["keyBiomassTreat"].error(
                f"an index of fishable biomass (2) only in the years of the catch, {span(catch_years)}",
                "Leave those years out with fleet_years.",
                found=f"{observations.name} in {span(outside)}",
            )
