"""XSA as the assessment in the loop: its samples, its refits, and the input that it takes."""

from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import population, stock, survey
from support import DATASETS, edit, write

import icestools
from icestools.assessment.catch_data import catch_data
from icestools.assessment.xsa.fit import fit_xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.core.stock import AgeTable, Survey
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.xsa import XsaFitter
from icestools.simulation.management.assessed.xsa_sampling import XsaSampling
from icestools.simulation.streams import Stream

F = np.outer([0.3, 0.5, 0.4, 0.7, 0.6, 0.5, 0.4, 0.6], [0.4, 1, 1, 1, 1])
N, CATCH = population(F, [900, 500, 1200, 700, 1000, 400, 1500, 800])
CATCHES = catch_data(stock(catch_n=CATCH), fbar_ages=range(2, 4)).catches
EXACT = XsaOptions(rage=-1, qage=2, tspower=0, shk_f=False, shk_n=False, exact=True)
RULE = "--assessment xsa --fmsy 0.3 --btrigger 250000 --blim 180000 --years 4 --simulations 4 --seed 1 --workers 1"


def truth(numbers):
    ones = np.ones_like(numbers)
    return SampledYear(
        year=2009, numbers=numbers, f=0.3 * ones, m=0.2 * ones, maturity=ones, stock_weight=ones, catch_weight=ones
    )


def stream(count):
    return Stream(1, "test", [range(count)])


def test_samples_have_the_catchability_the_plateau_the_power_and_the_timing():
    z = F + 0.2
    index = N * [1, 0.5, 0.5, 0.5, 0.5] * (np.exp(-0.5 * z) - np.exp(-z)) / (0.5 * z)
    index[:, 0] *= 3 / np.sqrt(N[:, 0])
    fit = fit_xsa(CATCHES, [survey(index, start=0.5, end=1)], replace(EXACT, rage=1))
    sampling, year = XsaSampling(fit=fit, survey_error_factor=0), truth(np.full((5, 1), 400.0))
    survival = (np.exp(-0.25) - np.exp(-0.5)) / 0.25
    assert sampling.indices(year, stream(1))[0].ravel() == pytest.approx(survival * np.array([60, 200, 200, 200]), 1e-3)
    assert sampling.catch_n(year, stream(1)) == pytest.approx(400 * 0.6 * (1 - np.exp(-0.5)))


def test_the_errors_are_the_residual_ones_times_the_factor():
    noisy = N * np.random.default_rng(1).lognormal(0, 0.3, N.shape)
    fit = fit_xsa(CATCHES, [survey(noisy)], replace(EXACT, shk_f=True))
    sampling, year = XsaSampling(fit=fit, survey_error_factor=2, catch_error_cv=0.1), truth(np.ones((5, 4000)))
    residuals = fit.index_fit.residual.reshape(8, 4)
    log_index, catch = np.log(sampling.indices(year, stream(4000))[0]), sampling.catch_n(year, stream(4000))
    assert log_index.std(axis=1) == pytest.approx(2 * np.sqrt((residuals**2).sum(axis=0) / 7), rel=0.05)
    assert catch.std(axis=1) / catch.mean(axis=1) == pytest.approx(0.1, rel=0.05)


def test_a_simulation_s_catchability_follows_its_own_past():
    # The same catches and indices, with twice the survivors.
    fit = fit_xsa(CATCHES, [survey(N / 100)], replace(EXACT, tsrange=2))
    first = np.nan_to_num(fit.numbers_and_f.n[-1, :, None]) * [1, 2]
    sampling = XsaSampling(fit=replace(fit, options=replace(fit.options, exact=False))).starting_from(truth(first))
    in_2008 = first[1] * np.exp(0.2) + CATCH[-1, 0] * np.exp(0.1)
    in_2007 = (first[2] * np.exp(0.2) + CATCH[-1, 1] * np.exp(0.1)) * np.exp(0.2) + CATCH[-2, 0] * np.exp(0.1)
    expected = np.sqrt(N[-1, 0] / in_2008 * N[-2, 0] / in_2007) / 100
    assert np.exp(sampling.lines.log_q[0, 0]) == pytest.approx(expected)


def test_a_fleet_that_has_ended_is_not_sampled():
    sampling = XsaSampling(fit=fit_xsa(CATCHES, [survey(N), survey(N[:-2])], EXACT))
    running, ended = sampling.indices(truth(np.ones((5, 1))), stream(1))
    assert np.isfinite(running).all()
    assert np.isnan(ended).all()


def fleets(data, simulation):
    return [
        Survey(
            name=each.name,
            catch=AgeTable(source="", years=each.years, ages=each.ages, values=each.index[..., simulation]),
            effort=np.ones(len(each.years)),
            start=each.start,
            end=each.end,
        )
        for each in data.surveys
    ]


def test_a_refit_from_earlier_survivors_is_a_single_fit_with_the_run_s_own_flags(use, run, monkeypatch):
    use("simulated_cod")
    flags = "--rage 1 --qage 6 --fse 1 --first-year 2000 --last-age 9 --fleets 3,1 --fleet-ages 1=1-4 --window 15"
    assessed = run(f"xsa index.txt {flags} --survey-timing 1=0.2-0.3 --retro 0", out="fit")
    calls, refit = [], XsaFitter.__call__
    monkeypatch.setattr(XsaFitter, "__call__", lambda *given: calls.append((given[1], refit(*given))) or calls[-1][1])
    # Another settings file does not displace the run's own.
    write("other.toml", "[stock]\nfbar = [3, 6]\n")
    done = run(f"hcr fit {RULE} --settings other.toml --advice-interval 2 --years 6")
    assert (done.status, "XSA" in done.stderr) == (0, False), done.stderr

    (_, first), (data, last) = calls[0], calls[-1]
    assert first.n[-2, 2, 0] == pytest.approx(assessed.figures.value("n", year=2020, age=3), rel=1e-3)
    assert [(each.name, each.ages, each.start) for each in data.surveys] == [
        ("Trawlers", range(3, 9), 0),
        ("Survey Q1", range(1, 5), 0.2),
    ]
    assert (data.years, data.ages) == (range(2000, 2025), range(1, 10))
    catches = replace(CATCHES, years=data.years, ages=data.ages, catch=data.catch_n[..., 2], m=data.m[..., 0])
    single = fit_xsa(catches, fleets(data, 2), XsaOptions(rage=1, qage=6, fse=1, window=15))
    np.testing.assert_allclose(last.n[..., 2], single.numbers_and_f.n, rtol=1e-3)


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
def test_a_folder_raw_files_and_a_result_give_the_same_and_rerun(use, run):
    use("simulated_cod")
    run("xsa index.txt --retro 0", out="fit")
    of_folder, of_files = run(f"hcr fit {RULE}"), run(f"hcr index.txt {RULE}")
    fit = icestools.xsa(DATASETS / "simulated_cod" / "index.txt", retro=0)
    points = {"fmsy": 0.3, "btrigger": 250_000, "blim": 180_000}
    of_result = icestools.hcr(fit, assessment="xsa", years=4, simulations=4, seed=1, workers=1, out="python", **points)
    biases = [each.figures.value("assessment_bias") for each in (of_folder, of_files, of_result)]
    assert biases == pytest.approx([biases[0]] * 3)
    for folder in (of_folder.folder, of_files.folder, "python"):
        assert run(f"rerun '{folder}'").status == 0


@pytest.mark.parametrize(
    ("name", "old", "new", "status", "message"),
    [
        ("index.txt", "tuning.txt", "", 1, "expected surveys for the XSA in the loop"),
        ("icestools.toml", "qage = 7", "qage = 3", 0, "times the numbers at age"),
        ("icestools.toml", "qage = 7", "qage = 7\nmaxit = 5", 0, "stops short"),
        ("icestools.toml", "qage = 7", "qage = 7\nfleet_years = {1 = [1992, 2015]}", 0, "no index for Survey Q1"),
        ("icestools.toml", "qage = 7", "fleets = [1]\nfleet_years = {1 = [1992, 2019]}\nqage = 4", 1, "index in 2020"),
    ],
)
def test_what_is_said_of_an_input(use, run, name, old, new, status, message):
    use("simulated_cod")
    run("xsa index.txt --retro 0", out="fit")
    edit(f"fit/{name}", old, new)
    done = run(f"hcr fit {RULE} --years 2")
    assert (done.status, message in done.stderr) == (status, True), done.stderr


def test_an_input_without_settings_of_xsa_takes_the_defaults_and_says_so(use, run):
    use("simulated_cod")
    run("xsa index.txt --retro 0", out="fit")
    write("fit/icestools.toml", "[stock]\nfbar = [3, 6]\n")
    assert "has no settings of XSA" in run(f"hcr fit {RULE} --years 2").stderr
