"""The building of populations, called directly and checked against closed forms."""

import math
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_stock import YEARS, fleet, pairs, prediction

from icestools.core.aligned import Aligned
from icestools.core.history import History
from icestools.core.recruitment import ParameterSets
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, collecting_warnings
from icestools.settings import uncertainty as s_uncertainty
from icestools.simulation.blocks import Block
from icestools.simulation.population_building import StockPast, build_population, recent_ssb
from icestools.simulation.recruitment_choice import choose_model, recruitment_model
from icestools.simulation.starting_numbers import uncertain_start
from icestools.simulation.uncertainty import (
    NumbersCovariance,
    NumbersReplicates,
    RecruitmentOptions,
    Resampling,
    StoredCurves,
    Uncertainty,
    cv_by_age,
)
from icestools.simulation.varying_tables import default_resampled_years, mean_tables, varying_tables

BLOCK = Block(seed=1, start=0, size=20_000)
MEAN = RecruitmentOptions(model="mean")
# Scattered about R = 10 min(S, 400).
SSB = np.array([100, 200, 300, 400, 500, 600, 700, 800])
EIGHT_PAIRS = pairs(SSB, 10 * np.minimum(SSB, 400) * np.exp([0.1, -0.1, -0.1, 0.1, 0.1, -0.1, -0.1, 0.1]))


@pytest.fixture(autouse=True)
def warnings():
    found = []
    with collecting_warnings(found):
        yield found


def draws(table, name="table", years=1):
    """By (year, ..., age, simulation)."""
    return np.array(list(islice(table.draws(BLOCK, name), years)))


def recruits(options, past=None, *, ssb=500.0, noise=True):
    """Those of a model's first step."""
    model, _ = recruitment_model(options, pairs=past, mean_recruits=1000.0, seed=1, noise=noise)
    return model.start(BLOCK, 1, "recruitment")(0, np.full(BLOCK.size, ssb))


def assessment(first_year=2017, **tables):
    """Tables by (year, age) up to 2019, under the keys of their roles."""
    years, ages = range(first_year, 2020), range(1, 3)
    tables = {"f": np.full((len(years), 2), 0.3), **tables}
    by_role = {
        Role[key.upper()]: AgeTable(key, years, ages, np.array(rows, dtype=float)) for key, rows in tables.items()
    }
    return Aligned(Stock(title="small", source="stock", tables=by_role), ages, plus_group=False)


def test_the_defaults_are_those_of_the_settings():
    options = Uncertainty()
    defaults = {
        **vars(options),
        "recruitment": options.recruitment.model,
        "recruit_error": options.recruitment.error,
        "recruit_start": options.recruitment.start,
        "parameter_uncertainty": options.recruitment.parameter_uncertainty,
        "resample_in_order": Resampling(tables=()).in_order,
    }
    declared = {setting.key: setting.default for setting in s_uncertainty.ALL if setting.default is not None}
    del declared["follow_sr"]  # It only says where the options come from.
    del declared["f_noise"]  # Only stf takes it.
    del declared["replicate_f"]  # It says whether f_averaging is given.
    del declared["replicate_recruitment"]  # It says whether the replicates give the pairs.
    del declared["survival_noise"]  # It says whether the process error is given.
    for key in ("rct3_errors", "draw_filled_in", "from_curve"):
        del declared[key]  # These choose the year classes of young_fish.
    assert {key: defaults[key] for key in declared} == declared


def test_a_cv_holds_until_the_next_age_given():
    assert cv_by_age({1: 0.4, 3: 0.2}, range(1, 5), "cv").tolist() == [0.4, 0.4, 0.2, 0.2]
    for wrong in ({2: 0.1}, {1: 0.1, 5: 0.1}):
        with pytest.raises(InputError, match="cv: expected ages of 1-4"):
            cv_by_age(wrong, range(1, 5), "cv")


def test_starting_numbers_have_their_cv_about_the_estimates_as_medians():
    numbers = draws(uncertain_start(prediction(), {1: 0.8, 2: 0.1})[0])[0]
    assert np.median(numbers, axis=1) == pytest.approx([1000, 500], rel=0.02)
    assert np.log(numbers).var(axis=1) == pytest.approx([math.log(1.64), math.log(1.01)], rel=0.03)


def test_starting_numbers_have_the_given_covariance():
    matrix = np.array([[0.09, -0.03], [-0.03, 0.04]])
    numbers = draws(uncertain_start(prediction(), NumbersCovariance(matrix=matrix))[0])[0]
    assert np.cov(np.log(numbers)) == pytest.approx(matrix, abs=0.003)


@pytest.mark.parametrize("matrix", [[[26, 0], [0, 1]], [[1, 2], [2, 1]], [[1, 0]]])
def test_what_is_no_covariance_of_logarithms_is_refused(matrix):
    with pytest.raises(InputError, match="expected the covariance of log numbers"):
        uncertain_start(prediction(), NumbersCovariance(matrix=np.array(matrix, dtype=float)))


@pytest.mark.parametrize(("factor", "is_suspect"), [(0.19, True), (0.21, False), (4.9, False), (5.1, True)])
def test_replicates_in_another_unit_give_a_warning(warnings, factor, is_suspect):
    uncertain_start(prediction(), NumbersReplicates(rows=factor * np.array([[1000.0, 500.0]])))
    assert bool(warnings) == is_suspect


def test_replicates_give_the_first_recruits_too():
    uncertainty = Uncertainty(numbers=NumbersReplicates(rows=np.array([[900.0, 500.0]])), recruitment=MEAN)
    assert 2020 in build_population(prediction(recruits={}), YEARS, uncertainty).population.known_recruits


def test_only_the_first_age_may_be_unknown():
    assert draws(uncertain_start(prediction(numbers=np.array([np.nan, 500])), 0.0)[0])[0, :, 0].tolist() == [0, 500]
    with pytest.raises(InputError, match="none at age 2"):
        uncertain_start(prediction(numbers=np.array([1000, np.nan])), 0.0)


def test_mean_tables_give_discards_as_a_share_of_each_fleets_catch():
    tables = mean_tables(prediction(fleets=(fleet("a", (0.1, 0.3), (0.3, 0.1)), fleet("b", (0, 0.2)))))
    assert tables["selection"][0] == pytest.approx(np.array([[0.4, 0.4], [0, 0.2]]))
    assert tables["discard_share"][0] == pytest.approx(np.array([[0.75, 0.25], [0, 0]]))
    assert "discard_share" not in mean_tables(prediction())


@pytest.mark.parametrize(
    ("option", "varied"),
    [("weight_cv", {"stock_weight", "landings_weight", "discards_weight"}), ("m_cv", {"m"})],
)
def test_a_cv_varies_its_own_tables_and_keeps_their_means(option, varied):
    inputs = prediction(fleets=(fleet(discarded=(0.1, 0.1)),))
    tables, _ = varying_tables(inputs, Uncertainty(**{option: 0.3}))
    for name, mean in mean_tables(inputs).items():
        values = draws(tables[name], name)
        assert values.mean(axis=-1) == pytest.approx(mean, rel=0.01), name
        assert values.std(axis=-1) == pytest.approx(0.3 * mean if name in varied else 0 * mean, rel=0.03), name


def test_maturity_is_cut_off_at_1():
    tables, _ = varying_tables(prediction(maturity=np.array([[0.5, 1.0]])), Uncertainty(maturity_cv=0.3))
    maturity = draws(tables["maturity"])[0]
    assert maturity.max() == 1
    # An error with mean 1 is above 1 if z > s / 2, where s = sqrt(ln 1.09) = 0.2936: a chance of 0.4417.
    assert (maturity[1] == 1).mean() == pytest.approx(0.4417, abs=0.01)


@given(cv=st.floats(0.01, 2), partial_f=st.floats(0.01, 2))
def test_varied_selection_keeps_each_fleets_fbar(cv, partial_f):
    inputs = prediction(fleets=(fleet("a", (0.1, partial_f)), fleet("b", (0.2, 0.1))))
    tables, _ = varying_tables(inputs, Uncertainty(selection_cv=cv))
    selection = next(tables["selection"].draws(Block(seed=1, start=0, size=4), "selection"))
    assert selection[:, 1] == pytest.approx(np.tile([[partial_f], [0.1]], 4))
    assert np.ptp(selection[:, 0], axis=1).all()


def test_biology_is_resampled_from_one_year_and_selection_from_another():
    past = assessment(
        m=[[0.1, 0.1], [0.2, 0.2], [0.3, 0.3]],
        stock_wt=[[1, 1], [2, 2], [3, 3]],
        f=[[0.1, 0.5], [0.4, 1.0], [0.12, 0.2]],
    )
    inputs = prediction(stock_weight=np.full((1, 2), 2.0), fleets=(fleet(landed=(0.1, 0.3), weight=5.0),))
    uncertainty = Uncertainty(resampling=Resampling(tables=("weights", "m", "selection")))
    tables, _ = varying_tables(inputs, uncertainty, past)
    m, weight, landed, selection = (
        draws(tables[name], name)[0] for name in ("m", "stock_weight", "landings_weight", "selection")
    )
    assert np.allclose(weight, 10 * m)
    assert np.allclose(landed[0], 5 / 2 * weight)
    # F at age 1 was 0.2, 0.4 and 0.6 of Fbar, which stays at 0.3.
    assert np.unique(selection[0, 0].round(12)) == pytest.approx([0.06, 0.12, 0.18])
    assert abs(np.corrcoef(m[0], selection[0, 0])[0, 1]) < 0.03


def test_resampling_in_order_goes_round_the_years():
    past = assessment(m=[[0.1, 0.1], [0.2, 0.2], [0.3, 0.3]])
    tables, _ = varying_tables(prediction(), Uncertainty(resampling=Resampling(tables=("m",), in_order=True)), past)
    series = set(map(tuple, draws(tables["m"], years=3)[:, 0].T.tolist()))
    assert series == {(0.1, 0.2, 0.3), (0.2, 0.3, 0.1), (0.3, 0.1, 0.2)}


def test_a_missing_past_weight_takes_the_mean_of_its_age():
    past = assessment(stock_wt=[[0, 1], [2, 1], [4, 1]])
    tables, _ = varying_tables(prediction(), Uncertainty(resampling=Resampling(tables=("weights",))), past)
    assert np.unique(draws(tables["stock_weight"])[0, 0]).tolist() == [2, 3, 4]


def test_the_last_ten_years_are_resampled_or_as_many_as_there_are():
    assert default_resampled_years(assessment(first_year=1990), 2020) == range(2010, 2020)
    assert default_resampled_years(assessment(first_year=2017), 2020) == range(2017, 2020)


def test_auto_fits_a_curve_from_eight_pairs_on(warnings):
    seven = pairs(SSB[:7], EIGHT_PAIRS.recruits[:7])
    assert [choose_model("auto", past) for past in (None, seven, EIGHT_PAIRS)] == ["mean", "mean", "segreg"]
    recruits(MEAN, seven)
    assert not warnings
    recruits(RecruitmentOptions(), seven)
    assert "understates the risk" in warnings[0]


@pytest.mark.parametrize(
    ("past", "sd"),
    [(None, 0.5), (pairs([1, 1], [1, 9]), 0.5), (pairs([1, 1, 1], np.exp([4.7, 5, 5.3])), math.sqrt(0.18 / 3))],
)
def test_mean_recruitment_is_the_median_with_the_scatter_of_the_past(past, sd):
    logs = np.log(recruits(MEAN, past))
    assert (logs.mean(), logs.std()) == pytest.approx((math.log(1000), sd), abs=0.01)


def test_past_recruitments_are_resampled_or_without_noise_averaged():
    options, past = RecruitmentOptions(model="resample"), pairs([1, 1, 1], [100, 200, 900])
    assert np.unique(recruits(options, past)).tolist() == [100, 200, 900]
    assert np.unique(recruits(options, past, noise=False)).tolist() == [400]


def test_a_fitted_curve_is_bootstrapped_unless_that_is_switched_off():
    best = recruits(RecruitmentOptions(cv=0.0, parameter_uncertainty=False), EIGHT_PAIRS, ssb=100)
    assert np.ptp(best) == 0
    assert best[0] == pytest.approx(1000, rel=0.05)
    bootstrapped = recruits(RecruitmentOptions(cv=0.0), EIGHT_PAIRS, ssb=100)
    assert np.ptp(bootstrapped) > 0
    assert (bootstrapped[:1000] == bootstrapped[1000:2000]).all()
    assert (bootstrapped[:500] != bootstrapped[500:1000]).any()


def test_stored_curves_are_taken_in_turn_or_the_first_alone():
    one = ParameterSets.single("bevholt", a=4, b=0.002)
    stored = StoredCurves(sets=replace(one.take(np.array([0, 0])), a=np.array([4.0, 8.0])))
    # 4 * 500 / (1 + 0.002 * 500) = 1000
    assert recruits(RecruitmentOptions(model=stored))[:3] == pytest.approx([1000, 2000, 1000])
    assert recruits(RecruitmentOptions(model=stored, parameter_uncertainty=False))[:2] == pytest.approx([1000, 1000])


def test_stored_curves_bring_their_own_residuals():
    stored = StoredCurves(sets=ParameterSets.single("geomean", a=1000), pairs=pairs([1, 1], [500, 4000]))
    drawn = recruits(RecruitmentOptions(model=stored, error="residuals"), EIGHT_PAIRS)
    assert np.unique(drawn) == pytest.approx([500, 4000])


def test_autocorrelated_errors_go_on_from_the_last_residual():
    options = replace(MEAN, cv=0.0, rho=0.5)
    assert recruits(options, pairs([1, 1], [10, 4000]))[0] == pytest.approx(1000 * 4**0.5)
    # Residuals on a straight line have a correlation of 1, which is held at 0.999.
    rising = pairs([1, 1, 1, 1], [1000, 2000, 4000, 8000])
    assert recruits(replace(options, rho="estimate"), rising)[0] == pytest.approx(1000 * 8**0.999)


def test_later_known_recruits_have_their_own_error():
    inputs, uncertainty = prediction(recruits={2020: 1.0, 2021: 2.0, 2030: 3.0}), Uncertainty(recruitment=MEAN)
    population = build_population(inputs, YEARS, uncertainty).population
    assert population.known_recruits == {2020: 1, 2021: 2}
    assert population.known_sd == pytest.approx(math.sqrt(math.log(1.09)))
    assert build_population(inputs, YEARS, replace(uncertainty, noise=False)).population.known_sd == 0


def test_past_ssb_is_an_unbroken_run_in_which_the_history_wins():
    history = History("h", range(2018, 2020), 1, None, {"ssb": np.array([80.0, 90.0])})
    past = StockPast(pairs=pairs([5, 0, 7, 8], [1, 1, 1, 1], last_year=2018), history=history)
    assert recent_ssb(past, 2020, most=9) == (7, 80, 90)
    assert recent_ssb(past, 2020, most=2) == (80, 90)
    assert recent_ssb(past, 2021, most=2) == ()


def test_recruits_lag_by_their_age_and_unknown_parents_are_named():
    inputs = prediction(ages=range(3, 5), fbar_ages=range(4, 5))
    uncertainty = Uncertainty(recruitment=MEAN)
    built = build_population(inputs, YEARS, uncertainty, past=StockPast(pairs=pairs([9], [1])))
    assert built.population.lag == 3
    # The recruits of 2020 are known, and those of 2022 come from the SSB of 2019.
    assert any(sentence.startswith("The SSB of 2018 is not known") for sentence in built.assumptions)
    long_past = StockPast(pairs=pairs([5, 6, 7, 8, 9], [1] * 5))
    assert build_population(inputs, YEARS, uncertainty, past=long_past).population.past_ssb == (7, 8, 9)
    assert build_population(prediction(), YEARS, uncertainty, past=long_past).population.past_ssb == (8, 9)
