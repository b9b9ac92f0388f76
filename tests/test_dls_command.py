"""The command `dls`: its table, its settings, and the settings that it leaves for the next advice."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from support import edit, read, write

import icestools
from icestools.commands.base import load
from icestools.commands.dls import loading
from icestools.commands.dls.settings import SETTINGS
from icestools.formats import stored_run
from icestools.report.chart import Chart
from icestools.settings.model import FLAG, Entry, Settings

# Harvest rates of 5, 4, 3, 2, 2.5 and 2; Lmean is at least 30 in 2019 and 2021.
SMALL = """year,index,catch,advice,lmean
2018,100,500,,28
2019,150,600,,31
2020,200,600,,29
2021,250,500,,32
2022,200,500,,29
2023,300,600,,27
2024,,,500,
"""
CHR = "dls small.csv --rule chr --lref 30 --trigger-years 2018"


@pytest.fixture(autouse=True)
def example(use, run):
    use("index_and_lengths")
    Path("small").mkdir()
    write("small/small.csv", SMALL)


@pytest.fixture
def small(monkeypatch):
    monkeypatch.chdir("small")


def shown(outcome):
    """The printed table's values by row label."""
    assert outcome.status == 0, outcome.stderr
    rows = (re.split(r" {2,}", line.strip()) for line in outcome.stdout.splitlines())
    return {label: cells[0] if cells else "" for label, *cells in rows}


def warnings_of(outcome):
    return stored_run.read_run(outcome.folder).warnings


def charts_of(outcome):
    blocks = load("dls").views.reported(stored_run.read_run(outcome.folder))
    return {block.key: {mark.label: mark for mark in block.panels[0].marks} for block in blocks if type(block) is Chart}


def test_the_table_of_rfb(small, run):
    # 500 x 1.25 x 0.9 x 1 x 0.95 = 534.4
    outcome = run("dls small.csv --rule rfb --lref 30 --k 0.1 --trigger-years 2018-2020 --discard-rate 12.5")
    expected = {
        "Previous catch advice Ay (for 2024)": "500",
        "Index A (2022, 2023)": "250",
        "Index B (2019, 2020, 2021)": "200",
        "r: index ratio (A/B)": "1.25",
        "Mean catch length (Lmean = L2023)": "27.0",
        "Fishing pressure proxy (Lref/Lmean)": "1.11",
        "f: relative mean length (Lmean/Lref)": "0.90",
        "Last index value (I = I2023)": "300",
        "Index trigger value (Itrigger: 1.4 x Iloss, 2018)": "140",
        "m: multiplier": "0.95",
        "Stability clause (+20%/-30% of Ay): not applied": "",
        "Catch advice for 2025 and 2026": "534",
        "Projected landings corresponding to the advice": "468",
        "Projected discards corresponding to the advice": "67",
        "% advice change": "6.9",
    }
    assert expected.items() <= shown(outcome).items()
    assert "no more than 534 tonnes in each of the years 2025 and 2026" in outcome.stdout
    assert not warnings_of(outcome)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            "--rule chr --lref 30 --trigger-years 2018",
            {"H: MSY proxy harvest rate (2019, 2021)": "3.0", "Catch advice for 2025": "450"},
        ),
        ("--rule rb --itrigger 100", {"Stability clause (+20%/-30% of Ay): applied": "0.70", "% advice change": "-30"}),
        (
            "--rule rb --itrigger 600",
            {"Stability clause (+20%/-30% of Ay): not applied, as b < 1": "", "Catch advice for 2025 and 2026": "156"},
        ),
        (
            "--rule 2over3 --buffer --catch-years 2",
            {"Mean catch Ay (2022, 2023)": "550", "Precautionary buffer: applied": "0.80", "% advice change": "5.6"},
        ),
        (
            "--rule 1over2 --itrigger 600 --cap=-10,10",
            {"b, applied after the stability clause": "0.50", "Catch advice for 2025": "275"},
        ),
    ],
)
def test_the_tables_of_the_other_rules(small, run, flags, expected):
    assert expected.items() <= shown(run(f"dls small.csv {flags}")).items()


def test_each_setting_reaches_its_option():
    numbers = "first_year years catch_years recent_years earlier_years itrigger trigger_percentile trigger_factor lc "
    numbers += "length_step lref linf mk k harvest_rate harvest_factor multiplier discard_rate discard_survival"
    given = {key: place for place, key in enumerate(numbers.split(), 2)}
    given |= {"rule": "rb", "lc_method": "mean", "include_lc": False, "buffer": True, "cap": (-5, 6)}
    given |= {"trigger_years": range(1, 4), "lc_years": range(2, 5), "discard_years": range(3, 6)}
    given |= {"harvest_years": (4, 6, 9)}
    entries = {each.name: Entry(each.checked(given[each.key]), FLAG) for each in SETTINGS if each.key in given}
    options = loading.dls_options(Settings(SETTINGS, entries | {"stock.advice": Entry(77, FLAG)}))
    assert vars(options) == given | {"previous_advice": 77}


def test_unused_settings_are_named_and_only_flags_warned_of(run):
    from_file = run("dls stock.csv --rule rb")
    assert "not used in this rb advice: lengths, linf and k." in from_file.stdout
    assert not warnings_of(from_file)
    assert "--lc-years, --harvest-rate had no effect" in run("dls --lc 250 --lc-years 2020 --harvest-rate 3").stderr


def test_two_harvest_years_in_brackets_are_warned_of(small, run):
    write("icestools.toml", "[dls]\nharvest_years = [2018, 2020]\n")
    command = "dls small.csv --rule chr --trigger-years 2018"
    assert "2018 and 2020 alone" in run(command).stderr
    for years, mean in (("2018,2020", 4), ("2018-2019,2022", 11.5 / 3)):
        outcome = run(f"{command} --harvest-years {years}")
        assert outcome.figures.value("harvest_rate") == pytest.approx(mean)
        assert not warnings_of(outcome)


@pytest.mark.parametrize("flags", ["--cap 30,20", "--cap=-30", "--harvest-years 2019,2019", "--harvest-years x"])
def test_bad_flags_are_refused(run, flags):
    outcome = run(f"dls {flags}")
    assert outcome.status != 0
    assert "expected" in outcome.stderr


def test_the_next_advice_keeps_itrigger_and_lc(run):
    edit("icestools.toml", 'trigger_years = "2008-2021"\n', "")
    first = run("dls")
    again = run(f"dls --settings {first.folder.name}")
    assert again.figures.rows == first.figures.rows
    assert "Itrigger" in first.stderr
    assert not warnings_of(again)

    edit("stock.csv", "2024,NA,NA,NA,NA,1650", "2024,0.5,1300,200,1500,1650\n2025,NA,NA,NA,NA,1500")
    write("lengths.csv", read("lengths.csv") + "2024,Landings,400,1e7\n")
    fixed, afresh = run(f"dls --settings {first.folder.name}").figures, run("dls").figures
    for quantity in ("itrigger", "lc", "lref"):
        assert fixed.value(quantity) == first.figures.value(quantity) != afresh.value(quantity)
    assert fixed.value("b") == pytest.approx(0.5 / (1.4 * 1.211))


def test_the_next_advice_keeps_h_but_not_the_last_advice(small, run):
    first = run(f"{CHR} --advice 510 --first-year 2025")
    edit("small.csv", "2024,,,500,", "2024,300,300,500,35\n2025,,,450,")
    later = run(f"dls small.csv --settings {first.folder.name}")
    assert (later.figures.value("harvest_rate"), run(CHR).figures.value("harvest_rate")) == pytest.approx((3, 7 / 3))
    assert later.figures.value("reference_catch") == 450
    assert later.figures.value("catch", year=2026) == pytest.approx(450)
    assert not warnings_of(later)


def test_newer_lengths_beside_the_input_are_warned_of(run):
    command = f"dls small/stock.csv --settings {run('dls').folder.name}"
    for name in ("stock.csv", "lengths.csv"):
        shutil.copy(name, "small")
    assert not warnings_of(run(command))
    write("small/lengths.csv", read("lengths.csv") + "2023,Landings,400,10\n")
    assert "another lengths.csv lies beside" in run(command).stderr
    assert not warnings_of(run(f"{command} --lengths lengths.csv"))


def test_the_next_advice_in_a_copied_or_moved_folder(run):
    Path("old/data").mkdir(parents=True)
    shutil.copy("stock.csv", "old")
    shutil.copy("lengths.csv", "old/data")
    first = run("dls old/stock.csv --settings icestools.toml --lengths old/data/lengths.csv")
    command = f"dls new/stock.csv --settings {first.folder.name}"
    shutil.copytree("old", "new")
    assert not warnings_of(run(command))
    write("new/data/lengths.csv", read("lengths.csv") + "2023,Landings,400,1e15\n")
    assert "another lengths.csv lies beside" in run(command).stderr
    shutil.rmtree("old")
    moved = run(command)
    assert "lengths.csv is taken" in moved.stderr
    assert moved.figures.value("lmean", year=2023) == pytest.approx(400)


def test_lengths_that_were_pasted_twice_are_warned_of(run):
    last_year = "".join(line for line in read("lengths.csv").splitlines(keepends=True) if line.startswith("2023"))
    write("another.csv", read("lengths.csv") + last_year.replace("2023,", "2023,Other "))
    write("twice.csv", read("lengths.csv") + last_year)
    assert not warnings_of(run("dls --lengths another.csv"))
    assert "pasted twice" in run("dls --lengths twice.csv").stderr


def test_the_charts_of_a_stored_run(small, run):
    charts = charts_of(run(CHR))
    assert list(charts) == ["dls_catches", "dls_index", "dls_length_indicator", "dls_harvest_rate"]
    assert charts["dls_index"]["Itrigger"].value == pytest.approx(140)
    assert charts["dls_index"]["Index A (2023)"].y == [300, 300]
    assert charts["dls_length_indicator"]["Lref/Lmean"].y[-1] == pytest.approx(30 / 27)
    assert list(charts["dls_harvest_rate"]["Years that set H"].y) == [4, 2]


def test_dataframes_give_the_advice_of_the_files(run):
    by_year, at_length = pd.read_csv("stock.csv", index_col="year"), pd.read_csv("lengths.csv")
    result = icestools.dls(by_year, rule="rfb", lengths=at_length, linf=540, k=0.14, trigger_years=(2008, 2021))
    assert result.catch == pytest.approx(run("dls").figures.value("catch", year=2025))
    assert result.advice.to_dict() == {"catch": {2025: result.catch, 2026: result.catch}}
    assert result.components.loc["index_a"].tolist() == [pytest.approx((2.748 + 2.443) / 2), "2022-2023"]
    assert result.summary.loc[2023, "catch"] == 1593
    assert 1650 * pd.Series(result.factors).prod() == pytest.approx(result.catch)
    assert icestools.dls(by_year, settings=result).catch == result.catch


def test_catches_are_drawn_in_parts_only_where_those_add_up(run):
    edit("stock.csv", "2008,1.634,2177,444,", "2008,1.634,2177,NA,")
    charts = charts_of(run("dls --lc 250"))
    catches = charts["dls_catches"]
    assert [catches["Catch"].y[0], catches["Landings"].y[1], catches["Discards"].y[1]] == [2621, 1793, 465]
    assert pd.isna([catches["Landings"].y[0], catches["Catch"].y[1]]).all()
    assert charts["dls_lengths"]["Lc"].value == 250
