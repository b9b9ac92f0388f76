"""The category 3 rules, against figures worked by hand and those of cat3advice 0.1.1, icesAdvice and FLBEIA."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from icestools.core.yearly_data import LengthFrequencies, YearlyData
from icestools.errors import InputError, collecting_warnings
from icestools.forecast.data_limited import lengths as length
from icestools.forecast.data_limited import rules
from icestools.forecast.data_limited.advice import advise
from icestools.forecast.data_limited.options import RULES, DataLimitedOptions

approx = pytest.approx


def since(year, *values):
    return dict(enumerate(values, year))


# Index A = 12, index B = 10, Itrigger = 1.4 x 5 = 7. Catch / index is 100 in 2021, 50 in 2022 and 60 in 2023.
DATA = YearlyData(
    index=since(2018, 5, 9, 11, 10, 14, 10),
    landings=since(2021, 800, 630, 420),
    discards=since(2021, 200, 70, 180),
    advice={2024: 1000},
    advice_landings={2024: 750},
)
# Lc = 20, and with Linf = 60 Lref = 30. Lmean is 30 in 2021, 32 in 2022 and 27 in 2023.
LENGTHS = LengthFrequencies(
    since(2021, {10: 1, 20: 3, 30: 4, 40: 3}, {10: 1, 20: 2, 30: 4, 40: 4}, {10: 1, 20: 4, 30: 5, 40: 1})
)


def run(rule, data=DATA, lengths=LENGTHS, **options):
    """The advice and its warnings."""
    sound = {"trigger_years": range(2018, 2021), "linf": 60, "k": 0.35 if rule == "chr" else 0.1}
    warnings = []
    with collecting_warnings(warnings):
        return advise(data, DataLimitedOptions(rule=rule, **sound | options), lengths), warnings


def quiet(*arguments, **options):
    advice, warnings = run(*arguments, **options)
    assert warnings == []
    return advice


def with_index(changes):
    return replace(DATA, index=DATA.index | changes)


@pytest.mark.parametrize(
    ("rule", "options", "uncapped", "catch", "years"),
    [
        ("rfb", {}, 1026, 1026, 2),  # 1000 x 1.2 x 0.9 x 0.95
        ("rfb", {"lref": 21.6}, 1425, 1200, 2),
        ("rfb", {"itrigger": 20}, 513, 513, 2),
        ("rfb", {"k": 0.4, "multiplier": 1, "years": 3}, 1080, 1080, 3),
        ("chr", {}, 375, 700, 1),  # 10 x (100 + 50) / 2 x 0.5
        ("chr", {"harvest_years": [2021, 2023], "harvest_factor": 2}, 800, 800, 1),
        ("chr", {"harvest_rate": 100, "recent_years": 2, "itrigger": 24}, 300, 300, 1),
        ("rb", {}, 600, 700, 2),
        ("rb", {"cap": (-35, 10), "buffer": True}, 600, 520, 2),
        ("2over3", {"itrigger": 20, "multiplier": 0.1, "discard_survival": 50}, 1200, 1200, 2),
        ("2over3", {"earlier_years": 4, "buffer": True}, 12000 / 8.75, 960, 2),
        ("1over2", {"itrigger": 20, "cap": (-10, 10)}, 10000 / 12, 450, 1),
    ],
)
def test_rules_by_hand(rule, options, uncapped, catch, years):
    advice = quiet(rule, **options)
    assert (advice.uncapped, advice.catch) == approx((uncapped, catch))
    assert advice.advice_change == approx(catch / 10 - 100)
    assert advice.years == range(2025, 2025 + years)


def test_components_name_their_years():
    advice = quiet("rfb")
    assert advice.index_a == (12, (2022, 2023))
    assert advice.index_b == (10, (2019, 2020, 2021))
    assert advice.safeguard.iloss == (5, (2018,))
    assert advice.lengths.lc == (20, (2021, 2022, 2023))
    assert advice.lengths.lmean == approx(since(2021, 30, 32, 27))
    assert advice.lengths.pressures[2023] == approx(30 / 27)
    assert quiet("chr").harvest_rate == (75, (2021, 2022))


@pytest.mark.parametrize(
    ("index", "itrigger", "catch"),
    [((3600, 2900, 9800), 2048.19698, 9360), ((6600, 5900, 1050), 2133.73018, 511.779798)],
)
def test_one_over_two_as_flbeia(index, itrigger, catch):
    data = YearlyData(index=since(2011, 3100, 5200, 2400, 7900, 4100, *index))
    advice = quiet("1over2", data, previous_advice=5200, first_year=2019, trigger_years=range(2011, 2017))
    assert (advice.safeguard.itrigger.value, advice.catch) == approx((itrigger, catch))


def test_two_over_five_with_the_buffer_as_ices_advice():
    index = since(2012, 5.047, 4.937, 5.84, 7.194, 8.634, 9.414, 9.739)
    data = YearlyData(index=index, catch=since(2016, 836, 782, 778), advice={2019: 800})
    advice = quiet("2over3", data, earlier_years=5, buffer=True, catch_years=3)
    assert (advice.r, advice.catch, advice.advice_change) == approx((1.5127796, 766.72, -4.16))


def test_rb_with_a_gap_a_mean_catch_and_a_given_itrigger():
    """cat3advice fails on the mean catch and drops the Itrigger; the figures are its own when steered round that."""
    index = since(2019, 41.96, math.nan, 45.64, 52.77, 66.04)
    data = YearlyData(
        index=index, catch=since(2021, 226, 265, 236), discards=since(2021, 64, 44, 45), advice={2024: 300}
    )
    advice, (warning,) = run("rb", data, catch_years=3, itrigger=70, discard_years=range(2021, 2024))
    assert "2020" in warning
    assert (advice.safeguard.b, advice.catch, advice.landings) == approx((0.943428571, 155.039041, 121.969134))
    assert advice.advice_change == approx(-48.3203195)


def test_an_empty_last_row_and_rows_newest_first_move_no_window():
    index = {2024: math.nan, **dict(reversed(DATA.index.items()))}
    assert quiet("rfb", replace(DATA, index=index)).r == approx(1.2)


def test_landings_are_not_the_catch_and_chr_has_a_change_with_discards():
    advice = quiet("chr", catch_years=2, discard_years=[2022, 2023], harvest_rate=130)
    assert (advice.reference_catch.value, advice.discard_rate.value) == approx((650, 20))
    assert (advice.landings, advice.discards, advice.advice_change) == approx((520, 130, -35))


def test_survival_works_on_dead_catch():
    advice = quiet("chr", discard_rate=20, discard_survival=50)
    assert advice.harvest_rates == approx(since(2021, 90, 47.5, 51))
    assert advice.reference_catch.value == approx(875)
    assert (advice.catch, advice.landings) == approx((0.7 * 875 / 0.9, 0.8 * 0.7 * 875 / 0.9))
    assert quiet("chr", discard_rate=20, discard_survival=50, catch_years=2).reference_catch.value == approx(587.5)


def test_any_two_of_catch_landings_and_discards_will_do():
    for missing in ("landings", "discards"):
        data = replace(DATA, catch=since(2021, 1000, 700, 600), **{missing: {}})
        advice = quiet("chr", data, discard_years=range(2021, 2024), discard_survival=50)
        assert (advice.discard_rate.value, advice.harvest_rate.value) == approx((20, 68.75))


def test_the_advice_year_and_the_previous_advice():
    without = quiet("rb", replace(DATA, advice={}), catch_years=1)
    assert (without.years[0], without.advice_change) == (2025, None)
    assert quiet("rb", previous_advice=100).catch == approx(70)
    assert quiet("rb", replace(DATA, advice=since(2023, 500, 1000)), first_year=2024).catch == approx(350)


def test_percentile_trigger_is_interpolated():
    assert quiet("rb", trigger_percentile=20).safeguard.itrigger.value == approx(5 + 0.4 * 4)


def test_the_fixed_years_keep_the_reference_points_next_time():
    first, _ = run("chr", trigger_years=None)
    assert first.fixed_years == {
        "trigger_years": (2018,),
        "lc_years": (2021, 2022, 2023),
        "harvest_years": (2021, 2022),
    }
    later = replace(with_index({2024: 1}), catch={2024: 900}, advice={2025: 700})
    second = quiet("chr", later, LengthFrequencies(LENGTHS.numbers | {2024: {40: 99}}), **first.fixed_years)
    assert (second.safeguard.itrigger.value, second.lengths.lref, second.harvest_rate.value) == approx((7, 30, 75))


def test_the_explanation_says_why_advice_falls_while_the_index_rises():
    assert quiet("rfb", lref=36).explanation == (
        "The advice is 14.5% below the previous advice, although the index rose. It is lowered most by the length "
        "indicator f (x 0.750), then by the multiplier m (x 0.950). It is raised by the index trend r (x 1.200)."
    )
    assert "although" not in quiet("rfb").explanation
    assert "although the index fell" in quiet("chr", harvest_rate=220).explanation


@pytest.mark.parametrize(("k", "m"), [(0.199, 0.95), (0.2, 0.9), (0.3 - 0.1, 0.9), (0.319, 0.9)])
def test_rfb_multiplier(k, m):
    assert rules.rfb_multiplier(k) == m


def test_an_index_at_itrigger_keeps_the_cap():
    assert 1.1 * 3 > 3.3
    advice = quiet("rb", with_index({2018: 3, 2023: 3.3}), trigger_factor=1.1)
    assert (advice.safeguard.b, advice.catch) == (1, approx(700))


def test_a_catch_at_the_limit_is_not_capped():
    assert not rules.stability_clause(1200 + 1e-12, reference=1000, cap=(-30, 20), holds=True).cap.applied
    assert rules.stability_clause(1200.01, reference=1000, cap=(-30, 20), holds=True).cap.factor == approx(1.2)


def test_lc_with_tied_modes_and_a_class_at_half_the_mode():
    assert length.first_capture_length({10: 1, 11: 8, 12: 8, 13: 2}) == 11
    at_half = {10: 0.1, 11: 0.15, 12: 0.15, 13: 0.1 + 0.2}
    assert length.first_capture_length(at_half) == 11
    assert not length.has_two_peaks(at_half)


def test_two_peaks_with_an_empty_class_or_tied_modes():
    assert length.has_two_peaks({10: 6, 12: 7, 13: 8, 14: 1})
    assert length.has_two_peaks({10: 8, 11: 1, 12: 8})
    assert not length.has_two_peaks({2: 1, 10: 6, 11: 7, 12: 8, 13: 1, 20: 1})


def test_length_steps_are_not_decided_by_rounding():
    assert all(length.lowered(tenths / 10, 0.1) == tenths / 10 for tenths in range(2000))
    assert [length.lowered(value, 0.5) for value in (20.49, 20.5, 20.99)] == [20, 20.5, 20.5]
    assert length.mean_length({0.3: 1, 0.5: 1}, 0.1 + 0.2) == approx(0.4)
    assert length.mean_length({0.2: 1, 0.5: 1}, 0.3 - 0.1, include_lc=False) == 0.5


def test_length_options():
    shifting = LengthFrequencies({2022: {21: 9, 23: 1}, 2023: {21: 1, 23: 1, 25: 3}})
    assert quiet("rfb", lengths=shifting, lc_method="mean").lengths.lc.value == 23
    stepped = quiet("rfb", lengths=shifting, length_step=2, mk=2).lengths
    assert (stepped.lc.value, stepped.lref, stepped.lmean[2023]) == approx((20, 28, 23.8))
    assert quiet("rfb", include_lc=False).lengths.lmean[2023] == approx(190 / 6)
    assert quiet("rfb", replace(DATA, lmean={2023: 27}), None, lref=30).catch == approx(1026)
    six_years = LengthFrequencies({2018: {10: 999, 30: 1}} | {year: {20: 1, 30: 1} for year in range(2019, 2024)})
    assert quiet("rfb", lengths=six_years).lengths.lc == (20, (2019, 2020, 2021, 2022, 2023))


def test_rows_of_a_year_and_length_are_added():
    rows = [(2021, 30, 1), (2020, 20, 2), (2020, 20, 3), (2020, 20, math.nan), (2022, 20, 0)]
    assert LengthFrequencies.from_rows(rows).numbers == {2020: {20: 5}, 2021: {30: 1}}


SURVIVAL = {"discard_rate": 20, "discard_survival": 50}
WARNINGS = {
    "no index values for 2022": ("rb", {"data": with_index({2022: math.nan})}),
    "no index values for 2017": ("rb", {"trigger_years": range(2017, 2020)}),
    "no catches for 2020": ("rb", {"catch_years": 4}),
    "no lengths for 2020": ("rfb", {"lc_years": range(2020, 2024)}),
    "index ends in 2023": ("rb", {"first_year": 2026, "previous_advice": 1}),
    "index up to 2023": ("rb", {"first_year": 2023, "previous_advice": 1}),
    "index is 0 in 2021": ("rb", {"data": with_index({2021: 0})}),
    "catches end in 2022": ("rb", {"data": replace(DATA, landings={2022: 1}), "catch_years": 1}),
    "2023 is the landings alone": ("rb", {"data": replace(DATA, discards={2022: 1}), "catch_years": 2}),
    "lengths end in 2022": ("rfb", {"lengths": LengthFrequencies({2022: LENGTHS.numbers[2022]})}),
    "no Lmean for 2020": ("rfb", {"lengths": LengthFrequencies(LENGTHS.numbers | {2020: {10: 1}})}),
    "lmean is not used": ("rfb", {"data": replace(DATA, lmean={2023: 27})}),
    "far under Lmean": ("rfb", {"lc": 2}),
    "not above Lc": ("rfb", {"lref": 19}),
    "Itrigger is taken from the whole": ("rb", {"trigger_years": None}),
    "two peaks": ("rfb", {"lengths": LengthFrequencies({2023: {10: 6, 20: 4, 30: 10}})}),
    "discard_rate is in percent": ("rb", {"discard_rate": 0.27}),
    "discard_survival is in percent": ("chr", SURVIVAL | {"discard_survival": 0.5}),
    "trigger_percentile is in percent": ("rb", {"trigger_percentile": 0.2}),
    "cap is in percent": ("rb", {"cap": (-0.3, 0.2)}),
    "multiplier is 0.9.": ("rfb", {"k": None}),
    "Consider rfb": ("chr", {"k": 0.319}),
    "Consider 1over2": ("chr", {"k": 0.45}),
    "no advice_landings for 2024": ("chr", SURVIVAL | {"data": replace(DATA, advice_landings={})}),
    "replaces the table's 1000": ("chr", SURVIVAL | {"previous_advice": 900}),
}


@pytest.mark.parametrize("words", WARNINGS)
def test_warnings(words):
    rule, changes = WARNINGS[words]
    (warning,) = run(rule, **changes)[1]
    assert words in warning


def test_the_edges_of_the_warnings_are_quiet():
    assert quiet("chr", k=0.32, discard_rate=1).multiplier == 0.5
    assert quiet("1over2", first_year=2023, previous_advice=1).years == range(2023, 2024)


REFUSALS = {
    "rule: expected an advice rule": (None, {}),
    "Choose from: rfb, chr": ("rbf", {}),
    "expected a biomass index": ("rb", {"data": replace(DATA, index={})}),
    "index values in 2019-2021": ("rb", {"data": with_index(since(2019, *[math.nan] * 3))}),
    "index B of zero": ("rb", {"data": with_index(since(2019, 0, 0, 0))}),
    "previous advice.*none.*\n.*catch_years": ("rb", {"data": replace(DATA, advice={})}),
    "previous advice.*zero.*\n.*catch_years": ("rb", {"previous_advice": 0}),
    "mean catch above 0": ("rb", {"data": replace(DATA, catch={2023: 0}), "catch_years": 1}),
    "catches to average": ("rb", {"data": replace(DATA, landings={}), "catch_years": 1}),
    "Itrigger.*zero": ("rb", {"itrigger": 0}),
    "Itrigger.*0 in 2018": ("rb", {"data": with_index({2018: 0})}),
    "Itrigger.*0 in 2019": ("1over2", {"data": with_index({2019: 0})}),
    "Itrigger.*2 years": ("1over2", {"trigger_years": [2018]}),
    "lengths: expected": ("rfb", {"lengths": None}),
    "lengths.*harvest rate": ("chr", {"lengths": None}),
    "lref: expected": ("rfb", {"data": replace(DATA, lmean={2023: 27}), "lengths": None}),
    "lmean: expected": ("rfb", {"data": replace(DATA, lmean={2023: 0}), "lengths": None}),
    "asymptotic length": ("rfb", {"linf": None}),
    "above Lc.*\n.*unit": ("rfb", {"linf": 20}),
    "longest fish.*\n.*unit": ("rfb", {"linf": 201}),
    "longer than Lc.*\n.*unit": ("rfb", {"lc": 50}),
    "factor of 5.*\n.*unit": ("rfb", {"lref": 300}),
    "rule chr": ("rfb", {"k": 0.32}),
    "no year for the target harvest rate": ("chr", {"lref": 33}),
    "harvest rate: expected catches with": ("chr", {"harvest_years": [2018]}),
    "harvest rate: expected catches above 0": ("chr", {"data": replace(DATA, catch=since(2021, 0, 0))}),
    "expected a discard rate": ("chr", {"discard_survival": 50}),
    "some fish to die": ("chr", {"discard_rate": 100, "discard_survival": 100}),
    "advice_landings: expected": ("chr", SURVIVAL | {"previous_advice": 700}),
    "at most the catch": ("rb", {"data": replace(DATA, catch={2023: 100}), "discard_years": [2023]}),
    "cap: expected": ("rb", {"cap": (0.7, 1.2)}),
    "mk: expected": ("rfb", {"mk": 0}),
    "discard_rate: expected": ("rb", {"discard_rate": 101}),
    "recent_years: expected": ("rb", {"recent_years": 0}),
    "lc_years: expected": ("rfb", {"lc_years": []}),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_refusals(words):
    rule, changes = REFUSALS[words]
    with pytest.raises(InputError, match=words):
        run(rule, **changes)


def test_negative_data_are_refused():
    with pytest.raises(InputError, match="-9 in 2020"):
        YearlyData(index={2020: -9})
    with pytest.raises(InputError, match="-1 fish of length 20 in 2020"):
        LengthFrequencies({2020: {20: -1}})


any_rule = st.sampled_from(list(RULES))
# Small whole numbers often tie, which tries the boundaries.
any_index = st.lists(st.integers(1, 14), min_size=6, max_size=6).map(lambda values: since(2018, *values))
quickly = settings(max_examples=50, derandomize=True, deadline=None)


@quickly
@given(any_rule, any_index, st.floats(1e-6, 1e6), st.sampled_from([0.01, 0.1, 10, 1 / 2.54]), st.randoms())
def test_units_and_row_order_do_not_matter(rule, index, index_unit, length_unit, random):
    rows = [(year, size * length_unit, n) for year, sizes in LENGTHS.numbers.items() for size, n in sizes.items()]
    scaled = [(year, value * index_unit) for year, value in index.items()]
    random.shuffle(rows)
    random.shuffle(scaled)
    plain = quiet(rule, replace(DATA, index=index), length_step=10)
    other = quiet(
        rule,
        replace(DATA, index=dict(scaled)),
        LengthFrequencies.from_rows(rows),
        linf=60 * length_unit,
        length_step=10 * length_unit,
    )
    assert (other.catch, other.uncapped) == approx((plain.catch, plain.uncapped))
    assert other.cap == plain.cap


@quickly
@given(any_rule, any_index)
def test_the_cap_holds_unless_the_safeguard_acts(rule, index):
    advice = quiet(rule, replace(DATA, index=index))
    fall, rise = RULES[rule].cap
    b = advice.safeguard.b if advice.safeguard else 1
    if b == 1 or rule == "1over2":
        assert fall - 1e-9 <= advice.catch / b / 10 - 100 <= rise + 1e-9
    else:
        assert advice.catch == advice.uncapped


@quickly
@given(any_rule, any_index, st.booleans(), st.sampled_from([None, 2]), st.sampled_from([0, 40]))
def test_the_steps_multiply_to_the_change(rule, index, buffer, catch_years, survival):
    options = {"buffer": buffer, "catch_years": catch_years, "discard_rate": 30, "discard_survival": survival}
    advice = quiet(rule, replace(DATA, index=index), **options)
    assert 1000 * math.prod(step.factor for step in advice.steps) == approx(advice.catch)


@pytest.mark.parametrize(
    ("rule", "options"), [("rb", {"catch_years": 2}), ("rb", {"discard_years": [2022]}), ("chr", {"catch_years": 3})]
)
def test_a_catch_that_is_not_its_parts_is_warned_of_where_it_is_used(rule, options):
    wrong = replace(DATA, catch={2022: 630})
    (warning,) = run(rule, wrong, **options)[1]
    assert "not landings plus discards in 2022: 630 against 630 + 70" in warning
    quiet(rule, replace(DATA, catch={2022: 701}), **options)
    quiet("rb", wrong, catch_years=1)


def test_some_lengths_in_another_unit_are_warned_of():
    def with_tiny_fish(number):
        return LengthFrequencies(LENGTHS.numbers | {2023: LENGTHS.numbers[2023] | {3: number}})

    (warning,) = run("rfb", lengths=with_tiny_fish(2))[1]
    assert "In 2023, over 2% of the fish are shorter than 4" in warning
    quiet("rfb", lengths=with_tiny_fish(0.1))
