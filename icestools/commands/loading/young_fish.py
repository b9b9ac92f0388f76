"""The settings that say which year classes of a simulation are predicted or unknown."""

import math

from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import span
from icestools.core.stock import Role
from icestools.errors import InputError
from icestools.forecast.year_classes import cohort_survival
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import Settings
from icestools.simulation.distributions import log_sd
from icestools.simulation.young_fish import YoungFish

# As for any CV of the settings. A larger one is a percentage, or a prediction that says nothing.
_LARGEST_SE = 5
_ERRORS_BY_AGE = (s_uncertainty.NUMBERS_CV, s_uncertainty.NUMBERS_COVARIANCE, s_uncertainty.NUMBERS_BOOTSTRAP)


def load_young_fish(data: ForecastData, settings: Settings, *, with_recruitment: bool) -> YoungFish:
    """Without `with_recruitment` the model is a ready-made one, which has no years before the first."""
    noise, inputs = settings[s_uncertainty.NOISE], data.inputs
    has_replicates = noise and settings.is_given(s_uncertainty.NUMBERS_BOOTSTRAP)
    from_model: dict[int, float] = {}
    are_unseen = False
    if with_recruitment:
        if data.origins.filled_in and not has_replicates and settings[s_uncertainty.DRAW_FILLED_IN]:
            from_model, are_unseen = dict(data.origins.filled_in), noise
        if count := settings[s_uncertainty.FROM_CURVE]:
            youngest = inputs.first_year - inputs.ages.start
            _require_true_ages(data, count)
            chosen = [key for key in range(youngest, youngest - count, -1) if key not in data.origins.replaced]
            from_model |= {key: _survival(data, key) for key in chosen if key not in from_model}
            are_unseen = noise
    return YoungFish(log_se=_own_errors(data, settings) if noise else {}, from_model=from_model, are_unseen=are_unseen)


def _require_true_ages(data: ForecastData, count: int) -> None:
    most = len(data.inputs.ages) - 1
    if count > most:
        raise InputError(f"from_curve: expected at most {most}, the ages below the last, found {count}.\nLower it.")


def _survival(data: ForecastData, year_class: int) -> float:
    ages = range(data.inputs.ages.start, data.inputs.first_year - year_class)
    survival = cohort_survival(data.aligned.stock if data.aligned else None, year_class, ages)
    if math.isnan(survival):
        raise InputError(
            f"from_curve: expected the past F and M that bring year class {year_class} forward to "
            f"{data.inputs.first_year}, found none.\nGive the assessment as the input, or lower from_curve."
        )
    return survival


def _own_errors(data: ForecastData, settings: Settings) -> dict[int, float]:
    """An error that the user gave for those ages or years wins over RCT3's."""
    inputs = data.inputs
    youngest = inputs.first_year - inputs.ages.start
    at_start = not any(settings.is_given(setting) for setting in _ERRORS_BY_AGE)
    later = not settings.is_given(s_uncertainty.KNOWN_RECRUITS_CV)
    errors = {key: se for key, se in data.origins.predicted_se.items() if (later if key > youngest else at_start)}
    if errors and not settings[s_uncertainty.RCT3_ERRORS]:
        errors = {}
    if too_large := [key for key, se in errors.items() if se > _LARGEST_SE]:
        raise InputError(
            f"Year class {span(too_large)}: expected a prediction with a log s.e. of at most {_LARGEST_SE}, found "
            f"{max(errors.values()):.3g}.\nCorrect it, leave that prediction out, or give --no-rct3-errors."
        )
    uses_assessed_errors = at_start and not settings.is_given(s_uncertainty.START_SD)
    if uses_assessed_errors and youngest not in errors and _recruits_are_not_assessed(data):
        errors[youngest] = float(log_sd(settings[s_uncertainty.KNOWN_RECRUITS_CV]))
    return errors


def _recruits_are_not_assessed(data: ForecastData) -> bool:
    """Whether the first year has known recruits, for which the errors of an XSA or ICA say nothing."""
    year = data.inputs.first_year
    if not (data.uncertainty and data.uncertainty.is_lower_bound and data.aligned and year in data.inputs.recruits):
        return False
    return not data.aligned.stock.need(Role.N).at(range(year, year + 1))[0, 0] > 0
