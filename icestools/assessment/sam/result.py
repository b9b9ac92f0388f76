"""What a fit of SAM gives. A year's states are ln N (thousands) at each age, then the ln F states."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.core.arrays import Array
from icestools.core.uncertainty import ProcessError, by_age

# A fit has converged when no slope of the objective is as large as this.
GRADIENT_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False, kw_only=True)
class WarmStart:
    """Where a refit with other years or fleets starts. What it lacks takes the usual start.

    Attributes
    ----------
    parameters
        By name.
    states
        By (year, state).
    inverse_hessian
        Of the objective, in the order of `parameters`. It may be rough.
    """

    parameters: Mapping[str, float]
    years: range
    states: Array
    inverse_hessian: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    """A yearly sum over ages. All is by the model's years, and NaN where there is no value.

    Attributes
    ----------
    shares
        By (year, age): each age's share of the sum. It is also the slope of the log of the sum by the log of that
        age's weight or maturity, through which modelled tables add their variance.
    log_se
        The s.e. of the log, with the weights and maturity taken as known. None without standard errors.
    """

    values: Array
    shares: Array
    log_se: Array | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class StandardErrors:
    """The uncertainty of a fit.

    Attributes
    ----------
    parameters
        By name. NaN for one that is at a bound or has no data.
    state_covariance
        By (year, state, state). It includes the uncertainty of the parameters.
    """

    parameters: Mapping[str, float]
    state_covariance: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class SamFit:
    """A model fitted to data.

    Attributes
    ----------
    parameters
        By SAM's name and the key, such as logFpar_0, in SAM's order.
    states
        By (year, state), over the years of `data`.
    objective
        Minus the log likelihood, by Laplace's approximation, without that of modelled weights and maturity.
    largest_gradient
        The largest absolute slope of the objective by a parameter.
    at_bound
        The parameters whose s.d. ran to 0, or correlation to 1. Standard errors take them as known.
    without_data
        The parameters on which nothing depends. They stay at their start.
    undetermined
        The parameters that the data cannot tell apart. If there are any, the fit has no standard errors.
    predicted
        For each fleet, like its `values`: the predicted log observation, also where that is missing. NaN at an age
        that the model does not predict.
    series
        Under the keys recruitment (thousands), ssb, tsb, catch (tonnes) and f (Fbar).
    errors
        None if they were not asked for, or cannot be had.
    """

    configuration: Configuration
    data: SamData
    parameters: Mapping[str, float]
    states: Array
    objective: float
    converged: bool
    largest_gradient: float
    iterations: int
    at_bound: tuple[str, ...]
    without_data: tuple[str, ...]
    undetermined: tuple[str, ...]
    predicted: tuple[Array, ...]
    series: Mapping[str, Series]
    process: ProcessError
    errors: StandardErrors | None
    warm_start: WarmStart

    @property
    def parameter_count(self) -> int:
        """How many parameters were estimated, as AIC counts them."""
        return len(self.parameters) - len(self.without_data)

    @property
    def n(self) -> Array:
        """Numbers on 1 January, in thousands, by (year, age)."""
        return np.exp(self.states[:, : len(self.data.ages)])

    @property
    def f(self) -> Array:
        """Fishing mortality per year, by (year, age)."""
        f_states = np.exp(self.states[:, len(self.data.ages) :])
        return by_age(f_states.T, tuple(self.configuration.f_states.tolist())).T


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearStep:
    """Normal variables, such as a year's observations, as a straight line in the states near their fitted values.

    At states u they have the mean `mean + jacobian @ (u - fitted states)`, and the `covariance`.
    """

    mean: Array
    jacobian: Array
    covariance: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearYear:
    """One year of the model, linearised at the fitted states.

    Attributes
    ----------
    transition
        This year's states, from those of the year before. None in the first year.
    observation
        This year's log observations that are not missing, by fleet and then age, from this year's states.
    observed
        Those log observations.
    cells
        For each of them, its fleet and its column in that fleet's `values`.
    """

    transition: LinearStep | None
    observation: LinearStep
    observed: Array
    cells: tuple[tuple[int, int], ...]
