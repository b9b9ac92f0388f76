"""The assumptions of a SAM model, in sentences."""

from icestools.assessment.sam.configuration import (
    NO_KEY,
    Biomass,
    Configuration,
    ErrorCorrelation,
    FCorrelation,
    FleetModel,
)
from icestools.assessment.sam.data import Observations
from icestools.commands.sam.loading import SamInputs
from icestools.core.arrays import span, span_where
from icestools.wording import listing, plural

_F_STEPS = {
    FCorrelation.NONE: "independent between ages",
    FCorrelation.EQUAL: "equally correlated between all ages",
    FCorrelation.BY_DISTANCE: "most alike at neighbouring ages",
}
_BIOMASS = {Biomass.SPAWNING: "SSB", Biomass.FISHABLE: "fishable biomass", Biomass.TOTAL: "total biomass"}
_ERRORS = {
    ErrorCorrelation.BY_DISTANCE: "errors correlated by distance in age",
    ErrorCorrelation.UNSTRUCTURED: "errors freely correlated",
}


def assumptions(inputs: SamInputs) -> list[str]:
    model = inputs.model
    sentences = [_origin(inputs.configured_by), _processes(model)]
    for number, (fleet, own) in enumerate(zip(inputs.data.fleets, model.fleets, strict=True), 1):
        sentences.append(f"Fleet {number}, {fleet.name}: {'; '.join(_fleet(fleet, own))}.")
    if model.scale_keys:
        sentences.append(f"The reported catch of {span(model.scale_keys)} is scaled by estimated factors.")
    if model.fields:
        sentences.append(f"Modelled, and handed on as fitted: {listing(list(model.fields))}.")
    return [*sentences, "The catch shown is the model's estimate."]


def _origin(configured_by: str | None) -> str:
    if configured_by is None:
        return (
            "No configuration was given, so SAM's defaults are used. They are in the run's model.cfg: edit a copy, "
            "and give it with --config."
        )
    return f"Configuration: {configured_by}."


def _processes(model: Configuration) -> str:
    breaks = model.recruitment_breaks
    recruits = "follow a random walk" if breaks is None else "vary about a mean"
    if breaks:
        recruits += f" that changes after {listing([str(year) for year in breaks])}"
    sentence = f"Recruits {recruits}. F follows a random walk, with steps that are {_F_STEPS[model.f_correlation]}."
    if unfished := span_where(model.ages, model.f_states == NO_KEY):
        sentence += f" Age {unfished} is not fished."
    return sentence


def _fleet(fleet: Observations, model: FleetModel) -> list[str]:
    if model.biomass is not None:
        what = f"an index of {_BIOMASS[model.biomass]}"
    else:
        what = f"{plural('age', len(fleet.ages or ()))} {span(fleet.ages or ())}{'+' if model.plus_group else ''}"
    phrases = [f"{span(fleet.years)}, {what}"]
    if model.correlation in _ERRORS:
        phrases.append(_ERRORS[model.correlation])
    if (model.power_keys != NO_KEY).any():
        phrases.append("with a power on stock size")
    if (model.link_keys != NO_KEY).any():
        phrases.append("variance linked to the prediction")
    if fleet.weights is not None:
        phrases.append("given variances" if model.weights_are_variances else "given weights")
    return phrases
