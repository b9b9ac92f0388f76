"""The options of `multispecies`."""

import numpy as np
import pytest
from support import DATASETS, edit, read, write

import icestools
from icestools.ecosystem import estimation
from icestools.ecosystem.likelihood import scoring


@pytest.fixture
def fit(use):
    return use("bormicon/f_fit")


def test_traces_hold_switches_components_and_total(fit, run):
    write("more", "-s -i runs.in\n-co ../columns.txt -print2 2 ; a comment\n")
    outcome = run("multispecies -m more -o trace.txt")
    trace = np.loadtxt(outcome.folder / "trace.txt", comments=";")
    assert trace[:, 0].tolist() == [1, 2, 3]
    assert trace[1, [1, 11, -1]] == pytest.approx([1.2, 2, 685.1012535])
    header, row = read(outcome.folder / "columns.txt").splitlines()
    assert dict(zip(header.split(), map(float, row.split()), strict=True))["switch_1"] == 10
    assert outcome.figures.value("n", name="fish", year=1990, step=4, area=1, age=2) > 0
    assert "set 2, the best of 3" in outcome.stdout


def test_workers_and_batches_change_no_figure(fit, run, monkeypatch):
    together = run("multispecies -s -i runs.in").figures.rows
    monkeypatch.setattr(scoring, "_BATCH_CELLS", 1)
    assert run("multispecies -s -i runs.in --workers 2").figures.rows == pytest.approx(together, rel=1e-9, abs=1e-12)


def test_workers_change_no_figure_of_a_fit(fit, run, monkeypatch):
    monkeypatch.setattr(scoring, "_SEARCH_CELLS", 1)
    monkeypatch.setattr("icestools.parallel.processes._WORTH_SECONDS", 0)
    alone = run("multispecies -l -i start.in -o trace --workers 1")
    assert "Optimised by gauss from" in alone.stdout
    assert "hold only" not in alone.stderr
    assert alone.figures.value("likelihood") == pytest.approx(685.1012535)
    assert run("multispecies -l -i start.in --workers 2").figures.rows == alone.figures.rows


def test_a_trace_that_was_cut_says_so(fit, run, monkeypatch):
    monkeypatch.setattr(estimation, "LONGEST_TRACE", 5)
    assert "-o and -co hold only the first 5 of" in run("multispecies -l -i start.in -o trace").stderr


def test_a_limit_on_quasi_newton_chooses_it(fit, run):
    write("opt", "bfgsiter 1")
    outcome = run("multispecies -l -i start.in -opt opt")
    assert "Optimised by bfgs from" in outcome.stdout
    assert "no effect" not in outcome.stderr


def test_the_data_folder_is_used_and_a_rerun_does_not_need_it(run, monkeypatch):
    monkeypatch.setenv("BORMICON_DATA_DIR", str(DATASETS / "predator_prey"))
    first = run("multispecies -s -i sets.in -printinitial first -printfinal last --report md", out="a")
    assert first.figures.value("likelihood", scenario=1, name="stomach3.lik") == pytest.approx(554.4000151)
    assert read("a/first").splitlines()[2:] != read("a/last").splitlines()[2:]
    monkeypatch.delenv("BORMICON_DATA_DIR")
    assert run("rerun a").figures.rows == first.figures.rows


def test_fixed_switches_stay_and_the_estimates_start_another_run(fit, run):
    write("two.in", "switches values optimize lowerbound upperbound\n1 30 1 4 9.5\n2 2 0 1 3\n")
    outcome = run("multispecies -l -i two.in", out="a")
    assert outcome.figures.value("estimate", name=2) == 2
    assert "Switch 1 lies outside its bounds" in outcome.stderr
    again = run("multispecies -s -i a/estimates.in").figures
    assert again.value("likelihood", scenario=1) == outcome.figures.value("likelihood")


@pytest.mark.parametrize(("method", "keywords"), [("hooke", "hookeiter 10"), ("annealing", "simanniter 10 T 1 seed 3")])
def test_an_optimiser_that_runs_out_says_so(method, keywords, fit, run):
    write("opt", keywords + " bfgsiter 3")
    outcome = run(f"multispecies -l -i start.in -opt opt --method {method}")
    assert outcome.figures.value("converged") == 0
    assert "did not converge" in outcome.stderr
    assert "bfgsiter had no effect" in outcome.stderr


def test_the_seed_of_the_optimiser_file_is_used(fit, run):
    write("opt", "simanniter 3 seed 3")
    write("unseeded", "simanniter 3")
    write("two.in", "switches\n1 2\n9 1.6")
    command = "multispecies -l -i two.in --method annealing -co trace"
    run(f"{command} -opt opt", out="a")
    run(f"{command} -opt unseeded --seed 3", out="b")
    run("rerun a", out="c")
    assert read("a/trace") == read("b/trace") == read("c/trace")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("-s -l", "Give only one"),
        ("-i runs.in", "Give -s"),
        ("-s -o results.csv", "no other file"),
        ("-s -o FISH.std", "no other file"),
    ],
)
def test_contradictions_are_refused(flags, words, fit, run):
    outcome = run(f"multispecies {flags}")
    assert outcome.status
    assert words in outcome.stderr


def test_a_set_that_breaks_the_model_has_no_likelihood(fit, run):
    edit("fish", "0.04 1 3.2", "0.04 1#7 3.2")
    write("sets.in", "switches\n7\n1\n0\n")
    outcome = run("multispecies -s -i sets.in")
    assert np.isnan(outcome.figures.array("likelihood", scenario=[1, 2])).tolist() == [False, True]
    assert "set 2 breaks the model" in outcome.stderr


def test_it_is_a_python_function_too(fit):
    result = icestools.multispecies(fit, likelihood=True, switches="runs.in")
    assert result.figures.value("likelihood", scenario=2) == pytest.approx(685.1012535)


def test_check_knows_a_model(fit, run):
    assert "Bormicon model with 11 switches" in run("check main").stdout
    assert "Bormicon model" in run("stf main").stderr
