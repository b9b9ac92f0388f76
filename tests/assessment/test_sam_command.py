"""`icestools sam`: its inputs, its warnings, and what the other commands take from its run."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import DATA, DATASETS, edit, read, write

import icestools
from icestools.commands.sam import command

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

ROUNDFISH = DATASETS / "sam_roundfish"
# Of the R package stockassessment 0.12.0.
OBJECTIVE, OBJECTIVE_OF_DEFAULTS, OBJECTIVE_OF_GADOID = 107.583309, 122.269074, -191.479655


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    return icestools.sam(ROUNDFISH, retro=1, workers=1, out=tmp_path_factory.mktemp("sam") / "fit")


@pytest.fixture
def loaded(run, monkeypatch):
    """The data, the model and the warnings of a command line, without the fit."""

    def call(command_line):
        seen = []

        def stop(_, inputs):
            seen.append(inputs)
            raise icestools.errors.InputError("Loaded.")

        monkeypatch.setattr(command, "_fit", stop)
        said = " ".join(run(command_line).stderr.split())
        assert seen, said
        return seen[0].data, seen[0].model, said

    return call


def assert_same_forecast(ours, saved):
    for options in ({"noise": False}, {"seed": 1, "simulations": 51}):
        found, wanted = (icestools.stf(each, multipliers=[1], **options).figures.rows for each in (ours, saved))
        assert found == pytest.approx(wanted, rel=1e-4, abs=1e-3, nan_ok=True)


def test_sound_data_give_sams_fit_without_a_warning(fit):
    assert fit.objective == pytest.approx(OBJECTIVE, abs=1e-4)
    assert fit.aic == pytest.approx(2 * OBJECTIVE + 2 * len(fit.parameters), abs=1e-3)
    assert not fit.warnings
    assert "builds on" not in " ".join(icestools.ypr(fit).warnings)


def test_a_forecast_is_that_of_sams_saved_fit(fit):
    assert_same_forecast(fit.folder, DATA / "sam" / "fit.RData")


def test_modelled_tables_are_handed_on_as_fitted_and_refitted_as_observed(loaded):
    saved = DATA / "r" / "sam_gadoid.rds"
    fit = icestools.sam(saved, out="fit")
    assert fit.objective == pytest.approx(OBJECTIVE_OF_GADOID, abs=1e-4)
    assert_same_forecast(fit, saved)
    shutil.copy(saved, "saved.rds")
    np.testing.assert_array_equal(loaded("sam fit")[0].stock_weight, loaded("sam saved.rds")[0].stock_weight)


def test_the_other_commands_take_its_uncertainty(fit, run):
    log_se = fit.figures.array("ssb", statistic="log_se", year=(2025, 2026))
    shutil.copytree(fit.folder, "fit")
    for given in (fit, "fit"):
        points = icestools.refpts(given, stock_type=5, simulations=5, f_scan=[0, 0.2, 0.5], seed=1, workers=1)
        sigma = np.log(points.figures.value("bpa") / points.figures.value("blim")) / 1.645
        assert np.abs(sigma - log_se).min() < 1e-3
    start = run("mtp fit --recruitment mean --simulations 200 --seed 1 --years 2 --workers 1").figures
    cv = start.value("ssb", year=2026, statistic="sd") / start.value("ssb", year=2026, statistic="mean")
    assert cv == pytest.approx(log_se[-1], rel=0.2)
    upload = run("sag fit --stock-code cod.27.0 --category 1 --contact a@example.org").figures
    assert upload.value("ssb", year=2020, statistic="low") == fit.figures.value("ssb", year=2020, statistic="low")
    for line in ("sr fit --bootstraps 2", "hcr fit -f 0.3 --trigger 1 --recruitment mean --simulations 2 --workers 1"):
        assert run(line).status == 0


def test_sag_gets_the_reported_catches(fit):
    numbers, landed, weight = (np.loadtxt(ROUNDFISH / f"{name}.dat", skiprows=5)[0] for name in ("cn", "lf", "lw"))
    upload = icestools.sag(fit, stock_code="cod.27.0", category=1, contact="a@example.org").figures
    catch, landings, discards = (upload.value(key, year=2001) for key in ("catch", "landings", "discards"))
    assert landings == pytest.approx((numbers * landed * weight).sum())
    assert catch == pytest.approx(landings + discards)
    assert catch == pytest.approx(fit.figures.value("catch", year=2001, statistic="observed"), rel=1e-3)


def with_entry(name, lines):
    """Change an entry of model.cfg. A | stands for a line end."""
    others = re.sub(rf"\${name}\s[^$]*", "", read("model.cfg"))
    write("model.cfg", f"{others}\n${name}{lines}\n".replace("|", "\n"))


NONE = "|-1 -1 -1 -1 -1 -1"


@pytest.mark.parametrize(
    ("name", "lines", "warning"),
    [
        ("corFlag", " 0", "what follows $corFlag on this line is ignored"),
        ("obsCorStruct", ' = "US" "ID" "ID"', "what follows $obsCorStruct on this line is ignored"),
        ("corFlag", " of F # 0, 1 or 2|2", None),
        ("constRecBreaks", "|2010", "constRecBreaks has no effect"),
        ("keyScaledYears", "|2010", "keyScaledYears has no effect"),
        ("keyLogFpar", f"{NONE}|-1 0 1 1 1 -1|2 3 4 4 -1 -1", "keyLogFpar is -1 for Spring trawl at age 1, so"),
        ("keyLogFsta", f"|-1 -1 0 1 2 2{NONE}{NONE}", "counts an F of 0 at age 2,"),
        ("fixVarToWeight", "|0 1 0", "fixVarToWeight is 1 for Spring trawl, but"),
        ("fixVarToWeight", "|1 0 0", None),
        ("fixVarToWeight", "|1", None),
    ],
)
def test_an_entry_that_does_not_do_what_it_seems_to(use, loaded, name, lines, warning):
    use("sam_roundfish")
    with_entry(name, lines)
    write("w.txt", "Weights\n1 1\n2001 2025\n1 6\n2\n1 2 3 4 5 NA\n")
    said = loaded("sam --weights 1=w.txt")[2]
    assert warning in said if warning else "Warning" not in said


def test_fbar_needs_a_fished_age(use, run):
    use("sam_roundfish")
    with_entry("keyLogFsta", f"|-1 -1 -1 -1 0 0{NONE}{NONE}")
    assert "Expected fished ages for Fbar, found 2-4" in run("sam").stderr


def test_sams_own_file_of_zeros_is_read_without_a_warning(use, loaded):
    use("sam_roundfish")
    write("pf.dat", "Auto generated\n1 1\n2001 2026\n1 6\n1\n" + "0 0 0 0 0 0\n" * 26)
    data, _, said = loaded("sam")
    assert data.pf.tolist() == [[0] * 6] * 26
    assert "Warning" not in said


def test_the_defaults_are_written_for_the_user_to_edit(use, run, loaded):
    (use("sam_roundfish") / "model.cfg").unlink()
    assert "fbar" in run("sam").stderr
    outcome = run("sam --fbar 2-4", out="fit")
    assert outcome.figures.value("objective") == pytest.approx(OBJECTIVE_OF_DEFAULTS, abs=1e-4)
    assert "SAM's defaults are used" in outcome.stdout
    assert not Path("model.cfg").exists()
    edit("fit/model.cfg", "ones.\n  2", "ones.\n  0")
    assert loaded("sam --config fit/model.cfg")[1].f_correlation == 0


def test_the_folders_of_stockassessment_org(loaded):
    shutil.copytree(ROUNDFISH, "cod/data")
    Path("cod/conf").mkdir()
    shutil.move("cod/data/model.cfg", "cod/conf")
    write("cod/data/w.txt", "Weights\n1 1\n2001 2025\n1 6\n2\n1 2 3 4 5 NA\n")
    write("cod/data/icestools.toml", '[sam]\nweights = { 1 = "w.txt" }')
    for folder in ("cod", "cod/data"):
        data, model, said = loaded(f"sam {folder}")
        assert model.fleets[0].sd_keys.tolist() == [0, 1, 1, 1, 1, 1]
        np.testing.assert_array_equal(data.fleets[0].weights[3], [1, 2, 3, 4, 5, np.nan])
        assert "Warning" not in said


def test_settings_cut_the_data(use, loaded):
    use("simulated_cod")
    whole = loaded("sam")[0]
    data, _, said = loaded("sam --first-year 1990 --last-year 2015 --first-age 2 --last-age 7 --fleets 2,1")
    assert (data.years, data.ages) == (range(1990, 2016), range(2, 8))
    assert [fleet.name for fleet in data.fleets[1:]] == [whole.fleets[2].name, whole.fleets[1].name]
    assert data.fleets[0].values[0, -1] == pytest.approx(whole.fleets[0].values[5, 6:].sum())
    assert "Warning" not in said
    survey = loaded("sam --fleet-years 1=2000-2010 --fleet-ages 1=2-3")[0].fleets[1]
    assert (survey.years, survey.ages) == (range(2000, 2011), range(2, 4))


def test_other_stocks_lose_the_survey_years_that_have_no_biology(use, loaded):
    use("simulated_cod")
    write("late.txt", "Late\n101\nAutumn\n2019 2021\n1 1 0.7 0.8\n9 11\n" + "1 30 20 10\n" * 3)
    data, _, said = loaded("sam --tuning late.txt")
    assert (data.years[-1], data.fleets[1].ages) == (2020, range(9, 11))
    assert data.fleets[1].values.tolist() == [[30, 30]] * 2
    assert "The model leaves out 2021" in said
    assert "leaves out" not in loaded("sam --tuning late.txt --last-year 2020")[2]


def test_a_year_without_biology_is_refused_in_a_sam_folder(use, run):
    use("sam_roundfish")
    write("sw.dat", "\n".join(read("sw.dat").replace("2001 2026", "2001 2025").splitlines()[:-1]) + "\n")
    assert "found none in 2026" in " ".join(run("sam").stderr.split())


def test_what_is_dropped_or_overruled_is_warned_of(use, loaded):
    use("sam_roundfish")
    edit("cn.dat", read("cn.dat").splitlines()[9].split()[-1], "0")
    write("icestools.toml", "[stock]\nfbar = [3, 4]")
    _, model, said = loaded("sam")
    assert "zeros are dropped as missing: 1 in catch" in said
    assert "as fbar in icestools.toml says, and not 2-4" in said
    assert model.fbar_ages == range(3, 5)
    Path("model.cfg").rename("other.cfg")
    assert "To use other.cfg, give --config" in loaded("sam")[2]


def test_a_bound_reaches_later_runs(use, run):
    use("simulated_cod")
    assert "At a bound: itrans_rho_0" in run("sam", out="fit").stderr
    write("other.toml", "[stock]\nblim = 1000")
    inputs = run("prepare fit --settings other.toml", out="inputs")
    for outcome in (inputs, run("ypr inputs")):
        assert "a parameter at a bound: itrans_rho_0" in " ".join(outcome.stderr.split())
    assert "with a parameter at a bound" in " ".join(run("report inputs --format txt").stderr.split())


def test_a_mark_comes_with_the_curves_of_sr(fit, run):
    shutil.copytree(fit.folder, "sound")
    shutil.copytree(fit.folder, "marked")
    edit("marked/icestools.toml", "[stock]", '[stock]\nunconverged = "one"\nat_bound = "two"')
    for name in ("sound", "marked"):
        run(f"sr {name} --bootstraps 0", out=f"{name}_sr")
        first = run(f"prepare sound --stock-recruit {name}_sr/stock_recruit.csv", out=f"{name}_inputs")
        simulated = run(f"mtp sound --sr {name}_sr --simulations 2 --years 2 --workers 1")
        for outcome in (first, simulated, run(f"ypr {name}_inputs")):
            said = " ".join(outcome.stderr.split())
            assert outcome.status == 0, said
            assert ("did not converge" in said, "at a bound" in said) == (name == "marked",) * 2


def test_the_lack_of_a_plus_group_holds_with_other_settings(use, run):
    use("sam_roundfish")
    edit("model.cfg", "Group\n  1   0   0", "Group\n0")
    write("other.toml", "[stock]\nblim = 1000")
    assert "with no plus group" in run("sam", out="fit").stdout
    assert "with no plus group" in run("prepare fit --settings other.toml").stdout


def test_a_fit_that_has_not_converged_marks_later_runs(monkeypatch):
    monkeypatch.setattr("icestools.assessment.sam.whole.WholeFit.converged", False)
    fit = icestools.sam(ROUNDFISH)
    assert not fit.converged
    assert "SAM did not converge" in fit.warnings[0]
    assert any("did not converge" in warning for warning in icestools.ypr(fit).warnings)
