"""Weights and maturity as processes: their objective, its gradient, and their fit."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sam_stocks import AGES, FIELD_PARAMETERS, FIELDS, simulated
from scipy import stats

from icestools.assessment.sam import fields
from icestools.assessment.sam.configuration import FieldModel
from icestools.assessment.sam.field_fitting import fit_field
from icestools.assessment.sam.field_objective import FieldProblem, solve_field
from icestools.assessment.sam.field_observations import maturity_misfit
from icestools.assessment.sam.optimiser import slopes
from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.core.stock import Role
from icestools.errors import InputError


def small_problem(seed, is_maturity, links_last_age):
    random = np.random.default_rng(seed)
    observed = random.uniform(0.05, 0.95, (5, 3))
    observed[1, 1], observed[-1], observed[0, 2] = np.nan, np.nan, 1
    sd_keys = None if is_maturity else np.array([0, 0, 1])
    model = FieldModel(mean_keys=np.array([0, 1, 1]), sd_keys=sd_keys, links_last_age=links_last_age)
    problem = FieldProblem(observed=observed, model=model)
    parameters = random.uniform(-1, 1, problem.spread_places.max() + 1)
    parameters[-1] -= 3 * is_maturity
    return problem, parameters, np.zeros(observed.shape)


def fitted(role, table, **options):
    years = range(len(table))
    return fit_field(role, table, FIELDS[role], years=years, ages=AGES, own_years=years, **options)


@pytest.fixture(scope="module")
def whole():
    truth, model = simulated(8, 40, with_fields=True)
    return fit_whole(truth.data, model)


@settings(max_examples=15)
@given(st.integers(0, 10_000), st.booleans(), st.booleans())
def test_the_slopes_of_objective_and_mode_are_those_of_differences(seed, is_maturity, links_last_age):
    problem, parameters, start = small_problem(seed, is_maturity, links_last_age)
    solution = solve_field(problem, parameters, start)

    def objective_and_mode(moved):
        there = solve_field(problem, moved, solution.mode)
        return np.append(there.objective, there.mode)

    expected = slopes(objective_and_mode, parameters)
    assert solution.gradient == pytest.approx(expected[:, 0], rel=1e-5, abs=1e-5)
    assert solution.mode_slopes().reshape(-1, len(parameters)) == pytest.approx(expected[:, 1:].T, abs=1e-5)


def test_the_objective_of_weights_is_their_exact_marginal_density():
    problem, parameters, start = small_problem(1, is_maturity=False, links_last_age=True)
    prior, logs = problem.prior(parameters), np.log(problem.observed).ravel()
    seen = ~np.isnan(logs)
    noise = np.tile(np.exp(2 * parameters[[-2, -2, -1]]), 5)
    covariance = (np.linalg.inv(fields.precision(prior, 5)) + np.diag(noise))[np.ix_(seen, seen)]
    expected = -stats.multivariate_normal(np.tile(prior.mean, 5)[seen], covariance).logpdf(logs[seen])
    assert solve_field(problem, parameters, start).objective == pytest.approx(expected)


def test_the_misfit_of_maturity_is_the_beta_density():
    misfit = maturity_misfit(np.array([[np.log(3), 0.0]]), np.array([[0.6, np.nan]]), concentration=20)
    assert misfit.by_field[0, 0] == pytest.approx([-stats.beta(15, 5).logpdf(0.6), 0], rel=1e-5)


def test_the_parameters_of_simulated_tables_are_recovered(whole):
    assert whole.converged
    assert not whole.at_bound
    for name, true in FIELD_PARAMETERS.items():
        assert abs(whole.parameters[name] - true) < 3 * whole.parameter_se[name], name
    assert whole.parameter_count == 14 + 9 + 9
    assert whole.aic == pytest.approx(2 * whole.objective + 64)


def test_a_forecast_gets_the_field_that_a_saved_fit_would_give(whole):
    field = whole.fields[Role.STOCK_WT]
    values = np.array(list(field.parameters.values()))
    prior = FieldProblem(observed=whole.data.stock_weight, model=FIELDS[Role.STOCK_WT]).prior(values)
    posterior = fields.weight_posterior(whole.data.stock_weight, prior, np.full(5, np.exp(values[-1])))
    assert field.latent.years == range(2023, 2035)
    assert field.latent.mean == pytest.approx(posterior.mode[-12:])
    assert field.latent.covariance == pytest.approx(posterior.covariance[-60:, -60:])


def test_modelled_tables_widen_only_the_series_that_they_enter(whole):
    as_known = replace(whole, fields={}).intervals
    wider = {key for key, interval in whole.intervals.items() if (interval.log_se > as_known[key].log_se).any()}
    assert wider == {"ssb", "tsb"}


def test_a_table_without_errors_takes_the_intervals_of_its_series_with_it(whole):
    maturity = replace(whole.fields[Role.MATURITY], errors=None)
    assert set(replace(whole, fields={Role.MATURITY: maturity}).intervals) == {"recruitment", "f", "tsb", "catch"}


def test_a_link_that_runs_to_infinity_is_named_and_the_fit_converges():
    fit = fitted(Role.MATURITY, simulated(0, 40, with_fields=True)[0].data.maturity)
    assert (fit.converged, fit.at_bound) == (True, ("logPhiMO_1",))
    assert [name for name, se in fit.errors.parameters.items() if np.isnan(se)] == ["logPhiMO_1"]


def test_weights_that_never_change_are_refused():
    with pytest.raises(InputError, match="same in every year"):
        fitted(Role.STOCK_WT, np.tile([0.3, 0.8, 1.5, 2.3, 3.2], (10, 1)))


def test_maturity_that_never_changes_is_kept_and_its_precision_is_named():
    table = np.tile([0, 0.2, 0.5, 0.9, 1], (10, 1))
    fit = fitted(Role.MATURITY, table)
    assert fit.values == pytest.approx(table, abs=1e-3)
    assert "logSdMO_0" in fit.at_bound


def test_an_age_without_values_is_refused_but_a_refit_holds_its_mean(whole):
    table, full = whole.data.stock_weight.copy(), whole.fields[Role.STOCK_WT]
    table[:, -1] = np.nan
    with pytest.raises(InputError, match="no year has a value at age 5"):
        fitted(Role.STOCK_WT, table)
    refit = fitted(Role.STOCK_WT, table, start=full, standard_errors=False)
    assert refit.without_data == ("meanLogSW_4",)
    assert refit.parameters["meanLogSW_4"] == full.parameters["meanLogSW_4"]
