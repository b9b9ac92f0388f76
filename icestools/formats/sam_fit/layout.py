"""The years, ages and F states of a saved fit, and the models that we cannot take over."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.configuration import FCorrelation
from icestools.core import limits
from icestools.core.arrays import covers, inclusive, span
from icestools.formats.sam_fit.elements import SavedFit

CATCH_FLEET_TYPE = 0
_LAST_YEAR = 9999
_AS_FLSTOCK = "To forecast without the fit's uncertainty, save its estimates as an FLStock or as CSV tables."


@dataclass(frozen=True, kw_only=True)
class Layout:
    """`f_states` has, for each age, the number of its F state, or -1 if it is not fished."""

    years: range
    ages: range
    f_states: tuple[int, ...]
    fbar_ages: range
    plus_group: bool

    @property
    def f_state_count(self) -> int:
        return max(self.f_states) + 1


def read_layout(fit: SavedFit) -> Layout:
    _refuse_other_models(fit)
    ages = inclusive(int(fit.whole_numbers("conf$minAge", 1)[0]), int(fit.whole_numbers("conf$maxAge", 1)[0]))
    if len(ages) < 2 or not covers(inclusive(0, limits.AGES), ages):
        found = f"{ages.start} and {ages.stop - 1}"
        raise fit.error("conf$minAge and maxAge", f"two or more ages from 0 to {limits.AGES}", found)
    fbar_ages = inclusive(*fit.whole_numbers("conf$fbarRange", 2).tolist())
    if not fbar_ages or not covers(ages, fbar_ages):
        raise fit.error("conf$fbarRange", f"ages within {span(ages)}", f"{fbar_ages.start} to {fbar_ages.stop - 1}")
    return Layout(
        years=consecutive_years(fit, "data$years", fit.whole_numbers("data$years").tolist()),
        ages=ages,
        f_states=_f_states(fit, ages),
        fbar_ages=fbar_ages,
        plus_group=bool(fit.whole_numbers("conf$maxAgePlusGroup")[0] == 1),
    )


def consecutive_years(fit: SavedFit, path: str, labels: list[int]) -> range:
    limits.require_within(len(labels), limits.YEARS, f"years in {fit.source}", "Check that it is the right file.")
    years = range(labels[0], labels[0] + len(labels))
    if labels != list(years) or not covers(inclusive(0, _LAST_YEAR), years):
        raise fit.error(path, "consecutive years", span(labels))
    return years


def _f_states(fit: SavedFit, ages: range) -> tuple[int, ...]:
    keys = fit.whole_numbers("conf$keyLogFsta", len(ages))
    used = np.unique(keys[keys >= 0]).tolist()
    if not used or used != list(range(len(used))):
        raise fit.error("conf$keyLogFsta", "F states numbered from 0 without gaps", span(used) or "none")
    return tuple(np.maximum(keys, -1).tolist())


def _refuse_other_models(fit: SavedFit) -> None:
    """A forecast needs neither the observation nor the recruitment model, so any of those is accepted."""
    types = fit.whole_numbers("data$fleetTypes")
    limits.require_within(len(types), limits.FLEETS, f"fleets in {fit.source}", _AS_FLSTOCK)
    catch_fleets = np.count_nonzero(types == CATCH_FLEET_TYPE)
    if catch_fleets != 1:
        raise fit.error("data$fleetTypes", "one catch fleet (type 0)", f"{catch_fleets} catch fleets", _AS_FLSTOCK)
    if types[0] != CATCH_FLEET_TYPE:
        raise fit.error("data$fleetTypes", "the catch (type 0) first", f"type {types[0]}", _AS_FLSTOCK)
    if (flag := fit.code("conf$corFlag")) not in list(FCorrelation):
        raise fit.error("conf$corFlag", "0, 1 or 2", str(flag), _AS_FLSTOCK)
    for path in ("conf$mortalityModel", "conf$logNMeanAssumption"):
        codes = np.nan_to_num(fit.optional(path))
        if codes.any():
            raise fit.error(path, "0", f"{codes[codes != 0][0]:g}", _AS_FLSTOCK)
