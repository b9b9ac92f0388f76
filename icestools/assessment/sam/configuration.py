"""The choices of a SAM model. Fleets count from 0, the catch first, and keys are by the model's ages.

Cells with the same key share a parameter. Keys count from 0 without gaps, and NO_KEY stands for none.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import NamedTuple

from icestools.core.arrays import Indices
from icestools.core.stock import Role

NO_KEY = -1


class FCorrelation(IntEnum):
    """Between the yearly steps of two F states. The values are those of SAM's corFlag."""

    NONE = 0
    EQUAL = 1
    BY_DISTANCE = 2


class ErrorCorrelation(StrEnum):
    """Between the ages of one fleet in one year. The values are those of SAM's obsCorStruct."""

    NONE = "ID"
    BY_DISTANCE = "AR"
    UNSTRUCTURED = "US"


class Biomass(IntEnum):
    """What a biomass index measures. The values are those of SAM's keyBiomassTreat."""

    SPAWNING = 0
    FISHABLE = 2
    TOTAL = 5


class Cell(NamedTuple):
    """One observation."""

    fleet: int
    year: int
    age: int


@dataclass(frozen=True, eq=False, kw_only=True)
class FleetModel:
    """How one fleet observes the stock. Keys are by age; a biomass index uses the first.

    Attributes
    ----------
    plus_group
        Whether the fleet's last age also holds the older fish (maxAgePlusGroup).
    q_keys, power_keys
        Of ln q (keyLogFpar), and of the log of the power on N (keyQpow).
    sd_keys, link_keys
        Of the ln s.d. of an observation (keyVarObs), and of its link to the prediction (predVarObsLink).
    distance_keys
        By the gap after each age but the last: of the ln distance that sets a correlation (keyCorObs).
    weights_are_variances
        Whether the fleet's weights are its variances, rather than relative precisions (fixVarToWeight).
    biomass
        None unless the fleet is a biomass index.
    """

    plus_group: bool
    q_keys: Indices
    power_keys: Indices
    sd_keys: Indices
    link_keys: Indices
    correlation: ErrorCorrelation
    distance_keys: Indices
    weights_are_variances: bool = False
    biomass: Biomass | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldModel:
    """Weights or maturity as a process.

    Attributes
    ----------
    mean_keys, sd_keys
        By age: of the mean, and of the ln s.d. of an observed weight. Maturity has no `sd_keys`.
    links_last_age
        Whether the years of the last age have a link of their own (SAM's code 2).
    """

    mean_keys: Indices
    sd_keys: Indices | None
    links_last_age: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Configuration:
    """A whole model, as SAM's model.cfg gives it.

    Attributes
    ----------
    f_states
        By age: its F state (keyLogFsta). An age without one is not fished.
    f_sd_keys, n_sd_keys
        By age: of the ln s.d. of the steps of ln F (keyVarF), and of the errors of ln N (keyVarLogN).
    recruitment_breaks
        The years after which mean recruitment changes (constRecBreaks). None makes it a random walk.
    scale_keys
        By year, then age: of the log factor by which the reported catch is scaled (keyParScaledYA).
    extra_sd_keys
        Of the log factor on the s.d. of single observations (keyXtraSd).
    fields
        The tables that are modelled: stock weights, catch weights, maturity.
    """

    ages: range
    fbar_ages: range
    f_states: Indices
    f_correlation: FCorrelation
    f_sd_keys: Indices
    n_sd_keys: Indices
    fleets: tuple[FleetModel, ...]
    recruitment_breaks: tuple[int, ...] | None = None
    scale_keys: Mapping[int, Indices] = field(default_factory=dict)
    extra_sd_keys: Mapping[Cell, int] = field(default_factory=dict)
    fields: Mapping[Role, FieldModel] = field(default_factory=dict)

    @property
    def plus_group(self) -> bool:
        """Whether the last age of the stock is a plus group, which is so if that of the catch is."""
        return self.fleets[0].plus_group
