"""Scoring and estimation, on a model that can be solved by hand.

100 fish die at the rate M (switch 1) for a year, and a survey then counts 100 exp(-0.3) of them. The residual of the
logs is M - 0.3, so the component is (M - 0.3)^2; its weight is 2. Switch 2 scales a catch that no data see.
"""

from math import exp

import numpy as np
import pytest
from bormicon_decks import Deck
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

from icestools.ecosystem import estimation
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.estimation import EstimationOptions, estimate_switches
from icestools.ecosystem.likelihood import scoring
from icestools.ecosystem.likelihood.scoring import NoLikelihoodError, UnusableModelError, best_sets, score_sets
from icestools.ecosystem.model_run import run_model
from icestools.ecosystem.optimisers import GaussNewtonOptions, HookeJeevesOptions, QuasiNewtonOptions
from icestools.ecosystem.problem import Minimum
from icestools.errors import IcesWarning


@pytest.fixture
def model(run):
    deck = Deck()
    deck.stock("a", [[[100]]], m="0.5#1")
    deck.other("otherfoodfiles", "food", [100])
    deck.other("linearfleet", "net", [0.001], "suitability food 2 1#2")
    survey = "SurveyIndices stocknames a areas 1 ages 1 fittype FixedLogLinearFit slope 1 intercept 0"
    deck.component(f"{survey} 2000 1 {100 * exp(-0.3)}", weight=2)
    return deck.model()


def start(m=0.5, lower=0.01, upper=1, free=(True, False)):
    return ParameterSets(values=np.array([[m, 1]]), free=free, lower=np.array([lower, 0]), upper=np.array([upper, 2]))


@settings(max_examples=8)
@given(st.lists(st.floats(-1, 2), min_size=1, max_size=4))
def test_the_total_is_the_weighted_sum(model, rates):
    likelihoods = score_sets(model, np.array([[m, 1] for m in rates]))
    expected = (np.maximum(rates, 0) - 0.3) ** 2
    assert_allclose(likelihoods.components[:, 0], expected, atol=1e-12)
    assert_allclose(likelihoods.totals, 2 * expected, atol=1e-12)


def test_batches_keep_the_order_of_the_sets(model, monkeypatch):
    def counting_map(function, batches):
        sizes.extend(len(batch) for batch in batches)
        return map(function, batches)

    sizes = []
    monkeypatch.setattr(scoring, "_BATCH_CELLS", 2)
    likelihoods = score_sets(model, np.array([[0.6, 1], [0.2, 1], [0.8, 1]]), map_batches=counting_map)
    assert (sizes, likelihoods.best) == ([2, 1], 1)
    assert_allclose(likelihoods.totals, [0.18, 0.02, 0.5])


def test_a_set_that_breaks_the_model_is_never_the_best(model):
    with pytest.warns(IcesWarning) as caught:
        likelihoods = score_sets(model, np.array([[np.nan, 1], [0.9, 1]]))
    assert "set 1 breaks the model" in str(caught[-1].message)
    assert (np.isnan(likelihoods.totals).tolist(), likelihoods.best) == ([True, False], 1)
    with pytest.warns(IcesWarning), pytest.raises(NoLikelihoodError):
        score_sets(model, np.array([[np.nan, 1]]))


def test_the_best_sets_keep_their_order():
    assert best_sets(np.array([np.nan, 3, 9, 1, 3]), 2).tolist() == [1, 3]


def test_the_estimate_is_the_true_value(model):
    estimate = estimate_switches(model, start())
    assert estimate.values == approx([0.3, 1], abs=1e-6)
    assert estimate.start_likelihood == approx(2 * 0.2**2)
    assert (estimate.converged, estimate.at_bound.any(), estimate.without_effect.any()) == (True, False, False)
    assert_allclose(estimate.trace.totals, 2 * (estimate.trace.sets[:, 0] - 0.3) ** 2, atol=1e-12)


@pytest.mark.parametrize(("m", "lower", "upper", "bound"), [(0.5, 0.4, 1, 0.4), (0.125, 0.01, 0.25, 0.25)])
def test_an_estimate_at_a_bound_is_marked(model, m, lower, upper, bound):
    estimate = estimate_switches(model, start(m, lower, upper))
    assert estimate.values[0] == bound
    assert (estimate.at_bound.tolist(), estimate.without_effect.any()) == ([True, False], False)


def test_a_switch_that_no_data_see_is_marked(model):
    assert estimate_switches(model, start(free=(True, True))).without_effect.tolist() == [False, True]


def test_only_a_free_switch_is_moved_within_its_bounds(model):
    with pytest.warns(IcesWarning, match="Switch 1 lies outside"):
        assert estimate_switches(model, start(m=3)).start_likelihood == approx(2 * 0.7**2)
    fixed = estimate_switches(model, start(m=3, free=(False, True)))
    assert (fixed.values[0], fixed.at_bound.any()) == (3, False)


def test_a_search_that_a_loose_tolerance_ends_on_a_slope_has_not_converged(model):
    loose = HookeJeevesOptions(first_step=0.1, smallest_step=0.2)
    assert not estimate_switches(model, start(), EstimationOptions(optimisers=(loose,))).converged
    assert estimate_switches(model, start(m=0.3), EstimationOptions(optimisers=(loose,))).converged


def test_each_optimiser_starts_where_the_last_ended_and_the_last_gives_the_verdict(model):
    brief, thorough = HookeJeevesOptions(max_simulations=1), QuasiNewtonOptions()
    assert estimate_switches(model, start(), EstimationOptions(optimisers=(brief, thorough))).converged
    estimate = estimate_switches(model, start(), EstimationOptions(optimisers=(thorough, brief)))
    assert not estimate.converged
    assert estimate.values[0] == approx(0.3, abs=1e-6)


def test_each_stage_tells_its_simulations_likelihood_and_verdict(model):
    brief = HookeJeevesOptions(max_simulations=1)
    estimate = estimate_switches(model, start(), EstimationOptions(optimisers=(brief, GaussNewtonOptions())))
    first, last = estimate.stages
    # The start, and 0.5 moved up and down by half.
    assert (first.evaluations, first.likelihood, first.converged) == (3, approx(2 * 0.05**2), False)
    assert (last.likelihood, last.converged) == (approx(0), True)


@pytest.mark.parametrize("claims_convergence", [False, True])
def test_quasi_newton_goes_on_where_gauss_newton_stops_short(model, monkeypatch, claims_convergence):
    assert len(estimate_switches(model, start()).stages) == 1
    stuck = Minimum(np.array([0.5]), converged=claims_convergence, stalled=not claims_convergence)
    monkeypatch.setattr("icestools.ecosystem.optimisers.gauss_newton", lambda *arguments: stuck)
    estimate = estimate_switches(model, start())
    verdicts = [(type(stage.optimiser), stage.converged) for stage in estimate.stages]
    assert verdicts == [(GaussNewtonOptions, False), (QuasiNewtonOptions, True)]
    assert estimate.values[0] == approx(0.3, abs=1e-6)


def test_the_trace_ends_at_its_limit_and_progress_goes_on(model, monkeypatch):
    monkeypatch.setattr(estimation, "LONGEST_TRACE", 4)
    told = []
    estimate = estimate_switches(model, start(), progress=lambda *news: told.append(news))
    assert (len(estimate.trace.sets), estimate.trace.residuals) == (4, None)
    assert (told[0], told[-1]) == ((1, approx(0.08)), (estimate.simulations, approx(0)))
    assert estimate.simulations > 4


def test_the_margin_is_the_cap_less_the_share_demanded(model):
    """The net asks for 0.001 a month of the food, times switch 2."""
    margins = scoring.evaluate(model, np.array([[0.3, 1], [0.3, 100]]), with_residuals=True).margins
    assert margins.min(axis=1) == approx([0.95 - 0.012, 0.95 - 1.2])


@pytest.mark.parametrize("sets", [start(free=(False, False)), start(lower=0.5, upper=0.5)])
def test_something_must_be_free_to_move(model, sets):
    with pytest.raises(UnusableModelError, match="a switch to optimise"):
        estimate_switches(model, sets)


def test_the_fit_holds_data_and_model(model):
    (fit,) = run_model(model, with_fits=True).fits
    assert (fit.times, fit.cells) == ([(2000, 1)], ["age 1"])
    assert_allclose([fit.observed, fit.fitted], [[[100 * exp(-0.3)]], [[100 * exp(-0.5)]]])
