"""The settings of `ica` as the options of the method. A setting that is left unread is reported as idle."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from icestools.assessment.catch_data import CatchData, total_catch
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.commands.ica import settings as s
from icestools.commands.ica.indices import Indices
from icestools.core.arrays import overlap, span
from icestools.core.stock import AgeTable
from icestools.errors import InputError
from icestools.settings.model import Setting, Settings


def ica_options(settings: Settings, data: CatchData, *, fleets: Indices, ssb: Indices) -> IcaOptions:
    options = IcaOptions(
        sep_years=settings[s.SEP_YEARS],
        ref_age=settings.get(s.REF_AGE),
        terminal_s=settings[s.TERMINAL_S],
        change_year=settings.get(s.CHANGE_YEAR),
        gradual=settings[s.GRADUAL],
        terminal_s2=settings.get(s.TERMINAL_S2),
        age_weights=settings.get(s.AGE_WEIGHTS) or {},
        year_weights=settings.get(s.YEAR_WEIGHTS) or {},
        cell_weights=_cell_weights(settings),
        fleet_omit=_omitted_years(settings, fleets),
        fleet_plus=list(fleets.by_name(s.FLEET_PLUS, dict.fromkeys(settings.get(s.FLEET_PLUS) or ()))),
        fleet_model={name: IndexModel(model) for name, model in fleets.values(settings, s.FLEET_MODEL).items()},
        ssb_model={name: IndexModel(model) for name, model in ssb.values(settings, s.SSB_MODEL).items()},
        sr_weight=settings[s.SR_WEIGHT],
        reweight=settings[s.REWEIGHT],
        retro=settings.get(s.RETRO),
    )
    if options.sr_weight:
        options = replace(options, sr_lag=settings.get(s.SR_LAG))
    if options.reweight:
        options = replace(options, max_weight=settings[s.MAX_WEIGHT])
    else:
        options = replace(
            options,
            fleet_weights=_fleet_weights(settings, fleets, data.catches.ages),
            fleet_correlation=fleets.values(settings, s.FLEET_CORRELATION),
            ssb_weights=ssb.values(settings, s.SSB_WEIGHTS),
        )
    _require_known_catches(options, total_catch(data.stock))
    return options


def _cell_weights(settings: Settings) -> dict[tuple[int, int], float]:
    weights: dict[tuple[int, int], float] = {}
    for year, age, weight in settings.get(s.CELL_WEIGHTS) or ():
        if (year, age) in weights:
            raise InputError(f"cell_weights: expected each cell once, found age {age} in {year} twice.\nRemove one.")
        weights[year, age] = weight
    return weights


def _omitted_years(settings: Settings, fleets: Indices) -> dict[str, tuple[int, ...]]:
    given = settings.get(s.FLEET_OMIT) or {}
    for label, years in given.items():
        fleet = fleets.named(s.FLEET_OMIT, label)
        _require_known(s.FLEET_OMIT, f"years of {fleet.name}", given=years, known=fleet.catch.years)
    return fleets.by_name(s.FLEET_OMIT, given)


def _fleet_weights(settings: Settings, fleets: Indices, ages: range) -> dict[str, tuple[float, ...]]:
    """One number holds for all of a fleet's ages."""
    counts = {fleet.name: len(overlap(fleet.catch.age_range, ages)) for fleet in fleets.used}
    return {
        name: given if isinstance(given, tuple) else (given,) * counts[name]
        for name, given in fleets.values(settings, s.FLEET_WEIGHTS).items()
    }


def _require_known_catches(options: IcaOptions, caught: AgeTable) -> None:
    """The method warns of a weight for a catch that it does not fit. One for a catch that is not there is a slip."""
    years, ages = "years of the catches", "ages of the catches"
    _require_known(s.AGE_WEIGHTS, ages, given=options.age_weights, known=caught.age_range)
    _require_known(s.YEAR_WEIGHTS, years, given=options.year_weights, known=caught.years)
    _require_known(s.CELL_WEIGHTS, years, given=[year for year, _ in options.cell_weights], known=caught.years)
    _require_known(s.CELL_WEIGHTS, ages, given=[age for _, age in options.cell_weights], known=caught.age_range)


def _require_known(setting: Setting[Any], what: str, *, given: Collection[int], known: range) -> None:
    if unknown := [label for label in given if label not in known]:
        raise InputError(f"{setting.key}: expected {what}, {span(known)}; found {span(unknown)}.\nCorrect the setting.")
