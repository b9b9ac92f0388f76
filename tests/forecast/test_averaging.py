"""Prediction inputs and a stock's history as functions on data, against hand arithmetic."""

from math import exp

import numpy as np
import pytest
from forecast_stocks import AGES, stock_of, table

from icestools.core.aligned import Aligned
from icestools.core.catches import fleets_of
from icestools.core.data_years import default_first_year
from icestools.core.history import from_assessment
from icestools.errors import IcesWarning, InputError, collecting_warnings
from icestools.forecast.averaging import Averaging, from_history
from icestools.forecast.catch_parts import CatchPart, catch_parts, catch_shares, with_mean_discard_share
from icestools.forecast.yearly_inputs import SenTables, from_future, from_sen_tables

TABLES = {
    "n": [[900, 90], [100, 50], [400, 80]],
    "f": [[0.8, 0.8], [0.1, 0.3], [0.3, 0.5]],
    "m": [[0.6, 0.2], [0.4, 0.2], [0.2, 0.2]],
    "maturity": [[0.1, 1], [0, 1], [0.5, 1]],
    "stock_wt": [[9, 9], [1, 3], [1.5, 2]],
    "catch_wt": [[9, 9], [1, 2], [3, 4]],
    "catch_n": [[10, 10], [10, 40], [10, 40]],
    "pf": [[0, 0], [0.1, 0.1], [0.3, 0.3]],
    "pm": [[0, 0], [0.2, 0.2], [0.5, 0.5]],
}


def aligned(**changes):
    return Aligned.to_assessment(stock_of(**(TABLES | changes)), plus_group=True)


def averaged(stock, **options):
    return from_history(stock, 2004, AGES, Averaging(**({"selection_years": 2, "weight_years": 1} | options)))


def test_each_input_is_the_mean_of_its_own_years():
    inputs = averaged(aligned())
    assert inputs.fleets[0].landings_selection[0] == pytest.approx([0.2, 0.4])
    assert (inputs.m[0], inputs.maturity[0]) == (pytest.approx([0.4, 0.2]), pytest.approx([0.2, 1]))
    assert (inputs.stock_weight.tolist(), inputs.fleets[0].landings_weight.tolist()) == ([[1.5, 2]], [[3, 4]])
    assert (inputs.pf.tolist(), inputs.pm.tolist()) == ([[0.3, 0.3]], [[0.5, 0.5]])
    assert inputs.numbers == pytest.approx([np.nan, 400 * exp(-0.5) + 80 * exp(-0.7)], nan_ok=True)


def test_f_is_split_by_year_and_all_parts_are_rescaled_alike():
    stock = aligned(landings_n=[[10, 10], [5, 40], [1, 20]], discards_wt=[[1, 1]] * 3)
    (fleet,) = averaged(stock, rescale_f=True).fleets
    scale = 0.4 / 0.3
    assert fleet.landings_selection[0] / scale == pytest.approx([(0.05 + 0.03) / 2, (0.3 + 0.25) / 2])
    assert fleet.discards_selection[0] / scale == pytest.approx([(0.05 + 0.27) / 2, 0.25 / 2])


def test_a_weight_of_zero_is_left_out_but_a_maturity_of_zero_is_not():
    with pytest.warns(IcesWarning, match="stock_wt: the mean of 2002-2003 leaves out years with no value at age 1"):
        inputs = averaged(aligned(stock_wt=[[9, 9], [0, 3], [1.5, 2]]), weight_years=2, biology_years=2)
    assert (inputs.stock_weight.tolist(), inputs.maturity.tolist()) == ([[1.5, 2.5]], [[0.25, 1]])


def test_an_age_without_catch_borrows_the_split_of_other_years_or_the_nearest_age():
    four_ages = [[1] * 4] * 2
    catch, landed = [[0, 10, 10, 0], [0, 0, 10, 0]], [[0, 2, 5, 0], [0, 0, 9, 0]]
    stock = stock_of(
        n=four_ages, f=four_ages, catch_wt=four_ages, discards_wt=four_ages, catch_n=catch, landings_n=landed
    )
    stock = Aligned.to_assessment(stock, plus_group=True)
    with pytest.warns(IcesWarning, match="At age 1-2, 4"):
        shares = catch_shares(stock, catch_parts(stock), range(2001, 2003))
    assert shares[0] == pytest.approx(np.array([[0.2, 0.2, 0.5, 0.7], [0.2, 0.2, 0.9, 0.7]]))


def test_rounding_between_catch_and_landings_is_no_discard():
    assert fleets_of(stock_of(catch_n=[[1000, 1000]], landings_n=[[999.9999, 1000]]))[0].discards_n is None
    (fleet,) = fleets_of(stock_of(catch_n=[[1000, 1000]], landings_n=[[999.99, 1001]]))
    assert fleet.discards_n.values[0] == pytest.approx([0.01, 0])


def test_the_first_year():
    assert default_first_year(stock_of(**TABLES)) == 2004
    with pytest.warns(IcesWarning, match="F for 2003 has no catch data"):
        assert default_first_year(stock_of(**(TABLES | {"catch_n": [[1, 1]] * 2}))) == 2003


def test_future_tables_are_used_year_by_year():
    inputs = from_future(aligned(), AGES)
    assert (inputs.first_year, inputs.numbers.tolist(), inputs.m.tolist()) == (2001, [900, 90], TABLES["m"])
    assert inputs.fleets[0].landings_selection.tolist() == TABLES["f"]


def test_the_history_and_its_pairs():
    history = from_assessment(aligned(), AGES)
    ssb_2002 = 50 * 3 * exp(-0.1 * 0.3 - 0.2 * 0.2)
    in_2002 = {key: values[1] for key, values in history.series.items()}
    assert in_2002 == pytest.approx({"recruitment": 100, "ssb": ssb_2002, "tsb": 250, "catch": 90, "f": 0.2})
    pairs = history.pairs()
    assert (pairs.years, pairs.recruits.tolist()) == ((2001, 2002), [100, 400])
    assert pairs.ssb == pytest.approx([900 * 0.1 * 9 + 90 * 9, ssb_2002])


def sen(labels, **by_year):
    values = {"N": 100, "M": 0.2, "MT": 1, "WS": 2, "sH": 0.4, "WH": 3, "sD": 0.1, "WD": 1, "sI": 0.05, "WI": 0.5}
    by_age = {label: np.full(2, values[label]) for label in ["N", "M", "MT", "WS", *labels.split()]}
    by_year = {"R": {2000: 70}, "HF": {}, "K": {}} | by_year
    tables = SenTables(source="a.sen", first_year=1999, ages=AGES, by_age=by_age, by_year=by_year)
    return from_sen_tables(tables, title="Invented", plus_group=True, fbar_ages=AGES, pf=0.1, pm=0.3)


def test_a_sen_files_multipliers_scale_human_consumption_and_m():
    inputs = sen("sH WH sD WD sI WI", HF={1999: 0.5}, K={2000: 1.5})
    human, industrial = inputs.fleets
    assert human.landings_selection[:, 0] == pytest.approx([0.2, 0.4])
    assert human.discards_selection[:, 0] == pytest.approx([0.05, 0.1])
    assert industrial.selection[:, 0] == pytest.approx([0.05, 0.05])
    assert inputs.m[:, 0] == pytest.approx([0.2, 0.3])
    assert (human.landings_weight[0, 0], human.discards_weight[0, 0], industrial.landings_weight[0, 0]) == (3, 1, 0.5)
    assert (inputs.pf[1, 1], inputs.pm[1, 1], inputs.recruits) == (0.1, 0.3, {2000: 70})


@pytest.mark.parametrize(("labels", "f"), [("sH WH", 0.4), ("sI WI", 0.05)])
def test_a_sen_file_with_one_category_has_one_fleet_and_one_year(labels, f):
    (fleet,) = sen(labels, HF={2001: 1}).fleets
    assert (fleet.name, fleet.selection.tolist()) == ("total", [[f, f]])


DISCARDING = {"landings_n": [[2, 10], [5, 40], [1, 20]], "discards_wt": [[0.1, 0.2], [0.3, 0.4], [0.5, 0.9]]}


def test_flrs_rule_splits_the_mean_f_by_the_mean_share():
    inputs = averaged(aligned(**DISCARDING), discard_years=3)
    (fleet,) = inputs.fleets
    assert fleet.landings_selection[0] == pytest.approx([0.2 * (0.2 + 0.5 + 0.1) / 3, 0.4 * (1 + 1 + 0.5) / 3])
    assert fleet.selection[0] == pytest.approx([0.2, 0.4])
    assert "2002-2003, with the mean share discarded in 2001-2003" in inputs.basis["selection"]


def test_flrs_rule_needs_no_catches_outside_its_own_years():
    stock = aligned(
        **(DISCARDING | {"catch_n": [[10, 10], [0, 0], [10, 40]], "landings_n": [[2, 10], [0, 0], [1, 20]]})
    )
    with collecting_warnings(warnings := []):
        (fleet,) = averaged(stock, discard_years=1).fleets
    assert (fleet.landings_selection[0], warnings) == (pytest.approx([0.02, 0.2]), [])


def test_each_fleet_has_its_own_mean_share_and_keeps_its_split_where_it_caught_nothing():
    def part(fleet, discarded, numbers):
        return CatchPart(fleet=fleet, discarded=discarded, numbers=table(numbers), weight=table(numbers))

    parts = [
        part("A", False, [[1, 0], [3, 0]]),
        part("A", True, [[3, 0], [1, 0]]),
        part("B", False, [[9, 5], [1, 5]]),
    ]
    selection = np.array([[0.1, 0.01], [0.3, 0.02], [0.5, 0.6]])
    split = with_mean_discard_share(aligned(), parts, selection, range(2001, 2003))
    assert split == pytest.approx(np.array([[0.2, 0.01], [0.2, 0.02], [0.5, 0.6]]))


def test_each_table_can_have_its_own_count_or_range_of_years():
    inputs = averaged(
        aligned(**DISCARDING),
        m_years=range(2001, 2003),
        maturity_years=1,
        stock_weight_years=2,
        catch_weight_years=range(2002, 2003),
        discard_weight_years=3,
        spawning_years=2,
    )
    (fleet,) = inputs.fleets
    found = [inputs.m, inputs.maturity, inputs.stock_weight, fleet.landings_weight, fleet.discards_weight, inputs.pm]
    assert np.vstack(found) == pytest.approx(
        np.array([[0.5, 0.2], [0.5, 1], [1.25, 2.5], [1, 2], [0.3, 0.5], [0.35, 0.35]])
    )
    assert inputs.basis["weights"] == (
        "mean of 2002-2003 for the stock, 2002 for the landings, 2001-2003 for the discards"
    )
    assert inputs.basis["biology"] == (
        "M: mean of 2001-2002; maturity: mean of 2003; F and M before spawning: mean of 2002-2003"
    )


def test_the_selection_of_earlier_years_is_rescaled_to_the_year_before_the_forecast():
    inputs = averaged(aligned(), selection_years=range(2001, 2003), rescale_f=True)
    assert inputs.fleets[0].selection[0] == pytest.approx(np.array([0.45, 0.55]) * 0.4 / 0.5)


def test_a_range_of_years_that_a_table_lacks_is_refused():
    with pytest.raises(InputError, match="m: expected the years 2000-2002 to average over, found 2001-2003"):
        averaged(aligned(), m_years=range(2000, 2003))
