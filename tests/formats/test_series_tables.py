"""The tables of stocks without ages give the figures of a clean file, or a message that names the cause."""

import math
import random
from pathlib import Path

import pytest
from mutations import EFFORT, fuzz, mutated
from openpyxl import Workbook
from support import write

from icestools.core import limits
from icestools.errors import InputError, collecting_warnings
from icestools.formats.catch_series import read_catch_series
from icestools.formats.length_table import read_lengths
from icestools.formats.text.file import TextFile, decode
from icestools.formats.yearly_data import read_yearly_data

CLEAN = "year,catch,index\n2021,1200.5,2.5\n2022,980,\n2023,1500,1.75\n"
LONG = "year,fleet,length,numbers\n2022,a,20,5\n2022,b,20,1.5\n2022,a,21,300\n2023,a,20,400\n2023,a,22,2\n"
WIDE = "length,2022,2023\n20,6.5,400\n21,300,\n22,,2\n"
FISH = {2022: {20: 6.5, 21: 300}, 2023: {20: 400, 22: 2}}


def text_file(text, name="data.csv"):
    return TextFile(Path(name), text)


def outcome(reader, text, **keywords):
    """What was read, and the warnings as one text."""
    warnings = []
    with collecting_warnings(warnings):
        data = reader(text_file(text), **keywords)
    return data, "\n".join(warnings)


def quietly(reader, text, **keywords):
    data, warnings = outcome(reader, text, **keywords)
    assert not warnings
    return data


def listed(values):
    return [None if math.isnan(value) else pytest.approx(value) for value in values]


SAVED = {
    "clean": CLEAN,
    "newest first": "INDEX,Year,Catch\n1.75,2023,1500\nNA,2022,980\n2.5,2021,1200.5\n",
    "decimal commas": "year;catch;index\n2021;1.200,5;2,5\n2022;980;\n2023;1 500;1,75\n",
    "thousands": 'year,catch,index\n2021,"1,200.5",2.5\n2022,980,n.a.\n2023,"1,500",1.75\n',
    "apostrophes": "year;catch;index\n2021;1'200.5;2.5\n2022;980;..\n2023;1'500;1.75\n",
    "titles": "Catch and index by year\nyear, catch\n\n" + CLEAN + "\nSource: a, b, c, d, e\n* preliminary\n",
    "totals": CLEAN + "Total,3680.5,\nMean 2021-2023,1226.8,2.1\n",
    "units": "Year,Catch (t),Index [kg/h]\n2021,1200.5,2.5\n2022,980,-\n2023*,1500*,1.75\n",
    "units after the name": CLEAN.replace("catch", "catch_t"),
    "row of units": CLEAN.replace("index\n", "index\n,tonnes,kg/h\n").replace("2023", "2023 (prelim.)"),
    "R": '"","Year","Catch..t.","index"\n"1",2021,1200.5,2.5\n"2",2022,980,NA\n"3",2023,1500,1.75\n',
    "write.table": '"year" "catch" "index"\n"1" 2021 1200.5 2.5\n"2" 2022 980 NA\n"3" 2023 1500 1.75\n',
    "years as row names": '"","catch","index"\n"X2021",1200.5,2.5\n"X2022",980,-99\n"X2023",1500,1.75\n',
    "repeated header": CLEAN.replace("2022,980,", "year,catch,index\n2022,980,-9"),
    "remarks": "year,catch,index,note\n2021,1200.5,2.5,new ship\n2022,980,\u2013,no survey\n2023,1500,1.75,\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_give_the_clean_figures(form):
    yearly, by_period = quietly(read_yearly_data, SAVED[form]), quietly(read_catch_series, SAVED[form])
    assert (yearly.catch, yearly.index) == ({2021: 1200.5, 2022: 980, 2023: 1500}, {2021: 2.5, 2023: 1.75})
    assert (by_period.periods, by_period.catch.tolist()) == (range(2021, 2024), [1200.5, 980, 1500])
    assert [listed(each.values) for each in by_period.series] == [[2.5, None, 1.75]]


@pytest.mark.parametrize("reader", [read_yearly_data, read_catch_series])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2022", "2021", "line 3: expected one row for each year, found 2021 here and on line 2"),
        ("2022", "2022/23", "line 3: expected one whole number under 'year', found '2022/23'"),
        ("2021", "2021+", "expected one whole number"),
        ("2022", "", "line 3: .* found an empty cell"),
        ("2022", "22", "at most 1,000 years .* found 22 to 2023"),
        ("2.5", "-0.35", "line 2: expected a number of 0 or more under 'index', found -0.35"),
        ("980", "<1", "line 3: expected a number under 'catch', found '<1'"),
        ("1200.5", '"1,200"', "expected a number|one way"),
        ("index", "Catch", "expected one column 'catch', found 'catch' and 'Catch'"),
        ("index", "catch.1", "expected one column 'catch'"),
        ("2023", "year,index,catch\n2023", "line 4: expected one table, found a second header"),
        ("year", "anno", "expected a header with year"),
    ],
)
def test_what_is_unclear_is_refused(reader, old, new, message):
    text = CLEAN.replace(old, new)
    if "1,200" in new:
        text = 'year,catch,index\n2021,"1,200",2\n2022,980,3\n'
    with pytest.raises(InputError, match=message):
        outcome(reader, text)


def test_a_first_column_called_index_is_row_numbers_only_if_it_counts():
    assert quietly(read_yearly_data, "index,year\n310,2021\n520,2022\n").index == {2021: 310, 2022: 520}
    data = quietly(read_catch_series, "index,year,catch,cpue\n0,2021,5,2\n1,2022,6,3\n")
    assert [each.name for each in data.series] == ["cpue"]


@pytest.mark.parametrize(("value", "is_stray"), [(9999, True), (9000, False), (70_000, True)])
def test_a_value_far_above_the_others_gets_a_warning(value, is_stray):
    _, warnings = outcome(read_yearly_data, f"year,index\n2020,900\n2021,1100\n2022,{value}\n2023,1200\n")
    assert (f"line 4: {value} under 'index' is far above" in warnings) == is_stray


@pytest.mark.parametrize("reader", [read_yearly_data, read_catch_series])
def test_points_in_catches_between_semicolons_get_a_warning(reader):
    text = "year;catch;index\n2021;4.380;69.91\n2022;6.319;80.5\n"
    assert "the point in 4.380 is read as a decimal mark" in outcome(reader, text)[1]
    quietly(reader, text.replace("4.380", "4.38"))


def test_a_chosen_sheet_and_utf16_are_read(run):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Data")
    for row in (
        ["Catch by year"],
        [],
        [None, "Year", "Catch\n(t)", "Effort"],
        [None, 2021, 6, 2],
        [None, "2022*", 8, 4],
    ):
        sheet.append(row)
    book.save("stock.xlsx")
    Path("wide.csv").write_text(WIDE.replace(",", "\t"), encoding="utf-16")
    assert "Choose one after a colon" in run("check stock.xlsx").stderr
    shown = run("check stock.xlsx:Data wide.csv").stdout
    assert "catches by year; series: Effort" in shown
    assert "length frequencies: 3 classes with fish, from 20 to 22" in shown


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 3)
    with pytest.raises(InputError, match="at most 3 rows"):
        outcome(read_lengths, LONG)


def test_weights_turn_the_catches_of_all_fleets_into_numbers():
    text = "year,week,catch,weight,catch_a,effort_a,cpue_a,index\n"
    text += "2020,9,60,2,20,5,4,7\n2020,10,0,,0,0,,8\n2020,11,90,3,60,4,15,9\n"
    data = quietly(read_catch_series, text)
    assert (data.period_name, data.periods, data.catch.tolist()) == ("week", range(9, 12), [30, 0, 30])
    assert {each.name: listed(each.values) for each in data.series} == {"effort_a": [2, None, 5], "index": [7, 8, 9]}


def test_fleets_may_be_named_in_brackets():
    data = quietly(read_catch_series, "day,Catch,Catch (a),Effort (a),Catch (b),Effort (b)\n1,10,4,2,6,2\n")
    assert (data.catch[0], [each.values[0] for each in data.series]) == (10, [2, 3])


def test_indices_choose_any_columns():
    data = quietly(read_catch_series, "year,catch,cpue,IBTS,index_se\n2021,5,2,7,1\n", indices=["ibts", "index_se"])
    assert [(each.name, each.values[0]) for each in data.series] == [("IBTS", 7), ("index_se", 1)]


@pytest.mark.parametrize(
    ("text", "kept", "warning"),
    [
        ("year,catch,index,index_cv\n2021,5,2,0.3\n", "index", "'index_cv': taken for the error"),
        ("year,catch,effort,cpue\n2021,6,2,3\n2022,8,2,9\n", "effort", "'cpue' is left out .* does not follow"),
    ],
)
def test_a_column_that_is_left_out_in_doubt_gets_a_warning(text, kept, warning):
    with pytest.warns(UserWarning, match=warning):
        assert [each.name for each in read_catch_series(text_file(text)).series] == [kept]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,catch,index\n2020,1,1\n2023,1,1\n", "a row for every year, found none for 2021-2022"),
        ("year,catch,index\n2020,1,1\n2021,-,1\n", "line 3: expected a catch in every year, found none in 2021"),
        ("year,catch,index,weight\n2020,1,1,0\n", "a mean weight above 0 in every year, found none in 2020"),
        ("month,catch,effort\n2,1,1\n3,1,1\n1,1,1\n", "months in order, found 1 after 3"),
        ("year,catch,effort_a\n2020,1,1\n", "the catch of the fleet of 'effort_a'"),
        ("year,catch,Effort (a),Effort (b)\n2020,1,1,2\n", "the catch of the fleet of 'Effort"),
        ("year,catch,cpue,cpue\n2020,1,1,2\n", "one column 'cpue'"),
        ("year,catch,survey\n2020,1,1\n", "index, cpue or effort"),
        ("year,landings,index\n2020,1,1\n", "a column 'catch'"),
    ],
)
def test_faults_of_a_catch_series(text, message):
    with pytest.raises(InputError, match=message):
        outcome(read_catch_series, text)


def test_a_survey_by_age_is_added_up_and_joined_by_year():
    survey = text_file("Year,X1,X2,3,4+\n2023,9,1,2,4\n2020,9,1,1,1\n2019,9,1,,1\n", "survey.csv")
    columns = {"index": "2+3+4+", "landings": "ICES landings"}
    text = "year,ICES_landings,discards\n2021,10,\n2022,20,5\n"
    data, warnings = outcome(read_yearly_data, text, index_file=survey, columns=columns)
    assert (data.index, data.total_catch) == ({2020: 3, 2023: 7}, {2021: 10, 2022: 25})
    assert warnings.startswith("survey.csv: X2+3+4+ lacks a part in 2019")


def test_the_index_file_wins_for_the_index_alone():
    other = text_file("year,index,catch\n2021,9,9\n", "survey.csv")
    data, warnings = outcome(read_yearly_data, CLEAN, index_file=other)
    assert (data.index, data.catch[2021]) == ({2021: 9}, 1200.5)
    assert "index is taken from survey.csv" in warnings
    assert "catch is taken from data.csv" in warnings
    quietly(read_yearly_data, CLEAN, index_file=text_file("year,index\n2021,2.5\n2023,1.75\n"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("year,landings,Discard\n2021,10,2\n", "the column 'Discard' is not read. Head it discards"),
        ("year,landings,discards\n2021,10,2\n2022,20,-\n", "no discards in 2022"),
        ("year,catch ('000 t)\n2021,10\n", "is in kt, but catches and advice are taken and shown as tonnes"),
    ],
)
def test_warnings_of_yearly_data(text, warning):
    assert warning in outcome(read_yearly_data, text)[1]


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        (CLEAN, {"columns": {"index": "catch+5"}}, "expected '5' as a heading, for index"),
        (CLEAN, {"columns": {"index": "catch+catch"}}, "each column once"),
        (CLEAN, {"columns": {"indx": "catch"}}, "Did you mean index"),
        (CLEAN, {"index_file": text_file("year,Biomass\n2021,3\n")}, "a column 'index', found 'year' and 'Biomass'"),
        ("year,Landings (t),Discards (kg)\n2021,1,1\n", {}, r"'Discards \(kg\)' in kg"),
        ("year,landings,discards\n,t,%\n2021,1,1\n", {}, "'discards' in %"),
    ],
)
def test_faults_of_yearly_data(text, keywords, message):
    with pytest.raises(InputError, match=message):
        outcome(read_yearly_data, text, **keywords)


INTERCATCH = (
    "Stock\tYear\tAgeOrLength\tAgeOrLengthType\tUnitAgeOrLength\tCANUM\tUnitCANUM\n"
    "ple\t2022\t20\tLngt\tcm\t6.5\tk\nple\t2022\t21\tLngt\tcm\t300\tk\n"
    "ple\t2023\t20\tLngt\tcm\t400\tk\nple\t2023\t22\tLngt\tcm\t2\tk\n"
)
LENGTHS = {
    "long": LONG,
    "wide": WIDE.replace("length", "length_cm"),
    "other columns": LONG.replace("fleet", "Frequency"),
    "InterCatch": INTERCATCH,
    "frequency": LONG.replace("numbers", "Frequency") + "2022,,Total,306.5\nTotal,,105,708.5\n",
    "R": '"","Length","X2022","X2023."\n"1",20,6.5,400\n"2",21,300,NA\n"3",22,0,2\n',
    "classes": "Length by year\nLength (cm);2022;2023*;Total\n"
    "20-21;6,5;400;406,5\n21-22;300;-;300\n22+;;2;2\nSum;306,5;402;\n",
}


@pytest.mark.parametrize("form", LENGTHS)
def test_forms_of_length_frequencies(form):
    assert quietly(read_lengths, LENGTHS[form]).numbers == FISH


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INTERCATCH.replace("22\tLngt\tcm", "220\tLngt\tmm"), "line 5: .* 'UnitAgeOrLength', found 'cm' and 'mm'"),
        (INTERCATCH.replace("300\tk", "300000\tn"), "line 3: .* 'UnitCANUM', found 'k' and 'n'"),
        (INTERCATCH.replace("21\tLngt", "3\tAge"), "line 3: expected numbers at length, found 'Age'"),
        (INTERCATCH.replace("ple\t2023", "sol\t2023"), "'Stock', found 'ple' and 'sol'"),
        (LONG.replace("numbers", "weight"), "a column 'numbers'"),
        (LONG.replace("21", ""), "line 4: .* under 'length', found an empty cell"),
        (WIDE.replace("2023", "2022"), "two for 2022"),
        (WIDE.replace("2023", "X2022.1"), "headed by the year alone"),
        (WIDE.replace("21,", "20,"), "line 3: expected one row for each length"),
        (WIDE.replace("20,", "<20,"), "found '<20'"),
        ("length,2022\n20,0\n", "none above 0"),
    ],
)
def test_faults_of_length_frequencies(text, message):
    with pytest.raises(InputError, match=message):
        outcome(read_lengths, text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("length,2022\n44,90\n45+,10\n", "the plus class holds up to 10% of a year's fish"),
        (LONG.replace("300", "-9"), "line 4: a missing number is taken as no fish"),
        (LONG + "2022,Total,20,6.5\n", "line 7: a row with 'Total' under 'fleet' is added"),
    ],
)
def test_warnings_of_length_frequencies(text, warning):
    assert warning in outcome(read_lengths, text)[1]


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        (CLEAN, "series by year: index, catch"),
        (SAVED["write.table"], "series by year: index, catch"),
        ("day,catch,effort\n1,131,7\n2,69,7\n3,99,7\n", "catches by day; series: effort"),
        (LONG, "length frequencies: 3 classes"),
        (INTERCATCH, "length frequencies: 3 classes"),
        ("Catch by year\n1 1\n2021 2022\n1 1\n5\n10\n20\n", "(type 1)"),
    ],
)
def test_check_knows_the_tables(run, text, understood):
    write("table.txt", text)
    assert understood in run("check table.txt").stdout


@pytest.mark.parametrize("text", [CLEAN, SAVED["titles"], LONG, LENGTHS["classes"], INTERCATCH], ids=range(5))
@pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
def test_fuzz_readers(text):
    rng = random.Random(text)
    for _ in range(60 * EFFORT):
        damaged = mutated(mutated(text.encode(), rng), rng)
        for reader in (read_catch_series, read_yearly_data, read_lengths):
            try:
                outcome(reader, decode(damaged, Path("data.csv")))
            except InputError as error:
                assert "data.csv" in str(error), damaged


def test_fuzz_check(run):
    write("table.csv", WIDE)
    fuzz(run, "check table.csv", ["table.csv"], 15, gaps_show=True)
