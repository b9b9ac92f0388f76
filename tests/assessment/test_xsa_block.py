"""A block of XSA fits equals its single fits."""

from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import population, stock, survey
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATASETS

from icestools.assessment.catch_data import catch_data
from icestools.assessment.xsa.block import fit_block
from icestools.assessment.xsa.fit import fit_xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.tuning import index_table
from icestools.core.stock import AgeTable
from icestools.formats.stock_files import read_stock

COD = read_stock(DATASETS / "simulated_cod" / "index.txt").stock
CATCHES = catch_data(COD, fbar_ages=range(3, 7), years=range(2003, 2021)).catches
USUAL = XsaOptions(rage=-1, qage=7)


def noisy_block(seed, count=3):
    rng = np.random.default_rng(seed)

    def varied(values):
        return values[..., None] * rng.lognormal(0, 0.1, (*values.shape, count))

    return replace(CATCHES, catch=varied(CATCHES.catch), m=varied(CATCHES.m)), varied(index_table(CATCHES, COD.surveys))


def single_fit(catches, index, options, simulation):
    own = replace(catches, catch=catches.catch[..., simulation], m=catches.m[..., simulation])
    surveys = [
        replace(
            fleet,
            catch=AgeTable(source="", years=own.years, ages=own.true_ages, values=values[..., simulation]),
            effort=np.ones(len(own.years)),
        )
        for fleet, values in zip(COD.surveys, index, strict=True)
    ]
    return fit_xsa(own, surveys, options)


def assert_agree(block, simulation, single):
    assert single.converged
    assert not block.failed[simulation]
    for name in "nf":
        found, expected = getattr(block.numbers_and_f, name)[..., simulation], getattr(single.numbers_and_f, name)
        np.testing.assert_allclose(found, expected, rtol=1e-3)


OPTIONS = st.builds(
    XsaOptions,
    rage=st.sampled_from([-1, 2]),
    qage=st.integers(5, 7),
    tsrange=st.sampled_from([12, 20]),
    tspower=st.sampled_from([0, 3]),
    window=st.sampled_from([None, 10]),
    fse=st.sampled_from([0.3, 1.0]),
    shk_n=st.booleans(),
    exact=st.booleans(),
)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(seed=st.integers(0, 1000), options=OPTIONS, warm=st.booleans())
def test_a_block_equals_its_single_fits_from_any_start(seed, options, warm):
    catches, index = noisy_block(seed, count=2)
    start = 2 * fit_xsa(CATCHES, COD.surveys, USUAL).survivors[:, None] if warm else None
    block = fit_block(catches, COD.surveys, index, options, start)
    for simulation in range(2):
        assert_agree(block, simulation, single_fit(catches, index, options, simulation))


def test_simulations_may_differ_in_their_gaps_and_zero_catches():
    catches, index = noisy_block(1)
    index[0, -3:, :, 1], catches.catch[-1, :3, 2] = 0, 0
    block = fit_block(catches, COD.surveys, index, USUAL)
    for simulation in range(3):
        assert_agree(block, simulation, single_fit(catches, index, USUAL, simulation))


@pytest.mark.parametrize("fault", ["overflows", "no index", "no number"])
def test_a_failure_is_flagged_and_harms_no_other(fault):
    catches, index = noisy_block(2)
    sound = fit_block(catches, COD.surveys, index, USUAL)
    if fault == "overflows":
        catches.catch[..., 1] = 1e308
    elif fault == "no index":
        index[..., 1] = np.nan
    else:
        catches.catch[-2, 3, 1] = np.nan
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        block = fit_block(catches, COD.surveys, index, USUAL)
    assert block.failed.tolist() == [False, True, False]
    assert np.isnan(block.numbers_and_f.n[..., 1]).all()
    np.testing.assert_allclose(block.numbers_and_f.n[..., ::2], sound.numbers_and_f.n[..., ::2], rtol=1e-12)


def test_a_stock_that_runs_away_fails_beside_one_that_comes_to_rest():
    # Where F rises with age, shrinkage to the younger ages' mean lowers it at every iteration.
    level, recruits = [0.3, 0.5, 0.4, 0.7, 0.6, 0.5, 0.4, 0.6], [900, 500, 1200, 700, 1000, 400, 1500, 800]
    selections = ([0.1, 0.3, 0.6, 1, 1], [1, 1, 1, 0.5, 0.5])
    n, catch = np.stack([population(np.outer(level, each), recruits) for each in selections], axis=-1)
    real = catch_data(stock(catch_n=catch[..., 0]), fbar_ages=range(2, 4)).catches
    singles = [fit_xsa(replace(real, catch=catch[..., i]), [survey(n[..., i])], XsaOptions()) for i in range(2)]
    catches = replace(real, catch=catch, m=real.m[..., None])
    block = fit_block(catches, [survey(n[..., 0])], n[None, :, :-1], XsaOptions())
    assert block.failed.tolist() == [not single.converged for single in singles] == [True, False]


def test_a_low_maxit_does_not_stop_a_block_short():
    catches, index = noisy_block(4, count=1)
    block = fit_block(catches, COD.surveys, index, replace(USUAL, maxit=3, tol=1e-3))
    assert_agree(block, 0, single_fit(catches, index, USUAL, 0))
