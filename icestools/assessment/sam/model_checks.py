"""What a configuration may say, but is seldom meant."""

from icestools.assessment.sam.configuration import NO_KEY, Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.defaults import observed_columns
from icestools.core.arrays import span, span_where, within
from icestools.errors import InputError, warn
from icestools.wording import listing


def check_model(model: Configuration, data: SamData) -> None:
    """Refuse an Fbar of unfished ages. Warn of one with some, of absolute indices, and of variances not given."""
    _check_fbar(model)
    _warn_of_absolute_indices(model, data)
    _warn_of_lacking_variances(model, data)


def _check_fbar(model: Configuration) -> None:
    unfished = model.f_states[within(model.fbar_ages, model.ages)] == NO_KEY
    if unfished.all():
        raise InputError(
            f"Expected fished ages for Fbar, found {span(model.fbar_ages)}, with no catch or with -1 in keyLogFsta.\n"
            "Correct fbar, fbarRange or keyLogFsta."
        )
    if unfished.any():
        warn(
            f"Fbar over ages {span(model.fbar_ages)} counts an F of 0 at age {span_where(model.fbar_ages, unfished)}, "
            "which is not fished. Check fbar, fbarRange and keyLogFsta."
        )


def _warn_of_absolute_indices(model: Configuration, data: SamData) -> None:
    absolute = []
    for fleet, own in zip(data.fleets[1:], model.fleets[1:], strict=True):
        lacking = observed_columns(fleet, data.ages) & (own.q_keys == NO_KEY)
        if lacking.any():
            absolute.append(f"{fleet.name} at age {span_where(data.ages, lacking)}" if fleet.ages else fleet.name)
    if absolute:
        warn(
            f"keyLogFpar is -1 for {listing(absolute)}, so the catchability is 1 and the index is taken as the stock "
            "itself, in thousands or tonnes. To leave it out instead, use fleets or fleet_ages."
        )


def _warn_of_lacking_variances(model: Configuration, data: SamData) -> None:
    marked = [fleet for fleet, own in zip(data.fleets, model.fleets, strict=True) if own.weights_are_variances]
    lacking = [fleet.name for fleet in marked if fleet.weights is None]
    # A lone 1 stands for every fleet, and is meant for those that have weights.
    is_general = len(marked) == len(data.fleets) and len(lacking) < len(marked)
    if lacking and not is_general:
        warn(
            f"fixVarToWeight is 1 for {listing(lacking)}, but no weights are given there, so it has no effect. "
            "Give them with the setting weights, where the catch is fleet 1."
        )
