"""`icestools production` from the settings to the report. The hake figures are those of MQMF 0.1.5."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, read, write

import icestools
from icestools.commands.base import load
from icestools.report.chart import Chart

QUICK = "production --bootstraps 0 --retro 0"
DEPLETION = f"{QUICK} season.csv --model no_recruitment"


@pytest.fixture(autouse=True)
def inputs(use, run):
    """Hake, and a season in which each week's effort takes about a tenth of 1000 fish of 2 kg."""
    use("namibian_hake")
    catches = (202, 178, 164, 144, 132, 118, 107, 95)
    rows = [f"{week},{catch},10,2" for week, catch in enumerate(catches, 11)]
    write("season.csv", "\n".join(["week,catch,effort,weight", *rows]))


def charts(result):
    return [block for block in load("production").views.reported(result) if isinstance(block, Chart)]


def test_the_tables_of_a_data_frame():
    result = icestools.production(pd.read_csv("data.csv"), bootstraps=50, seed=1, option="catch=200", years=3, retro=2)
    assert result.warnings == ()
    assert list(result.estimates.columns) == ["estimate", "p05", "p50", "p95"]
    assert result.estimates.loc[["r", "k", "msy"], "estimate"].tolist() == pytest.approx([0.3701, 2823, 261.2], 1e-3)
    assert result.summary.loc[1966, ["tsb", "catch", "f"]].tolist() == pytest.approx([2729.4, 212.444, 0.07783], 1e-3)
    assert result.intervals.loc[(1980, "p05"), "tsb"] < 997.4 < result.intervals.loc[(1980, "p95"), "tsb"]
    first = result.fitted.loc[("cpue", 1965)]
    assert first["fitted"] == pytest.approx(result.series.loc["cpue", "q"] * 2823, 1e-3)
    assert first["residual"] == pytest.approx(np.log(1.78 / first["fitted"]))
    assert result.projections.loc["catch=200", "catch"].to_dict() == {1989: 200, 1990: 200, 1991: 200}
    assert result.projections.loc[("catch=200", 1990), "tsb"] == pytest.approx(1752.7, 1e-3)
    assert len(result.projection_intervals) == 9
    assert result.sensitivity.loc[1, "msy"] == pytest.approx(261.2, 1e-3)
    assert result.retrospective.apply(pd.Series.last_valid_index).to_dict() == {"peel 1": 1988, "peel 2": 1987}
    assert [chart.key.removeprefix("production_") for chart in charts(result)] == [
        *("stock", "curve", "phase", "fit", "residuals", "projections", "sensitivity", "retrospective")
    ]


def test_a_depletion_model_speaks_of_weeks_and_numbers_and_never_of_msy(run):
    outcome = run(f"{DEPLETION} --m 0 --option effort=10 --report txt")
    assert outcome.figures.value("n", year=11) == pytest.approx(1000, 0.02)
    report = read(outcome.folder / "report.txt")
    assert "Stock at the start of week 19" in outcome.stdout
    assert "are numbers" in outcome.stdout
    assert "MSY" not in report
    assert outcome.stderr.count("Warning") == 0


def test_the_tables_that_a_run_lacks_are_empty():
    result = icestools.production("season.csv", model="no_recruitment", m=0, bootstraps=0)
    lacking = ("intervals", "projections", "projection_intervals", "sensitivity", "retrospective")
    assert [name for name in lacking if not getattr(result, name).empty] == []


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        *((QUICK, flag) for flag in ("--shape 2", "--m 0.2", "--seed 1", "--years 3", "--percentiles 10")),
        (f"{QUICK} --error normal", "--fit-to index"),
        *((f"{DEPLETION} --m 0", flag) for flag in ("--lag 1", "--initial-proportion 0.5", "--fit-to index")),
    ],
)
def test_a_setting_that_the_model_does_not_use_is_warned_of(run, command, flag):
    assert f"{flag.split()[0]} had no effect" in run(f"{command} {flag}").stderr


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--model pella --shape 2 --lag 1 --timing 0.4", {"model": "pella", "shape": 2, "lag": 1, "timing": 0.4}),
        ("--initial-proportion estimate --error gamma", {"initial_proportion": None, "error": "gamma"}),
        ("--remove-years 12-13 --error normal --fit-to index", {"remove_years": (12, 13), "fit_to": "index"}),
        ("--model constant_recruitment --m 0.1 --initial-proportion 0.7", {"m": 0.1, "initial_proportion": 0.7}),
    ],
)
def test_flags_reach_their_options(run, monkeypatch, flags, expected):
    def stop(data, options, *rest, **keywords):
        raise LookupError(options)

    monkeypatch.setattr("icestools.commands.production.command.assess_production", stop)
    with pytest.raises(LookupError) as reached:
        run(f"{QUICK} season.csv {flags}")
    assert {name: getattr(reached.value.args[0], name) for name in expected} == expected


@pytest.mark.parametrize(("catch", "is_odd"), [(0.2, True), (0, False), (20, False)])
def test_a_catch_in_another_unit(run, catch, is_odd):
    assert ("out of scale with the catches" in run(f"{QUICK} --option catch={catch}").stderr) == is_odd


def test_more_percentiles_and_a_drawn_seed_rerun(run):
    outcome = run("production --bootstraps 30 --retro 0 --percentiles 2.5", out="first")
    assert outcome.figures.labels("statistic", quantity="msy") == ["p2.5", "p05", "p50", "p95"]
    assert "in percent" not in outcome.stderr
    assert "are identical" in run("rerun first").stdout
    assert "in percent" in run("production --bootstraps 5 --retro 0 --percentiles 0.95").stderr


def test_a_collapse_is_marked_in_the_table(run):
    assert "catch=700: collapse in year 199" in run(f"{QUICK} --option catch=700").stdout


def test_a_fit_at_a_bound_is_marked_on_its_tables_and_charts(run):
    write("rising.csv", "year,catch,cpue\n" + "".join(f"{2000 + t},10,{5 + t}\n" for t in range(8)))
    assert "NOT TO BE TRUSTED" in run(f"{QUICK} rising.csv --model no_recruitment --m 0").stdout
    assert "NOT TO BE TRUSTED" not in run(QUICK).stdout
    with pytest.warns(icestools.IcesWarning):
        result = icestools.production("rising.csv", model="no_recruitment", m=0, bootstraps=0, retro=0)
    assert {chart.heading for chart in charts(result)} == {"NOT IDENTIFIED"}


def test_without_input_it_says_what_it_needs(run, tmp_path):
    (tmp_path / "data.csv").unlink()
    assert "expected a table of year, catch" in run("production").stderr


def test_the_manual_shows_what_is_printed(run):
    shown = read(ROOT / "docs" / "commands" / "production.md").partition("```text\n")[2].partition("```")[0]
    assert "Replacement yield" in shown
    outcome = run("production . --option catch=250 --seed 1")
    assert shown.strip() in outcome.stdout
    assert outcome.stdout.startswith("Schaefer production model: Namibian hake")
    assert "peel 5" in outcome.figures.labels("scenario")


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
def test_resamples_on_a_bound_are_counted_among_the_assumptions():
    def said(**settings):
        return " ".join(
            icestools.production("data.csv", bootstraps=30, seed=1, retro=0, **settings).about["assumptions"]
        )

    assert "ended on a bound" in said(model="pella", shape=-0.7, initial_proportion="estimate")
    assert "ended on a bound" not in said()
