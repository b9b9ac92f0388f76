"""The tables and charts of `multispecies`, against the deck's own data files."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import DATA, DATASETS, write

import icestools
from icestools.commands.multispecies import fit_rows, views, views_likelihood
from icestools.commands.multispecies.description import MultispeciesDescription
from icestools.ecosystem.fit_summaries import Samples, evenly_spread, percent_of_total
from icestools.report import document, drawing
from icestools.report.chart import Chart
from icestools.report.descriptions import RunData
from icestools.report.table import Table
from icestools.runs.figures import Figures
from icestools.runs.plain import from_plain

DECK = DATASETS / "maturing_stock"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def scored(**settings):
    return icestools.multispecies(DECK, likelihood=True, switches=DECK / "params.in", **settings)


@pytest.fixture(scope="module")
def result():
    return scored()


def shown(result):
    return RunData(result.figures, from_plain(MultispeciesDescription, result.about), [])


def blocks(result, kind):
    return {block.key: block for block in views.full(shown(result)) if isinstance(block, kind)}


def data_file(name, *columns):
    return pd.read_csv(DECK / "Data" / name, sep=r"\s+", comment=";", names=["year", "step", "area", *columns])


def test_samples_are_summed_without_those_that_hold_no_fish():
    observed = np.array([[[1.0, 3], [0, 0]], [[2, 2], [4, 0]]])
    fitted = np.array([[[2.0, 2], [0.5, 0.5]], [[1, 3], [3, 1]]])
    samples = Samples(["time", "area", "length"], observed, fitted).where_sampled()
    assert samples.summed_to("length").fitted.tolist() == [6, 6]
    by_time = samples.summed_to("time", "length")
    assert by_time.mean_of([10, 20]).observed == pytest.approx([17.5, 12.5])
    assert by_time.by_year([2000, 2000]).shares().residuals[0] == pytest.approx([100 / 12, -100 / 12])


def test_times_are_spread_from_first_to_last():
    assert (evenly_spread(9, 3), evenly_spread(2, 9)) == ([0, 4, 8], [0, 1])


def test_a_negative_component_leaves_no_shares():
    assert percent_of_total(np.array([1.0, 3])).tolist() == [25, 75]
    assert np.isnan(percent_of_total(np.array([-1.0, 3]))).all()


def test_the_shares_of_the_likelihood_are_gadgets(result):
    share = 100 * 2 * 57.1545462315 / 162.853862675
    assert result.components.loc["matp.survey"].tolist() == pytest.approx([57.1545462, 2, 114.3090925, share])
    (bars,) = blocks(result, Chart)["likelihood"].panels[0].marks
    assert (bars.names[0], bars.x[0]) == ("matp.survey", pytest.approx(share))
    assert blocks(result, Table)["likelihood"].rows[5][-1].text == "70.2"


def test_the_survey_panel_holds_the_index_and_gives_gadgets_sum_of_squares(result):
    data, model = blocks(result, Chart)["surveys"].panels[-1].marks
    index = data_file("si.big", "length", "index").query("length == length.iloc[-1]")
    assert np.floor(data.x).tolist() == index["year"].tolist()
    assert data.y / data.y[0] == pytest.approx(index["index"] / index["index"].iloc[0])
    panels = [panel for panel in blocks(result, Chart)["surveys"].panels if panel.title.startswith("si.big")]
    assert sum((np.log(p.marks[0].y / p.marks[1].y) ** 2).sum() for p in panels) == pytest.approx(0.278372722226)
    assert model.label == "Model"


def test_the_line_of_a_survey_is_the_one_that_its_index_was_made_with(result, use, run):
    use("maturing_stock")
    numbers = result.by_age["n"].xs((2, 3), level=("step", "age")).groupby("year").sum()
    write("ages.agg", "three 3\n")
    write("areas.agg", "both 1 3\n")
    write("index", "".join(f"{year} 2 both three {np.exp(-2) * n**0.7}\n" for year, n in numbers.items()))
    write(
        "likelihood",
        "[component]\nname made\nweight 1\ntype surveyindices\ndatafile index\nsitype ages\n"
        "areaaggfile areas.agg\nageaggfile ages.agg\nstocknames imm mat\nfittype loglinearfit\n",
    )
    made = icestools.multispecies("main", likelihood=True, switches="params.in")
    assert made.survey_lines.loc["made", "three"].tolist() == pytest.approx([0.7, -2])
    assert [cell.text for cell in blocks(made, Table)["survey_lines"].rows[0]] == [
        "made",
        "three",
        "8",
        "0.700",
        "-2.000",
    ]


def test_lengths_that_the_model_was_given_are_not_shown_as_fitted():
    result = icestools.multispecies(DATA / "bormicon/g_likelihoods", likelihood=True)
    assert "catch_length.lik" in result.length_distributions.index
    # With several ages, the multinomial takes the lengths as they were sampled.
    assert "catch_agelength.lik" in result.age_distributions.index
    assert "catch_agelength.lik" not in result.length_distributions.index


def test_length_panels_hold_the_sample_and_say_how_many_are_left_out(result):
    chart = next(
        each for each in blocks(result, Chart).values() if each.caption.startswith("Lengths in ldist.others at")
    )
    rows = data_file("ldist.others", "age", "length", "number")
    times = rows.groupby(["year", "step"])
    (year, step), first = next(iter(times))
    assert f"9 of its {times.ngroups} times" in chart.caption
    assert chart.panels[0].title == f"{year}, step {step}"
    shares = chart.panels[0].marks[0].y
    counts = first["number"][first["number"] > 0]
    assert shares[shares > 0] == pytest.approx(100 * counts / counts.sum())
    assert result.length_distributions.loc["ldist.others", year, step]["observed"].tolist() == pytest.approx(shares)


def test_ages_and_stock_shares_are_those_of_the_files(result):
    rows = data_file("aldist.survey", "age", "length", "number")
    (year, step), first = next(iter(rows.groupby(["year", "step"])))
    by_age = first.groupby("age")["number"].sum()
    observed = result.age_distributions.loc["aldist.survey", year, step]["observed"]
    assert sorted(observed[observed > 0]) == pytest.approx(sorted(100 * by_age / by_age.sum()))
    rows = data_file("matp.survey", "stock", "age", "length", "number")
    (year, step), first = next(iter(rows.groupby(["year", "step"])))
    cells = first.pivot_table(index=["age", "length"], columns="stock", values="number", fill_value=0)
    mature = 100 * (cells["mat"] / cells.sum(axis=1)).mean()
    assert result.stock_shares.loc[("matp.survey", year, step, "mat"), "observed"] == pytest.approx(mature)


def test_a_large_table_is_stored_as_sums_that_show_the_same(result, monkeypatch):
    monkeypatch.setattr(fit_rows, "MOST_CELLS", 10)
    summed = scored()
    assert len(summed.fits.loc["aldist.survey"]) < len(result.fits.loc["aldist.survey"])
    for table in ("length_distributions", "age_distributions", "stock_shares"):
        pd.testing.assert_frame_equal(getattr(summed, table), getattr(result, table))
    assert [chart.caption for chart in blocks(summed, Chart).values()] == [
        chart.caption for chart in blocks(result, Chart).values()
    ]
    pd.testing.assert_frame_equal(scored(all_cells=True).fits, result.fits)


def test_recruits_are_the_renewal_files_and_catch_is_summed_over_stocks(result):
    recruits = result.recruitment["imm"]
    assert recruits[2003] / recruits[2002] == pytest.approx(np.exp(0.08 - 0.15))
    youngest = result.by_age["n"].loc["imm", 2002].xs(1, level="age").groupby("step").sum()
    assert recruits[2002] == pytest.approx(youngest[youngest > 0].iloc[0])
    assert result.catch["trawl"].tolist() == pytest.approx(result.consumption["trawl"].sum(axis=1).tolist())
    table = blocks(result, Table)["catch"]
    assert table.rows[-1][table.headings.index("trawl")].value == pytest.approx(result.catch["trawl"].iloc[-1])


def test_a_run_without_a_likelihood_has_empty_tables():
    result = icestools.multispecies(DECK, switches=DECK / "params.in")
    assert all(table.empty for table in (result.components, result.survey_lines, result.stock_shares))


def test_of_many_switches_the_terminal_shows_the_doubtful_and_the_report_all(result):
    names = [f"rec{number}" for number in range(40)]
    figures = Figures(result.figures.rows.items())
    figures.add("estimate", np.arange(40.0), name=names)
    description = shown(result).description
    at_bound = [name == "rec7" for name in names]
    facts = replace(description.likelihood, switches=names, is_estimated=[True] * 40, at_bound=at_bound)
    data = RunData(figures, replace(description, likelihood=facts), [])
    (row,) = views_likelihood.printed(data)[-1].rows
    assert (row[0].text, row[2].value, row[-1].text) == ("rec7", 7, "at a bound")
    assert len(views_likelihood.reported(data)[-1].rows) == 40


def test_bars_are_drawn_with_their_names(result):
    (item,) = document.part("", "", [blocks(result, Chart)["likelihood"]]).items
    assert b"matp.survey" in drawing.draw(item.block, "run").svg
