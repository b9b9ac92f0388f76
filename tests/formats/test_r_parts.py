"""What a run takes from the parts of an R file, and what it hands on."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from flr_samples import example, save, scaled, with_range
from support import DATA

import icestools
from icestools.assessment.checks import coverage
from icestools.core.stock import Role
from icestools.errors import InputError
from icestools.forecast.means import mean_by_age
from icestools.formats import r_stock
from icestools.formats.sam_fit import reading
from icestools.formats.stock_source import NO_CHOICE

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
SAM_FIT = DATA / "r" / "sam_gadoid.rds"


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def said(result, words):
    return sum(words in warning for warning in result.warnings)


def test_only_a_run_that_uses_the_indices_warns_of_them():
    stock, indices = example()
    untimed = replace(indices, items=tuple(with_range(index, startf=3) for index in indices.items))
    save("both.RData", stk=stock, tun=untimed)
    assert not said(icestools.stf("both.RData"), "startf")
    assert said(icestools.check("both.RData"), "startf")


def test_an_iteration_may_be_that_of_the_file_of_n():
    stock, _ = example()
    save("stock.rds", stock)
    save("n.rds", scaled(stock, "stock.n", [1, 1.5]))
    save("second.rds", scaled(stock, "stock.n", 1.5))
    picked = icestools.stf("stock.rds", n="n.rds", iteration=2, fmsy=0.3)
    assert picked.advice.equals(icestools.stf("second.rds", fmsy=0.3).advice)
    with pytest.raises(InputError, match="at most 1"):
        icestools.stf("stock.rds", n="second.rds", iteration=2)
    with pytest.raises(InputError, match="at most 2"):
        icestools.stf("stock.rds", n="n.rds", iteration=3)


def test_an_iteration_may_be_that_of_the_indices():
    stock, indices = example()
    varied = replace(indices, items=tuple(scaled(index, "index", [1, 3]) for index in indices.items))
    save("both.RData", stk=stock, tun=varied)
    first, second = (icestools.read_stock("both.RData", iteration=number).surveys[0] for number in (1, 2))
    np.testing.assert_allclose(second.index, 3 * first.index)


@pytest.mark.parametrize(("plus_group", "count"), [(5, 1), (7, 0), (np.nan, 0)])
def test_a_plus_group_below_the_oldest_age(plus_group, count):
    save("stock.rds", with_range(example()[0], plusgroup=plus_group))
    assert said(icestools.stf("stock.rds"), "has plusgroup") == count


@pytest.mark.parametrize("converged", [True, False])
def test_a_fit_hands_on_that_it_did_not_converge(monkeypatch, converged):
    if not converged:
        monkeypatch.setattr(reading, "_LARGEST_GRADIENT", -1)
    assert said(icestools.prepare(SAM_FIT, out="inputs"), "did not converge") == (not converged)
    assert said(icestools.stf("inputs"), "did not converge") == (not converged)
    icestools.prepare(icestools.read_stock(SAM_FIT), out="from_python")
    assert said(icestools.stf("from_python"), "did not converge") == (not converged)
    assert said(icestools.rerun("inputs/prepare.log")[0], "did not converge") == (not converged)


@pytest.mark.parametrize(("caught", "count"), [(0, 0), (5, 1), (np.nan, 1)])
def test_a_weight_is_missed_only_where_fish_were_caught(caught, count):
    weights, numbers = np.array([[1.0], [np.nan], [2.0]]), np.array([[5], [caught], [5]])
    with warnings.catch_warnings(record=True, action="always") as found:
        mean = mean_by_age(weights, source="dw", years=range(2001, 2004), ages=range(1, 2), numbers=numbers)
    assert (mean.item(), len(found)) == (1.5, count)


def test_a_survey_year_is_no_disagreement_of_ranges():
    stock = r_stock.read_stock(SAM_FIT, NO_CHOICE).stock
    assert stock.tables[Role.F].years[:-1] == stock.tables[Role.CATCH_N].years
    assert not list(coverage.ranges_that_disagree(stock))
    assert list(coverage.ranges_that_disagree(replace(stock, surveys=())))
