"""Simulate a stock and its data from SAM's own model, to see how well a fit finds the truth."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.field_fitting import parameter_names
from icestools.assessment.sam.field_objective import FieldProblem
from icestools.assessment.sam.field_observations import beta_concentration, inverse_logit
from icestools.assessment.sam.fields import precision, symmetric_inverse, with_years_ahead
from icestools.assessment.sam.joint import Joint, Model
from icestools.assessment.sam.parts import PartValue
from icestools.assessment.sam.series import yearly_series
from icestools.assessment.sam.whole_fitting import biology_tables, table_years, with_tables
from icestools.core.arrays import Array, within
from icestools.core.stock import Role
from icestools.core.uncertainty import normal_errors


@dataclass(frozen=True, eq=False, kw_only=True)
class SimulatedStock:
    """The `data` that an assessor would have, and the truth: `states` and `series`, as those of a `SamFit`."""

    data: SamData
    states: Array
    series: Mapping[str, Array]


def simulate_stock(
    design: SamData,
    configuration: Configuration,
    parameters: Mapping[str, float],
    *,
    first_states: Array,
    generator: np.random.Generator,
) -> SimulatedStock:
    """Draw the modelled weights and maturity, then N and F year by year, then all observations.

    Parameters
    ----------
    design
        Gives the years, the fleets and the biology that is not modelled. What is missing in it stays missing.
    parameters
        By name, as those of a fit.
    first_states
        ln N (thousands) at each age in the first year, then the ln F states.
    """
    true_tables, observed_tables = {}, {}
    for role in biology_tables(design):
        if role in configuration.fields:
            true_tables[role], observed_tables[role] = _draw_table(role, design, configuration, parameters, generator)
    truth = with_tables(design, true_tables)
    model = Model(truth, configuration)
    theta = np.array([parameters[name] for name in model.parameters.names])

    states = np.tile(first_states, (len(design.years), 1))
    for row in range(len(states) - 1):
        for process in Joint(model, theta, states).processes:
            states[row + 1, process.part.columns] = _draw(process, generator)[row]

    fleets = []
    for observations, fleet in zip(design.fleets, Joint(model, theta, states).fleets, strict=True):
        values = np.full((len(design.years), observations.values.shape[1]), np.nan)
        drawn = np.exp(_draw(fleet, generator))
        values[fleet.part.rows, fleet.part.columns] = np.where(fleet.part.presence.cells, drawn, np.nan)
        fleets.append(replace(observations, values=values[within(observations.years, design.years)]))
    return SimulatedStock(
        data=replace(with_tables(design, observed_tables), fleets=tuple(fleets)),
        states=states,
        series={key: series.values for key, series in yearly_series(truth, configuration, states, None).items()},
    )


def _draw(part: PartValue, generator: np.random.Generator) -> Array:
    """By (year, column): the part's predictions, with its errors."""
    errors = np.linalg.cholesky(part.covariance()) @ generator.standard_normal((*part.predicted.shape, 1))
    drawn: Array = part.predicted + errors[..., 0]
    return drawn


def _draw_table(
    role: Role,
    design: SamData,
    configuration: Configuration,
    parameters: Mapping[str, float],
    generator: np.random.Generator,
) -> tuple[Array, Array]:
    """A modelled table as it is, and as it is observed."""
    given, rows = biology_tables(design)[role], within(table_years(design, role), design.years)
    problem = FieldProblem(observed=with_years_ahead(given[rows]), model=configuration.fields[role])
    theta = np.array([parameters[name] for name in parameter_names(role, problem)])
    prior = problem.prior(theta)
    errors = normal_errors(symmetric_inverse(precision(prior, len(problem.observed))), generator, 1)
    field = prior.mean + errors.reshape(problem.observed.shape)[: len(given[rows])]
    true, observed = np.full_like(given, np.nan), np.full_like(given, np.nan)
    if role is Role.MATURITY:
        concentration = beta_concentration(theta[-1])
        true[rows] = inverse_logit(field)
        observed[rows] = generator.beta(concentration * true[rows], concentration * inverse_logit(-field))
    else:
        true[rows] = np.exp(field)
        observed[rows] = generator.lognormal(field, np.exp(theta[problem.spread_places]))
    return true, np.where(np.isnan(given), np.nan, observed)
