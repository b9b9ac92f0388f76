"""A stock from files or from pandas."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import read, write

import icestools
from icestools import Stock
from icestools.api.stock import Frames
from icestools.core.stock import Role

pytestmark = pytest.mark.usefixtures("run")
YEARS, AGES = [2018, 2019, 2020], [1, 2, 3]


def table(values=1.0, years=YEARS, ages=AGES):
    return pd.DataFrame(values, index=years, columns=ages)


def small(**changes):
    tables = {"n": table(1000.0, [*YEARS, 2021]), "f": table(0.3), "m": 0.2, "pf": 0, "pm": 0, "catch_wt": 2}
    tables |= {"maturity": pd.Series([0, 0.5, 1], index=AGES), "stock_wt": pd.Series([1, 2, 3], index=AGES)}
    return Stock.from_frames(**tables | changes)


def test_a_forecast_from_frames_is_the_hand_calculation():
    figures = icestools.stf(small(), fbar=(1, 3), multipliers=[1]).figures
    survivors = 1000 * np.exp(-0.5)
    assert figures.value("ssb", scenario=1, year=2021) == pytest.approx(1000 * (0.5 * 2 + 3))
    assert figures.value("catch", scenario=1, year=2021) == pytest.approx(3 * 2 * 0.3 / 0.5 * (1000 - survivors))
    assert figures.value("ssb", scenario=1, year=2022) == pytest.approx(survivors * (0.5 * 2 + 2 * 3))


def test_every_role_has_a_keyword():
    assert set(Frames.__annotations__) == {role.key for role in Role}


@given(arrays(float, (3, 3), elements=st.floats(0, 1e12) | st.just(np.nan)), st.permutations(range(3)))
def test_a_table_comes_back_whatever_its_order(values, order):
    frame = table(values)
    back = Stock.from_frames(n=frame.iloc[order, order]).to_frames()["n"]
    np.testing.assert_array_equal(back, values)
    assert (list(back.index), list(back.columns)) == (YEARS, AGES)


def test_labels_as_read_csv_gives_them():
    frame = table([[1, 2, None]] * 3, ages=["1", "2", "3+"]).astype("Int64").reset_index(names="year")
    back = Stock.from_frames(n=frame).to_frames()["n"]
    np.testing.assert_array_equal(back.loc[2019, AGES], [1, 2, np.nan])


def test_a_series_is_by_year_or_by_age_as_its_labels_say():
    by_age, by_year = (small(m=pd.Series([0.1, 0.2, 0.3], index=labels)).tables[Role.M] for labels in (AGES, YEARS))
    assert by_age.at(range(1990, 1991), range(1, 4)).tolist() == [[0.1, 0.2, 0.3]]
    assert by_year.at(range(2019, 2020), range(1, 4)).tolist() == [[0.2, 0.2, 0.2]]


def test_the_stock_does_not_follow_later_edits_of_a_frame():
    frame = table()
    stock = Stock.from_frames(n=frame)
    given_back = stock.to_frames()["n"]
    frame.iloc[0, 0] = given_back.iloc[0, 1] = 5
    assert (stock.tables[Role.N].values == 1).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"f": table().reset_index(drop=True)}, "row numbers"),
        ({"f": table(years=[2017, 2019, 2020])}, "found 2017, 2019-2020"),
        ({"f": table(years=[2019, 2019, 2020])}, "2019 again"),
        ({"f": table(ages=[1, 2, "old"])}, "found 'old'"),
        ({"f": table(-1.0)}, "NaN for a missing value"),
        ({"f": table(np.inf)}, "finite"),
        ({"f": table("0,3")}, "expected numbers"),
        ({"f": table().iloc[:0]}, "at least one year"),
        ({"f": np.ones((3, 3))}, "found a ndarray"),
        ({"n": 1000}, "DataFrame by year and age"),
        ({"catch": table()}, "Series by year"),
        ({"m": pd.Series([0.4, 0.3, 0.2, 0.2])}, "positions from 0"),
        ({"f": table(ages=range(3))}, "positions from 0"),
        ({"f": table().stack()}, "one value for each year and age"),
        ({"f": pd.DataFrame({"year": YEARS, "age": 1, "f": 0.3})}, "pivot"),
        ({"f": table(years=pd.to_datetime(["2019", "2020", None]))}, "found NaT"),
        ({"surveys": table(), "survey_timing": (0, 1)}, "expected dicts"),
        ({"surveys": {"IBTS": table()}, "survey_timing": {"IBTS": ("a", "b")}}, "fractions of the year"),
        ({"stock_weight": 1}, "Did you mean stock_wt"),
        ({"surveys": {"IBTS": table()}}, "timing of"),
        ({"surveys": {"IBTS": table()}, "survey_timing": {"IBTS": (3, 6)}}, "fractions of the year"),
    ],
)
def test_frames_that_could_be_misread_are_refused(changes, message):
    with pytest.raises(icestools.InputError, match=message):
        small(**changes)


def test_a_missing_table_is_named_by_its_keyword():
    with pytest.raises(icestools.InputError, match="the table pf"):
        icestools.stf(small(pf=None), fbar=(1, 3))


def test_xsa_on_frames_is_xsa_on_the_files(use):
    use("simulated_cod")
    stock = icestools.read_stock()
    timing = {survey.name: (survey.start, survey.end) for survey in stock.surveys}
    rebuilt = Stock.from_frames(**stock.to_frames(), surveys=stock.survey_frames(), survey_timing=timing)
    fit = icestools.xsa(rebuilt, fbar=(3, 6), rage=-1, qage=7, retro=0)
    pd.testing.assert_frame_equal(fit.summary, icestools.xsa(retro=0).summary)


def test_a_new_table_wins_over_the_settings_and_the_sum_file_that_came_with_the_stock(haddock):
    write("icestools.toml", '[stock]\nfbar = [2, 6]\nn = "n.dat"\n[inputs]\npm = 0\n')
    stock = icestools.read_stock()
    changed = stock.with_frames(n=2 * stock.to_frames()["n"], m=0.2, pm=0.5)
    before, after = (icestools.stf(one).figures.value("ssb", scenario=1, year=1998) for one in (stock, changed))
    assert after == pytest.approx(2 * before * np.exp(-0.5 * 0.2))
    assert stock.summary and not changed.summary


def test_a_total_cannot_stand_in_for_fleets(haddock):
    with pytest.raises(icestools.InputError, match="by fleet"):
        icestools.read_stock().with_frames(catch_wt=1)


def test_what_the_reading_warned_of_reaches_the_run(haddock):
    with (haddock / "index.txt").open("a", encoding="utf-8") as file:
        file.write("lost.dat\n")
    with pytest.warns(icestools.IcesWarning, match="lost.dat"):
        assert "lost.dat" in icestools.stf(icestools.read_stock()).warnings[0]


@pytest.mark.parametrize(
    "reshape",
    [
        lambda frame: frame.add_prefix("X"),
        lambda frame: frame.add_prefix("age_").reset_index(names="YEAR"),
        lambda frame: frame.reset_index(names="Unnamed: 0"),
        lambda frame: frame.set_axis(pd.to_datetime(frame.index.astype(str))),
        lambda frame: frame.rename(index=float, columns=float).iloc[::-1, ::-1],
        lambda frame: frame.stack().swaplevel(),
        lambda frame: frame.stack().reset_index(name="value").pivot(index="year", columns="age"),
    ],
)
def test_a_table_as_pandas_gives_it(reshape):
    f = table(np.arange(1, 10).reshape(3, 3) / 10).rename_axis(index="year", columns="age")
    pd.testing.assert_frame_equal(small(f=reshape(f)).to_frames()["f"], f)
    as_keyword = icestools.stf(small(), f=reshape(f), fbar=(1, 3))
    pd.testing.assert_frame_equal(as_keyword.options, icestools.stf(small(f=f), fbar=(1, 3)).options)


def test_column_numbers_that_cannot_be_checked_are_warned_of():
    with pytest.warns(icestools.IcesWarning, match="taken as the ages 0-2"):
        small(surveys={"A": table(ages=range(3))}, survey_timing={"A": (0, 1)})
    with pytest.warns(icestools.IcesWarning, match="taken as the ages 0-3"):
        icestools.stf(small(), f=table(0.3, ages=range(4)), fbar=(1, 3))


def test_totals_may_be_a_frame_of_one_column():
    totals = small(catch=pd.DataFrame({"year": YEARS, "tonnes": [1, 2, 3]})).to_frames()["catch"]
    assert totals.to_dict() == {2018: 1, 2019: 2, 2020: 3}


def test_its_own_frames_change_nothing(haddock):
    stock = icestools.read_stock()
    same = stock.with_frames(**stock.to_frames())
    assert (same.tables, same.summary) == (stock.tables, stock.summary)


@pytest.mark.parametrize(
    ("edited", "staying"), [("discards_n", "catch_n"), ("catch_n", "discards_n"), ("catch_wt", "landings_wt")]
)
def test_an_edit_that_another_table_may_hide_is_warned_of(edited, staying):
    stock = small(catch_n=table(9.0), discards_n=table(), landings_wt=2)
    frames = stock.to_frames()
    frames[edited] *= 2
    with pytest.warns(icestools.IcesWarning, match=f"{edited} is changed, but not {staying}"):
        stock.with_frames(**frames)


def test_new_numbers_do_not_change_a_file_of_pairs():
    stock = replace(small(), settings={"stock.stock_recruit": "pairs.csv"})
    with pytest.warns(icestools.IcesWarning, match="still come from pairs.csv"):
        stock.with_frames(n=table())


def test_terminal_fs_win_over_the_settings_that_came_with_the_stock(use):
    use("simulated_cod")
    write("icestools.toml", "[stock]\nfbar = [3, 6]\n[vpa]\nlast_f = { 1 = 0.2 }\noldest_ages = 3\n")
    f = icestools.vpa(icestools.read_stock().with_frames(f_last_year=0.4, f_oldest_age=0.6)).f
    assert [f.loc[2020, 4], f.loc[2000, 9]] == pytest.approx([0.4, 0.6])


def test_surveys_and_their_timing_are_edited_apart():
    stock = small(surveys={"A": table(), "B": table()}, survey_timing={"A": (0, 0.25), "B": (0.5, 0.75)})
    assert [survey.start for survey in stock.with_frames(surveys={"B": table(2.0)}).surveys] == [0.5]
    assert [survey.start for survey in stock.with_frames(survey_timing={"A": (0.1, 0.2)}).surveys] == [0.1, 0.5]


def test_survey_frames_are_all_that_the_analysis_uses(use):
    use("simulated_cod")
    write("other.txt", read("fleet.txt").replace("Survey Q3", "Survey Q1"))
    write("icestools.toml", read("icestools.toml") + 'tuning = "other.txt"\n')
    stock = icestools.read_stock()
    assert list(stock.survey_frames()) == ["Survey Q1 (1)", "Survey Q1 (2)", "Trawlers"]
    fit = icestools.xsa(stock.with_frames(surveys=stock.survey_frames()), retro=0)
    pd.testing.assert_frame_equal(fit.summary, icestools.xsa(retro=0).summary)
