"""`icestools ica`: its settings, its folder, its tables, and the commands that follow it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATASETS, edit

import icestools

HERRING = DATASETS / "simulated_herring"


@pytest.fixture
def herring(use, run):
    use("simulated_herring")
    return lambda flags="", out=True: run(f"ica index.txt --retro 0 {flags}", out)


@pytest.fixture(scope="module")
def fit():
    return icestools.ica(HERRING, retro=1)


@pytest.fixture(scope="module")
def original():
    """The figures of ICA 1.4 for that stock."""
    table = pd.read_csv(DATASETS / "expected" / "ica.csv")
    return lambda query: table.query(query)["value"].to_numpy()


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--ref-age 8", "ref_age: expected an age of 1-7"),
        ("--sep-years 37", "sep_years: expected 3 to 36"),
        ("--gradual", "gradual: expected a change_year"),
        ("--terminal-s2 1.2", "terminal_s2: expected a change_year"),
        *(
            (
                f"--{key.replace('_', '-')} 3{value}",
                f"{key}: expected the number or name of one tuning fleet, found '3'",
            )
            for key, value in {
                "fleets": "",
                "fleet_plus": "",
                "fleet_years": "=2001-2010",
                "fleet_ages": "=1-2",
                "fleet_omit": "=2001",
                "fleet_model": "=power",
                "fleet_weights": "=1",
                "fleet_correlation": "=0",
            }.items()
        ),
        ("--ssb-model Eggs=power", "Choose from: 1 Egg survey; 2 Larvae."),
        ("--ssb-weights 3=1", "ssb_weights: expected the number or name of one SSB index"),
        ("--ssb-weights larvae=1", "ssb_weights: expected each SSB index once"),
        ("--fleet-omit 2=2001", "fleet_omit: expected years of Acoustic, 2010-2020; found 2001"),
        ("--fleet-weights 2=1,1", "fleet_weights: expected 4 for Acoustic"),
        ("--age-weights 12=1", "age_weights: expected ages of the catches, 0-9; found 12"),
        ("--year-weights 2030=1", "year_weights: expected years of the catches"),
        ("--cell-weights 2019:12:1", "cell_weights: expected ages of the catches"),
        ("--cell-weights 2019:2:1,2019:2:3", "cell_weights: expected each cell once"),
        ("--cell-weights 2019:2", "--cell-weights: expected a list"),
    ],
)
def test_a_wrong_setting_is_named(herring, flags, message):
    outcome = herring(flags)
    assert outcome.status != 0
    assert message in words(outcome.stderr)
    assert not outcome.folder.exists()


@pytest.mark.parametrize(
    ("flags", "warnings"),
    [
        ("--max-weight 2 --sr-weight 0", ["sr_lag under [ica], --max-weight had no effect"]),
        ("--reweight", ["fleet_weights under [ica], fleet_correlation under [ica], ssb_weights under [ica] had no"]),
        (
            "--year-weights 2000=2 --age-weights 9=2",
            ["year_weights has no effect in 2000", "age_weights has no effect at age 9"],
        ),
        ("--fleets 1", ["fleet_model has no effect for what is not among the fleets: Acoustic"]),
    ],
)
def test_an_idle_setting_is_a_warning(herring, flags, warnings):
    outcome = herring(flags)
    assert outcome.status == 0
    assert [warning for warning in warnings if warning not in words(outcome.stderr)] == []


def test_sound_settings_give_no_warning(herring):
    outcome = herring("--year-weights 2018=0.5 --age-weights 0=0.5,1=1 --cell-weights 2019:2:3 --fleet-omit 2=2012")
    assert "Warning" not in outcome.stderr
    assert outcome.figures.array("weight", name="catch", year=[2018, 2019], age=[0, 2]).tolist() == [
        [0.25, 0.5],
        [0.5, 3],
    ]
    assert outcome.figures.value("points", name="Acoustic", age=3) == 10


@pytest.mark.parametrize(
    ("flags", "is_cut"),
    [
        ("--fleet-ages 2=2-4 --fleet-plus 2", True),
        ("--fleet-ages 2=2-4 --last-age 4 --ref-age 2 --fbar 2-3", True),
        ("--fleet-ages 2=3-5 --fleet-plus 2", False),
        ("--fleet-ages 2=2-4", False),
    ],
)
def test_a_plus_group_without_its_older_ages_is_a_warning(herring, flags, is_cut):
    outcome = herring(flags)
    assert outcome.status == 0
    assert ("is fitted to all fish of that age and older" in words(outcome.stderr)) == is_cut


def test_the_lag_of_the_curve_is_handed_on(herring, run):
    folder = herring().folder
    assert "[sr]\nlag = 1" in (folder / "icestools.toml").read_text(encoding="utf-8")
    assert "Warning" not in run(f"ica {folder}").stderr
    assert "an sr_lag of 2, but the commands that follow take the lag of 1" in words(
        run(f"ica {folder} --sr-lag 2").stderr
    )


def test_a_stock_needs_no_tuning_file(herring):
    Path("icestools.toml").write_text('[stock]\nfbar = [3, 7]\n[ica]\nssb_indices = "ssb.txt"\n', encoding="utf-8")
    unchosen = herring("--fleets none").figures
    edit("index.txt", "fleet.txt", "")
    assert herring().figures.rows == pytest.approx(unchosen.rows, nan_ok=True)
    assert unchosen.labels("name", quantity="log_q") == ["Egg survey", "Larvae"]
    assert "This run has no tuning fleet" in words(herring("--fleet-plus 1").stderr)
    Path("icestools.toml").unlink()
    assert "expected a tuning fleet by age or an SSB index" in words(herring("--fbar 3-7").stderr)


def test_a_stray_ssb_index_is_a_warning(herring):
    edit("ssb.txt", "86.15", "861500")
    assert "(Larvae): the index in 1993 is over 50 times" in words(herring().stderr)


def test_the_tables_hold_the_figures_of_the_original(fit, original):
    def close(found, query, rtol=1e-4):
        np.testing.assert_allclose(np.ravel(found), original(query), rtol=rtol)

    estimate = "statistic.isna()"
    close(fit.f_level["estimate"], f"quantity == 'f_level' and {estimate}")
    close(fit.f_level["log_se"], "quantity == 'f_level' and statistic == 'log_se'", 5e-3)
    close(fit.selection.loc[1, "estimate"].drop([4, 8]), f"quantity == 'selection' and {estimate}")
    close(
        fit.catchability.set_index("name").loc["Larvae", "power"], f"quantity == 'power' and age.isna() and {estimate}"
    )
    close(fit.stock_recruit.loc["b", "estimate"], f"quantity == 'sr_b' and {estimate}", 2e-3)
    close(fit.sum_of_squares, "quantity == 'sum_of_squares'")
    close(np.sqrt(np.diag(fit.covariance))[:8], "quantity == 'f_level' and statistic == 'log_se'", 5e-3)
    assert fit.parameters["se"].to_numpy() == pytest.approx(np.sqrt(np.diag(fit.covariance)))
    last = fit.summary.loc[2020]
    close(np.log(last["ssb_high"] / last["ssb"]) / 2, "quantity == 'ssb' and statistic == 'log_se'", 5e-3)
    assert fit.converged


def test_the_weighted_residuals_add_up_to_the_originals_sum_of_squares(fit, original):
    weights = {"catch": 1, "Young fish": 0.5, "Acoustic": 0.25, "Egg survey": 3, "Larvae": 0.6, "stock-recruit": 0.1}
    rows = fit.residuals
    total = (rows["name"].map(weights) * rows["residual"] ** 2).sum()
    assert [total] == pytest.approx(original("quantity == 'sum_of_squares'"), rel=1e-4)
    assert rows["residual"].to_numpy() == pytest.approx(np.log(rows["observed"] / rows["predicted"]))


def test_ssb_indices_from_a_dataframe_and_the_folder_as_input(fit, run):
    indices = pd.read_csv(HERRING / "ssb.txt", sep=" ", skiprows=2, quotechar="'").drop(columns="VPA")
    again = icestools.ica(HERRING, ssb_indices=indices.set_index("YEAR"), retro=0, out="fit")
    pd.testing.assert_frame_equal(again.n, fit.n)
    assert "The figures agree" in run("rerun fit").stdout
    assert run("ica fit").figures.value("sum_of_squares") == pytest.approx(fit.sum_of_squares)


def test_the_chain_to_a_report(herring, run, original):
    assert "lower bounds" in words(herring(out="fit").stdout)
    forecast = run("stf fit --multipliers 1", out="forecast").figures
    survivors = forecast.array("n", scenario=1, year=2021, age=range(1, 10))
    assert survivors == pytest.approx(original("quantity == 'n' and year == 2021 and age > 0"), rel=1e-4)
    assert run("mtp fit --simulations 200 --years 3 --seed 1 --recruitment mean", out="projection").status == 0
    assert run("report fit forecast projection --format md", out="report").status == 0
    text = Path("report/report.md").read_text(encoding="utf-8")
    for caption in ("Log residuals of the separable model", "Log residuals of Larvae", "lower bounds", "Acoustic: obs"):
        assert caption in text


def test_two_patterns_are_named_by_their_years(herring):
    outcome = herring("--change-year 2016 --terminal-s2 0.8")
    assert "Selection in 2013-2016" in outcome.stdout
    assert "Selection in 2017-2020" in outcome.stdout
    assert outcome.figures.array("selection", name=["pattern 1", "pattern 2"], age=8).tolist() == [1, 0.8]


def test_a_fleet_without_ages_is_left_out(herring, original):
    edit("fleet.txt", "\n102\n", "\n103\n")
    with Path("fleet.txt").open("a", encoding="utf-8") as file:
        file.write("Biomass\n2018 2020\n1 1 0 1\n-1 -1\n1 50\n1 60\n1 70\n")
    outcome = herring()
    assert "ICA leaves out a fleet without ages: Biomass" in words(outcome.stderr)
    assert [outcome.figures.value("sum_of_squares")] == pytest.approx(original("quantity == 'sum_of_squares'"), 1e-4)
