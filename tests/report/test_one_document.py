"""A report of several runs, and what a terminal shows of one."""

import csv
import io
import re
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import pytest
from support import read, write

from icestools.commands.execution import Finished
from icestools.report import document, drawing, screen
from icestools.report.chart import Band, Chart, Level, Line, Panel
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.document import Picture
from icestools.report.headlines import ADVICE, RULE, Headline, against_points
from icestools.report.joining import joined
from icestools.report.table import Cell, Statements, Table, fixed, label
from icestools.report.writing import report_files


def table(key, *values, headings=("Age", "M")):
    return Table(key, key.title(), headings, [[label(1), *(fixed(value, 2) for value in values)]])


def graphs(ssb, *levels):
    return Chart("standard_graphs", "Graphs", [Panel("", "Year", "SSB", [Line([1, 2], [5, ssb]), *levels])])


def part(name, *blocks, headlines=(), annex=()):
    made = document.part(f"{name}: Cod", f"id-{name}", blocks)
    items = [replace(item, in_annex=item.block.caption in annex) for item in made.items]
    return replace(made, items=items, headlines=headlines, command=name, folder=name)


def labels(report):
    return [[item.label for item in section.items] for section in report.sections]


@pytest.fixture(scope="module")
def report():
    warned, inputs = Statements("Warnings", ["Mind the gap."]), table("inputs", 0.2)
    rule = part("hcr", inputs, table("risk", 1), warned, headlines=[Headline(RULE, "Safe.")], annex=["Inputs"])
    advice = part("stf", inputs, table("catch", 9), warned, headlines=[Headline(ADVICE, "Nine.")], annex=["Inputs"])
    return joined(None, [rule, advice])


def test_the_advice_is_first_and_the_annex_last(report):
    assert [(topic.title, *map(str, topic.lines)) for topic in report.front] == [
        ("Advice", "Nine. (section 2)"),
        ("Harvest rule", "Safe. (section 1)"),
        ("Warnings", "Mind the gap. (section 1, section 2)"),
    ]
    assert [section.title for section in report.sections] == ["1. hcr", "2. stf", "Annex A. hcr"]
    assert labels(report) == [["Table 1"], ["Table 2"], ["Table 3"]]
    assert [str(line) for line in report.sections[1].see] == ["Inputs (Table 3)"]


@pytest.mark.parametrize("extension", ["html", "md", "tex", "txt"])
def test_a_warning_once_and_a_run_id_a_section(report, extension):
    text = dict(report_files(report, [extension], None))[f"report.{extension}"].decode()
    assert [text.count(words) for words in ("Mind the gap", "id-hcr", "id-stf")] == [1, 2, 1]
    assert text.index("Nine.") < text.index("Contents") < text.index("id-hcr")
    assert set(re.findall(r'(?:href="|\]\()#([\w-]+)', text)) <= set(re.findall(r' id="([\w-]+)', text))


def test_word_has_a_filled_contents_field(report):
    xml = docx.Document(io.BytesIO(dict(report_files(report, ["docx"], None))["report.docx"])).element.xml
    field = xml[xml.index('"begin"') : xml.index('"end"')]
    assert "TOC \\o" in field
    assert re.findall("<w:t>(.*)</w:t>", field) == ["1. hcr", "2. stf", "Annex A. hcr"]
    assert set(re.findall(r'w:anchor="(\w+)', xml)) <= set(re.findall(r'w:name="(\w+)', xml))


def test_an_own_template_still_gets_each_run_with_its_warnings(report, tmp_path):
    write(
        tmp_path / "report.md.j2",
        "{% for p in parts %}{{ p.items | map(attribute='block.caption') | join }} {% endfor %}",
    )
    assert dict(report_files(report, ["md"], tmp_path))["report.md"] == b"InputsRiskWarnings CatchWarnings "


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        (table("inputs", 0.2), table("inputs", 0.201), [1, 1]),
        (table("inputs", 0.2), replace(table("inputs", 0.2), notes=[("", "In grams.")]), [0, 1]),
        (table("inputs", 0.2), table("inputs", 7, 0.2, headings=("Age", "N", "M")), [0, 1]),
        (table("risk", 0.2), table("risk", 0.2000001), [1, 1]),
        (graphs(6), graphs(6, Level(3, "Blim")), [1, 0]),
        (graphs(6, Level(4, "Blim")), graphs(6, Level(3, "Blim")), [1, 1]),
        (graphs(6), graphs(6.01), [1, 1]),
    ],
)
def test_only_what_another_run_shows_in_full_is_left_out(first, second, counts):
    assert [len(each) for each in labels(joined(None, [part("a", first), part("b", second)]))] == counts


def history(catch, *marks, ssb=6, f=0.3):
    return graphs(ssb + catch, *marks), table("summary", ssb, catch, f, headings=("Year", "SSB", "Catch", "Fbar\n2-4"))


def test_runs_on_one_assessment_share_its_history_with_their_points():
    runs = [part("ypr", *history(2)), part("sam", *history(1)), part("stf", *history(2, Level(3, "Blim")))]
    report = joined(None, runs)
    assert labels(report) == [[], ["Figure 1", "Table 1"], []]
    chart, summary = (item.block for item in report.sections[1].items)
    line, level = chart.panels[0].marks
    assert (list(line.y), level, summary.rows[0][2].value) == ([5, 7], Level(3, "Blim"), 1)
    assert [str(line) for line in report.sections[2].see] == ["Graphs (Figure 1)", "Summary (Table 1)"]


def test_a_run_without_a_summary_is_known_by_its_graphs():
    def with_catch(catch, ssb):
        return replace(graphs(ssb), panels=[Panel("", "Year", "Catch", [Line([1], [catch])]), *graphs(ssb).panels])

    runs = [part("sam", with_catch(1, 6)), part("refpts", with_catch(2, 6)), part("hcr", with_catch(2, 7))]
    assert labels(joined(None, runs)) == [["Figure 1"], [], ["Figure 2"]]


@pytest.mark.parametrize(
    ("later", "own"),
    [
        (history(2, ssb=6.01), ["Figure 2", "Table 2"]),
        (history(2, f=0.31), ["Figure 2", "Table 2"]),
        (history(2, Level(4, "Blim")), ["Figure 2"]),
        (history(2, Band([3], [1], [9], "Forecast: 95%")), ["Figure 2"]),
    ],
)
def test_another_assessment_other_points_and_the_only_fans_are_kept(later, own):
    assert labels(joined(None, [part("sam", *history(1, Level(3, "Blim"))), part("stf", *later)]))[1] == own


def test_status_leaves_out_the_f_of_a_year_without_catches():
    series = {"ssb": np.array([90.0, 120]), "f": np.array([0.4, 0.1])}
    history = StockHistory(source="", years=range(2000, 2002), recruit_age=1, fbar="2-4", series=series)
    stock = StockFacts(points={"btrigger": 150, "blim": 100, "fmsy": 0.3}, points_note=None, history=history)
    assert against_points(stock, 2000)[0].text == (
        "SSB in 2001 (120 t) is below MSY Btrigger, and above Blim. F in 2000 (0.400) is above FMSY."
    )


def test_two_forecasts_give_their_own_advice(haddock, run, monkeypatch):
    monkeypatch.setattr(drawing, "draw", lambda chart, run_id: Picture(b"", b"", 5))
    run("stf --fmsy 0.2", out="low")
    run("stf --fmsy 0.3", out="high")
    text = read(run("report low high --format txt").folder / "report.txt")
    for name in ("low", "high"):
        rows = csv.DictReader(read(Path(name, "results.csv")).splitlines())
        advised = [row for row in rows if (row["quantity"], row["scenario"]) == ("catch", "MSY approach")]
        catch = next(row for row in advised if (row["year"], row["age"], row["name"]) == ("1999", "", ""))
        assert f"{name}: Catches in 1999 should be no more than {float(catch['value']):.0f} t" in text
    assert len(re.findall(r"Table \d+\. Prediction inputs", text)) == 1
    assert text.index("Annex A. Short-term forecast (low)\n==") < text.index(". Prediction inputs")


def test_a_screen_gets_the_ends_of_a_series_and_the_answer_last():
    long = Table("summary", "Summary", ["Year"], [[label(year)] for year in range(1980, 2010)])
    short, answer = screen.for_screen([long], [Headline(ADVICE, "Nine.")])
    assert [int(row[0].text) for row in short.cell_rows] == [1980, 1981, *range(2002, 2010)]
    assert short.notes == [("", "20 more rows are in the log.")]
    assert answer.items == ["Nine."]
    marked = replace(long, rows=[*long.rows[:9], [Cell("1989", mark="!")], *long.rows[10:]])
    assert screen.for_screen([marked], []) == [marked]


def test_a_pipe_and_the_log_get_the_whole(haddock, run, monkeypatch):
    monkeypatch.setattr(Finished, "for_screen", lambda self: "shortened")
    outcome = run("ypr")
    assert "Yield and biomass per recruit" in outcome.stdout
    assert "Yield and biomass per recruit" in read(outcome.folder / "ypr.log")
