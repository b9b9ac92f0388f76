"""The errors of XSA's survivors, and what the other commands make of them."""

import math

import numpy as np
import pytest
from assessment.invented import population, stock, survey, warnings_given

from icestools.assessment.catch_data import catch_data
from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa import diagnostics
from icestools.assessment.xsa.analysis import xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.survivor_errors import SurvivorErrors
from icestools.assessment.xsa.uncertainty import survivor_errors, xsa_uncertainty
from icestools.core.stock import Role

N, CATCH = population(np.outer(np.full(8, 0.5), [0.4, 1, 1, 1, 1]), [900, 500, 1200, 700, 1000, 400, 1500, 800])


def fitted(**options):
    index = N[:, :3] * np.exp(np.random.default_rng(1).normal(0, 0.5, (8, 3)))
    with warnings_given():
        data = catch_data(stock(catch_n=CATCH), fbar_ages=range(2, 4))
        return xsa(data, [survey(index)], XsaOptions(rage=-1, qage=2, tspower=0, retro=0, **options))


def test_twice_the_survivors_by_hand():
    # Without M, N = S + C and F = ln(N / S). Age 1 has no catch in the last year.
    catch = np.array([[50.0, 10, 5], [0, 100, 30]])
    catches = Catches(years=range(2001, 2003), ages=range(1, 4), catch=catch, m=np.zeros((2, 3)))
    errors = SurvivorErrors(
        catches=catches, survivors=np.array([10.0, 100, 40]), log_se=np.full(3, math.log(2)), exact=False
    )
    tables = errors.replicates(np.ones((3, 1))).tables
    n, f = tables[Role.N][..., 0], tables[Role.F][..., 0]
    assert f[1] == pytest.approx([0, math.log(1.5), math.log(1.5)])
    assert n[1] == pytest.approx([80, 300, 90])
    assert n[2, 1:] == pytest.approx([80, 200 + 60])
    assert n[0, 0] == pytest.approx(350)


@pytest.mark.parametrize("exact", [False, True])
def test_no_error_gives_back_the_assessment(exact):
    found = fitted(exact=exact)
    tables = survivor_errors(found.fit).replicates(np.zeros((11, 1))).tables
    assert tables[Role.N][..., 0] == pytest.approx(found.assessment.n, rel=1e-5, nan_ok=True)
    assert tables[Role.F][:-1, :, 0] == pytest.approx(found.assessment.f, rel=1e-5)


def test_the_larger_se_is_taken_and_shrinkage_alone_has_a_floor():
    fit = fitted(fse=0.1).fit
    se, printed = survivor_errors(fit).log_se, diagnostics.survivors_by_source(fit)
    assert se[:-5:-1] == pytest.approx(np.fmax(printed.internal_se[-1], printed.external_se[-1]))
    assert se[0] == 0.5


def test_the_limits_of_recruitment_are_those_of_its_cohort():
    found = fitted()
    uncertainty = xsa_uncertainty(found.fit, found.assessment)
    survivors, se = found.assessment.n[-1, 1], uncertainty.estimates.log_se[-1]
    low, high = (survivors * math.exp(0.2 + step * se) + CATCH[-1, 0] * math.exp(0.1) for step in (-2, 2))
    interval = uncertainty.intervals["recruitment"]
    assert (interval.low[-1], interval.high[-1]) == pytest.approx((low, high), rel=1e-5)


def said(outcome):
    assert outcome.status == 0, outcome.stderr
    return " ".join(outcome.stdout.split())


def test_no_command_takes_the_lower_bound_for_the_whole_error(use, run):
    use("simulated_cod")
    assessed = run("xsa --report md", out="a")
    assert "lower bound" in said(assessed)
    assert "95% would be wider" in (assessed.folder / "figures/standard_graphs.svg").read_text(encoding="utf-8")
    assert assessed.figures.value("ssb", year=2020, statistic="log_se") < 0.1

    def start_sd(flags):
        figures = run(f"mtp a --years 2 --seed 1 --no-parameter-uncertainty {flags}").figures
        low, high = (figures.value("ssb", year=2021, statistic=name) for name in ("p05", "p95"))
        return math.log(high / low) / 3.29

    assert start_sd("") == pytest.approx(0.2, abs=0.015)
    assert start_sd("--least-start-sd 0") < 0.08
    assert "sigma_ssb is 0.2, from the default" in said(run("refpts a --blim 200000 --simulations 5 --seed 1"))
    plain = run("stf a --blim 200000")
    assert "simulations" not in said(plain)
    assert "lower bound" not in plain.stderr
    assert "lower bound" in run("stf a --blim 200000 --simulations 5").stderr
    assert "lower bound" not in run("stf a --blim 200000 --simulations 5 --ssb-sd 0.2").stderr
    upload = run("sag a --stock-code cod.27.1 --contact a@example.org --assessment-year 2021 --category 1")
    assert upload.status == 0, upload.stderr
    (xml,) = upload.folder.glob("*.xml")
    assert "ConfidenceInterval" not in xml.read_text(encoding="utf-8")
    assert not (run("xsa --retro 0 --no-uncertainty").folder / "uncertainty.json").exists()
