"""What a reader sees of one run of `sam`, and of several assessments together. The runs hold invented figures."""

import math
from pathlib import Path

import numpy as np
import pytest
from support import read, write

import icestools
from icestools.assessment.likeness import has_same_catches
from icestools.assessment.sam.configuration import Cell, Configuration, ErrorCorrelation, FCorrelation, FleetModel
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.sam.meanings import natural_value
from icestools.commands.report.comparing import with_comparisons
from icestools.commands.report.reading import read_run
from icestools.commands.sam import views
from icestools.commands.sam.describing import add_natural_scale, parameter_facts
from icestools.commands.sam.description import ObservedFleet, ParameterFacts, SamDescription
from icestools.commands.sam.result import SamResult
from icestools.core.history import Limits
from icestools.errors import collecting_warnings
from icestools.formats import stored_run
from icestools.report import drawing
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Band, Bars, Line, Points
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.document import Picture
from icestools.report.run_views import Views
from icestools.report.text import as_text
from icestools.report.views.by_age import YearByAge, residual_charts
from icestools.report.views.model_fit import fit_charts
from icestools.runs.figures import Figures
from icestools.runs.plain import to_plain

YEARS, AGES = range(2001, 2013), range(1, 4)
FLEETS = [
    ObservedFleet(name="catch", years=YEARS[:-1], ages=AGES),
    ObservedFleet(name="Eggs", years=YEARS[4:], ages=None),
]


def invented(
    run_id="one", *, aic=30.0, converged=True, index=8.0, catch=500.0, diagnostics=False, fbar="2-3", ssb=2000.0
):
    levels = {"recruitment": 900.0, "ssb": ssb, "tsb": 3000.0, "f": 0.4, "catch": catch * 1.2}
    series = {key: np.full(len(YEARS), level) for key, level in levels.items()}
    intervals = {key: Limits(low=values / 2, high=values * 2) for key, values in series.items()}
    figures = Figures()
    for key, values in series.items():
        figures.add(key, [values, values / 2, values * 2], statistic=(None, "low", "high"), year=YEARS)
    figures.add("catch", catch, statistic="observed", year=YEARS[:-1])
    figures.add("n", [900, 500, 300], year=YEARS, age=AGES)
    figures.add("f", [0.1, 0.4, 0.4], year=YEARS, age=AGES)
    for quantity, value in {"converged": converged, "objective": aic / 2 - 2, "aic": aic, "parameter_count": 2}.items():
        figures.add(quantity, value)
    for fleet, observed in zip(FLEETS, ([np.nan, 2.0, 8.0], index), strict=True):
        cells = {"name": fleet.name, "year": fleet.years, "age": fleet.ages}
        figures.add("observed", observed, **cells)
        figures.add("predicted", 4.0, **cells)
        if diagnostics:
            figures.add("residual", 1.5, **cells)
    estimates, errors = {"logFpar_0": math.log(0.002), "logSdLogN_0": -12.0}, {"logFpar_0": math.log(2) / 2}
    for name, estimate in estimates.items():
        figures.add("parameter", [estimate, errors.get(name, np.nan)], name=name, statistic=(None, "se"))
    add_natural_scale(figures, estimates, errors)
    if diagnostics:
        figures.add("maturity", [0.1, 0.5, 0.9], year=YEARS, age=AGES)
        figures.add("maturity", [0.0, 0.6, 1.0], year=YEARS, age=AGES, statistic="observed")
        for key in ("recruitment", "ssb", "f"):
            figures.add(key, levels[key] * 1.1, scenario="peel 1", year=YEARS[:-1])
            figures.add(key, 0.1, statistic="mohn_rho")
            figures.add(key, levels[key] * 0.7, scenario="without 2", year=YEARS[:-1])
    history = StockHistory(source="it", years=YEARS, recruit_age=1, fbar=fbar, series=series, intervals=intervals)
    description = SamDescription(
        title="SAM: Catch in numbers",
        stock=StockFacts(points_note=None, history=history),
        assessment=AssessmentFacts(years=YEARS, ages=AGES, peels=["peel 1"] if diagnostics else None),
        fleets=FLEETS,
        parameters=[
            ParameterFacts(name="logFpar_0", meaning="Catchability", scope="Eggs", at_bound=False),
            ParameterFacts(name="logSdLogN_0", meaning="Process s.d.", scope="ages 1-3", at_bound=True),
        ],
        left_out={"without 2": "Eggs"} if diagnostics else {},
    )
    own_views = Views(description=SamDescription, main=views.main, full=views.full)
    return SamResult(command="sam", run_id=run_id, figures=figures, about=to_plain(description), views=own_views)


def blocks(result):
    return {block.key: block for block in result.views.reported(result) if hasattr(block, "key")}


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def printed(result):
    return as_text("", "", result.views.printed(result))


def texts(table):
    return [[cell.text + cell.mark for cell in row] for row in table.cell_rows]


def test_the_terminal_shows_the_last_years_and_whether_the_fit_converged():
    sound, failed = printed(invented(diagnostics=True)), printed(invented(converged=False))
    assert "\n2003 " in sound and "\n2002 " not in sound
    assert "Mohn's rho" in sound and "At a bound: logSdLogN_0." in sound
    assert "No catch is known for 2012" in sound
    assert "did not converge" in failed and "did not converge" not in sound


def test_every_figure_of_a_failed_fit_says_so():
    assert blocks(invented(converged=False))["selection"].heading == "NOT CONVERGED. Selection"
    assert blocks(invented())["selection"].heading == "Selection"


def test_residuals_are_labelled_as_what_they_are():
    plain, ahead = blocks(invented())["residuals"], blocks(invented(diagnostics=True))["residuals"]
    assert plain.caption.startswith("Plain log residuals")
    assert plain.panels[0].marks[0].size[:3] == pytest.approx([np.nan, -math.log(2), math.log(2)], nan_ok=True)
    assert marks(plain.panels[1], Bars)[0].y == pytest.approx(math.log(2))
    assert ahead.caption.startswith("One-step-ahead residuals from 2003")
    assert ahead.panels[0].marks[0].size[5:7] == pytest.approx([np.nan, 1.5], nan_ok=True)


def test_refits_are_drawn_against_the_interval_of_the_full_fit():
    shown = blocks(invented(diagnostics=True))
    peels, without = shown["retrospective"].panels[0], shown["leave_out"].panels[0]
    assert peels.title == "SSB (Mohn's rho 0.10)"
    (end,) = marks(peels, Points)
    assert (end.x, end.y) == (2011, pytest.approx(2200))
    assert [(line.label, line.y[0]) for line in marks(without, Line)] == [("All surveys", 2000), ("Without Eggs", 1400)]
    assert marks(peels, Band)[0].high[-1] == marks(without, Band)[0].high[-1] == 4000
    assert not {"retrospective", "leave_out", "maturity"} & blocks(invented()).keys()


def test_selection_catch_and_modelled_tables():
    shown = blocks(invented(diagnostics=True))
    by_year, by_age = shown["selection"].panels
    assert [(line.label, line.y[0]) for line in by_year.marks] == [("Age 1", 0.25), ("Ages 2-3", 1)]
    assert by_age.marks[0].label == "2011-2012"
    (catch,), (maturity,) = shown["catch_fit"].panels, shown["maturity"].panels
    assert (marks(catch, Points)[0].y[0], marks(catch, Line)[0].y[0]) == (500, 600)
    assert (marks(maturity, Points)[1].y[0], marks(maturity, Line)[1].y[0]) == (0.6, 0.5)


def test_an_estimated_catch_and_a_last_age_without_older_fish_are_named_so():
    shown = blocks(invented())
    assert shown["standard_graphs"].panels[0].title == "Catches, as estimated"
    assert shown["n_at_age"].headings[-1] == "3"


def test_the_parameter_table_marks_a_bound():
    assert texts(blocks(invented())["parameters"]) == [
        ["logFpar_0", "Eggs", "-6.215", "0.347", "0.00200", "0.00100", "0.00400"],
        ["logSdLogN_0*", "ages 1-3", "-12.000", "", "6.14e-06", "", ""],
    ]


@pytest.mark.parametrize(
    ("name", "se", "expected"),
    [
        ("transfIRARdist_0", math.log(2) / 2, (0.5, 0.25, 0.5**0.5)),
        ("itrans_rho_0", math.log(3) / 4, (0, -0.5, 0.5)),
        ("predVarObs_0", math.log(2) / 2, (2, 1.5, 3)),
        ("meanLogitMO_0", math.log(3) / 2, (0.5, 0.25, 0.75)),
        ("logSdMO_0", math.log(3) / 2, (500, 250, 750)),
        ("sigmaObsParUS_0", 1, (0, -2, 2)),
        ("logSdLogN_0", 1000, (1, 0, np.nan)),
    ],
)
def test_natural_values(name, se, expected):
    assert natural_value(name, 0.0, se) == pytest.approx(expected, nan_ok=True)


def test_each_parameter_names_its_fleets_ages_and_years():
    def fleet(correlation, **changes):
        keys = dict.fromkeys(("q_keys", "power_keys", "sd_keys", "link_keys", "distance_keys"), (-1, -1, -1))
        keys |= {name: changes.pop(name) for name in list(keys) if name in changes}
        arrays = {name: np.array(values) for name, values in keys.items()}
        return FleetModel(plus_group=False, correlation=ErrorCorrelation(correlation), **arrays, **changes)

    ones = np.ones((len(YEARS), len(AGES)))
    fleets = (
        Observations(name="catch", years=YEARS, ages=AGES, values=ones),
        Observations(name="Trawl", years=YEARS, ages=AGES, values=ones),
        Observations(name="Eggs", years=YEARS, ages=None, values=ones[:, :1], weights=ones[:, :1]),
    )
    biology = dict.fromkeys(("m", "maturity", "pf", "pm", "stock_weight", "catch_weight"), ones)
    model = Configuration(
        ages=AGES,
        fbar_ages=AGES,
        f_states=np.array([0, 1, 1]),
        f_correlation=FCorrelation.NONE,
        f_sd_keys=np.array([0, 1, 0]),
        n_sd_keys=np.array([0, 1, 1]),
        fleets=(
            fleet("AR", sd_keys=[0, 1, 1], link_keys=[0, -1, -1], distance_keys=[0, 1]),
            fleet("US", q_keys=[0, 1, 1], sd_keys=[1, 1, 1]),
            fleet("ID", q_keys=[2, -1, -1], sd_keys=[1, -1, -1], weights_are_variances=True),
        ),
        recruitment_breaks=(2005,),
        scale_keys={2003: np.array([0, 1, 1]), 2004: np.array([0, 1, 1])},
        extra_sd_keys={Cell(fleet=1, year=2007, age=2): 0},
    )
    scopes = {
        "logFpar_1": "Trawl, ages 2-3",
        "logFpar_2": "Eggs",
        "logSdLogFsta_1": "ages 2-3",
        "logSdLogN_0": "age 1",
        "logSdLogObs_0": "catch, age 1",
        "logSdLogObs_1": "catch, ages 2-3; Trawl, ages 1-3",
        "transfIRARdist_1": "catch, ages 2-3",
        "sigmaObsParUS_1": "Trawl, ages 1 and 3",
        "rec_pars_1": "2006-2012",
        "logScale_1": "2003-2004, ages 2-3",
        "logXtraSd_0": "Trawl, 2007, age 2",
    }
    data = SamData(years=YEARS, ages=AGES, fleets=fleets, **biology)
    facts = {each.name: each for each in parameter_facts(model, data, scopes, at_bound=())}
    assert {name: each.scope for name, each in facts.items()} == scopes
    assert facts["logSdLogObs_0"].meaning == "Factor of the variance that follows the mean"
    assert facts["logSdLogObs_1"].meaning == "S.d. of log observations"


def test_many_panels_go_on_several_pages():
    table = YearByAge(years=range(1960, 2020), ages=range(17), values=np.ones((60, 17)))
    assert [len(chart.panels) for chart in fit_charts([table], [table])] == [9, 8]
    assert [(len(chart.panels), chart.columns) for chart in residual_charts("", [table] * 5)] == [(3, 1), (2, 1)]


def test_the_tables_of_a_result():
    result = invented(diagnostics=True)
    assert (result.converged, result.objective, result.aic) == (True, 13, 30)
    assert result.summary.loc[2012, ["ssb", "ssb_low", "ssb_high"]].tolist() == [2000, 1000, 4000]
    assert result.n.shape == result.f.shape == (12, 3)
    assert result.parameters.loc["logFpar_0", "high"] == pytest.approx(0.004)
    assert result.parameters["at_bound"].tolist() == [False, True]
    assert result.leave_out.loc[("Eggs", 2011), "ssb"] == 1400
    assert result.retrospective.loc[(1, 2011), "ssb"] == pytest.approx(2200)
    assert result.residuals["fleet"].value_counts().to_dict() == {"catch": 22, "Eggs": 8}
    assert result.residuals.iloc[0].tolist() == ["catch", 2001, 2, 2, 4, 1.5, pytest.approx(-math.log(2))]
    plain = invented()
    assert plain.leave_out.empty and plain.retrospective.empty and "one_step_ahead" not in plain.residuals


def test_plot_draws_a_shared_legend():
    from matplotlib import pyplot

    (figure,) = invented(diagnostics=True).plot("leave_out")
    assert [text.get_text() for text in figure.legends[0].texts] == ["All surveys", "95% interval", "Without Eggs"]
    pyplot.close(figure)


def stored(folder, **changes):
    result = invented(folder, **changes)
    Path(folder).mkdir(parents=True)
    write(f"{folder}/results.csv", stored_run.write_results(result))
    write(f"{folder}/run.json", stored_run.write_description(result))
    return folder


def parts(*folders):
    return with_comparisons([read_run(Path(folder)) for folder in folders], "report")


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
@pytest.mark.usefixtures("run")
class TestComparison:
    def test_aic_is_compared_only_between_converged_fits_to_the_same_observations(self):
        first = parts(
            stored("base"),
            stored("better", aic=26.5),
            stored("failed", aic=10, converged=False),
            stored("revised", aic=5, index=8.001),
        )[0]
        chart, table = (item.block for item in first.items)
        assert [row[:1] + row[3:] for row in texts(table)] == [
            ["base", "yes", "1", "13.00", "2", "30.00", "3.50"],
            ["better", "yes", "1", "11.25", "2", "26.50", "0.00"],
            ["failed", "NO", "1", "3.00", "2", "10.00", ""],
            ["revised", "yes", "2", "0.50", "2", "5.00", ""],
        ]
        assert [line.label for line in marks(chart.panels[0], Line)][1:3] == ["better", "failed (not converged)"]

    def test_a_fit_that_ran_away_does_not_flatten_the_others(self):
        ssb, f, *_ = parts(stored("base"), stored("failed", converged=False, ssb=1e12))[0].items[0].block.panels
        assert (ssb.top, ssb.y_label, f.top) == (4000, "SSB (t)", None)

    def test_a_modelled_table_is_part_of_the_observations(self):
        table = parts(stored("known"), stored("modelled", diagnostics=True))[0].items[1].block
        assert [(row[4], row[-1]) for row in texts(table)] == [("1", ""), ("2", "")]

    def test_legends_tell_like_folders_and_other_ages_apart(self):
        chart = parts(stored("wg/2025/fit"), stored("wg/2026/fit", fbar="1-3"))[0].items[0].block
        labels = [line.label for line in marks(chart.panels[1], Line)]
        assert labels == ["2025/fit (Fbar ages 2-3)", "2026/fit (Fbar ages 1-3)"]

    def test_other_stocks_and_the_same_run_twice_are_not_overlaid(self):
        assert len(parts(stored("cod"), stored("haddock", catch=700), "cod")) == 3

    def test_fits_of_one_title_that_stay_apart_are_warned_of(self):
        with collecting_warnings(said := []):
            parts(stored("base"), stored("again"))
            assert not said
            parts("base", stored("kilos", catch=700))
        assert "base and kilos have one title, but are not overlaid" in said[0]

    def test_results_from_python_are_named_by_their_place(self, monkeypatch):
        monkeypatch.setattr(drawing, "draw", lambda chart, run_id: Picture(b"", b"", 5))
        icestools.write_report(invented("one"), invented("two"), out="both", format="txt")
        assert "sam 2 is run two." in read("both/report.txt")

    def test_fits_without_a_likelihood(self, use, run, monkeypatch):
        monkeypatch.setattr(drawing, "draw", lambda chart, run_id: Picture(b"", b"", 5))
        use("simulated_cod")
        run("xsa --retro 0", out="usual")
        run("xsa --retro 0 --fse 0.3", out="shrunk")
        run("stf usual", out="forecast")
        text = read(run("report usual forecast shrunk --format txt").folder / "report.txt")
        assert "Comparison of 2 assessments" in text and "Figure 1. The assessments compared" in text
        assert "shrunk - XSA" in text and "AIC" not in text


def test_a_stock_is_known_by_its_catches():
    catch = {2001: 100.0, 2002: 200.0, 2003: 300.0}
    assert has_same_catches(catch, {2001: 105.0, 2002: 190.0, 2003: 900.0})
    assert not has_same_catches(catch, {2001: 300.0, 2002: 200.0, 2003: 100.0})
    assert not has_same_catches(catch, {2002: 200.0, 2003: 300.0})
