"""No fit claims convergence while its stock still moves, and the way out that it names works."""

import math
import re
from dataclasses import replace
from itertools import count, cycle

import numpy as np
import pytest
from assessment.invented import population, stock, survey, warnings_given
from support import DATASETS, read, write

import icestools
from icestools.assessment.catch_data import catch_data
from icestools.assessment.convergence import further_movement
from icestools.assessment.vpa.separable import SeparableOptions, separable_vpa
from icestools.assessment.xsa.analysis import xsa
from icestools.assessment.xsa.fit import fit_xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.formats.stock_files import read_stock

LEVEL = [0.3, 0.5, 0.4, 0.7, 0.6, 0.5, 0.4, 0.6]
N, CATCH = population(np.outer(LEVEL, [0.1, 0.3, 0.6, 1, 1]), [900, 500, 1200, 700, 1000, 400, 1500, 800])
DATA = catch_data(stock(catch_n=CATCH), fbar_ages=range(2, 4))
SURVEYS = [survey(N / 100)]
# F rises with age, so shrinkage to the younger ages' mean lowers it at every iteration unless a flat q holds it.
RUNAWAY = XsaOptions(retro=0)
SOUND = XsaOptions(retro=0, qage=2, fse=2)


def movement_of(values):
    return further_movement(np.zeros(1), (np.array([value]) for value in values))


def test_shrinking_steps_are_added_up():
    found = movement_of(0.3 * (1 - 0.9**step) for step in count(1))
    assert found.distance == pytest.approx(0.3, abs=1e-4)
    assert (found.is_negligible, found.in_words) == (False, "35%")
    assert movement_of(0.01 * (1 - 0.9**step) for step in count(1)).is_negligible


@pytest.mark.parametrize(
    "values",
    [(1e-7 * step for step in count(1)), cycle([0.001, 0]), (1e-1 * math.log(step) for step in count(2)), []],
    ids=["slow drift", "swing", "steps that shrink too slowly", "out of bounds"],
)
def test_an_iteration_without_an_end(values):
    assert not movement_of(values).has_end


@pytest.mark.parametrize("changes", [{}, {"tol": 1e-3}, {"tol": 0, "maxit": 100_000}, {"maxit": 30}])
def test_a_runaway_never_converges_or_overflows(changes):
    fit = fit_xsa(DATA.catches, SURVEYS, replace(RUNAWAY, **changes))
    assert (fit.converged, fit.movement.has_end) == (False, False)
    assert np.isfinite(fit.last_survivors).all()


def test_the_remedy_for_a_runaway_works_and_its_peels_are_named():
    with warnings_given() as warnings:
        found = xsa(DATA, SURVEYS, replace(RUNAWAY, retro=2))
    assert not found.assessment.converged
    assert "keep growing as F sinks" in warnings[0]
    assert "Peel 1-2 of the retrospective did not converge" in warnings[1]
    qage = int(re.search(r"qage = (\d)", warnings[0])[1])
    assert fit_xsa(DATA.catches, SURVEYS, replace(RUNAWAY, qage=qage)).converged


@pytest.mark.parametrize(
    ("changes", "way_out"), [({}, None), ({"tol": 1e-9}, None), ({"tol": 0.01}, "Lower tol."), ({"maxit": 2}, "maxit.")]
)
def test_a_sound_fit_that_is_stopped_early(changes, way_out):
    with warnings_given() as warnings:
        found = xsa(DATA, SURVEYS, replace(SOUND, **changes))
    assert found.fit.converged == (way_out is None)
    assert [warning.endswith(way_out) for warning in warnings] == ([True] if way_out else [])


def test_survivors_that_dwindle_at_an_old_age_call_for_a_younger_plus_group():
    # One cohort's last catch is 0, and the survey always says that it is far smaller than it is.
    index, catch = population(np.outer(LEVEL, [0.5, 1, 1, 1, 1, 1, 1]), N[:, 0])
    catch[5, 5], index[range(6), range(6)] = 0, [0, 0, 0, 0, 1e-3, 0]
    cod, surveys = stock(catch_n=catch), [survey(index)]
    with warnings_given() as warnings:
        xsa(catch_data(cod, fbar_ages=range(2, 3)), surveys, SOUND)
    assert "dwindling" in warnings[0]
    last_age = int(re.search(r"last_age = (\d)", warnings[0])[1])
    assert fit_xsa(
        catch_data(cod, fbar_ages=range(2, 3), ages=range(1, last_age + 1)).catches, surveys, SOUND
    ).converged


def test_a_separable_fit_whose_sum_of_squares_rises_on_the_way():
    cod = read_stock(DATASETS / "simulated_cod" / "index.txt").stock
    data, options = catch_data(cod, fbar_ages=range(3, 7)), SeparableOptions(ref_age=4, terminal_f=0.1)
    with warnings_given() as warnings:
        early = separable_vpa(data, options)
    assert early.sweeps < options.maxit
    assert not early.assessment.converged
    maxit = int(re.search(r"--all-sweeps --maxit (\d+)", warnings[0])[1])
    with warnings_given() as warnings:
        found = separable_vpa(data, replace(options, all_sweeps=True, maxit=maxit))
    assert (found.converged, warnings) == (True, [])
    # At the end of the sweeps, the residuals of each year add up to 0.
    assert found.model.residuals.sum(axis=1) == pytest.approx(0, abs=1e-4)


MARK = "an assessment that did not converge"


def test_runs_on_an_unconverged_fit_say_so(use, run):
    use("simulated_cod")
    run("xsa --maxit 3 --retro 0", out="bad")
    write("other.toml", "[stock]\nfbar = [3, 6]\n")
    assert MARK in run("prepare bad", out="prepared").stderr
    for line in ("stf prepared", "ypr bad --settings other.toml", "ypr --n bad/n.txt --f bad/f.txt", "rct3 bad"):
        assert MARK in run(line).stderr, line
    assert "did not converge" in run("report prepared --format md").stderr
    assert MARK in run("rerun prepared").stderr

    assert "converge" not in run("xsa bad --maxit 5000", out="good").stderr
    assert "unconverged" not in read("good/icestools.toml")
    assert "converge" not in run("stf good").stderr


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
def test_a_python_result_hands_the_mark_on(use):
    fit = icestools.vpa(use("simulated_cod"), separable=True, ref_age=4, terminal_f=0.4, maxit=2)
    assert not any(MARK in warning for warning in fit.warnings)
    for given in (fit, icestools.read_stock(fit)):
        assert any(MARK in warning for warning in icestools.ypr(given).warnings)
    assert any(MARK in warning for warning in icestools.ypr(use("simulated_cod"), n=fit, f=fit).warnings)
