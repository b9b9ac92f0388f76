"""`icestools hcr --assessment sam`: the inputs that it takes, and those that it refuses."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from sam_stocks import simulated
from support import DATA, DATASETS, edit

import icestools
from icestools.assessment.sam.fitting import fit_sam
from icestools.core.stock import AgeTable
from icestools.errors import InputError, collecting_warnings
from icestools.simulation.management.assessed.sam_checks import check_for_loop
from icestools.simulation.management.assessed.sam_sampling import SamSampling

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

ROUNDFISH = DATASETS / "sam_roundfish"
LOOP = {"assessment": "sam", "target_f": 0.3, "trigger": 20000, "years": 3, "simulations": 2, "seed": 1, "workers": 1}


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    return icestools.sam(ROUNDFISH, workers=1, out=tmp_path_factory.mktemp("sam") / "fit")


@pytest.fixture(scope="module")
def evaluation(fit):
    return icestools.hcr(fit.folder, **LOOP)


def test_a_result_from_python_gives_the_figures_of_its_folder(fit, evaluation):
    assert icestools.hcr(fit, **LOOP).figures.rows == evaluation.figures.rows


def test_a_folder_of_data_is_fitted_first_and_reruns_without_it(evaluation, tmp_path, run):
    data = shutil.copytree(ROUNDFISH, tmp_path / "stock")
    result = icestools.hcr(data, **LOOP, out=tmp_path / "first")
    assert result.figures.rows == evaluation.figures.rows
    shutil.rmtree(data)
    assert run("rerun first --workers 1").status == 0


def test_a_saved_fit_is_refitted_with_its_own_configuration():
    result = icestools.hcr(DATA / "sam" / "fit.RData", **LOOP)
    assert result.figures.value("failed_fits", statistic="count") == 0


def test_the_settings_of_the_input_run_hold_whatever_the_evaluation_is_given(tmp_path):
    fewer = icestools.sam(ROUNDFISH, fleet_years={1: [2008, 2026]}, first_year=2005, workers=1, out=tmp_path / "fit")
    (tmp_path / "other.toml").write_text("[stock]\nfbar = [2, 4]\n", encoding="utf-8")
    result = icestools.hcr(fewer.folder, settings=tmp_path / "other.toml", **LOOP)
    assert any("data of 2005-2025" in line for line in result.about["assumptions"])


def test_without_sampling_errors_the_assessment_is_given_the_true_catch(fit, monkeypatch):
    seen, sample = [], SamSampling.catch_n

    def watched(sampling, truth, stream):
        seen.append((sampling, truth, sample(sampling, truth, stream)))
        return seen[-1][-1]

    monkeypatch.setattr(SamSampling, "catch_n", watched)
    icestools.hcr(fit, **LOOP, survey_error_factor=0.5, catch_error_cv=0)
    sampling, truth, catch = seen[1]
    z = truth.f + truth.m
    assert catch == pytest.approx(truth.numbers * truth.f / z * (1 - np.exp(-z)))
    assert sampling.survey_error_factor == 0.5


def test_sam_sees_a_closure(fit):
    closed = icestools.hcr(fit, **LOOP | {"target_f": 0, "years": 5, "simulations": 1}, noise=False)
    assert closed.assessment.assessment_bias.tolist() == pytest.approx([0] * 4, abs=0.03)


def test_a_run_of_another_method_is_refused():
    with pytest.raises(InputError, match=r"expected a SAM assessment with its model\.cfg"):
        icestools.hcr(DATASETS / "haddock", **LOOP)


def test_a_configuration_that_was_edited_after_the_fit_is_refused(fit, tmp_path):
    folder = shutil.copytree(fit.folder, tmp_path / "edited")
    text = (folder / "model.cfg").read_text(encoding="utf-8")
    start = text.index("$corFlag")
    edit(folder / "model.cfg", text[start : text.index("$", start + 1)], "$corFlag\n0\n")
    with pytest.raises(InputError, match="found one that differs by up to"):
        icestools.hcr(folder, **LOOP)


@pytest.fixture(scope="module")
def small():
    stock, model = simulated(1, 15)
    return fit_sam(stock.data, model, standard_errors=False)


def warnings_of(fit):
    said = []
    with collecting_warnings(said):
        check_for_loop(fit, AgeTable("n", fit.data.years, fit.data.ages, fit.n), ages=fit.data.ages)
    return " ".join(said)


def test_a_fit_that_did_not_converge_is_refused(small):
    with pytest.raises(InputError, match="expected a fit of SAM that converges"):
        warnings_of(replace(small, converged=False))


def test_catch_scaling_is_warned_of_only_if_it_reaches_the_last_year(small):
    def scaled(year):
        return replace(small, configuration=replace(small.configuration, scale_keys={year: np.zeros(5, dtype=int)}))

    assert "scales the catch up to its last year, 2023" in warnings_of(scaled(2023))
    assert not warnings_of(scaled(2022))


def test_ended_surveys_are_warned_of_only_if_no_other_is_left(small):
    catch, spring, autumn = small.data.fleets
    ended = replace(autumn, years=autumn.years[:-1], values=autumn.values[:-1])
    assert "SAM gets only catches" in warnings_of(replace(small, data=replace(small.data, fleets=(catch, ended))))
    assert not warnings_of(replace(small, data=replace(small.data, fleets=(catch, spring, ended))))
