"""SAM's objective against that of the R package stockassessment 0.12.0, and its derivatives against differences."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA

from icestools.assessment.sam.blocks import windows_of
from icestools.assessment.sam.fitting import fit_sam, objective_at
from icestools.assessment.sam.joint import Joint, Model
from icestools.assessment.sam.laplace import laplace
from icestools.assessment.sam.preparation import data_for, sam_data
from icestools.assessment.sam.simulated import simulate_stock
from icestools.assessment.sam.start import cold_start
from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.formats.lowestoft import TextFile, read_data
from icestools.formats.sam_config import read_configuration
from icestools.formats.sam_folder import from_sam_folder

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
# Between them they have every process, kind of observation and error structure.
STOCKS = ["flatfish", "gadoid", "herring", "roundfish"]
STEP = 1e-5


@cache
def stock(name):
    folder = DATA / "sam" / name
    weights = {int(path.stem[-1]) - 1: read_data(TextFile.read(path)).table for path in folder.glob("weights_*")}
    data = sam_data(from_sam_folder(folder).stock, weights)
    configuration = read_configuration(TextFile.read(folder / "model.cfg"), data)
    rows = csv.DictReader((folder / "estimates.csv").read_text(encoding="utf-8").splitlines())
    return data_for(configuration, data), configuration, {row["name"]: float(row["value"]) for row in rows}


@cache
def at_estimates(name):
    data, configuration, estimates = stock(name)
    model = Model(data, configuration)
    return model, laplace(model, np.array([estimates[key] for key in model.parameters.names]), cold_start(model).states)


@pytest.mark.parametrize("name", ["flatfish", "herring", "roundfish"])
def test_the_objective_at_sams_estimates(name):
    data, configuration, estimates = stock(name)
    assert objective_at(data, configuration, estimates) == pytest.approx(estimates["objective"], abs=1e-6)


def test_a_fit_with_the_variance_link_and_modelled_tables():
    data, configuration, estimates = stock("gadoid")
    fit = fit_whole(data, configuration)
    assert fit.converged
    assert fit.at_bound == ()
    assert {**fit.stock.parameters, "objective": fit.objective} == pytest.approx(estimates, abs=1e-3)


@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=5)
@given(seed=st.integers(0, 1000))
def test_each_parts_derivatives_match_differences(name, seed):
    model, best = at_estimates(name)
    random = np.random.default_rng(seed)
    theta, states = random.normal(best.theta, 0.05), random.normal(best.states, 0.1)
    along, turn, shift = (
        random.normal(size=states.shape),
        random.normal(size=len(theta)),
        random.normal(size=states.shape),
    )
    signs = (0, STEP, -STEP)
    moved = [Joint(model, theta, states + sign * along).parts for sign in signs]
    turned = [Joint(model, theta + sign * turn, states).parts for sign in signs[1:]]
    for here, up, down, turned_up, turned_down in zip(*moved, *turned, strict=True):
        direction, offset = (windows_of(values)[here.part.rows, here.window] for values in (along, shift))
        root = random.normal(scale=0.1, size=here.hessian().shape)
        covariance = root @ root.mT

        def expected(part, offset, covariance=covariance):
            value = part.density.value - part.density.missing_log_sd
            return value + np.vdot(covariance, part.hessian()) / 2 + np.sum(offset * part.gradient())

        def difference(high, low):
            return pytest.approx((high - low) / (2 * STEP), rel=1e-5, abs=1e-3)

        assert np.vdot(here.gradient(), direction) == difference(up.density.value, down.density.value)
        assert np.einsum("yij,yj->yi", here.hessian(), direction) == difference(up.gradient(), down.gradient())
        assert np.vdot(here.expected_by_states(covariance), direction) == difference(expected(up, 0), expected(down, 0))
        by_parameters = here.expected_by_parameters(covariance, offset) @ turn
        assert by_parameters == difference(expected(turned_up, offset), expected(turned_down, offset))


@pytest.mark.parametrize("name", STOCKS)
def test_the_gradient_of_the_objective_matches_differences(name):
    model, best = at_estimates(name)
    random = np.random.default_rng(1)
    theta, turn = random.normal(best.theta, 0.02), random.normal(size=len(best.theta))
    here, up, down = (laplace(model, theta + step * turn, best.states) for step in (0, STEP, -STEP))
    assert here.gradient @ turn == pytest.approx((up.value - down.value) / (2 * STEP), rel=1e-4, abs=1e-3)


def test_an_sd_that_runs_to_zero_is_named_and_the_fit_converges():
    data, configuration, estimates = stock("roundfish")
    truth, first = {**estimates, "logSdLogN_1": -9}, at_estimates("roundfish")[1].states[0]
    data = simulate_stock(data, configuration, truth, first_states=first, generator=np.random.default_rng(1)).data
    fleets = tuple(replace(fleet, years=fleet.years[:-3], values=fleet.values[:-3]) for fleet in data.fleets)
    tables = {key: getattr(data, key)[:-3] for key in ("m", "maturity", "pf", "pm", "stock_weight", "catch_weight")}
    fit = fit_sam(replace(data, years=data.years[:-3], fleets=fleets, **tables), configuration)
    assert fit.converged
    assert fit.at_bound == ("logSdLogN_1",)
    assert np.isnan(fit.errors.parameters["logSdLogN_1"])
