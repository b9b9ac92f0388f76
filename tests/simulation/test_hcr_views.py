"""What the tables and charts of `hcr` mark and say, for figures that are made up here."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hcr_model import MODEL
from matplotlib import pyplot
from support import DATA, DATASETS

import icestools
from icestools.commands.base import load
from icestools.commands.hcr import charts, tables
from icestools.commands.hcr.answer import answer
from icestools.commands.hcr.description import HcrDescription, ModelFacts, RuleFacts
from icestools.commands.hcr.fit_views import fit_blocks
from icestools.commands.hcr.heat_maps import heat_maps
from icestools.commands.hcr.operating_rows import as_rows_of_model
from icestools.commands.hcr.trade_off import trade_off_chart
from icestools.commands.hcr.yearly_risk import risk_chart, risk_table
from icestools.formats import stored_run
from icestools.report import document, drawing
from icestools.report.chart import Band, Cells, Chart, Frame, Hatching, Level, Line, Points, Ring
from icestools.report.descriptions import PredictionFacts, ProjectionFacts, RunData, StockFacts
from icestools.runs.figures import Figures
from icestools.runs.plain import from_plain

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

YEARS = range(2020, 2023)
# Uneven steps, and not in order.
GRID = list(product([0.5, 0.1, 0.15], [100, 200]))
CATCH = [900, 800, 300, 200, 700, 600]
# In 2021, and in 2022, which decides. In the interim year every risk is 50%.
EARLY = [0.3, 0, 0, 0, 0.06, 0]
LATE = [0.2, 0.0504, 0, 0.0001, 0.05, 0.01]


def figures_of(names, catch, early, late, best):
    figures = Figures()
    figures.add("catch", catch, scenario=names, name="long", statistic="p50")
    figures.add("catch", np.arange(len(names)) / 10, scenario=names, name="long", statistic="median_change")
    figures.add("ssb", late, scenario=names, name="long", statistic="risk3")
    figures.add("ssb", [[0.5] * len(names), early, late], year=YEARS, scenario=names, statistic="p_below_blim")
    figures.add("best", [name == best for name in names], scenario=names)
    return figures


def made_up(grid=GRID, catch=CATCH, early=EARLY, late=LATE, best="0.15 / 100", points=(("blim", 50),)):
    names = [f"{f} / {trigger}" for f, trigger in grid]
    rules = RuleFacts(
        names=names,
        grid=grid,
        periods={"long": "2022"},
        choose_by="long",
        best=best,
        shown=best or names[0],
        single_runs={},
    )
    description = HcrDescription(
        title="",
        projection=ProjectionFacts(years=YEARS, f_label="F", recruit_unit="thousands"),
        rules=rules,
        stock=StockFacts(points=dict(points), points_note=None),
        prediction=PredictionFacts(),
    )
    return RunData(figures_of(names, catch, early, late, best), description)


def with_second_model(name="poor", best="0.1 / 100"):
    result = made_up()
    poor = figures_of(result.description.rules.names, np.divide(CATCH, 2), EARLY, [1, 1, 0, 0, 0.4, 0.3], "0.1 / 100")
    result.figures.include(as_rows_of_model(result.figures, "base"))
    result.figures.include(as_rows_of_model(poor, name))
    models = ModelFacts(names=["base", name], blims=[50, 50], best=best)
    return replace(result, description=replace(result.description, models=models))


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def cells_under(panel, kind):
    """By label: the names of the cells that such marks cover."""
    (cells,) = marks(panel, Cells)
    return {
        mark.label: {(cells.x_names[x], cells.y_names[y]) for x, y in zip(mark.x, mark.y, strict=True)}
        for mark in marks(panel, kind)
    }


def drawn_texts(chart):
    (item,) = document.part("", "run", [chart]).items
    figure = drawing.pyplot_figure(item.block, "run", "")
    pyplot.close(figure)
    return [text.get_text() for text in figure.axes[0].texts], figure


class TestHeatMap:
    def test_each_rule_lies_at_its_target_and_trigger(self):
        (chart,) = heat_maps(made_up())
        catch, risk = (marks(panel, Cells)[0] for panel in chart.panels)
        assert (catch.x_names, catch.y_names) == (["0.1", "0.15", "0.5"], ["100", "200"])
        assert catch.values.tolist() == [[300, 700, 900], [200, 600, 800]]
        assert risk.texts == [["0", "5.0", "20"], ["<0.1", "1.0", ">5"]]

    def test_the_best_and_the_unsafe_are_marked_in_both_panels(self):
        for panel in heat_maps(made_up())[0].panels:
            assert cells_under(panel, Frame) == {"Best rule": {("0.15", "100")}}
            assert cells_under(panel, Hatching) == {
                "Risk above 5% in 2022": {("0.5", "100"), ("0.5", "200")},
                "Risk above 5% in other years only": {("0.15", "100")},
            }

    def test_each_model_has_its_own_best_and_that_of_all(self):
        base, poor = (chart.panels[0] for chart in heat_maps(with_second_model()))
        robust = {"Best under all models": {("0.1", "100")}}
        assert cells_under(base, Frame) == {"Best under this model": {("0.15", "100")}, **robust}
        assert cells_under(poor, Frame) == {"Best under this model": {("0.1", "100")}, **robust}
        assert len(cells_under(poor, Hatching)["Risk above 5% in 2022"]) == 4

    def test_without_blim_nothing_is_judged(self):
        (chart,) = heat_maps(made_up(best=None, points=()))
        assert [[type(mark) for mark in panel.marks] for panel in chart.panels] == [[Cells]]

    def test_without_a_precautionary_rule_all_are_hatched(self):
        (chart,) = heat_maps(made_up(late=[0.2] * 6, best=None))
        assert not marks(chart.panels[0], Frame)
        assert len(cells_under(chart.panels[0], Hatching)["Risk above 5% in 2022"]) == 6
        assert "No rule keeps" in chart.caption

    @pytest.mark.parametrize("target_f", [0.3, None])
    def test_triggers_alone_lie_in_a_row(self, target_f):
        (chart,) = heat_maps(made_up([(target_f, 20), (target_f, 10)], [1, 2], [0, 0], [0, 0], best=None))
        (cells,) = marks(chart.panels[0], Cells)
        assert (cells.x_names, cells.values.tolist()) == (["10", "20"], [[2, 1]])

    @pytest.mark.parametrize(("count", "shown"), [(12, 24), (60, 0)])
    def test_values_are_written_only_where_they_fit(self, count, shown):
        grid, zeros = list(product(range(1, count + 1), [1, 2])), [0] * 2 * count
        texts, _ = drawn_texts(heat_maps(made_up(grid, [123] * 2 * count, zeros, zeros, best=None))[0])
        assert texts == ["123"] * shown


def test_the_trade_off_has_every_rule_under_every_model():
    risk, stability = trade_off_chart(with_second_model()).panels
    points = {(mark.label, mark.hollow): sorted(mark.y) for mark in marks(risk, Points)}
    assert points == {
        ("base", False): [200, 300, 600, 700],
        ("base", True): [800, 900],
        ("poor", False): [100, 150],
        ("poor", True): [300, 350, 400, 450],
    }
    assert [(list(ring.x), list(ring.y)) for ring in marks(risk, Ring)] == [([5], [700]), ([0, 0], [300, 150])]
    assert marks(stability, Ring)[0].x == pytest.approx([40])
    assert list(marks(risk, Line)[0].y) == [300, 700, 900]


def test_risk_by_year_is_given_for_both_best_rules_under_each_model():
    result = with_second_model("$a_{$ <b>")
    chart = risk_chart(result)
    assert [panel.title for panel in chart.panels] == ["Rule 0.15 / 100", "Rule 0.1 / 100"]
    assert [list(line.y) for line in marks(chart.panels[0], Line)] == [[50, 6, 5], [50, 6, 40]]
    assert marks(chart.panels[0], Level)[0].value == 5
    assert "$a_{$ <b>" in [text.get_text() for text in drawn_texts(chart)[1].legends[0].texts]
    assert [[cell.text + cell.mark for cell in row] for row in risk_table(result).rows] == [
        ["2020i", "50.0", "50.0", "50.0", "50.0"],
        ["2021", "6.0x", "6.0x", "0.0", "0.0"],
        ["2022", "5.0", "40.0x", "0.0", "0.0"],
    ]


def test_the_answer_does_not_call_a_best_rule_precautionary_that_fails_early():
    of_base, of_all = answer(with_second_model()).items
    assert "target F 0.15 and trigger 100 t, with a median catch of 700 t" in of_base
    assert "not precautionary" in of_base
    assert "6.0% in 2021" in of_base
    assert "target F 0.1 and trigger 100 t" in of_all
    assert "It is precautionary" in of_all
    assert "in each year of 2021-2022 under all" in answer(with_second_model(best=None)).items[1]


def test_the_error_and_the_failed_fits_are_shown_in_the_years_of_the_assessments():
    result = made_up()
    assert fit_blocks(result) == []
    labels = {"scenario": "0.15 / 100", "year": [2020, 2022]}
    result.figures.add("assessment_bias", [0.2, -0.5], **labels)
    result.figures.add("assessment_cv", [0, np.log(2) / 2], **labels)
    result.figures.add("failed_fits", [0, 0.03], statistic="share", **labels)
    result.figures.add("failed_fits", [3, 0.015], statistic=["count", "share"], scenario="0.15 / 100")
    for quantity, value in {"assessment_bias": -0.1, "assessment_cv": 0.3, "assessment_rho": 0.4}.items():
        result.figures.add(quantity, value, scenario="0.15 / 100")
    chart, table = fit_blocks(result)
    ratio, failed = chart.panels
    (band,), (line,) = marks(ratio, Band), marks(ratio, Line)
    assert line.x == [2020, 2022]
    assert [*band.low, *line.y, *band.high] == pytest.approx([1.2, 0.25, 1.2, 0.5, 1.2, 1])
    assert (failed.title, list(marks(failed, Line)[0].y)) == ("Failed fits", [0, 3])
    assert [cell.text for cell in table.rows[0][1:]] == ["-0.100", "0.300", "0.400", "3", "1.5"]


def test_a_shortened_grid_keeps_the_leading_rules():
    def shortened(result, most):
        return tables.shortened(tables.grid_table(result), result, most)

    table = shortened(made_up(), 5)
    assert [row[2].value for row in table.rows] == [800, 300, 200, 700, 600]
    assert [row[2].value for row in shortened(made_up(), 2).rows] == [700, 600]
    assert [row[2].value for row in shortened(with_second_model(), 2).rows] == [300, 700]
    assert "5 of 6 rules" in table.notes[-1][1]
    assert table.rows[3][table.headings.index("Median catch\nchange %")].text == "40.0"


def test_the_answer_is_printed_last(run):
    MODEL.write()
    assert run("hcr --no-noise -f 0.1,0.2").stdout.split("\n\n")[-1].startswith("Result\n- The best rule is target F")


def test_the_fans_follow_the_history_of_the_same_ages(run):
    run("example simulated_cod", out=False)
    fit = icestools.xsa("simulated_cod")
    result = icestools.hcr(fit, fmsy=0.3, btrigger=250_000, years=3, simulations=5, seed=1)
    description = from_plain(HcrDescription, result.about)

    def pasts(description):
        panels = charts.fan_chart(RunData(result.figures, description)).panels
        return {panel.title: line for panel in panels for line in marks(panel, Line) if line.label == "Assessment"}

    for title, column, divisor in (("SSB", "ssb", 1e3), ("Fishing mortality", "f", 1), ("Catch", "catch", 1e3)):
        line = pasts(description)[title]
        assert line.x == range(1985, 2021)
        assert line.y == pytest.approx(fit.summary.loc[1985:2020, column].to_numpy() / divisor)
    ssb = charts.fan_chart(RunData(result.figures, description)).panels[0]
    (step,) = (line for line in marks(ssb, Line) if list(line.x) == [2020, 2021])
    assert 1e3 * np.array(step.y) == pytest.approx([fit.summary.loc[2020, "ssb"], result.ssb.loc[("", 2021), "p50"]])
    earlier = replace(description.stock.history, years=range(1984, 2020))
    apart = replace(description, stock=replace(description.stock, history=earlier))
    assert all(len(line.x) > 2 for line in marks(charts.fan_chart(RunData(result.figures, apart)).panels[0], Line))
    other_ages = replace(description.stock.history, fbar="2-4", recruit_age=0)
    assert list(pasts(replace(description, stock=replace(description.stock, history=other_ages)))) == ["SSB", "Catch"]


@pytest.mark.parametrize("name", ["hcr", "hcr_prost"])
def test_the_oldest_stored_runs_have_figures_in_every_panel(name):
    blocks = load("hcr").views.reported(stored_run.read_run(DATA / "stored" / "0.1.0" / name))
    for panel in (panel for block in blocks if isinstance(block, Chart) for panel in block.panels):
        assert any(
            np.isfinite(mark.values if isinstance(mark, Cells) else mark.y).any()
            for mark in marks(panel, Cells | Line | Points)
        )


@pytest.mark.parametrize(("risk", "text"), [(0.0504, "5.04"), (0.05001, "5.001"), (0.05, "5.0"), (0.0496, "5.0")])
def test_a_risk_just_above_the_limit_does_not_show_as_the_limit(risk, text):
    result = made_up(late=[0.2, 0, 0, 0, risk, 0], early=[0] * 6)
    assert tables.grid_table(result).rows[4][-2].text == text
    assert risk_table(result).rows[-1][1].text == text
    assert f" {text}% in " in answer(result).items[0]


def test_the_title_has_the_stock_s_name_without_the_id_of_its_assessment(use, run, tmp_path):
    use("simulated_cod")
    run("xsa index.txt --retro 0", out="fit")
    (tmp_path / "plan.toml").write_text("[stock]\nfbar = [3, 6]\n", encoding="utf-8")
    done = run("hcr fit --settings plan.toml --fmsy 0.3 --btrigger 250000 --years 2 --simulations 2")
    assert done.stdout.splitlines()[0] == "Harvest rule evaluation: Simulated cod"


def test_a_small_bias_is_stated_as_it_was_given():
    rule = {"fmsy": 0.3, "btrigger": 140_000, "years": 2, "simulations": 2}
    result = icestools.hcr(DATASETS / "haddock", **rule, assessment_bias=-0.004, implementation_bias=0.125)
    text = " ".join(result.about["assumptions"])
    assert "bias -0.4%" in text and "bias +12.5%" in text
